import { checkKeys, InputError, isUnitOf, unitConverter, unitKind, type QuantityKind } from '@meniscus/core';
import { readTable, type Table, type TableColumn } from '@meniscus/io';
import type { MeasuredSeries, MeasurementOptions, Measurements, ReportedRun } from './api.js';
import { checkComparable } from './comparison.js';
import { rangeOf, shown, sizeOf } from './display.js';
import { cell } from './extras.js';
import { withTension } from './misses.js';

type Quantity = NonNullable<MeasurementOptions['quantity']>;

/** How each quantity is named in headers, its kind of unit, and the column of a run that it is drawn over. */
const QUANTITIES = {
  angle: { words: /angle|theta|θ|^ca\b/, kind: 'angle', column: 'apparentAngle' },
  diameter: { words: /diam|width|^b?d\b|^base$/, kind: 'length', column: 'contactRadius' },
  radius: { words: /radius|^r[cb]?\b/, kind: 'length', column: 'contactRadius' },
  area: { words: /^(?!.*(surface|interface)).*area/, kind: 'area', column: 'contactRadius' },
  height: { words: /height|^h\b/, kind: 'length', column: 'height' },
  tension: { words: /(?<!ex)tension|^(ift|sft)\b/, kind: 'tension', column: 'tension' },
} as const;
const TIME = /time|elapsed|^(t|tau|τ|age)\b/;
const SPREAD = /err|\b(std|stdev|sd|sem|dev|deviation|sigma|tilt)\b|uncert|±/;

const OPTION_KEYS = [
  'name',
  'timeColumn',
  'valueColumn',
  'quantity',
  'timeUnit',
  'valueUnit',
  'timeZero',
  'delimiter',
  'decimal',
];

const wordsOf = ({ label }: TableColumn): string => label.toLowerCase().replaceAll('_', ' ');
const titleOf = ({ header, index }: TableColumn): string =>
  `column ${header ? JSON.stringify(header.slice(0, 60)) : index + 1}`;
/** Only the N and J of a tension are capitals, so a header in capitals is still clear. */
const spelled = (unit: string): string =>
  unit
    .toLowerCase()
    .replace(/^([mµμu]?)([nj])(?=\s*\/|[ ·.]c?m)/, (_, prefix: string, base: string) => prefix + base.toUpperCase());
const kindOf = ({ quantityUnit }: TableColumn): QuantityKind | undefined => unitKind(spelled(quantityUnit ?? ''));

function quantityIn(column: TableColumn): Quantity | undefined {
  if (/^sigma$/.test(wordsOf(column)) && kindOf(column) === 'tension') return 'tension';
  // With another unit, these letters are a surface concentration.
  if (/^(gamma|γ)$/.test(column.label) && !column.quantityUnit) return 'tension';
  if (SPREAD.test(wordsOf(column))) return undefined;
  const named = Object.entries(QUANTITIES).find(([, { words }]) => words.test(wordsOf(column)))?.[0];
  return (named as Quantity | undefined) ?? (['angle', 'tension'] as const).find((kind) => kind === kindOf(column));
}

function timeColumnOf(table: Table, options: MeasurementOptions, numeric: readonly TableColumn[]): TableColumn {
  if (options.timeColumn !== undefined) return table.column(options.timeColumn);
  // A clock beside other times most often tells the time of day, and a function of the time was computed from them.
  const isNamed = (column: TableColumn): boolean => TIME.test(wordsOf(column));
  const rankOf = (column: TableColumn): number =>
    4 * Number(column.isClock) + 2 * Number(kindOf(column) !== 'time') + Number(column.isDerived);
  const [found] = numeric
    .filter((column) => kindOf(column) === 'time' || isNamed(column))
    .sort((a, b) => rankOf(a) - rankOf(b));
  if (found) return found;
  const chosen = options.valueColumn === undefined ? undefined : table.column(options.valueColumn);
  const others = numeric.filter((column) => column !== chosen && !quantityIn(column));
  if (others.length > 0 && (numeric.length === 2 || !table.hasHeader)) return others[0];
  throw new InputError('No column of the table is named as a time: name one with --time-column.', {
    key: 'timeColumn',
  });
}

