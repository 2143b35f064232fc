import { readMeasurements } from '../src/report/index.js';
import { sampleRun } from './report-samples.js';

const run = sampleRun();
const points = [
  [0.01, 1.1],
  [0.04, 1.5],
  [0.09, 1.6],
];
const tableOf = (header, write) => `${header}\n${points.map(([t, r]) => `${write(t, r)}\n`).join('')}`;

it.each([
  ['log t (s),radius (mm)', (t, r) => [Math.log10(t), r]],
  ['√t (ms^1/2),R² (mm²)', (t, r) => [Math.sqrt(1000 * t), r * r]],
  ['t / 10^-2 s,radius × 10^3 (m)', (t, r) => [100 * t, r]],
  ['time (s),2R (mm)', (t, r) => [t, 2 * r]],
  ['time (s),ln(diameter/µm)', (t, r) => [t, Math.log(2000 * r)]],
  ['log t (s),t (s),R (mm),R^10 (mm^10)', (t, r) => [0, t, r, 0]],
  ['time,radius (mm)', (t, r) => [`00:00:0${t}`, `${r} ± 0.1`]],
  ['clock,t (s),r (mm)', (t, r) => ['14:03:02', t, r]],
  ['t/tau,R/R0', (t, r) => [t / 0.002, r / 0.5], { timeUnit: '2 ms', valueUnit: '0.5 mm' }],
  ['t × 10^3 (s),r (mm)', (t, r) => [1000 * t + 7, r], { timeZero: 7 }],
  ['t (s):r (mm)', (t, r) => `${t}:${r}`, { delimiter: ':' }],
])('undoes all that the header %j says', (header, write, options = {}) => {
  const { series } = readMeasurements(tableOf(header, write), [run], options);
  expect(series.map(({ t, values }) => Array.from(t, (time, row) => [time, 1000 * values[row]]))).toEqual([
    points.map((point) => point.map((value) => expect.closeTo(value, 12))),
  ]);
});

it.each([
  ['t (s),R/R0', /not understood: R\/R0.*--value-unit/],
  ['t × 10^-3 (s),r (mm)', /multiply or divide.*--time-unit/],
  ['t (s),height change (mm)', /not understood/],
  ['log t (s),r (mm)', /--time-zero cannot shift/, { timeZero: 1 }],
  ['t (s),r (mm)', /Did you mean "timeUnit"/, { time_unit: 'ms' }],
])('asks about the header %j', (header, message, options = {}) => {
  const table = tableOf(header, (t, r) => [t, r]);
  expect(() => readMeasurements(table, [run], options)).toThrow(message);
});

it.each(['surface tension (mN/m)', 'IFT [MN/M]', 'γ (dyn/cm)', 'sigma (mJ/m²)'])('reads %j as a tension', (header) => {
  const { series } = readMeasurements(`t (s),${header},Gamma (mg/m2)\n0,72,1\n1,50,2\n`, [run]);
  expect(series.map(({ quantity, values }) => [quantity, ...values])).toEqual([
    ['tension', expect.closeTo(0.072, 12), expect.closeTo(0.05, 12)],
  ]);
});
