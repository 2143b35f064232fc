// The built command as a real process: signals, kills, threads and plugins.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CALIBRATION_CASE, GUESSES, noisyRadii, TRUTH } from '../docs/validation/two-phase/synthetic.js';
import { contentsOf, freshPaths, resultsOf } from '../packages/node/test/fixtures.js';
import { caseFile, meniscus, rowsIn, until } from './processes.js';

const fresh = freshPaths();
const summaryIn = (folder) => JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8'));
const paper = [
  caseFile('soluble.json'),
  '--set',
  'scheme={name: paper, segments: 12, step: 0.002}',
  '--set',
  'time={end: 0.8, every: 0.2}',
];
const adaptive = [
  caseFile('adsorption.json'),
  '--set',
  'drop.angle=140',
  '--set',
  'time={end: 3, every: 0.5}',
  '--set',
  'scheme.tolerance=1e-3',
];

describe.each([
  ['paper', paper],
  ['adaptive', adaptive],
])('a run by scheme %s', (_, args) => {
  const alone = fresh();
  beforeAll(async () => expect(await meniscus('run', ...args, '--out', alone).ended).toMatchObject({ status: 0 }));

  it('resumes to the same bytes after kills, Ctrl-C and SIGTERM', async () => {
    const folder = fresh();
    const passed = (share) => () => rowsIn(folder) > share * rowsIn(alone);
    const blows = [
      ['SIGKILL', () => existsSync(join(folder, 'checkpoint.json'))],
      ['SIGINT', passed(0.15)],
      ['SIGKILL', passed(0.35)],
      ['SIGTERM', passed(0.55)],
      ['SIGKILL', passed(0.75)],
    ];
    for (const [index, [signal, isDue]] of blows.entries()) {
      const { child, ended } = index === 0 ? meniscus('run', ...args, '--out', folder) : meniscus('resume', folder);
      await until(isDue, 2);
      child.kill(signal);
      const { status, error } = await ended;
      if (signal === 'SIGKILL') continue;
      expect([status, summaryIn(folder).status]).toEqual([130, 'interrupted']);
      expect(error).toContain(`meniscus resume ${folder}`);
    }
    expect((await meniscus('resume', folder).ended).status).toBe(0);
    expect(resultsOf(folder)).toEqual(resultsOf(alone));
    expect(readdirSync(folder)).toEqual(readdirSync(alone));
    expect({ ...summaryIn(folder), seconds: 0 }).toEqual({ ...summaryIn(alone), seconds: 0 });
  });
});

it('gives a folder to one process at a time', async () => {
  const folder = fresh();
  const args = ['run', ...paper, '--set', 'time={end: 1000}', '--out', folder, '--overwrite'];
  const both = [meniscus(...args), meniscus(...args)];
  try {
    const refused = { status: 2, error: expect.stringMatching(/is in use by process \d+/) };
    expect(await Promise.race(both.map(({ ended }) => ended))).toMatchObject(refused);
    await until(() => rowsIn(folder) > 0);
    expect(await meniscus('resume', folder).ended).toMatchObject(refused);
  } finally {
    for (const { child } of both) child.kill('SIGINT');
  }
  expect(new Set(await Promise.all(both.map(async ({ ended }) => (await ended).status)))).toEqual(new Set([2, 130]));
});

it('goes on with an interrupted sweep in threads, to the same table', async () => {
  const [alone, folder] = [fresh(), fresh()];
  const args = ['sweep', ...paper, '--vary', 'wall.youngAngle=50,60,70', '--out'];
  expect((await meniscus(...args, alone, '--workers', '1').ended).status).toBe(0);
  const { child, ended } = meniscus(...args, folder, '--workers', '2');
  await until(() => rowsIn(join(folder, 'run-0001')) > 20 && rowsIn(join(folder, 'run-0002')) > 20);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, out: expect.stringMatching(/2 interrupted, 1 pending/) });
  expect((await meniscus(...args, folder).ended).status).toBe(0);
  expect(resultsOf(folder)).toEqual(resultsOf(alone));
});

