import type { Bdf } from '@meniscus/assembly';
import { dot, math, sum, type ScalarLike, type VectorLike } from '@meniscus/expression';
import { surfaceGrad, type Domain, type Integral, type VectorField } from '@meniscus/spaces';
import { sweptVolume } from './swept.js';

/** Exact for the volume that a quadratic curve sweeps. */
const RULE = { degree: 7 };

/**
 * The kinematic condition of a curve whose position is the unknown `shape`, in swept volumes:
 * $\sum_j (a_0 + \dots + a_j)\,\Delta V_\psi^{n+1-j} = \int v_n\,\psi$. The nodes move straight within each step, which adds an
 * error of second order in time where their paths bend. The enclosed volume
 * changes by $\int v_n$ to round-off. It takes the second of the two equations at each node; {@link spacingTerm} takes the first.
 */
export function kinematicTerms(shape: VectorField, normalSpeed: ScalarLike, clock: Bdf): Integral[] {
  return sweptKinematics(shape.domain, shape, shape.test[1], normalSpeed, clock);
}

/** The same condition for any curve or surface at the position `shape`, with the test function `across`. */
export function sweptKinematics(
  curve: Domain,
  shape: VectorField,
  across: ScalarLike,
  normalSpeed: ScalarLike,
  clock: Bdf,
): Integral[] {
  const levels = [shape, ...clock.history(shape)];
  return [
    ...clock.weights.slice(1).flatMap((_, step) => {
      const weight = math`-${sum(clock.weights.slice(step + 1))} * ${across}`;
      return sweptVolume(curve, levels[step + 1], levels[step], weight, RULE);
    }),
    curve.integral(math`-${across} * ${normalSpeed}`, RULE),
  ];
}

/**
 * Places the nodes along a curve, so that each segment keeps the fraction of the length that it has at `reference`. Each
 * end of an open curve needs a condition of its own, and a closed curve one that keeps its nodes from circling.
 */
export function spacingTerm(shape: VectorField, reference: VectorLike): Integral {
  const { tangent } = shape.domain;
  const stretch = math`norm(${surfaceGrad(shape)} * ${tangent})`;
  return shape.domain
    .at(reference)
    .integral(math`${stretch} * ${dot(surfaceGrad(shape.test[0]), tangent)}`, { ...RULE, planar: true });
}
