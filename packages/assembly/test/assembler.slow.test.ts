import { InputError } from '@meniscus/core';
import { math, sum } from '@meniscus/expression';
import { box } from '@meniscus/mesh';
import { cells, P2, vectorField } from '@meniscus/spaces';
import { problem } from '../src/index.js';

/** The mass matrix of the sum of six components, on the unit cube: its entries add up to 36. */
function coupled(side) {
  const u = vectorField(cells(box({ cells: side, cellType: 'hexahedron' })), P2, 'u', 6);
  return problem({ unknowns: { u }, terms: u.domain.integral(math`${sum(u.symbol)} * ${sum(u.test)}`) });
}

it('assembles at addresses above 2 GiB', () => {
  const { values } = coupled(20).jacobian();
  expect(values.byteOffset + values.byteLength).toBeGreaterThan(2 ** 31);
  let total = 0;
  for (let k = 0; k < values.length; k++) total += values[k];
  expect(total).toBeCloseTo(36, 6);
});

it('refuses a matrix that WebAssembly cannot hold, with its size', () => {
  expect(() => coupled(32).jacobian()).toThrow(InputError);
  expect(() => coupled(32).jacobian()).toThrow(/needs \d+\.\d GB of memory/);
});
