import { checkKeys, findRoot, InputError } from '@meniscus/core';
import { math, sum } from '@meniscus/expression';
import { failureOf, IsothermError, samplesUpTo } from '../laws.js';
import type { CheckOptions, IsothermLaw, IsothermReport, LawFailure } from '../laws.js';
import { solveDefinite } from './balance.js';
import { mixtureOf, type Mixture, type MixtureDefinition } from './mixture.js';

/** The most surfactants in a mixture. */
const MOST_SPECIES = 12;
/** The greatest total coverage that is tested, if the energy has no end before it. */
const GREATEST_TESTED = 10;

function derived(definition: MixtureDefinition): Mixture {
  checkKeys('A mixture', definition, ['name', 'capacities', 'energy', 'vacancy']);
  const { capacities, energy } = definition;
  if (!(
    capacities?.length <= MOST_SPECIES &&
    capacities[0] === 1 &&
    capacities.every((each) => each > 0 && each < Infinity)
  ))
    throw new InputError(
      `A mixture's capacities must be from 1 to ${MOST_SPECIES} positive numbers, of which the first is 1.`,
      { key: 'capacities' },
    );
  if (typeof energy !== 'function')
    throw new InputError("A mixture's energy must be a function of the coverages.", { key: 'energy' });
  return mixtureOf(definition);
}

/** The compositions that are tested: each surfactant all but alone, each pair in three ratios, and all alike. */
function compositions(count: number): number[][] {
  const indices = [...Array(count).keys()];
  const pairs = indices.flatMap((i) =>
    indices
      .slice(i)
      .flatMap((j) =>
        (i === j ? [1] : [0.15, 0.5, 0.85]).map((share) =>
          indices.map((k) => (k === i ? share : k === j ? 1 - share : 1e-4)),
        ),
      ),
  );
  return [...pairs, indices.map(() => 1)].map((parts) => parts.map((part) => part / parts.reduce((a, b) => a + b)));
}

/** The laws that a mixture breaks at one state, each with what was found. */
function* breaches({ at, capacities }: Mixture, coverages: readonly number[]): Generator<[IsothermLaw, string]> {
  const potentials = at.potentials(coverages);
  const expected = potentials.reduce(
    (total, mu, i) => total + capacities[i] * coverages[i] * mu,
    -at.energy(coverages),
  );
  if (!Number.isFinite(expected)) return yield ['finite', 'the energy or a potential has no value there'];
  if (!(Math.abs(at.pressure(coverages) - expected) <= 1e-8 * (1 + Math.abs(expected))))
    yield [
      'gibbs',
      `its pressure is ${at.pressure(coverages).toPrecision(9)}, but the energy gives ${expected.toPrecision(9)}`,
    ];
  if (!solveDefinite(at.convexity(coverages), potentials))
    yield ['convexity', 'the layer would separate into two phases'];
  if (potentials.some((mu) => mu > 200)) return;
  const [losing, resting, gaining] = [0.5, 1, 2].map((ratio) =>
    at.rates(
      coverages,
      potentials.map((mu) => ratio * Math.exp(mu)),
    ),
  );
  if (![...losing, ...gaining].every(Number.isFinite)) yield ['finite', 'a rate has no value there'];
  else if (resting.some((rate, i) => Math.abs(rate) > 1e-8 * Math.abs(gaining[i])))
    yield ['equilibrium', 'the kinetics belong to another energy'];
  else if (losing.some((rate, i) => !(rate < 0 && gaining[i] > 0)))
    yield ['dissipation', 'a rate runs against the fall of its potential, so the vacancy must be positive'];
}

/**
 * Tests a mixture, or a definition of one, against the laws of {@link checkIsotherm}, at many compositions. A failure's
 * `coverage` is the total, and so is `upTo`.
 */
