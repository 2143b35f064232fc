import { span } from './arc.js';
import { pointsOf, type Partition } from './partition.js';
import type { PlanePoint, QuadraticCurve } from './quadratic-curve.js';
import { distancesAlong } from './reshape.js';

/** A point of one of a partition's curves. */
export interface CurvePoint {
  /** The number of the curve. */
  readonly curve: number;
  /** The parameter. */
  readonly parameter: number;
}

/** A place where a curve is nearer to a side, or to a curve, than it is before and after. */
export interface Neck extends CurvePoint {
  /** The distance. It is negative if the curve has just crossed the side. */
  readonly width: number;
  /** The unit vector across it, from the curve. */
  readonly across: PlanePoint;
  /** Whether it is a neck of the inner part, and not a gap in the outer one. */
  readonly isInner: boolean;
  /** What it faces: the number of a side, or a point of a curve. */
  readonly facing: number | CurvePoint;
}

/** A neck opens to this many times its width before its two banks meet. Otherwise it is only a wedge. */
const PROMINENCE = 2;
/** Two points of one curve face each other if the way along it is this many times their distance. */
const DETOUR = 2.5;
/** A point is on a side if its height is under this fraction of a segment. */
const ON_SIDE = 1e-9;

/** The point of a curve at a parameter, or its derivative. A closed curve repeats. */
export function wrappedAt(curve: QuadraticCurve, parameter: number, order: 0 | 1 = 0): PlanePoint {
  const { segments } = curve;
  return curve.at(curve.isClosed ? parameter - segments * Math.floor(parameter / segments) : parameter, order);
}

/** The parameter that lies about a signed distance further along a curve, at most half a segment on, and not past its ends. */
export function strideOn(curve: QuadraticCurve, parameter: number, distance: number): number {
  const change = distance / Math.hypot(...wrappedAt(curve, parameter + 1e-9 * Math.sign(distance), 1));
  const next = parameter + Math.max(-0.5, Math.min(0.5, change));
  return curve.isClosed ? next : Math.max(0, Math.min(curve.segments, next));
}

/**
 * Follows the two banks of a neck between curves, forward or backward along its own curve, until they are `width` apart.
 * Gives the parameter on each; and whether the banks have met first, as they do in a wedge.
 */
export function followBanks(
  curves: readonly QuadraticCurve[],
  neck: CurvePoint,
  facing: CurvePoint,
  direction: 1 | -1,
  width: number,
): { own: number; other: number; haveMet: boolean } {
  const near = curves[neck.curve];
  const far = curves[facing.curve];
  let own = neck.parameter;
  let other = facing.parameter;
  const ahead = direction * (other - own);
  const around = near.isClosed ? ahead + near.segments : Infinity;
  const room = near !== far ? Infinity : ahead > 0 ? ahead : around;
  const apart = (a: number, b: number): number => Math.hypot(...span(wrappedAt(near, a), wrappedAt(far, b)));
  while (apart(own, other) < width) {
    const nextOwn = strideOn(near, own, (direction * width) / 8);
    const nextOther = strideOn(far, other, (-direction * width) / 8);
    if (nextOwn === own && nextOther === other) break;
    // The bank that lags catches up, so that the two points stay opposite each other.
    if (nextOther === other || (nextOwn !== own && apart(nextOwn, other) < apart(own, nextOther))) own = nextOwn;
    else other = nextOther;
    const travelled = Math.abs(own - neck.parameter);
    if (travelled + Math.abs(other - facing.parameter) >= room || travelled > near.segments)
      return { own, other, haveMet: true };
  }
  return { own, other, haveMet: false };
}

/** The nodes at which finite distances are less than the finite ones beside them. */
function minimaOf(distances: readonly number[], isClosed: boolean): number[] {
  const count = distances.length - Number(isClosed);
  return [...Array(count).keys()].filter((node) => {
    const [before, after] = [node - 1, node + 1].map((next) => distances[isClosed ? (next + count) % count : next]);
    const own = distances[node];
    const isLeast = (before === undefined || own < before) && (after === undefined || own <= after);
    return isLeast && ![own, before, after].includes(Infinity);
  });
}

function isTowardInner(curve: QuadraticCurve, parameter: number, [x, y]: PlanePoint): boolean {
  const normal = curve.normal(parameter);
  return x * normal[0] + y * normal[1] < 0;
}

