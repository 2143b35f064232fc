// Least squares for a model whose every value is a simulation: slow, a little noisy, and liable to fail.
import { checkKeys, InputError, NumericalError } from '@meniscus/core';
import { dot, solveNormal } from './least-squares.js';

/** A model to fit. Its parameters are scaled so that a change of 1 is large, as logarithms are. */
export interface CostlyModel {
  /** The first guess. */
  readonly start: readonly number[];
  /** For each series of data, the model's own error in its values. No scatter is taken to be less. */
  readonly noise: readonly number[];
  /** Model minus data, for each series; or an error, where the model has no value. Several calls may be under way at once. */
  residuals(parameters: readonly number[]): Promise<readonly Float64Array[] | Error>;
  /** The fit ends when a step would lower χ² by less than this. Default 0.1. */
  readonly enough?: number;
  /** Called with each better point, and the root mean square of each series there. */
  readonly onStep?: (parameters: readonly number[], rms: readonly number[]) => void;
}

/** The best parameters of a {@link CostlyModel}. */
export interface CostlyFit {
  /** Their values. */
  readonly parameters: readonly number[];
  /** Their standard errors. One that the data do not determine has an error near 10. */
  readonly errors: readonly number[];
  /** The correlations of those errors. */
  readonly correlations: readonly (readonly number[])[];
  /** The residuals of each series there. */
  readonly residuals: readonly Float64Array[];
  /** Whether the iteration has converged. */
  readonly isConverged: boolean;
}

/** The standard deviation of a weak prior about the first guess, which holds a parameter that has no effect. */
const PRIOR = 10;
/** The greatest length of a step, and the least. */
const REACH = [1.5, 1e-3] as const;
/** A finite difference aims to change the values by so many times their noise, within these limits. */
const DIFFERENCE = { noises: 30, first: 0.15, least: 0.01, most: 0.25 };
const MOST_STEPS = 30;

interface Point {
  readonly parameters: readonly number[];
  readonly residuals: readonly Float64Array[];
}

/** The slopes of each series by each parameter, and where they were taken. */
interface Slopes {
  readonly at: readonly number[];
  readonly columns: readonly (readonly Float64Array[])[];
  /** The differences to use next. */
  readonly differences: readonly number[];
}

const rmsOf = (values: Float64Array): number => Math.sqrt(dot(values, values) / values.length);

async function pointAt(model: CostlyModel, parameters: readonly number[]): Promise<Point | Error> {
  const residuals = await model.residuals(parameters);
  if (residuals instanceof Error) return residuals;
  const isFinite = residuals.every((series) => series.every(Number.isFinite));
  return isFinite ? { parameters, residuals } : new NumericalError('The model has no value at some of the data.');
}

/** A point and its slopes, all asked for at once. A difference that fails is taken the other way. */
async function linearised(
  model: CostlyModel,
  at: readonly number[],
  differences: readonly number[],
): Promise<[Point, Slopes] | Error> {
  const beside = (k: number, sign: number): Promise<Point | Error> =>
    pointAt(
      model,
      at.map((value, j) => value + (j === k ? sign * differences[k] : 0)),
    );
  const [point, ...ahead] = await Promise.all([pointAt(model, at), ...at.map((_, k) => beside(k, 1))]);
  if (point instanceof Error) return point;
  const columns: Float64Array[][] = [];
  for (const [k, other] of (
    await Promise.all(ahead.map(async (own, k) => (own instanceof Error ? beside(k, -1) : own)))
  ).entries()) {
    if (other instanceof Error) return other;
    columns.push(
      other.residuals.map((series, s) =>
        series.map((value, i) => (value - point.residuals[s][i]) / (other.parameters[k] - at[k])),
      ),
    );
  }
  const next = columns.map(
    (column) => DIFFERENCE.noises / Math.max(...column.map((series, s) => rmsOf(series) / model.noise[s])),
  );
  return [
    point,
    { at, columns, differences: next.map((size) => Math.max(DIFFERENCE.least, Math.min(DIFFERENCE.most, size))) },
  ];
}

/** The variance of each series about the model. */
function variances({ noise, start }: CostlyModel, { residuals }: Point): number[] {
  const count = residuals.reduce((sum, { length }) => sum + length, 0);
  return residuals.map((series, s) => (rmsOf(series) ** 2 * count) / (count - start.length) + noise[s] ** 2);
}

/** −2 ln of the likelihood, for series whose variances are unknown. Its differences are those of χ². */
function misfit(model: CostlyModel, point: Point): number {
  const prior = Math.hypot(...point.parameters.map((value, k) => value - model.start[k])) / PRIOR;
  return variances(model, point).reduce(
    (sum, variance, s) => sum + point.residuals[s].length * Math.log(variance),
    prior ** 2,
  );
}

