import { InputError } from '@meniscus/core';
import { compileFunction, derivative, math, select, variable, type Scalar } from '@meniscus/expression';
import type { Isotherm } from './isotherm.js';
import { joints } from './pieces.js';

/**
 * What the checker tests:
 * - `finite`: the laws are numbers throughout the range, and the rate has finite slopes on a bare surface;
 * - `cleanSurface`: the energy vanishes at coverage 0, so that the tension there is the clean one;
 * - `gibbs`: pressure, potential, convexity and activity are those of the energy, so that $d\gamma = -\Gamma\,dg'$;
 * - `convexity`: $g'' \ge 0$, and where two pieces join, $g$ does not jump and $g'$ does not fall;
 * - `equilibrium`: $S = 0$ where the potentials are equal, and only there;
 * - `dissipation`: $(f' - g')\,S \ge 0$;
 * - `positiveTension`: $\gamma > 0$ up to the coverage asked for.
 */
export type IsothermLaw =
  'finite' | 'cleanSurface' | 'gibbs' | 'convexity' | 'equilibrium' | 'dissipation' | 'positiveTension';

/** One law that an isotherm breaks. */
export interface LawFailure {
  /** The law. */
  readonly law: IsothermLaw;
  /** The least coverage at which it was seen to break. */
  readonly coverage: number;
  /** A sentence that names both. */
  readonly message: string;
}

/** The conditions under which an isotherm is checked. */
export interface CheckOptions {
  /** The elasticity number $E$. With it, the report gives the coverage at which the tension vanishes. */
  readonly elasticity?: number;
  /** The greatest coverage to test; by default the isotherm's `max`, or 10. With `elasticity`, the tension must be positive up to it. */
  readonly upTo?: number;
}

/** What the checker found. */
export interface IsothermReport {
  /** One entry for each broken law; empty for a sound isotherm. */
  readonly failures: readonly LawFailure[];
  /** What is lawful but probably not meant. */
  readonly warnings: readonly string[];
  /** The tension is positive below this coverage. Given only with an `elasticity`. */
  readonly zeroTensionCoverage?: number;
}

/** An isotherm breaks a law of thermodynamics. */
export class IsothermError extends InputError {
  /** The name of the error's class. */
  override readonly name: string = 'IsothermError';
  /** Every law that it breaks. The message tells of the first. */
  readonly failures: readonly LawFailure[];

  /** `advice` follows the first failure's sentence. */
  constructor(failures: readonly LawFailure[], advice?: string) {
    super(advice ? `${failures[0].message} ${advice}` : failures[0].message);
    this.failures = failures;
  }
}

const titles: Record<IsothermLaw, string> = {
  finite: 'is not finite',
  cleanSurface: 'does not give the clean tension',
  gibbs: 'breaks the Gibbs relation',
  convexity: 'breaks convexity',
  equilibrium: 'breaks equilibrium (S = 0 exactly at equal potentials)',
  dissipation: 'breaks the dissipation inequality (f′ − g′)·S ≥ 0',
  positiveTension: 'has no positive tension',
};

const short = (value: number): number => Number(value.toPrecision(4));

export function failureOf(name: string, law: IsothermLaw, coverage: number, detail: string): LawFailure {
  return { law, coverage, message: `The ${name} isotherm ${titles[law]} at coverage ${short(coverage)}: ${detail}.` };
}

/** Pieces may miss each other by this much, since their constants are typed to a few digits. */
const JOINT_TOLERANCE = 1e-3;
/** Below this coverage an energy as written may have lost its digits, so the laws are compared with their own energy. */
const LEAST_WRITTEN = 1e-3;

/** The greatest coverage at which an isotherm is tested, unless another is asked for. */
export function greatestTested(max: number): number {
  return max < Infinity ? max : 10;
}

/** Rising coverages: even steps, and geometric ones toward both ends. */
export function samplesUpTo(top: number): number[] {
  const ends = [1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 2e-3];
  const even = Array.from({ length: 255 }, (_, k) => (k + 1) / 256);
  return [...ends, ...even, ...ends.map((gap) => 1 - gap).reverse()].map((share) => share * top);
}

/** Where a function first turns negative. It looks into each dip between samples, so a narrow one is not missed. */
function firstNegative(f: (x: number) => number, samples: readonly number[]): number | undefined {
  const values = samples.map((x) => f(x));
  for (let k = 0; k < samples.length; k++) {
    let [low, high] = [samples[k - 1] ?? samples[0], samples[k]];
    if (values[k] >= 0 && values[k] < values[k - 1] - 1e-12 && values[k] <= values[k + 1]) {
      let left = low;
      high = samples[k + 1];
      for (let step = 0; step < 40; step++) {
        const third = (high - left) / 3;
        if (f(left + third) < f(high - third)) high -= third;
        else left += third;
      }
    }
    if (!(f(high) < 0)) continue;
    for (let step = 0; step < 40; step++) {
      const middle = (low + high) / 2;
      if (f(middle) < 0) high = middle;
      else low = middle;
    }
    return high;
  }
  return undefined;
}

