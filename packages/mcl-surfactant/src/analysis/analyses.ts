import { checkKeys, InputError } from '@meniscus/core';
import { steadyBranch, steadyFlow, type Disturbance, type Mode, type Profile } from '@meniscus/two-phase';
import type { CaseOptions, CaseSource, ResolvedCase } from '../case/api.js';
import { refuse } from '../case/messages.js';
import { caseNumber } from '../case/numbers.js';
import { Converter } from '../simulation/units.js';
import type {
  BranchRange,
  BranchState,
  CaseMode,
  ModePart,
  ModesOptions,
  ModesResult,
  ModulusResult,
  SteadyState,
} from './api.js';
import { stateOf, steadyProblem, steadyVariants } from './state.js';

/** A mode moves the interface by this fraction of the length scale. */
const AMPLITUDE = 0.1;
const MOST_FREQUENCIES = 200;
const CAP_START =
  'The drop cannot start at rest over the whole range, so each state has the surfactant of a start as a spherical cap.';

function isValid(resolve: () => ResolvedCase): boolean {
  try {
    return Boolean(resolve());
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * The steady state of a case: a drop at rest, a planar one that slides in its own frame, or a meniscus on a moving wall. The
 * case's `time` and `dosing` are ignored.
 * @throws InputError if the case is bad, and StoppedError that says whether there is no steady state or the iteration has failed.
 * @example
 * ```ts
 * import { PRESETS, steady } from 'meniscus/mcl-surfactant';
 *
 * const { row, stable } = steady(PRESETS[0].text);
 * console.log(row.contactRadius, stable);
 * ```
 */
export function steady(source: CaseSource, options: CaseOptions = {}): SteadyState {
  const resolved = steadyVariants(source, options)({});
  return stateOf(resolved, steadyFlow(steadyProblem(resolved)));
}

function caseMode(resolved: ResolvedCase, converter: Converter, mode: Mode): CaseMode {
  const { scales, model } = resolved;
  const size = AMPLITUDE * model.drop.radius;
  const times = (factor: number) => (values: Float64Array) => values.map((value) => factor * value);
  const scaled = (outputs: Profile['outputs']): Pick<Profile, 'outputs'> =>
    outputs
      ? { outputs: Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, times(size)(values)])) }
      : {};
  const partOf = (base: readonly Profile[], { profiles, fields, displacement }: Disturbance): ModePart => ({
    interfaces: profiles.map((change, k) => {
      const [x, y] = (['x', 'y'] as const).map((axis) =>
        base[k][axis].map((value, node) => value + size * change[axis][node]),
      );
      const [surface, bulk] = [change.surface, change.bulk].map(times(size));
      return converter.profile({
        x,
        y,
        surface,
        bulk,
        tension: times(size * model.flow.We)(change.tension),
        ...scaled(change.outputs),
      });
    }),
    fields: converter.fields({
      ...fields,
      ...{
        velocity: times(size)(fields.velocity),
        pressure: times(size)(fields.pressure),
        bulk: times(size)(fields.bulk),
      },
      ...scaled(fields.outputs),
    }),
    displacement: times(size * scales.length)(displacement),
  });
  return {
    growth: mode.growth / scales.time,
    frequency: mode.frequency / scales.time,
    shape() {
      const { profiles, real, imaginary } = mode.shape();
      const interfaces = profiles.map((own) =>
        converter.profile({ ...own, tension: times(model.flow.We)(own.tension) }),
      );
      return { interfaces, real: partOf(profiles, real), imaginary: partOf(profiles, imaginary) };
    },
  };
}

/**
 * The modes of a case's {@link steady} state, the least damped first. Those that only shift the drop or change a conserved
 * total are left out.
 */
export function modes(source: CaseSource, options: ModesOptions = {}): ModesResult {
  const { count, azimuthal = 0, ...others } = options;
  const resolved = steadyVariants(source, others)({});
  const found = steadyFlow(steadyProblem(resolved));
  const converter = new Converter(resolved, found.flow.outputs);
  const all = found.modes({ count, azimuthal }).map((mode) => caseMode(resolved, converter, mode));
  return { modes: all, azimuthal, steady: stateOf(resolved, found) };
}

/**
 * What an oscillating-drop tensiometer would read at a case's {@link steady} state, by linear response.
 * @param frequencies - In cycles per time, which is Hz in an SI case.
 */
export function modulus(source: CaseSource, frequencies: readonly number[], options: CaseOptions = {}): ModulusResult {
  if (!(
    frequencies.length >= 1 &&
    frequencies.length <= MOST_FREQUENCIES &&
    frequencies.every((own) => own > 0 && own < Infinity)
  ))
    throw new InputError(`The frequencies must be from 1 to ${MOST_FREQUENCIES} positive numbers.`, {
      key: 'frequencies',
    });
  const resolved = steadyVariants(source, options)({});
  const found = steadyFlow(steadyProblem(resolved));
  const unit = resolved.model.flow.We * resolved.scales.tension;
  const moduli = frequencies.map((frequency) => {
    const { elastic, viscous } = found.modulus(2 * Math.PI * frequency * resolved.scales.time);
    return { frequency, elastic: unit * elastic, viscous: unit * viscous };
  });
  return { moduli, steady: stateOf(resolved, found) };
}

/**
 * Follows a case's {@link steady} states as one of its numbers changes, round folds. It ends where the number leaves its range
 * at either end, or where the interface has moved by about half the drop's radius past the last fold.
 * @throws StoppedError, after the states so far, if the branch comes to a physical end or the iteration fails.
 */
export function* branch(
  source: CaseSource,
  range: BranchRange,
  options: CaseOptions = {},
): Generator<BranchState, void, undefined> {
  checkKeys('The range of a branch', range, ['path', 'from', 'to']);
  const variants = steadyVariants(source, options);
  const number = caseNumber(variants({}), range.path);
  const { path, unit } = number;
  if (path.startsWith('dosing.')) refuse(path, 'has no effect on a steady state');
  const [from, to] = [range.from, range.to].map(number.parse);
  const given = variants({ [path]: number.written(from) });
  // A pendant drop has no resting start past its fold, and needs none unless its area sets a total.
  const isLoaded = Boolean(given.model.mixture ?? given.model.surfactant?.initialSurface);
  const startsAsCap =
    given.model.setup?.kind === 'pendant' && !(isLoaded && isValid(() => variants({ [path]: number.written(to) })));
  const isChanged = startsAsCap && isLoaded && given.case.drop.start === 'rest';
  const held = { ...(given.case.domain && { domain: given.case.domain }), ...(startsAsCap && { 'drop.start': 'cap' }) };
  const warnings = isChanged ? [CAP_START, ...given.warnings] : given.warnings;
  const caseAt = (value: number): ResolvedCase =>
    value === from && !isChanged ? given : variants({ ...held, [path]: number.written(value) }, given.scales);
  for (const { value, isFold, steady: found } of steadyBranch((own) => steadyProblem(caseAt(own)), from, to)) {
    const state = stateOf({ ...caseAt(value), warnings }, found);
    // A state that is kept then holds no solver.
    const frame = state.frame();
    yield { ...state, frame: () => frame, path, value, unit, isFold };
  }
}
