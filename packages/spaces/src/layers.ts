import { InputError } from '@meniscus/core';
import { referenceCell } from '@meniscus/quadrature';
import { Topology } from './topology.js';

const mostLayers = 500;

function checkedCount(count: number, ratio: number): number {
  if (count >= 0 && count <= mostLayers && ratio ** -Math.floor(count) > 1e-12) return Math.floor(count);
  throw new InputError(
    `There can be 0 to ${mostLayers} layers, down to 1e-12 of a cell, but not ${count} with the ratio ${ratio}.`,
    { key: 'layers' },
  );
}

/**
 * For each axis of each hexahedron, the end toward which it is cut, if it is. A cut starts parallel to one of the faces, and
 * must go on through every cell that shares an edge which it crosses.
 */
function cutEnds(cells: Topology, faces: Topology): (number | undefined)[][] {
  const { vertices: corners } = referenceCell('hexahedron');
  const ends = Array.from({ length: cells.count }, (): (number | undefined)[] => [undefined, undefined, undefined]);
  const sideOf = (cell: number, axis: number, end: number): number[] =>
    [0, 1, 2, 3].map((k) => {
      const place = [k & 1, k >> 1].toSpliced(axis, 0, end);
      return cells.vertices[8 * cell + corners.findIndex((corner) => corner.every((at, along) => at === place[along]))];
    });
  type Cut = readonly [cell: number, axis: number, end: number];
  const edgesOf = ([cell, axis, end]: Cut): number[] => {
    const far = sideOf(cell, axis, 1 - end);
    return sideOf(cell, axis, end).map((root, k) => root * cells.vertexLimit + far[k]);
  };
  const all = ends.flatMap((_, cell) => [0, 1, 2].flatMap((axis) => [0, 1].map((end): Cut => [cell, axis, end])));
  const crossing = new Map<number, Cut[]>();
  for (const cut of all) for (const edge of edgesOf(cut)) crossing.set(edge, [...(crossing.get(edge) ?? []), cut]);
  const pending = all.filter((cut) => faces.holders(sideOf(...cut), 4, []) > 0);
  for (let cut = pending.pop(); cut; cut = pending.pop()) {
    const [cell, axis, end] = cut;
    if (ends[cell][axis] === 1 - end)
      throw new InputError('To be cut into layers, a hexahedron must not lie between two parts of the surface.');
    if (ends[cell][axis] === undefined) pending.push(...edgesOf(cut).flatMap((edge) => crossing.get(edge)!));
    ends[cell][axis] = end;
  }
  return ends;
}

/** Cuts the hexahedra on some faces parallel to those. Their pieces must match, so all get the greatest number of layers. */
function layeredBricks(cells: Topology, faces: Topology, layers: (vertex: number) => number, ratio: number): Topology {
  const count = checkedCount(
    faces.vertices.reduce((most, vertex) => Math.max(most, layers(vertex)), 0),
    ratio,
  );
  const shares = [0, ...Array.from({ length: count }, (_, layer) => ratio ** (layer - count)), 1];
  const { vertices: corners } = referenceCell('hexahedron');
  const edgePoints = { from: [] as number[], to: [] as number[], share: [] as number[] };
  const known = new Map<string, number>();
  const vertices: number[] = [];
  for (const [cell, ends] of cutEnds(cells, faces).entries()) {
    const own = cells.vertices.subarray(8 * cell, 8 * cell + 8);
    const cuts = ends.map((end) => (end === undefined ? 1 : count + 1));
    /** The vertex at some numbers of pieces along each axis. */
    const vertexAt = (place: number[]): number => {
      const axis = place.findIndex((at, along) => at % cuts[along] !== 0);
      if (axis < 0)
        return own[corners.findIndex((corner) => corner.every((end, along) => end * cuts[along] === place[along]))];
      const depthOf = (along: number): number => (ends[along] === 0 ? place[along] : cuts[along] - place[along]);
      const endsOf = (along: number): number[] =>
        [ends[along]!, 1 - ends[along]!].map((end) => vertexAt(place.with(along, end * cuts[along])));
      // A neighbour may take the axes in another order, so the key names the cuts along all of them.
      const key = place
        .flatMap((at, along) => (at % cuts[along] === 0 ? [] : `${endsOf(along)} ${depthOf(along)}`))
        .sort()
        .join();
      if (!known.has(key)) {
        const [from, to] = endsOf(axis);
        known.set(key, cells.mesh.nodeCount + edgePoints.from.length);
        edgePoints.from.push(from);
        edgePoints.to.push(to);
        edgePoints.share.push(shares[depthOf(axis)]);
      }
      return known.get(key)!;
    };
    for (let piece = 0; piece < cuts[0] * cuts[1] * cuts[2]; piece++) {
      const first = [piece % cuts[0], Math.floor(piece / cuts[0]) % cuts[1], Math.floor(piece / (cuts[0] * cuts[1]))];
      vertices.push(...corners.map((corner) => vertexAt(corner.map((end, axis) => first[axis] + end))));
    }
  }
  return new Topology({ mesh: cells.mesh, cellType: 'hexahedron', vertices: Int32Array.from(vertices), edgePoints });
}

