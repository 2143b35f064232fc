import type { QuadraticCurve } from '@meniscus/ale';
import { StoppedError } from '@meniscus/core';
import type { Shape } from './resolution.js';
import { rollingReach } from './rolling.js';
import type { End, Setting } from './setting.js';

/** The angle through the inner fluid between an interface and its side, in degrees. */
export function angleAt({ curve, isLast, outward }: End, curves: readonly QuadraticCurve[]): number {
  const [x, y] = curves[curve].at(isLast ? curves[curve].segments : 0, 1);
  const along = (x * outward[0] + y * outward[1]) * (isLast ? 1 : -1);
  const angle = (Math.atan2(y * outward[0] - x * outward[1], along) * 180) / Math.PI;
  return angle < -90 ? angle + 360 : angle;
}

function contactStop(setting: Setting, end: End, shape: Shape, slack: number): StoppedError | undefined {
  const { curves } = shape;
  const pointOf = ({ curve, isLast }: End): readonly [number, number] =>
    curves[curve].at(isLast ? curves[curve].segments : 0);
  const [x, y] = pointOf(end);
  const corners = setting.cornersAround(curves);
  const others = setting.ends.filter((other) => other !== end && other.side === end.side);
  const neighbours = [
    ...others.map((other) => ({ point: pointOf(other), side: -1, share: 0.5 })),
    { point: corners[end.side], side: (end.side + corners.length - 1) % corners.length, share: 1 },
    { point: corners[(end.side + 1) % corners.length], side: (end.side + 1) % corners.length, share: 1 },
  ];
  for (const { point, side, share } of neighbours) {
    const ahead = share * ((point[0] - x) * end.outward[0] + (point[1] - y) * end.outward[1]);
    if (Math.abs(ahead) > (end.wall ? 0.01 : 0.003) * slack * setting.length) continue;
    const isImage = side < 0 || ['axis', 'symmetry'].includes(setting.problem.sides[side].kind);
    if (end.wall && isImage && ahead < 0)
      return new StoppedError('liftOff', 'The wetted patch has shrunk to a point: the drop lifts off the wall.');
    if (!end.wall && side < 0) return new StoppedError('pinchOff', 'Two interfaces have met on a line of symmetry.');
    if (!end.wall && ahead < 0)
      return new StoppedError('film', 'The fluid has thinned to a film on the wall, and is about to break.');
    return new StoppedError(
      'touchedWall',
      'The interface has reached another side of the domain; a larger domain gives it room.',
    );
  }
  if (!end.wall || end.wall.wetting?.pinned) return undefined;

  const { isotherm, elasticity = 0 } = setting.problem.surfactant ?? {};
  const coverage = shape.coverages?.[end.curve].at(end.isLast ? -1 : 0) ?? 0;
  const tension = 1 - elasticity * (isotherm?.at.pressure(coverage) ?? 0);
  const cosine = setting.youngCosineAt(end.wall, x, y);
  const angle = angleAt(end, curves);
  const limit = 1.5 * slack;
  const [wets, dewets] = [1, -1].map(
    (sign) => slack > 1 || sign * cosine - (end.wall!.wetting?.hysteresis ?? 0) > 0.9996 * tension,
  );
  if (angle < limit && (wets || angle < limit / 2)) {
    return new StoppedError(
      'film',
      `The contact angle has fallen to ${angle.toFixed(1)}°: the fluid forms a film on the wall, which this model does not follow.`,
    );
  }
  if (angle > 180 - limit && (dewets || angle > 180 - limit / 2)) {
    return new StoppedError(
      'liftOff',
      `The contact angle has risen to ${angle.toFixed(1)}°: the outer fluid runs under the drop and lifts it off the wall.`,
    );
  }
  return undefined;
}

/** The physical end that a shape shows, if any. A `slack` above 1 widens the thresholds, to explain a run that is stuck. */
export function physicalEnd(setting: Setting, shape: Shape, slack = 1): StoppedError | undefined {
  const { surfactant, sides } = setting.problem;
  const top = Math.max(0, ...(shape.coverages ?? []).map((values) => Math.max(...values)));
  const tension = surfactant ? 1 - surfactant.elasticity * surfactant.isotherm.at.pressure(top) : 1;
  if (tension < 0.01 * slack) {
    return new StoppedError(
      'zeroTension',
      `The tension has fallen to ${tension.toPrecision(2)} of the clean one, at coverage ${top.toPrecision(3)}; lower the elasticity or the amount of surfactant.`,
    );
  }
  for (const end of setting.ends) {
    const stop = contactStop(setting, end, shape, slack);
    if (stop) return stop;
  }
  for (const { width, side, fluid, reach } of shape.gaps.flat()) {
    if (width > Math.min(0.003 * setting.length, 0.008 * reach) * slack) continue;
    if (fluid === 'outer' && setting.ends.some((end) => end.side === side && reach < rollingReach(setting, end, shape)))
      continue;
    const kind = sides[side]?.kind;
    if (side < 0 || (fluid === 'inner' && (kind === 'axis' || kind === 'symmetry'))) {
      return new StoppedError(
        'pinchOff',
        `A neck of the ${fluid} fluid has closed: the interface pinches off, which this model does not follow.`,
      );
    }
    if (kind === 'periodic')
      return new StoppedError(
        'touchedWall',
        'The interfaces have come to span a whole period, or overhang its side; a longer period gives them room.',
      );
    if (kind === 'wall' && fluid === 'inner')
      return new StoppedError('film', 'The fluid has thinned to a film on the wall, which this model does not follow.');
    if (kind === 'axis' && reach < Infinity)
      return new StoppedError('pinchOff', 'The interface has closed on the axis, and traps a bubble.');
    return new StoppedError(
      'touchedWall',
      `The interface has touched ${reach < Infinity ? 'the wall ahead of its contact line' : 'a side of the domain; a larger domain gives it room'}.`,
    );
  }
  return undefined;
}
