import { compileFunction, derivative, math, substitute, sum, toScalar, variable } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { atLeast } from '../limits.js';
import { balancedCoverages } from './balance.js';

/** A mixture by its free energy. */
export interface MixtureDefinition {
  /** The name used in messages. */
  readonly name?: string;
  /** Each surfactant's capacity, over the first one's. */
  readonly capacities: readonly number[];
  /** The free energy per area, over RT times the first capacity. It vanishes on a bare surface. */
  readonly energy: (coverages: readonly Scalar[]) => ScalarLike;
  /** The free share $v$ of the surface, in each rate $v\,(a_i - \exp\mu_i)$; 1 if left out. */
  readonly vacancy?: (coverages: readonly Scalar[]) => ScalarLike;
}

/** The laws of a {@link Mixture} on plain numbers. They are NaN where the surface is overfull. */
export interface MixtureValues {
  /** The free energy. */
  energy(coverages: readonly number[]): number;
  /** The surface pressure. */
  pressure(coverages: readonly number[]): number;
  /** The chemical potentials. */
  potentials(coverages: readonly number[]): number[];
  /** The second derivatives of the energy, by rows. */
  convexity(coverages: readonly number[]): number[][];
  /** The rates of adsorption. */
  rates(coverages: readonly number[], activities: readonly number[]): number[];
  /** The coverages in equilibrium with some activities. Any that is `held` keeps that value. */
  coverages(activities: readonly number[], held?: readonly (number | undefined)[]): number[];
}

/**
 * How several surfactants store energy on one interface. With the coverages $\theta_i$, the capacities $w_i$ and the energy
 * $e$, the potentials are $\mu_i = e_{,i}/w_i$ and the pressure is $\sum\theta_i e_{,i} - e$. The methods build expressions,
 * which are finite on a bare surface.
 */
export interface Mixture {
  /** The name used in messages. */
  readonly name: string;
  /** Each surfactant's capacity, over the first one's. */
  readonly capacities: readonly number[];
  /** The free energy. */
  energy(coverages: readonly ScalarLike[]): Scalar;
  /** The surface pressure $(1 - \gamma)/E$, where $E$ is the first surfactant's elasticity. */
  pressure(coverages: readonly ScalarLike[]): Scalar;
  /** The chemical potentials, over RT. */
  potentials(coverages: readonly ScalarLike[]): Scalar[];
  /** The rate of each coverage, over its desorption rate constant. */
  rates(coverages: readonly ScalarLike[], activities: readonly ScalarLike[]): Scalar[];
  /** The same on plain numbers. */
  readonly at: MixtureValues;
}

/** Below this coverage, where logarithms lose their meaning, each law goes on as a straight line through 0. */
const DILUTE = 1e-12;

/** The laws that follow from an energy, unchecked. */
export function mixtureOf({ name = 'custom', capacities, energy, vacancy = () => 1 }: MixtureDefinition): Mixture {
  const [thetas, activities] = ['coverage', 'activity'].map((word) =>
    capacities.map((_, i) => variable(`${word} ${i}`)),
  );
  const withValues = (law: Scalar, values: readonly ScalarLike[]): Scalar =>
    substitute(law, new Map([...thetas, ...activities].slice(0, values.length).map((own, k) => [own, values[k]])));
  const floored = thetas.map((theta) => atLeast(theta, DILUTE));
  const guarded = (law: Scalar): Scalar => withValues(law, floored);

  const written = toScalar(energy(thetas));
  const slopes = thetas.map((theta) => derivative(written, theta));
  const potentials = slopes.map((slope, i) => guarded(math`${slope} / ${capacities[i]}`));
  const pressure = sum([
    guarded(math`${sum(slopes.map((slope, i) => math`${thetas[i]} * ${slope}`))} - ${written}`),
    ...thetas.map((theta, i) => math`${capacities[i]} * (${theta} - ${floored[i]})`),
  ]);
  const free = guarded(toScalar(vacancy(thetas)));
  const rates = thetas.map(
    (theta, i) => math`${free} * (${activities[i]} - ${theta} * exp(${potentials[i]} - log(${floored[i]})))`,
  );

  const compiled = (laws: readonly Scalar[]): ((values: readonly number[]) => number[]) => {
    const functions = laws.map((law) => compileFunction(law, [...thetas, ...activities]));
    return (values) => functions.map((evaluate) => evaluate(...values));
  };
  const idle = capacities.map(() => 0);
  const ofCoverages = (laws: readonly Scalar[]): ((coverages: readonly number[]) => number[]) => {
    const evaluate = compiled(laws);
    return (coverages) => evaluate([...coverages, ...idle]);
  };
  const [energyAt, pressureAt] = [guarded(written), pressure].map((law) => ofCoverages([law]));
  const rows = slopes.map((slope) => ofCoverages(thetas.map((theta) => guarded(derivative(slope, theta)))));
  const ratesAt = compiled(rates);
  const at: MixtureValues = {
    energy: (coverages) => energyAt(coverages)[0],
    pressure: (coverages) => pressureAt(coverages)[0],
    potentials: ofCoverages(potentials),
    convexity: (coverages) => rows.map((row) => row(coverages)),
    rates: (coverages, levels) => ratesAt([...coverages, ...levels]),
    coverages: (levels, held = []) => balancedCoverages(at, capacities, levels, held),
  };
  return {
    name,
    capacities,
    energy: (coverages) => withValues(guarded(written), coverages),
    pressure: (coverages) => withValues(pressure, coverages),
    potentials: (coverages) => potentials.map((law) => withValues(law, coverages)),
    rates: (coverages, levels) => rates.map((law) => withValues(law, [...coverages, ...levels])),
    at,
  };
}
