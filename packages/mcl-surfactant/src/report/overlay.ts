// Runs drawn over each other.
import { colorAt, curveStyle, lineChart, plotLayers } from '@meniscus/plot';
import type { CurveStyle, Layer, Series } from '@meniscus/plot';
import type { RunResult } from '../simulation/api.js';
import type { MeasuredSeries } from './api.js';
import { capitalised, CHART, rangeOf, sizeOf, timeAxis, unitOf } from './display.js';
import { isAxisymmetric, sceneOf, smoothed } from './drop.js';
import { extrasOf } from './extras.js';
import { spread } from './frames.js';
import * as html from './page.js';
import { curvesOf, sectionOf } from './scenery.js';

/** A run with its name in legends. */
export interface LabelledRun extends RunResult {
  readonly label: string;
  /** Its place among the colours and among the patterns; by default, its place among the runs. */
  readonly place?: readonly [number, number];
}

interface Compared {
  readonly column: string;
  readonly name: string;
  /** What may be measured of it. */
  readonly measured?: MeasuredSeries['quantity'];
}

/** The standard columns that runs are compared by. */
export const COMPARED: readonly Compared[] = [
  { column: 'contactRadius', name: 'contact radius', measured: 'radius' },
  { column: 'apparentAngle', name: 'apparent angle', measured: 'angle' },
  { column: 'height', name: 'height', measured: 'height' },
  { column: 'angleRight', name: 'angle at the wall', measured: 'angle' },
  { column: 'tension', name: 'mean tension', measured: 'tension' },
  { column: 'surfactantAdsorbed', name: 'adsorbed surfactant' },
  { column: 'maxSpeed', name: 'greatest speed' },
];

/** Up to this many runs each have a style of their own. More take a gradient, and the legend names a few of them. */
const MAX_STYLED = 20;
const NAMED_IN_GRADIENT = 8;
/** The palest end of viridis is too faint for a line. */
const GRADIENT_END = 0.92;

interface Drawn extends RunResult {
  readonly look: CurveStyle & { readonly label: string | undefined };
}

function withLooks(runs: readonly LabelledRun[]): Drawn[] {
  const count = runs.length;
  const named = spread(runs, NAMED_IN_GRADIENT);
  return runs.map((run, index) => {
    // Even a few runs differ in pattern, since one often lies on top of another.
    const [first, second] = (run.place ?? [index, index]).map((place) => curveStyle(place, MAX_STYLED));
    if (count <= MAX_STYLED) return { ...run, look: { color: first.color, dash: second.dash, label: run.label } };
    const color = colorAt('viridis', (GRADIENT_END * index) / (count - 1));
    return { ...run, look: { color, dash: 'solid', label: named.includes(run) ? run.label : undefined } };
  });
}

function finalShapes(runs: readonly Drawn[]): string[] {
  const profiles = runs.flatMap(({ interfaces, summary, look }) =>
    interfaces.slice(-1).flatMap((stored) => {
      const curves = curvesOf(smoothed(summary, sectionOf(stored)));
      const images = isAxisymmetric(summary) ? curves.map((curve) => ({ ...curve, x: curve.x.map((x) => -x) })) : [];
      return [...curves, ...images].map((curve, k) => ({
        ...curve,
        look: k === 0 ? look : { ...look, label: undefined },
      }));
    }),
  );
  if (profiles.length === 0) return [];
  const { summary } = runs.find((run) => !isAxisymmetric(run.summary)) ?? runs[0];
  const { unit, view, solids } = sceneOf(summary, profiles);
  const outlines = profiles.map(({ x, y, look }): Layer => ({ x: unit.scaled(x), y: unit.scaled(y), ...look }));
  return [
    plotLayers([...solids(), ...outlines], {
      ...view,
      width: CHART.width,
      height: 400,
      mirror: false,
      title: 'Last shapes',
    }),
  ];
}

/** The charts of one column: one for each unit that it has, as an amount is per length in a planar run. */
function columnCharts(runs: readonly Drawn[], compared: Compared, measured: readonly MeasuredSeries[]): string[] {
  const { column, name, measured: quantity } = compared;
  const time = timeAxis(
    runs[0].summary,
    runs.map(({ rows }) => rows),
  );
  const symbols = new Set(runs.flatMap(({ summary }) => summary.units[column] ?? []));
  return [...symbols].flatMap((symbol) => {
    const members = runs.filter(({ summary }) => summary.units[column] === symbol);
    const [, size] = rangeOf([members.map(({ rows }) => sizeOf(rows, [column]))]);
    if (size === 0) return [];
    const unit = unitOf(members[0].summary, column, size);
    const lines = members.map(({ rows, look }): Series => ({
      x: time.unit.column(rows, 't'),
      y: unit.column(rows, column),
      ...look,
    }));
    const points = measured
      .filter((series) => series.quantity === quantity)
      .map(({ t, values, label }): Series => ({
        x: time.unit.scaled(t),
        y: unit.scaled(values),
        label,
        style: 'points',
        color: '#1f2933',
      }));
    const { range } = time.axis;
    const x = range && {
      ...time.axis,
      range: rangeOf([range, ...points.map((each) => Array.from(each.x).filter((t) => t > 0))]),
    };
    const series = [...points, ...lines];
    return [
      lineChart({ ...CHART, title: capitalised(name), x: x ?? time.axis, y: { label: unit.label(name) }, series }),
    ];
  });
}

/** The histories and last shapes of one or more runs, over each other and over measurements. */
export function overlaySection(
  runs: readonly LabelledRun[],
  measured: readonly MeasuredSeries[],
  notes: readonly string[] = [],
): html.Markup {
  const drawn = withLooks(runs);
  const extras = new Map(runs.flatMap(({ summary }) => extrasOf(summary, 'series')).map((each) => [each.name, each]));
  const columns = [
    ...COMPARED,
    ...[...extras].flatMap(([column, { label }]) => (column === 'tension' ? [] : { column, name: label })),
  ];
  const charts = columns.flatMap((compared) => columnCharts(drawn, compared, measured));
  const gradient = `Colours run from the first run to the last, and the legends name ${NAMED_IN_GRADIENT} of them.`;
  const remarks = runs.length > MAX_STYLED ? [...notes, gradient] : notes;
  return html.section('Histories', remarks.map(html.remark), html.figures([...charts, ...finalShapes(drawn)]));
}
