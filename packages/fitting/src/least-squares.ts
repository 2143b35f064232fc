import { NumericalError } from '@meniscus/core';

/** Residuals at a point, and on demand their derivatives by one parameter. */
export interface Evaluation {
  readonly residuals: Float64Array;
  column(parameter: number): Float64Array;
}

/** A small least-squares problem in a box. A parameter whose bounds are equal is held. */
export interface Problem {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  evaluate(parameters: readonly number[]): Evaluation;
}

/** A local minimum. */
export interface Minimum {
  readonly parameters: readonly number[];
  readonly squares: number;
  readonly evaluation: Evaluation;
}

export const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Solves (JᵀJ + damping · diag JᵀJ) x = load, by elimination on the matrix scaled to a unit diagonal. */
export function solveNormal(columns: readonly Float64Array[], damping: number, load: readonly number[]): number[] {
  const scales = columns.map((column) => Math.sqrt(dot(column, column)) || 1e-100);
  const rows = columns.map((a, i) => [
    ...columns.map((b, j) => (i === j ? 1 + damping : dot(a, b) / scales[i] / scales[j])),
    load[i] / scales[i],
  ]);
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  });
  return rows.map((row, i) => row[rows.length] / row[i] / scales[i]);
}

/** The parameters that are not held. */
export const freeParameters = ({ lower, upper }: Problem): number[] =>
  lower.flatMap((low, k) => (low < upper[k] ? [k] : []));

/** Levenberg and Marquardt's method. A parameter that presses on a bound sits out that step. */
export function minimise(problem: Problem, start: readonly number[], iterations = 200): Minimum {
  const { lower, upper } = problem;
  const visit = (point: readonly number[]): Minimum => {
    const parameters = point.map((value, k) => Math.max(lower[k], Math.min(value, upper[k])));
    const evaluation = problem.evaluate(parameters);
    return { parameters, evaluation, squares: dot(evaluation.residuals, evaluation.residuals) };
  };
  let best = visit(start);
  if (!Number.isFinite(best.squares)) throw new NumericalError('The model has no value at the start of the fit.');
  for (let iteration = 0, damping = 1e-3; iteration < iterations; iteration++) {
    const { parameters, evaluation, squares } = best;
    const moving = freeParameters(problem)
      .map((k) => ({ k, column: evaluation.column(k) }))
      .map((entry) => ({ ...entry, descent: -dot(entry.column, evaluation.residuals) }))
      .filter(({ k, descent }) => (descent > 0 ? parameters[k] < upper[k] : parameters[k] > lower[k]));
    const [columns, descents] = [moving.map(({ column }) => column), moving.map(({ descent }) => descent)];
    // Stop when even an undamped step promises next to nothing.
    const promise = solveNormal(columns, 1e-13, descents).reduce((sum, step, i) => sum + step * descents[i], 0);
    if (!(promise > 1e-10 * squares)) break;
    while (best.squares === squares && damping < 1e6) {
      const point = [...parameters];
      solveNormal(columns, damping, descents).forEach((step, i) => (point[moving[i].k] += step));
      const trial = point.some(Number.isNaN) ? best : visit(point);
      if (trial.squares < squares) [best, damping] = [trial, Math.max(damping / 6, 1e-13)];
      else damping *= 5;
    }
    if (!(best.squares < squares * (1 - 1e-11))) break;
  }
  return best;
}

/** Each parameter's standard error, from the residuals' scatter and the model's slopes; 0 for one that is held. */
export function standardErrors(problem: Problem, { evaluation, squares }: Minimum, leastScatter: number): number[] {
  const free = freeParameters(problem);
  const columns = free.map((k) => evaluation.column(k));
  const variance = Math.max(squares / (evaluation.residuals.length - free.length), leastScatter ** 2);
  const errors = problem.lower.map(() => 0);
  free.forEach((k, i) => {
    const unit = free.map((other) => Number(other === k));
    errors[k] = Math.sqrt(variance * Math.abs(solveNormal(columns, 1e-14, unit)[i]));
  });
  return errors;
}

/** The chance that Student's |t| with these degrees of freedom exceeds `t`, by the finite series in θ = atan(t/√ν). */
export function studentTail(t: number, freedom: number): number {
  const angle = Math.atan(t / Math.sqrt(freedom));
  const [sine, cosine, isOdd] = [Math.sin(angle), Math.cos(angle), freedom % 2 === 1];
  let sum = 0;
  for (let power = Number(isOdd), term = isOdd ? cosine : 1; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return 1 - (isOdd ? (2 / Math.PI) * (angle + sine * sum) : sine * sum);
}
