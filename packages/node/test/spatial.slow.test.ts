import { readPvd, readVtu } from '@meniscus/io';
import { runReport } from '@meniscus/mcl-surfactant';
import { measure } from '@meniscus/mesh';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRun, resumeRun, runCase } from '../src/index.js';
import { freshPaths, resultsOf } from './fixtures.js';

const fresh = freshPaths();
const SLIDING = {
  units: 'dimensionless',
  geometry: '3d',
  drop: { curvatureRadius: 1, angle: 110 },
  flow: { Re: 1, Ca: 1, ambient: 'passive' },
  gravity: 1,
  wall: { advancingAngle: 60, recedingAngle: 50, slipLength: 0.1, tilt: 45 },
  surfactant: { E: 0.1, PeSurface: 30, initial: { surface: 0.3 } },
  time: { end: 8, every: 2 },
  scheme: { tolerance: 1e-2 },
};
const alone = fresh();
beforeAll(() => runCase(SLIDING, alone));

test('a run in three dimensions resumes to the byte, across remeshes', async () => {
  const folder = fresh();
  const interruptAt = (step) => {
    const controller = new AbortController();
    return { signal: controller.signal, onState: (state) => state.step >= step && controller.abort() };
  };
  await runCase(SLIDING, folder, interruptAt(12));
  await resumeRun(folder, interruptAt(22));
  expect(readRun(folder).summary.status).toBe('interrupted');
  const { status, corrections } = await resumeRun(folder);
  expect(status).toBe('finished');
  expect(corrections.remeshes).toBeGreaterThan(0);
  expect(resultsOf(folder)).toEqual(resultsOf(alone));
});

test('its files hold the whole drop, and its report the footprints', () => {
  const stored = readRun(alone);
  const { volume, interfaceArea, surfactantTotal } = stored.rows.at(-1);
  const [inside, surface] = ['fields', 'surface'].map((name) => {
    const { file } = readPvd(readFileSync(join(alone, `${name}.pvd`), 'utf8')).at(-1);
    return measure(readVtu(readFileSync(join(alone, file), 'utf8')).mesh);
  });
  expect(inside / volume).toBeCloseTo(1, 5);
  expect(surface / interfaceArea).toBeCloseTo(1, 5);
  expect(Math.abs(surfactantTotal / stored.rows[0].surfactantTotal - 1)).toBeLessThan(1e-12);
  expect(runReport(stored)).toMatch(/<canvas[^]*Footprints/);
});
