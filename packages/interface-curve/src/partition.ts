import type { Arc } from './arc.js';
import type { PlanePoint, QuadraticCurve } from './quadratic-curve.js';

/** An end of an open curve, on a side of a domain. */
export interface CurveEnd {
  /** The number of the curve. */
  readonly curve: number;
  /** Whether it is the curve's last point, and not its first. */
  readonly isLast: boolean;
  /** The number of the side. */
  readonly side: number;
}

/** A domain, and the curves that divide it into an inner part, on their left, and an outer one. */
export interface Partition {
  /** The sides, counter-clockwise. */
  readonly sides: readonly Arc[];
  /** The curves. */
  readonly curves: readonly QuadraticCurve[];
  /** The first and the last end of each open curve in turn. */
  readonly ends: readonly CurveEnd[];
}

/** A connected piece of the inner or the outer part. */
export interface Region {
  /** Whether it is of the inner part. */
  readonly isInner: boolean;
  /** The numbers of the curves that bound it. */
  readonly curves: readonly number[];
  /** The numbers of the sides that bound it. */
  readonly sides: readonly number[];
  /** Its area in the plane. */
  readonly area: number;
  /** Its volume of revolution about x = 0, if that was asked for; or else its area. */
  readonly volume: number;
}

/** One closed line of a region's boundary. Around a hole, its area is negative. */
interface Loop {
  readonly isInner: boolean;
  readonly curves: number[];
  readonly sides: number[];
  readonly points: PlanePoint[];
  area: number;
  volume: number;
}

/** The points that stand for a curved side in a test of containment. */
const ARC_POINTS = 64;

/** The position of an end. */
export function endPoint({ curve, isLast }: CurveEnd, curves: readonly QuadraticCurve[]): PlanePoint {
  return curves[curve].at(isLast ? curves[curve].segments : 0);
}

/** The nodes of a curve. */
export function pointsOf(curve: QuadraticCurve): PlanePoint[] {
  return Array.from({ length: 2 * curve.segments + 1 }, (_, node) => [
    curve.nodes[2 * node],
    curve.nodes[2 * node + 1],
  ]);
}

/** The ends in counter-clockwise order. A `place` is the number of the side plus the fraction of the way along it. */
export function endsInOrder({ sides, curves, ends }: Partition): (CurveEnd & { readonly place: number })[] {
  return ends
    .map((end) => ({ ...end, place: end.side + sides[end.side].nearest(endPoint(end, curves))[0] }))
    .sort((a, b) => a.place - b.place);
}

function contains(polygon: readonly PlanePoint[], [x, y]: PlanePoint): boolean {
  const crossings = polygon.filter(([ax, ay], k) => {
    const [bx, by] = polygon.at(k - 1)!;
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossings.length % 2 === 1;
}

function loopsOf(partition: Partition, revolved: boolean): Loop[] {
  const { sides, curves } = partition;
  const loops: Loop[] = [];
  const begin = (isInner: boolean): Loop => {
    loops.push({ isInner, curves: [], sides: [], points: [], area: 0, volume: 0 });
    return loops.at(-1)!;
  };
  const addCurve = (loop: Loop, index: number): void => {
    const curve = loop.isInner ? curves[index] : curves[index].reversed();
    loop.curves.push(index);
    loop.points.push(...pointsOf(curve));
    loop.area += curve.volume(false);
    loop.volume += curve.volume(revolved);
  };
  const addSides = (loop: Loop, from: number, to: number): void => {
    for (let start = from; start < to; start = Math.floor(start) + 1) {
      const whole = Math.floor(start);
      const side = sides[whole % sides.length];
      const shares = [start - whole, Math.min(1, to - whole)] as const;
      const count = side.turn === 0 ? 1 : ARC_POINTS;
      for (let k = 1; k <= count; k++) loop.points.push(side.at(shares[0] + ((shares[1] - shares[0]) * k) / count));
      loop.sides.push(whole % sides.length);
      loop.area += side.volume(false, ...shares);
      loop.volume += side.volume(revolved, ...shares);
    }
  };
  const ends = endsInOrder(partition);
  for (const isInner of [true, false]) {
    const left = new Set(curves.keys());
    for (const first of left) {
      const loop = begin(isInner);
      for (let index = first; left.delete(index);) {
        addCurve(loop, index);
        const at = ends.findIndex((end) => end.curve === index && end.isLast === isInner);
        if (at < 0) break;
        const next = ends[(at + 1) % ends.length];
        addSides(loop, ends[at].place, next.place + (at + 1 === ends.length ? sides.length : 0));
        index = next.curve;
      }
    }
  }
  if (ends.length > 0) return loops;
  const outermost = loops.reduce((a, b) => (b.area < a.area ? b : a));
  addSides(begin(outermost.isInner), 0, sides.length);
  return loops;
}

/** The connected pieces of a partition, those of the inner part first. Periodic sides join none of them. */
export function regionsOf(partition: Partition, revolved: boolean): Region[] {
  const loops = loopsOf(partition, revolved);
  const faces = loops.filter(({ area }) => area > 0);
  const smallestFirst = faces.toSorted((a, b) => a.area - b.area);
  for (const hole of loops.filter(({ area }) => area <= 0)) {
    const face = smallestFirst.find(
      ({ isInner, points }) => isInner === hole.isInner && contains(points, hole.points[0]),
    );
    if (!face) continue;
    face.curves.push(...hole.curves);
    face.area += hole.area;
    face.volume += hole.volume;
  }
  return faces
    .map(({ isInner, curves, sides, area, volume }) => ({ isInner, curves, sides: [...new Set(sides)], area, volume }))
    .sort((a, b) => Number(b.isInner) - Number(a.isInner));
}

/** The same partition without some of its curves. Whatever else an end holds is kept. */
export function withoutCurves(partition: Partition, removed: readonly number[]): Partition {
  const kept = [...partition.curves.keys()].filter((index) => !removed.includes(index));
  return {
    sides: partition.sides,
    curves: kept.map((index) => partition.curves[index]),
    ends: partition.ends
      .filter(({ curve }) => kept.includes(curve))
      .map((end) => ({ ...end, curve: kept.indexOf(end.curve) })),
  };
}
