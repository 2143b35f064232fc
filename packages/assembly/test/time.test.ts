import { compileFunction, math, parseFormula, variable } from '@meniscus/expression';
import { interval } from '@meniscus/mesh';
import { cells, field, P0 } from '@meniscus/spaces';
import fc from 'fast-check';
import {
  Bdf,
  extrapolateLevels,
  forcingLimiter,
  loadLevel,
  problem,
  saveLevel,
  stableOrder,
  StepController,
} from '../src/index.js';

/** u′ = cos t − u from 0 to 5, with a running total of its rate. */
function relax(tolerance: number, order: number) {
  const u = field(cells(interval({ cells: 1 })), P0);
  const clock = new Bdf(order);
  const step = problem({
    unknowns: { u },
    terms: [clock.derivative(u), u.domain.integral(math`(${u} - cos(${clock.time})) * ${u.test}`)],
  });
  const control = new StepController(tolerance);
  let [levels, totals] = [[saveLevel({ u }, 0)], [0]];
  while (levels[0].time < 5) {
    const time = control.endOfStep(levels[0].time, 5);
    clock.stepFrom({ u }, levels, time);
    step.solve();
    const guess = (degree) => extrapolateLevels(levels.slice(0, degree + 1), time, 'u')[0];
    const error = clock.errorBy((degree) => Math.abs(u.values[0] - guess(degree))) / tolerance;
    if (control.rejects(error, clock.order)) continue;
    control.accept(error, clock.order);
    totals = [clock.integrated(Math.cos(time) - u.values[0], totals), ...totals];
    levels = [saveLevel({ u }, time), ...levels].slice(0, clock.weights.length);
  }
  expect(levels[0].time).toBe(5);
  expect(totals[0]).toBeCloseTo(u.values[0], 11);
  return Math.abs(u.values[0] - (Math.cos(5) + Math.sin(5) - Math.exp(-5)) / 2);
}

it.each([2, 3, 4])('steps of order %d err as the power k/(k + 1) of the error of one step', (order) => {
  const slope = Math.log10(relax(1e-6, order) / relax(1e-10, order)) / 4;
  expect(Math.abs(slope - order / (order + 1))).toBeLessThan(0.08);
});

it('the weights differentiate every polynomial of their order, on any steps', () => {
  const steps = fc.array(fc.double({ min: 0.2, max: 2, noNaN: true }), { minLength: 5, maxLength: 5 });
  const property = fc.property(steps, fc.double({ min: 1, max: 5, noNaN: true }), (sizes, order) => {
    const clock = new Bdf(order);
    const times = [0];
    for (const size of sizes) {
      clock.advance(size);
      times.unshift(clock.time.value);
    }
    for (let power = 0; power <= order; power++) {
      const rate = clock.weights.reduce((total, { value }, level) => total + value * times[level] ** power, 0);
      expect(Math.abs(rate - power * times[0] ** (power - 1))).toBeLessThan(1e-10 * times[0] ** power);
    }
  });
  fc.assert(property, { seed: 16 });
});

/** The greatest factor by which an oscillation with this damping ratio grows in a step of any size. */
function greatestGrowth(order: number, dampingRatio: number) {
  const clock = new Bdf(order);
  for (let step = 0; step < 4; step++) clock.advance(1);
  const [first, ...others] = clock.weights.map(({ value }) => value);
  const growths = Array.from({ length: 60 }, (_, k) => {
    const [re, im] = [first + (dampingRatio * (k + 1)) / 20, -(k + 1) / 20];
    let past = others.map((_, level) => [level === 0 ? 1 : 0, 0]);
    const sizes = Array.from({ length: 400 }, () => {
      const [x, y] = [0, 1].map((part) => -others.reduce((sum, weight, level) => sum + weight * past[level][part], 0));
      past = [[x * re + y * im, y * re - x * im].map((part) => part / (re * re + im * im)), ...past.slice(0, -1)];
      return Math.hypot(...past[0]);
    });
    return (sizes[399] / sizes[199]) ** (1 / 200);
  });
  return Math.max(...growths);
}

it.each([0, 0.005, 0.02, 0.05, 0.07])('the stable order for the damping ratio %d lets nothing grow', (damping) => {
  expect(greatestGrowth(stableOrder(damping), damping)).toBeLessThanOrEqual(1);
  if (damping < 0.05) expect(greatestGrowth(stableOrder(damping) + 0.15, damping)).toBeGreaterThan(1);
});

it('a step ends just before a jump in a forcing', () => {
  const t = variable('t');
  const respect = forcingLimiter(math`select(${t} - 3.3, 1, 0)`, t, 1e-2, 1);
  expect(respect(0, 10)).toBeLessThanOrEqual(3.3);
  expect(respect(0, 10)).toBeGreaterThan(3.29);
  expect(respect(3.3, 10)).toBe(10);
  expect(forcingLimiter(math`sqrt(${t})`, t, 1e-2, 1)(0, 10)).toBe(10);
});

it('takes no stair of rounding for a jump, but finds a true one that is as small', () => {
  const t = variable('t');
  for (const forcing of [math`cos(${t})`, math`1 - cos(${t})`])
    expect(forcingLimiter(forcing, t, 1e-4, 1e-30)(1e-8, 1.2e-8)).toBe(1.2e-8);
  expect(forcingLimiter(math`select(${t} - 3.3, 1e-16, 0)`, t, 1e-2, 1e-30)(0, 10)).toBeLessThanOrEqual(3.3);
});

it('refuses a level of other fields', () => {
  const [u, v] = [1, 2].map((count) => field(cells(interval({ cells: count })), P0));
  expect(() => loadLevel({ u }, saveLevel({ u: v }, 0))).toThrow(/"u"/);
});

it('no step passes over a pulse, however short and late', () => {
  const t = variable('t');
  const shapes = [
    'exp(-s^2)',
    '-1/(1 + s^4)',
    'max(0, 1 - abs(s))',
    'select(1 - s^2, 1, 0)',
    's*exp(-s^2)',
    'tanh(s + 2) - tanh(s - 2)',
    '1/cosh(s)',
    'select(1 - abs(s), sin(pi*s), 0)',
  ];
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    fc.constantFrom(...shapes),
    within(1, 999),
    within(-7, 0),
    within(-3, 3),
    (shape, centre, decade, slope) => {
      const pulse = parseFormula(shape, { s: math`(${t} - ${centre}) / ${10 ** decade}` });
      const respect = forcingLimiter(math`${pulse} + ${slope * 1e-4} * ${t}`, t, 1e-2, 1);
      const valueAt = compileFunction(pulse, [t]);
      let [time, seen, steps] = [0, 0, 0];
      for (; time < 1000; steps++) {
        time = respect(time, 1000);
        seen = Math.max(seen, Math.abs(valueAt(time)));
      }
      expect(seen).toBeGreaterThan(0.3);
      expect(steps).toBeLessThan(100);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 200 });
});

it('warns where it cannot bound a function', () => {
  const t = variable('t');
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  expect(forcingLimiter(math`sin(1e6 * ${t})^2 + cos(1e6 * ${t})^2`, t, 1e-3, 1)(0, 1)).toBe(1);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/may be missed/));
  warn.mockRestore();
});
