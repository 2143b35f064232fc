import { lineChart, type Series } from '@meniscus/plot';
import type { Calibration } from '../analysis/api.js';
import { capitalised, CHART, rangeOf, shown, timeAxis, unitOf } from './display.js';
import { columnOf, misses, rootMeanSquare } from './misses.js';
import * as html from './page.js';

/** A fit over its data, with the values, their errors and the misses, as one self-contained HTML page. */
export function calibrationReport({
  values,
  errors,
  guesses,
  units,
  correlations,
  warnings,
  runs,
  series,
  first,
  best,
}: Calibration): string {
  const { summary } = best;
  const paths = Object.keys(values);
  const rows = paths.map((path) => {
    const unit = unitOf({ units: { value: units[path] || '1' } }, 'value', Math.abs(values[path]));
    return [
      path,
      html.amount(unit.text(values[path])),
      html.amount(unit.text(errors[path], 2)),
      html.amount(unit.text(guesses[path])),
    ];
  });
  const time = timeAxis(summary, [best.rows]);
  const charts = series.flatMap((measured) => {
    const column = columnOf(best.rows, measured);
    const unit = unitOf(summary, column, rangeOf([measured.values])[1]);
    const x = time.unit.scaled(measured.t);
    const axis = { ...time.axis, ...(time.axis.range && { range: rangeOf([x.filter((t) => t > 0)]) }) };
    const lineOf = ({ rows: own }: Calibration['best']): Pick<Series, 'x' | 'y'> => ({
      x: time.unit.column(own, 't'),
      y: unit.column(own, column),
    });
    const points = { x, style: 'points', color: '#1f2933' } as const;
    const missed = misses(best, measured);
    const rms = rootMeanSquare(missed);
    const small = unitOf(summary, column, 3 * rms);
    return [
      lineChart({
        ...CHART,
        title: capitalised(measured.quantity),
        x: axis,
        y: { label: unit.label(measured.quantity) },
        series: [
          { ...points, y: unit.scaled(measured.values), label: measured.label },
          { ...lineOf(first), label: 'first guess', color: '#66707a', style: 'dashed' },
          { ...lineOf(best), label: 'fit', color: '#d55e00' },
        ],
      }),
      lineChart({
        ...CHART,
        title: `Fit minus data: rms ${small.text(rms, 3)}`,
        x: axis,
        y: { label: small.label(measured.quantity) },
        series: [{ ...points, y: small.scaled(missed) }],
      }),
    ];
  });
  return html.page(
    'calibration',
    summary.case.title ?? 'Calibration',
    summary.version,
    html.warningBox(warnings),
    html.section(
      'Fitted numbers',
      html.table(['Key', 'Value', 'Standard error', 'First guess'], rows),
      html.remark(`From ${runs} runs.`),
    ),
    html.section('The fit over the data', html.figures(charts)),
    paths.length > 1 &&
      html.section(
        'Correlations of the errors',
        html.table(
          ['Key', ...paths],
          paths.map((path) => [path, ...paths.map((other) => shown(correlations[path][other], 3))]),
        ),
      ),
  );
}
