// Steady states, modes and moduli, beside exact values and beside runs.
import { branch, modes, modulus, run, steady, type BranchRange, type CaseSource } from 'meniscus/mcl-surfactant';
import { readFileSync } from 'node:fs';

type Changes = Record<string, unknown>;

const example = (name: string): Uint8Array => readFileSync(`examples/cases/${name}`);

/** The value at a branch's first fold. */
function foldOf(source: CaseSource, range: BranchRange, set: Changes = {}): number {
  for (const { value, isFold } of branch(source, range, { set })) if (isFold) return value;
  throw new Error(`The branch in ${range.path} has no fold.`);
}

const hemisphere = (viscosity: number): CaseSource => ({
  geometry: 'axisymmetric',
  drop: { curvatureRadius: 1, angle: 90 },
  flow: { Re: 1 / viscosity, Ca: viscosity, ambient: 'passive' },
  wall: { pinned: true, slipLength: 1e-3 },
  time: { end: 1 },
});

/** The limits of stability that are known, each with a way to compute it. */
export const LIMITS = [
  {
    name: 'Greatest volume on a needle of radius 0.8 mm, in µL',
    exact: 28.382,
    find: () => 1e9 * foldOf(example('lab/pendant.yaml'), { path: 'drop.volume', from: '25 µL', to: '45 µL' }),
  },
  {
    name: 'Bond number at which a pinned, hanging hemisphere falls',
    exact: 2.946075,
    find: () => foldOf(hemisphere(1), { path: 'gravity', from: 2.5, to: 5 }, { 'wall.tilt': 180 }),
  },
  {
    name: 'Greatest stable gap of a cylindrical bridge, in radii',
    exact: 2 * Math.PI,
    find(): number {
      for (const { value, stable } of branch(example('lab/bridge.yaml'), { path: 'bridge.gap', from: 6.1, to: 9 }))
        if (!stable) return value;
      throw new Error('The bridge is stable at every gap.');
    },
  },
];

/** A plate that is drawn from a bath at a capillary number of 0.01 times its speed. Lengths are in capillary lengths. */
function plate(E: number): CaseSource {
  const surfactant = {
    E,
    Bi: 1,
    Da: 0.5,
    lambda: 1,
    PeSurface: 10,
    PeBulk: 10,
    initial: { surface: 'equilibrium', bulk: 0.5 },
  };
  return {
    geometry: 'planar',
    setup: 'custom',
    sides: [
      { from: [0, -3], kind: 'open', pressure: '-100 * y', reservoir: true },
      { from: [6, -3], kind: 'symmetry' },
      { from: [6, 4], kind: 'open' },
      { from: [0, 4], kind: 'wall', speed: -1, wall: { youngAngle: 50, slipLength: 1e-3 } },
    ],
    interfaces: [
      {
        points: [
          [6, 0],
          [0, 0],
        ],
      },
    ],
    custom: { length: 1, inertia: false },
    flow: { Re: 1, Ca: 0.01, ambient: 'passive' },
    gravity: 100,
    surfactant: E > 0 ? surfactant : undefined,
    time: { end: 1 },
  };
}

/** The capillary number at which that plate's meniscus folds, and its height there. E is 0 for a clean liquid. */
export function criticalSpeed(E: number, tolerance: number): { Ca: number; height: number } {
  const range = { path: 'sides.3.speed', from: -0.8, to: -4 };
  for (const { value, isFold, row } of branch(plate(E), range, {
    set: { 'scheme.tolerance': tolerance },
  }))
    if (isFold) return { Ca: -0.01 * value, height: row.height };
  throw new Error('The meniscus has no fold.');
}

/** Reid's growth rates and frequencies of modes 2 and 3, at Ohnesorge number 0.1. */
export const REID = [
  { growth: -0.40668, frequency: 2.75123 },
  { growth: -1.04805, frequency: 5.18939 },
];

/** The modes of the free drop that oscillate. */
export function freeDropModes(azimuthal: number): { growth: number; frequency: number }[] {
  return modes(example('lab/free-drop.yaml'), { count: 4, azimuthal }).modes.filter(({ frequency }) => frequency > 0);
}

/** The frequencies of an inviscid pinned hemisphere, by azimuthal number. */
export const HEMISPHERE = [[4.41541, 10.56678], [2.21976]];

