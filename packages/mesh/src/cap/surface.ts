// The nodes of a cap's surface, and the arcs along which they move.
import { findRoot } from '@meniscus/core';
import type { Point } from '../arguments.js';
import type { CapMeshOptions, CapShape } from './api.js';
import { plus, scaled, type CapBuilder } from './builder.js';
import { Meridian, rimAzimuths, ringDistances } from './division.js';
import { blended, CapGrid, coreNodes } from './grid.js';

/** The core takes this fraction of each meridian, but no part on which the sine of the slope is above `sine`. */
const CORE = { fraction: 0.38, least: 0.12, sine: 0.82 };
/** A meridian is searched from its top in so many steps. */
const SEARCH_STEPS = 32;

/** A vertical half-plane from the centre, with its nodes on the surface. */
export interface Section {
  /** The unit vector from the centre toward the rim. */
  readonly outward: Point;
  /** The distance of the rim. */
  readonly radius: number;
  /** For each ring, the fraction of the meridian that lies between it and the rim. */
  readonly fractions: readonly number[];
  readonly points: readonly Point[];
}

/** What the meshes inside and outside a surface are built on. */
export interface CapFrame {
  readonly grid: CapGrid;
  readonly centre: Point;
  readonly sections: readonly Section[];
  /** The number of cells across a wedge; and of the edges along the surface that the block in its corner has. */
  readonly layers: number;
  readonly corner: number;
}

/**
 * The circle of Apollonius, about the rim and its opposite point, through a point of a section. It meets the plane at right
 * angles on both sides of the rim, and so it meets every spherical cap on that rim.
 */
export class Fibre {
  /** The angle about its centre from its inner foot to the point. Its outer foot is at π. */
  readonly angle: number;
  readonly #rim: Point;
  readonly #outward: Point;
  /** How far its centre lies beyond the rim. */
  readonly #offset: number;
  readonly #radius: number;

