import { sampler } from '@meniscus/assembly';
import { extent } from '@meniscus/core';
import { dot, math } from '@meniscus/expression';
import type { CapSurface } from '@meniscus/interface-curve';
import { cells, P2 } from '@meniscus/spaces';
import { RENEW } from './constants.js';
import type { SpatialFields } from './fields.js';

const POINTS = P2.on('hexahedron').nodes;

/** The contact angle at each node of the line, in radians. */
export function rimAngles(surface: CapSurface): number[] {
  return Array.from({ length: surface.grid.meridians }, (_, node) => surface.rimAngle(node / 2));
}

/** The greatest angle by which an edge of the line turns. */
export function greatestTurn(surface: CapSurface): number {
  const { patches, sectors } = surface.grid;
  const turns = Array.from({ length: sectors }, (_, sector) => {
    const [[ax, ay], [bx, by], [cx, cy]] = [0, 0.5, 1].map((share) => surface.read([patches[0], sector + share, 0]));
    return (
      2 *
      Math.abs(Math.atan2((bx - ax) * (cy - by) - (by - ay) * (cx - bx), (bx - ax) * (cx - bx) + (by - ay) * (cy - by)))
    );
  });
  return Math.max(...turns);
}

/** Watches how far a mesh of hexahedra has come from the one that was made. */
export class SpatialQuality {
  readonly #surface: CapSurface;
  readonly #jacobians: () => Float64Array;
  readonly #cosines: () => Float64Array;
  readonly #first: { jacobians: Float64Array; cosines: Float64Array; turn: number };

  constructor({ mesh, interfaces, motion, surface }: SpatialFields) {
    const [a, b, c] = cells(mesh).cellEdges;
    this.#surface = surface;
    this.#jacobians = sampler(cells(mesh), [math`dot(${a}, cross(${b}, ${c}))`], POINTS);
    this.#cosines = sampler(interfaces, [dot(motion.direction, interfaces.normal)], [[0.5, 0.75]]);
    this.#first = { jacobians: this.#jacobians(), cosines: this.#cosines(), turn: greatestTurn(surface) };
  }

  hasFolded(): boolean {
    return extent(this.#jacobians())[0] <= 0;
  }

  /** Whether cells have lost their shape, the spines lean too far, or the line bends more than its edges follow. */
  isWorn(sectors: number): boolean {
    const { jacobians, cosines, turn } = this.#first;
    const ratios = this.#jacobians().map((jacobian, k) => jacobian / jacobians[k]);
    for (let at = 0; at < ratios.length; at += POINTS.length) {
      const [least, most] = extent(ratios.subarray(at, at + POINTS.length));
      if (most > RENEW.distortion * least || Math.max(most, 1 / least) > RENEW.swelling) return true;
    }
    if (this.#cosines().some((cosine, k) => cosine < RENEW.leaning * cosines[k])) return true;
    return greatestTurn(this.#surface) > Math.max((RENEW.turn * 2 * Math.PI) / sectors, RENEW.turnGrowth * turn);
  }
}
