import type { QuadraticCurve } from '@meniscus/ale';
import { InputError, NumericalError, StoppedError } from '@meniscus/core';
import { demand } from './check.js';
import type { Integrals } from './diagnostics.js';
import { Discretisation } from './discretisation.js';
import { gapsOf } from './gaps.js';
import { measuresOf } from './measures.js';
import type { Measures } from './measures.js';
import { meshAround, needsNewMesh } from './meshing.js';
import type { TwoPhaseProblem } from './problem.js';
import { Resolution } from './resolution.js';
import type { Shape } from './resolution.js';
import { afterRolling } from './rolling.js';
import { Setting } from './setting.js';
import { firstStep, startDiscretisation } from './start.js';
import type { Progress, TwoPhaseState } from './state.js';
import { earlyAllowance, StepSolver, stepTolerance } from './step.js';
import { physicalEnd } from './stops.js';
import { carriedAlong, transferLevels } from './transfer.js';
import type { Level } from './unknowns.js';
import type { Profile, Snapshot } from './views.js';

const mostFailures = 14;
/** A run that gains less than `leastGain` of its time in so many steps is stuck. */
const [watchedSteps, leastGain] = [400, 2e-3];

/**
 * A two-phase flow in time. It chooses its own steps and meshes, and keeps volume and surfactant to round-off.
 * Make one with {@link twoPhase}.
 */
export class TwoPhaseFlow {
  readonly #setting: Setting;
  readonly #resolution: Resolution;
  readonly #progress: Progress;
  #discretisation: Discretisation;
  #solver: StepSolver;
  /** The accepted levels, latest first. */
  #levels: readonly Level[];
  #integrals: Omit<Integrals, 'surfactantTotal'>;

