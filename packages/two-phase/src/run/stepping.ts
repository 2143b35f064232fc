import { saveLevel, StepController, type TimeLevel } from '@meniscus/assembly';
import { NumericalError, StoppedError } from '@meniscus/core';
import { partStop } from '../events/stops.js';
import { REMESH, STEP, WEIGHT } from '../meshing/constants.js';
import { widenedRanges } from '../physics/budgets.js';
import { demand } from '../problem/check.js';
import type { Setting } from '../problem/setting.js';
import type { CoupledProblem } from './coupled.js';
import type { StateIntegrals } from './integrals.js';
import type { Stage } from './stage.js';
import { correctionsOf, type Progress } from './state.js';
import { orderFor } from './step-error.js';
import type { StepEstimate } from './step.js';

/** What follows failed tries at one step: each is shorter by a factor; then come a new mesh, backward Euler, and the end. */
const FAILURES = { shortening: 1 / 3, beforeRemesh: 3, beforeEuler: 4, most: 14 };
/** After so many tries, a step is kept whatever its estimated error. */
const MOST_TRIES = 3 * FAILURES.most;
/** A step is halved at most so many times to end at an event of the geometry. */
const MOST_HALVINGS = 6;
/** A step under this fraction of the time is lost in round-off. */
const LEAST_STEP = 1e-13;
/** Backward Euler may raise the energy by this multiple of what the step of higher order did. */
const EULER_RISE = 1.5;
/** A run is stuck if `steps` steps gain under the fraction `gain` of its time, with over `remaining` steps to its limit. */
const STUCK = { steps: 400, forcedSteps: 4000, gain: 2e-3, remaining: 100 };
/** A run that cannot advance gets a physical name if its state is within this factor of a threshold. */
export const EXPLAINING_MARGIN = 5;

/** What a run goes on from, beside its mesh. */
export interface Resumption {
  readonly levels: readonly TimeLevel[];
  readonly motions: readonly number[];
  readonly progress: Progress;
}

/** The time levels on a new mesh, and the correction that each budget needed there. */
export interface Carried {
  readonly levels: readonly TimeLevel[];
  readonly corrections: Readonly<Record<string, number>>;
}

/** The accepted state of a run, and the control of its steps. A subclass makes the meshes. */
export abstract class Stepping<Problem extends CoupledProblem, View> {
  readonly progress: Progress;
  stage: Stage<Problem, View>;
  /** The accepted levels, latest first. */
  levels: readonly TimeLevel[];
  integrals: StateIntegrals;

  /** Starts from the values in the stage's fields, or from a saved state. */
  constructor(stage: Stage<Problem, View>, firstStep: number, saved?: Resumption) {
    const { discretisation } = stage;
    const start = saveLevel(discretisation.unknowns, 0);
    this.stage = stage;
    this.levels = saved?.levels ?? [start];
    const sizes = ({ values }: TimeLevel): string =>
      Object.entries(values)
        .map(([name, { length }]) => `${name} ${length}`)
        .sort()
        .join();
    const hasLedgers = !saved || [...discretisation.accounts.keys()].every((name) => name in saved.progress.ledgers);
    demand(sizes(start) === sizes(this.levels[0]) && hasLedgers, 'state', 'was saved for another problem');
    discretisation.load(this.levels[0]);
    if (saved) discretisation.motions = saved.motions;
    this.integrals = stage.integrals();
    this.progress = saved?.progress ?? {
      step: firstStep,
      steps: 0,
      remeshes: 0,
      age: 0,
      cautiousSteps: 0,
      isSmooth: false,
      isCoupled: false,
      stirredTime: 0,
      ledgers: stage.conservation.open(),
      startEnergy: this.integrals.flow.energy,
      ranges: {},
      watchedTime: 0,
      events: [],
      changedStep: 0,
    };
    stage.solver.reset(this.progress.isCoupled);
  }

  get setting(): Setting {
    return this.stage.discretisation.flow.setting;
  }

  get time(): number {
    return this.levels[0].time;
  }

