import { NumericalError } from '@meniscus/core';
import { leastJacobian } from '@meniscus/mesh';
import type { Discretisation } from './discretisation.js';
import { leastQuality } from './meshing.js';
import type { Setting } from './setting.js';
import { angleAt } from './stops.js';
import type { Level } from './unknowns.js';
import { addDifference } from './vectors.js';

/** The error allowed in one step. Errors of second order add up to about its 2/3 power, and to more where the interface rings for long. */
export function stepTolerance({ tolerance, reynolds }: Setting): number {
  return (0.8 * tolerance ** 1.5) / Math.min(4, 1 + reynolds / 15);
}

/** How much larger an early error may be: it lies in a feature that is still small, and fades unless inertia keeps it. */
export function earlyAllowance({ length, speed, reynolds }: Setting, time: number): number {
  const youth = Math.max(1, Math.min(8, Math.sqrt((2 * length) / (speed * time))));
  return 1 + (youth - 1) / (1 + (reynolds / 15) ** 4);
}

/** The polynomial through the levels, at a time. */
export function extrapolate(levels: readonly Level[], time: number): Level {
  const weights = levels.map((level) =>
    levels.reduce(
      (product, other) => (other === level ? product : (product * (time - other.time)) / (level.time - other.time)),
      1,
    ),
  );
  const values = Object.entries(levels[0].values).map(([name, last]): [string, Float64Array] => {
    const result = last.slice();
    for (let k = 1; k < levels.length; k++) addDifference(result, weights[k], levels[k].values[name], last);
    return [name, result];
  });
  return { time, values: Object.fromEntries(values) };
}

/** Solves single time steps on one mesh, and knows when its factors are too old for the step in hand. */
export class StepSolver {
  readonly #discretisation: Discretisation;
  /** The weight a₀ with which the Jacobian was last factored. */
  #factoredWeight = 0;

  constructor(discretisation: Discretisation) {
    this.#discretisation = discretisation;
  }

  reset(): void {
    this.#discretisation.iteration.reset();
    this.#factoredWeight = 0;
  }

  /** The tolerance of the iteration, as a share of the reference length. */
  get tolerance(): number {
    return Math.max(1e-11, Math.min(1e-6, 0.01 * stepTolerance(this.#discretisation.unknowns.setting)));
  }

  /** The most that it can leave as a defect of volume or mass: those are tested with weights of 1/100 or more. */
  get greatestDefect(): number {
    return 100 * this.tolerance;
  }

  /**
   * Leaves the solution at `time` in the fields, and gives its estimated error; 0 if there are too few levels for one.
   * Unless `isSettled`, the velocity is left out of the estimate. Throws a `NumericalError` if the iteration fails or the mesh folds.
   */
  solve(levels: readonly Level[], time: number, order: 1 | 2, isSettled: boolean): number {
    const { unknowns, iteration, contacts, norms, means } = this.#discretisation;
    const predicted = extrapolate(levels, time);
    unknowns.beginStep(time, levels, order);
    unknowns.load(predicted);
    this.#keepInRange(levels[0]);
    unknowns.solutes.forEach(
      ({ phase }, index) => (means[index].value = norms.mean(index, levels[0].values[`${phase.name} concentration`])),
    );
    const change = unknowns.weights[0].value / this.#factoredWeight;
    let refresh = !(change > 0.5 && change < 2);
    for (let switches = 0; ; switches++, refresh = true) {
      const before = iteration.factorisations;
      try {
        iteration.solve({
          weights: norms.iterationWeights(levels[0]),
          tolerance: this.tolerance,
          reduction: 0.01,
          refresh,
        });
      } finally {
        if (iteration.factorisations > before) this.#factoredWeight = unknowns.weights[0].value;
      }
      // A line that stops within the step may fit neither state; it is then left held.
      if (switches >= 2 && contacts.every(({ motion }) => motion.value === 0)) break;
      if (switches >= 5) throw new NumericalError('A contact line neither holds nor slides.');
      if (!contacts.map((contact) => contact.switchState()).includes(true)) break;
    }
    if (leastJacobian(unknowns.mesh, this.#discretisation.curvedCells) <= 0 || leastQuality(this.#discretisation) <= 0)
      throw new NumericalError('The mesh has folded.');
    const curves = unknowns.curves();
    if (contacts.some(({ end }) => Math.abs(angleAt(end, curves) - 90) >= 90))
      throw new NumericalError('The interface has passed through the wall.');
    const most = unknowns.setting.problem.surfactant?.isotherm.max;
    if (unknowns.coverage?.values.some((value) => value >= most!))
      throw new NumericalError('The coverage has passed its limit.');
    if (levels.length < 3) return 0;
    // Milne's device: the prediction errs by the same third derivative as the step, with a known larger factor.
    return norms.distance(predicted, levels[0], isSettled) / (1 + (time - levels[2].time) * unknowns.weights[0].value);
  }

  /** A prediction must not pass full coverage, where the laws are undefined. */
  #keepInRange(last: Level): void {
    const { coverage, setting } = this.#discretisation.unknowns;
    const most = setting.problem.surfactant?.isotherm.max;
    coverage?.values.forEach(
      (value, node) => (coverage.values[node] = Math.min(value, (last.values.coverage[node] + most!) / 2)),
    );
  }
}
