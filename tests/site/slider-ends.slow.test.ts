import { PRESETS, readCase, simulate } from 'meniscus/mcl-surfactant';
import { isSlow } from '../../docs/playground/cost.js';
import { sliderEnds } from './slider-ends.js';

/** Of a case that is slow, or whose steps are fixed, only this many steps are taken. */
const FIRST_STEPS = 1;

/** The presets that have no sliders for a wall, a needle or the drop's size. */
const FEW_SLIDERS = {
  free: ['cleanTension', 'fluids.drop.density', 'fluids.drop.viscosity'],
  custom: ['flow.Re', 'flow.Ca'],
  'dip-coating': ['flow.Re', 'flow.Ca'],
  tube: ['flow.Re', 'flow.Ca'],
};
const COMMON_SLIDERS = ['gravity', 'time.end', 'time.every', 'scheme.tolerance'];

/** The long run takes every preset, and the usual one those whose sliders differ most. */
const presets = PRESETS.filter(
  ({ name }, index) => process.env.MENISCUS_TESTS === 'long' || index === 0 || ['hydrophobic', 'impact'].includes(name),
);

test.each(presets)("the ends of $name's sliders give runs", ({ name, text }) => {
  const ends = sliderEnds(text);
  const few = FEW_SLIDERS[name];
  if (few) expect([...new Set(ends.map(({ key }) => key))]).toEqual([...few, ...COMMON_SLIDERS]);
  else expect(ends.length).toBeGreaterThan(15);
  const moving = new Set(ends.filter(({ value }) => value !== undefined).map(({ key }) => key));
  expect(ends.filter(({ key }) => !moving.has(key))).toEqual([]);

  // A slider that stops short is nearest to failing. The default preset is tried at every end.
  const tried = ends.filter(({ obstacle }) => obstacle !== undefined || text === PRESETS[0].text);
  const stops = tried.flatMap(({ key, value, text: changed }) => {
    const resolved = readCase(changed);
    const isCheap = resolved.model.scheme.name === 'adaptive' && !isSlow(resolved);
    const simulation = simulate(changed, isCheap ? { set: { 'scheme.tolerance': 0.01 } } : {});
    for (const { step } of simulation) if (!isCheap && step === FIRST_STEPS) break;
    const { status, message } = simulation.summary();
    return status === 'stopped' ? [`${key} ${value}: ${message}`] : [];
  });
  expect(stops).toEqual([]);
});

test('a slider stops before a mixture lowers the tension so far that its drop falls', () => {
  const { text } = PRESETS.find(({ name }) => name === 'mixture');
  const { obstacle } = sliderEnds(text).find(({ key, end }) => key === 'drop.volume' && end > 0);
  expect(obstacle).toBe('the drop falls or slides away');
});

test("the slider of gravity reaches to both sides of a case's great value", () => {
  const ends = sliderEnds(PRESETS.find(({ name }) => name === 'dip-coating').text);
  expect(ends.filter(({ key }) => key === 'gravity').map(({ value }) => value)).toEqual(['0', '200']);
});
