// The pages of steady states, modes, moduli and branches.
import { InputError } from '@meniscus/core';
import { curveStyle, lineChart, plotLayers, type Layer, type Series } from '@meniscus/plot';
import type { BranchState, ModesResult, ModulusResult, SteadyState } from '../analysis/api.js';
import type { InterfaceProfile } from '../scheme.js';
import type { Summary } from '../simulation/api.js';
import type { Frame } from './api.js';
import { capitalised, CHART, rangeOf, shown, unitOf, type Unit } from './display.js';
import { DropArtist, extraFields, extraProfiles, isAxisymmetric, sceneOf, smoothed, SURFACE, TENSION } from './drop.js';
import { solventsOf } from './extras.js';
import { spread } from './frames.js';
import * as html from './page.js';
import { curvesOf, joinedCurves } from './scenery.js';

/** The columns that describe a steady state. */
const SHOWN = {
  speed: 'sliding speed',
  contactRadius: 'contact radius',
  height: 'height',
  centerHeight: 'height of the centre',
  angleLeft: 'left angle',
  angleRight: 'angle at the wall',
  tension: 'mean tension',
};
const MOST_SHAPES = 7;

function summaryOf({ facts, row }: SteadyState): Summary {
  const units = { ...facts.units, speed: facts.units.maxSpeed };
  return {
    ...facts,
    units,
    status: 'finished',
    reason: null,
    message: '',
    time: 0,
    steps: 0,
    seconds: 0,
    maxContactRadius: row.contactRadius,
  };
}

const valueOf = (state: SteadyState, column: string): number =>
  column === 'speed' ? state.speed || NaN : (state.row[column] ?? NaN);

/** The columns that have a value in some state, each with its name and unit. */
function columnsOf(states: readonly SteadyState[]): { column: string; name: string; unit: Unit }[] {
  const summary = summaryOf(states[0]);
  return Object.entries(SHOWN).flatMap(([column, name]) => {
    const [, size] = rangeOf([states.map((state) => Math.abs(valueOf(state, column)))]);
    return size > 0 && !(column === 'angleLeft' && isAxisymmetric(summary))
      ? { column, name, unit: unitOf(summary, column, size) }
      : [];
  });
}

function pageOf(kind: string, { facts }: SteadyState, warnings: readonly string[], ...content: html.Content[]): string {
  return html.page(
    kind,
    facts.case.title ?? capitalised(kind),
    facts.version,
    html.warningBox([...warnings, ...facts.warnings]),
    content,
  );
}

function stateSection(title: string, state: SteadyState, ...tiles: [string, string][]): html.Markup {
  const summary = summaryOf(state);
  const given = state.frame();
  const frame: Frame = { ...given, interface: smoothed(summary, given.interface) };
  const artist = new DropArtist({ rows: [state.row], interfaces: [], summary }, [frame], () => 'steady');
  const profiles = [...(solventsOf(summary).length > 0 ? [SURFACE, TENSION] : []), ...extraProfiles(summary)];
  return html.section(
    title,
    html.tiles([
      ...tiles,
      ...columnsOf([state]).map(
        ({ column, name, unit }) => [capitalised(name), unit.text(valueOf(state, column))] as const,
      ),
    ]),
    html.figures([
      ...[undefined, ...extraFields(summary)].map((field) => artist.picture(frame, 560, 470, field)),
      ...profiles.map((quantity) => artist.profile([frame], quantity, CHART.width)),
    ]),
  );
}

/** Some interfaces over each other. */
function shapes(
  summary: Summary,
  title: string,
  drawn: readonly (readonly [InterfaceProfile, Pick<Series, 'label' | 'color' | 'dash'>])[],
  mirror = true,
): string {
  const profiles = drawn.map(([profile]) => smoothed(summary, profile));
  const { unit, view, solids } = sceneOf(summary, profiles);
  const outlines = profiles.flatMap((profile, k) =>
    curvesOf(profile).map(({ x, y }, curve): Layer => ({
      x: unit.scaled(x),
      y: unit.scaled(y),
      ...drawn[k][1],
      ...(curve > 0 && { label: undefined }),
    })),
  );
  return plotLayers([...solids(), ...outlines], {
    ...view,
    mirror: mirror && view.mirror,
    width: CHART.width,
    height: 400,
    title,
  });
}

