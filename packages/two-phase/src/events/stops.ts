import { extent, StoppedError } from '@meniscus/core';
import { endPoint, type Gap } from '@meniscus/interface-curve';
import type { InterfaceState } from '../meshing/interface-state.js';
import { angleAt, type End } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';
import type { CoupledProblem } from '../run/coupled.js';
import type { Discretisation } from '../run/discretisation.js';
import { isEdge } from './corners.js';
import { jumpReach } from './jumps.js';

/** A neck, a film or a gap has closed at this fraction of the reference length. */
const CLOSED_WIDTH = 0.003;
/** Beside a place where its two sides meet, it must also be under this fraction of the distance from there. */
const CLOSED_SLOPE = 0.008;
/** A contact line has reached a corner or another line at this fraction of the reference length. */
const CLOSED_PATCH = 0.01;
/** Where the topology is free, neither is above this fraction of the cutting length. */
const BELOW_CUT = 0.1;
/** A drop without an angle of rest lifts off within this many degrees of 180. */
const LIFT_OFF_ANGLE = 1.5;
/** There is no angle of rest if the wall's pull is above this fraction of the tension. */
const COMPLETE = 0.9996;
/** A film has a neck where it is under this fraction of the thickness on both sides. */
const NECK = 0.5;
/** A drop that evaporates thins all over, and counts as a film only at this fraction of the usual thickness. */
const DRYING = 0.1;
/** The least tension, over the clean one. */
const LEAST_TENSION = 0.01;

/** The width at which something has closed, given as a fraction of the reference length. */
function closedAt({ length, cutLength = Infinity }: Setting, fraction: number): number {
  return Math.min(fraction * length, BELOW_CUT * cutLength);
}

function cornerStop(
  setting: Setting,
  end: End,
  { curves, sides }: InterfaceState,
  margin: number,
): StoppedError | undefined {
  if (end.corner !== undefined) return undefined;
  const arc = sides[end.side];
  const shareOf = (other: End): number => arc.place(endPoint(other, curves))[0];
  const others = setting.ends.filter((other) => other !== end && other.side === end.side);
  const next = (end.side + 1) % sides.length;
  const neighbours = [
    ...others.map((other) => ({ share: shareOf(other), side: -1, fraction: 0.5 })),
    ...(end.wall && isEdge(setting, end.side)
      ? []
      : [{ share: 0, side: setting.boundary.before(end.side), fraction: 1 }]),
    ...(end.wall && isEdge(setting, next) ? [] : [{ share: 1, side: next, fraction: 1 }]),
  ];
  for (const { share, side, fraction } of neighbours) {
    const ahead = fraction * end.sense * (share - shareOf(end)) * arc.length;
    if (Math.abs(ahead) > closedAt(setting, end.wall ? CLOSED_PATCH : CLOSED_WIDTH) * margin) continue;
    const isImage = side < 0 || ['axis', 'symmetry'].includes(setting.problem.sides[side].kind);
    if (end.wall && isImage && ahead < 0)
      return new StoppedError('liftOff', 'The wetted patch has shrunk to a point: the drop lifts off the wall.');
    if (!end.wall && side < 0) return new StoppedError('pinchOff', 'Two interfaces have met on a line of symmetry.');
    if (!end.wall && isImage && ahead < 0)
      return new StoppedError('pinchOff', 'A neck on a line of symmetry has closed: the interface pinches off.');
    if (!end.wall && ahead < 0)
      return new StoppedError('film', 'The fluid has thinned to a film on the wall, and is about to break.');
    return new StoppedError(
      'touchedWall',
      'The interface has reached another side of the domain; a larger domain gives it room.',
    );
  }
  return undefined;
}

function liftOffStop(
  discretisation: Discretisation,
  end: End,
  { curves }: InterfaceState,
  margin: number,
): StoppedError | undefined {
  if (!end.wall || end.wall.wetting?.pinned) return undefined;
  const angle = angleAt(end, curves);
  if (angle < 180 - LIFT_OFF_ANGLE * margin) return undefined;
  const line = discretisation.contacts.find((contact) => contact.end === end)!;
  // A line that advances at such an angle is rolling onto the wall.
  if (line.speed > 0) return undefined;
  const { adhesion, tension } = line.balance();
  // A line that recedes is below its angle of rest. Far above that, the angle is a kink, and the drop stays on the wall.
  const dewets = -adhesion - (end.wall.wetting?.hysteresis ?? 0) > (1 - (1 - COMPLETE) * margin ** 2) * tension;
  if (!dewets || (margin === 1 && discretisation.flow.setting.cutLength !== undefined)) return undefined;
  return new StoppedError(
    'liftOff',
    `The contact angle has risen to ${angle.toFixed(1)}°: the outer fluid runs under the drop and lifts it off the wall.`,
  );
}

