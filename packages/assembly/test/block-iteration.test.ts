import { NumericalError } from '@meniscus/core';
import { math, parameter } from '@meniscus/expression';
import { rectangle } from '@meniscus/mesh';
import { boundary, cells, field, fixed, follows, grad, P2 } from '@meniscus/spaces';
import { BlockIteration, ChordIteration, problem } from '../src/index.js';

/** −Δu + u³ = load + coupling v and −Δv + v = −30 u, with both fixed on the boundary. */
function pair(coupling: number) {
  const [mesh, load] = [rectangle({ cells: 5 }), parameter(0)];
  const [u, v] = [field(cells(mesh), P2), field(cells(mesh), P2)];
  const terms = [
    math`dot(${grad(u)}, ${grad(u.test)}) + (${u}^3 - ${load} - ${coupling} * ${v}) * ${u.test}`,
    math`dot(${grad(v)}, ${grad(v.test)}) + (${v} + 30 * ${u}) * ${v.test}`,
  ].map((integrand) => cells(mesh).integral(integrand));
  const constraints = [fixed(u, boundary(mesh), 0), fixed(v, boundary(mesh), math`0.1 * ${load}`)];
  const equations = problem({ unknowns: { u, v }, terms, constraints });
  return { u, v, load, terms, equations, weights: new Float64Array(equations.size).fill(1) };
}

it.each([
  ['one way', 0, false, false],
  ['weakly', 1e-3, false, false],
  ['weakly, one of them auxiliary', 1e-3, false, true],
  ['too strongly for sweeps', 100, true, false],
])("finds Newton's solution of fields that are coupled %s", (_, coupling, isCoupled, isAuxiliary) => {
  const { u, v, load, equations, weights } = pair(coupling);
  const iteration = new BlockIteration(equations, [[u], [v]], { auxiliary: isAuxiliary ? [v] : [] });
  for (let step = 1; step <= 25; step++) {
    load.value = step;
    iteration.solve({ weights, tolerance: 1e-7, reduction: isAuxiliary ? 0.1 : 1 });
    const found = equations.read();
    equations.solve();
    expect(Math.max(...equations.read().map((value, k) => Math.abs(value - found[k])))).toBeLessThan(2e-6);
    equations.write(found);
  }
  expect(iteration.isCoupled).toBe(isCoupled);
});

it('sweeps through a stiff exchange on a boundary, if the first block expects the response', () => {
  const solved = (responds: boolean) => {
    const mesh = rectangle({ cells: 4 });
    const wall = boundary(mesh, 'bottom');
    const [u, layer, c] = [field(wall, P2), field(wall, P2), field(cells(mesh), P2)];
    const terms = [
      wall.integral(
        math`(${layer} + ${u} - 2) * ${layer.test} + 1e4 * (${layer} - ${c}) * (${layer.test} - ${c.test})`,
      ),
      wall.integral(math`(${u} - 8 * ${layer}) * ${u.test}`),
      cells(mesh).integral(math`dot(${grad(c)}, ${grad(c.test)})`),
    ];
    const equations = problem({ unknowns: { u, layer, c }, terms, constraints: [fixed(c, boundary(mesh, 'top'), 0)] });
    const responses = responds ? [{ field: c, on: wall, conductance: 0.8 }] : [];
    const iteration = new BlockIteration(
      equations,
      [
        [u, layer],
        [layer, c],
      ],
      { sweeps: 12, mayCouple: false, responses },
    );
    iteration.solve({ weights: new Float64Array(equations.size).fill(1), tolerance: 1e-6 });
    return c.at([0.3, 0]);
  };
  expect(solved(true)).toBeCloseTo(0.2, 4);
  expect(() => solved(false)).toThrow(NumericalError);
});

it('refuses blocks that leave out an unknown, or that a constraint ties together', () => {
  const { u, v, terms, equations } = pair(1);
  expect(() => new BlockIteration(equations, [[u]])).toThrow(/"v" is in no block/);
  const tied = problem({ unknowns: { u, v }, terms, constraints: [follows(v, u, boundary(u.mesh))] });
  const weights = new Float64Array(tied.size).fill(1);
  expect(() => new BlockIteration(tied, [[u], [v]]).solve({ weights, tolerance: 1e-7 })).toThrow(/different blocks/);
});

it('keeps its factors in double precision where single ones would not converge', () => {
  const u = field(cells(rectangle({ cells: 6 })), P2);
  const terms = u.domain.integral(math`dot(${grad(u)}, ${grad(u.test)}) + 1e-7 * (${u} - 2) * ${u.test}`);
  const equations = problem({ unknowns: { u }, terms });
  const iteration = new ChordIteration(equations);
  iteration.solve({ weights: new Float64Array(equations.size).fill(1), tolerance: 1e-4 });
  expect(u.at([0.3, 0.4])).toBeCloseTo(2, 4);
  expect(iteration.factorisations).toBe(1);
});
