// Small, smooth changes of curves.
import { span } from './arc.js';
import { pointsOf, regionsOf, type Partition } from './partition.js';
import { QuadraticCurve, type PlanePoint } from './quadratic-curve.js';

/** A swelling fades out over this fraction of an open curve's length, toward each end. */
const END_FADE = 0.2;
/** The steps of the chord method that find its height, and those of Newton's method that then take the volume to round-off. */
const ROUNDS = 4;

/** The distance along a curve to each of its nodes, by their polygon. */
export function distancesAlong(curve: QuadraticCurve): number[] {
  let total = 0;
  return pointsOf(curve).map((point, node, all) => (total += Math.hypot(...span(all[Math.max(0, node - 1)], point))));
}

function smoothStep(share: number): number {
  const s = Math.min(1, share);
  return s * s * (3 - 2 * s);
}

/** The volume of a partition's inner part. */
export function innerVolume(partition: Partition, revolved: boolean): number {
  return regionsOf(partition, revolved).reduce((total, { isInner, volume }) => total + (isInner ? volume : 0), 0);
}

/** The move of each node, per unit height of a swelling that spares the ends, and whatever is within `reach` of `spared`. */
function swelling(curve: QuadraticCurve, spared: readonly PlanePoint[], reach: number): Float64Array {
  const along = distancesAlong(curve);
  const length = along.at(-1)!;
  const moves = pointsOf(curve).flatMap((point, node) => {
    const fromEnds = curve.isClosed ? 1 : Math.min(along[node], length - along[node]) / (END_FADE * length);
    const fromSpared = Math.min(...spared.map((other) => Math.hypot(...span(point, other)))) / reach;
    const parameter = curve.isClosed ? (node / 2) % curve.segments : node / 2;
    return curve.normal(parameter).map((part) => part * smoothStep(fromEnds) * smoothStep(fromSpared));
  });
  return Float64Array.from(moves);
}

/**
 * Gives the inner part a volume, by moving some curves smoothly along their normals. Their ends stay, and so do their
 * points near `spared`.
 */
export function withVolume(
  partition: Partition,
  volume: number,
  revolved: boolean,
  moved: readonly number[],
  spared: readonly PlanePoint[] = [],
  reach = 1,
): Partition {
  const given = moved.map((index) => partition.curves[index]);
  const moves = given.map((curve) => swelling(curve, spared, reach));
  const swollen = (height: number): QuadraticCurve[] =>
    given.map(({ nodes }, k) => new QuadraticCurve(nodes.map((value, at) => value + height * moves[k][at])));
  const volumeOf = (curves: readonly QuadraticCurve[]): number =>
    curves.reduce((total, curve) => total + curve.volume(revolved), 0);
  const wanted = volumeOf(given) + volume - innerVolume(partition, revolved);
  const probe = 1e-6 * distancesAlong(given[0]).at(-1)!;
  const slope = (volumeOf(swollen(probe)) - volumeOf(given)) / probe;
  let height = 0;
  for (let round = 0; round < ROUNDS; round++) height += (wanted - volumeOf(swollen(height))) / slope;
  const results = swollen(height);
  const largest = results.reduce((a, b) => (distancesAlong(b).at(-1)! > distancesAlong(a).at(-1)! ? b : a));
  for (let round = 0; round < ROUNDS; round++) largest.inflate(wanted - volumeOf(results), revolved);
  return { ...partition, curves: partition.curves.map((curve, index) => results[moved.indexOf(index)] ?? curve) };
}

/** A curve with one end moved to a point. The move fades out along half of the curve. */
export function withEndAt(curve: QuadraticCurve, isLast: boolean, point: PlanePoint): QuadraticCurve {
  if (isLast) return withEndAt(curve.reversed(), false, point).reversed();
  const along = distancesAlong(curve);
  const move = span(curve.at(0), point);
  const share = (node: number): number => 1 - smoothStep((2 * along[node]) / along.at(-1)!);
  const nodes = curve.nodes.map((value, at) => value + share(at >> 1) * move[at & 1]);
  nodes.set(point);
  return new QuadraticCurve(nodes);
}
