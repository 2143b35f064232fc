import { checkKeys, findRoot, InputError } from '@meniscus/core';
import { math, select, type Scalar } from '@meniscus/expression';
import { isothermOf, type Isotherm } from './isotherm.js';
import { atLeast } from './limits.js';
import type { Mixture } from './mixture/mixture.js';

/** Where a layer collapses. */
export interface Collapse {
  /** The elasticity $E$ in $\gamma/\gamma_0 = 1 - E\,\Pi$. */
  readonly elasticity: number;
  /** The tension at collapse, over the clean tension. */
  readonly tension: number;
}

/** The greatest fraction by which further compression lowers the tension. It keeps the energy strictly convex. */
const FURTHER_FALL = 0.03;

/**
 * The isotherm of a layer that collapses at a given tension. Up to the coverage $c_c$ that has this tension, it is
 * the given isotherm. Beyond it, $\Pi = \Pi_c + A\ln(1 + k\,(1 - c_c/c))$, which continues the slope of $\Pi$ and
 * lowers the tension by at most 3% more. The energy stays convex. Exchange with a solution goes on as at $c_c$, in proportion to $c/c_c$.
 * @example
 * ```ts
 * import { langmuir, withCollapse } from 'meniscus/isotherms';
 *
 * const layer = withCollapse(langmuir, { elasticity: 0.2, tension: 0.5 });
 * console.log(1 - 0.2 * layer.at.pressure(1e6)); // 0.485
 * ```
 */
export function withCollapse(isotherm: Isotherm, collapse: Collapse): Isotherm {
  checkKeys('withCollapse', collapse, ['elasticity', 'tension']);
  const { elasticity, tension } = collapse;
  if (!(elasticity > 0 && elasticity < Infinity))
    throw new InputError(`A layer collapses only if its elasticity is positive, not ${elasticity}.`, {
      key: 'elasticity',
    });
  if (!(tension > 0 && tension < 1))
    throw new InputError(`The tension at collapse must lie between 0 and 1, not ${tension}.`, { key: 'tension' });
  const pressure = (1 - tension) / elasticity;
  const excess = (FURTHER_FALL * tension) / elasticity;
  const { at } = isotherm;
  const onset = at.coverageAtPressure(pressure);
  if (!(Math.abs(at.pressure(onset) / pressure - 1) < 1e-3)) {
    throw new InputError(`The ${isotherm.name} isotherm does not reach the tension ${tension}.`, { key: 'tension' });
  }
  // The Gibbs modulus c dΠ/dc at the onset is A k, and the whole rise is A ln(1 + k).
  const modulus = Math.max(onset ** 2 * at.convexity(onset), 1e-6 * excess);
  const rise = Math.min(excess, modulus / 2);
  const k = findRoot((trial) => rise * trial - modulus * Math.log1p(trial), 1, (100 * modulus) / rise);
  const A = modulus / k;

  return isothermOf(`collapsing ${isotherm.name}`, Infinity, (c, activity) => {
    const isCollapsed = math`${c} - ${onset}`;
    const below = select(isCollapsed, onset, c);
    const above = atLeast(c, onset);
    const s = math`1 - ${onset} / ${above}`;
    const logarithm = math`log1p(${k} * ${s})`;
    const extraPressure = math`${A} * ${logarithm}`;
    // e/c grows by ∫Π ds / c_c, and the potential is (e + Π)/c.
    const work = math`${A / onset} * ((${1 / k} + ${s}) * ${logarithm} - ${s})`;
    const extraPotential = math`${work} + ${extraPressure} / ${above}`;
    const either = (collapsed: Scalar, monolayer: Scalar): Scalar => select(isCollapsed, collapsed, monolayer);
    return {
      energy: either(
        math`${above} * (${at.potential(onset)} + ${work}) - ${at.pressure(onset)}`,
        isotherm.energy(below),
      ),
      pressure: math`${isotherm.pressure(below)} + ${extraPressure}`,
      potential: math`${isotherm.potential(below)} + ${extraPotential}`,
      convexity: either(math`${modulus * onset} / ((1 + ${k} * ${s}) * ${above}^3)`, isotherm.convexity(below)),
      activity: math`${isotherm.activity(below)} * exp(${extraPotential})`,
      rate: math`${above} / ${onset} * ${isotherm.rate(below, math`${activity} * exp(-${extraPotential})`)}`,
    };
  });
}

/** A layer whose tension at the CMC would be below this fraction of the clean one is taken not to collapse. */
const LEAST_TENSION = 0.02;

/**
 * The tension, over the clean one, at which a layer is taken to collapse if it is not known: that in equilibrium with a
 * solution at its CMC. It is `undefined` if the layer has no elasticity, or almost no tension there.
 * @param activity - The affinity times the CMC.
 */
export function collapseTensionAtCmc(isotherm: Isotherm, elasticity: number, activity: number): number | undefined {
  const tension = 1 - elasticity * isotherm.at.pressure(isotherm.at.coverage(activity));
  return tension > LEAST_TENSION && tension < 1 ? tension : undefined;
}

/**
 * The same for a mixture: the least of the tensions that its surfactants have alone, each at its own CMC.
 * @param activities - For each, its affinity times its CMC; `Infinity` if it has none.
 */
export function collapseTensionOfMixture(
  { at }: Mixture,
  elasticity: number,
  activities: readonly number[],
): number | undefined {
  const pressures = activities.map((own, i) =>
    own < Infinity ? at.pressure(at.coverages(activities.map((_, j) => (i === j ? own : 0)))) : 0,
  );
  const tension = 1 - elasticity * Math.max(...pressures);
  return tension > LEAST_TENSION && tension < 1 ? tension : undefined;
}
