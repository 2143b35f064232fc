import { readFileSync } from 'node:fs';
import { simulate } from 'meniscus/mcl-surfactant';
import * as curveShortening from '../curve-shortening.js';
import * as growingDisc from '../growing-disc.js';
import * as island from '../island.js';
import * as paperScheme from '../paper-scheme.js';
import * as surfaceDiffusion from '../surface-diffusion.js';

const worst = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));

test("the paper's scheme from public parts matches the built-in one to 1e-8", () => {
  const result = paperScheme.run(16, 60);
  const set = ['scheme.segments=16', 'time={ end: 0.03 }'];
  const simulation = simulate(readFileSync('examples/cases/soluble.json'), { set });
  expect([...simulation]).toHaveLength(61);
  const { x, y, surface } = simulation.state.interface();
  expect(result.right).toBeGreaterThan(0.42);
  expect(
    Math.max(worst(x, result.shape.x), worst(y, result.shape.y), worst(surface, result.Gamma.values)),
  ).toBeLessThan(1e-8);
  expect(Math.min(...result.Phi.values)).toBeCloseTo(simulation.state.row.bulkMin, 8);
  expect(Math.abs(result.massDrift)).toBeLessThan(1e-12);
  expect(paperScheme.picture(result)).toMatch(/^<svg/);
  expect(readFileSync('examples/paper-scheme.ts', 'utf8')).not.toMatch(/mcl-surfactant/);
});

test('diffusion on a growing disc converges at second order, and keeps its mass', () => {
  const [coarse, fine] = [4, 8].map(growingDisc.run);
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.8);
  expect(Math.abs(fine.massDrift)).toBeLessThan(1e-13);
  expect(growingDisc.picture(fine)).toMatch(/^<svg/);
});

test('curve shortening makes a flower round, and takes its area at the rate 2π', () => {
  const result = curveShortening.run(64);
  expect(result.areaRate / (2 * Math.PI)).toBeCloseTo(1, 2);
  expect(result.roundness).toBeGreaterThan(0.998);
  expect(curveShortening.picture(result)).toMatch(/^<svg/);
});

test('surface diffusion takes a film to its cap, at second order', () => {
  const [coarse, fine] = [24, 48].map(surfaceDiffusion.run);
  expect(Math.log2(coarse.distanceFromCap / fine.distanceFromCap)).toBeGreaterThan(1.6);
  expect(Math.abs(fine.angle - 120)).toBeLessThan(5);
  expect(surfaceDiffusion.picture(fine)).toMatch(/^<svg/);
});

test('an island in three dimensions comes to rest as its spherical cap', () => {
  const result = island.run(12);
  expect(result.rims.length).toBeGreaterThan(3);
  expect(Math.max(Math.abs(result.volumeChange), Math.abs(result.heightError))).toBeLessThan(5e-4);
  expect(island.picture(result)).toMatch(/^<svg/);
});
