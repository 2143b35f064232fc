// assemble STEM 2|3 CELLS: a matrix and a load on P2 triangles or P1 tetrahedra. The mesh is saved for the peer.
import { diffusion, problem, source, type Problem } from 'meniscus/assembly';
import { math } from 'meniscus/expression';
import { box, Mesh, rectangle } from 'meniscus/mesh';
import { cells, field, grad, P1, P2, type ScalarField } from 'meniscus/spaces';
import { args, report, save, timed } from './common.js';

const planar = args[1] === '2';
const mesh = (planar ? rectangle : box)({ cells: Number(args[2]) });
save(args[0], { coordinates: mesh.coordinates, cells: mesh.cells });

const assemble = (equations: Problem): unknown => equations.linearSystem();

function fromMesh(given: Mesh): { u: ScalarField; poisson: Problem } {
  const u = field(cells(given), planar ? P2 : P1);
  const poisson = problem({ unknowns: { u }, terms: [diffusion(u), source(u, 1)] });
  assemble(poisson);
  return { u, poisson };
}

const [first, { u, poisson }] = timed(() => fromMesh(mesh));
const [again] = timed(() => assemble(poisson), 3);

const other = new Mesh({ ...mesh });
const [warm] = timed(() => fromMesh(other));

const [[x, y], v] = [u.domain.position, u.test];
const integrand = math`(1 + ${x} * ${y}) * dot(${grad(u)}, ${grad(v)}) + (${x} * ${grad(u)[0]} + ${u}) * ${v} - ${v}`;
const transport = problem({ unknowns: { u }, terms: u.domain.integral(integrand) });
assemble(transport);
const [written] = timed(() => assemble(transport), 3);

/** v'(A u − b) for two interpolated functions, which does not depend on how the nodes are numbered. */
function probe(equations: Problem): number {
  const interpolated = (shape: (x: number, y: number) => number): Float64Array => (u.set(shape), equations.read());
  const [trial, test] = [interpolated((x, y) => Math.sin(3 * x + y)), interpolated((x, y) => Math.cos(x + 2 * y))];
  u.set(0);
  const [product, minusLoad] = [equations.jacobian().multiply(trial), equations.residual()];
  return test.reduce((sum, weight, k) => sum + weight * (product[k] + minusLoad[k]), 0);
}

report({ first, warm, again, written, unknowns: poisson.size, probe: probe(poisson), writtenProbe: probe(transport) });
