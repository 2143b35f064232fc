import { InputError } from '@meniscus/core';
import { writeCsv } from '@meniscus/io';
import {
  COLUMNS,
  comparisonReport,
  readMeasurements,
  runFromFiles,
  runPicture,
  runReport,
  sweepReport,
} from '../src/index.js';
import { hostile, sampleRun } from './report-samples.js';

const run = sampleRun({ leak: 3e-7 });
const tile = (page, name) => new RegExp(`<dt>${name}</dt><dd>(.*?)</dd>`).exec(page)[1];
const times = (page) => Array.from(page.matchAll(/data-time="t = ([^"]*)"/g), ([, time]) => time);
const withSummary = (changes) => ({ ...run, summary: { ...run.summary, ...changes } });

describe('the report of a run', () => {
  const page = runReport(run);

  it('gives results in handy units, and the conservation errors', () => {
    expect([tile(page, 'Time reached'), tile(page, 'Contact radius')]).toEqual(['100 ms', '2 mm']);
    expect(tile(page, 'Greatest volume error')).toBe('3e−7');
    // All that the total gains came from the reservoir.
    expect(Number(tile(page, 'Greatest surfactant error').replace('−', '-'))).toBeLessThan(1e-15);
    expect(page).toContain('<td>youngAngle</td><td>60</td>');
    expect(page + runPicture(run)).not.toMatch(/NaN|undefined|Infinity/);
  });

  it('has frames between the output times, and takes earlier ones from the interfaces', () => {
    expect(times(page)).toEqual(['0 s', '20 ms', '40 ms', '60 ms', '80 ms', '100 ms']);
    expect(times(runReport({ ...run, frames: run.frames.slice(-2) }))).toEqual(['0 s', '80 ms', '100 ms']);
  });

  it('is bounded for a long run with many outputs', () => {
    const long = sampleRun({ steps: 20_000, set: { 'time.every': '0.1 ms' } });
    expect(long.frames.length).toBeLessThanOrEqual(17);
    for (const text of [runReport(long), runReport({ ...long, frames: undefined })]) {
      expect(times(text).at(-1)).toBe('100 ms');
      expect(text.length).toBeLessThan(500_000);
    }
  });

  it.each([0, 1])('can be made from %i rows', (count) => {
    const short = { rows: run.rows.slice(0, count), interfaces: run.interfaces.slice(0, count), summary: run.summary };
    const sweep = sweepReport({ paths: [], runs: [{ values: [], dir: 'a', run: short }] });
    expect(runReport(short) + runPicture(short) + comparisonReport([short]) + sweep).not.toMatch(/NaN|undefined/);
  });
});

it('keeps text as text in every page', () => {
  const wall = { ...run.summary.case.wall, [hostile]: hostile };
  const changes = {
    message: hostile,
    status: hostile,
    version: hostile,
    warnings: [hostile],
    case: { ...run.summary.case, wall },
  };
  const named = { ...withSummary(changes), name: hostile };
  const runs = [
    { values: [hostile], dir: hostile, run: named },
    { values: [{ [hostile]: 1 }], dir: hostile, message: hostile },
  ];
  const measured = { series: [{ label: hostile, quantity: 'angle', t: [0], values: [1] }], warnings: [hostile] };
  for (const page of [
    runReport(named),
    comparisonReport([named, run], measured),
    sweepReport({ name: hostile, paths: [hostile], runs }),
  ]) {
    expect(page).toContain('&lt;script&gt;alert(1)');
    expect(page.match(/<script/g)).toHaveLength(1);
    expect(page).not.toContain(`"'$(x)`);
  }
});

it('draws a sweep against values in mixed units, and lists what failed', () => {
  const runs = ['1 mm', '500 µm', 0.002].map((value, i) => ({
    values: [value],
    dir: `run ${i}`,
    run: sampleRun({ set: { 'drop.contactRadius': value } }),
  }));
  const page = sweepReport({
    paths: ['drop.contactRadius'],
    runs: [...runs, { values: [9], dir: 'x', message: 'Too large.' }],
  });
  expect([tile(page, 'Finished'), tile(page, 'No results')]).toEqual(['3', '1']);
  expect(page).toContain('<a href="./run%200/report.html">');
  const trend = page.split('<figure>')[1];
  expect(trend).toContain('drop.contactRadius (mm)');
  // The last radius is twice the first, so the three points lie on one straight piece.
  expect(trend).toMatch(/stroke-width="17" d="M\d+ \d+l\d+-\d+"/);
});

