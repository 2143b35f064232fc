import type { Arc } from './arc.js';
import { endPoint, type Partition } from './partition.js';
import type { PlanePoint, QuadraticCurve } from './quadratic-curve.js';

/** How near the middle of a segment comes to something that is not simply its own neighbourhood. */
export interface Gap {
  /** Negative once the curve has crossed a side. `Infinity` if nothing is near. */
  readonly width: number;
  /** The side that it nears, or -1 for a curve. */
  readonly side: number;
  /** The region in between. The inner one is on the curves' left. */
  readonly region: 'inner' | 'outer';
  /** The distance along the curve to where the two meet, or `Infinity` if they do not. */
  readonly reach: number;
}

/** Two things that meet count as near only in a wedge thinner than this. */
const WEDGE_SLOPE = 0.5;
/** An end is on a side within this fraction of the side's length. */
const ON_SIDE = 1e-12;

/** The middle of a segment. */
interface Middle {
  readonly x: number;
  readonly y: number;
  readonly normalX: number;
  readonly normalY: number;
  /** The segment's length, and that of the curve up to here. */
  readonly length: number;
  readonly along: number;
}

function middlesOf(curve: QuadraticCurve): { list: Middle[]; total: number } {
  const list: Middle[] = [];
  let total = 0;
  for (let parameter = 0.5; parameter < curve.segments; parameter++) {
    const point = curve.at(parameter);
    const tangent = curve.at(parameter, 1);
    const length = Math.hypot(tangent[0], tangent[1]);
    total += length;
    const along = total - length / 2;
    list.push({ x: point[0], y: point[1], normalX: tangent[1] / length, normalY: -tangent[0] / length, length, along });
  }
  return { list, total };
}

const noGap: Gap = { width: Infinity, side: -1, region: 'inner', reach: Infinity };

/** The narrower of a gap and one in the direction (x, y) from a middle. */
function narrower(gap: Gap, from: Middle, width: number, side: number, x: number, y: number, reach: number): Gap {
  if (!(width < gap.width && width < WEDGE_SLOPE * reach)) return gap;
  return { width, side, region: x * from.normalX + y * from.normalY > 0 ? 'outer' : 'inner', reach };
}

/** Narrows a gap by the segments of a curve. `loop` is its length if it is closed, `Infinity` if open, and 0 if it is another curve. */
function gapToCurve(gap: Gap, from: Middle, others: readonly Middle[], loop: number): Gap {
  for (let k = 0; k < others.length; k++) {
    const other = others[k];
    const apart = Math.abs(from.along - other.along);
    const reach = loop === 0 ? Infinity : Math.min(apart, loop - apart);
    if (!(reach > 2 * other.length)) continue;
    const dx = other.x - from.x;
    const dy = other.y - from.y;
    const across = dx * other.normalX + dy * other.normalY;
    const beside = Math.max(0, Math.abs(dx * other.normalY - dy * other.normalX) - other.length / 2);
    gap = narrower(gap, from, Math.sqrt(across * across + beside * beside), -1, dx, dy, reach);
  }
  return gap;
}

/** Whether no side is nearer to a point. Behind a thin solid, its other face is. */
function isNearest(sides: readonly Arc[], side: Arc, point: PlanePoint): boolean {
  const [, distance] = side.nearest(point);
  return sides.every((other) => other.nearest(point)[1] >= distance);
}

/**
 * The gap at each segment of a partition's curves, to its sides or to the curves themselves.
 * @param depth - A curve that lies behind a side by less than this has crossed it.
 */
export function curveGaps({ sides, curves, ends }: Partition, depth: number): Gap[][] {
  const middles = curves.map(middlesOf);
  return middles.map(({ list, total }, index) => {
    const gaps = list.map(() => noGap);
    sides.forEach((arc, side) => {
      // An end on a corner is on both of its sides.
      const own = ends.filter(
        (end) =>
          end.curve === index && (end.side === side || arc.nearest(endPoint(end, curves))[1] < ON_SIDE * arc.length),
      );
      const startsHere = own.some((end) => !end.isLast);
      const endsHere = own.some((end) => end.isLast);
      for (let k = 0; k < list.length; k++) {
        const { x, y, along } = list[k];
        const [share, height] = arc.place([x, y]);
        const [dx, dy] = arc.tangent(share);
        const beyond = Math.max(0, -share, share - 1) * arc.length;
        const reach = Math.min(startsHere ? along : Infinity, endsHere ? total - along : Infinity);
        const justCrossed = beyond === 0 && height > -depth && (height >= 0 || isNearest(sides, arc, [x, y]));
        gaps[k] = narrower(gaps[k], list[k], justCrossed ? height : Math.hypot(height, beyond), side, dy, -dx, reach);
      }
    });
    middles.forEach((others, otherIndex) => {
      const loop = otherIndex !== index ? 0 : curves[index].isClosed ? total : Infinity;
      for (let k = 0; k < list.length; k++) gaps[k] = gapToCurve(gaps[k], list[k], others.list, loop);
    });
    return gaps;
  });
}
