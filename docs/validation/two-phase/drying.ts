// Drying drops of water without weight, and the laws that they are compared with.
import { simulate, type Case } from 'meniscus/mcl-surfactant';

const [DENSITY, SATURATION, DIFFUSIVITY, HUMIDITY, VOLUME] = [997, 0.023, 2.6e-5, 0.4, 1e-9];
/** D Δc/ρ, in m²/s. */
const RATE = (DIFFUSIVITY * SATURATION * (1 - HUMIDITY)) / DENSITY;
/** A run ends when this fraction of the volume is left. */
const LEFT = 0.01;
const { PI, sin, cos, tanh } = Math;

function midpoint(f: (x: number) => number, from: number, to: number, count: number): number {
  const step = (to - from) / count;
  return step * Array.from({ length: count }, (_, k) => f(from + (k + 0.5) * step)).reduce((a, b) => a + b);
}

/** Popov's factor in dV/dt = −πR (DΔc/ρ) f(θ). */
function popovFactor(angle: number): number {
  const integrand = (tau: number): number =>
    ((1 + Math.cosh(2 * angle * tau)) / Math.sinh(2 * PI * tau)) * tanh((PI - angle) * tau);
  return sin(angle) / (1 + cos(angle)) + 4 * midpoint(integrand, 0, 30, 3000);
}

/** A spherical cap's volume over the cube of its contact radius. */
const capVolume = (angle: number): number => (PI * (1 - cos(angle)) ** 2 * (2 + cos(angle))) / (3 * sin(angle) ** 3);

/** The time at which 1% of a spherical cap is left, with a pinned line or at a constant angle. */
export function popovLifetime(degrees: number, pinned: boolean): number {
  const angle = (degrees * PI) / 180;
  const radius = Math.cbrt(VOLUME / capVolume(angle));
  if (!pinned) return (1.5 * VOLUME * (1 - LEFT ** (2 / 3))) / (PI * radius * RATE * popovFactor(angle));
  let last = angle;
  while (capVolume(last) > LEFT * capVolume(angle)) last *= 0.9995;
  // dV/dθ is πR³/(1 + cos θ)².
  return midpoint((at) => radius ** 2 / ((1 + cos(at)) ** 2 * RATE * popovFactor(at)), last, angle, 1000);
}

function dryingCase(angle: number, wall: Case['wall'], end: number): Case {
  return {
    units: 'SI',
    drop: { volume: `${VOLUME} m3`, angle },
    fluids: { drop: { density: DENSITY, viscosity: '0.89 mPa s' }, ambient: 'passive' },
    cleanTension: '72 mN/m',
    gravity: 0,
    wall,
    evaporation: { saturation: SATURATION, diffusivity: DIFFUSIVITY, humidity: HUMIDITY },
    time: { end },
  };
}

/** The time at which a run ends as `dried`. */
export function lifetime(angle: number, pinned: boolean, slipLength: number): number {
  const simulation = simulate(
    dryingCase(angle, pinned ? { pinned, slipLength } : { youngAngle: angle, slipLength }, 1e4),
  );
  for (const { row } of simulation) void row;
  const { reason, time, message } = simulation.summary();
  if (reason !== 'dried') throw new Error(message);
  return time;
}

/** The radial velocity along the surface of a thin pinned drop, and that of the lubrication solution, against r/R. */
export function outwardFlow(degrees: number): { places: number[]; found: number[]; exact: number[] } {
  const simulation = simulate(dryingCase(degrees, { pinned: true, slipLength: 1e-8 }, 1));
  for (const { row } of simulation) void row;
  const { state } = simulation;
  const [{ x, y }, { mesh, velocity }, { contactRadius, apparentAngle }] = [
    state.interface(),
    state.fields(),
    state.row,
  ];
  const nodes = [...Array(mesh.nodeCount).keys()];
  const points = [...x.keys()].filter((k) => x[k] > 0.1 * contactRadius && x[k] < 0.95 * contactRadius);
  const nodeAt = (k: number): number =>
    nodes.find((node) => mesh.coordinates[2 * node] === x[k] && mesh.coordinates[2 * node + 1] === y[k])!;
  const places = points.map((k) => x[k] / contactRadius);
  const mean = (s: number): number =>
    ((4 * RATE) / (PI * ((apparentAngle * PI) / 180) * s * contactRadius)) * (1 / Math.sqrt(1 - s * s) - 1 + s * s);
  return { places, found: points.map((k) => velocity[2 * nodeAt(k)]), exact: places.map((s) => 1.5 * mean(s)) };
}
