import type { Axis } from '@meniscus/plot';
import type { Row, Summary } from '../simulation/api.js';
import { cell } from './extras.js';

/** The size of a chart in a report: three fit across a page, and one is legible on a phone. */
export const CHART = { width: 420, height: 310 };

/** A loss below this fraction of the greatest is negligible, and would only squeeze the others on a log axis. */
export const LEAST_LOSS = 1e-9;

/** A number for people: a few significant digits, and a power of ten if it is very large or small. */
export function shown(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '–';
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The unit in which one quantity is shown. */
export class Unit {
  constructor(
    readonly symbol: string,
    /** What a value in the case's units is multiplied by. */
    readonly factor = 1,
  ) {}

  label(name: string): string {
    return this.symbol ? `${name} (${this.symbol})` : name;
  }

  text(value: number, digits = 4): string {
    const scaled = value * this.factor;
    if (!Number.isFinite(scaled)) return shown(scaled);
    // A prefix is a power of ten already, so a small value beside larger ones is written out.
    const isSmall = this.factor !== 1 && Math.abs(scaled) < 1e-3 && Math.abs(scaled) >= 1e-6;
    const number = isSmall ? String(Number(scaled.toPrecision(digits))).replace('-', '−') : shown(scaled, digits);
    return `${number}${this.symbol === '°' ? '' : ' '}${this.symbol}`.trim();
  }

  scaled(values: ArrayLike<number>): Float64Array {
    const result = new Float64Array(values.length);
    for (let i = 0; i < result.length; i++) result[i] = this.factor * values[i];
    return result;
  }

  column(rows: readonly Row[], column: string): Float64Array {
    const result = new Float64Array(rows.length);
    for (let i = 0; i < result.length; i++) result[i] = this.factor * cell(rows[i], column);
    return result;
  }
}

const PREFIXES = ['', 'm', 'µ', 'n', 'p', 'f', 'a'];
/** Units whose first symbol takes a prefix. In `m²/s`, `kg` or `1/s`, one would mean something else or nothing. */
const TAKES_PREFIX = /^(m|s|mol|J|W|N|Pa|L|M)($|[/ ])/;
/** The units of a laboratory that stand in for SI ones, with their factors. */
const CUSTOMARY: Readonly<Record<string, readonly [string, number]>> = { 'mol/m³': ['M', 1e-3], 'm³': ['L', 1e3] };

/** The unit of a column, with the prefix that suits values up to `size`. */
export function unitOf({ units }: Pick<Summary, 'units'>, column: string, size = 1): Unit {
  const written = String(units[column] ?? '1')
    .replace(/m\^?2/, 'm²')
    .replace(/m\^?3/, 'm³');
  if (written === '1') return new Unit('');
  if (/^(°$|deg)/.test(written)) return new Unit('°');
  const [symbol, factor] = Object.hasOwn(CUSTOMARY, written) ? CUSTOMARY[written] : [written, 1];
  if (!TAKES_PREFIX.test(symbol)) return new Unit(symbol);
  const wanted = Math.ceil(-Math.log10(2 * factor * (size > 0 ? size : 1)) / 3);
  const thousands = Math.max(0, Math.min(PREFIXES.length - 1, wanted));
  return new Unit(PREFIXES[thousands] + symbol, factor * 1000 ** thousands);
}

/** The least and greatest finite value; [Infinity, -Infinity] if there is none. */
export function rangeOf(arrays: Iterable<ArrayLike<number>>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      if (values[i] < low && values[i] > -Infinity) low = values[i];
      if (values[i] > high && values[i] < Infinity) high = values[i];
    }
  }
  return [low, high];
}

/** The greatest finite magnitude in some columns. */
export function sizeOf(rows: readonly Row[], columns: readonly string[]): number {
  let size = 0;
  for (const column of columns) {
    for (const row of rows) {
      const magnitude = Math.abs(cell(row, column));
      if (magnitude > size && magnitude < Infinity) size = magnitude;
    }
  }
  return size;
}

/** Where a log axis of time begins: when the shape has moved by 0.2% of its size, or else after a quarter of the steps. */
function onset(rows: readonly Row[]): number {
  const moved = ({ contactRadius, height }: Row): number =>
    Math.hypot(contactRadius - rows[0].contactRadius || 0, height - rows[0].height);
  const found = rows.findIndex(
    (row, i) => 4 * i > rows.length || moved(row) > 2e-3 * ((row.contactRadius || 0) + row.height),
  );
  return rows[Math.max(1, found - 1)]?.t ?? NaN;
}

/** The time axis of some runs. It is logarithmic if half the steps of one lie in its first fiftieth. */
export function timeAxis(summary: Summary, runs: readonly (readonly Row[])[]): { unit: Unit; axis: Axis } {
  const [, end] = rangeOf([runs.map((rows) => rows.at(-1)?.t ?? NaN)]);
  // A drop that dries takes most steps at its start, but changes most at its end.
  const dries = (rows: readonly Row[]): boolean => cell(rows.at(-1)!, 'evaporated') > rows[0].volume / 10;
  const crowded = runs.some((rows) => rows.length > 10 && !dries(rows) && rows[rows.length >> 1].t < end / 50);
  const unit = unitOf(summary, 't', end);
  const label = unit.label('time');
  if (!crowded) return { unit, axis: { label } };
  const [start] = rangeOf([runs.map(onset)]);
  return { unit, axis: { label, scale: 'log', range: [unit.factor * Math.min(start, end / 100), unit.factor * end] } };
}

/** A time in the unit that suits it. */
export function timeText(summary: Summary, time: number): string {
  return unitOf(summary, 't', time).text(time);
}
