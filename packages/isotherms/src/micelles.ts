// How much of what is dissolved is free to adsorb.
import { findRoot } from '@meniscus/core';
import { math, sum, toScalar, type Scalar, type ScalarLike } from '@meniscus/expression';

/** Newton's method finds the concentration in mixed micelles to round-off in so many steps. */
const ITERATIONS = 6;

/** The monomers c in equilibrium with micelles of one size, which hold the rest of a total: c + cmc (c/cmc)^size. */
export function monomersBesideMicelles(total: number, cmc: number, size: number): number {
  const share = total / cmc;
  return cmc * findRoot((c) => c + c ** size - share, 0, Math.min(share, share ** (1 / size)));
}

/**
 * The monomers of several surfactants that share ideal mixed micelles, from their total concentrations. They are
 * cᵢ = Cᵢ cmcᵢ/(cmcᵢ + M), with the least concentration M in micelles for which Σ cᵢ/cmcᵢ ≤ 1 (Clint's law).
 * @param cmcs - `undefined` for a surfactant that joins no micelles.
 */
export function mixedMonomers(totals: readonly ScalarLike[], cmcs: readonly (number | undefined)[]): Scalar[] {
  const members = cmcs.flatMap((cmc, k) =>
    cmc === undefined ? [] : [{ cmc, total: math`max(${totals[k]}, ${1e-30 * cmc})` }],
  );
  let M = members.reduce((most, { cmc, total }) => math`max(${most}, ${total} - ${cmc})`, toScalar(0));
  // The inverse of that sum is concave in M, so the iterates rise from this lower bound.
  for (let step = 0; step < (members.length > 1 ? ITERATIONS : 0); step++) {
    const [S, Q] = [1, 2].map((power) =>
      sum(members.map(({ cmc, total }) => math`${total} / (${cmc} + ${M})^${power}`)),
    );
    M = math`max(0, ${M} + (${S} - 1) * ${S} / ${Q})`;
  }
  return cmcs.map((cmc, k) =>
    cmc === undefined ? toScalar(totals[k]) : math`${totals[k]} * ${cmc} / (${cmc} + ${M})`,
  );
}