function valueColumnsOf(table: Table, options: MeasurementOptions, others: readonly TableColumn[]): TableColumn[] {
  if (options.valueColumn !== undefined) return [table.column(options.valueColumn)];
  const named = others.filter(
    (column) => quantityIn(column) && quantityIn(column) === (options.quantity ?? quantityIn(column)),
  );
  // A function of a quantity that has a column of its own adds nothing.
  const isRepeat = (column: TableColumn): boolean =>
    column.isDerived && named.some((other) => !other.isDerived && quantityIn(other) === quantityIn(column));
  if (named.length > 0) return named.filter((column) => !isRepeat(column)).slice(0, 12);
  if (others.length === 1) return [others[0]];
  const message = `It is not clear which column of the table to draw (${others.slice(0, 12).map(titleOf).join(', ')})`;
  throw new InputError(`${message}: name one with --value-column, and what it holds with --quantity.`, {
    key: 'valueColumn',
  });
}

/** How to read one column. */
interface Reading {
  readonly column: TableColumn;
  readonly kind: 'time' | 'length' | 'area' | 'angle' | 'tension';
  readonly flag: string;
  /** What the flag says. */
  readonly given: string | undefined;
}

const SI_UNITS = { time: 's', length: 'm', area: 'm²', tension: 'N/m' };

/** A column in the runs' units. What was assumed, or done to its numbers, is added to `warnings`. */
function inRunUnits({ column, kind, flag, given }: Reading, physical: boolean, warnings: string[]): Float64Array {
  // Dimensionless runs are in units of a scale, so a ratio such as R/R0 is what they hold too.
  const isScaled = !physical && given === undefined && /^[\p{L}\d_ ]+(\/[\p{L}\d_∞ ]+|\*)$/u.test(column.label);
  const { values, unit, remarks } = column.quantity({ unit: isScaled && !kindOf(column) ? '1' : given, flag });
  warnings.push(...remarks);
  if (isScaled)
    warnings.push(`The numbers in ${titleOf(column)} are taken to be in the runs' units. ${flag} changes that.`);
  if (unit === undefined && physical && kind !== 'angle') {
    warnings.push(
      `The table gives no unit for ${titleOf(column)}, so it is taken in ${SI_UNITS[kind]}. ${flag} changes that.`,
    );
  }
  if (!unit || (!physical && /^(-|1|dimensionless)$/i.test(unit))) return values;
  const key = given === undefined ? `The unit of ${titleOf(column)}` : flag;
  if (!physical && kind !== 'angle') {
    const fix = `give ${flag} the plain number that turns ${titleOf(column)} into the runs' units`;
    throw new InputError(`${key} is ${unit}, but the runs are dimensionless: ${fix}.`, { key: flag });
  }
  const symbol = given === undefined ? spelled(unit) : unit;
  if (given === undefined && !isUnitOf(symbol, kind)) {
    const fix = `say what it holds with --quantity, or what 1 in it is with ${flag}, such as "0.01 ${{ time: 's', length: 'mm', area: 'mm²', angle: 'rad', tension: 'mN/m' }[kind]}"`;
    throw new InputError(`${key} is "${unit.slice(0, 40)}", which is no unit of ${kind}: ${fix}.`, { key: flag });
  }
  const convert = unitConverter(symbol, kind, key);
  return values.map((value) => convert(value));
}

/** The times of a table since the runs' start, in the runs' units. */
function timesOf(
  column: TableColumn,
  options: MeasurementOptions,
  physical: boolean,
  warnings: string[],
): Float64Array {
  const { timeUnit: given, timeZero = 0 } = options;
  if (timeZero !== 0 && column.isDerived && !isProportional(column, given)) {
    throw new InputError(`--time-zero cannot shift ${titleOf(column)}, which holds a function of the time.`, {
      key: 'timeZero',
    });
  }
  const times = inRunUnits({ column, kind: 'time', flag: '--time-unit', given }, physical, warnings);
  if (timeZero === 0) return times;
  const numbers = column.numbers();
  const row = numbers.findIndex((number) => Number.isFinite(number) && number !== 0);
  const origin = row < 0 ? 0 : (times[row] * timeZero) / numbers[row];
  return times.map((time) => time - origin);
}

/** Whether a column's quantity is a multiple of its numbers. */
function isProportional(column: TableColumn, unit: string | undefined): boolean {
  const numbers = column.numbers();
  const { values } = column.quantity({ unit: unit ?? '1' });
  const ratios = values.map((value, row) => value / numbers[row]).filter((ratio) => !Number.isNaN(ratio));
  return ratios.every((ratio) => Math.abs(ratio / ratios[0] - 1) < 1e-9);
}

