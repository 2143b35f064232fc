import { QuadraticCurve } from '@meniscus/interface-curve';
import type { Measures, Profile, SpatialMeasures } from '@meniscus/two-phase';
import type { SchemeRow } from '../scheme.js';

/** The columns that say where the drop is. */
export type Placement = Pick<SchemeRow, 'left' | 'right' | 'height' | 'axisHeight' | 'angleLeft' | 'angleRight'>;

/** The columns that are integrals, and so double with a mirror image. */
const SUMS = [
  'volume',
  'surfactantTotal',
  'surfactantAdsorbed',
  'surfactantSupplied',
  'kineticEnergy',
  'energy',
  'lossViscous',
  'lossBulkDiffusion',
  'lossWall',
  'lossSurfaceDiffusion',
  'lossAdsorption',
  'lossContactLine',
] as const;

/** The heights at which an interface crosses a vertical line. */
export function crossings({ x, y }: Profile, place: number): number[] {
  const curve = new QuadraticCurve(
    Float64Array.from({ length: 2 * x.length }, (_, k) => (k % 2 === 0 ? x : y)[k >> 1]),
  );
  const heights = [];
  for (let node = 0; node + 1 < x.length; node++) {
    if (x[node] > place === x[node + 1] > place) continue;
    let [low, high] = [node / 2, (node + 1) / 2];
    for (let round = 0; round < 40; round++) {
      const middle = (low + high) / 2;
      if (curve.at(middle)[0] > place === x[node] > place) low = middle;
      else high = middle;
    }
    heights.push(curve.at(low)[1]);
  }
  return heights;
}

/** The other columns, for a domain that holds one of so many copies. */
export function commonColumns(measures: Measures | SpatialMeasures, copies: number): Omit<SchemeRow, keyof Placement> {
  const { surfaceRange, bulkRange } = measures;
  return {
    surfaceMin: surfaceRange[0],
    surfaceMax: surfaceRange[1],
    bulkMin: bulkRange[0],
    bulkMax: bulkRange[1],
    maxSpeed: measures.maxSpeed,
    // A drop with further parts is never mirrored, and the deposit of carry-over is an integral.
    ...Object.fromEntries(Object.entries(measures.outputs).map(([name, value]) => [name, copies * value])),
    ...(Object.fromEntries(SUMS.map((name) => [name, copies * measures[name]])) as Record<
      (typeof SUMS)[number],
      number
    >),
  };
}
