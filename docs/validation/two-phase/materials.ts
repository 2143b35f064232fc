// A drop in a gradient of temperature, and a power-law liquid in a channel.
import { math } from 'meniscus/expression';
import { heat, rheology, twoPhase } from 'meniscus/two-phase';

const [SLOPE, BOX] = [0.02, 20];

/** The speed of a drop of unit radius in a unit gradient, by the ratios of its viscosity and conductivity to the ambient ones. */
export function thermalMigration(
  viscosity: number,
  conductivity: number,
  tolerance = 1e-3,
): { speed: number; exact: number } {
  const capacity = 1e-3;
  const flow = twoPhase({
    geometry: 'axisymmetric',
    sides: [
      { from: [0, -BOX], kind: 'wall' },
      { from: [BOX, -BOX], kind: 'wall' },
      { from: [BOX, BOX], kind: 'wall' },
      { from: [0, BOX], kind: 'axis' },
    ],
    interfaces: [{ path: (s) => [Math.sin(Math.PI * s), -Math.cos(Math.PI * s)] }],
    ...{ inner: { density: 1, viscosity }, outer: { density: 1, viscosity: 1 }, inertia: false, tension: 1, tolerance },
    physics: [
      heat({
        ...{ inner: { conductivity, capacity }, outer: { conductivity: 1, capacity }, tensionSlope: -SLOPE },
        ...{ temperature: 0, initial: (_, y) => y, wallTemperature: (_, y) => y },
      }),
    ],
  });
  const exact = (2 * SLOPE) / ((2 + 3 * viscosity) * (2 + conductivity));
  return { speed: [...flow.until(0.1 / exact)].at(-1)!.velocityY, exact };
}

/** The velocity across a channel of half-width 1, in which a unit force drives a liquid of viscosity shearRate^(n − 1). */
export function powerLawChannel(n: number, tolerance = 1e-4): { error: number; speed: number; exact: number } {
  const liquid = { density: 1, viscosity: 1 };
  const flow = twoPhase({
    sides: [
      { from: [0, -1], kind: 'wall' },
      { from: [1, -1], kind: 'periodic' },
      { from: [1, 1], kind: 'wall' },
      { from: [0, 1], kind: 'periodic' },
    ],
    // The interface only marks a streamline.
    interfaces: [{ path: (s) => [1 - s, 0.3] }],
    ...{ inner: liquid, outer: liquid, tension: 1, acceleration: [1, 0], length: 0.3, tolerance },
    physics: (['inner', 'outer'] as const).map((fluid) =>
      rheology({ fluid, viscosity: (rate) => math`${rate}^${n - 1}`, leastShearRate: 1e-4 }),
    ),
  });
  const { maxSpeed: speed } = [...flow.until(20)].at(-1)!;
  const { mesh, velocity } = flow.fields();
  const exact = n / (n + 1);
  const errors = Array.from({ length: mesh.nodeCount }, (_, node) =>
    Math.abs(velocity[2 * node] / exact - 1 + Math.abs(mesh.coordinates[2 * node + 1]) ** (1 + 1 / n)),
  );
  return { error: Math.max(...errors), speed, exact };
}