/** Tests the expressions that a solver would use, against the energy as it was written if that is given. */
export function examine(
  isotherm: Isotherm,
  { elasticity, upTo }: CheckOptions,
  written?: (coverage: Scalar) => Scalar,
): IsothermReport {
  for (const [key, value] of Object.entries({ elasticity, upTo })) {
    if (value === undefined || (value < Infinity && (value > 0 || (key === 'elasticity' && value === 0)))) continue;
    throw new InputError(`The checker's ${key} must be a positive number, not ${value}.`, { key });
  }
  const failures: LawFailure[] = [];
  const fail = (law: IsothermLaw, coverage: number, detail: string): void => {
    if (failures.some((failure) => failure.law === law)) return;
    failures.push(failureOf(isotherm.name, law, coverage, detail));
  };
  const [c, a] = [variable('coverage'), variable('activity')];
  const compiled = (law: Scalar): ((coverage: number, activity?: number) => number) => {
    const evaluate = compileFunction(law, [c, a]);
    return (coverage, activity = 0) => evaluate(coverage, activity);
  };
  const own = isotherm.energy(c);
  const reference = written ? select(math`${c} - ${LEAST_WRITTEN * Math.min(1, isotherm.max)}`, written(c), own) : own;
  const slopeOfEnergy = derivative(reference, c);
  const [energy, slope, curvature] = [reference, slopeOfEnergy, derivative(slopeOfEnergy, c)].map(compiled);
  const derivedEnergy = compiled(own);
  const [pressure, potential, convexity, activity] = (['pressure', 'potential', 'convexity', 'activity'] as const).map(
    (law) => compiled(isotherm[law](c)),
  );
  const kinetics = isotherm.rate(c, a);
  const [rate, ...rateSlopes] = [kinetics, derivative(kinetics, c), derivative(kinetics, a)].map(compiled);
  const samples = samplesUpTo(Math.min(isotherm.max, upTo ?? greatestTested(isotherm.max)));

  if (!(Math.abs(energy(0)) <= 1e-13)) {
    const advice = Math.abs(energy(0)) < 1e9 ? `, so subtract ${Number(energy(0).toPrecision(15))} from it` : '';
    fail('cleanSurface', 0, `the energy must vanish there${advice}`);
  }
  const unstable = firstNegative((x) => (Number.isFinite(energy(x)) ? x * curvature(x) + 1e-12 : NaN), samples);
  if (unstable !== undefined) {
    const advice = isotherm.max < Infinity ? '' : ' (if the model ends before that, give its max)';
    fail('convexity', unstable, `g″ turns negative, so the layer would separate into two phases${advice}`);
  }
  for (const [before, after] of joints(reference, c, samples)) {
    const jump = energy(after) - energy(before);
    const bend = slope(after) - slope(before);
    if (Math.abs(jump) > JOINT_TOLERANCE * after)
      fail('convexity', after, `the energy jumps by ${short(jump)} where two pieces join`);
    if (bend < -JOINT_TOLERANCE) fail('convexity', after, `g′ falls by ${short(-bend)} where two pieces join`);
  }
  if (![rate, ...rateSlopes].every((f) => [0, 1].every((level) => Number.isFinite(f(0, level))))) {
    fail('finite', 0, 'the rate or its slope has no value on a bare surface');
  }

  for (const x of samples) {
    const mu = slope(x);
    if (!Number.isFinite(energy(x) + mu)) {
      fail('finite', x, 'the energy has no value there, so max must be lower');
      break;
    }
    const compare = (what: string, found: number, expected: number, scale: number): void => {
      if (Math.abs(found - expected) <= 1e-8 * (Math.abs(expected) + scale)) return;
      fail('gibbs', x, `its ${what} is ${found.toPrecision(9)}, but the energy gives ${expected.toPrecision(9)}`);
    };
    compare('energy', derivedEnergy(x), energy(x), x);
    compare('pressure', pressure(x), x * mu - energy(x), x);
    compare('potential', potential(x), mu, 1);
    compare('convexity', convexity(x), curvature(x), 1);
    // Beyond these activities the exponential overflows, or a power is replaced by its chord.
    if (mu > 200 || mu < -25) continue;
    const level = Math.exp(mu);
    compare('activity', activity(x), level, 0);

    const [resting, gaining] = [rate(x, level), rate(x, 2 * level)];
    if (!Number.isFinite(resting + gaining)) fail('finite', x, 'the rate has no value there');
    else if (Math.abs(resting) > 1e-8 * Math.abs(gaining - resting)) {
      fail('equilibrium', x, `the rate is ${short(resting)} there, so the kinetics belong to another energy`);
    }
    for (const ratio of [0, 1e-3, 0.5, 0.99, 1.01, 2, 1e3]) {
      const value = rate(x, ratio * level);
      const where = `at activity ${short(ratio * level)}, where equilibrium is at ${short(level)}`;
      if (value * (ratio - 1) < 0) fail('dissipation', x, `the rate is ${short(value)} ${where}`);
      else if (value === 0 && ratio > 0) fail('equilibrium', x, `the rate is 0 ${where}`);
    }
  }

  const warnings: string[] = [];
  if (rate(0, 0) < -1e-12) {
    warnings.push(
      `The ${isotherm.name} isotherm desorbs from a bare surface, as its energy has no term in coverage*log(coverage).`,
    );
  }
  if (elasticity === undefined) return { failures, warnings };
  const zeroTensionCoverage = isotherm.at.coverageAtPressure(1 / elasticity);
  if (upTo !== undefined && upTo >= zeroTensionCoverage && zeroTensionCoverage < isotherm.max) {
    fail('positiveTension', zeroTensionCoverage, `with E = ${short(elasticity)}, γ > 0 only below that`);
  }
  return { failures, warnings, zeroTensionCoverage };
}

/** The isotherm, if it breaks no law. */
export function lawful(isotherm: Isotherm, advice?: string): Isotherm {
  const { failures } = examine(isotherm, {});
  if (failures.length > 0) throw new IsothermError(failures, advice);
  return isotherm;
}
