import { NumericalError } from '@meniscus/core';
import { math, parameter } from '@meniscus/expression';
import { rectangle } from '@meniscus/mesh';
import { boundary, cells, field, fixed, grad, P2 } from '@meniscus/spaces';
import { ChordIteration, problem } from '../src/index.js';

/** Bratu's problem, −Δu = λ exp(u), which has no solution on the unit square past λ = 6.81. */
function bratu() {
  const [mesh, load] = [rectangle({ cells: 6 }), parameter(0)];
  const u = field(cells(mesh), P2);
  const terms = cells(mesh).integral(math`dot(${grad(u)}, ${grad(u.test)}) - ${load} * exp(${u}) * ${u.test}`);
  const equations = problem({ unknowns: { u }, terms, constraints: [fixed(u, boundary(mesh), 0)] });
  return {
    u,
    load,
    equations,
    iteration: new ChordIteration(equations),
    weights: new Float64Array(equations.size).fill(1),
  };
}

it("follows a branch with few factorisations, and finds Newton's solution", () => {
  const { u, load, equations, iteration, weights } = bratu();
  for (let step = 1; step <= 60; step++) {
    load.value = step / 10;
    iteration.solve({ weights, tolerance: 1e-9 });
  }
  const found = u.at([0.5, 0.5]);
  equations.solve();
  expect(found).toBeCloseTo(u.at([0.5, 0.5]), 8);
  expect(iteration.factorisations).toBeLessThan(15);
});

it('takes a Newton step into a stiff contact that the first Jacobian does not see', () => {
  const u = field(cells(rectangle({ cells: 2 })), P2);
  const terms = u.domain.integral(math`(${u} + 1 + 1e6 * min(${u} + 0.5, 0)) * ${u.test}`);
  const equations = problem({ unknowns: { u }, terms });
  const iteration = new ChordIteration(equations);
  iteration.solve({ weights: new Float64Array(equations.size).fill(1), tolerance: 1e-10 });
  expect(u.at([0.3, 0.4])).toBeCloseTo(-(1 + 0.5e6) / (1 + 1e6), 12);
  expect(iteration.factorisations).toBe(2);
});

it('says so where there is no solution', () => {
  const { load, iteration, weights } = bratu();
  load.value = 8;
  expect(() => iteration.solve({ weights, tolerance: 1e-9 })).toThrow(NumericalError);
});
