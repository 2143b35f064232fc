/** For each node of some quadratic triangles, one node that stands for its connected body. `ties` lists pairs of nodes that are joined too. */
export function bodiesOf(nodeCount: number, cells: Int32Array, ties: ArrayLike<number>): Int32Array {
  const parents = Int32Array.from({ length: nodeCount }, (_, node) => node);
  const root = (node: number): number => {
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (let k = 0; k < ties.length; k += 2) parents[root(ties[k])] = root(ties[k + 1]);
  cells.forEach((node, at) => (parents[root(node)] = root(cells[at - (at % 6)])));
  return parents.map((_, node) => root(node));
}