function necksAtSide({ sides, curves, ends }: Partition, index: number, side: number): Neck[] {
  const curve = curves[index];
  const points = pointsOf(curve);
  const scale = Math.hypot(...curve.at(curve.segments / 2, 1));
  const places = points.map((point) => sides[side].place(point));
  const heights = places.map(([share, height]) =>
    Math.abs(share - 0.5) <= 0.5 + ON_SIDE && height > -scale ? height : Infinity,
  );
  const isFoot = (isLast: boolean): boolean =>
    ends.some((end) => end.curve === index && end.isLast === isLast && end.side === side) ||
    Math.abs(heights.at(isLast ? -1 : 0)!) < ON_SIDE * scale;
  return minimaOf(heights, curve.isClosed).flatMap((node) => {
    const width = heights[node];
    const opens = (banks: number[]): boolean => banks.some((height) => height > PROMINENCE * Math.abs(width));
    const before = opens(heights.slice(1, node + 1));
    const after = opens(heights.slice(node, -1));
    if (!curve.isClosed && ((!before && isFoot(false)) || (!after && isFoot(true)))) return [];
    if (!curve.isClosed && ((node === 0 && isFoot(false)) || (node === heights.length - 1 && isFoot(true)))) return [];
    const [x, y] = sides[side].tangent(places[node][0]);
    const across: PlanePoint = [y, -x];
    const parameter = node / 2;
    return [{ curve: index, parameter, width, across, isInner: isTowardInner(curve, parameter, across), facing: side }];
  });
}

function necksAtCurve(curves: readonly QuadraticCurve[], index: number, otherIndex: number): Neck[] {
  const curve = curves[index];
  const other = curves[otherIndex];
  const { nodes } = other;
  const along = distancesAlong(curve);
  const loop = curve.isClosed ? along.at(-1)! : Infinity;
  const nearest = pointsOf(curve).map(([x, y], node) => {
    let least = Infinity;
    let parameter = 0;
    for (let at = 0; at + 2 < nodes.length; at += 2) {
      const dx = nodes[at + 2] - nodes[at];
      const dy = nodes[at + 3] - nodes[at + 1];
      const share = Math.max(0, Math.min(1, ((x - nodes[at]) * dx + (y - nodes[at + 1]) * dy) / (dx * dx + dy * dy)));
      const squared = (nodes[at] + share * dx - x) ** 2 + (nodes[at + 1] + share * dy - y) ** 2;
      if (squared >= least) continue;
      if (other === curve) {
        const way = Math.abs(along[at / 2] + share * (along[at / 2 + 1] - along[at / 2]) - along[node]);
        if (Math.abs(at / 2 - node) < 3 || Math.min(way, loop - way) ** 2 <= DETOUR ** 2 * squared || squared === 0)
          continue;
      }
      least = squared;
      parameter = at / 4 + share / 2;
    }
    return { width: Math.sqrt(least), parameter };
  });
  const widths = nearest.map(({ width }) => width);
  return minimaOf(widths, curve.isClosed).flatMap((node) => {
    const own = { curve: index, parameter: node / 2 };
    const facing = { curve: otherIndex, parameter: nearest[node].parameter };
    const [x, y] = span(curve.at(own.parameter), other.at(facing.parameter));
    const width = Math.hypot(x, y);
    const across: PlanePoint = [x / width, y / width];
    const isInner = isTowardInner(curve, own.parameter, across);
    if (isInner !== isTowardInner(other, facing.parameter, [-x, -y])) return [];
    const isWedge =
      other === curve &&
      ([1, -1] as const).some((direction) => followBanks(curves, own, facing, direction, PROMINENCE * width).haveMet);
    return isWedge ? [] : [{ ...own, width, across, isInner, facing }];
  });
}

/** The necks of a partition, narrowest first. The wedge at the end of a curve, or inside a sharp fold, is none. */
export function necksOf(partition: Partition): Neck[] {
  const { sides, curves } = partition;
  return curves
    .flatMap((_, index) => [
      ...sides.flatMap((_, side) => necksAtSide(partition, index, side)),
      ...curves.flatMap((_, other) => necksAtCurve(curves, index, other)),
    ])
    .sort((a, b) => a.width - b.width);
}
