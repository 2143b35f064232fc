// Quantities that a case may give as formulas. A formula takes and gives values in the case's units.
import {
  compileFunction,
  math,
  parseFormula,
  toScalar,
  variable,
  type Scalar,
  type ScalarLike,
} from '@meniscus/expression';
import { brief, refuse, under } from './messages.js';
import { formulaConstants } from './scales.js';
import type { GivenValues } from './schema.js';

/** A function of time is checked at so many times. */
const TIME_SAMPLES = 2000;

/** A constant or a formula, with an expression for each of its variables. */
export function expressionOf(
  values: GivenValues,
  given: number | string,
  key: string,
  variables: Readonly<Record<string, ScalarLike>>,
): Scalar {
  if (typeof given === 'number') return toScalar(given);
  return under(key, () => parseFormula(given, { ...variables, ...formulaConstants(values) }));
}

/** The same as a function of numbers, which refuses a result that is not finite. */
export function functionOf(
  values: GivenValues,
  given: number | string,
  key: string,
  names: readonly string[],
): (...at: number[]) => number {
  const variables = names.map((name) => variable(name));
  const named = Object.fromEntries(names.map((name, k) => [name, variables[k]]));
  const evaluate = compileFunction(expressionOf(values, given, key, named), variables);
  return (...at) => {
    const value = evaluate(...at);
    if (Number.isFinite(value)) return value;
    return refuse(key, `is not finite at ${names.map((name, k) => `${name} = ${brief(at[k])}`).join(', ')}`);
  };
}

/** A function of time. */
export interface Schedule {
  /** Its value in the case's units. */
  at(time: number): number;
  /** Evenly spaced times from 0 to the end, each with its value. */
  readonly samples: readonly (readonly [time: number, value: number])[];
  /** It in dimensionless terms, given the case's time scale and its own unit. */
  scaled(timeScale: number, unit: number): (time: ScalarLike) => Scalar;
}

export function scheduleOf(values: GivenValues, given: number | string, key: string): Schedule {
  const at = functionOf(values, given, key, ['t']);
  const times = Array.from({ length: TIME_SAMPLES + 1 }, (_, k) => (values.time.end * k) / TIME_SAMPLES);
  return {
    at,
    samples: times.map((time) => [time, at(time)]),
    scaled: (timeScale, unit) => (time) =>
      math`${expressionOf(values, given, key, { t: math`${timeScale} * ${time}` })} / ${unit}`,
  };
}
