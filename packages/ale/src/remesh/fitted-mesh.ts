import { checkKeys, InputError } from '@meniscus/core';
import { Mesh, triangulate } from '@meniscus/mesh';
import type { Curve } from '@meniscus/mesh';
import { Arc, type PlanePoint, type QuadraticCurve } from '@meniscus/interface-curve';

/** A polygon, and the curves that divide it into an inner and an outer part. */
export interface FittedMeshOptions {
  /** The corners, counter-clockwise. Side `k` starts at corner `k`, and becomes the boundary `side k`. */
  readonly corners: readonly PlanePoint[];
  /** The angle in radians by which each side turns left, as a circular arc. By default the sides are straight. */
  readonly turns?: readonly number[];
  /** Closed curves, or open ones that end on sides or corners, with the inner part on their left. They become `curve k`. */
  readonly curves: readonly QuadraticCurve[];
  /** The length of an edge. The curves keep their own segments. */
  readonly size: (x: number, y: number) => number;
  /** How much longer edges may get per unit distance from short segments. */
  readonly grading?: number;
  /** Two sides that are periodic images of each other. */
  readonly periodic?: readonly [number, number];
  /** Leaves the outer part empty. */
  readonly innerOnly?: boolean;
  /** Whether x is a radius. */
  readonly axisymmetric?: boolean;
  /** A mesh with more cells is refused. */
  readonly maxCells?: number;
}

/** A curve ends on a corner if it is within this fraction of the greatest coordinate. */
const ON_CORNER = 1e-13;

/** The side of a polygon that is nearest to a point, the share of the way along it, and the distance from it. */
export function nearestSide(
  corners: readonly PlanePoint[],
  point: PlanePoint,
  turns?: readonly number[],
): [side: number, share: number, distance: number] {
  const candidates = Arc.around(corners, turns).map((arc, side): [number, number, number] => [
    side,
    ...arc.nearest(point),
  ]);
  return candidates.reduce((best, other) => (other[2] < best[2] ? other : best));
}

/** The stretch of a side between two points, in arcs of at most a right angle. */
function stretchOf(arc: Arc, from: PlanePoint, to: PlanePoint): Curve {
  const [start, end] = [from, to].map((point) => arc.nearest(point)[0]);
  const count = Math.max(1, Math.ceil((Math.abs(arc.turn) * (end - start)) / (Math.PI / 2)));
  const between = Array.from({ length: count - 1 }, (_, k) => arc.at(start + ((end - start) * (k + 1)) / count));
  return { path: [from, ...between, to], centre: arc.centre };
}

/** The sides, cut at the ends of the curves. Going round, the inner part starts where a curve ends. */
function sidePieces(options: FittedMeshOptions, ends: readonly { at: PlanePoint; isLast: boolean }[]): Curve[] {
  const { turns, curves, innerOnly } = options;
  const reach = ON_CORNER * Math.max(...options.corners.flat().map(Math.abs));
  const corners = options.corners.map(
    ([x, y]) => ends.find(({ at }) => Math.hypot(at[0] - x, at[1] - y) <= reach)?.at ?? ([x, y] as const),
  );
  const cuts = ends
    .map((end) => ({ ...end, place: nearestSide(corners, end.at, turns) }))
    .sort((a, b) => a.place[0] - b.place[0] || a.place[1] - b.place[1]);
  if (cuts.some((cut, k) => cut.isLast === cuts[(k + 1) % cuts.length].isLast)) {
    throw new InputError('The open curves disagree on which side is the inner one: each must have it on its left.');
  }
  const outermost = curves.map((curve) => curve.volume(false)).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
  let isInner = cuts.at(-1)?.isLast ?? outermost < 0;
  return Arc.around(corners, turns).flatMap((arc, side) => {
    const pieces: Curve[] = [];
    let { from } = arc;
    for (const cut of [...cuts.filter(({ place }) => place[0] === side), undefined]) {
      const to = cut?.at ?? arc.to;
      if (to !== from && (isInner || !innerOnly)) pieces.push({ name: `side ${side}`, ...stretchOf(arc, from, to) });
      from = to;
      isInner = cut?.isLast ?? isInner;
    }
    return pieces;
  });
}

