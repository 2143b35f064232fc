import { branch, equilibrium, modes, modulus, readCase, run, steady } from '@meniscus/mcl-surfactant';
import { readFileSync } from 'node:fs';

const offBy = (value, expected) => Math.abs(value / expected - 1);
const example = (name) => readFileSync(`examples/cases/${name}`);

it('a water drop with surfactant rests where its equilibrium is, with the total that it starts with', () => {
  const source = example('water-drop.yaml');
  const [{ row }, rest] = [steady(source), equilibrium(source)];
  expect(offBy(row.contactRadius, rest.contactRadius)).toBeLessThan(1e-4);
  expect(offBy(row.surfactantAdsorbed, rest.surfactantAdsorbed)).toBeLessThan(1e-4);
  expect(offBy(row.volume, 2e-9)).toBeLessThan(1e-10);
});

it('a saturated layer has the tension of its isotherm, and no modulus when it is slow', () => {
  const source = example('surfactant/above-cmc.yaml');
  const { moduli, steady: state } = modulus(source, [1e-6]);
  for (const tension of state.frame().interface.tension)
    expect(offBy(tension, equilibrium(source).tension)).toBeLessThan(1e-4);
  expect(Math.abs(moduli[0].elastic)).toBeLessThan(1e-5);
});

const ridge = {
  units: 'SI',
  geometry: 'planar',
  drop: { curvatureRadius: '1.3 mm', angle: 80 },
  fluids: { drop: { density: 1200, viscosity: '50 mPa s' }, ambient: 'passive' },
  cleanTension: '64 mN/m',
  wall: { advancingAngle: 85, recedingAngle: 75, slipLength: '1 µm', tilt: 60 },
  time: { end: 3 },
};

it.each([
  ['with hysteresis', {}],
  [
    'in air',
    { 'fluids.ambient': { density: 1.2, viscosity: '0.018 mPa s' }, domain: { halfWidth: '4 mm', height: '4 mm' } },
  ],
])('a ridge %s slides as fast as in a long run', (_, set) => {
  const [before, last] = run(ridge, { set }).rows.slice(-2);
  const state = steady(ridge, { set });
  expect(offBy(state.speed, (last.right - before.right) / (last.t - before.t))).toBeLessThan(5e-3);
  expect(state.stable).toBe(true);
});

it('a ridge with hysteresis holds below the tilt at which its weight passes the lines’ force', () => {
  const { volume } = steady(ridge).row;
  const hold = 0.064 * (Math.cos((75 * Math.PI) / 180) - Math.cos((85 * Math.PI) / 180));
  const tilt = (180 / Math.PI) * Math.asin(hold / (1200 * 9.81 * volume));
  expect(Math.abs(steady(ridge, { set: { 'wall.tilt': 0.97 * tilt } }).speed)).toBeLessThan(1e-7);
  expect(steady(ridge, { set: { 'wall.tilt': 1.03 * tilt } }).speed).toBeGreaterThan(1e-5);
});

it('a sliding ridge with surfactant has no mode of its place or its totals', () => {
  const surfactant = {
    E: 0.2,
    Bi: 1,
    Da: 0.5,
    lambda: 1,
    PeSurface: 10,
    PeBulk: 10,
    initial: { surface: 0, bulk: 0.5 },
  };
  const flow = { Re: 1, Ca: 0.1, ambient: 'passive', acceleration: [5, 0] };
  const sliding = {
    geometry: 'planar',
    drop: { curvatureRadius: 0.5 },
    flow,
    wall: { youngAngle: 80, slipLength: 0.05 },
    surfactant,
    time: { end: 1 },
  };
  expect(modes(sliding, { count: 1 }).modes[0].growth).toBeLessThan(-0.1);
});

it.each([
  [
    'soluble surfactant',
    {
      surfactant: {
        E: 0.3,
        Bi: 1,
        Da: 0.5,
        lambda: 1,
        PeSurface: 5,
        PeBulk: 2,
        initial: { surface: 'equilibrium', bulk: 0.5 },
      },
    },
  ],
  ['a viscous surface', { surfaceViscosity: { shear: 0.02, dilatational: 0.1 } }],
])('a sphere with %s rings alike at each azimuthal number', (_, set) => {
  const sphere = {
    geometry: 'axisymmetric',
    setup: 'free',
    drop: { diameter: 2 },
    flow: { Re: 5, Ca: 0.2, ambient: 'passive' },
    time: { end: 1 },
    scheme: { tolerance: 3e-3 },
    ...set,
  };
  const [round, ...others] = [0, 1, 2].map((azimuthal) =>
    modes(sphere, { count: 12, azimuthal }).modes.find(({ frequency }) => frequency > 1),
  );
  for (const { growth, frequency } of others)
    expect(Math.hypot(growth - round.growth, frequency - round.frequency)).toBeLessThan(3e-3 * round.frequency);
});

it('a sphere in another fluid relaxes at Taylor’s rate, at each azimuthal number', () => {
  const flow = { Re: 1e-5, Ca: 1, densityRatio: 1, viscosityRatio: 1 };
  const sphere = {
    geometry: 'axisymmetric',
    setup: 'free',
    drop: { diameter: 2 },
    domain: { halfWidth: 50, height: 100 },
    flow,
    time: { end: 1 },
  };
  for (const azimuthal of [0, 1, 2])
    expect(offBy(modes(sphere, { count: 1, azimuthal }).modes[0].growth, -16 / 35)).toBeLessThan(5e-3);
});

it('says why there is no steady state, and keeps a branch up to its end', () => {
  expect(() => steady(example('physics/drying.yaml'))).toThrow(/no steady state.*dried/);
  expect(() =>
    steady(example('lab/pendant.yaml'), { set: { drop: { volume: '35 µL' }, 'scheme.tolerance': 1e-2 } }),
  ).toThrow(/no steady state.*pinches off/);
  const boxed = readCase(
    JSON.stringify({
      ...ridge,
      wall: { youngAngle: 60, slipLength: '50 µm' },
      domain: { halfWidth: '2 mm', height: '3 mm' },
      scheme: { tolerance: 1e-2 },
    }),
  );
  const values = [];
  expect(() => {
    for (const { value } of branch(boxed, { path: 'wall.youngAngle', from: 60, to: 5 })) values.push(value);
  }).toThrow(/no steady state further along/);
  expect(values.length).toBeGreaterThan(3);
});

if (process.env.MENISCUS_TESTS === 'long') {
  it('a pendant drop with surfactant folds where its lower tension says', () => {
    const surfactant = {
      capacity: 4e-6,
      affinity: '1 m3/mol',
      desorptionRate: 10,
      bulkDiffusivity: 5e-10,
      initial: { surface: 'equilibrium', bulk: '1 mM' },
    };
    const foldOf = (set) => {
      const range = { path: 'drop.volume', from: '24 µL', to: '50 µL' };
      for (const state of branch(example('lab/pendant.yaml'), range, { set: { ...set, 'scheme.tolerance': 1e-2 } }))
        if (state.isFold) return state;
    };
    const { value, row, facts } = foldOf({ temperature: '25 °C', surfactant });
    expect(offBy(value, foldOf({ cleanTension: `${row.tension} N/m` }).value)).toBeLessThan(2e-3);
    expect(facts.warnings[0]).toMatch(/spherical cap/);
  });
}
