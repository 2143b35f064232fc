import type { Figures } from '../bench.js';
import { agreed, count, tiny, type Row } from '../row.js';

const BOUNDS = {
  first: `The line for a second mesh is the same work once its code is compiled, and much of that is the system's handing out
  fresh pages. The rest is Node's compilers, which share the core.`,
  again: `With so few points in a cell there is little arithmetic to save. What is left is one indirect read for each
  coordinate, and one indirect addition for each product.`,
};

export const assembly: Row<{ cells: string; ours: Figures; peer: Figures; difference: number }[]> = {
  name: 'assembly',
  title: 'Assembly',
  peers: ['python'],
  measure: (bench) =>
    [
      { cells: 'P1 tetrahedra', dimension: 3, side: bench.small ? 8 : 39 },
      { cells: 'P2 triangles', dimension: 2, side: bench.small ? 16 : 256 },
    ].map(({ cells, dimension, side }) => {
      const { ours, peer } = bench.best(
        ['first', 'warm', 'again', 'againByDefault', 'written'],
        {
          ours: () => bench.ours('assemble', 'mesh', dimension, side),
          peer: () => bench.python('assemble', 'mesh', dimension),
        },
        { brief: true },
      );
      const differences = ['probe', 'writtenProbe'].map((name) => agreed(name, ours[name] / peer[name] - 1, 1e-9));
      return { cells, ours, peer, difference: Math.max(...differences) };
    }),
  describe: (meshes) => ({
    comparisons: meshes.flatMap(({ cells, ours, peer }) => {
      const line = (work: string, name: string, target: number, bound: string) => ({
        work: `Assembly, ${cells}, ${work}`,
        peer: 'scikit-fem',
        ours: ours[name],
        theirs: peer[name],
        target,
        bound,
      });
      return [
        line(`${count(ours.unknowns)} nodes: first time`, 'first', 3, BOUNDS.first),
        { work: 'The same, on a second mesh in that process', peer: 'scikit-fem', ours: ours.warm, theirs: peer.warm },
        line('known pattern', 'again', 10, BOUNDS.again),
        { work: 'The same', peer: 'scikit-fem, default quadrature', ours: ours.again, theirs: peer.againByDefault },
        line("user's form, known pattern", 'written', 3, BOUNDS.again),
      ];
    }),
    text: [
      String.raw`Both sides start from the same mesh, and make a compressed matrix and a load vector; ours is one call of ${'`linearSystem()`'}. The first time is in a new
      process, and includes numbering the nodes, the pattern, and on our side compiling the form. On a known pattern, the
      best of 3, scikit-fem keeps its basis and we keep the problem; we compute the cells' geometry again, and scikit-fem
      sorts its entries again, having no way to keep a pattern. scikit-fem is given the lowest order of quadrature that
      is exact. Each side runs in three times the usual number of processes. The user's form is $\int (1 + xy)\nabla u\cdot\nabla v + (x\,\partial_x u + u)v$. For two smooth functions,
      $v^T(Au - b)$ agrees to ${tiny(Math.max(...meshes.map(({ difference }) => difference)))}.`,
    ],
  }),
};
