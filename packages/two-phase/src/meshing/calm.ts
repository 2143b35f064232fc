import { extent } from '@meniscus/core';
import { endPoint, type QuadraticCurve } from '@meniscus/interface-curve';
import { youngCosineAt } from '../contact/pattern.js';
import { angleAt } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';
import { CALM } from './constants.js';

/** Whether nothing can stir the fluids without notice: no forcing, no part that does work, and no field on a wall, which acts at the line. */
function isSheltered({ isDissipative, physics, loop }: Setting): boolean {
  return (
    isDissipative &&
    !loop &&
    physics.relaxation < Infinity &&
    [...physics.specs.values()].every(({ on }) => typeof on !== 'object')
  );
}

/** The time in which the interfaces return to rest: against inertia, viscosity, and the wedge and friction at each line. */
function relaxationTime(setting: Setting, curves: readonly QuadraticCurve[]): number {
  const { ends, phases, length, speed, tension } = setting;
  const viscosity = Math.max(...phases.map((phase) => phase.viscosity));
  const atLines = ends.map((end) => {
    if (!end.wall) return 0;
    const { friction = 0 } = end.wall.wetting ?? {};
    if (typeof friction !== 'number') return Infinity;
    const degrees = angleAt(end, curves);
    const wedge = (Math.min(degrees, 180 - degrees) * Math.PI) / 180;
    return (length * ((CALM.wedgeFriction * viscosity) / wedge + friction)) / (tension * wedge ** 2);
  });
  return Math.max(length / speed, setting.physics.relaxation, ...atLines);
}

/**
 * Whether the flow is so slow that the interfaces are within a tolerance of their resting shape, whatever the friction. The
 * mesh then need resolve neither the slip length nor viscous layers.
 * @param speed - The greater of the interfaces' typical speed and that of a line.
 */
export function isCalm(setting: Setting, curves: readonly QuadraticCurve[], speed: number, wasCalm: boolean): boolean {
  if (!isSheltered(setting)) return false;
  const lag = (speed * relaxationTime(setting, curves)) / (setting.tolerance * setting.length);
  return lag < (wasCalm ? CALM.leave : CALM.enter);
}

/** Whether the problem starts in the equilibrium of clean interfaces without weight. */
export function startsAtRest(setting: Setting): boolean {
  const { problem, startCurves, ends, tolerance, length, revolved } = setting;
  const { acceleration = [0, 0] } = problem;
  if (!isSheltered(setting) || problem.velocity || (acceleration as readonly number[]).some((part) => part !== 0))
    return false;
  const curvatures = startCurves.flatMap((curve) =>
    Array.from({ length: curve.segments }, (_, segment) => {
      const middle = segment + 0.5;
      return curve.curvature(middle) + (revolved ? curve.normal(middle)[0] / curve.at(middle)[0] : 0);
    }),
  );
  const [least, most] = extent(curvatures);
  const isBalanced = ends.every((end) => {
    const { wall } = end;
    if (end.corner !== undefined) return true;
    const wanted = wall ? youngCosineAt(wall, endPoint(end, startCurves)) : 0;
    return Math.abs(Math.cos((angleAt(end, startCurves) * Math.PI) / 180) - wanted) < CALM.enter * tolerance;
  });
  return isBalanced && (most - least) * length < CALM.enter * tolerance;
}
