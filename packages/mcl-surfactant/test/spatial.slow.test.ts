import { readFileSync } from 'node:fs';
import { HEMISPHERE, REID, ringing, roundErrors, slope } from '../../../docs/validation/two-phase/solids.js';
import { run } from '../src/index.js';
import { exampleCase, offBy } from './support/cases.js';

const COARSE = 1e-2;
const coarse = (end, ...set) => run({ ...HEMISPHERE, time: { end }, scheme: { tolerance: COARSE } }, { set });

function expectConserved({ rows, summary }) {
  expect(summary.status).toBe('finished');
  for (const key of ['volume', 'surfactantTotal'].filter((name) => rows[0][name] > 0))
    expect(Math.max(...rows.map((row) => offBy(row[key], rows[0][key])))).toBeLessThan(1e-12);
}

test('a drop slides as far as in the reference', () => {
  const result = run(exampleCase('3d/sliding.yaml'));
  expectConserved(result);
  expect(offBy(result.rows.find(({ t }) => t === 2.5).centerX, 0.1499)).toBeLessThan(0.01);
  expect(offBy(result.rows.at(-1).centerX, 0.9213)).toBeLessThan(0.01);
});

test('a drop with soluble surfactant follows its axisymmetric run, and stays round', () => {
  const [{ radius, height, roundness, drift }] = roundErrors('Surfactant at Péclet number 1e4', [COARSE]);
  expect(Math.max(radius, height)).toBeLessThan(COARSE / 2);
  expect(roundness).toBeLessThan(COARSE / 10);
  expect(drift).toBeLessThan(1e-12);
});

test('a drop of water comes to rest with no currents', () => {
  const { rows } = coarse(300, 'flow={Re: 100, Ca: 0.01, ambient: passive}', 'wall={youngAngle: 90, slipLength: 0.1}');
  expect(rows.at(-1).maxSpeed).toBeLessThan(1e-4);
});

test('hysteresis holds a drop with the force of its weight, up to a tilt', () => {
  const [gentle, steep] = [30, 50].map((tilt) => slope(tilt, COARSE));
  expect(Math.abs(gentle.speed)).toBeLessThan(1e-6);
  expect(offBy(gentle.held, 1)).toBeLessThan(0.01);
  expect(steep.speed).toBeGreaterThan(1e-3);
});

test('a hemisphere rings at the frequency of Reid', () => {
  expect(offBy(ringing(2e-3).frequency, REID.frequency)).toBeLessThan(0.02);
});

if (process.env.MENISCUS_TESTS === 'long') {
  test.each([
    ['spreading', 2e-3, { contactRadius: 1.16468 }],
    ['pinned', 3e-3, { height: 1.01829, centerX: 0.16004 }],
    ['stripe', 3e-3, { right: 1.23605, width: 1.93532, height: 0.90493 }],
  ])('%s ends as expected', (name, within, expected) => {
    const result = run(exampleCase(`3d/${name}.yaml`));
    expectConserved(result);
    for (const key in expected) expect(Math.abs(result.rows.at(-1)[key] - expected[key])).toBeLessThan(within);
  });

  test('two fluids with adsorption match the axisymmetric results', () => {
    const result = run(exampleCase('adsorption-axisymmetric.json', 'geometry=3d', 'scheme.tolerance=5e-3'));
    expectConserved(result);
    const lines = readFileSync('examples/cases/adsorption-axisymmetric.expected.csv', 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    for (const [t, right, height] of lines.map((line) => line.split(',').map(Number))) {
      const row = result.rows.find((own) => own.t === t);
      expect(Math.max(Math.abs(row.right - right), Math.abs(row.height - height))).toBeLessThan(
        5e-3 * 0.4 * Math.cbrt(0.5),
      );
    }
  });

  test.each(['The same at slip length 1e-4', 'Surfactant in an ambient liquid'])(
    '%s: errors fall with the tolerance',
    (name) => {
      const [rough, fine] = roundErrors(name, [COARSE, 2e-3]);
      expect(fine.radius).toBeLessThan(Math.min(1e-3, rough.radius));
      expect(fine.roundness).toBeLessThan(2e-4);
    },
  );

  test('a shear-thinning drop with a viscous surface follows its axisymmetric run', () => {
    const [round, solid] = ['axisymmetric', '3d'].map((geometry) =>
      run({
        units: 'SI',
        geometry,
        drop: { volume: '5 µL', angle: 90 },
        fluids: { drop: { density: 1100, viscosity: '0.01 + (1 + shearRate^2)^-0.25' }, ambient: 'passive' },
        cleanTension: '60 mN/m',
        surfaceViscosity: { shear: 1e-3, dilatational: 1e-3 },
        wall: { youngAngle: 60, slipLength: '10 µm' },
        time: { end: '50 ms' },
        scheme: { tolerance: 5e-3 },
      }).rows.at(-1),
    );
    for (const key of ['contactRadius', 'height']) expect(offBy(solid[key], round[key])).toBeLessThan(3e-3);
  });

  test('a drop without a mirror plane slides along y as it does along x', () => {
    const [alongX, alongY] = ['[500, 0, -500]', '[0, 500, -500]'].map((force) =>
      coarse(10, 'wall={youngAngle: 90, slipLength: 0.05}', `flow.acceleration=${force}`).rows.at(-1),
    );
    expect(alongY.centerY).toBeCloseTo(alongX.centerX, 3);
    expect(alongY.width).toBeCloseTo(alongX.right - alongX.left, 2);
  });

  test.each([
    [
      'pinchOff',
      /tail/,
      ['gravity=4000', 'wall={youngAngle: 45, slipLength: 0.01, tilt: 80}', 'drop={curvatureRadius: 1.6, angle: 45}'],
    ],
    ['pinchOff', /neck/, ['gravity=3000', 'wall={youngAngle: 60, slipLength: 0.05, tilt: 180}']],
    ['liftOff', /lifts off/, ['gravity=300', 'wall={youngAngle: 175, slipLength: 0.05, tilt: 180}']],
  ])('stops with %s, and says %s', (reason, message, set) => {
    const { summary, rows } = coarse(300, ...set);
    expect(summary).toMatchObject({ reason, message: expect.stringMatching(message) });
    expect(offBy(rows.at(-1).volume, rows[0].volume)).toBeLessThan(1e-12);
  });
}