describe('a plugin', () => {
  const names = ['<script>alert(1)</script>', '=1+1', `$(echo no) 'a' "b"`];
  const plugin = fresh('plugin.mjs');
  const short = [...paper, '--set', 'time={end: 0.01}'];
  writeFileSync(
    plugin,
    `import { defineIsotherm, math } from 'meniscus';
     export const isotherms = ${JSON.stringify(names)}.map((name, index) =>
       defineIsotherm({ name, energy: (c) => math\`\${c} * log(\${c}) - \${c} + \${index} * \${c}^2\` }));`,
  );

  it('is loaded only when it is named, also on resuming', async () => {
    const folder = fresh();
    const args = ['run', ...short, '--set', 'surfactant.isotherm.model==1+1', '--out', folder];
    expect((await meniscus(...args).ended).status).toBe(2);
    expect(await meniscus(...args, '--plugin', plugin).ended).toMatchObject({ status: 0, error: '' });
    const resume = ['resume', folder, '--end', '0.02'];
    expect(await meniscus(...resume).ended).toMatchObject({ status: 2, error: expect.stringContaining(plugin) });
    expect((await meniscus(...resume, '--plugin', plugin).ended).status).toBe(0);
  });

  it("reaches a sweep's threads, and its names stay text", async () => {
    const folder = fresh('<img src=x onerror=alert(1)>');
    const vary = `surfactant.isotherm.model=${names.map((name) => JSON.stringify(name)).join(',')}`;
    const { ended } = meniscus('sweep', ...short, '--plugin', plugin, '--vary', vary, '--out', folder);
    expect(await ended).toMatchObject({ status: 0, error: '' });
    const files = contentsOf(folder, /\.(html|svg)$|sweep\.csv/);
    expect(files['sweep.csv']).toMatch(/^'=1\+1,run-0002,finished/m);
    expect(files['report.html']).toContain('&lt;script&gt;alert(1)');
    delete files['sweep.csv'];
    for (const page of Object.values(files)) expect(page).not.toMatch(/<script>alert|<img src=x/);
  });

  it('that ends its thread fails one run, and not the rest', async () => {
    const fatal = fresh('fatal.mjs');
    writeFileSync(
      fatal,
      `import { frumkin } from 'meniscus';
       import { isMainThread } from 'node:worker_threads';
       export const mine = ({ K }) => (K === 1 && !isMainThread ? process.exit(7) : frumkin(K));`,
    );
    const vary = [
      '--set',
      'surfactant.isotherm.model=mine',
      '--vary',
      'surfactant.isotherm.parameters.K=1,2',
      '-j',
      '1',
    ];
    expect(await meniscus('sweep', ...short, '--plugin', fatal, ...vary, '--out', fresh()).ended).toMatchObject({
      status: 3,
      out: expect.stringContaining('1 failed, 1 finished'),
      error: expect.stringContaining('ended with status 7'),
    });
  });

  it('that is broken gives a sentence', async () => {
    const broken = fresh('broken.mjs');
    writeFileSync(broken, 'export const = 1;');
    const { status, error } = await meniscus('equilibrium', ...short, '--plugin', broken).ended;
    expect([status, error]).toEqual([2, expect.stringMatching(/^Cannot load the plugin .*broken\.mjs: .*\.\n$/)]);
  });
});

it('calibrate recovers three numbers from noisy radii and heights, in threads', async () => {
  const table = fresh();
  writeFileSync(table, noisyRadii(1, true));
  const flags = ['--data', table, '--fit', Object.keys(TRUTH).join(), ...GUESSES.flatMap((guess) => ['--set', guess])];
  const { status, out } = await meniscus('calibrate', CALIBRATION_CASE, ...flags, '--json').ended;
  const { values, errors, rms } = JSON.parse(out);
  expect(status).toBe(0);
  expect(Math.abs(rms / 2e-6 - 1)).toBeLessThan(0.25);
  for (const [path, value] of Object.entries(TRUTH)) {
    expect(Math.abs(values[path] - value)).toBeLessThan(3 * errors[path]);
    expect(errors[path]).toBeLessThan(0.3 * value);
  }
});
