import { InputError } from '@meniscus/core';
import { equilibrium, PRESETS, readCase, run, simulate } from '../src/index.js';
import { conserving, exampleCase, offBy } from './support/cases.js';

const preset = (wanted: string, ...set: string[]) =>
  readCase(PRESETS.find(({ name }) => name === wanted).text, { set });
const OIL = 'fluids.ambient={density: 1200, viscosity: 5 mPa s}';

it.each([
  ['pendant', 'needle.radius=30 mm', /needle.radius .* wider than a drop/],
  ['pendant', 'drop.volume=40 µL', /drop.start .* too heavy to hang/],
  ['pendant', 'needle=null', /needle .* needs its radius/],
  ['pendant', 'dosing.radius=1 mm', /dosing.radius .* must fit within the rim/],
  ['pendant', 'wall={youngAngle: 60, slipLength: 1e-6}', /wall has no meaning in setup pendant/],
  ['merging', 'drops.1.center=0.3', /drops.1 overlaps or touches drops.0/],
  ['merging', 'scheme={name: paper, segments: 16, step: 1}', /topology/],
  ['bounce', 'topology=fixed', /drop.gap needs topology: free/],
  ['bounce', 'scheme.cutLength=1 mm', /scheme.cutLength must be from/],
  ['bridge', 'bridge.gap=6 - t', /bridge.gap must stay positive/],
  ['free-drop', 'dosing.rate=1', /dosing has no meaning in setup free/],
])('%s with %s is refused with its cause', (name, change, message) => {
  const start = () => simulate(exampleCase(`lab/${name}.yaml`, change));
  expect(start).toThrow(InputError);
  expect(start).toThrow(message);
});

it('withdrawing more than there is stops with that cause, and keeps the rows', () => {
  const { rows, summary } = run(exampleCase('lab/pendant.yaml', 'dosing.rate=-0.1 µL/s', 'scheme.tolerance=0.01'));
  expect(summary.message).toMatch(/withdraws more than there is/);
  expect(rows.at(-1).t).toBeGreaterThan(40);
});

it('a pendant equilibrium is the Young-Laplace shape, and a run that starts there stays', () => {
  const hanging = exampleCase('lab/pendant.yaml', 'dosing=null', 'drop.volume=15 µL');
  expect(offBy(equilibrium(hanging).height, 3.19017e-3)).toBeLessThan(1e-5);
  for (const { height } of conserving(hanging).rows) expect(offBy(height, 3.19017e-3)).toBeLessThan(1e-3);
});

it('a lighter drop stands on its needle', () => {
  const { last } = conserving('lab/pendant.yaml', OIL, 'time.end=10', 'scheme.tolerance=0.01');
  const rest = equilibrium(exampleCase('lab/pendant.yaml', OIL, 'dosing=null', 'drop.volume=6 µL'));
  expect(last.centerHeight).toBeGreaterThan(0);
  expect(offBy(last.height, rest.height)).toBeLessThan(5e-3);
});

it('a stretched start keeps its volume, and has its aspect', () => {
  const { row } = simulate(exampleCase('lab/free-drop.yaml', 'drop.aspect=1.5')).state;
  expect(offBy(row.volume, (4 * Math.PI) / 3)).toBeLessThan(1e-7);
  expect(offBy(row.height, 2 * 1.5 ** (2 / 3))).toBeLessThan(1e-5);
});

it('a case without the keys of the set-ups keeps its columns', () => {
  const { state } = simulate(preset('water-drop', 'setup=sessile', 'topology=fixed', 'drop.aspect=1'));
  expect(Object.keys(state.row)).toEqual(Object.keys(simulate(preset('water-drop')).state.row));
  expect(state.row).not.toHaveProperty('pieces');
});

it('a bubble in a tube keeps the liquid, and a drop on a ball takes its angle', () => {
  conserving(preset('tube', 'time={end: 0.5}', 'scheme.tolerance=0.01'));
  expect(conserving(preset('custom', 'time={end: 200}', 'scheme.tolerance=0.01')).last.angleRight).toBeCloseTo(50, 0);
});