/** A steady state, as one self-contained HTML page. */
export function steadyReport(state: SteadyState): string {
  return pageOf(
    'steady state',
    state,
    [],
    stateSection('The state', state, ['Stability', state.stable ? 'stable' : 'unstable']),
  );
}

/** The spectrum and the shapes of some modes, as one self-contained HTML page. */
export function modesReport({ modes, azimuthal, steady }: ModesResult): string {
  const summary = summaryOf(steady);
  const rate = (name: string, unit: string): string => (summary.case.units === 'SI' ? `${name} (${unit})` : name);
  const [growth, frequency] = [rate('growth rate', '1/s'), rate('angular frequency', 'rad/s')];
  const mirrored = (base: InterfaceProfile, profile: InterfaceProfile, sign: number): InterfaceProfile => {
    const [x, y] = (['x', 'y'] as const).map((axis) =>
      profile[axis].map((value, node) => base[axis][node] + sign * (value - base[axis][node])),
    );
    return { ...base, x: x.map((value) => -value), y };
  };
  const pictures = modes.map((mode, k) => {
    const { interfaces, real } = mode.shape();
    const [base, profile] = [interfaces, real.interfaces].map((curves) =>
      joinedCurves(curves.map((curve, index) => ({ ...curve, outputs: { curve: curve.x.map(() => index) } }))),
    );
    // Across the axis, cos mφ has the sign (−1)ᵐ.
    const halves = isAxisymmetric(summary)
      ? [[mirrored(base, base, 1), mirrored(base, profile, (-1) ** azimuthal)]]
      : [];
    const drawn = [[base, profile], ...halves].flatMap(([steadily, moved], half) => [
      [steadily, { color: '#66707a', dash: 'dashed', label: half ? undefined : 'steady' }] as const,
      [
        { ...base, x: moved.x, y: moved.y },
        { color: '#0072b2', label: half ? undefined : 'disturbed' },
      ] as const,
    ]);
    return shapes(summary, `Mode ${k + 1}`, drawn, false);
  });
  const series = [
    { x: modes.map((mode) => mode.growth), y: modes.map((mode) => mode.frequency), style: 'points' as const },
  ];
  return pageOf(
    'modes',
    steady,
    [],
    html.section(
      isAxisymmetric(summary) ? `Modes with azimuthal number ${azimuthal}` : 'Modes',
      html.table(
        ['Mode', capitalised(growth), capitalised(frequency)],
        modes.map((mode, k) => [k + 1, shown(mode.growth, 6), shown(mode.frequency, 6)]),
      ),
      html.remark('A mode that leaves the interface in place is one of the flow or of a concentration.'),
      html.figures([
        lineChart({ ...CHART, title: 'Spectrum', x: { label: growth }, y: { label: frequency }, series }),
        ...pictures,
      ]),
    ),
    stateSection('The steady state', steady),
  );
}

