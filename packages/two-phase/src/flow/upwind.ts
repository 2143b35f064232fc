import { cellAxes } from '@meniscus/ale';
import type { Terms } from '@meniscus/assembly';
import { dot, frozen, math, sum, vectorMath, type Scalar } from '@meniscus/expression';
import { surfaceGrad, type VectorField } from '@meniscus/spaces';
import { CURVE_RULE, type Flow } from './flow.js';

/** The share of a segment by which test functions lean upwind, and the Weber number of a segment at which half of that acts. */
const UPWIND = { share: 0.25, weber: 4 };

/**
 * Where fluid slides along a segment too fast for tension to keep it smooth, the kinematic condition is an advection
 * equation, and would raise a zigzag. This streamline-upwind term vanishes for the exact flow, and keeps the volume.
 * @param across - The test function of that condition.
 */
export function upwindTerm(
  { setting, interfaces, velocity, clock }: Flow,
  shape: VectorField,
  across: Scalar,
  normalSpeed: Scalar,
): Terms {
  const inertia = Math.max(...setting.phases.map((phase) => phase.inertia));
  if (inertia === 0) return [];
  const own = clock.rate(shape);
  const leaning = cellAxes(interfaces).map(({ size, direction, part }) => {
    const sliding = part(vectorMath`${velocity} - ${own}`);
    const threshold = math`${(UPWIND.weber * setting.tension) / inertia} / ${size}`;
    const lean = frozen(math`${UPWIND.share} * ${size} * ${sliding} * abs(${sliding}) / (${sliding}^2 + ${threshold})`);
    return math`${lean} * ${dot(surfaceGrad(across), direction)}`;
  });
  return interfaces.integral(math`(${dot(own, interfaces.normal)} - ${normalSpeed}) * ${sum(leaning)}`, CURVE_RULE);
}
