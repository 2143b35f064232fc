// Drops in three dimensions whose answers are known.
import { run, type CaseSource } from 'meniscus/mcl-surfactant';

type Changes = Record<string, unknown>;
type Rows = ReturnType<typeof run>['rows'];

export const HEMISPHERE = {
  units: 'dimensionless',
  geometry: '3d',
  drop: { curvatureRadius: 1, angle: 90 },
  flow: { Re: 1e-3, Ca: 1, ambient: 'passive' },
  wall: { youngAngle: 60, slipLength: 0.01 },
} as const;
const SOLUBLE = { E: 0.2, PeSurface: 100, lambda: 2 };

/** Round drops: what differs from the hemisphere, and the end time. */
export const ROUND: Record<string, readonly [Changes, number]> = {
  'Spreads to 60°': [{}, 10],
  'The same at slip length 1e-4': [{ wall: { youngAngle: 60, slipLength: 1e-4 } }, 10],
  'Spreads to 20°': [{ wall: { youngAngle: 20, slipLength: 0.01 } }, 300],
  'Beads up to 145°': [{ wall: { youngAngle: 145, slipLength: 0.03 } }, 20],
  'Slumps at Bond number 10': [{ gravity: 1e4, wall: { youngAngle: 110, slipLength: 0.01 } }, 10],
  'Surfactant at Péclet number 1e4': [
    {
      surfactant: {
        ...SOLUBLE,
        PeBulk: 1e4,
        Bi: 'instant',
        Da: 0.02,
        solubleIn: 'drop',
        initial: { surface: 0.1, bulk: 1 },
      },
    },
    30,
  ],
  'Surfactant in an ambient liquid': [
    {
      domain: { halfWidth: 3, height: 3 },
      flow: { Re: 1, Ca: 1, densityRatio: 1, viscosityRatio: 0.3 },
      wall: { youngAngle: 110, slipLength: 0.05 },
      surfactant: { ...SOLUBLE, PeBulk: 100, Bi: 5, Da: 0.1, solubleIn: 'ambient', initial: { surface: 0, bulk: 1 } },
    },
    20,
  ],
  'Lands at Reynolds number 30': [
    {
      drop: { diameter: 1, angle: 140, impactSpeed: 1 },
      flow: { Re: 30, Ca: 0.2, ambient: 'passive' },
      wall: { youngAngle: 90, slipLength: 0.02 },
    },
    2,
  ],
  'Spreads at Ohnesorge number 0.01': [{ flow: { Re: 100, Ca: 0.01, ambient: 'passive' } }, 4],
};

/** The errors of a round drop in three dimensions at some tolerances, over the radius of a sphere of its volume. */
export function roundErrors(
  name: string,
  tolerances: readonly number[],
): Record<'radius' | 'height' | 'roundness' | 'drift', number>[] {
  const [changes, end] = ROUND[name];
  const outputs = [end / 30, end / 10, end / 4, end / 2, end];
  const rowsOf = (geometry: '3d' | 'axisymmetric', tolerance: number): Rows => {
    const { rows, summary } = run({
      ...HEMISPHERE,
      ...changes,
      geometry,
      time: { end, outputs },
      scheme: { tolerance },
    });
    if (summary.status !== 'finished') throw new Error(summary.message);
    return [0, ...outputs].map((time) => rows.find(({ t }) => t === time)!);
  };
  const exact = rowsOf('axisymmetric', 1e-4);
  const length = Math.cbrt((3 * exact[0].volume) / (4 * Math.PI));
  return tolerances.map((tolerance) => {
    const rows = rowsOf('3d', tolerance);
    const worst = (of: (row: Rows[number], k: number) => number): number =>
      Math.max(...rows.map((row, k) => Math.abs(of(row, k))));
    return {
      radius: worst(({ contactRadius }, k) => contactRadius - exact[k].contactRadius) / length,
      height: worst(({ height }, k) => height - exact[k].height) / length,
      roundness: worst(({ right, width }) => right - width / 2) / length,
      drift: worst(({ volume }) => volume / rows[0].volume - 1),
    };
  });
}

/** Reid's mode 2 at Ohnesorge number 0.1. */
export const REID = { frequency: 2.75123, growth: -0.40668 };

/** The ringing of a hemisphere with unequal semi-axes along the wall, by Prony's method after the start has died away. */
export function ringing(tolerance: number): typeof REID {
  const every = 0.25;
  const { rows } = run({
    ...HEMISPHERE,
    drop: { ...HEMISPHERE.drop, aspect: [1.03, 0.97, 1] },
    flow: { Re: 10, Ca: 0.1, ambient: 'passive' },
    wall: { youngAngle: 90, slipLength: 1e6 },
    time: { end: 4, every },
    scheme: { tolerance },
  });
  const stretch = rows.filter(({ t }) => t >= 1 && t % every === 0).map(({ right, width }) => right - width / 2);
  const sum = (i: number, j: number): number =>
    stretch.slice(2).reduce((total, _, k) => total + stretch[k + i] * stretch[k + j], 0);
  // Least squares for s(k + 2) = p s(k + 1) − q s(k).
  const determinant = sum(1, 1) * sum(0, 0) - sum(0, 1) ** 2;
  const p = (sum(2, 1) * sum(0, 0) - sum(2, 0) * sum(0, 1)) / determinant;
  const q = (sum(2, 1) * sum(0, 1) - sum(2, 0) * sum(1, 1)) / determinant;
  return { frequency: Math.acos(p / (2 * Math.sqrt(q))) / every, growth: Math.log(q) / (2 * every) };
}

export const onSlope = (tilt: number, tolerance: number): CaseSource => ({
  ...HEMISPHERE,
  gravity: 500,
  wall: { advancingAngle: 100, recedingAngle: 80, slipLength: 0.05, tilt },
  time: { end: 100 },
  scheme: { tolerance },
});

/** The last speed of a drop with hysteresis on a slope, and the force of its line over its weight along the wall. */
export function slope(tilt: number, tolerance: number): { speed: number; held: number } {
  const [before, last] = run(onSlope(tilt, tolerance)).rows.slice(-2);
  const weight = 500 * last.volume * Math.sin((tilt * Math.PI) / 180);
  return { speed: (last.centerX - before.centerX) / (last.t - before.t), held: last.lineForce / weight };
}
