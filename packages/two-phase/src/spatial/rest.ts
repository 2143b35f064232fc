import { checkKeys, extent, NumericalError, StoppedError } from '@meniscus/core';
import { toScalar, variable } from '@meniscus/expression';
import { demand } from '../problem/check.js';
import { EXPLAINING_MARGIN } from '../run/stepping.js';
import type { RestingDrop, RestingForces, RestingProblem } from './api.js';
import { REST } from './constants.js';
import { rimAngles } from './quality.js';
import { RestingSurface, type RestSetting } from './resting-surface.js';
import { checkShape, volumeUnder } from './setting.js';
import { spatialStop } from './stops.js';
import { footprintOf } from './views.js';

/** The finest tolerance. Its mesh takes some seconds. */
const FINEST = 1e-7;

function restSetting(given: RestingProblem): RestSetting {
  checkKeys('restingDrop', given, ['shape', 'wetting', 'weight', 'forces', 'mirror', 'cylinder', 'tolerance']);
  const { shape, wetting, weight = [0, 0, 0], mirror, tolerance = 1e-3 } = given;
  checkShape(shape);
  checkKeys('wetting', wetting, ['angle', 'cosine', 'hysteresis', 'pinned']);
  const { angle = 90, hysteresis = 0 } = wetting;
  demand(angle >= 0 && angle <= 180, 'wetting.angle', `must be from 0 to 180, but is ${angle}`);
  demand(hysteresis >= 0 && hysteresis <= 1, 'wetting.hysteresis', `must be from 0 to 1, but is ${hysteresis}`);
  demand(tolerance >= FINEST && tolerance <= 0.1, 'tolerance', `must be from ${FINEST} to 0.1, but is ${tolerance}`);
  demand(weight.length === 3 && weight.every(Number.isFinite), 'weight', 'must be a vector [x, y, z]');
  demand(!mirror || weight[1] === 0, 'mirror', 'needs a weight with no part along y');
  const volume = volumeUnder(shape);
  return { ...given, tolerance, volume, length: Math.cbrt((3 * volume) / (4 * Math.PI)) };
}

/** The forces that go with the areas. They follow by a share of the way, which halves whenever they swing back. */
class LaggingForces {
  present: RestingForces;
  readonly #wanted: (area: number, wetted: number) => RestingForces;
  #share = 1;
  #change = 0;

  constructor(
    { forces = () => ({ tension: 1, pull: 0 }) }: RestingProblem,
    { area, wetted }: ReturnType<RestingSurface['sums']>,
  ) {
    this.#wanted = forces;
    this.present = forces(area, wetted);
  }

  /** Gives how far they were off. */
  follow({ area, wetted }: ReturnType<RestingSurface['sums']>): number {
    const { tension, pull } = this.present;
    const wanted = this.#wanted(area, wetted);
    const [byTension, byPull] = [wanted.tension - tension, wanted.pull - pull];
    const change = byTension - byPull;
    this.#share = change * this.#change < 0 ? this.#share / 2 : Math.min(1, 1.2 * this.#share);
    this.#change = change;
    this.present = { tension: tension + this.#share * byTension, pull: pull + this.#share * byPull };
    return Math.hypot(byTension, byPull);
  }
}

function relax(
  setting: RestSetting,
  state: { mesh: RestingSurface },
  stopAt: (margin: number) => StoppedError | undefined,
): void {
  const { length, tolerance, wetting } = setting;
  const aim = wetting.hysteresis && !wetting.pinned ? REST.withHysteresis : REST.move;
  const forces = new LaggingForces(setting, state.mesh.sums());
  let [size, previous]: number[] = [REST.firstStep, Infinity];
  const [startX, startY] = setting.shape.centre;
  const hasSlid = ({ surface: { centre } }: RestingSurface): boolean =>
    Math.hypot(centre[0] - startX, centre[1] - startY) > REST.slide * length;
  const sliding = (): StoppedError =>
    new StoppedError('touchedWall', 'The wall cannot hold the drop, which slides on.');
  const isUniform = !wetting.cosine || toScalar(wetting.cosine(variable('x'), variable('y'))).constant !== undefined;
  for (let steps = 0; steps < REST.mostSteps; steps++) {
    const { mesh } = state;
    if (!(forces.present.tension > 0))
      throw new StoppedError('zeroTension', 'The surfactant leaves the interface no tension.');
    let move: number;
    try {
      move = mesh.step(size, forces.present, 2 * aim);
    } catch (error) {
      if (!(error instanceof NumericalError) || (size /= 4) < REST.shortestStep) throw error;
      continue;
    }
    const stop = stopAt(1);
    if (stop) throw stop;
    if (isUniform && hasSlid(mesh)) throw sliding();
    const lag = forces.follow(mesh.sums());
    const hasSwitched = mesh.held?.switchNodes() === true && move > REST.settled * tolerance;
    const isCreeping = size === REST.longestStep && move < REST.creep * tolerance * size && move > previous / 2;
    const isStill = size > REST.firstStep && move < REST.settled * tolerance;
    if ((isStill || isCreeping) && lag < REST.settled * tolerance && !hasSwitched) return;
    previous = size === REST.longestStep ? move : Infinity;
    size = Math.min(REST.longestStep, size * Math.min(REST.growth, aim / move));
    const [back, forth] = extent(mesh.motion.travel.values);
    if (Math.max(-back, forth) > REST.travel * Math.min(length, 1.5 * mesh.surface.height()))
      state.mesh = new RestingSurface(setting, mesh.surface);
  }
  throw hasSlid(state.mesh) ? sliding() : new NumericalError('The drop does not come to rest.');
}

/**
 * The shape in which a drop in three dimensions comes to rest, from its surface alone. The surface moves down the gradient of
 * its energy from the given shape, so with hysteresis or a pattern it ends in the state that a slow line reaches from there.
 * @throws StoppedError if it spreads to a `film`, lifts off (`liftOff`), draws a neck or a tail (`pinchOff`), or slides on, or to
 * the cylinder (`touchedWall`).
 * @example
 * ```ts
 * import { ellipticCap } from 'meniscus/mesh';
 * import { restingDrop } from 'meniscus/two-phase';
 *
 * const { centre } = restingDrop({ shape: ellipticCap([1, 1, 1]), wetting: { pinned: true }, weight: [0.8, 0, 0], mirror: true });
 * console.log(centre[0]); // 0.16
 * ```
 */
export function restingDrop(problem: RestingProblem): RestingDrop {
  const setting = restSetting(problem);
  const { length, cylinder = { radius: 100 * length, height: 100 * length } } = setting;
  const state = { mesh: new RestingSurface(setting, problem.shape) };
  const stopAt = (margin: number): StoppedError | undefined =>
    spatialStop(length, cylinder, state.mesh.surface, state.mesh.motion.travel.mesh.coordinates, margin);
  try {
    relax(setting, state, stopAt);
  } catch (error) {
    if (!(error instanceof NumericalError) || error instanceof StoppedError) throw error;
    throw stopAt(EXPLAINING_MARGIN) ?? new StoppedError('numerical', `No shape of rest was found: ${error.message}`);
  }
  const { surface, sums } = state.mesh;
  if (!setting.wetting.pinned && (extent(rimAngles(surface))[1] * 180) / Math.PI < 1.2 * REST.leastAngle)
    throw new StoppedError('film', 'The drop wets the wall completely.');
  const { area, wetted, volume, x, y, z } = sums();
  return { ...footprintOf(surface, wetted), area, centre: [x / volume, y / volume, z / volume], surface };
}
