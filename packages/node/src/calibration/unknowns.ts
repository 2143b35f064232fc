// The fitted numbers of a case, and what the data say about them.
import { InputError } from '@meniscus/core';
import type { CostlyFit } from '@meniscus/fitting';
import { caseNumber, type CaseNumber, type ResolvedCase } from '@meniscus/mcl-surfactant';

const MOST_UNKNOWNS = 12;
/** The change of an angle, in degrees, and of a temperature, in kelvin, that counts like a factor e in other numbers. */
const LINEAR_SCALES: Readonly<Record<string, number>> = { '°': 30, K: 30 };
/** A number is not determined if its scaled error is above the first. With the second, two are not told apart if they also correlate. */
const [UNDETERMINED, UNCERTAIN] = [1, 0.25];
const [CORRELATED, INSEPARABLE] = [0.95, 0.995];

/** A number of the case as a function of a parameter that is 0 at the first guess. */
export interface Unknown extends CaseNumber {
  at(parameter: number): number;
  /** The size of its derivative. */
  slope(parameter: number): number;
}

export function unknownsOf(resolved: ResolvedCase, paths: readonly string[]): Unknown[] {
  if (!Array.isArray(paths) || paths.length < 1 || paths.length > MOST_UNKNOWNS)
    throw new InputError(`A calibration fits from 1 to ${MOST_UNKNOWNS} numbers, given as a list of paths.`, {
      key: 'fit',
    });
  return paths
    .map((path) => caseNumber(resolved, path))
    .map((number, k, all) => {
      const { path, value, unit } = number;
      if (all.findIndex((other) => other.path === path) < k)
        throw new InputError(`${path} is named twice among the numbers to fit.`, { key: path });
      const scale = LINEAR_SCALES[unit];
      if (value === undefined || (value === 0 && !scale))
        throw new InputError(`${path} needs a first guess other than 0: give one in the case, or with --set.`, {
          key: path,
        });
      if (scale) return { ...number, at: (parameter) => value + scale * parameter, slope: () => scale };
      return {
        ...number,
        at: (parameter) => value * Math.exp(parameter),
        slope: (parameter) => Math.abs(value) * Math.exp(parameter),
      };
    });
}

/** The correlation of each residual with the next. */
function persistence(residuals: Float64Array): number {
  const sum = (lag: number): number =>
    residuals.reduce((total, value, i) => total + value * (residuals[i + lag] ?? 0), 0);
  return sum(1) / sum(0);
}

/** What a reader of the fit must know. `noise` is the solver's error in each series. */
export function fitWarnings(
  unknowns: readonly Unknown[],
  labels: readonly string[],
  noise: readonly number[],
  fit: CostlyFit,
): string[] {
  const { errors, correlations, residuals } = fit;
  const pairs = unknowns.flatMap((first, k) =>
    unknowns.flatMap((second, j) => {
      const size = Math.abs(correlations[k][j]);
      if (j <= k || size < (Math.max(errors[k], errors[j]) > UNCERTAIN ? CORRELATED : INSEPARABLE)) return [];
      const correlation = `their errors have a correlation of ${correlations[k][j].toFixed(3)}`;
      return `The data cannot tell ${first.path} from ${second.path}: ${correlation}, and may be much larger than stated. Hold one of them, or measure another quantity too.`;
    }),
  );
  const loose = unknowns
    .filter((_, k) => errors[k] > UNDETERMINED)
    .map(({ path }) => `The data do not determine ${path}: its error is larger than its value.`);
  const biased = residuals.flatMap((series, s) => {
    const isAboveNoise = series.some((value) => Math.abs(value) > 5 * noise[s]);
    if (!isAboveNoise || !(persistence(series) > Math.max(0.5, 3 / Math.sqrt(series.length)))) return [];
    return `The fit misses ${labels[s]} by more than random scatter, so the standard errors are too small.`;
  });
  return [
    ...(fit.isConverged ? [] : ['The fit has not converged. These are the best values that it found.']),
    ...pairs,
    ...loose,
    ...biased,
  ];
}