/**
 * Cuts the triangles that touch a curve along lines parallel to it. Every edge that leaves a vertex of the curve is cut
 * at the shares `ratio^-1 … ratio^-layers(vertex)` of its length, and the strips between two such edges are filled with
 * triangles. Each piece lies in one cell of the mesh, so the result is valid wherever the mesh is.
 */
export function layeredTopology(
  cells: Topology,
  curve: Topology,
  layers: (vertex: number) => number,
  ratio: number,
): Topology {
  if (cells.cellType === 'hexahedron' && !cells.edgePoints && curve.dimension === 2)
    return layeredBricks(cells, curve, layers, ratio);
  if (cells.cellType !== 'triangle' || cells.edgePoints || curve.cellType !== 'line') {
    throw new InputError(
      'Layers are cut from the triangles of a mesh, along a curve of its edges; or from hexahedra, along their faces.',
    );
  }
  const onCurve = new Set(curve.vertices);
  const edgePoints = { from: [] as number[], to: [] as number[], share: [] as number[] };
  const spokes = new Map<number, number[]>();
  /** The points of an edge, from its far end to its root on the curve. */
  const spoke = (root: number, far: number): number[] => {
    const key = root * cells.vertexLimit + far;
    if (!spokes.has(key)) {
      const [points, count] = [[far], checkedCount(layers(root), ratio)];
      for (let layer = 1; layer <= count; layer++) {
        points.push(cells.mesh.nodeCount + edgePoints.from.length);
        edgePoints.from.push(root);
        edgePoints.to.push(far);
        edgePoints.share.push(ratio ** -layer);
      }
      spokes.set(key, [...points, root]);
    }
    return spokes.get(key)!;
  };
  const vertices: number[] = [];
  /** Fills the strip between two spokes, where (left[k + 1], right[k + 1], right[k]) runs counter-clockwise. */
  const fill = (left: number[], right: number[]): void => {
    const add = (a: number, b: number, c: number): unknown => a !== b && b !== c && a !== c && vertices.push(a, b, c);
    const start = left[0] === right[0] ? 1 : 0;
    if (start === 1) add(left[1], right[1], left[0]);
    for (let i = start, j = start; i < left.length - 1 || j < right.length - 1;) {
      const leftNext =
        j === right.length - 1 || (i < left.length - 1 && (j === right.length - 2 || (i <= j && i < left.length - 2)));
      if (leftNext) add(left[i + 1], right[j], left[i++]);
      else add(left[i], right[j + 1], right[j++]);
    }
  };
  for (let cell = 0; cell < cells.count; cell++) {
    const corners = [...cells.vertices.subarray(3 * cell, 3 * cell + 3)];
    const touching = corners.filter((vertex) => onCurve.has(vertex)).length;
    // Turn the cell so that it starts with the one vertex that differs from the other two.
    const odd = corners.findIndex((vertex) => onCurve.has(vertex) === (touching === 1));
    const [a, b, c] = [0, 1, 2].map((k) => corners[(odd + k) % 3]);
    if (touching === 1) fill(spoke(a, c), spoke(a, b));
    else if (touching === 2) fill(spoke(b, a), spoke(c, a));
    else vertices.push(...corners);
  }
  return new Topology({ mesh: cells.mesh, cellType: 'triangle', vertices: Int32Array.from(vertices), edgePoints });
}
