import { equilibrium, run, simulate } from '../src/index.js';
import { againstExpected, exampleCase, expectInvariants } from './support/cases.js';
import { outcomeOf, randomCase } from './support/random-cases.js';

it('still-drop follows radial diffusion', () => {
  const { rows, pairs } = againstExpected('still-drop.yaml');
  for (const { expected, found } of pairs)
    expect(Math.abs(found.surfactantAdsorbed / expected.surfactantAdsorbed - 1)).toBeLessThan(0.005);
  expectInvariants(rows, 1e-3);
});

it('water-drop comes to its rest state, with concentrations in range', () => {
  const { rows, pairs } = againstExpected('water-drop.yaml');
  for (const name of ['right', 'height'])
    expect(Math.abs(pairs[0].found[name] / pairs[0].expected[name] - 1)).toBeLessThan(2e-3);
  expectInvariants(rows, 1e-3);
  for (const row of rows) {
    expect(Math.min(row.bulkMin, row.surfaceMin)).toBeGreaterThanOrEqual(0);
    expect(row.bulkMax).toBeLessThan(0.03 * (1 + 1e-3));
  }
});

it('with no exchange, the solution in the spreading water drop stays uniform', () => {
  const { rows } = run(exampleCase('water-drop.yaml', 'surfactant.desorptionRate=0', 'time={end: 5 ms}'));
  for (const row of rows) expect(row.bulkMax - row.bulkMin).toBeLessThan(1e-3 * 0.03);
});

it('the height of a ringing drop is within the tolerance while its short waves focus on the axis', () => {
  const outputs = Array.from({ length: 39 }, (_, k) => (k + 1) * 5e-5);
  const at = (tolerance) => {
    const set = [`scheme.tolerance=${tolerance}`, `time={end: 2 ms, outputs: [${outputs.map((t) => `${t} s`)}]}`];
    const { rows } = run(exampleCase('ringing-drop.yaml', ...set));
    return outputs.map((time) => rows.find(({ t }) => Math.abs(t / time - 1) < 1e-9)!.axisHeight / rows[0].axisHeight);
  };
  const finest = at(1.5e-4);
  for (const tolerance of [1e-2, 1e-3])
    expect(Math.max(...at(tolerance).map((height, k) => Math.abs(height - finest[k])))).toBeLessThan(tolerance);
});

it('a drop at rest gets a coarse mesh, and a fine one again when surfactant upsets its contact line', () => {
  const cellsOf = (...set) => run(exampleCase('still-drop.yaml', 'time={end: 1 µs}', ...set)).summary.cells;
  expect(cellsOf()).toBeLessThan(cellsOf('wall.youngAngle=80') / 3);
  const fast = ['surfactant.initial.bulk=0.4 mM', 'surfactant.desorptionRate=100', 'scheme.tolerance=1e-2'];
  const source = exampleCase('still-drop.yaml', ...fast, 'drop.angle=60', 'wall.youngAngle=60', 'time={end: 1000 s}');
  const simulation = simulate(source);
  const cells = Array.from(simulation, () => simulation.summary().cells);
  expect(Math.max(...cells)).toBeGreaterThan(1.5 * cells[0]);
  expect(Math.abs(simulation.state.row.right / equilibrium(source).right! - 1)).toBeLessThan(1e-2);
});

it('errors fall with the tolerance, and stay near it', () => {
  const at = (tolerance) =>
    run(exampleCase('adsorption.json', `scheme.tolerance=${tolerance}`)).rows.filter(({ t }) =>
      [0.1, 0.3, 0.5].includes(t),
    );
  const [finest, tolerances] = [at(2e-6), [1e-2, 1e-3, 1e-4, 1e-5]];
  const errors = tolerances.map((tolerance) =>
    Math.max(
      ...at(tolerance).flatMap((row, k) => ['right', 'height'].map((name) => Math.abs(row[name] - finest[k][name]))),
    ),
  );
  errors.forEach((error, k) => {
    expect(error).toBeLessThan(2 * tolerances[k] * 0.283);
    if (k > 0) expect(error).toBeLessThan(errors[k - 1] / 3);
  });
});

it.each([
  [150, 20, 0.2],
  [30, 150, 1.2],
])('goes from %d° to %d° unattended', (from, to, radius) => {
  const source = exampleCase(
    'adsorption.json',
    'scheme.tolerance=1e-3',
    `drop={angle: ${from}, curvatureRadius: ${radius}}`,
    `wall.youngAngle=${to}`,
    'surfactant.E=0.01',
    'time.end=60',
  );
  const { rows, summary } = run(source);
  expect(summary.status).toBe('finished');
  expectInvariants(rows, 1e-3);
  expect(Math.abs(rows.at(-1)!.right - equilibrium(source).right!)).toBeLessThan(3e-3 * source.model.drop.radius);
});

it('a driven drop goes three times round its periodic box', () => {
  const { rows, summary } = run(
    exampleCase(
      'migration.json',
      'scheme={name: adaptive}',
      'wall.lineFriction=0.1',
      'surfactant.E=0.2',
      'time.end=10',
    ),
  );
  expect(summary.status).toBe('finished');
  expect(rows.at(-1)!.left - rows[0].left).toBeGreaterThan(6);
  expectInvariants(
    rows.map((row) => ({ ...row, energy: 0 })),
    0,
  );
});

// RANDOM_CASES=200 runs the whole set.
it('seeded random cases finish at their equilibrium, or stop for a cause that their shape shows', () => {
  const count = Number(process.env.RANDOM_CASES ?? 6);
  const outcomes = Array.from({ length: count }, (_, seed) => outcomeOf(randomCase(seed)));
  expect(outcomes.filter(({ isExplained }) => isExplained).length).toBeGreaterThanOrEqual(0.98 * count);
  for (const { hasNaN, volumeDrift, massDrift, energyRise, restError = 0, corrections } of outcomes) {
    expect(corrections.steps).toBeLessThan(1e-5);
    expect(corrections.remeshes).toBeLessThan(1e-3);
    expect(hasNaN).toBe(false);
    expect(Math.max(volumeDrift, massDrift)).toBeLessThan(1e-12);
    expect(energyRise).toBeLessThan(1e-3);
    expect(restError).toBeLessThan(3e-3);
  }
}, 7_200_000);

test('a drop that beads up to 145° stays within its tolerance', () => {
  const [coarse, fine] = [1e-2, 1e-4].map(
    (tolerance) =>
      run({
        units: 'dimensionless',
        geometry: 'axisymmetric',
        drop: { curvatureRadius: 1, angle: 90 },
        flow: { Re: 1e-3, Ca: 1, ambient: 'passive' },
        wall: { youngAngle: 145, slipLength: 0.03 },
        time: { end: 5 },
        scheme: { tolerance },
      }).rows.at(-1).contactRadius,
  );
  expect(Math.abs(coarse - fine)).toBeLessThan(1e-2 * Math.cbrt(0.5));
});
