import { equilibrium, FrameRecorder, PRESETS, readCase, resume, run, runReport, simulate } from '../src/index.js';
import { amountOverWall } from '../src/report/solutes.js';
import { againstExpected, conserving, exampleCase, offBy } from './support/cases.js';

const isLong = process.env.MENISCUS_TESTS === 'long';
const preset = (wanted: string, ...set: string[]) =>
  readCase(PRESETS.find(({ name }) => name === wanted).text, { set });
const drift = (rows, column) => Math.max(...rows.map((row) => offBy(row[column], rows[0][column])));

it.each(['drying', 'enrichment', 'micelles', 'mixture'])('%s gives its expected values, with exact totals', (name) => {
  const { pairs, rows, summary } = againstExpected(`physics/${name}.yaml`);
  for (const { expected, found } of pairs)
    for (const column of Object.keys(expected)) expect(offBy(found[column], expected[column])).toBeLessThan(5e-3);
  for (const row of rows) expect(offBy(row.volume + (row.evaporated ?? 0), rows[0].volume)).toBeLessThan(1e-12);
  for (const column of ['dye.total', 'main.total', 'trace.total', 'surfactantTotal'].filter((own) => rows[0][own] > 0))
    expect(drift(rows, column)).toBeLessThan(1e-12);
  expect(summary.corrections.steps + summary.corrections.remeshes).toBeLessThan(1e-4);
});

it('evaporation cools the top of a hemisphere as the Legendre series says', () => {
  const { last } = conserving('physics/cooling.yaml');
  expect(offBy(last.temperatureMax - last.temperatureMin, 1.8904)).toBeLessThan(2e-3);
});

it('a free drop follows the d² law until it has dried', () => {
  const { summary } = run(
    exampleCase('physics/drying.yaml', 'setup=free', 'wall=null', 'drop={diameter: 1 mm}', 'time={end: 1000}'),
  );
  expect(summary.reason).toBe('dried');
  expect(offBy(summary.time, (0.5e-3 ** 2 * 997 * (1 - 0.01 ** (2 / 3))) / (2 * 2.6e-5 * 0.023 * 0.6))).toBeLessThan(
    2e-3,
  );
});

it('a pumped pendant drop counts what is pumped apart from what evaporates', () => {
  const { last } = conserving('lab/pendant.yaml', 'evaporation={saturation: 0.023, diffusivity: 2.6e-5}');
  expect(offBy(last.volumeSupplied, 1e-8)).toBeLessThan(1e-4);
  expect(last.evaporated).toBeGreaterThan(5e-10);
});

it('two identical surfactants give the result of one, on a drop that spreads above the CMC', () => {
  const own = (bulk) =>
    `{capacity: 3.6e-6, affinity: 2000, cmc: 0.07 mM, desorptionRate: 5, bulkDiffusivity: 4e-10, initial: {bulk: ${bulk} mM}}`;
  const common = [
    'wall={youngAngle: 70, slipLength: 30 µm}',
    'fluids.drop.viscosity=20 mPa s',
    'scheme.tolerance=3e-4',
  ];
  const one = conserving('physics/micelles.yaml', ...common, `surfactant=${own(0.1)}`).last;
  const two = conserving(
    'physics/micelles.yaml',
    ...common,
    'surfactant=null',
    `surfactants={a: ${own(0.03)}, b: ${own(0.07)}}`,
  ).last;
  for (const column of ['contactRadius', 'surfactantAdsorbed', 'surfactantTotal'])
    expect(offBy(two[column], one[column])).toBeLessThan(1e-3);
  expect(offBy(two['a.adsorbed'] / two['b.adsorbed'], 3 / 7)).toBeLessThan(1e-3);
});

it('a drop with micelles comes to the rest that equilibrium gives', () => {
  const source = exampleCase('physics/micelles.yaml', 'time={end: 1e5}', 'scheme.tolerance=0.01');
  expect(offBy(conserving(source).last.surfaceMax, equilibrium(source).surface)).toBeLessThan(1e-5);
});

it.each([
  ['micelles', 'physics/micelles.yaml', 0.02, 0.2],
  ['a mixture', 'physics/mixture.yaml', 1, 30],
  ['a viscous surface', 'physics/viscous-surface.yaml', 0.2, 2],
])('the losses of %s add up to the fall of the energy', (_, file, from, to) => {
  const { rows } = run(exampleCase(file, `time={end: ${to}, every: ${from / 4}}`));
  const late = rows.filter(({ t }) => t >= from);
  const loss = (row) =>
    Object.keys(row).reduce((total, column) => total + (column.startsWith('loss') ? row[column] : 0), 0);
  const lost = late
    .slice(1)
    .reduce((total, row, k) => total + ((row.t - late[k].t) * (loss(row) + loss(late[k]))) / 2, 0);
  expect(offBy(lost, late[0].energy - late.at(-1).energy)).toBeLessThan(0.03);
});

it('a coffee ring forms, which the report draws, and the run resumes to the bit', () => {
  const simulation = simulate(preset('coffee-ring'));
  const [recorder, rows] = [new FrameRecorder(), []];
  let checkpoint;
  for (const state of simulation) {
    recorder.add(state);
    rows.push(state.row);
    if (state.step === 100) checkpoint = simulation.checkpoint();
  }
  const { state } = simulation;
  const { mesh, phase, outputs } = state.fields();
  const { x, amounts } = amountOverWall(
    { coordinates: mesh.coordinates, cells: mesh.cells, phase, values: outputs.coffee },
    state.interface(),
  );
  const beyond = (least) =>
    x.reduce(
      (sum, r, k) =>
        k > 0 && r > least ? sum + Math.PI * (r - x[k - 1]) * (r * amounts[k] + x[k - 1] * amounts[k - 1]) : sum,
      0,
    );
  expect(offBy(beyond(0), state.row['coffee.total'])).toBeLessThan(0.01);
  expect(beyond(0.85 * x.at(-1)) / beyond(0)).toBeGreaterThan(0.5);
  const page = runReport({ rows, interfaces: [], summary: simulation.summary(), frames: recorder.finish(state) });
  expect(page).toContain('Coffee over each point of the wall');

  const resumed = resume(checkpoint.bytes);
  expect([...resumed].at(-1).row).toEqual(state.row);
});

it('all parts together dry a pinned drop, and keep every total', () => {
  const { rows, summary } = run(exampleCase('physics/composed.yaml', ...(isLong ? [] : ['scheme.tolerance=0.02'])));
  expect(summary.reason).toBe('dried');
  for (const column of ['main.total', 'trace.total', 'sugar.total']) expect(drift(rows, column)).toBeLessThan(1e-12);
  expect(offBy(rows.at(-1).evaporated + rows.at(-1).volume, rows[0].volume)).toBeLessThan(1e-12);
});
