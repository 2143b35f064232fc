// The sides beyond which the outer fluid goes on without bound.
import { math, vectorMath, type ScalarLike } from '@meniscus/expression';
import type { Integral, ScalarField } from '@meniscus/spaces';
import type { Binding, PhysicsContext } from '../api.js';

/** A transfer coefficient of this many conductivities over the reference length holds a field at a value. */
export const HOLDING = 1e8;

/** The numbers of the `open` sides and of those with `exit`. */
export function farSides({ problem: { sides } }: PhysicsContext): number[] {
  return [...sides.keys()].filter((side) => sides[side].kind === 'open' || sides[side].exit);
}

/** The height on the axis from which the drop's field spreads: that of its contact lines, or of its middle. */
function centreOf({ problem, length }: PhysicsContext): number {
  const ends = problem.interfaces.flatMap(({ path }) => [path(0), path(1)]);
  const lines = ends.filter(([x]) => x > 1e-6 * length);
  const points = lines.length > 0 ? lines : ends;
  return points.reduce((sum, [, y]) => sum + y, 0) / points.length;
}

/** Far from a round drop, a steady field tends to its limit as 1/r, so that ∂c/∂n = −(c − limit) (r·n)/r². */
export function decayTerms(on: Binding, field: ScalarField, conductivity: number, limit: ScalarLike): Integral[] {
  return farSides(on).map((index) => {
    const side = on.side(index, 'outer');
    const r = vectorMath`${side.position} - ${[0, centreOf(on)]}`;
    const outflow = math`${conductivity} * (${field} - ${limit}) * dot(${r}, ${side.normal}) / dot(${r}, ${r})`;
    return side.integral(math`${outflow} * ${field.test}`, on.rule(side));
  });
}
