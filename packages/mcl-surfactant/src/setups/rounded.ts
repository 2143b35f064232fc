import { Arc, type PlanePoint } from '@meniscus/interface-curve';

/** A path of straight lines through some points, with a circular arc in place of each corner. Its parameter is the fraction of its length. */
export function roundedPath(
  points: readonly PlanePoint[],
  isClosed: boolean,
  radius = Infinity,
): (share: number) => PlanePoint {
  const edges = Arc.around(points).slice(0, isClosed ? undefined : -1);
  const isCorner = (vertex: number): boolean => isClosed || (vertex > 0 && vertex < edges.length);
  const turnAt = (vertex: number): number => {
    const [ax, ay] = edges.at(vertex - 1)!.tangent(0);
    const [bx, by] = edges[vertex % edges.length].tangent(0);
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  };
  /** How much of each edge beside a vertex its arc takes. An edge between two corners gives each at most half. */
  const trimAt = (vertex: number): number => {
    if (!isCorner(vertex) || turnAt(vertex) === 0) return 0;
    const before = edges.at(vertex - 1)!.length / (isCorner(vertex - 1) ? 2 : 1);
    const after = edges[vertex % edges.length].length / (isCorner(vertex + 1) ? 2 : 1);
    return Math.min(before, after, radius * Math.abs(Math.tan(turnAt(vertex) / 2)));
  };
  const stretches = edges.map((edge, k) => [
    edge.at(trimAt(k) / edge.length),
    edge.at(1 - trimAt(k + 1) / edge.length),
  ]);
  const pieces = stretches
    .flatMap(([from, to], k) => [
      new Arc(from, to),
      ...(isCorner(k + 1) ? [new Arc(to, stretches[(k + 1) % edges.length][0], turnAt(k + 1))] : []),
    ])
    .filter(({ length }) => length > 0);
  const total = pieces.reduce((sum, { length }) => sum + length, 0);
  return (share) => {
    let left = share * total;
    for (const piece of pieces) {
      if (left < piece.length) return piece.at(left / piece.length);
      left -= piece.length;
    }
    return pieces.at(-1)!.to;
  };
}
