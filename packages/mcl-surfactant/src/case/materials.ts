// Material laws that a case gives as formulas in the temperature, the solutes and the shear rate.
import { findRoot } from '@meniscus/core';
import { compileFunction, math, variable, variablesOf, type Scalar, type ScalarLike } from '@meniscus/expression';
import type { Kinematics } from '@meniscus/two-phase';
import type { Scales } from './api.js';
import { expressionOf } from './formulas.js';
import { CASE_LIMITS } from './limits.js';
import { brief, refuse, shown } from './messages.js';
import { capModel } from './scales.js';
import type { GivenPhysical, GivenValues, Values } from './schema.js';

/** The names that formulas or results have another use for. */
const RESERVED = [
  ...[
    'T',
    't',
    'x',
    'y',
    'shearRate',
    'coverage',
    'pi',
    'e',
    'mm',
    'um',
    'ms',
    'us',
    'phase',
    'curve',
    'surface',
    'bulk',
  ],
  ...[
    'tension',
    'velocity',
    'pressure',
    'temperature',
    'viscosity',
    'vapour',
    'micelles',
    'volume',
    'energy',
    'height',
  ],
];
/** The natural logarithm of the widest range in which a typical shear rate is sought. */
const LOG_RATES = 60;

/** Checks the names of the solutes and the surfactants. */
function checkNames({ solutes, surfactants }: GivenPhysical): void {
  for (const [key, group] of Object.entries({ solutes, surfactants })) {
    const names = Object.keys(group ?? { absent: 0 });
    if (!(names.length >= 1 && names.length <= CASE_LIMITS.species))
      refuse(key, `must name from 1 to ${CASE_LIMITS.species}, not ${names.length}`);
    for (const name of group ? names : []) {
      if (!/^\p{L}[\p{L}\d_-]{0,39}$/u.test(name))
        refuse(
          key,
          `has the name ${shown(name)}: a name is a letter, and up to 39 more letters, digits, dashes and underscores`,
        );
      if (RESERVED.includes(name) || (key === 'surfactants' && Object.hasOwn(solutes ?? {}, name)))
        refuse(`${key}.${name}`, 'has a name that already means something else: choose another');
    }
  }
}

/** A formula's value in SI, from the temperature, each solute's concentration and any further variables. */
export function lawOf(
  values: GivenPhysical,
  key: string,
  formula: number | string,
  state: { T: ScalarLike | undefined; solute(name: string): ScalarLike },
  others: Readonly<Record<string, ScalarLike>> = {},
): Scalar {
  const solutes = Object.keys(values.solutes ?? {}).map((name) => [name, state.solute(name)]);
  const missing = variable('T');
  const law = expressionOf(values, formula, key, { T: state.T ?? missing, ...Object.fromEntries(solutes), ...others });
  if (variablesOf([law]).includes(missing)) refuse('temperature', `is missing: the formula of ${key} needs it`);
  return law;
}

/** The temperature and the solutes at the start. */
export function startState(values: GivenPhysical): Parameters<typeof lawOf>[3] {
  return { T: values.temperature, solute: (name) => values.solutes![name].initial };
}

/** The same as they are in a run. */
export function stateOn(
  { temperature, heat }: GivenPhysical,
  { bulk }: Scales,
  on: Kinematics,
): Parameters<typeof lawOf>[3] {
  return {
    T: heat ? math`${temperature!} + ${on.field('inner warming')}` : temperature,
    solute: (name) => math`${bulk} * max(0, ${on.field(`solute ${name}`)})`,
  };
}

/** The case with a number in place of a law of the viscosity: its value at the start, at the shear rate that tension drives. */
export function withTypicalViscosity(values: GivenValues & Pick<Values, 'drop' | 'wall'>): Values {
  if (values.units !== 'SI') return values;
  checkNames(values);
  const { density, viscosity: formula } = values.fluids.drop;
  if (typeof formula === 'number') return values as Values;
  const key = 'fluids.drop.viscosity';
  const shearRate = variable('shearRate');
  const viscosityAt = compileFunction(lawOf(values, key, formula, startState(values), { shearRate }), [shearRate]);
  const { radius } = capModel(values.geometry, values.drop, 1, 1);
  const inertialRate = Math.sqrt(values.cleanTension / (density * radius ** 3));
  const excess = (rate: number): number =>
    Math.max(rate / inertialRate, (rate * viscosityAt(rate) * radius) / values.cleanTension) - 1;
  const top = Math.min(Math.log(inertialRate), LOG_RATES);
  const rate = Math.exp(findRoot((logRate) => excess(Math.exp(logRate)) || 0, top - LOG_RATES, top, 1e-12));
  for (const at of [rate, 1e-6 * rate])
    if (!(viscosityAt(at) > 0 && viscosityAt(at) < Infinity))
      refuse(
        key,
        `must be positive, but is ${brief(viscosityAt(at))} at the start, at the shear rate ${brief(at)} 1/s`,
      );
  return { ...values, fluids: { ...values.fluids, drop: { density, viscosity: viscosityAt(rate) } } };
}
