// A contact line pins on the edge of a solid, and leaves it by Gibbs's criterion.
import {
  endPoint,
  innerVolume,
  withEndAt,
  withVolume,
  type Arc,
  type PlanePoint,
  type QuadraticCurve,
} from '@meniscus/interface-curve';
import type { CornerLine } from '../contact/corner.js';
import { cornerDistance, CUT } from '../meshing/constants.js';
import type { InterfaceState } from '../meshing/interface-state.js';
import { anchorOf, angleAt, isSlippery, onCorner, type Anchor, type End } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';
import type { Change } from './change.js';

/** A line is caught at this fraction of the distance at which it is let go. */
const CATCH = 0.25;
/** Moving a line changes its angle by about this times the distance over the reference length, so it waits for that much more. */
const MARGIN = 2;

/** A corner that would hold a line. */
interface Edge {
  readonly corner: number;
  /** The distance to it along the wall. It is negative once the line has passed it. */
  readonly distance: number;
  /** 1 if the line advances toward it, and -1 if it recedes. */
  readonly motion: number;
}

/** Whether a corner holds a line that reaches it: it is no hollow, and no part has a field on its walls. */
export function isEdge({ boundary, problem, physics }: Setting, corner: number): boolean {
  const pair = [boundary.before(corner), corner];
  return (
    boundary.turnAt(corner) <= 0 &&
    pair.every((side) => ['wall', 'inflow'].includes(problem.sides[side].kind)) &&
    [...physics.specs.values()].every(({ on }) => typeof on !== 'object' || !pair.includes(on.wall))
  );
}

/** The edges at the ends of the wall on which a line is. */
export function edgesBeside(
  setting: Setting,
  end: End,
  sides: readonly Arc[],
  curves: readonly QuadraticCurve[],
): Edge[] {
  if (!end.wall) return [];
  const arc = sides[end.side];
  const [share] = arc.place(endPoint(end, curves));
  return [
    { corner: end.side, distance: share * arc.length, motion: -end.sense },
    { corner: (end.side + 1) % sides.length, distance: (1 - share) * arc.length, motion: end.sense },
  ].filter(({ corner }) => isEdge(setting, corner));
}

/** The speed at which a line moves toward an edge. */
function approach({ boundary, ends }: Setting, end: End, { motion }: Edge, { tipSpeeds, now }: InterfaceState): number {
  return motion * (tipSpeeds[ends.indexOf(end)] + end.sense * boundary.speeds[end.side].at(now));
}

/** The longest step in which no line passes an edge. */
export function stepToEdges(setting: Setting, state: InterfaceState): number {
  const least = CATCH * cornerDistance(setting.tolerance) * setting.length;
  const steps = setting.ends.flatMap((end) =>
    edgesBeside(setting, end, state.sides, state.curves).map(
      (edge) => (CUT.approach * Math.max(least, edge.distance)) / Math.max(0, approach(setting, end, edge, state)),
    ),
  );
  return Math.min(...steps);
}

function moved(
  setting: Setting,
  { sides, curves }: InterfaceState,
  end: End,
  anchor: Anchor,
  point: PlanePoint,
): Change {
  const { ends, revolved, topology } = setting;
  const anchors = ends.map((other) => (other === end ? anchor : anchorOf(other)));
  const changed = curves.with(end.curve, withEndAt(curves[end.curve], end.isLast, point));
  const volume = innerVolume({ sides, curves, ends }, revolved);
  return {
    curves: withVolume({ sides, curves: changed, ends: anchors }, volume, revolved, [end.curve]).curves,
    topology: { ...topology, anchors },
  };
}

/** The side onto which a held line would run, and by how many margins its angle has left the range that the corner allows. */
function releaseOf(
  setting: Setting,
  line: CornerLine,
  curves: readonly QuadraticCurve[],
): { side: number; excess: number } {
  const { boundary, problem, tolerance } = setting;
  const { side: wetted, corner, isLast } = line.end;
  const dry = isLast ? boundary.before(corner!) : corner!;
  const angle = (angleAt(line.end, curves) * Math.PI) / 180;
  const isFree = (side: number): boolean => isSlippery(problem.sides[side]);
  const forward = isFree(dry) ? angle + boundary.turnAt(corner!) - line.limitsOn(dry).advancing : -Infinity;
  const backward = isFree(wetted) ? line.limitsOn(wetted).receding - angle : -Infinity;
  return {
    side: forward > backward ? dry : wetted,
    excess: Math.max(forward, backward) / (MARGIN * cornerDistance(tolerance)),
  };
}

/** Whether a step, from some interfaces to others, has gone well past the time at which a corner lets its line go. */
export function passesRelease(
  setting: Setting,
  held: readonly CornerLine[],
  from: readonly QuadraticCurve[],
  to: readonly QuadraticCurve[],
): boolean {
  return held.some((line) => releaseOf(setting, line, to).excess > 2 && releaseOf(setting, line, from).excess <= 1);
}

/** The change by which a line is caught on a corner or leaves one, if one is due. Only a `mayRelease` state has a telling angle. */
export function cornerChange(
  setting: Setting,
  held: readonly CornerLine[],
  state: InterfaceState,
  mayRelease: boolean,
): Change | undefined {
  const { sides, curves } = state;
  const distance = cornerDistance(setting.tolerance) * setting.length;
  for (const end of setting.ends) {
    const reached = edgesBeside(setting, end, sides, curves).find(
      (edge) => edge.distance <= 0 || (edge.distance < CATCH * distance && approach(setting, end, edge, state) > 0),
    );
    if (reached)
      return moved(setting, state, end, onCorner(end, reached.corner, setting.boundary), sides[reached.corner].from);
  }
  for (const line of mayRelease ? held : []) {
    const { side, excess } = releaseOf(setting, line, curves);
    if (excess <= 1) continue;
    const { curve, isLast, corner } = line.end;
    const share = Math.min(0.5, distance / sides[side].length);
    return moved(
      setting,
      state,
      line.end,
      { curve, isLast, side },
      sides[side].at(side === corner ? share : 1 - share),
    );
  }
  return undefined;
}
