import { BlockIteration, type TimeLevel } from '@meniscus/assembly';
import { extent, NumericalError } from '@meniscus/core';
import { STEP } from '../meshing/constants.js';
import { blockOptionsOf, blocksOf } from './blocks.js';
import type { CoupledProblem } from './coupled.js';
import { Norms } from './norms.js';
import { earlyAllowance, stepTolerance } from './step-error.js';

/** The iteration also tries to shrink the error of the prediction by this factor. */
const REDUCTION = 0.1;
/** The most times that a step is solved again for the tangent of a law. */
const MOST_SOLVES = 8;
/** The iteration's test weighs volume and mass with at least the inverse of this. */
const DEFECT_FACTOR = 100;

/** What the distance of a step from its predictions says. */
export interface StepEstimate {
  /** The error over the one allowed; 0 if there are too few levels. */
  readonly error: number;
  /** Whether the solution is smooth enough in time for an order above 2. */
  readonly isSmooth: boolean;
}

/** Solves single time steps on one mesh. */
export class StepSolver {
  /** The most that the iteration can leave as a relative defect of a total. */
  readonly greatestDefect: number;
  readonly #discretisation: CoupledProblem;
  readonly #iteration: BlockIteration;
  readonly #norms: Norms;
  /** The tolerance of the iteration, as a fraction of the reference length. */
  readonly #tolerance: number;

  constructor(discretisation: CoupledProblem) {
    this.#discretisation = discretisation;
    const blocks = blocksOf(discretisation);
    this.#iteration = new BlockIteration(discretisation.problem, blocks, blockOptionsOf(discretisation, blocks));
    this.#norms = new Norms(discretisation);
    const wanted = STEP.iteration * stepTolerance(discretisation, 2);
    this.#tolerance = Math.max(STEP.tightestIteration, Math.min(STEP.loosestIteration, wanted));
    this.greatestDefect = DEFECT_FACTOR * this.#tolerance;
  }

  /** Whether the flow and the parts' fields have lately proved too strongly coupled to be solved in turn. */
  get isCoupled(): boolean {
    return this.#iteration.isCoupled;
  }

  /** Forgets all else that earlier steps have left. */
  reset(isCoupled: boolean): void {
    this.#iteration.reset(isCoupled);
  }

  /**
   * Leaves the solution at `time` in the fields. Throws a `NumericalError` if the iteration fails or the mesh folds.
   * @param corrected - The sum of the corrections that earlier iterations needed. The more it is, the further this one goes.
   */
  solve(levels: readonly TimeLevel[], time: number, order: number, corrected: number): void {
    const hasChanged = this.prepare(levels, time, order);
    this.#iterate(levels[0], corrected, hasChanged);
    this.#discretisation.settleLines();
    this.checkResult();
  }

  /** The weight of each free unknown in the test of an iteration that starts from a level. */
  weights(last: TimeLevel): Float64Array {
    return this.#norms.iterationWeights(last);
  }

  /** Sets up the equations of a step, and leaves its first guess in the fields. Says whether they have changed much. */
  prepare(levels: readonly TimeLevel[], time: number, order: number): boolean {
    const { flow, unknowns, transport } = this.#discretisation;
    const [last] = levels;
    this.#discretisation.load(last);
    flow.subgrid?.update();
    const hasChanged = this.#discretisation.prepareLines(last);
    flow.stepFrom(unknowns, levels, time, order);
    this.#keepBelowBounds(last);
    for (const [{ name, field }, mean] of transport.means) mean.value = this.#norms.mean(field, last.values[name]);
    return hasChanged;
  }

  /**
   * Estimates the error of the step just solved.
   * @param memory - The most steps for which an error in the velocity goes on moving the fluid.
   * @param isForced - Whether a function of time drives the flow. Long earlier steps then say nothing of how smooth it is now.
   */
  estimate(levels: readonly TimeLevel[], memory: number, isForced: boolean): StepEstimate {
    const { clock, setting } = this.#discretisation.flow;
    const { time, step } = clock;
    const distances: number[] = [];
    const distance = (degree: number): number =>
      (distances[degree] ??= this.#norms.distance(levels.slice(0, degree + 1), time.value, memory * step.value));
    const error = clock.errorBy((degree) => {
      const shrinkage = isForced ? Math.max(1, (time.value - levels[degree].time) / ((degree + 1) * step.value)) : 1;
      return (shrinkage * distance(degree)) / stepTolerance(this.#discretisation, degree > 2 ? 3 : 2);
    });
    const ratio = clock.order > 2 ? STEP.roughRatio : STEP.smoothRatio;
    return {
      error: error / earlyAllowance(setting, levels[0].time),
      isSmooth: levels.length > STEP.greatestOrder && distance(3) < ratio * distance(2),
    };
  }

  /** A prediction must not pass a field's upper bound, where its laws may be undefined. */
  #keepBelowBounds(last: TimeLevel): void {
    for (const { name, field, spec } of this.#discretisation.partFields.list) {
      const most = spec.bounds?.[1] ?? Infinity;
      if (most === Infinity) continue;
      const { values } = field;
      for (let node = 0; node < values.length; node++)
        values[node] = Math.min(values[node], (last.values[name][node] + most) / 2);
    }
  }

  #iterate(last: TimeLevel, corrected: number, hasChanged: boolean): void {
    const { flow, bound } = this.#discretisation;
    const linearise = (isGuess: boolean): boolean => bound.map((part) => part.linearise?.(isGuess)).includes(true);
    const unspent = 1 - corrected / (STEP.corrections * flow.setting.tolerance);
    const options = {
      tolerance: this.#tolerance * Math.max(STEP.leastUnspent, unspent),
      reduction: REDUCTION,
      scale: flow.clock.weights[0].value,
    };
    linearise(true);
    let switches = 0;
    for (let solves = 1; ; solves++) {
      this.#iteration.solve({
        ...options,
        weights: this.#norms.iterationWeights(last),
        refresh: hasChanged || solves > 1,
      });
      if (linearise(false)) {
        if (solves >= MOST_SOLVES) throw new NumericalError('The tangent of a law does not settle.');
        continue;
      }
      if (!this.#discretisation.switchLines(switches++)) return;
    }
  }

  /** Throws a `NumericalError` if the fields hold an impossible state. */
  checkResult(): void {
    const { partFields } = this.#discretisation;
    this.#discretisation.checkShape();
    for (const { name, field, spec } of partFields.list) {
      if (spec.bounds && extent(field.values)[1] >= spec.bounds[1])
        throw new NumericalError(`The field "${name}" has passed its upper bound.`);
    }
  }
}
