import { lifetime, outwardFlow, popovLifetime } from '../../docs/validation/two-phase/drying.js';
import { powerLawChannel, thermalMigration } from '../../docs/validation/two-phase/materials.js';

const offBy = (value, expected) => Math.abs(value / expected - 1);

it.each([
  [10, false],
  [150, true],
])("a drop of %d° has Popov's lifetime (pinned: %s)", (angle, pinned) => {
  expect(offBy(lifetime(angle, pinned, 1e-6), popovLifetime(angle, pinned))).toBeLessThan(2e-3);
});

it('the edge of a thin pinned drop recedes at the end, and the drop dries a little later than a cap', () => {
  const excess = lifetime(30, true, 1e-6) / popovLifetime(30, true) - 1;
  expect(excess).toBeGreaterThan(0);
  expect(excess).toBeLessThan(0.015);
});

it('the outward flow in a thin drop is that of lubrication theory', () => {
  const { found, exact } = outwardFlow(5);
  found.forEach((speed, k) => expect(offBy(speed, exact[k])).toBeLessThan(0.08));
});

it('a drop that conducts better than its surroundings migrates more slowly', () => {
  const { speed, exact } = thermalMigration(0.1, 4);
  expect(offBy(speed, exact)).toBeLessThan(5e-3);
});

it('a power-law liquid has its exact profile in a channel', () => {
  expect(powerLawChannel(0.5).error).toBeLessThan(0.01);
});