/** Each cell's directed edges, as `from * nodeCount + to`, with the cell and the edge's middle node. */
function directedEdges({ cells, cellCount, nodeCount }: Mesh): Map<number, [cell: number, middle: number]> {
  const edges = new Map<number, [number, number]>();
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0; k < 3; k++)
      edges.set(cells[6 * cell + k] * nodeCount + cells[6 * cell + ((k + 1) % 3)], [cell, cells[6 * cell + 3 + k]]);
  }
  return edges;
}

/** The mesh's nodes along `curve k` of a fitted mesh, in the order of the curve's own nodes. */
export function curveNodes(mesh: Mesh): Int32Array[] {
  const edges = directedEdges(mesh);
  const lists: Int32Array[] = [];
  for (let pairs; (pairs = mesh.boundaries.get(`curve ${lists.length}`));) {
    const nodes = [pairs[0]];
    for (let k = 0; k < pairs.length; k += 2)
      nodes.push(edges.get(pairs[k] * mesh.nodeCount + pairs[k + 1])![1], pairs[k + 1]);
    lists.push(Int32Array.from(nodes));
  }
  return lists;
}

/**
 * A mesh of curved triangles whose edges follow the curves exactly; other edges are straight, unless they lie on a curved side. Its regions are `inner`
 * and `outer`, each where there is any.
 */
export function fittedMesh(options: FittedMeshOptions): Mesh {
  const keys = ['corners', 'turns', 'curves', 'size', 'grading', 'periodic', 'innerOnly', 'axisymmetric', 'maxCells'];
  checkKeys('fittedMesh', options, keys);
  const { curves, size, grading, periodic, innerOnly = false, axisymmetric, maxCells } = options;
  const paths = curves.map((curve) =>
    Array.from({ length: curve.segments + (curve.isClosed ? 0 : 1) }, (_, vertex) => curve.at(vertex)),
  );
  const ends = paths.flatMap((path, k) =>
    curves[k].isClosed ? [] : [path[0], path.at(-1)!].map((at, last) => ({ at, isLast: last === 1 })),
  );
  const outline = [
    ...sidePieces(options, ends),
    ...paths.map((path, k) => ({ name: `curve ${k}`, path, closed: curves[k].isClosed, split: false, chords: false })),
  ];
  const holes = curves.flatMap((curve) => {
    const [[ax, ay], [bx, by]] = [curve.at(0), curve.at(1)];
    return innerOnly && curve.isClosed && curve.volume(false) < 0
      ? [[(ax + bx) / 2 + (by - ay) / 100, (ay + by) / 2 - (bx - ax) / 100]]
      : [];
  });
  const names = periodic?.map((side) => `side ${side}`).filter((name) => outline.some((piece) => piece.name === name));
  const straight = triangulate({
    curves: outline,
    periodic: names?.length === 2 ? [[names[0], names[1]]] : [],
    ...{ size, grading, holes, maxCells, minAngle: 22, cornerCells: innerOnly, order: 2 },
  });

  const { nodeCount, cells, coordinates } = straight;
  const edges = directedEdges(straight);
  const [barriers, inner] = [new Set<number>(), new Set<number>()];
  curveNodes(straight).forEach((nodes, k) => {
    nodes.forEach((node, place) => coordinates.set(curves[k].nodes.subarray(2 * place, 2 * place + 2), 2 * node));
    for (let place = 0; place + 2 < nodes.length; place += 2) {
      barriers.add(nodes[place + 1]);
      inner.add(edges.get(nodes[place] * nodeCount + nodes[place + 2])![0]);
    }
  });
  for (const cell of inner) {
    for (let k = 0; k < 3; k++) {
      const beyond = edges.get(cells[6 * cell + ((k + 1) % 3)] * nodeCount + cells[6 * cell + k]);
      if (beyond && !barriers.has(beyond[1])) inner.add(beyond[0]);
    }
  }
  const numbers = Int32Array.from({ length: straight.cellCount }, (_, cell) => cell);
  const regions = Object.entries({
    inner: numbers.filter((cell) => inner.has(cell)),
    outer: numbers.filter((cell) => !inner.has(cell)),
  });
  return new Mesh({ ...straight, axisymmetric, regions: new Map(regions.filter(([, members]) => members.length > 0)) });
}
