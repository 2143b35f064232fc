import { InputError } from '@meniscus/core';
import fc from 'fast-check';
import { capMesh, ellipticCap, leastJacobian, measure } from '../src/index.js';

const volumeOf = ([a, b, c], angle) => (a * b * c * Math.PI * (1 - Math.cos(angle)) ** 2 * (2 + Math.cos(angle))) / 3;

test('a cap has the volume of its shape, however thin the cells at its rim', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(1, 2),
    between(0.4, 2.4),
    between(1, 6),
    fc.boolean(),
    (long, angle, decades, mirror) => {
      const { mesh } = capMesh(ellipticCap([long, 1, 1], angle), {
        size: 0.3 * angle,
        rimSize: 10 ** -decades,
        mirror,
      });
      expect(leastJacobian(mesh)).toBeGreaterThan(0);
      expect(((mirror ? 2 : 1) * measure(mesh)) / volumeOf([long, 1, 1], angle)).toBeCloseTo(1, 2);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 8 });
});

test('the area of its surface converges at fourth order', () => {
  const [coarse, fine] = [16, 32].map((sectors) =>
    Math.abs(measure(capMesh(ellipticCap([1, 1, 1]), { size: 6 / sectors, sectors, layers: 0 }).mesh) - 2 * Math.PI),
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(3.5);
});

test('with the space around it, it fills the cylinder', () => {
  const { mesh } = capMesh(ellipticCap([1, 1, 1]), { size: 0.5, rimSize: 0.01, cylinder: { radius: 3, height: 2 } });
  expect(measure(mesh) / (18 * Math.PI)).toBeCloseTo(1, 3);
  expect([...mesh.boundaries.keys()].sort()).toEqual(['side', 'surface', 'top', 'wall']);
});

test.each([{ size: 0 }, { size: 1, sectors: 4 }, { size: 1, layers: 1 }, { size: 1e-9 }, { size: 1, sektors: 8 }])(
  'refuses %j',
  (options) => {
    expect(() => capMesh(ellipticCap([1, 1, 1]), options)).toThrow(InputError);
  },
);