describe('measurements', () => {
  const read = (text, options) => readMeasurements(text, [run], options);
  const numbers = ({ series }) =>
    series.map(({ quantity, t, values }) => [quantity, ...[...t, ...values].map((x) => Number(x.toPrecision(9)))]);

  it.each([
    ['time (ms),radius (mm)\n10,1.1\n50,1.5\n', {}],
    ['\ufeffRun 7\r\nFrame;Base diameter [µm];Error [µm];Time [s]\r\n1;2200;5;0,01\r\n2;3000;5;0,05\r\n', {}],
    ['TIME (MS),RADIUS (MM)\n10,1.1\n50,1.5\n', {}],
    ['t_ms\tcontact_radius_mm\n10\t1.1\n50\t1.5\n', {}],
    ['1.1 15\n1.5 55\n', { timeColumn: '2', timeUnit: 'ms', timeZero: 5, quantity: 'radius', valueUnit: 'mm' }],
    ['5,0.3025\n25,0.5625\n', { quantity: 'area', timeUnit: '2 ms', valueUnit: 'final' }],
  ])('become SI radii (%#)', (text, options) => {
    const found = read(text, options);
    expect([numbers(found), found.warnings]).toEqual([[['radius', 0.01, 0.05, 0.0011, 0.0015]], []]);
  });

  it('may hold several quantities', () => {
    const found = read(`t (s),CA left (°),theta (rad),height (mm),volume (µL)\n0.1,80,${Math.PI / 2},1,2\n`);
    expect(numbers(found)).toEqual([
      ['angle', 0.1, 80],
      ['angle', 0.1, 90],
      ['height', 0.1, 0.001],
    ]);
  });

  it('say what was assumed, and what looks wrong', () => {
    expect(read('10,1.1\n50,1.5\n').warnings.join('\n')).toMatch(
      /taken in s.*\n.*contact radius.*\n.*taken in m.*\n.*750 times.*\n.*No measured time/,
    );
  });

  it('are compared with each run', () => {
    const page = comparisonReport([run], read('t (ms),r (mm)\n12,1.15\n52,1.49\n900,2\n'));
    expect(page).toContain('30 µm over 2 points');
  });

  it.each([
    ['t (s),pressure (Pa)\n1,2\n', /no unit of length/],
    ['1,2,3\n4,5,6\n', /--value-column/],
    ['1\n2\n', /two columns/],
    ['t (s),r (mm)\n1,2\n2,3\n3,oops\n', /Line 4/],
  ])('are refused where they are not clear (%#)', (text, message) => expect(() => read(text)).toThrow(message));

  it('cannot join dimensionless runs to SI ones', () => {
    const plain = withSummary({ case: { units: 'dimensionless' } });
    expect(() => readMeasurements('t (s),r\n1,2\n', [plain])).toThrow(/dimensionless.*--time-unit/);
    expect(() => comparisonReport([run, plain])).toThrow(InputError);
  });
});

it('reads a run from its files, and names a damaged line', () => {
  const names = ['x', 'y', 'surface', 'bulk', 'tension'];
  const points = run.interfaces.flatMap((profile) =>
    Array.from(profile.x, (_, i) => [profile.t, ...names.map((name) => profile[name][i])]),
  );
  const series = writeCsv(
    COLUMNS,
    run.rows.map((row) => COLUMNS.map((name) => row[name])),
  );
  const files = {
    summary: JSON.stringify(run.summary),
    series: `${series}0.2,1`,
    interface: writeCsv(['t', ...names], points),
  };
  const { rows, interfaces } = runFromFiles(files);
  expect([rows, interfaces]).toEqual([run.rows, run.interfaces]);
  expect(() => runFromFiles({ ...files, series: series.replace('\n0,', '\nx,') })).toThrow(/Line 2 of series.csv/);
  expect(() => runFromFiles({ ...files, summary: 'null' })).toThrow(InputError);
});
