import { dot, math, sum, type Scalar } from '@meniscus/expression';
import { boundary, globalField, type ScalarField } from '@meniscus/spaces';
import { outwardNormal } from '../problem/ends.js';
import { combined, type Equations } from './equations.js';
import type { FlowFields } from './fields.js';
import { CURVE_RULE } from './flow.js';
import type { Materials } from './materials.js';

/** The normal speed of the interfaces that keeps a bubble's volume, in the mean: that of the wall on which it sits. */
function carriedSpeed({ setting, interfaces, clock }: FlowFields, curves: readonly number[]): Scalar {
  const walls = new Set(setting.ends.flatMap(({ curve, side }) => (curves.includes(curve) ? [side] : [])));
  const { shifts } = setting.boundary;
  return sum(
    [...walls].map((side) => {
      const rate = math`(${shifts[side].of(clock.time)} - ${shifts[side].of(math`${clock.time} - ${clock.step}`)}) / ${clock.step}`;
      return shifts[side].isConstant
        ? 0
        : math`-${rate} * ${dot(outwardNormal(setting.directions[side]), interfaces.normal)}`;
    }),
  );
}

/**
 * Each passive bubble has a uniform pressure, which keeps its volume. If there is neither other passive fluid nor an open
 * side, the first bubble sets the level of the pressure, and the liquid keeps that bubble's volume.
 */
export function bubbleEquations(flow: FlowFields, { volumeFlux }: Materials): Equations {
  const { setting, mesh, velocity, interfaces, interfaceNames } = flow;
  const { cavities } = setting.topology;
  const isOpen = setting.problem.sides.some(
    ({ kind }, side) => kind === 'open' && flow.side(side, flow.flowing).count > 0,
  );
  const bubbles = [...new Set(cavities.filter((cavity) => cavity >= 0))];
  const hasDatum = isOpen || cavities.some((cavity) => cavity < 0);
  return combined(
    bubbles.slice(hasDatum ? 0 : 1).map((bubble) => {
      const curves = [...cavities.keys()].filter((curve) => cavities[curve] === bubble);
      const pressure: ScalarField = globalField(mesh, `bubble ${bubble}`);
      const growth = math`${dot(velocity, interfaces.normal)} - ${volumeFlux} - ${carriedSpeed(flow, curves)}`;
      const terms = boundary(mesh, ...curves.map((curve) => interfaceNames[curve])).integral(
        math`${pressure} * ${dot(velocity.test, interfaces.normal)} + ${pressure.test} * ${growth}`,
        CURVE_RULE,
      );
      return { terms, constraints: [], unknowns: [pressure] };
    }),
  );
}