/** Those frequencies at two viscosities, and at none: the wall's boundary layer shifts them by the root of the viscosity. */
export function hemisphereFrequencies(azimuthal: number): { frequencies: number[][] } {
  const [thick, thin] = [2e-3, 5e-4].map((viscosity) => {
    const all = modes(hemisphere(viscosity), { count: 6, azimuthal }).modes.map(({ frequency }) => frequency);
    return all.filter((frequency) => frequency > 0).sort((a, b) => a - b);
  });
  return { frequencies: HEMISPHERE[azimuthal].map((_, k) => [thick[k], thin[k], 2 * thin[k] - thick[k]]) };
}

/** The speed of a sliding ridge, directly and at the end of a run. */
export function slidingSpeeds(set: Changes = {}): { direct: number; timed: number } {
  const source = example('sliding.yaml');
  const [before, last] = run(source, { set }).rows.slice(-2);
  return { direct: steady(source, { set }).speed, timed: (last.right - before.right) / (last.t - before.t) };
}

/** The slowest rate of a drop with a slow, soluble surfactant, directly and from the decay in a run. */
export function slowestRates(): { direct: number; timed: number } {
  const source = example('adsorption-axisymmetric.json');
  const slow = { 'surfactant.Bi': 0.2 };
  const direct = modes(source, { count: 1, set: { ...slow, scheme: { name: 'adaptive' } } }).modes[0].growth;
  const every = -0.02 / direct;
  const { rows } = run(source, {
    set: { ...slow, scheme: { name: 'adaptive', tolerance: 1e-4 }, time: { end: 300 * every, every } },
  });
  const [first, second, third] = [200, 250, 300].map(
    (count) => rows.find(({ t }) => t > (count - 1e-6) * every)!.surfactantAdsorbed,
  );
  return { direct, timed: Math.log((third - second) / (second - first)) / (50 * every) };
}

const TENSIOMETER = { capacity: 4e-6, affinity: 10, bulk: 0.1, diffusivity: 5e-10, temperature: 298.15 };

/** A weightless drop of 30 µL on a needle, whose surfactant adsorbs as fast as it arrives. */
function tensiometer(): CaseSource {
  const { capacity, affinity, bulk, diffusivity, temperature } = TENSIOMETER;
  return {
    ...{ units: 'SI', setup: 'pendant', needle: { radius: '1 mm' }, gravity: 0, drop: { volume: '30 µL' } },
    fluids: { drop: { density: 997, viscosity: '5 mPa s' }, ambient: 'passive' },
    ...{ cleanTension: '72 mN/m', temperature: `${temperature} K` },
    surfactant: {
      ...{ capacity, affinity: `${affinity} m3/mol`, desorptionRate: 1e5, bulkDiffusivity: diffusivity },
      initial: { surface: 'equilibrium', bulk: `${bulk} mM` },
    },
    time: { end: 1 },
  };
}

type Parts = Record<'elastic' | 'viscous', number>;

export const computedModuli = (frequencies: readonly number[]): readonly Parts[] =>
  modulus(tensiometer(), frequencies).moduli;

/** Lucassen and van den Tempel's modulus of a flat surface, with Langmuir's isotherm. */
export function lucassen(frequency: number): Parts {
  const { capacity, affinity, bulk, diffusivity, temperature } = TENSIOMETER;
  const limit = 8.314462618 * temperature * capacity * affinity * bulk;
  const depth = (capacity * affinity) / (1 + affinity * bulk) ** 2;
  const zeta = Math.sqrt(diffusivity / (4 * Math.PI * frequency)) / depth;
  const share = limit / (1 + 2 * zeta + 2 * zeta ** 2);
  return { elastic: share * (1 + zeta), viscous: share * zeta };
}

/** The modulus from the last of six cycles, in which a pump changes the volume by 4%. */
export function pumpedModulus(frequency: number): Parts {
  const [omega, samples] = [2 * Math.PI * frequency, 128];
  const every = 1 / (samples * frequency);
  const dosing = { rate: `${0.04 * 30e-9 * omega} * cos(${omega} * t)` };
  const { rows } = run(tensiometer(), {
    set: { dosing, time: { end: 6 / frequency, every }, 'scheme.tolerance': 1e-4 },
  });
  const cycle = Array.from({ length: samples }, (_, k) =>
    rows.find(({ t }) => t > (5 * samples + k + 1 - 1e-6) * every)!,
  );
  const amplitude = (of: (row: (typeof rows)[number]) => number): number[] =>
    [Math.cos, Math.sin].map((wave) => cycle.reduce((sum, row) => sum + of(row) * wave(-omega * row.t), 0));
  const [[a, b], [c, d]] = [amplitude((row) => row.tension), amplitude((row) => Math.log(row.interfaceArea))];
  return { elastic: (a * c + b * d) / (c * c + d * d), viscous: (b * c - a * d) / (c * c + d * d) };
}
