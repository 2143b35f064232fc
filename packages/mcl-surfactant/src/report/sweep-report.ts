import { checkKeys } from '@meniscus/core';
import { curveStyle } from '@meniscus/plot';
import type { RunResult, Summary } from '../simulation/api.js';
import type { ReportedSweep, ReportedSweepRun } from './api.js';
import { capitalised, shown } from './display.js';
import { cell, extrasOf } from './extras.js';
import { driftsOf, isSampled } from './histories.js';
import { numberedIfRepeated, valueLabels, type Difference } from './labels.js';
import { ANGLE_NOTE, OUTCOME, outcomeCells, outcomeOf, type Outcome } from './outcomes.js';
import { overlaySection } from './overlay.js';
import * as html from './page.js';
import { markup, type Content } from './page.js';
import { parameterSection } from './run-report.js';
import { VariedSample } from './sample.js';
import { trendCharts, variedKeys, type Ending, type Trend } from './trends.js';
import { valueText } from './values.js';

/** The most runs in the table. */
const MAX_ROWS = 2000;
/** The most runs whose histories are drawn. */
const MAX_HISTORIES = 16;

interface Listed extends Pick<ReportedSweepRun, 'values' | 'dir'> {
  readonly outcome: Outcome;
}

/** The results that are drawn against each key, and how each is taken from a run that has rows. */
function trendsOf(summary: Summary): (Trend & { of(run: RunResult): number })[] {
  const atEnd = (column: string, axis: string): Trend & { of(run: RunResult): number } => ({
    title: `${capitalised(axis)} at the end`,
    axis,
    column,
    of: ({ rows }) => cell(rows[rows.length - 1], column),
  });
  return [
    atEnd('contactRadius', 'contact radius'),
    atEnd('apparentAngle', 'apparent angle'),
    ...(summary.events ? [atEnd('height', 'height')] : []),
    {
      title: 'Greatest contact radius',
      axis: 'contact radius',
      column: 'contactRadius',
      of: (run) => run.summary.maxContactRadius,
    },
    ...extrasOf(summary, 'series').map(({ name, label }) => atEnd(name, label)),
  ];
}

