import { NumericalError } from '@meniscus/core';
import { math } from '@meniscus/expression';
import { Mesh, rectangle } from '@meniscus/mesh';
import { affine, boundary, cells, field, fixed, globalField, grad, P1, P2, P3, vectorField } from '@meniscus/spaces';
import fc from 'fast-check';
import { diffusion, integrate, mass, problem, source } from '../src/index.js';
import { distorted, jacobianError, largest } from './helpers.js';

const wave = (length) => Float64Array.from({ length }, (_, k) => Math.sin(3 * k + 1));

/** A x − b − r(x), over the size of r. */
function systemError(equations) {
  const unknowns = wave(equations.size);
  equations.write(unknowns);
  const { matrix, rhs } = equations.linearSystem();
  const residual = equations.residual();
  return largest(matrix.multiply(unknowns).map((value, k) => value - rhs[k] - residual[k])) / largest(residual);
}

describe('the assembler', () => {
  it('gives a system whose defect is the residual, for any element, count of cells and constraint', () => {
    const kinds = fc.constantFrom(
      ...['line', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron'].flatMap((type) => [
        [type, P1],
        [type, P2],
      ]),
      ['triangle', P3],
    );
    fc.assert(
      fc.property(
        kinds,
        fc.integer({ min: 2, max: 3 }),
        fc.constantFrom('free', 0, 2, 'tied'),
        ([type, element], side, held) => {
          const mesh = distorted(type, side);
          const u = field(cells(mesh), element);
          const [x] = u.domain.position;
          const tie = affine([0, 1, 2].map((index) => ({ field: u, index, weight: index + 1 })));
          const constraints = held === 'free' ? [] : [held === 'tied' ? tie : fixed(u, boundary(mesh), held)];
          const terms = [diffusion(u), source(u, x), u.domain.integral(math`${grad(u)[0]} * ${u.test}`)];
          expect(systemError(problem({ unknowns: { u }, terms, constraints }))).toBeLessThan(1e-12);
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  it.each([13, 50])(
    'takes a column with an entry in every row, beside weighted constraints, on %i cells a side',
    (side) => {
      const mesh = rectangle({ cells: side });
      const [u, level] = [field(cells(mesh), P2), globalField(mesh)];
      const equations = problem({
        unknowns: { u, level },
        terms: [diffusion(u), u.domain.integral(math`${level} * ${u.test} + (${u} - 2) * ${level.test}`)],
        constraints: [affine([5, 6, 7].map((index, k) => ({ field: u, index, weight: [1, -0.3, -0.7][k] })))],
      });
      expect(systemError(equations)).toBeLessThan(1e-12);
      equations.solve();
      expect(largest(u.values.map((value) => value - 2))).toBeLessThan(1e-10);
    },
  );

  it('takes a mesh whose cells share nodes but no edges, so that few products share an entry', () => {
    // Triangle (i, j) joins node i, node j and node i + j of three groups, so two of them share at most one node.
    const side = 12;
    const corners = [
      [0, 0],
      [10, 0],
      [0, 10],
    ];
    const coordinates = corners.flatMap(([x, y]) => Array.from({ length: side }, (_, k) => [x + k / 20, y]).flat());
    const triangles = Array.from({ length: side ** 2 }, (_, k) => {
      const [i, j] = [k % side, Math.floor(k / side)];
      return [i, side + j, 2 * side + ((i + j) % side)];
    });
    const mesh = new Mesh({ cellType: 'triangle', spaceDimension: 2, coordinates, cells: triangles.flat() });
    const u = field(cells(mesh), P1);
    const { values } = problem({ unknowns: { u }, terms: mass(u) }).jacobian();
    expect(values.length).toBe(6 * side ** 2 + 3 * side);
    expect(values.reduce((sum, value) => sum + value) / integrate(cells(mesh).integral(1))).toBeCloseTo(1, 12);
  });

  it('gathers fields of any number of components', () => {
    for (const components of [1, 2, 3, 4, 5]) {
      const u = vectorField(cells(distorted('triangle', 3)), P2, 'u', components);
      const equations = problem({
        unknowns: { u },
        terms: u.domain.integral(math`dot(${u}, ${u}) * dot(${u}, ${u.test})`),
      });
      u.set(u.symbol.map((_, k) => k + 1));
      expect(integrate(u.domain.integral(u.symbol.at(-1)))).toBeCloseTo(components, 12);
      equations.write(wave(equations.size));
      expect(jacobianError(equations)).toBeLessThan(1e-8);
    }
  });

  it('refuses a matrix that is not finite, but not for the load or for a row that is dropped', () => {
    const mesh = rectangle({ cells: 3 });
    const u = field(cells(mesh), P1);
    const [x] = u.domain.position;
    const undefinedOn = (domain) => domain.integral(math`sqrt(-1 - ${x}) * ${u} * ${u.test}`);
    expect(() => problem({ unknowns: { u }, terms: undefinedOn(u.domain) }).jacobian()).toThrow(NumericalError);
    const loaded = problem({ unknowns: { u }, terms: [mass(u), source(u, math`sqrt(-1 - ${x})`)] });
    expect(loaded.jacobian().values.every(Number.isFinite)).toBe(true);
    expect(() => loaded.linearSystem()).toThrow(NumericalError);
    const held = problem({
      unknowns: { u },
      terms: [mass(u), undefinedOn(boundary(mesh))],
      constraints: [fixed(u, boundary(mesh))],
    });
    expect(held.jacobian().values.every(Number.isFinite)).toBe(true);
  });

  it('keeps many problems alive at once, each with its own matrix', () => {
    const u = field(cells(rectangle({ cells: 8 })), P2);
    const matrices = Array.from({ length: 300 }, (_, k) =>
      problem({ unknowns: { u }, terms: mass(u, k + 1) }).jacobian(),
    );
    matrices.forEach(({ values }, k) => expect(values.reduce((sum, value) => sum + value)).toBeCloseTo(k + 1, 9));
  });
});
