import { referenceNodes } from '@meniscus/quadrature';
import type { Point } from '../arguments.js';
import type { Spines } from './api.js';

/** A node's move per unit move of a node of the surface. */
export type Move = readonly [leader: number, direction: Point];

export interface CapNode {
  readonly point: Point;
  /** Across the surface, and then with the rim. */
  readonly moves: readonly [across?: Move, withRim?: Move];
  readonly carried?: number;
}

/** The boundary at the start and at the end of each axis of a block. */
type Faces = readonly (readonly [start?: string, end?: string])[];

/** a + factor × b. */
export function plus(a: Point, factor: number, b: Point): number[] {
  return a.map((part, axis) => part + factor * b[axis]);
}

export function scaled(factor: number, a: Point): number[] {
  return a.map((part) => factor * part);
}

export function between(a: Point, b: Point, share: number): number[] {
  return a.map((part, axis) => part + share * (b[axis] - part));
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** Collects the nodes and the structured blocks of a mesh. */
export class CapBuilder {
  readonly nodes: CapNode[] = [];
  readonly cells: number[] = [];
  readonly regions: Record<string, number[]> = {};
  readonly boundaries: Record<string, number[]> = {};

  add(node: CapNode): number {
    return this.nodes.push(node) - 1;
  }

  /** Adds a right-handed block of quadrilaterals or hexahedra. `node` takes places in half cells. */
  block(region: string, counts: readonly number[], node: (...place: number[]) => number, faces: Faces): void {
    const places = referenceNodes(counts.length === 2 ? 'quadrilateral' : 'hexahedron', 2);
    const corners = counts.length === 2 ? [[0], [1]] : referenceNodes('quadrilateral', 1);
    const [across, along, up = 1] = counts;
    for (let index = 0; index < across * along * up; index++) {
      const cell = [index % across, Math.floor(index / across) % along, Math.floor(index / (across * along))];
      const at = (place: readonly number[]): number => node(...place.map((share, axis) => 2 * (cell[axis] + share)));
      (this.regions[region] ??= []).push(this.cells.length / places.length);
      this.cells.push(...places.map(at));
      faces.forEach((names, axis) =>
        names.forEach((name, end) => {
          if (name === undefined || cell[axis] !== end * (counts[axis] - 1)) return;
          (this.boundaries[name] ??= []).push(...corners.map((corner) => at(corner.toSpliced(axis, 0, end))));
        }),
      );
    }
  }

  spines(): Spines {
    const moves = this.nodes.flatMap(({ moves: [across, withRim] }) => [across, withRim]);
    return {
      leaders: Int32Array.from(moves, (move) => move?.[0] ?? -1),
      directions: Float64Array.from(moves.flatMap((move) => move?.[1] ?? [0, 0, 0])),
      carried: Float64Array.from(this.nodes, ({ carried = 1 }) => carried),
    };
  }
}