  /** The number of steps taken, of meshes made after the first, and of the present mesh's cells and unknowns. */
  get counts(): Readonly<Record<'steps' | 'remeshes' | 'cells' | 'unknowns', number>> {
    const { steps, remeshes } = this.progress;
    const { flow, problem } = this.stage.discretisation;
    return { steps, remeshes, cells: flow.mesh.cellCount, unknowns: problem.size };
  }

  /** Makes a new mesh for the present interfaces. */
  abstract renew(): void;

  /** The end that the interfaces show, if any. A `margin` above 1 widens the thresholds. */
  abstract shapeStop(margin: number): StoppedError | undefined;

  /** The present state. Whatever it does not hold is dropped here too, so a run that goes on from it is the same to the bit. */
  save(): Resumption {
    const { stage, levels, progress } = this;
    stage.solver.reset(progress.isCoupled);
    return { levels, motions: stage.discretisation.motions, progress: { ...progress } };
  }

  /** Does something that may fail. If it does, the last accepted state is restored, and the failure gets its likeliest cause. */
  guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      const { discretisation } = this.stage;
      discretisation.load(this.levels[0]);
      if (!(error instanceof NumericalError)) throw error;
      throw (
        partStop(discretisation, EXPLAINING_MARGIN) ??
        this.shapeStop(EXPLAINING_MARGIN) ??
        new StoppedError('numerical', `${error.message} Try another tolerance, or a longer slip length.`)
      );
    }
  }

  /** Throws a `NumericalError` if the run is stuck. */
  checkHeadway(limit: number): void {
    const { setting, progress, time, stage } = this;
    // A forcing or a change of topology may bring a short event at any time, which takes as many steps as a start does.
    const watched = stage.respectForcing || setting.cutLength !== undefined ? STUCK.forcedSteps : STUCK.steps;
    const span =
      stage.respectForcing || setting.cutLength !== undefined ? Math.min(time, setting.length / setting.speed) : time;
    if (progress.steps % watched !== 0) return;
    const hasGained = progress.steps === 0 || time - progress.watchedTime >= STUCK.gain * span;
    if (!hasGained && !setting.problem.maxStep && limit - time > STUCK.remaining * progress.step)
      throw new NumericalError(`The last ${watched} steps have hardly gained any time.`);
    progress.watchedTime = time;
  }

  /** Goes on with a new mesh. */
  protected adopt(stage: Stage<Problem, View>, { levels, corrections }: Carried): void {
    const { progress } = this;
    this.integrals = stage.integrals();
    stage.solver.reset(progress.isCoupled);
    this.stage = stage;
    this.levels = levels;
    progress.ledgers = Object.fromEntries(
      Object.entries(progress.ledgers).map(([name, ledger]) => [
        name,
        { ...ledger, remeshes: ledger.remeshes + (corrections[name] ?? 0) },
      ]),
    );
    progress.remeshes++;
    progress.age = 0;
    if (levels.length < 3) progress.step /= REMESH.restart;
  }

  /**
   * Takes one step that does not pass `limit`. If it throws, the fields must be loaded from the latest level.
   * @param overshoots - Whether the step in the fields has gone too far past an event of the geometry.
   */
  protected stepWithin(limit: number, longest: number, overshoots = (): boolean => false): void {
    const { setting, progress } = this;
    const control = new StepController(progress.step);
    const atStart = progress.steps === 0 ? (limit - this.time) / STEP.fewestAtStart : Infinity;
    const forParts = this.stage.discretisation.bound.map((part) => part.greatestStep?.() ?? Infinity);
    const greatestStep = Math.min(setting.problem.maxStep ?? Infinity, atStart, longest, ...forParts);
    const { motions } = this.stage.discretisation;
    let failures = 0;
    /** The energy that a try of higher order made, while backward Euler is tried in its place. */
    let refusedRise = 0;
    for (let tries = 0; ; tries++) {
      const planned = control.endOfStep(this.time, limit, greatestStep);
      const time = this.stage.respectForcing?.(this.time, planned) ?? planned;
      control.size = time - this.time;
      const isEuler = refusedRise > 0 || failures >= FAILURES.beforeEuler || this.levels.length < 2;
      const mayBlend = progress.isSmooth && failures === 0 && this.levels.length > STEP.greatestOrder;
      const usualOrder = mayBlend ? orderFor(setting, control.size) : 2;
      const order = isEuler ? 1 : usualOrder;
      try {
        const { error, isSmooth } = this.#solve(time, order);
        if (tries < MOST_TRIES && control.rejects(error, order)) continue;
        if (tries < MOST_HALVINGS && overshoots()) {
          control.shorten(1 / 2);
          continue;
        }
        const usual = this.levels.length < 3 ? STEP.blindGrowth : Infinity;
        const growth = progress.cautiousSteps > 0 ? STEP.cautiousGrowth : usual;
        const rise = this.#accept(time, order > 1 ? 0 : EULER_RISE * refusedRise || Infinity);
        if (rise === 0) {
          control.accept(error, order, growth);
          progress.step = control.size * (time < planned ? STEP.afterEvent : 1);
          progress.isSmooth = isSmooth;
          progress.isCoupled = this.stage.solver.isCoupled;
          progress.cautiousSteps = failures > 0 ? STEP.cautiousSteps : Math.max(0, progress.cautiousSteps - 1);
          return;
        }
        // Backward Euler cures a rise in viscous flow. Where it does worse, as in free fall, the step was too long.
        refusedRise = order > 1 ? rise : 0;
        if (order === 1) control.shorten(1 / 2);
      } catch (error) {
        failures++;
        if (!(error instanceof NumericalError) || failures > FAILURES.most || control.size < LEAST_STEP * time)
          throw error;
        control.shorten(FAILURES.shortening);
        refusedRise = 0;
        if (failures === FAILURES.beforeRemesh && progress.age > 0) {
          this.stage.discretisation.load(this.levels[0]);
          this.renew();
        }
      } finally {
        if (this.time < time) this.stage.discretisation.motions = motions;
      }
    }
  }

  #solve(time: number, order: number): StepEstimate {
    const { progress, levels, stage } = this;
    // A new mesh makes the state jump once, to its own discrete solution, and no shorter step would lessen that.
    const isSettled = progress.remeshes === 0 || progress.age >= Math.max(REMESH.settledAge, Math.ceil(order) + 1);
    stage.solver.solve(levels, time, order, correctionsOf(progress.ledgers).steps);
    const memory = progress.events.length > 0 ? WEIGHT.stepMemory : Infinity;
    const estimate = stage.solver.estimate(levels, isSettled ? memory : 0, stage.respectForcing !== undefined);
    if (isSettled) return estimate;
    return {
      error: Math.max(estimate.error / STEP.unsettledAllowance, STEP.unsettledError),
      isSmooth: progress.isSmooth,
    };
  }

  /** The rise of the energy in one step that the discretisation explains. */
  #energyNoise({ flow: { energy, area } }: StateIntegrals): number {
    const { tolerance, tension } = this.setting;
    const fall = this.progress.startEnergy - energy;
    // A law that is followed only by its tangents keeps the balance of energy less closely.
    if (this.stage.discretisation.bound.some((part) => part.linearise))
      return STEP.tangentEnergyRise * tolerance * Math.max(fall, STEP.leastFall * tension * area);
    return Math.max(STEP.energyRise * tolerance * fall, STEP.energyRoundOff * Math.abs(energy));
  }

  /** Closes the step that the fields hold, and keeps it. Gives 0; or the energy that it made, if that is above `allowedRise` too. */
  #accept(time: number, allowedRise: number): number {
    const { setting, progress, stage } = this;
    const ranges = widenedRanges(progress.ranges, stage.discretisation.bound);
    const ledgers = stage.conservation.close(progress.ledgers, ranges, stage.solver.greatestDefect);
    const integrals = stage.integrals();
    const rise = integrals.flow.energy - this.integrals.flow.energy;
    if (setting.isDissipative && rise > Math.max(this.#energyNoise(integrals), allowedRise)) return rise;
    // A level with no history may break the constraints, so no later step looks back at it.
    const earlier = this.levels.length === 1 && progress.age === 0 ? [] : this.levels.slice(0, STEP.greatestOrder);
    this.levels = [saveLevel(stage.discretisation.unknowns, time), ...earlier];
    this.integrals = integrals;
    progress.ledgers = ledgers;
    progress.ranges = ranges;
    progress.steps++;
    progress.age++;
    return 0;
  }
}
