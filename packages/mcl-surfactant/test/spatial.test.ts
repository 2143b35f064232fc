import { InputError } from '@meniscus/core';
import { HEMISPHERE, onSlope } from '../../../docs/validation/two-phase/solids.js';
import { equilibrium, modes, readCase, simulate } from '../src/index.js';
import { exampleCase } from './support/cases.js';

const BRIEF = { ...HEMISPHERE, time: { end: 1 } };
const changed = (...set) => readCase(JSON.stringify(BRIEF), { set });

test.each([
  ['pinned', { height: 1.01829, centerX: 0.16004 }],
  ['stripe', { right: 1.23605, width: 1.93532, height: 0.90493 }],
])('equilibrium gives the shape of least energy of %s, and nears it with the tolerance', (name, exact) => {
  const [coarse, fine] = [2e-3, 1e-5].map((tolerance) => {
    const found = equilibrium(exampleCase(`3d/${name}.yaml`, `scheme.tolerance=${tolerance}`));
    return Math.max(...Object.keys(exact).map((key) => Math.abs(found[key] - exact[key])));
  });
  expect(coarse).toBeLessThan(1e-3);
  expect(fine).toBeLessThan(2e-5);
});

test('equilibrium finds that hysteresis holds a drop only below a tilt', () => {
  expect([30, 50].map((tilt) => equilibrium(onSlope(tilt, 1e-2)).state)).toEqual(['resting', 'falls']);
});

test.each([
  ['wall.youngAngle=60 + x + cos(y) + y^2 + abs(y)', true],
  ['wall.youngAngle=60 + y * sin(y)', true],
  ['wall.youngAngle=60 + y^3', false],
  ['wall.youngAngle=60 + (y - 0.1)^2', false],
  ['flow.acceleration=[1, 0, -1]', true],
  ['flow.acceleration=[1, -1]', true],
  ['flow.acceleration=[0, 1, 0]', false],
])('%s has a mirror plane: %s', (set, mirror) => {
  expect(changed(set).model.spatial.mirror).toBe(mirror);
});

test.each([
  [['topology=free'], /topology.*geometry 3d/],
  [['drop.aspect=[6, 1, 1]'], /drop.aspect/],
  [['geometry=axisymmetric', 'drop.aspect=[2, 1, 1]'], /needs geometry: 3d/],
  [['geometry=planar', 'flow.acceleration=[0, 1, 0]'], /acceleration/],
  [['surfactant={E: 0.1, PeSurface: 1, initial: {surface: 0.1}}', 'wall.adsorption={ratio: 1}'], /wall.adsorption/],
])('refuses %j', (set, message) => {
  expect(() => changed(...set)).toThrow(InputError);
  expect(() => changed(...set)).toThrow(message);
});

test('refuses modes, and a run too large for memory with a tolerance that fits', () => {
  expect(() => modes(BRIEF)).toThrow(/geometry is 3d/);
  expect(() => simulate(changed('scheme.tolerance=1e-6'))).toThrow(/scheme.tolerance .* GB.*: 0.000\d would fit/);
});

test('warns of waves that it does not resolve', () => {
  const warned = (...set) => changed(...set).warnings.some((warning) => warning.includes('capillary waves'));
  const water = 'flow={Re: 100, Ca: 0.01, ambient: passive}';
  expect([
    warned(),
    warned(water),
    warned(water, 'wall.youngAngle=90'),
    warned(water, 'geometry=axisymmetric'),
  ]).toEqual([false, true, false, false]);
});
