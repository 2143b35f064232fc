// The films that a plate draws from a bath and that a long bubble leaves in a tube, in Stokes flow.
import { run, type AnyCase } from 'meniscus/mcl-surfactant';

/** The factors of Ca^⅔ in the laws of Landau and Levich, and of Bretherton. */
export const LANDAU_LEVICH = 0.9458;
export const BRETHERTON = 1.3376;
/** A surface that surfactant keeps from stretching thickens either film by this factor. */
export const GREATEST_THICKENING = 4 ** (2 / 3);

/** A film's thickness over Ca^⅔, and the capillary number. Both use the tension of the static meniscus. */
export interface Film {
  readonly factor: number;
  readonly capillary: number;
  readonly steps: number;
}

/** A solution that starts half covered and in equilibrium. It exchanges little while the surface passes the film's entrance. */
function solution(E: number): object | undefined {
  const exchange = { Bi: 1, Da: 0.01, lambda: 1, PeBulk: 1 };
  return E > 0 ? { E, PeSurface: 1e4, ...exchange, initial: { surface: 'equilibrium', bulk: 1 } } : undefined;
}

/** The tension of that solution at rest. */
const restingTension = (E: number): number => 1 - E * Math.LN2;

function finished(setup: object, Ca: number, E: number, end: number, tolerance: number): ReturnType<typeof run> {
  const flow = { Re: 1, Ca: Ca * restingTension(E), ambient: 'passive' };
  const common = { setup: 'custom', flow, surfactant: solution(E), custom: { length: 0.5, inertia: false } };
  const result = run({ ...common, ...setup, time: { end, outputs: [0.9 * end] }, scheme: { tolerance } } as AnyCase);
  if (result.summary.status !== 'finished') throw new Error(result.summary.message);
  return result;
}

/** The film on a plate that rises at unit speed. Lengths are in capillary lengths. `E` is the surfactant's elasticity. */
export function plateFilm(Ca: number, tolerance: number, E = 0): Film {
  const guess = Ca ** (2 / 3) * (E > 0 ? 2 : 1);
  const setup = {
    gravity: 1 / Ca,
    sides: [
      { from: [0, -2], kind: 'open', pressure: `-y / ${Ca}`, reservoir: true },
      { from: [6, -2], kind: 'symmetry' },
      { from: [6, 2.6], kind: 'open' },
      { from: [0, 2.6], kind: 'wall', speed: -1 },
    ],
    interfaces: [
      {
        points: [
          [6, 0],
          [guess, 0],
          [guess, 2.6],
        ],
        rounding: 1.3,
      },
    ],
  };
  const { interfaces, summary } = finished(setup, Ca, E, 8, tolerance);
  return { factor: interfaces.at(-1)!.x[0] / Ca ** (2 / 3), capillary: Ca, steps: summary.steps };
}

/** The film behind the nose of a bubble, in a tube of unit radius whose liquid has unit mean speed. */
export function bubbleFilm(Ca: number, tolerance: number, E = 0): Film {
  const radius = 1 - Ca ** (2 / 3) * (E > 0 ? 2.5 : 1.3);
  const setup = {
    geometry: 'axisymmetric',
    sides: [
      { from: [0, -1.2], kind: 'open' },
      { from: [1, -1.2], kind: 'wall', speed: -1 },
      { from: [1, 4], kind: 'inflow', velocity: [0, '1 - 2*x^2'] },
      { from: [0, 4], kind: 'axis' },
    ],
    interfaces: [
      {
        points: [
          [0, 1],
          [radius, 1],
          [radius, -1.2],
        ],
      },
    ],
  };
  const { interfaces, summary } = finished(setup, Ca, E, 6, tolerance);
  const [before, last] = interfaces.slice(-2);
  const capillary = Ca * (1 + (last.y.at(-1)! - before.y.at(-1)!) / (last.t - before.t));
  return { factor: (1 - last.x[0]) / capillary ** (2 / 3), capillary, steps: summary.steps };
}
