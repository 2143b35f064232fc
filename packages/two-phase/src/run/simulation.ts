import { NumericalError } from '@meniscus/core';
import type { Change, FlowEvent } from '../events/change.js';
import { dueChange, freeingChange } from '../events/due.js';
import { partStop, shapeStop } from '../events/stops.js';
import { CUT } from '../meshing/constants.js';
import type { InterfaceState } from '../meshing/interface-state.js';
import type { OutputDescription, TwoPhaseProblem } from '../physics/api.js';
import { demand } from '../problem/check.js';
import { settingOf } from '../problem/setting.js';
import { measuresOf, type Measures, type Profile, type Snapshot } from './measures.js';
import { correctionsOf, type Corrections, type TwoPhaseState } from './state.js';
import { Stepper } from './stepper.js';
import { EXPLAINING_MARGIN } from './stepping.js';

/**
 * A two-phase flow in time. It chooses its own steps and meshes, and keeps the volume and every budget to round-off.
 * Make one with {@link twoPhase}.
 */
export class TwoPhaseFlow {
  readonly #stepper: Stepper;

  /** Starts at time 0, or at a state that {@link TwoPhaseFlow.save} gave for the same problem. */
  constructor(problem: TwoPhaseProblem, state?: TwoPhaseState) {
    this.#stepper = new Stepper(settingOf(problem), state);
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

  /** The changes of topology so far. */
  get events(): readonly FlowEvent[] {
    return this.#stepper.progress.events;
  }

  /** What the parts report beyond the standard members of the measures, profiles and fields. */
  get outputs(): readonly OutputDescription[] {
    return this.#stepper.stage.discretisation.outputs.extra;
  }

  /** Measures the present state. */
  measure(): Measures {
    const { stage, integrals, time, progress } = this.#stepper;
    return measuresOf(stage.discretisation, integrals, time, progress.ledgers);
  }

  /** The present interfaces. */
  profiles(): Profile[] {
    return this.#stepper.stage.profiles();
  }

  /** The present fields. */
  fields(): Snapshot {
    return this.#stepper.stage.snapshot();
  }

  /** The present state. Whatever it does not hold is dropped here too, so a run that goes on from it is the same to the bit. */
  save(): TwoPhaseState {
    return { version: 2, layout: this.#stepper.stage.discretisation.layout, ...this.#stepper.save() };
  }

  /** Makes a new mesh now. The flow does so by itself whenever it needs one. */
  remesh(): void {
    this.#stepper.guarded(() => this.#stepper.renew());
  }

  /** Steps up to a time, and yields the measures after each step. A physical end throws a `StoppedError`. */
  *until(end: number): Generator<Measures, void, undefined> {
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
    const { discretisation } = stepper.stage;
    const state = stepper.interfaceState();
    const change = dueChange(discretisation, state, stepper.progress);
    const end = partStop(discretisation, 1) ?? (change ? undefined : shapeStop(discretisation, state, 1));
    if (end) throw end;
    this.#stepper.guarded(() => {
      stepper.checkHeadway(limit);
      try {
        this.#step(limit, state, change);
      } catch (error) {
        if (!(error instanceof NumericalError)) throw error;
        stepper.stage.discretisation.load(stepper.levels[0]);
        const stuck = stepper.interfaceState();
        const freeing = freeingChange(stepper.stage.discretisation, stuck, EXPLAINING_MARGIN);
        if (!freeing) throw error;
        this.#step(limit, stuck, freeing);
      }
    });
  }

  #step(limit: number, state: InterfaceState, change: Change | undefined): void {
    const stepper = this.#stepper;
    const { stage, resolution, progress } = stepper;
    if (change?.kind && progress.events.length >= CUT.mostEvents)
      throw new NumericalError(`The topology has changed ${CUT.mostEvents} times, which is the limit.`);
    if (change || stage.discretisation.quality.needsNewMesh(resolution, state, progress.age, progress.step))
      stepper.remesh(state, change);
    stepper.step(limit, change?.topology ? stepper.interfaceState() : state);
  }
}

/**
 * Starts a two-phase flow, or takes it up from a saved state.
 * @example
 * ```ts
 * const flow = twoPhase(problem);
 * for (const { time, centreY } of flow.until(3)) console.log(time, centreY);
 * ```
 */
export function twoPhase(problem: TwoPhaseProblem, state?: TwoPhaseState): TwoPhaseFlow {
  return new TwoPhaseFlow(problem, state);
}
