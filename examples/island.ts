/**
 * # An island in three dimensions
 *
 * A flat, oval island of a solid film retracts by surface diffusion, $V_n = \nabla_s^2\kappa$, while its rim slides toward a
 * contact angle of 100°. Its nodes move along spines, and it is meshed anew whenever they have gone far. It comes to rest as
 * the spherical cap with its volume and that angle.
 */
import { SpineMotion } from 'meniscus/ale';
import { integrate, problem, surfaceTension } from 'meniscus/assembly';
import { math, parameter, toVector } from 'meniscus/expression';
import { CapSurface, sweptVolume } from 'meniscus/interface-curve';
import { capMesh, ellipticCap, type CapShape } from 'meniscus/mesh';
import { plotLayers } from 'meniscus/plot';
import { boundary, cells, field, grad, meshPosition, P2 } from 'meniscus/spaces';
import { show } from './show.js';

const [cosine, friction] = [Math.cos((100 * Math.PI) / 180), 1];

/** A mesh of the island, and backward Euler steps on it. */
function meshed(shape: CapShape, sectors: number) {
  const { mesh, counts, spines } = capMesh(shape, { size: 6 / sectors, sectors, layers: 0, mirror: true });
  const [faces, rim, X] = [cells(mesh), boundary(mesh, 'rim'), meshPosition(mesh)];
  const motion = new SpineMotion(faces, rim, spines, { shifts: [], isVariational: true });
  const [kappa, before, step] = [field(faces, P2, 'kappa'), X.copy(), parameter(0)];
  const [[alongX, alongY]] = rim.cellEdges;
  const length = math`norm(${rim.cellEdges[0]})`;
  const outward = toVector([math`${alongY} / ${length}`, math`-${alongX} / ${length}`, 0]);
  const pull = math`${cosine} - ${friction} * dot(${X} - ${before}, ${outward}) / ${step}`;
  const diffusion = problem({
    unknowns: { ...motion.unknowns, kappa },
    terms: [
      surfaceTension(X, 1, faces),
      faces.integral(math`-${kappa} * dot(${X.test}, ${faces.normal})`),
      rim.integral(math`-${pull} * dot(${X.test}, ${outward})`),
      sweptVolume(faces, before, X, kappa.test),
      faces.integral(math`${step} * dot(${grad(kappa)}, ${grad(kappa.test)})`),
    ],
    constraints: [motion.constraint],
  });
  return {
    surface: new CapSurface(counts, mesh.coordinates),
    volume: (): number => 2 * integrate(faces.integral(math`${faces.position[2]} * ${faces.normal[2]}`, { degree: 7 })),
    /** Gives the furthest that a node has travelled on this mesh. */
    advance(size: number): number {
      step.value = size;
      before.set(X);
      diffusion.solve();
      return Math.max(...motion.travel.values.map(Math.abs));
    },
  };
}

function rimOf(surface: CapSurface) {
  const points = Array.from({ length: 65 }, (_, k) => surface.meridian((k * Math.PI) / 64)(0));
  const both = [...points, ...points.toReversed().map(([x, y]) => [x, -y])];
  return { x: both.map(([x]) => x), y: both.map(([, y]) => y) };
}

export function run(size = 16) {
  let island = meshed(ellipticCap([1.8, 1.2, 0.5]), size);
  const [volume, rims] = [island.volume(), [rimOf(island.surface)]];
  for (let step = 0; step < 30; step++) {
    if (island.advance(0.002 * 1.35 ** step) < 0.1) continue;
    island = meshed(island.surface, size);
    rims.push(rimOf(island.surface));
  }
  const radius = Math.cbrt((3 * volume) / (Math.PI * (1 - cosine) ** 2 * (2 + cosine)));
  return {
    rims: [...rims, rimOf(island.surface)],
    volumeChange: island.volume() / volume - 1,
    heightError: island.surface.height() / (radius * (1 - cosine)) - 1,
  };
}

export const picture = ({ rims }: ReturnType<typeof run>) => plotLayers(rims);

show('island', run, picture);
