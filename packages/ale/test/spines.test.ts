import { integrate } from '@meniscus/assembly';
import { dot, math } from '@meniscus/expression';
import { CapSurface } from '@meniscus/interface-curve';
import { capMesh, ellipticCap, leastJacobian } from '@meniscus/mesh';
import { boundary, cells, field, P2 } from '@meniscus/spaces';
import { SpineMotion } from '../src/index.js';

const cylinder = { radius: 3, height: 3 };

test('the rim can travel a thousand times the width of its cells, which stay whole', () => {
  const { mesh, counts, spines } = capMesh(ellipticCap([1, 1, 1]), { size: 0.4, rimSize: 1e-4, cylinder });
  const faces = boundary(mesh, 'surface');
  const motion = new SpineMotion(faces, faces.boundary, spines);
  const surface = new CapSurface(counts, mesh.coordinates);
  motion.advance(
    Array.from(motion.meshNodes, (node) => 0.1 * (node < surface.grid.meridians ? 1 : mesh.coordinates[3 * node + 2])),
  );
  expect(leastJacobian(mesh)).toBeGreaterThan(0);
  expect(surface.height()).toBeCloseTo(1.1, 3);
  expect(surface.rimExtreme([0.6, 0.8]).point[1]).toBeCloseTo(0.88, 2);
  expect(integrate(cells(mesh).integral(1)) / (27 * Math.PI)).toBeCloseTo(1, 3);
});

test.each([
  ['inner', -1],
  ['outer', 1],
])('layers of hexahedra in the %s region match, and resolve a thin profile', (name, sign) => {
  const { mesh } = capMesh(ellipticCap([1, 1, 1]), { size: 0.6, sectors: 12, mirror: true, cylinder });
  const [plain, faces] = [cells(mesh, name), boundary(mesh, 'surface')];
  const layered = plain.layered(faces, 3, 3);
  const rule = { degree: 7 };
  // Faces that did not match would count as boundary.
  const [own, cut] = [plain, layered].map(({ boundary }) => integrate(boundary.integral(1, rule)));
  expect(cut).toBeCloseTo(own, 5);
  const flux = integrate(layered.boundary.integral(dot(layered.position, layered.boundary.normal), rule));
  expect(flux).toBeCloseTo(3 * integrate(plain.integral(1, rule)), 8);
  const miss = (domain) => {
    const u = field(domain, P2).set((x, y, z) => Math.exp((sign * (1 - Math.hypot(x, y, z))) / 0.02));
    return Math.abs(integrate(domain.integral(math`${u}`)) / (Math.PI * 0.02 * (1 + sign * 0.04)) - 1);
  };
  expect(miss(layered)).toBeLessThan(0.05);
  expect(miss(plain)).toBeGreaterThan(0.5);
});