/**
 * Reads a table of measured radii, angles, heights or tensions against time, and converts it to the units of the runs that it
 * will be drawn over. Headers such as `time (ms)` and `base diameter [mm]` say all that is needed, and a
 * factor or a function in a header is undone as `fitTable` undoes it. Without a header it
 * takes time and then contact radius, in the runs' units, and says so in `warnings`.
 *
 * @throws InputError if the columns or their units are not clear.
 * @example
 * ```ts
 * const page = comparisonReport(runs, readMeasurements('t (ms),radius (mm)\n0,0.98\n5,1.12\n', runs));
 * ```
 */
export function readMeasurements(
  source: string | Uint8Array,
  runs: readonly ReportedRun[],
  options: MeasurementOptions = {},
): Measurements {
  checkKeys('readMeasurements', options, OPTION_KEYS, {
    aliases: { unit: 'valueUnit', column: 'valueColumn', start: 'timeZero', sep: 'delimiter' },
  });
  checkComparable(runs);
  const { name = 'measured', timeZero = 0 } = options;
  if (options.quantity !== undefined && !Object.hasOwn(QUANTITIES, options.quantity)) {
    const known = Object.keys(QUANTITIES).join(', ');
    throw new InputError(`--quantity must be one of ${known}, not ${options.quantity}.`, { key: 'quantity' });
  }
  if (!Number.isFinite(timeZero)) throw new InputError('--time-zero must be a plain number.', { key: 'timeZero' });
  const table = readTable(source, { delimiter: options.delimiter, decimal: options.decimal });
  const numeric = table.columns.filter(({ isNumeric }) => isNumeric);
  if (numeric.length < 2) throw new InputError('The table needs two columns of numbers: times, and what was measured.');
  const { rows, summary } = withTension(runs[0]);
  const physical = summary.case.units === 'SI';
  const warnings = [...table.remarks];
  const time = timeColumnOf(table, options, numeric);
  const t = timesOf(time, options, physical, warnings);
  const columns = valueColumnsOf(
    table,
    options,
    numeric.filter((column) => column !== time && !column.isClock),
  );
  const kinds = new Set(columns.map((column) => QUANTITIES[options.quantity ?? quantityIn(column) ?? 'radius'].kind));
  if (options.valueUnit !== undefined && kinds.size > 1) {
    throw new InputError('--value-unit cannot hold for columns of different kinds: choose one with --value-column.', {
      key: 'valueUnit',
    });
  }
  const series = columns.map((column): MeasuredSeries => {
    const quantity = options.quantity ?? quantityIn(column) ?? 'radius';
    if (!options.quantity && !quantityIn(column)) {
      warnings.push(
        `The table does not say what ${titleOf(column)} holds, so it is taken as the contact radius. --quantity changes that.`,
      );
    }
    const { kind, column: compared } = QUANTITIES[quantity];
    const last = rows.length > 0 ? cell(rows[rows.length - 1], compared) : NaN;
    const final = quantity === 'area' ? Math.PI * last ** 2 : quantity === 'diameter' ? 2 * last : last;
    const isFinal = options.valueUnit === 'final';
    const given = isFinal ? String(final) : options.valueUnit;
    const values = inRunUnits({ column, kind, flag: '--value-unit', given }, physical, warnings).map((value) =>
      quantity === 'area' ? Math.sqrt(value / Math.PI) : value / (quantity === 'diameter' ? 2 : 1),
    );
    const ratio = rangeOf([values])[1] / sizeOf(rows, [compared]);
    if ((ratio > 20 && ratio < Infinity) || ratio < 0.05) {
      warnings.push(
        `The values of ${titleOf(column)} are about ${shown(ratio, 2)} times those of the first run: check their unit.`,
      );
    }
    const label = columns.length > 1 ? `${name}: ${column.label}` : name;
    const own =
      column.label !== compared &&
      Object.hasOwn(summary.units, column.label) &&
      summary.units[column.label] === summary.units[compared];
    return {
      label,
      quantity: quantity === 'diameter' || quantity === 'area' ? 'radius' : quantity,
      ...(own && ['angle', 'height'].includes(quantity) && { column: column.label }),
      t,
      values,
    };
  });
  const [, end] = rangeOf([runs.map((run) => run.summary.time)]);
  if (!t.some((value) => value > 0 && value <= end)) {
    warnings.push('No measured time lies within the runs: check --time-unit and --time-zero.');
  }
  return { series, warnings };
}
