// The amount of a solute over each point of the wall, which is what a drying drop leaves there.
import type { InterfaceProfile } from '../scheme.js';
import type { Summary } from '../simulation/api.js';
import { rangeOf } from './display.js';
import { setupOf } from './scenery.js';

/** A field on quadratic triangles, and the fluid that each of them is in. */
export interface SoluteField {
  readonly coordinates: ArrayLike<number>;
  readonly cells: Int32Array;
  readonly phase: Int32Array;
  readonly values: ArrayLike<number>;
}

const PLACES = 120;
/** A cell is cut into the square of this many straight triangles. */
const CUTS = 6;

/** The points of those triangles, each as the weights of the cell's six nodes. */
const PIECES = Array.from({ length: CUTS ** 2 }, (_, k) => {
  const [i, j] = [k % CUTS, Math.floor(k / CUTS)];
  const corners = [
    [i, j],
    [i + 1, j],
    [i, j + 1],
  ];
  return corners.map((corner) => {
    const [b, c] = corner.map((place) => (i + j < CUTS ? place : CUTS - place) / CUTS);
    const a = 1 - b - c;
    return [a * (2 * a - 1), b * (2 * b - 1), c * (2 * c - 1), 4 * a * b, 4 * b * c, 4 * c * a];
  });
});

type Corner = readonly [x: number, y: number, value: number];

/** The names of the solutes in a drop that sits on a wall. */
export function solutesOnWall(summary: Summary): string[] {
  return summary.case.units === 'SI' && setupOf(summary) === 'sessile' ? Object.keys(summary.case.solutes ?? {}) : [];
}

/** The integral of a linear field over the chord of a triangle at one x. */
function chordIntegral(corners: readonly Corner[], x: number): number {
  const [a, b] = corners.flatMap((from, k) => {
    const to = corners[(k + 1) % 3];
    if (from[0] > x === to[0] > x) return [];
    const share = (x - from[0]) / (to[0] - from[0]);
    return { y: from[1] + share * (to[1] - from[1]), value: from[2] + share * (to[2] - from[2]) };
  });
  return b ? (Math.abs(b.y - a.y) * (a.value + b.value)) / 2 : 0;
}

function pointIn({ coordinates, cells, values }: SoluteField, cell: number, weights: readonly number[]): Corner {
  const point: [number, number, number] = [0, 0, 0];
  weights.forEach((weight, k) => {
    const node = cells[6 * cell + k];
    point[0] += weight * coordinates[2 * node];
    point[1] += weight * coordinates[2 * node + 1];
    point[2] += weight * values[node];
  });
  return point;
}

/** ∫c dy through the drop, at places that crowd toward its edges. */
export function amountOverWall(
  field: SoluteField,
  profile: InterfaceProfile,
): { x: Float64Array; amounts: Float64Array } {
  const [left, right] = rangeOf([profile.x]);
  const x = Float64Array.from(
    { length: PLACES + 1 },
    (_, k) => left + (right - left) * Math.sin((Math.PI * k) / (2 * PLACES)) ** 2,
  );
  const amounts = new Float64Array(x.length);
  field.phase.forEach((fluid, cell) => {
    for (const piece of fluid === 0 ? PIECES : []) {
      const corners = piece.map((weights) => pointIn(field, cell, weights));
      const low = Math.min(corners[0][0], corners[1][0], corners[2][0]);
      const high = Math.max(corners[0][0], corners[1][0], corners[2][0]);
      for (let k = 0; k <= PLACES && x[k] < high; k++) if (x[k] >= low) amounts[k] += chordIntegral(corners, x[k]);
    }
  });
  return { x, amounts };
}
