import { span } from './arc.js';
import { necksOf, type Neck } from './necks.js';
import { endsInOrder, pointsOf, regionsOf, withoutCurves, type Partition } from './partition.js';
import type { PlanePoint, QuadraticCurve } from './quadratic-curve.js';
import { distancesAlong, innerVolume, withVolume } from './reshape.js';
import { spliced, type Spliced } from './splice.js';

/** How a neck is closed. */
export interface SurgeryOptions {
  /** The width below which a neck counts as closed, by what it faces: a side's number, or `undefined` for a curve. */
  readonly cutWidth: (side: number | undefined) => number;
  /** Whether x is a radius. */
  readonly revolved: boolean;
}

/** A partition whose topology has changed. */
export interface Surgery extends Partition {
  /** For each curve, the numbers of the earlier ones that it has parts of. */
  readonly origins: readonly (readonly number[])[];
}

/** A neck is removed up to the first of these multiples of the cutting width that leaves room around the new links. */
const REACHES = [1.5, 2, 2.7, 3.6, 5, 7, 10, 14, 20];
/** That room, in cutting widths. */
const CLEARANCE = 0.7;
/** A new region is given up if its area over its curve's length is below so many cutting widths. */
const LEAST_THICKNESS = 1.5;
/** Within so many cutting widths of the links, the curves do not move to restore the volume. */
const SPARED = 6;

function cross([ax, ay]: PlanePoint, [bx, by]: PlanePoint): number {
  return ax * by - ay * bx;
}

/** Whether the polygons of two curves' nodes cross. Sharing a node is no crossing. */
function crosses(first: QuadraticCurve, second: QuadraticCurve): boolean {
  const separates = (a: PlanePoint, b: PlanePoint, c: PlanePoint, d: PlanePoint): boolean =>
    cross(span(a, b), span(a, c)) * cross(span(a, b), span(a, d)) < 0;
  const others = pointsOf(second);
  return pointsOf(first).some((b, k, own) =>
    others.some(
      (d, j) => k * j > 0 && separates(own[k - 1], b, others[j - 1], d) && separates(others[j - 1], d, own[k - 1], b),
    ),
  );
}

/** Whether the curves still divide the domain: the links stay inside it, and cross nothing. */
function isSimple(result: Spliced): boolean {
  const { sides, curves, links } = result;
  const alternates = endsInOrder(result).every(({ isLast }, k, all) => isLast !== all.at(k - 1)!.isLast);
  const isInside = (point: PlanePoint): boolean => {
    const nearest = sides.reduce((a, b) => (b.nearest(point)[1] < a.nearest(point)[1] ? b : a));
    return nearest.place(point)[1] > 0;
  };
  return (
    alternates &&
    links.every((link) => pointsOf(link).slice(1, -1).every(isInside) && !curves.some((curve) => crosses(link, curve)))
  );
}

/** The result without the slivers that the cut has left. */
function withoutRemnants(result: Spliced, earlier: Partition, width: number): Spliced {
  const remnants = regionsOf(result, false).flatMap(({ curves: [index, ...others], area }) => {
    const curve = result.curves[index];
    const isNew = others.length === 0 && curve !== undefined && !earlier.curves.includes(curve);
    return isNew && area < LEAST_THICKNESS * width * distancesAlong(curve).at(-1)! ? [index] : [];
  });
  const rest = withoutCurves(result, remnants);
  const isKept = ({ nodes }: QuadraticCurve): boolean =>
    rest.curves.some((curve) => pointsOf(curve).some(([x, y]) => x === nodes[2] && y === nodes[3]));
  return {
    ...rest,
    origins: result.origins.filter((_, index) => !remnants.includes(index)),
    links: result.links.filter(isKept),
  };
}

function hasRoom(result: Spliced, { cutWidth }: SurgeryOptions): boolean {
  const near = result.links.flatMap(pointsOf);
  return necksOf(result).every(({ curve, parameter, width, facing }) => {
    const least = cutWidth(typeof facing === 'number' ? facing : undefined);
    const point = result.curves[curve].at(parameter);
    return width >= CLEARANCE * least || near.every((other) => Math.hypot(...span(point, other)) > least);
  });
}

/**
 * Closes a neck: a thread breaks, a film opens, or two bodies join. The narrow stretch is replaced by round links, slivers
 * thinner than the cutting width are given up, and the changed curves then move a little, so that the inner volume is kept.
 * Gives nothing if no cut leaves a partition with room around its links.
 */
export function closeNeck(partition: Partition, neck: Neck, options: SurgeryOptions): Surgery | undefined {
  const { cutWidth, revolved } = options;
  const width = cutWidth(typeof neck.facing === 'number' ? neck.facing : undefined);
  for (const reach of REACHES) {
    const whole = spliced(partition, neck, Math.max(reach * width, REACHES[0] * neck.width));
    if (!whole || whole.curves.length === 0) return undefined;
    if (!isSimple(whole)) continue;
    const result = withoutRemnants(whole, partition, width);
    if (result.curves.length === 0) return undefined;
    if (!hasRoom(result, options)) continue;
    const all = [...result.curves.keys()];
    const changed = all.filter((index) => !partition.curves.includes(result.curves[index]));
    const volume = innerVolume(partition, revolved);
    const spared = result.links.flatMap(pointsOf);
    const restored = withVolume(result, volume, revolved, changed.length > 0 ? changed : all, spared, SPARED * width);
    return { sides: restored.sides, curves: restored.curves, ends: restored.ends, origins: result.origins };
  }
  return undefined;
}