/** Moduli against frequency, as one self-contained HTML page. */
export function modulusReport({ moduli, steady }: ModulusResult): string {
  const summary = summaryOf(steady);
  const sorted = [...moduli].sort((a, b) => a.frequency - b.frequency);
  const unit = unitOf(
    summary,
    'tension',
    Math.max(...moduli.map(({ elastic, viscous }) => Math.hypot(elastic, viscous))),
  );
  const label = summary.case.units === 'SI' ? 'frequency (Hz)' : 'frequency';
  const parts = ['elastic', 'viscous'] as const;
  const series = parts.map((part): Series => ({
    x: sorted.map(({ frequency }) => frequency),
    y: unit.scaled(sorted.map((own) => own[part])),
    label: part,
    style: 'both',
  }));
  return pageOf(
    'dilatational modulus',
    steady,
    [],
    html.section(
      'The response dγ/d ln A',
      html.figures([
        lineChart({
          ...CHART,
          title: 'Modulus',
          x: { label, scale: 'log' },
          y: { label: unit.label('modulus') },
          series,
        }),
      ]),
      html.table(
        [capitalised(label), 'Elastic', 'Viscous'],
        sorted.map((own) => [shown(own.frequency), ...parts.map((part) => unit.text(own[part]))]),
      ),
    ),
    stateSection('The steady state', steady),
  );
}

/**
 * A branch with its folds and shapes, as one self-contained HTML page.
 * @param stop - Why it ended early, if it did.
 */
export function branchReport(states: readonly BranchState[], stop?: string): string {
  if (states.length === 0) throw new InputError('A branch needs at least one state.', { key: 'states' });
  const [first] = states;
  const summary = summaryOf(first);
  const [low, high] = rangeOf([states.map(({ value }) => value)]);
  const along = unitOf({ units: { value: first.unit || '1' } }, 'value', Math.max(-low, high));
  const folds = states.filter(({ isFold }) => isFold);
  const columns = columnsOf(states);
  const x = { label: along.label(first.path), ...(low > 0 && high > 20 * low && { scale: 'log' as const }) };
  // A stretch between two states is stable if both are, and a fold belongs to either side.
  const isStable = (k: number): boolean => states.slice(k, k + 2).every(({ stable, isFold }) => stable || isFold);
  const charts = columns.flatMap(({ column, name, unit }) => {
    const pointsOf = (some: readonly (BranchState | undefined)[]): Pick<Series, 'x' | 'y'> => ({
      x: along.scaled(some.map((state) => state?.value ?? NaN)),
      y: unit.scaled(some.map((state) => (state ? valueOf(state, column) : NaN))),
    });
    const [least, most] = rangeOf([pointsOf(states).y]);
    if (!(most - least > 1e-6 * Math.abs(most))) return [];
    const stretches = (stable: boolean): (BranchState | undefined)[] =>
      states
        .slice(1)
        .flatMap((state, k) =>
          isStable(k) !== stable ? [undefined] : k > 0 && isStable(k - 1) === stable ? [state] : [states[k], state],
        );
    const series: Series[] = [
      { ...pointsOf(stretches(true)), label: 'stable', color: '#0072b2' },
      { ...pointsOf(stretches(false)), label: 'unstable', color: '#d55e00', style: 'dashed' },
      { ...pointsOf(folds), label: 'fold', color: '#1f2933', style: 'points' },
    ];
    return lineChart({
      ...CHART,
      title: capitalised(name),
      x,
      y: { label: unit.label(name) },
      series: series.filter((own) => Array.from(own.x).some(Number.isFinite)),
    });
  });
  const drawn = spread(states, MOST_SHAPES).map(
    (state, k) =>
      [
        state.frame().interface,
        { color: curveStyle(k, 0).color, dash: state.stable ? 'solid' : 'dashed', label: along.text(state.value) },
      ] as const,
  );
  const rows = folds.map((fold) => [
    along.text(fold.value, 6),
    ...columns.map(({ column, unit }) => unit.text(valueOf(fold, column), 5)),
  ]);
  return pageOf(
    'branch of steady states',
    first,
    stop ? [stop] : [],
    html.section('The branch', html.figures([...charts, shapes(summary, 'Shapes', drawn)])),
    html.section(
      'Folds',
      rows.length > 0
        ? html.table([first.path, ...columns.map(({ name }) => capitalised(name))], rows)
        : html.remark('This part of the branch has none.'),
    ),
    stateSection(folds.length > 0 ? 'At the first fold' : 'The last state', folds[0] ?? states.at(-1)),
  );
}
