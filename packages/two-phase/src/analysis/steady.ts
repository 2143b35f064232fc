import { checkKeys } from '@meniscus/core';
import type { TwoPhaseProblem } from '../physics/api.js';
import { demand } from '../problem/check.js';
import { isMoving } from '../problem/boundary.js';
import { isCrossed, settingOf } from '../problem/setting.js';
import { greatestSpeed } from '../run/norms.js';
import { twoPhase, type TwoPhaseFlow } from '../run/simulation.js';
import type { SteadyFlow } from './api.js';
import { MODES } from './constants.js';
import { modeOf } from './disturbance.js';
import { relax, steadyStation } from './relaxation.js';
import { modulusOf } from './response.js';
import { leastDamped } from './spectrum.js';
import { Station } from './station.js';

/** The least tolerance that a problem may have. */
const LEAST_TOLERANCE = 1e-7;
/** A state is at rest if it is nowhere faster than so many tolerances of the capillary speed, by which discrete forces may fail to balance. */
const AT_REST = 10;

/** The state that a station holds now. */
export function steadyAt(station: Station): SteadyFlow {
  const { problem } = station;
  const [stand, start] = [station.stand(), station.asStart()];
  const isDriven = (): boolean => stand.speed !== 0 || !settingOf(problem).isDissipative;
  /** The same state on a finer mesh, with the layers that grow in a time. */
  const refined = (age: number): Station => {
    const tolerance = Math.max(LEAST_TOLERANCE, MODES.refinement * station.setting.tolerance);
    const fine = new Station({ ...problem, tolerance }, stand);
    fine.shareTotals(station);
    fine.remesh(age);
    relax(fine, 'fixed');
    return fine;
  };
  let flow: TwoPhaseFlow | undefined;
  let isStable: boolean | undefined;
  return {
    get flow() {
      return (flow ??= twoPhase(problem, start));
    },
    speed: stand.speed,
    isStable() {
      // Where the energy cannot rise, no oscillation grows.
      const frequencies = isDriven() ? 1 : 0;
      return (isStable ??= !(
        leastDamped(new Station(problem, stand), 1, frequencies, frequencies, MODES.stabilitySteps)[0]?.growth > 0
      ));
    },
    modes(options = {}) {
      checkKeys('modes', options, ['count', 'azimuthal']);
      const { count = 6, azimuthal = 0 } = options;
      demand(
        Number.isInteger(count) && count >= 1 && count <= MODES.most,
        'count',
        `must be a whole number from 1 to ${MODES.most}, not ${count}`,
      );
      demand(
        Number.isInteger(azimuthal) && azimuthal >= 0 && azimuthal <= MODES.most,
        'azimuthal',
        `must be a whole number from 0 to ${MODES.most}, not ${azimuthal}`,
      );
      demand(azimuthal === 0 || problem.geometry === 'axisymmetric', 'azimuthal', 'needs an axisymmetric drop');
      let fine = refined(MODES.time * station.timeScale);
      if (azimuthal > 0) {
        const { speed, tolerance } = fine.setting;
        const isStirred = problem.sides.some((side) => isMoving(side) || (isCrossed(side) && side.kind === 'inflow'));
        demand(
          !isStirred && greatestSpeed(fine.level.values.velocity, 2) < AT_REST * tolerance * speed,
          'azimuthal',
          'needs a drop at rest, and this steady state has a flow',
        );
        fine = new Station(fine.problem, fine.stand(), undefined, azimuthal);
      }
      return leastDamped(fine, count, isDriven() ? 2 : 0, MODES.mostFrequencies).map((pair) => modeOf(fine, pair));
    },
    modulus(frequency) {
      demand(frequency > 0 && frequency < Infinity, 'frequency', `must be a positive number, not ${frequency}`);
      return modulusOf(refined(MODES.periodShare / frequency), frequency);
    },
  };
}

/**
 * The steady state of a problem, with the volume and the totals that it starts with. It needs no first guess, and adapts its mesh
 * to the tolerance. A planar drop between periodic sides may slide, and is then steady in its own frame.
 * @throws StoppedError that says whether there is no steady state, or whether the iteration has failed.
 * @example
 * ```ts
 * const steady = steadyFlow(problem);
 * console.log(steady.flow.measure().ends, steady.modes({ count: 3 }));
 * ```
 */
export function steadyFlow(problem: TwoPhaseProblem): SteadyFlow {
  return steadyAt(steadyStation(problem));
}
