import { InputError } from '@meniscus/core';
import { referenceCell } from '@meniscus/quadrature';
import { place } from './arguments.js';
import { jacobianRatios } from './measures.js';
import { Mesh } from './mesh.js';
import { boundarySides, facetLayout, nodePoint, sideNodes, topology } from './topology.js';

/**
 * Throws an `InputError` that names the first fault of a mesh as it now stands: a coordinate that is not finite, a
 * folded cell, a facet with three cells or with two on the same side, neighbours that disagree on a curved facet's
 * nodes, a boundary that is not made of facets, or a named point that is not a vertex.
 */
export function checkMesh(mesh: Mesh): void {
  const fail = (message: string, key = 'cells'): never => {
    throw new InputError(message, { key });
  };
  const folded = jacobianRatios(mesh).findIndex((ratio) => ratio <= 0);
  if (folded >= 0 && mesh.coordinates.every(Number.isFinite)) {
    fail(`Cell ${folded}, at ${place(...nodePoint(mesh, mesh.cells[folded * mesh.nodesPerCell]))}, is folded or flat.`);
  }
  new Mesh({ ...mesh });

  const { opposite } = topology(mesh);
  const { shape, nodes } = facetLayout(mesh);
  opposite.forEach((other, side) => {
    if (other < 0 || other > side) return;
    const [mine, theirs] = [sideNodes(mesh, nodes, side), sideNodes(mesh, nodes, other)];
    const count = shape.vertexCount;
    const between = (): string =>
      `Cells ${Math.floor(other / nodes.length)} and ${Math.floor(side / nodes.length)}, ` +
      `at the facet with vertices ${mine.slice(0, count).join(', ')},`;
    if (opposite[other] !== side) fail(`${between()} meet a third cell there.`);
    if (!mine.every((node) => theirs.includes(node))) fail(`${between()} do not share its other nodes.`);
    const first = theirs.indexOf(mine[0]);
    const reversed =
      count === 1
        ? side % 2 !== other % 2
        : count === 2
          ? first === 1
          : theirs[(first + count - 1) % count] === mine[1];
    if (!reversed) fail(`${between()} ${mesh.dimension === mesh.spaceDimension ? 'overlap' : 'face opposite ways'}.`);
  });
  for (const name of mesh.boundaries.keys()) boundarySides(mesh, name);

  const vertexCount = referenceCell(mesh.cellType).vertices.length;
  const isVertex = new Uint8Array(mesh.nodeCount);
  mesh.cells.forEach((node, entry) => (isVertex[node] |= Number(entry % mesh.nodesPerCell < vertexCount)));
  for (const [name, list] of mesh.points) {
    const stray = list.find((node) => !isVertex[node]);
    if (stray !== undefined)
      fail(`The point "${name}" is node ${stray}, which is not a vertex of any cell.`, `points.${name}`);
  }
}
