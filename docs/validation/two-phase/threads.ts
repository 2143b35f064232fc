// Threads that break and cylinders that merge, in units of their radius and tension.
import { StoppedError } from 'meniscus/core';
import { twoPhase, type Side, type TwoPhaseFlow, type TwoPhaseProblem } from 'meniscus/two-phase';

/** The fastest wave on a thread at Ohnesorge number 0.1, by Rayleigh's relation for a viscous thread. */
export const FASTEST_WAVE = { wavenumber: 0.63497, growth: 0.28546 };
/** The speed at which a neck thins in Stokes flow (Papageorgiou). */
export const THINNING_SPEED = 0.0709;
/** The neck's half-width at two times, for two equal cylinders in Stokes flow (Hopper). */
export const HOPPER = [
  { time: 0.28249, neck: 0.34757 },
  { time: 1.29418, neck: 0.9482 },
];

/** Half a wave of a thread, with its neck at y = 0. */
function thread(
  amplitude: number,
  length: number,
): Pick<TwoPhaseProblem, 'geometry' | 'sides' | 'interfaces' | 'outer' | 'tension'> {
  return {
    geometry: 'axisymmetric',
    sides: [
      { from: [0, 0], kind: 'symmetry' },
      { from: [4, 0], kind: 'wall' },
      { from: [4, length], kind: 'symmetry' },
      { from: [0, length], kind: 'axis' },
    ],
    interfaces: [{ path: (s) => [1 - amplitude * Math.cos(Math.PI * s), length * s] }],
    outer: 'passive',
    tension: 1,
  };
}

function advanceTo(flow: TwoPhaseFlow, time: number): ReturnType<TwoPhaseFlow['measure']> {
  while (flow.time < time) flow.advance(time);
  return flow.measure();
}

/** The rate at which the fastest wave grows, once the decaying one has died. */
export function threadGrowth(tolerance: number): { growth: number } {
  const inner = { density: 1, viscosity: 0.1 };
  const flow = twoPhase({ ...thread(2e-3, Math.PI / FASTEST_WAVE.wavenumber), inner, length: 1, tolerance });
  const [early, late] = [8, 12].map((time) => {
    const [neck, bulge] = advanceTo(flow, time).ends;
    return bulge.x - neck.x;
  });
  return { growth: Math.log(late / early) / 4 };
}

/** The radius of a viscous thread's neck, and the speed at which it thins, at each step until it has closed. */
export function threadThinning(tolerance: number): { radii: number[]; speeds: number[] } {
  const inner = { density: 0, viscosity: 1 };
  const flow = twoPhase({ ...thread(0.3, 5), inner, length: 1, tolerance });
  const history = [flow.measure()];
  try {
    for (const measures of flow.until(100)) history.push(measures);
  } catch (error) {
    if (!(error instanceof StoppedError && error.reason === 'pinchOff')) throw error;
  }
  const steps = history.slice(1).map((after, k) => [history[k], after]);
  return {
    radii: steps.map(([before, after]) => (before.xRange[0] + after.xRange[0]) / 2),
    speeds: steps.map(([before, after]) => (before.xRange[0] - after.xRange[0]) / (after.time - before.time)),
  };
}

/** The thinning speed when the neck has a radius. */
export function speedAt({ radii, speeds }: ReturnType<typeof threadThinning>, radius: number): number {
  const next = radii.findIndex((other) => other < radius);
  const share = (radius - radii[next]) / (radii[next - 1] - radii[next]);
  return speeds[next] + share * (speeds[next - 1] - speeds[next]);
}

/** The neck between two cylinders that all but touch at the start, at Hopper's times. A quarter of the pair is computed. */
export function mergingNecks(cutLength: number, tolerance: number): { necks: number[] } {
  const corners = [
    [0, 0],
    [4, 0],
    [4, 3],
    [0, 3],
  ] as const;
  const centre = 1 + cutLength / 10;
  const flow = twoPhase({
    sides: corners.map((from): Side => ({ from, kind: 'symmetry' })),
    interfaces: [{ path: (s) => [centre + Math.cos(Math.PI * s), Math.sin(Math.PI * s)] }],
    ...{ inner: { density: 0, viscosity: 1 }, outer: 'passive', tension: 1 },
    ...{ topology: 'free', cutLength, length: 1, tolerance },
  });
  return { necks: HOPPER.map(({ time }) => advanceTo(flow, time).ends[1].y) };
}
