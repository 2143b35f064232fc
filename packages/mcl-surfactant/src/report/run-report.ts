import { checkKeys } from '@meniscus/core';
import { panels } from '@meniscus/plot';
import type { RunEvent, Summary } from '../simulation/api.js';
import type { ReportedRun } from './api.js';
import { CHART, rangeOf, shown, sizeOf, timeText, unitOf } from './display.js';
import { DropArtist, extraFields, extraProfiles, framesOf, SURFACE, TENSION } from './drop.js';
import { solventsOf } from './extras.js';
import { spread } from './frames.js';
import {
  anglesOf,
  AREA,
  driftChart,
  driftsOf,
  energyRise,
  historiesOf,
  historyChart,
  isSampled,
  SIZE,
} from './histories.js';
import { ANGLE_NOTE } from './outcomes.js';
import * as html from './page.js';
import { markup, type Content } from './page.js';
import { SolidArtist } from './solid.js';
import { solutesOnWall } from './solutes.js';
import { leavesOf, valueText } from './values.js';

/** For each of a summary's scales, a column that has its unit. */
const SCALE_COLUMNS: Readonly<Record<string, string>> = { length: 'x', speed: 'velocity', time: 't' };

const BODIES = { sessile: 'drop', pendant: 'pendant drop', bridge: 'liquid bridge', free: 'free drop', custom: 'flow' };
const EVENTS: Readonly<Record<RunEvent['kind'], string>> = {
  touchDown: 'Touch-down',
  liftOff: 'Lift-off',
  pinchOff: 'Pinch-off',
  merge: 'Merging',
  dryOut: 'A film opens on the wall',
  leave: 'A piece leaves the domain',
};
/** The most events in the table. */
const MOST_EVENTS = 100;

/** Refuses or warns of a key that a run to report on does not have. */
export function checkRun(owner: string, run: ReportedRun): void {
  const aliases = { title: 'name', label: 'name', series: 'rows' };
  checkKeys(owner, run, ['rows', 'interfaces', 'summary', 'name', 'frames'], { aliases });
}

/** Such as "An axisymmetric drop with soluble surfactant". */
function titleOf(summary: Summary): string {
  const { geometry, surfactant, setup = 'sessile' } = summary.case;
  const body = BODIES[setup];
  const shape = geometry === '3d' ? 'three-dimensional' : (geometry ?? 'planar');
  if (solventsOf(summary).length === 0) return `A clean ${shape} ${body}`;
  const load = surfactant
    ? `${surfactant.solubleIn === 'none' ? 'in' : ''}soluble surfactant`
    : 'a mixture of surfactants';
  return `${shape === 'axisymmetric' ? 'An' : 'A'} ${shape} ${body} with ${load}`;
}

function headline({ rows, summary }: ReportedRun): Content {
  const last = rows.at(-1);
  if (!last) return undefined;
  const length = unitOf(summary, 'contactRadius', Math.max(last.contactRadius || 0, last.height));
  return html.tiles([
    ['Time reached', timeText(summary, last.t)],
    ['Contact radius', length.text(last.contactRadius)],
    ['Greatest radius', length.text(summary.maxContactRadius)],
    ['Height', length.text(last.height)],
    ['Apparent angle', shown(last.apparentAngle) + (Number.isNaN(last.apparentAngle) ? '' : '°')],
    ['Steps', summary.steps],
  ]);
}

