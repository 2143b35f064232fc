import { equilibrium, run } from '@meniscus/mcl-surfactant';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meniscus, scratchFolder } from './command.js';

const folder = scratchFolder();
const drop = {
  title: '<b>drop</b>',
  geometry: 'axisymmetric',
  drop: { curvatureRadius: 0.5 },
  flow: { Re: 1, Ca: 1, ambient: 'passive' },
  wall: { youngAngle: 70, slipLength: 0.1 },
  surfactant: { E: 0.2, PeSurface: 1, initial: { surface: 0.4 } },
  time: { end: 1 },
  scheme: { name: 'adaptive', tolerance: 1e-2 },
};
function saved(name, content) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(folder, name);
}
const file = saved('drop.json', drop);
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
async function json(...args) {
  const { status, out, error } = await meniscus(...args, '--json');
  expect([status, status && error]).toEqual([0, 0]);
  return JSON.parse(out);
}

it('steady gives the resting drop, and replaces a folder only when asked to', async () => {
  const out = join(folder, 'steady');
  const state = await json('steady', file, '--out', out);
  expect(state).toMatchObject({ stable: true, speed: 0 });
  expect(state.contactRadius / equilibrium(drop).contactRadius).toBeCloseTo(1, 3);
  expect(readdirSync(out).sort()).toEqual(['interface.csv', 'report.html', 'steady.vtu', 'summary.json']);
  expect(read('steady', 'report.html')).not.toContain('<b>drop');
  expect(await meniscus('steady', file, '--out', out)).toMatchObject({
    status: 2,
    error: expect.stringContaining('--overwrite'),
  });
  expect((await meniscus('steady', file, '--out', out, '--overwrite', '--set', 'wall.youngAngle=-1')).status).toBe(2);
  expect(existsSync(join(out, 'steady.vtu'))).toBe(true);
});

it('modes lists the least damped first, with a file for each', async () => {
  const { modes } = await json('modes', file, '--count', '3', '--azimuthal', '2', '--out', join(folder, 'modes'));
  const rates = modes.map(({ growth }) => growth);
  expect(rates).toEqual([...rates].sort((a, b) => b - a));
  expect(rates[0]).toBeLessThan(0);
  expect(read('modes', 'mode-3.vtu')).toContain('displacementImaginary');
});

it('the slow modulus of an insoluble layer is Gibbs’s elasticity', async () => {
  const { moduli } = await json('modulus', file, '--frequencies', '1e-4', '--out', join(folder, 'modulus'));
  const { surface } = equilibrium(drop);
  expect(moduli[0].elastic / ((0.2 * surface) / (1 - surface))).toBeCloseTo(1, 3);
  expect(Math.abs(moduli[0].viscous)).toBeLessThan(1e-4);
});

it('a branch passes through the resting drops, to the end of its range', async () => {
  const clean = { ...drop, surfactant: undefined };
  const result = await json(
    'branch',
    saved('clean.json', clean),
    '--vary',
    'wall.youngAngle=70..60',
    '--out',
    join(folder, 'branch'),
  );
  expect(result).toMatchObject({ status: 'finished', folds: [] });
  const [header, ...lines] = read('branch', 'branch.csv')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const rows = lines.map((cells) => Object.fromEntries(header.map((name, k) => [name, cells[k]])));
  expect([rows[0].value, rows.at(-1).value]).toEqual(['70', '60']);
  for (const { value, contactRadius, stable } of rows) {
    expect(contactRadius / equilibrium(clean, { set: { 'wall.youngAngle': Number(value) } }).contactRadius).toBeCloseTo(
      1,
      3,
    );
    expect(stable).toBe('true');
  }
});

it('calibrate finds an elasticity from tensions, which compare draws too', async () => {
  const pendant = { ...drop, setup: 'free', wall: undefined, drop: { diameter: 1, aspect: 1.5 } };
  const { rows } = run(pendant);
  const table = saved(
    'tension.csv',
    `time;Surface tension\r\n${rows.map(({ t, tension }) => `${t};${tension}`).join('\r\n')}`,
  );
  const source = saved('free.json', pendant);
  const flags = ['--data', table, '--fit', 'surfactant.E', '--set', 'surfactant.E=0.07', '--out', join(folder, 'fit')];
  const { values, errors } = await json('calibrate', source, ...flags);
  expect(Math.abs(values['surfactant.E'] - 0.2)).toBeLessThan(Math.min(1e-3, 3 * errors['surfactant.E']));
  expect(read('fit', 'report.html')).toContain('first guess');
  await meniscus('run', source, '--out', join(folder, 'run'));
  await meniscus('compare', join(folder, 'run'), '--data', table, '--out', join(folder, 'both.html'));
  expect(read('both.html')).toMatch(/against the mean tension[^]*<td>0 over \d+ points/);
});

const table = saved('radii.csv', 'time,radius\n0.1,0.5\n0.2,0.52\n0.3,0.53\n');
const out = ['--out', join(folder, 'refused')];
it.each([
  [
    [
      'steady',
      '--set',
      'scheme={name: paper, segments: 8, step: 0.1}',
      '--set',
      'flow={Re: 1, Ca: 1, densityRatio: 1, viscosityRatio: 1}',
    ],
    2,
    /paper/,
  ],
  [
    ['steady', '--set', 'surfactant=null', '--set', 'wall.youngAngle=0'],
    3,
    /no steady state.*wets the wall completely/,
  ],
  [['modes', '--count', '0'], 2, /--count/],
  [['modes', '--azimuthal', '1', '--set', 'geometry=planar'], 2, /axisymmetric/],
  [['modulus', '--frequencies', '1,,2'], 2, /--frequencies/],
  [['branch', '--vary', 'wall.youngAngle=1,2', ...out], 2, /from\.\.to/],
  [['branch', '--vary', 'wall.youngAngel=50..60', ...out], 2, /youngAngle/],
  [['branch', '--vary', 'wall.youngAngle=50..50', ...out], 2, /different ends/],
  [['branch', '--vary', 'time.end=1..2', ...out], 2, /cannot be varied/],
  [['calibrate', '--data', table, '--fit', 'wall.lineFriction'], 2, /first guess/],
  [['calibrate', '--data', table, '--fit', 'flow.Re,flow.Re'], 2, /twice/],
  [['calibrate', '--data', table, '--fit', 'flow.Re,flow.Ca,wall.slipLength'], 2, /3 values/],
])('%j is refused with its cause', async ([command, ...flags], status, cause) => {
  expect(await meniscus(command, file, ...flags)).toMatchObject({
    status,
    out: '',
    error: expect.stringMatching(cause),
  });
});