/** The normal equations at a point, with each series over its scatter. `damping` is added to their diagonal. */
function normalEquations(
  model: CostlyModel,
  point: Point,
  { columns }: Slopes,
): { descent: number[]; solve(load: readonly number[], damping?: number): number[] } {
  const scatters = variances(model, point).map(Math.sqrt);
  const joined = (all: readonly Float64Array[]): Float64Array =>
    Float64Array.from(all.flatMap((series, s) => Array.from(series, (value) => value / scatters[s])));
  const [residuals, ...slopes] = [point.residuals, ...columns].map(joined);
  return {
    descent: slopes.map((slope, k) => -dot(slope, residuals) - (point.parameters[k] - model.start[k]) / PRIOR ** 2),
    solve(load, damping = 0): number[] {
      const padded = slopes.map((slope, k) => {
        const column = new Float64Array(slope.length + slopes.length);
        column.set(slope);
        column[slope.length + k] = Math.sqrt(damping + PRIOR ** -2);
        return column;
      });
      return solveNormal(padded, 0, load);
    },
  };
}

/**
 * Fits a model whose values are costly, by Levenberg and Marquardt's method in a trust region. Slopes are finite differences that
 * are wide enough for the model's noise, and are kept while the parameters stay near. Each series is weighted by its own scatter.
 * @throws The model's own error, if it has no value at the first guess.
 * @example
 * ```ts
 * import { fitCostly } from 'meniscus/fitting';
 *
 * const [times, data] = [[1, 2, 3], [0.61, 0.36, 0.23]];
 * const { parameters, errors } = await fitCostly({
 *   start: [0],
 *   noise: [1e-4],
 *   residuals: async ([logRate]) => [Float64Array.from(times, (t, i) => Math.exp(-Math.exp(logRate) * t) - data[i])],
 * });
 * console.log(Math.exp(parameters[0]), errors[0]);
 * ```
 */
export async function fitCostly(model: CostlyModel): Promise<CostlyFit> {
  checkKeys('fitCostly', model, ['start', 'noise', 'residuals', 'enough', 'onStep']);
  const { start, noise, enough = 0.1 } = model;
  if (!noise.every((own) => own > 0))
    throw new InputError('The noise of each series must be positive.', { key: 'noise' });
  const first = await linearised(
    model,
    start,
    start.map(() => DIFFERENCE.first),
  );
  if (first instanceof Error) throw first;
  let [point, slopes] = first;
  if (point.residuals.length !== noise.length)
    throw new InputError('The model needs one noise for each series.', { key: 'noise' });
  if (point.residuals.reduce((sum, { length }) => sum + length, 0) <= start.length)
    throw new InputError(`A fit of ${start.length} parameters needs more data than that.`);
  model.onStep?.(start, point.residuals.map(rmsOf));

  let reach: number = REACH[0];
  let isConverged = false;
  for (let count = 0; count < MOST_STEPS && !isConverged && reach > REACH[1]; count++) {
    const { descent, solve } = normalEquations(model, point, slopes);
    let step = solve(descent);
    const promise = step.reduce((sum, part, k) => sum + part * descent[k], 0);
    if ((isConverged = promise < enough)) break;
    for (let damping = PRIOR ** -2; Math.hypot(...step) > reach; damping *= 1.5) step = solve(descent, damping);
    const ahead = point.parameters.map((value, k) => value + step[k]);
    const isNear = ahead.every((value, k) => Math.abs(value - slopes.at[k]) < DIFFERENCE.most);
    const trial = isNear ? await pointAt(model, ahead) : await linearised(model, ahead, slopes.differences);
    const [next, nextSlopes] = Array.isArray(trial) ? trial : [trial, slopes];
    if (!(next instanceof Error) && misfit(model, next) < misfit(model, point)) {
      [point, slopes, reach] = [next, nextSlopes, Math.min(REACH[0], 2 * reach)];
      model.onStep?.(ahead, point.residuals.map(rmsOf));
    } else if (promise < 1 + 10 * enough) {
      // What is left to gain is within the model's noise, and within a standard error.
      isConverged = true;
    } else if (slopes.at === point.parameters) reach = Math.hypot(...step) / 3;
    else {
      const fresh = await linearised(model, point.parameters, slopes.differences);
      if (fresh instanceof Error) break;
      [point, slopes] = fresh;
    }
  }
  const { solve } = normalEquations(model, point, slopes);
  const covariances = start.map((_, k) => solve(start.map((_, j) => Number(j === k))));
  const errors = covariances.map((row, k) => Math.sqrt(row[k]));
  return {
    ...point,
    errors,
    correlations: covariances.map((row, k) => row.map((value, j) => value / errors[k] / errors[j])),
    isConverged,
  };
}
