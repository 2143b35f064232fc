import { lineChart, robustRange, type Series } from '@meniscus/plot';
import type { Column, Row, RunResult } from '../simulation/api.js';
import { capitalised, CHART, LEAST_LOSS, sizeOf, timeAxis, unitOf } from './display.js';
import { isAxisymmetric } from './drop.js';
import { cell, extraHistories, lossesOf } from './extras.js';

/** Columns that share a unit, by their names in a legend. */
export interface History {
  readonly title: string;
  readonly axis: string;
  readonly columns: Readonly<Record<string, string>>;
  readonly logarithmic?: boolean;
}

/** A peak of this many times the usual values, as that of Γ in a collapsed layer, needs a log axis. */
const PEAK_RATIO = 5;

/** The columns of a set-up that get no chart while they are constant. */
const STEADY_COLUMNS = ['pieces', 'tension', 'volumeSupplied'];

/** A column of a drop in three dimensions gets no chart while it is below this fraction of its scale. */
const NOISE = 1e-6;

export const SIZE: History = {
  title: 'Size',
  axis: 'length',
  columns: { contactRadius: 'contact radius', height: 'height' },
};

export const AREA: History = { title: 'Area of the interface', axis: 'area', columns: { interfaceArea: '' } };

/** The contact angles; the left one only where it differs from the right. */
export function anglesOf({ rows }: RunResult): History {
  const even = rows.every(({ angleLeft, angleRight }) => !(Math.abs(angleLeft - angleRight) > 0.2));
  const measured: History['columns'] = even
    ? { angleRight: 'at the wall' }
    : { angleRight: 'right', angleLeft: 'left' };
  return {
    title: 'Contact angle',
    axis: 'angle through the drop',
    columns: { ...measured, apparentAngle: 'apparent' },
  };
}

/** Whether a column's peak is so brief and high that a linear axis would flatten the rest of the run. */
function isBrief(rows: readonly Row[], column: Column): boolean {
  const durations = rows.map(({ t }, i) => (rows[i + 1]?.t ?? t) - (rows[i - 1]?.t ?? t));
  const [, usual] = robustRange(
    rows.map((row) => row[column]),
    durations,
  );
  return rows.length > 2 && sizeOf(rows, [column]) > PEAK_RATIO * usual;
}

/** The histories that say something about a run. */
export function historiesOf(run: RunResult): History[] {
  const { rows, summary } = run;
  const middle = (row: Row): number => (row.left + row.right) / 2;
  const slides =
    !isAxisymmetric(summary) && rows.some((row) => Math.abs(middle(row) - middle(rows[0])) > 0.01 * row.contactRadius);
  const pilesUp =
    sizeOf(rows, ['surfaceMax']) > PEAK_RATIO * Math.max(sizeOf(rows, ['surfaceMin']), summary.scales.surface);
  const all: (History | false)[] = [
    SIZE,
    anglesOf(run),
    slides && { title: 'Contact points', axis: 'position', columns: { right: 'right', left: 'left' } },
    {
      title: 'Surface concentration',
      axis: 'Γ',
      columns: { surfaceMax: 'greatest', surfaceMin: 'least' },
      logarithmic: pilesUp,
    },
    { title: 'Bulk concentration', axis: 'Φ', columns: { bulkMax: 'greatest', bulkMin: 'least' } },
    { title: 'Adsorbed surfactant', axis: 'amount', columns: { surfactantAdsorbed: '' } },
    { title: 'Greatest speed', axis: 'speed', columns: { maxSpeed: '' }, logarithmic: isBrief(rows, 'maxSpeed') },
    { title: 'Total energy', axis: 'energy', columns: { energy: '' } },
    { title: 'Kinetic energy', axis: 'energy', columns: { kineticEnergy: '' } },
    { title: 'Losses', axis: 'rate of loss', columns: lossesOf(summary), logarithmic: true },
  ];
  const standard = all.filter(
    (history): history is History => history && sizeOf(rows, Object.keys(history.columns)) > 0,
  );
  const isSetupColumn = (name: string): boolean => summary.events !== undefined && STEADY_COLUMNS.includes(name);
  const varies = (name: string): boolean =>
    rows.some((row) => Math.abs(cell(row, name) - cell(rows[0], name)) > 1e-9 * sizeOf([row], [name]));
  // The centre and the force on the line of a symmetric drop are only round-off.
  const scales: Readonly<Record<string, number>> = {
    centerX: summary.scales.length,
    centerY: summary.scales.length,
    lineForce: sizeOf(rows, ['tension']) * sizeOf(rows, ['contactRadius']),
  };
  const isNoise = (name: string): boolean =>
    summary.case.geometry === '3d' && sizeOf(rows, [name]) < NOISE * scales[name];
  const extras = extraHistories(summary).filter(({ columns }) =>
    Object.keys(columns).some((name) => (!isSetupColumn(name) || varies(name)) && !isNoise(name)),
  );
  return [...standard, ...extras.map(({ label, columns }) => ({ title: capitalised(label), axis: label, columns }))];
}