  /** Starts at time 0, or at a state that {@link TwoPhaseFlow.save} gave for the same problem. */
  constructor(problem: TwoPhaseProblem, state?: TwoPhaseState) {
    if (state && state.version !== 1)
      throw new InputError(`The saved state has version ${state.version}, and this release reads version 1.`);
    const setting = (this.#setting = new Setting(problem));
    this.#resolution = new Resolution(setting);
    const { unknowns, contacts, conservation, integrals } = (this.#discretisation = state
      ? new Discretisation(setting, state.layout)
      : startDiscretisation(setting, this.#resolution));
    this.#solver = new StepSolver(this.#discretisation);
    this.#levels = state?.levels ?? [unknowns.level(0)];
    const fits = Object.entries(unknowns.fields).every(
      ([name, { values }]) => this.#levels[0].values[name]?.length === values.length,
    );
    demand(fits, 'state', 'was saved for another problem');
    unknowns.load(this.#levels[0]);
    contacts.forEach(({ motion }, index) => (motion.value = state?.motions[index] ?? 0));
    this.#integrals = integrals();
    const start = {
      steps: 0,
      remeshes: 0,
      age: 0,
      supplied: [0, 0] as const,
      watchedTime: 0,
      ranges: {},
      startEnergy: this.#integrals.energy,
    };
    this.#progress = {
      ...start,
      step: firstStep(setting, this.#resolution),
      volume: conservation.amounts().volume,
      startTotal: conservation.total(),
      ...state?.progress,
    };
  }

  /** The time of the present state. */
  get time(): number {
    return this.#levels[0].time;
  }

  /** The number of steps taken, of meshes made after the first, and of the present mesh's cells and unknowns. */
  get counts(): Readonly<Record<'steps' | 'remeshes' | 'cells' | 'unknowns', number>> {
    const { unknowns, problem } = this.#discretisation;
    return {
      steps: this.#progress.steps,
      remeshes: this.#progress.remeshes,
      cells: unknowns.mesh.cellCount,
      unknowns: problem.size,
    };
  }

  /** Measures the present state. */
  measure(): Measures {
    return measuresOf(this.#discretisation, this.#integrals, this.time, this.#progress.supplied[0]);
  }

  /** The present interfaces. */
  profiles(): Profile[] {
    return this.#discretisation.profiles();
  }

  /** The present fields. */
  fields(): Snapshot {
    return this.#discretisation.snapshot();
  }

  /** The present state. Whatever it does not hold is dropped here too, so a run that goes on from it is the same to the bit. */
  save(): TwoPhaseState {
    this.#solver.reset();
    const { layout, contacts } = this.#discretisation;
    return {
      version: 1,
      layout,
      levels: this.#levels,
      motions: contacts.map(({ motion }) => motion.value),
      progress: { ...this.#progress },
    };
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
    const [setting, progress, shape] = [this.#setting, this.#progress, this.#shape()];
    const rolled = afterRolling(setting, shape);
    const end = rolled ? undefined : physicalEnd(setting, shape);
    if (end) throw end;
    try {
      if (progress.steps % watchedSteps === 0) {
        if (
          progress.steps > 0 &&
          this.time - progress.watchedTime < leastGain * this.time &&
          !setting.problem.maxStep &&
          limit - this.time > 100 * progress.step
        ) {
          throw new NumericalError(`The last ${watchedSteps} steps have hardly gained any time.`);
        }
        progress.watchedTime = this.time;
      }
      if (rolled || needsNewMesh(this.#discretisation, this.#resolution, shape, progress)) this.#remesh(shape, rolled);
      this.#step(limit);
    } catch (error) {
      this.#discretisation.unknowns.load(this.#levels[0]);
      if (!(error instanceof NumericalError)) throw error;
      throw (
        physicalEnd(setting, shape, 5) ??
        new StoppedError('numerical', `${error.message} Try another tolerance, or a longer slip length.`)
      );
    }
  }

  #shape(): Shape {
    const { unknowns } = this.#discretisation;
    const curves = unknowns.curves();
    const coverages = unknowns.coverage && unknowns.alongCurves(unknowns.coverage.values);
    const speed = Math.max(
      this.#discretisation.norms.typicalSpeed(),
      this.#setting.speed * Math.min(1, this.#setting.length / this.#setting.speed / this.time),
    );
    const tipSpeeds = this.#setting.ends.map(
      (end) => this.#discretisation.contacts.find((contact) => contact.end === end)?.speed ?? 0,
    );
    return {
      time: this.time + this.#progress.step,
      curves,
      gaps: gapsOf(this.#setting, curves),
      coverages,
      speed,
      tipSpeeds,
    };
  }

  /** Makes a new mesh for the present interfaces, or for `changed` ones, which have no history. */
  #remesh(shape: Shape, changed?: readonly QuadraticCurve[]): void {
    const coverages =
      changed && shape.coverages?.map((values, index) => carriedAlong(values, shape.curves[index], changed[index]));
    const { layout, parameters } = meshAround(
      this.#setting,
      this.#resolution,
      changed ? { ...shape, curves: changed, coverages, gaps: gapsOf(this.#setting, changed) } : shape,
    );
    const fresh = new Discretisation(this.#setting, layout);
    this.#levels = transferLevels(this.#discretisation, fresh, parameters, this.#levels, changed);
    this.#discretisation = fresh;
    this.#solver = new StepSolver(fresh);
    this.#integrals = fresh.integrals();
    this.#progress.remeshes++;
    this.#progress.age = 0;
    if (this.#levels.length < 3) this.#progress.step /= 4;
  }

  #step(limit: number): void {
    const [setting, progress] = [this.#setting, this.#progress];
    const allowed = stepTolerance(setting) * earlyAllowance(setting, this.time);
    let step = Math.min(progress.step, setting.problem.maxStep ?? Infinity);
    let [failures, isCautious, hasShrunk, refusedRise] = [0, false, false, Infinity];
    for (let attempt = 0; ; attempt++) {
      const { unknowns, contacts } = this.#discretisation;
      const remaining = limit - this.time;
      if (progress.steps === 0) step = Math.min(step, remaining / 16);
      const time =
        step > remaining / 1.05
          ? limit
          : this.time + (step > remaining / 4 ? remaining / Math.ceil(remaining / step / 1.05) : step);
      step = time - this.time;
      const motions = contacts.map(({ motion }) => motion.value);
      const order = isCautious || this.#levels.length < 2 ? 1 : 2;
      try {
        // A new mesh makes the state jump once, to its own discrete solution, and no shorter step would lessen that.
        const isSettled = progress.remeshes === 0 || progress.age >= 3;
        const estimate = this.#solver.solve(this.#levels, time, order, isSettled) / allowed;
        const error = isSettled ? estimate : Math.max(estimate / 10, 0.7);
        const factor = Math.min(this.#levels.length < 3 ? 1.5 : 2, 0.9 / Math.cbrt(error));
        if (error > 2 && attempt < 3 * mostFailures) {
          step *= Math.max(0.2, factor);
          hasShrunk = true;
        } else {
          const rise = this.#accept(time, order === 2 ? 0 : 1.5 * refusedRise);
          if (rise === 0) {
            progress.step = step * (hasShrunk ? Math.min(1, factor) : factor);
            return;
          }
          // Backward Euler cures a rise in viscous flow. Where it does worse, as in free fall, the step was too long.
          [isCautious, refusedRise] = order === 2 ? [true, rise] : [false, Infinity];
          if (order === 1) [step, hasShrunk] = [step / 2, true];
        }
      } catch (error) {
        if (!(error instanceof NumericalError) || ++failures > mostFailures || step < 1e-13 * time) throw error;
        [step, hasShrunk, isCautious, refusedRise] = [step / 3, true, failures >= 4, Infinity];
        if (failures === 3 && progress.age > 0) {
          unknowns.load(this.#levels[0]);
          contacts.forEach(({ motion }, index) => (motion.value = motions[index]));
          this.#remesh(this.#shape());
        }
      }
      contacts.forEach(({ motion }, index) => (motion.value = motions[index]));
    }
  }

  /** Closes the step that the fields hold, and keeps it. Gives 0, or the energy that it made if that is too much and above `excused`. */
  #accept(time: number, excused: number): number {
    const { unknowns, conservation, problem, integrals } = this.#discretisation;
    const [setting, progress] = [this.#setting, this.#progress];
    const [first, , third] = unknowns.weights.map(({ value }) => value);
    const [last, before] = progress.supplied;
    const supplied = last + (conservation.influx(problem) + third * (last - before)) / first;
    conservation.close(progress.volume, progress.startTotal + supplied, this.#solver.greatestDefect);
    const ranges = conservation.widenedRanges(progress.ranges);
    conservation.keepInRange(ranges);
    const values = integrals();
    const allowedRise = Math.max(
      5e-4 * setting.tolerance * (progress.startEnergy - values.energy),
      2e-11 * Math.abs(values.energy),
    );
    const rise = values.energy - this.#integrals.energy;
    if (setting.isDissipative && rise > Math.max(allowedRise, excused)) return rise;
    // A level with no history may break the constraints, so no later step looks back at it.
    this.#levels = [
      unknowns.level(time),
      ...(this.#levels.length === 1 && progress.age === 0 ? [] : this.#levels.slice(0, 2)),
    ];
    this.#integrals = values;
    progress.supplied = [supplied, last];
    progress.ranges = ranges;
    progress.steps++;
    progress.age++;
    return 0;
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
