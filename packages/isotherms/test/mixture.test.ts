import { compileFunction, math, sum } from '@meniscus/expression';
import fc from 'fast-check';
import {
  checkMixture,
  defineMixture,
  IsothermError,
  langmuir,
  langmuirMixture,
  mixedMonomers,
  monomersBesideMicelles,
} from '../src/index.js';

const decades = (from: number, to: number) =>
  fc.integer({ min: 100 * from, max: 100 * to }).map((k) => 10 ** (k / 100));
const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 30 });
const ideal = ([a, b]) => math`${a} * log(${a}) + ${b} * log(${b}) + (1 - ${a} - ${b}) * log(1 - ${a} - ${b})`;

describe("Langmuir's mixture", () => {
  it('has the competitive isotherm and kinetics, with one capacity', () => {
    const { at } = langmuirMixture([1, 1, 1]);
    holds(fc.array(decades(-4, 4), { minLength: 3, maxLength: 3 }), (activities) => {
      const whole = 1 + activities.reduce((a, b) => a + b);
      const coverages = at.coverages(activities);
      coverages.forEach((coverage, i) => expect((coverage * whole) / activities[i]).toBeCloseTo(1, 8));
      expect(at.pressure(coverages)).toBeCloseTo(Math.log(whole), 8);
    });
    expect(at.rates([0.2, 0, 0.3], [2, 3, 0])).toEqual([0.8, 1.5, -0.3].map((rate) => expect.closeTo(rate, 10)));
    expect(at.rates([0, 0, 0], [2, 3, 0])).toEqual([2, 3, 0].map((rate) => expect.closeTo(rate, 10)));
  });

  it("is lawful for any capacities, and Langmuir's for each surfactant alone", () => {
    holds(decades(-1.5, 1.5), decades(-3, 3), (capacity, activity) => {
      const mixture = langmuirMixture([1, capacity]);
      expect(checkMixture(mixture)).toEqual({ failures: [], warnings: [] });
      const [absent, coverage] = mixture.at.coverages([0, activity]);
      expect([absent, coverage / langmuir.at.coverage(activity)]).toEqual([0, expect.closeTo(1, 8)]);
      expect(mixture.at.pressure([0, coverage]) / capacity).toBeCloseTo(Math.log1p(activity), 7);
    });
  });

  it("obeys Gibbs's adsorption equation with unequal capacities", () => {
    const capacities = [1, 0.4];
    const { at } = langmuirMixture(capacities);
    holds(decades(-2, 2), decades(-2, 2), (a, b) => {
      at.coverages([a, b]).forEach((coverage, i) => {
        const [up, down] = [1e-4, -1e-4].map((step) =>
          at.pressure(at.coverages([a, b].map((own, j) => own * Math.exp(i === j ? step : 0)))),
        );
        expect((up - down) / 2e-4).toBeCloseTo(capacities[i] * coverage, 6);
      });
    });
  });

  it('keeps a held coverage, and finds the tension’s zero', () => {
    const mixture = langmuirMixture([1, 1]);
    expect(mixture.at.coverages([1, 7], [undefined, 0.5])).toEqual([expect.closeTo(0.25, 10), 0.5]);
    expect(checkMixture(mixture, { elasticity: 0.4 }).zeroTensionCoverage).toBeCloseTo(1 - Math.exp(-2.5), 9);
  });
});

it.each([
  ['convexity', { energy: (c) => math`${ideal(c)} + 6 * ${c[0]} * ${c[1]}` }],
  ['cleanSurface', { energy: (c) => math`${ideal(c)} + 1` }],
  ['dissipation', { energy: ideal, vacancy: (c) => math`0.5 - ${sum(c)}` }],
])('the checker finds a breach of %s', (law, definition) => {
  expect(checkMixture({ capacities: [1, 1], ...definition }).failures.map((failure) => failure.law)).toEqual([law]);
  expect(() => defineMixture({ capacities: [1, 1], ...definition })).toThrow(IsothermError);
});

it('the checker warns of an energy that leaves out a capacity', () => {
  expect(checkMixture({ capacities: [1, 0.5], energy: ideal }).warnings).toEqual([
    expect.stringMatching(/Surfactant 2 .* factor 0.5/),
  ]);
});

it("mixed micelles follow Clint's law", () => {
  holds(fc.array(fc.tuple(decades(-3, 2), decades(-3, 2)), { minLength: 1, maxLength: 4 }), (species) => {
    const [totals, cmcs] = [0, 1].map((k) => species.map((own) => own[k]));
    const free = mixedMonomers(totals, cmcs).map((law) => compileFunction(law, [])());
    const saturation = (values) => values.reduce((total, value, i) => total + value / cmcs[i], 0);
    expect(saturation(free)).toBeCloseTo(Math.min(1, saturation(totals)), 7);
    const inMicelles = totals.reduce((total, value, i) => total + value - free[i], 0);
    free.forEach((value, i) =>
      expect(Math.abs(totals[i] - value - (inMicelles * value) / cmcs[i])).toBeLessThan(1e-6 * totals[i]),
    );
  });
});

it('monomers and micelles of one size add up to the total', () => {
  holds(decades(-3, 3), fc.integer({ min: 2, max: 200 }), (total, size) => {
    const free = monomersBesideMicelles(total, 0.5, size);
    expect((free + 0.5 * (free / 0.5) ** size) / total).toBeCloseTo(1, 10);
  });
});