/** Whether a thin place is only the wedge of a contact line: the fluid thickens from the line to there, and beyond. */
function isWedge(gaps: readonly Gap[], { width, side, reach }: Gap, closed: number): boolean {
  if (reach === Infinity) return false;
  const same = gaps.filter((gap) => gap.side === side);
  const isNeck = same.some((gap) => gap.reach < reach && NECK * gap.width > width && width > 0);
  return width > 0 && !isNeck && gaps.some((gap) => gap.width > closed);
}

function gapStop({ problem }: Setting, { side, region, reach }: Gap): StoppedError {
  const kind = problem.sides[side]?.kind;
  if (side < 0 || (region === 'inner' && (kind === 'axis' || kind === 'symmetry'))) {
    return new StoppedError(
      'pinchOff',
      `A neck of the ${region} fluid has closed: the interface pinches off, which this model does not follow.`,
    );
  }
  if (kind === 'periodic') {
    return new StoppedError(
      'touchedWall',
      'The interfaces have come to span a whole period, or overhang its side; a longer period gives them room.',
    );
  }
  if (kind === 'wall' && region === 'inner')
    return new StoppedError('film', 'The fluid has thinned to a film on the wall, which this model does not follow.');
  if (kind === 'inflow' && region === 'inner')
    return new StoppedError('film', 'The interface has reached the side through which the fluid is drawn off.');
  if (kind === 'axis' && reach < Infinity)
    return new StoppedError('pinchOff', 'The interface has closed on the axis, and traps a bubble.');
  if (problem.topology === 'free' && (kind === 'open' || problem.sides[side].exit))
    return new StoppedError(
      'touchedWall',
      'The interface has reached the edge of the domain; a larger domain gives it room.',
    );
  const what =
    reach < Infinity ? 'the wall ahead of its contact line' : 'a side of the domain; a larger domain gives it room';
  return new StoppedError('touchedWall', `The interface has touched ${what}.`);
}

function isOnSolid({ problem: { sides } }: Setting, side: number): boolean {
  return sides[side].kind !== 'open' && !sides[side].exit;
}

function closedGap(setting: Setting, state: InterfaceState, margin: number): Gap | undefined {
  const drying = state.recession > 0 ? DRYING : 1;
  const closed = closedAt(setting, CLOSED_WIDTH) * margin;
  for (const gaps of state.gaps) {
    for (const gap of gaps) {
      const { width, side, region, reach } = gap;
      const isExit = side >= 0 && !isOnSolid(setting, side) && reach === Infinity && setting.cutLength !== undefined;
      if (width > Math.min(isExit ? setting.cutLength! : closed, CLOSED_SLOPE * reach * margin)) continue;
      const isOnWall = ['wall', 'inflow'].includes(setting.problem.sides[side]?.kind);
      if (region === 'inner' && isOnWall && isWedge(gaps, gap, drying * closed)) continue;
      const rolls =
        region === 'outer' && setting.ends.some((end) => end.side === side && reach < jumpReach(setting, end, state));
      if (!rolls) return gap;
    }
  }
  return undefined;
}

/** An end that the parts ask for, or a tension that they have brought to zero. */
export function partStop(discretisation: CoupledProblem, margin: number): StoppedError | undefined {
  for (const part of discretisation.bound) {
    const stop = part.stop?.(margin);
    if (stop) return new StoppedError(stop.reason ?? 'physics', stop.message);
  }
  const [least] = extent(discretisation.relativeTensions());
  if (least >= LEAST_TENSION) return undefined;
  return new StoppedError('zeroTension', `The tension has fallen to ${least.toPrecision(2)} of the clean one.`);
}

/** The end that the interfaces show, if any. A `margin` above 1 widens the thresholds, to explain a run that is stuck. */
export function shapeStop(
  discretisation: Discretisation,
  state: InterfaceState,
  margin: number,
): StoppedError | undefined {
  const { setting } = discretisation.flow;
  for (const end of setting.ends) {
    const stop = cornerStop(setting, end, state, margin) ?? liftOffStop(discretisation, end, state, margin);
    if (stop) return stop;
  }
  const gap = closedGap(setting, state, margin);
  return gap && gapStop(setting, gap);
}
