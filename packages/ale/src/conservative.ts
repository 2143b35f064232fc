import { diffusion, type Bdf } from '@meniscus/assembly';
import { checkKeys } from '@meniscus/core';
import { dot, frozen, math, sum, vectorMath } from '@meniscus/expression';
import type { Scalar, ScalarLike, Vector, VectorLike } from '@meniscus/expression';
import { grad, meshPosition, surfaceGrad } from '@meniscus/spaces';
import type { Domain, Integral, IntegralOptions, ScalarField } from '@meniscus/spaces';
import { cellAxes } from './axes.js';

/** A flow over a mesh that moves. */
export interface MovingFlow {
  /** The time integrator. It keeps the history of the mesh's position, from which the mesh velocity $w$ follows. */
  readonly clock: Bdf;
  /** The velocity $u$ of the material. */
  readonly velocity: VectorLike;
  /** The quadrature of every term. Amounts taken by the same rule are conserved to round-off. */
  readonly rule?: IntegralOptions;
}

/** A part of a region's boundary that material crosses. */
export interface Crossing {
  /** The facets. */
  readonly side: Domain;
  /** The speed $(u - w)\cdot n$ at which material leaves. */
  readonly speed: ScalarLike;
  /** The amount that leaves per area and time. By default none does, as at an evaporating surface. */
  readonly flux?: ScalarLike;
}

/** An incompressible flow through a region whose mesh moves. */
export interface BulkFlow extends MovingFlow {
  /** Where material crosses the boundary. Nothing passes the rest of it. */
  readonly crossings?: readonly Crossing[];
  /** The field $\chi$ of {@link divergenceCorrection}, for strong advection. */
  readonly correction?: ScalarField;
  /** A value near the field's mean, such as a parameter. A field that equals it stays uniform, however inexact the flow. Default 0. */
  readonly mean?: ScalarLike;
}

/** Keeps the slope of a square root finite at 0. */
const TINY = 1e-300;
const BULK_KEYS = ['clock', 'velocity', 'rule', 'crossings', 'correction', 'mean'];

function relativeVelocity({ mesh }: ScalarField, { clock, velocity }: MovingFlow): Vector {
  return vectorMath`${velocity} - ${clock.rate(meshPosition(mesh))}`;
}

/** Near 1 where a field changes by twice its own size over a cell, and of order h² where it is smooth. */
function roughness(c: ScalarField, change: Scalar, scale: number): Scalar {
  return math`${change}^2 / (${change}^2 + 4 * ${c}^2 + ${scale ** 2})`;
}

/**
 * Transport of a density on a moving curve, or a surface of quadrilaterals, in conservative form:
 * $\frac{d}{dt}\int c\varphi - \int c\,(u - w)\cdot\nabla_s\varphi + D\int\nabla_s c\cdot\nabla_s\varphi$.
 * Where $c$ is rough on the scale of a cell, upwind diffusion damps it.
 * @param scale - Changes in $c$ below this do not count as rough.
 */
export function surfaceTransport(c: ScalarField, flow: MovingFlow, diffusivity: ScalarLike, scale: number): Integral[] {
  checkKeys('surfaceTransport', flow, ['clock', 'velocity', 'rule']);
  const { domain, test } = c;
  const relative = relativeVelocity(c, flow);
  const isCurve = domain.dimension === 1;
  const upwind = cellAxes(domain).map(({ size, direction, part }) => {
    const slope = dot(surfaceGrad(c), direction);
    // The Jacobian of a surface's sizes and axes would cost more than it gains.
    const speed = math`0.5 * ${size} * abs(${part(relative)})`;
    const own = math`${isCurve ? speed : frozen(speed)} * ${frozen(roughness(c, math`${size} * ${slope}`, scale))}`;
    return math`(sqrt(${diffusivity}^2 + ${own}^2 + ${TINY}) - ${diffusivity}) * ${slope} * ${dot(surfaceGrad(test), direction)}`;
  });
  return [
    ...flow.clock.rateOfIntegral(domain, (at) => math`${at(c)} * ${test}`, flow.rule),
    domain.integral(
      math`dot(${diffusivity} * ${surfaceGrad(c)} - ${c} * ${relative}, ${surfaceGrad(test)}) + ${sum(upwind)}`,
      flow.rule,
    ),
  ];
}

/**
 * Transport of a concentration in a moving region, in conservative form:
 * $\frac{d}{dt}\int c\zeta - \int c\,b\cdot\nabla\zeta + D\int\nabla c\cdot\nabla\zeta$, with $b = u - w$.
 *
 * A discrete velocity is not free of divergence against the field's own functions. With a `correction`, $b$ gains the
 * $\nabla\chi$ that makes it so, and advection takes its skew form: the amount is kept, a uniform $c$ stays uniform, and advection
 * cannot make $c$ grow. Where diffusion is strong it is enough to advect $c$ less its `mean`, which does the first two.
 */
export function bulkTransport(c: ScalarField, flow: BulkFlow, diffusivity: ScalarLike): Integral[] {
  checkKeys('bulkTransport', flow, BULK_KEYS);
  const { clock, rule, crossings = [], correction, mean = 0 } = flow;
  const { domain, test } = c;
  const relative = relativeVelocity(c, flow);
  // The terms hold this multiple of the continuity equation, which the exact flow satisfies.
  const shift = correction ? math`0.5 * (${c} + ${mean})` : mean;
  const advection = correction
    ? math`0.5 * dot(${relative} + ${grad(correction)}, ${test} * ${grad(c)} - (${c} - ${mean}) * ${grad(test)})`
    : math`(${mean} - ${c}) * dot(${relative}, ${grad(test)})`;
  return [
    { ...diffusion(c, diffusivity), ...rule },
    ...clock.rateOfIntegral(domain, (at) => math`(${at(c)} - ${shift}) * ${test}`, rule),
    ...crossings.map(({ side, speed, flux = 0 }) =>
      side.integral(math`(${flux} - ${speed} * ${shift}) * ${test}`, rule),
    ),
    domain.integral(advection, rule),
  ];
}

/**
 * The equation of the field $\chi$ for which $u - w + \nabla\chi$ satisfies the discrete continuity equation. It has the space of the
 * concentrations that it serves. Fix one of its values in each connected part of its region.
 */
export function divergenceCorrection(correction: ScalarField, flow: BulkFlow): Integral[] {
  checkKeys('divergenceCorrection', flow, BULK_KEYS);
  const { clock, rule, crossings = [] } = flow;
  const { domain, test } = correction;
  return [
    ...clock.rateOfIntegral(domain, () => math`-${test}`, rule),
    domain.integral(math`dot(${relativeVelocity(correction, flow)} + ${grad(correction)}, ${grad(test)})`, rule),
    ...crossings.map(({ side, speed }) => side.integral(math`-${speed} * ${test}`, rule)),
  ];
}