function dropSection(run: ReportedRun, artist: DropArtist): Content {
  const { frames } = artist;
  if (frames.length === 0) return undefined;
  const { summary } = run;
  const profiles = extraProfiles(summary);
  const fields = extraFields(summary);
  const pair = solventsOf(summary).length > 0;
  const slider = markup`<input type="range" min="0" max="${frames.length - 1}" step="1" aria-label="Time">`;
  const views = frames.map((frame, index) => {
    const drawn = [artist.picture(frame, 560), ...(pair ? [artist.profile([frame], SURFACE, 400)] : [])];
    const extras = [
      ...(frame.fields ? solutesOnWall(summary) : []).map((name) => artist.deposit(frame, name, CHART.width)),
      ...fields
        .filter(({ of }) => frame.fields && of(frame.fields))
        .map((each) => artist.picture(frame, CHART.width, 400, each)),
      ...profiles.filter(({ of }) => of(frame.interface)).map((each) => artist.profile([frame], each, CHART.width)),
    ];
    const figures = [drawn.map(html.figure), extras.length > 0 && html.figures(extras)];
    const opening = markup`class="frame ${pair && 'pair'}" data-time="t = ${timeText(run.summary, frame.t)}"`;
    return markup`<div ${opening}${index < frames.length - 1 && ' hidden'}>${figures}</div>\n`;
  });
  const player = markup`<div class="player card" hidden><button>Play</button>${slider}<output></output></div>`;
  const scales = html.remark(
    'The slider shows a selection of times. Colours and arrows are scaled for each separately. A pointed end of a colour bar means that a small part of ' +
      'the field lies beyond it.',
  );
  return html.section('The drop', frames.length > 1 && player, views, scales);
}

/** The section on the drop, and the charts of its interface. */
interface Figures {
  readonly section: Content;
  readonly charts: readonly string[];
}

function planeFigures(run: ReportedRun): Figures {
  const artist = new DropArtist(run, framesOf(run));
  // A physics part may change the tension of a drop that has no surfactant.
  const [least, greatest] = rangeOf(artist.frames.map((frame) => frame.interface.tension));
  const varies = solventsOf(run.summary).length > 0 || greatest - least > 1e-9 * Math.abs(greatest);
  return {
    section: dropSection(run, artist),
    charts: varies ? [artist.profile(spread(artist.frames, 5), TENSION, CHART.width)] : [],
  };
}

function solidFigures(run: ReportedRun): Figures {
  const artist = new SolidArtist(run);
  const section = artist.section();
  return { section, charts: section && solventsOf(run.summary).length > 0 ? [artist.tensions()] : [] };
}

function eventSection({ summary }: ReportedRun): Content {
  const { events = [] } = summary;
  const rows = events.slice(0, MOST_EVENTS).map(({ t, kind, volumes }) => {
    const unit = unitOf(summary, 'volume', volumes[0]);
    return [html.amount(timeText(summary, t)), EVENTS[kind], volumes.map((volume) => unit.text(volume)).join(', ')];
  });
  const rest =
    events.length > MOST_EVENTS && html.remark(`These are the first ${MOST_EVENTS}; summary.json lists them all.`);
  return rows.length > 0 && html.section('Events', rest, html.table(['Time', 'Event', 'Volumes after it'], rows));
}

function conservationSection(run: ReportedRun): Content {
  const drifts = driftsOf(run.rows);
  const { corrections } = run.summary;
  return html.section(
    'Conservation',
    html.remark(
      'Volume and surfactant should keep their starting values, apart from what enters or leaves. The energy should ' +
        'never rise unless a force, a pump or a reservoir feeds it. Each figure is relative to the size of its quantity.',
    ),
    html.tiles([
      ...drifts.map(({ name, worst }) => [`Greatest ${name.toLowerCase()} error`, shown(worst, 2)] as const),
      ['Greatest rise of energy', shown(energyRise(run.rows), 2)],
      ...(corrections
        ? ([
            ['Corrections in steps', shown(corrections.steps, 2)],
            ['Corrections in remeshes', shown(corrections.remeshes, 2)],
          ] as const)
        : []),
    ]),
    corrections &&
      html.remark(
        'The solver restores the totals after each step and each remesh, so their errors alone prove little. The ' +
          'corrections are the sums of the relative changes that this took, and should be below the tolerance.',
      ),
    html.figures(drifts.map((drift) => driftChart(run, drift))),
  );
}

