import { checkKeys, InputError } from '@meniscus/core';
import type { MeasuredSeries, Measurements, ReportedRun } from './api.js';
import { rangeOf, unitOf } from './display.js';
import { isSampled } from './histories.js';
import { differencesOf, runLabels, type Difference } from './labels.js';
import { misses, rootMeanSquare, withTension } from './misses.js';
import { ANGLE_NOTE, OUTCOME, outcomeCells, outcomeOf } from './outcomes.js';
import { COMPARED, overlaySection, type LabelledRun } from './overlay.js';
import * as html from './page.js';
import type { Content } from './page.js';
import { checkRun } from './run-report.js';

/** The most runs in one comparison. */
const MAX_RUNS = 200;

function misfitSection(runs: readonly LabelledRun[], measured: readonly MeasuredSeries[]): Content {
  const pairs = measured.flatMap((series) =>
    COMPARED.filter((compared) => compared.measured === series.quantity).map((compared) => ({ ...compared, series })),
  );
  const columns = pairs.map(({ column, series }) => {
    const missed = runs.map((run) => misses(run, { ...series, column }).filter(Number.isFinite));
    const distances = missed.map(rootMeanSquare);
    const unit = unitOf(runs[0].summary, column, rangeOf([distances])[1]);
    return missed.map(({ length }, run) =>
      length === 0
        ? 'no points within the run'
        : `${unit.text(distances[run], 3)} over ${length} point${length > 1 ? 's' : ''}`,
    );
  });
  const rows = runs.map(({ label }, run) => [label, ...columns.map((column) => column[run])]);
  return html.section(
    'Distance from the measurements',
    html.remark('The root mean square of the differences, at the measured times that lie within each run.'),
    html.table(['Run', ...pairs.map(({ name, series }) => `${series.label}, against the ${name}`)], rows),
  );
}

function differenceSection(names: readonly string[], differences: readonly Difference[]): Content {
  const rows = differences.map(({ path, texts }) => [path, ...texts.map((text) => html.amount(text || '–'))]);
  const table = html.table(['Key', ...names], rows);
  return html.section('How the cases differ', rows.length > 0 ? table : html.remark('The cases are the same.'));
}

/** Refuses runs that cannot share axes. */
export function checkComparable(runs: readonly ReportedRun[]): void {
  if (runs.length === 0 || runs.length > MAX_RUNS) {
    throw new InputError(`A comparison takes from 1 to ${MAX_RUNS} runs, not ${runs.length}.`, { key: 'runs' });
  }
  const other = runs.findIndex(({ summary }) => summary.case.units !== runs[0].summary.case.units);
  if (other < 0) return;
  const [first, second] = [0, other].map((i) => `${runs[i].name ?? `run ${i + 1}`} is ${runs[i].summary.case.units}`);
  throw new InputError(`The runs cannot share axes, as ${first} but ${second}.`, { key: 'runs' });
}

function checkMeasurements(measurements: Measurements): void {
  checkKeys("comparisonReport's measurements", measurements, ['series', 'warnings']);
  for (const series of measurements.series) {
    checkKeys('A measured series', series, ['label', 'quantity', 'column', 't', 'values'], {
      aliases: { time: 't', y: 'values' },
    });
    const { label, quantity, t, values } = series;
    if (!COMPARED.some(({ measured }) => measured !== undefined && measured === quantity)) {
      const message = `The measured quantity must be radius, angle, height or tension, not "${quantity}".`;
      throw new InputError(message, { key: 'quantity' });
    }
    if (t.length !== values.length) {
      throw new InputError(`"${label}" has ${t.length} times but ${values.length} values.`, { key: 'values' });
    }
  }
}

/**
 * Runs drawn over each other and over measurements, as one self-contained HTML page. Each is labelled by the values in
 * which its case differs from the others.
 *
 * @throws InputError if SI and dimensionless runs are mixed.
 * @example
 * ```ts
 * const runs = [60, 80].map((angle) => ({
 *   name: `${angle}°`,
 *   ...run(PRESETS[0].text, { set: { 'wall.youngAngle': angle } }),
 * }));
 * writeFileSync('comparison.html', comparisonReport(runs));
 * ```
 */
export function comparisonReport(runs: readonly ReportedRun[], measurements: Measurements = { series: [] }): string {
  checkComparable(runs);
  for (const run of runs) checkRun('A run of comparisonReport', run);
  checkMeasurements(measurements);
  const differences = differencesOf(runs.map(({ summary }) => summary.case));
  const labels = runLabels(
    runs.map(({ name, summary }) => name ?? summary.case.title),
    differences,
  );
  const names = runs.map(({ name, summary }, index) => name ?? summary.case.title ?? `run ${index + 1}`);
  const { series, warnings = [] } = measurements;
  const hasTension = series.some(({ quantity }) => quantity === 'tension');
  const labelled = runs.map((run, index) => ({ ...(hasTension ? withTension(run) : run), label: labels[index] }));
  const listed = outcomeCells(runs.map(outcomeOf)).map((cells, index) => [names[index], labels[index], ...cells]);
  const notes = runs.some(isSampled) ? ['Long runs are drawn and compared from a sample of their steps.'] : [];
  if (hasTension && labelled.some(({ rows }, index) => rows !== runs[index].rows))
    notes.push('A run without a set-up has its tension at its output times only, and is interpolated between them.');
  const own = labelled.flatMap(({ label, summary }) => summary.warnings.map((warning) => `${label}: ${warning}`));
  return html.page(
    'comparison',
    `${runs.length === 1 ? 'One run' : `${runs.length} runs`}${series.length > 0 ? ' against measurements' : ''}`,
    [...new Set(runs.map(({ summary }) => summary.version))].join(' and '),
    html.warningBox([...warnings, ...own]),
    html.section('Runs', html.table(['Run', 'Label', ...OUTCOME], listed), html.remark(ANGLE_NOTE)),
    overlaySection(labelled, series, notes),
    series.length > 0 && misfitSection(labelled, series),
    runs.length > 1 && differenceSection(names, differences),
  );
}