export function checkMixture(given: Mixture | MixtureDefinition, options: CheckOptions = {}): IsothermReport {
  checkKeys('checkMixture', options, ['elasticity', 'upTo']);
  const mixture = 'at' in given ? given : derived(given);
  const { name, at, capacities } = mixture;
  const { elasticity, upTo } = options;
  const failures: LawFailure[] = [];
  const fail = (law: IsothermLaw, total: number, detail: string): void => {
    if (failures.every((other) => other.law !== law)) failures.push(failureOf(`${name} mixture's`, law, total, detail));
  };
  const bare = capacities.map(() => 0);
  if (!(Math.abs(at.energy(bare)) < 1e-7)) fail('cleanSurface', 0, 'the energy must vanish there');
  let zeroTensionCoverage = Infinity;
  for (const shares of compositions(capacities.length)) {
    const along = (total: number): number[] => shares.map((share) => share * total);
    const top = findRoot(
      (total) => (Number.isFinite(at.energy(along(total))) ? -1 : 1),
      0,
      upTo ?? GREATEST_TESTED,
      1e-12,
    );
    for (const total of samplesUpTo(top).filter((_, k) => k % 3 === 2))
      for (const [law, detail] of breaches(mixture, along(total)))
        fail(law, total, `with the shares ${shares.map((share) => Number(share.toFixed(2))).join(', ')}, ${detail}`);
    const limit = elasticity
      ? findRoot((total) => elasticity * at.pressure(along(total)) - 1 || Infinity, 0, top)
      : top;
    if (limit < top) zeroTensionCoverage = Math.min(zeroTensionCoverage, limit);
  }
  if (upTo !== undefined && zeroTensionCoverage <= upTo)
    fail('positiveTension', zeroTensionCoverage, 'γ > 0 only below that');
  // In a dilute layer, each potential rises as the logarithm of its own coverage.
  const [thin, thinner] = [1e-8, 1e-10].map((coverage) => at.potentials(bare.map(() => coverage)));
  const warnings = thin.flatMap((mu, i) =>
    Math.abs((mu - thinner[i]) / Math.log(100) - 1) < 0.01
      ? []
      : [
          `Surfactant ${i + 1} of the ${name} mixture breaks Henry's law: its term in coverage*log(coverage) should have the factor ${Number(capacities[i].toPrecision(4))}, its relative capacity.`,
        ],
  );
  return { failures, warnings, ...(elasticity !== undefined && { zeroTensionCoverage }) };
}

/**
 * A mixture from its free energy. The tension, the potentials and the rates follow by exact differentiation.
 * @throws IsothermError that names the law and the state, if {@link checkMixture} finds a failure.
 * @example
 * ```ts
 * import { math } from 'meniscus/expression';
 * import { defineMixture } from 'meniscus/isotherms';
 *
 * const attracting = defineMixture({
 *   capacities: [1, 1],
 *   energy: ([a, b]) => math`${a} * log(${a}) + ${b} * log(${b}) + (1 - ${a} - ${b}) * log(1 - ${a} - ${b}) - ${a} * ${b}`,
 *   vacancy: ([a, b]) => math`1 - ${a} - ${b}`,
 * });
 * console.log(attracting.at.pressure([0.25, 0.25])); // 0.631
 * ```
 */
export function defineMixture(definition: MixtureDefinition): Mixture {
  const mixture = derived(definition);
  const { failures } = checkMixture(mixture);
  if (failures.length > 0) throw new IsothermError(failures);
  return mixture;
}

/**
 * Langmuir's competitive isotherm: $e = \sum w_i\theta_i\ln\theta_i + \bar w\,(1 - \theta)\ln(1 - \theta)$, where $\theta$ is the total
 * coverage and $\bar w = \sum w_i\theta_i/\theta$. It is convex for any capacities $w_i$, each surfactant alone has Langmuir's
 * isotherm, and the pressure is $-\bar w\ln(1 - \theta)$.
 * @param capacities - Each over the first one.
 */
export function langmuirMixture(capacities: readonly number[]): Mixture {
  return derived({
    name: 'langmuir',
    capacities,
    energy(coverages) {
      const total = sum(coverages);
      const amounts = coverages.map((coverage, i) => math`${capacities[i]} * ${coverage}`);
      const mean = capacities.every((each) => each === 1) ? 1 : math`${sum(amounts)} / ${total}`;
      const mixing = sum(amounts.map((amount, i) => math`${amount} * log(${coverages[i]})`));
      return math`${mixing} + ${mean} * (1 - ${total}) * log1p(-${total})`;
    },
    vacancy: (coverages) => math`1 - ${sum(coverages)}`,
  });
}