/** Whether a run's rows are only a sample of its steps. */
export const isSampled = ({ rows, summary }: RunResult): boolean => rows.length > 1 && rows.length <= summary.steps;

/** A history as a chart. Of several columns, those that are always zero are left out. */
export function historyChart({ rows, summary }: RunResult, history: History): string {
  const all = Object.keys(history.columns);
  const columns = all.filter((column) => all.length === 1 || sizeOf(rows, [column]) > 0);
  const size = sizeOf(rows, columns);
  // The labels of a log axis are powers of ten, so its unit takes no prefix.
  const unit = unitOf(summary, all[0], history.logarithmic ? 1 : size);
  const time = timeAxis(summary, [rows]);
  const x = time.unit.column(rows, 't');
  const style = rows.length < 3 ? 'both' : 'line';
  const least = history.logarithmic ? LEAST_LOSS * size * unit.factor : -Infinity;
  const series = columns.map((column): Series => {
    const y = unit.column(rows, column).map((value) => (value < least ? NaN : value));
    return { x, y, style, label: history.columns[column] };
  });
  const y = { label: unit.label(history.axis), scale: history.logarithmic ? 'log' : 'linear' } as const;
  return lineChart({ ...CHART, title: history.title, x: time.axis, y, series });
}

/** How far a run strays from what is conserved. */
export interface Drift {
  /** What is conserved. */
  readonly name: string;
  /** The relative change since the start, row by row. */
  readonly values: Float64Array;
  /** Its greatest magnitude. */
  readonly worst: number;
}

/** The drifts of the volume, and of the surfactant if there is any, less what was supplied or has evaporated. */
export function driftsOf(rows: readonly Row[]): Drift[] {
  const drift = (name: string, column: Column, amount: (row: Row) => number): Drift[] => {
    const size = sizeOf(rows, [column]);
    if (size === 0) return [];
    const values = new Float64Array(rows.length).map((_, i) => (amount(rows[i]) - amount(rows[0])) / size);
    return [{ name, values, worst: values.reduce((worst, value) => Math.max(worst, Math.abs(value)), 0) }];
  };
  return [
    ...drift(
      'Volume',
      'volume',
      (row) => row.volume - (cell(row, 'volumeSupplied') || 0) + (cell(row, 'evaporated') || 0),
    ),
    ...drift('Surfactant', 'surfactantTotal', (row) => row.surfactantTotal - (row.surfactantSupplied || 0)),
  ];
}

/** The greatest rise of the energy from one row to the next, over the energy's size. */
export function energyRise(rows: readonly Row[]): number {
  const rise = rows.reduce((most, row, i) => Math.max(most, i > 0 ? row.energy - rows[i - 1].energy : 0), 0);
  return rise === 0 ? 0 : rise / sizeOf(rows, ['energy']);
}

/** A drift as a chart. */
export function driftChart({ rows, summary }: RunResult, { name, values }: Drift): string {
  const time = timeAxis(summary, [rows]);
  const series = [{ x: time.unit.column(rows, 't'), y: values }];
  return lineChart({
    ...CHART,
    height: 260,
    title: `${name} error`,
    x: time.axis,
    y: { label: 'relative change' },
    series,
  });
}