function tally(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** What a report keeps of a sweep's runs as they pass. */
class Digest {
  total = 0;
  first: Summary | undefined;
  hasSampledRows = false;
  readonly listed: Listed[] = [];
  readonly endings: Ending[] = [];
  readonly histories = new VariedSample<RunResult & Pick<Listed, 'values'>>(MAX_HISTORIES);
  readonly statuses = new Map<string, number>();
  readonly warnings = new Map<string, number>();
  /** The greatest drift of each conserved total. */
  readonly errors = new Map<string, number>();

  add(entry: ReportedSweepRun): void {
    checkKeys('A run of sweepReport', entry, ['values', 'dir', 'run', 'message'], { ignored: ['status'] });
    const { values, dir, run, message } = entry;
    const outcome = run ? outcomeOf(run) : { status: 'no results', cause: message };
    tally(this.statuses, outcome.status);
    if (this.total++ < MAX_ROWS) this.listed.push({ values, dir, outcome });
    if (!run) return;
    const { summary, rows } = run;
    this.first ??= summary;
    this.hasSampledRows ||= isSampled(run);
    for (const warning of summary.warnings) tally(this.warnings, warning);
    for (const { name, worst } of driftsOf(rows)) this.errors.set(name, Math.max(this.errors.get(name) ?? 0, worst));
    if (summary.case.units !== this.first.case.units) {
      tally(
        this.warnings,
        `Runs that are not ${this.first.case.units}, as the first one is, are left out of the charts.`,
      );
    } else if (rows.length > 0) {
      const results = trendsOf(this.first).map((trend) => trend.of(run));
      if (summary.status === 'finished') this.endings.push({ values, results });
      const keys = values.map((value) => valueText(value, true));
      this.histories.offer(keys, { rows, summary, interfaces: run.interfaces.slice(-1), values });
    }
  }
}

function trendSection(paths: readonly string[], { endings, first }: Digest): Content {
  const drawn = first ? paths.map((_, key) => trendCharts(trendsOf(first), paths, key, endings, first)) : [];
  const charts = drawn.flatMap((each) => each.charts);
  const notes = ['Only runs that finished are drawn.', ...drawn.flatMap((each) => each.notes)];
  return charts.length > 0 && html.section('Trends', html.remark(notes.join(' ')), html.figures(charts));
}

/** For a grid of two keys, each run's place among the values of the key that has more of them, and of the other. */
function gridPlaces(keys: readonly Difference[]): [number, number][] | undefined {
  const levels = keys.map(({ texts }) => ({ texts, all: [...new Set(texts)] })).filter(({ all }) => all.length > 1);
  if (levels.length !== 2) return undefined;
  const [many, few] = levels.sort((a, b) => b.all.length - a.all.length);
  const places = many.texts.map((text, run): [number, number] => [
    many.all.indexOf(text),
    few.all.indexOf(few.texts[run]),
  ]);
  const looks = places.map(([first, second]) => curveStyle(first, Infinity).color + curveStyle(second, Infinity).dash);
  return new Set(looks).size === places.length ? places : undefined;
}

function historySection(paths: readonly string[], { histories, total }: Digest): Content {
  const runs = histories.items;
  const keys = variedKeys(paths, runs);
  const values = valueLabels(keys, runs.length);
  const places = gridPlaces(keys);
  const labels = numberedIfRepeated(values.map((label) => label || 'base case'));
  const notes = runs.length < total ? [`${runs.length} of the ${total} runs are drawn.`] : [];
  const labelled = runs.map((run, index) => ({ ...run, label: labels[index], place: places?.[index] }));
  return runs.length > 0 && overlaySection(labelled, [], notes);
}

function runSection(paths: readonly string[], { listed, total }: Digest): Content {
  const keys = variedKeys(paths, listed);
  const cells = outcomeCells(listed.map(({ outcome }) => outcome));
  const rows = listed.map(({ dir, outcome }, index) => {
    const parts = dir.split(/[\\/]/).map((part) => encodeURIComponent(part.replace(/\p{Cs}/gu, '_')));
    const name = outcome.units ? markup`<a href="./${parts.join('/')}/report.html">${dir}</a>` : dir;
    return [name, ...keys.map(({ texts }) => html.amount(texts[index])), ...cells[index]];
  });
  return html.section(
    'Runs',
    total > MAX_ROWS && html.remark(`These are the first ${MAX_ROWS} runs; sweep.csv lists them all.`),
    html.table(['Run', ...paths, ...OUTCOME], rows),
  );
}

/**
 * A sweep's report, as one self-contained HTML page: how the results vary with each path, the histories of up to 16 runs
 * over each other, and a table of the runs with links to their own reports.
 */
export function sweepReport(sweep: ReportedSweep): string {
  checkKeys('sweepReport', sweep, ['name', 'paths', 'runs'], { aliases: { title: 'name', keys: 'paths' } });
  const { name = 'Sweep', paths, runs } = sweep;
  const digest = new Digest();
  for (const run of runs) digest.add(run);
  const { total, first } = digest;
  return html.page(
    'sweep',
    name,
    first?.version,
    markup`<p>${total} run${total !== 1 && 's'}, varying ${paths.join(', ')}.</p>`,
    html.warningBox([...digest.warnings].map(([warning, count]) => `${warning} (${count} of ${total} runs)`)),
    html.tiles([
      ...[...digest.statuses].map(([word, count]) => [capitalised(word), count] as const),
      ...[...digest.errors].map(([kept, worst]) => [`Greatest ${kept.toLowerCase()} error`, shown(worst, 2)] as const),
    ]),
    html.remark(ANGLE_NOTE),
    digest.hasSampledRows &&
      html.remark('The histories and errors of long runs are taken from a sample of their steps.'),
    trendSection(paths, digest),
    historySection(paths, digest),
    runSection(paths, digest),
    first && parameterSection(first, 'Parameters of the first run'),
  );
}
