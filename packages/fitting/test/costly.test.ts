import { fitCostly } from '@meniscus/fitting';
import fc from 'fast-check';

const times = Array.from({ length: 40 }, (_, k) => (k + 1) / 10);
function gaussian(seed) {
  const uniform = () => ((seed = (seed * 1664525 + 1013904223) % 2 ** 32) + 1) / 2 ** 32;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
const decay = ([size, rate]) => times.map((t) => Math.exp(size - Math.exp(rate) * t));
const against =
  (data, law = decay) =>
  async (point) => [Float64Array.from(law(point), (value, i) => value - data[i])];

it('finds exact parameters from guesses up to five times off', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.double({ min: -1.6, max: 1.6, noNaN: true }), { minLength: 2, maxLength: 2 }),
      async (start) => {
        const fit = await fitCostly({ start, noise: [1e-6], residuals: against(decay([0, 0])) });
        expect(fit.isConverged).toBe(true);
        expect(Math.hypot(...fit.parameters)).toBeLessThan(1e-5);
      },
    ),
    { seed: 19, numRuns: 30 },
  ));

it('states errors that match the scatter of repeated fits, with series of different noise', async () => {
  const random = gaussian(1);
  let squares = 0;
  for (let trial = 0; trial < 200; trial++) {
    const series = [0.01, 0.1].map((noise) => against(decay([0, 0]).map((value) => value + noise * random())));
    const residuals = async (point) => (await Promise.all(series.map((own) => own(point)))).flat();
    const { parameters, errors } = await fitCostly({ start: [0.5, -1], noise: [1e-5, 1e-5], residuals });
    expect(errors[1]).toBeLessThan(0.02);
    squares += (parameters[1] / errors[1]) ** 2 / 200;
  }
  expect(squares).toBeGreaterThan(0.75);
  expect(squares).toBeLessThan(1.35);
});

it('shows parameters that only act together, and one that has no effect', async () => {
  const random = gaussian(2);
  const data = decay([0, 0]).map((value) => value + 0.01 * random());
  const law = ([first, second]) => decay([0, first + second]);
  const { correlations, errors } = await fitCostly({
    start: [0.3, 0.3, 0],
    noise: [1e-5],
    residuals: against(data, law),
  });
  expect(correlations[0][1]).toBeLessThan(-0.999);
  expect(errors[2]).toBeCloseTo(10, 6);
});

it('steps round a region where the model fails, and throws its error at the first guess', async () => {
  const residuals = async (point) => (point[1] > 0.05 ? new Error('No value.') : against(decay([0, 0]))(point));
  const { parameters } = await fitCostly({ start: [1, -1], noise: [1e-6], residuals });
  expect(Math.hypot(...parameters)).toBeLessThan(1e-4);
  await expect(fitCostly({ start: [0, 1], noise: [1e-6], residuals })).rejects.toThrow('No value.');
});
