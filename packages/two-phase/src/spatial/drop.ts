import type { TimeLevel } from '@meniscus/assembly';
import { partStop } from '../events/stops.js';
import type { OutputDescription } from '../physics/api.js';
import { demand } from '../problem/check.js';
import { commonMeasures, type Snapshot } from '../run/measures.js';
import { correctionsOf, type Corrections, type Progress } from '../run/state.js';
import type { SpatialMeasures, SpatialProblem, SurfaceSnapshot } from './api.js';
import type { SpatialLayout } from './layout.js';
import { spatialSetting } from './setting.js';
import { SpatialStepper } from './stepper.js';

/** All that a {@link SpatialDrop} needs to go on, as plain data with typed arrays. Only `spatialVersion` is meant to be read. */
export type SpatialState = {
  /** The version of this format. */
  readonly spatialVersion: 1;
  /** @internal */
  readonly layout: SpatialLayout;
  /** @internal */
  readonly levels: readonly TimeLevel[];
  /** @internal */
  readonly motions: readonly number[];
  /** @internal */
  readonly progress: Progress;
};

/**
 * A drop on a wall in three dimensions, in time. It has the parts, the steps and the budgets of a {@link TwoPhaseFlow}. Make
 * one with {@link spatialDrop}.
 */
export class SpatialDrop {
  readonly #stepper: SpatialStepper;

  /** Starts at time 0, or at a state that {@link SpatialDrop.save} gave for the same problem. */
  constructor(problem: SpatialProblem, state?: SpatialState) {
    demand(
      !state || state.spatialVersion === 1,
      'state',
      'must be one that a spatial drop of this release, or an earlier one, has saved',
    );
    demand(!state || state.layout.counts.mirror === Boolean(problem.mirror), 'state', 'was saved for another problem');
    this.#stepper = new SpatialStepper(spatialSetting(problem), state && { ...state, progress: { ...state.progress } });
  }

  /** The time of the present state. */
  get time(): number {
    return this.#stepper.time;
  }

  /** The number of steps taken, of meshes made after the first, and of the present mesh's cells and unknowns. */
  get counts(): Readonly<Record<'steps' | 'remeshes' | 'cells' | 'unknowns', number>> {
    return this.#stepper.counts;
  }

  /** The corrections that have kept the totals exact so far, each for the total that needed most. */
  get corrections(): Corrections {
    return correctionsOf(this.#stepper.progress.ledgers);
  }

  /** What the parts report beyond the standard members of the measures, the surface and the fields. */
  get outputs(): readonly OutputDescription[] {
    return this.#stepper.stage.discretisation.outputs.extra;
  }

  /** Measures the present state. */
  measure(): SpatialMeasures {
    const { stage, integrals, time, progress } = this.#stepper;
    return stage.profiles().measures(commonMeasures(stage.discretisation, integrals, time, progress.ledgers));
  }

  /** The present interface. */
  surface(): SurfaceSnapshot {
    return this.#stepper.stage.profiles().surface();
  }

  /** The present fields. With `mirror` they are those of one half. */
  fields(): Snapshot {
    return this.#stepper.stage.snapshot();
  }

  /** The present state. A run that goes on from it is the same to the bit. */
  save(): SpatialState {
    return { spatialVersion: 1, layout: this.#stepper.stage.discretisation.layout, ...this.#stepper.save() };
  }

  /** Makes a new mesh now. The drop does so by itself whenever it needs one. */
  remesh(): void {
    this.#stepper.guarded(() => this.#stepper.renew());
  }

  /** Steps up to a time, and yields the measures after each step. A physical end throws a `StoppedError`. */
  *until(end: number): Generator<SpatialMeasures, void, undefined> {
    while (this.time < end) {
      this.advance(end);
      yield this.measure();
    }
  }

  /**
   * Takes one step that does not pass `limit`, and lands on it when near. At a physical end, or if no step succeeds, it
   * throws a `StoppedError`, and the state is still the last accepted one.
   */
  advance(limit: number): void {
    demand(limit > this.time && Number.isFinite(limit), 'limit', `must be a time after ${this.time}, but is ${limit}`);
    const stepper = this.#stepper;
    const end = partStop(stepper.stage.discretisation, 1) ?? stepper.shapeStop(1);
    if (end) throw end;
    stepper.guarded(() => {
      stepper.checkHeadway(limit);
      stepper.step(limit);
    });
  }
}

/**
 * Starts a drop in three dimensions, or takes it up from a saved state.
 * @throws InputError if the problem is bad, or too large for memory.
 * @example
 * ```ts
 * import { ellipticCap } from 'meniscus/mesh';
 * import { spatialDrop } from 'meniscus/two-phase';
 *
 * const drop = spatialDrop({
 *   shape: ellipticCap([1, 1, 1]),
 *   wall: { slipLength: 0.1, wetting: { angle: 90 } },
 *   inner: { density: 1, viscosity: 1 },
 *   outer: 'passive',
 *   tension: 1,
 *   acceleration: [0.5, 0, 0],
 *   mirror: true,
 *   tolerance: 1e-2,
 * });
 * for (const { time, centreX } of drop.until(0.5)) console.log(time, centreX);
 * ```
 */
export function spatialDrop(problem: SpatialProblem, state?: SpatialState): SpatialDrop {
  return new SpatialDrop(problem, state);
}