/** A run's case, its groups, its scales and its cost. */
export function parameterSection(summary: Summary, heading = 'Parameters'): Content {
  const physical = summary.case.units === 'SI';
  const keys = summary.case;
  const nested = Object.entries(keys).filter(([, value]) => typeof value === 'object');
  const { cells, unknowns, steps, seconds } = summary;
  const scales = Object.entries(summary.scales).map(([name, value]) => [
    name,
    unitOf(summary, SCALE_COLUMNS[name] ?? name, value).text(value),
  ]);
  const cards: [string, unknown][] = [
    ['case', Object.fromEntries(Object.entries(keys).filter(([, value]) => typeof value !== 'object'))],
    ...nested,
    ['Dimensionless groups', summary.groups],
    ['Scales', physical ? Object.fromEntries(scales) : undefined],
    ['Cost', { cells, unknowns, steps, seconds: shown(seconds, 3) }],
  ];
  const tables = cards.map(([title, value]) => {
    const rows = leavesOf(value).map(([path, leaf]) => [path || title, valueText(leaf)]);
    return rows.length > 0 && markup`<div class="card"><h3>${title}</h3><table>${html.tableRows(rows)}</table></div>`;
  });
  const units = physical
    ? 'Numbers without a unit are SI, and angles are degrees.'
    : 'It is dimensionless; angles are degrees.';
  const remark = html.remark(`The case, with every default filled in. ${units}`);
  return html.section(heading, remark, markup`<div class="columns">${tables}</div>`);
}

/**
 * A run's report, as one self-contained HTML page: the drop with a time slider, the histories, the conservation errors,
 * the parameters and any warnings. Its size does not grow with the number of steps.
 *
 * @example
 * ```ts
 * writeFileSync('report.html', runReport(run(PRESETS[0].text)));
 * ```
 */
export function runReport(run: ReportedRun): string {
  checkRun('runReport', run);
  const { summary } = run;
  const drop = summary.case.geometry === '3d' ? solidFigures(run) : planeFigures(run);
  const charts = [...historiesOf(run).map((history) => historyChart(run, history)), ...drop.charts];
  const name = summary.case.title ?? run.name;
  const sampled = `The charts and errors are taken from ${run.rows.length} of the ${summary.steps + 1} rows of series.csv.`;
  return html.page(
    'run',
    name ?? titleOf(summary),
    summary.version,
    markup`<p>${html.status(summary.status)} ${name !== undefined && `${titleOf(summary)}. `}${summary.message}</p>`,
    summary.case.description && html.remark(summary.case.description),
    html.warningBox(summary.warnings),
    headline(run),
    html.remark(ANGLE_NOTE),
    drop.section,
    eventSection(run),
    html.section('Histories', isSampled(run) && html.remark(sampled), html.figures(charts)),
    conservationSection(run),
    parameterSection(summary),
  );
}

/**
 * A run's result as one SVG picture: the drop at the end, over the histories of its size and its contact angle.
 *
 * @example
 * ```ts
 * writeFileSync('picture.svg', runPicture(run(PRESETS[0].text)));
 * ```
 */
export function runPicture(run: ReportedRun): string {
  checkRun('runPicture', run);
  const plane = (): string[] => {
    const ends = framesOf(run, (all) => (all.length > 1 ? [{ ...all[0], fields: undefined }, all.at(-1)!] : all));
    const artist = new DropArtist(run, ends);
    return ends.slice(-1).map((frame) => artist.picture(frame, 2 * CHART.width, 600));
  };
  const drop = run.summary.case.geometry === '3d' ? new SolidArtist(run).overview(2 * CHART.width) : plane();
  const second = sizeOf(run.rows, ['angleRight']) > 0 || !run.summary.events ? anglesOf(run) : AREA;
  const charts = panels([SIZE, second].map((history) => historyChart(run, history)));
  return panels([...drop, charts], { columns: 1, description: run.name ?? titleOf(run.summary) });
}
