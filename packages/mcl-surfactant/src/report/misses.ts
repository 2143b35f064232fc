// A run's values at measured times.
import { InputError } from '@meniscus/core';
import type { Case } from '../case/schema.js';
import type { InterfaceProfile } from '../scheme.js';
import type { Row, RunResult } from '../simulation/api.js';
import type { MeasuredSeries } from './api.js';
import { cell } from './extras.js';

const USUAL_COLUMNS = { radius: 'contactRadius', angle: 'apparentAngle', height: 'height', tension: 'tension' };

/** The mean of the tension over the area of one interface. */
export function meanTension({ x, y, tension }: InterfaceProfile, geometry: Case['geometry']): number {
  if (geometry === '3d')
    throw new InputError('In three dimensions, the mean tension is the column tension of each row.', {
      key: 'geometry',
    });
  let [area, sum] = [0, 0];
  for (let i = 1; i < x.length; i++) {
    const piece = Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]) * (geometry === 'axisymmetric' ? x[i] + x[i - 1] : 1);
    area += piece;
    sum += (piece * (tension[i] + tension[i - 1])) / 2;
  }
  return sum / area;
}

/** Values at a time, NaN outside the rows. Between rows it is a cubic whose slopes are limited, so that it does not ring beside a jump. */
function interpolated(times: readonly number[], values: readonly number[], time: number): number {
  let [low, high] = [0, times.length - 1];
  if (!(time >= times[low] && time <= times[high])) return NaN;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  const span = times[high] - times[low];
  if (time === times[low] || time === times[high]) return values[time === times[low] ? low : high];
  const chord = (i: number): number => (values[i + 1] - values[i]) / (times[i + 1] - times[i]);
  const bendAt = (i: number): number => (chord(i) - chord(i - 1)) / (times[i + 1] - times[i - 1]);
  const bends = [low, high].map(bendAt).filter(Number.isFinite);
  const limit = 3 * Math.min(...bends.map(Math.abs));
  const [before = 0, after = before] = bends.map((bend) => Math.max(-limit, Math.min(limit, bend)));
  const share = (time - times[low]) / span;
  return (
    values[low] + share * span * (chord(low) - (1 - share) * span * (before + ((share + 1) / 3) * (after - before)))
  );
}

/** A run with a column of tensions. Without a set-up it has none, and those at its output times are joined. */
export function withTension<Run extends RunResult>(run: Run): Run {
  const { rows, interfaces, summary } = run;
  if (rows.length === 0 || 'tension' in rows[0]) return run;
  const [times, values] = [
    interfaces.map(({ t }) => t),
    interfaces.map((profile) => meanTension(profile, summary.case.geometry)),
  ];
  return { ...run, rows: rows.map((row) => ({ ...row, tension: interpolated(times, values, row.t) })) };
}

/** The column that a series stands for. A drop that has no apparent angle, as on a needle, is measured at its line. */
export function columnOf(
  rows: readonly Row[],
  { quantity, column = USUAL_COLUMNS[quantity] }: Pick<MeasuredSeries, 'quantity' | 'column'>,
): string {
  return column === 'apparentAngle' && !rows.some((row) => Number.isFinite(row.apparentAngle)) ? 'angleRight' : column;
}

/** A run's values minus some measured ones, at their times; NaN outside the run. */
export function misses(run: RunResult, series: MeasuredSeries): Float64Array {
  const { rows } = series.quantity === 'tension' ? withTension(run) : run;
  const column = columnOf(rows, series);
  const [times, values] = ['t', column].map((name) => rows.map((row) => cell(row, name)));
  return Float64Array.from(series.t, (t, i) => interpolated(times, values, t) - series.values[i]);
}

/** The root mean square of some misses. */
export function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, miss) => sum + miss * miss, 0) / values.length);
}