  /** @param foot - Where its inner foot lies beyond the rim, if it is to be another circle that is upright on the plane. */
  constructor({ outward, radius, points: [rim] }: Section, point: Point, foot?: number) {
    const beyond = (point[0] - rim[0]) * outward[0] + (point[1] - rim[1]) * outward[1];
    this.#rim = rim;
    this.#outward = outward;
    const offset = (beyond ** 2 + point[2] ** 2) / (2 * (radius + beyond));
    this.#radius =
      foot === undefined
        ? Math.sqrt(offset * (offset + 2 * radius))
        : ((beyond - foot) ** 2 + point[2] ** 2) / (2 * (beyond - foot));
    this.#offset = foot === undefined ? offset : foot + this.#radius;
    this.angle = Math.atan2(point[2], this.#offset - beyond);
  }

  /** How far a point of it lies beyond the rim. */
  beyond(angle: number): number {
    return this.#offset - this.#radius * Math.cos(angle);
  }

  at(angle: number): number[] {
    return plus(this.#rim, this.beyond(angle), this.#outward).with(
      2,
      angle === Math.PI ? 0 : this.#radius * Math.sin(angle),
    );
  }

  tangent(angle: number): number[] {
    return scaled(Math.sin(angle), this.#outward).with(2, Math.cos(angle));
  }
}

/** The point of the surface above a point near the centre. */
function pointAbove(shape: CapShape, [x, y]: Point): Point {
  const [dx, dy] = [x - shape.centre[0], y - shape.centre[1]];
  const curve = shape.meridian(Math.atan2(dy, dx));
  const excess = (depth: number): number => {
    const point = curve(1 - depth);
    return Math.hypot(point[0] - shape.centre[0], point[1] - shape.centre[1]) - Math.hypot(dx, dy);
  };
  if (excess(0) >= 0) return [x, y, curve(1)[2]];
  let step = 1;
  while (step < SEARCH_STEPS && excess(step / SEARCH_STEPS) < 0) step++;
  return [x, y, curve(1 - findRoot(excess, (step - 1) / SEARCH_STEPS, step / SEARCH_STEPS, 1e-13))[2]];
}

/** The share of a move of the rim that a node of the surface takes. */
export function dragAt({ fractions }: Section, ring: number): number {
  return 1 - fractions[ring] / fractions.at(-1)!;
}

export function frameOf(shape: CapShape, options: CapMeshOptions): CapFrame {
  const { size, rimSize = size, grading = 1, sectors = 16, layers = 3, mirror = false } = options;
  const azimuths = rimAzimuths(shape, sectors, mirror);
  const half = (azimuths.length - 1) / (mirror ? 2 : 4);
  const rows = 2 * Math.round(half / 4 - 0.01);
  const meridians = (mirror ? azimuths : azimuths.slice(0, -1)).map((azimuth) => new Meridian(shape, azimuth));
  const length = meridians.reduce((sum, meridian) => sum + meridian.length, 0) / meridians.length;
  const flat = Math.min(...meridians.map((meridian) => meridian.flatFraction(CORE.sine)));
  const core = Math.max(CORE.least, Math.min(CORE.fraction, flat));
  const corner = Math.max(1, Math.ceil(layers / 2));
  // The core is half way between a disc and a rectangle, so that its corners are neither flat nor square.
  const diagonal = (Math.PI * rows) / (2 * half);
  const reaches = meridians.map((_, k) => {
    const angle = (Math.PI * k) / (2 * half);
    const rectangle = Math.min(
      Math.cos(diagonal) / Math.abs(Math.cos(angle)),
      Math.sin(diagonal) / Math.abs(Math.sin(angle)),
    );
    return 1 - (core * (1 + rectangle)) / 2;
  });
  const reach = reaches.reduce((a, b) => a + b) / reaches.length;
  const distances = ringDistances(reach * length, corner, Math.min(rimSize, size), size, grading);
  const sections = meridians.map((meridian, k): Section => {
    const isOnMirror = mirror && k % (meridians.length - 1) === 0;
    const flattened = (point: Point): Point => (isOnMirror ? point.with(1, 0) : point);
    const fractions = distances.map((own) => own / length + (own / length / reach) ** 3 * (reaches[k] - reach));
    const points = fractions.map((fraction) => flattened(meridian.at(fraction)));
    points[0] = points[0].with(2, 0);
    const outward = flattened([Math.cos(azimuths[k]), Math.sin(azimuths[k]), 0]);
    return {
      outward,
      radius: Math.hypot(points[0][0] - shape.centre[0], points[0][1] - shape.centre[1]),
      fractions,
      points,
    };
  });
  const grid = new CapGrid({ rings: (distances.length - 1) / 2, columns: half - rows, rows, mirror });
  return { grid, centre: [shape.centre[0], shape.centre[1], 0], sections, layers, corner };
}

/** Adds the nodes of the surface, in the grid's order. Those of the rim move along the plane, and the others along their fibres. */
export function addSurface(builder: CapBuilder, shape: CapShape, { grid, sections }: CapFrame): void {
  const { nodes } = builder;
  sections.forEach(({ points, outward }, rim) => builder.add({ point: points[0], moves: [[rim, outward]] }));
  for (let ring = 1; ring <= 2 * grid.counts.rings; ring++) {
    sections.forEach((section, rim) => {
      const fibre = new Fibre(section, section.points[ring]);
      const withRim = scaled(dragAt(section, ring), section.outward);
      builder.add({
        point: section.points[ring],
        moves: [
          [nodes.length, fibre.tangent(fibre.angle)],
          [rim, withRim],
        ],
      });
    });
  }
  for (const [column, row] of coreNodes(grid)) {
    const direction = blended(grid, column, row, (node) => nodes[node].moves[0]![1]);
    const point = pointAbove(
      shape,
      blended(grid, column, row, (node) => nodes[node].point),
    );
    builder.add({ point, moves: [[nodes.length, scaled(1 / Math.hypot(...direction), direction)]] });
  }
}
