import { DisjointSets } from '@meniscus/core';

/** For each node of some cells of `size` nodes each, one node that stands for its connected body. `ties` lists pairs of nodes that are joined too. */
export function bodiesOf(nodeCount: number, cells: Int32Array, ties: ArrayLike<number>, size = 6): Int32Array {
  const bodies = new DisjointSets(nodeCount);
  for (let k = 0; k < ties.length; k += 2) bodies.union(ties[k], ties[k + 1]);
  cells.forEach((node, at) => bodies.union(node, cells[at - (at % size)]));
  return Int32Array.from({ length: nodeCount }, (_, node) => bodies.find(node));
}
