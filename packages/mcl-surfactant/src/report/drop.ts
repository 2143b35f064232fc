import { Mesh } from '@meniscus/mesh';
import { lineChart, plotLayers, robustRange } from '@meniscus/plot';
import type { FieldStyle, Layer, Series, View } from '@meniscus/plot';
import type { FieldSnapshot, InterfaceProfile } from '../scheme.js';
import type { Summary } from '../simulation/api.js';
import type { Frame, ReportedRun } from './api.js';
import { capitalised, CHART, rangeOf, sizeOf, timeText, unitOf, type Unit } from './display.js';
import { dissolvesOf, extrasOf, phasesOf, solventsOf } from './extras.js';
import { spread } from './frames.js';
import { curvesOf, joinedCurves, setupOf, shownHeights, solidsOf } from './scenery.js';
import {
  arcLengths,
  hasSpike,
  interfaceRange,
  nodeAreas,
  opened,
  peakNote,
  profileAxis,
  type Range,
} from './shading.js';
import { amountOverWall } from './solutes.js';

const MAX_FRAMES = 40;
const MAX_FIELD_FRAMES = 19;
/** A colour scale spans at least this fraction of the run's greatest value, below which there is only noise. */
const NOISE = 1e-6;

/** A field that a report draws, on the interface or in the bulk. */
export interface Quantity<Holder> {
  /** The name under which the summary has its unit. */
  readonly column: string;
  readonly name: string;
  of(holder: Holder): Float64Array | undefined;
}

export const SURFACE: Quantity<InterfaceProfile> = { column: 'surface', name: 'surface Γ', of: (each) => each.surface };
export const TENSION: Quantity<InterfaceProfile> = { column: 'tension', name: 'tension γ', of: (each) => each.tension };
const SPEED: Quantity<FieldSnapshot> = { column: 'velocity', name: 'speed', of: ({ velocity }) => speedsOf(velocity) };

/** Values at the nodes of some phases, and NaN elsewhere. */
function within({ mesh, phase }: FieldSnapshot, values: Float64Array, phases: readonly boolean[]): Float64Array {
  const { cells, nodesPerCell } = mesh;
  const kept = new Float64Array(values.length).fill(NaN);
  for (let cell = 0; cell < phase.length; cell++) {
    if (!phases[phase[cell]]) continue;
    for (let i = cell * nodesPerCell; i < (cell + 1) * nodesPerCell; i++) kept[cells[i]] = values[cells[i]];
  }
  return kept;
}

/** The fields that a run's physics parts add on the interface. */
export function extraProfiles(summary: Summary): Quantity<InterfaceProfile>[] {
  return extrasOf(summary, 'interface').map(({ name, label }) => ({
    column: name,
    name: label,
    of: ({ outputs }) => outputs?.[name],
  }));
}

/** The fields that they add in the fluids. */
export function extraFields(summary: Summary): Quantity<FieldSnapshot>[] {
  return extrasOf(summary, 'fluids').map(({ name, label }) => ({
    column: name,
    name: label,
    of(fields) {
      const values = fields.outputs?.[name];
      return values && within(fields, values, phasesOf(values, fields.mesh.cells, fields.phase));
    },
  }));
}

/** Scheme adaptive lists the ends and middles of parabolic arcs. Points between them show a coarse curve as it is. */
export function smoothed(summary: Summary, profile: InterfaceProfile): InterfaceProfile {
  return joinedCurves(curvesOf(profile).map((curve) => smoothedCurve(summary, curve)));
}

function smoothedCurve(summary: Summary, profile: InterfaceProfile): InterfaceProfile {
  const count = profile.x.length;
  if (summary.case.scheme?.name !== 'adaptive' || count % 2 === 0 || count < 3 || count > 100) return profile;
  const refined = (values: Float64Array): Float64Array =>
    new Float64Array(3 * count - 2).map((_, i) => {
      const middle = Math.min(2 * Math.floor(i / 6) + 1, count - 2);
      const s = i / 3 - middle;
      return (s * (s - 1) * values[middle - 1] + s * (s + 1) * values[middle + 1]) / 2 + (1 - s * s) * values[middle];
    });
  // Beside a spike a parabola swings far to the other side, so there the values are joined by straight lines.
  const joined = (values: Float64Array): Float64Array =>
    new Float64Array(3 * count - 2).map((_, i) => {
      const before = values[Math.floor(i / 3)];
      return before + ((i % 3) / 3) * (values[Math.ceil(i / 3)] - before);
    });
  const filled = (values: Float64Array): Float64Array => (hasSpike(profile, values) ? joined(values) : refined(values));
  const [x, y] = [profile.x, profile.y].map(refined);
  const [surface, bulk, tension] = [profile.surface, profile.bulk, profile.tension].map(filled);
  const outputs = Object.entries(profile.outputs ?? {}).map(([name, values]) => [
    name,
    name === 'curve' ? joined(values) : filled(values),
  ]);
  return { x, y, surface, bulk, tension, outputs: Object.fromEntries(outputs) };
}

/** The frames to show: those recorded, after any interfaces from before the recording began. `pick` may thin them. */
export function framesOf(
  { frames = [], interfaces, summary }: ReportedRun,
  pick = (all: readonly Frame[]): readonly Frame[] => all,
): readonly Frame[] {
  const start = frames[0]?.t ?? Infinity;
  const recorded = spread(
    frames,
    frames.some(({ fields }) => fields) && !summary.events ? MAX_FIELD_FRAMES : MAX_FRAMES - 2,
  );
  const earlier = interfaces.filter(({ t }) => t < start).map((profile) => ({ t: profile.t, interface: profile }));
  const all = [...spread(earlier, MAX_FRAMES - recorded.length), ...recorded];
  return pick(all.filter((frame) => frame.interface.x.length > 1)).map((frame) => ({
    ...frame,
    interface: smoothed(summary, frame.interface),
  }));
}

export const isAxisymmetric = (summary: Summary): boolean => summary.case.geometry === 'axisymmetric';

/** A view that holds some interfaces, with air around them and the solids at the time of any one. */
export function sceneOf(
  summary: Summary,
  profiles: readonly InterfaceProfile[],
): { unit: Unit; view: View; solids(profile?: InterfaceProfile): Layer[] } {
  const mirror = isAxisymmetric(summary);
  const [least, right] = rangeOf([...profiles.map(({ x }) => x), profiles.length > 0 ? [] : [-1, 1]]);
  const left = mirror ? -right : least;
  const isOnWall = setupOf(summary) === 'sessile';
  const heights = rangeOf([
    ...profiles.map(({ y }) => y),
    isOnWall || profiles.length === 0 ? [0, 0.2 * (right - left)] : [],
  ]);
  const [bottom, top] = shownHeights(summary, rangeOf([profiles[0]?.y ?? [0]]), heights, right - left);
  const unit = unitOf(summary, 'x', Math.max(right - left, top - bottom));
  const air = 0.1 * Math.max(right - left, top - bottom);
  const side = Math.max(air, (1.3 * (top - bottom) - (right - left)) / 2);
  const box = [left - side, right + side, bottom - (isOnWall ? 0.35 : 1) * air, top + air];
  const [west, east, south, north] = unit.scaled(box);
  const view: View = {
    x: { label: unit.label(mirror ? 'r' : 'x'), range: [west, east] },
    y: { label: unit.label(mirror ? 'z' : 'y'), range: [south, north] },
    mirror,
  };
  const solids = (profile = profiles[0]): Layer[] =>
    solidsOf(summary, profiles[0], profile, box).map(({ x, y, isThin }) => ({
      x: unit.scaled(x),
      y: unit.scaled(y),
      ...(isThin ? { color: '#66707a' } : { fill: '#c9cfd6', color: 'none' }),
    }));
  return { unit, view, solids };
}

/** What colours the fluid: Φ where it is dissolved and NaN elsewhere, or else the speed. */
function usualShade(summary: Summary): Quantity<FieldSnapshot> {
  const solvents = dissolvesOf(summary);
  const { case: given } = summary;
  // A passive gas may have a mesh, but has no flow.
  const flows = [true, given.units !== 'SI' || given.fluids.ambient !== 'passive'];
  if (!solvents.includes(true)) return { ...SPEED, of: (fields) => within(fields, SPEED.of(fields)!, flows) };
  return { column: 'bulk', name: 'bulk Φ', of: (fields) => within(fields, fields.bulk, solvents) };
}

/** The liquid between each curve and x = 0. The curves run clockwise about it, so one that runs the other way bounds a hollow. */
function bodyLayers(curves: readonly { x: Float64Array; y: Float64Array }[]): Layer[] {
  const bodies = curves.map(({ x, y }) => ({
    x: [...x, 0, 0],
    y: [...y, y[y.length - 1], y[0]],
    area: x.reduce((sum, value, i) => sum + (i > 0 ? (value + x[i - 1]) * (y[i - 1] - y[i]) : 0), 0),
  }));
  return bodies
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area))
    .map(({ x, y, area }) => ({ x, y, fill: area > 0 ? '#dcebf7' : '#ffffff', color: 'none' }));
}

const magnitudeOf = ([low, high]: Range): number => Math.max(0, -low, high);

/** Draws the frames of one run in one view. Each frame has its own colour scales, which show its variation. */
export class DropArtist {
  readonly #summary: Summary;
  readonly #scene: ReturnType<typeof sceneOf>;
  readonly #leastSpeed: number;
  /** The greatest magnitude in any frame, by column, apart from spikes on the interface. It sets the unit, which is the same in all frames. */
  readonly #sizes = new Map<string, number>();

  constructor(
    run: ReportedRun,
    readonly frames: readonly Frame[],
    /** What a frame is called, in place of its time. No start is drawn then. */
    readonly titleOf?: (frame: Frame) => string,
  ) {
    const { summary } = run;
    const profiles = frames.map((frame) => frame.interface);
    const snapshots = frames.flatMap(({ fields }) => fields ?? []);
    this.#summary = summary;
    this.#scene = sceneOf(summary, profiles);
    this.#leastSpeed = Math.max(NOISE * sizeOf(run.rows, ['maxSpeed']), 1e-9 * summary.scales.speed);
    for (const { column, of } of [SURFACE, TENSION, ...extraProfiles(summary)]) {
      const ranges = profiles.map((profile) => interfaceRange(profile, of(profile) ?? profile.x.map(() => NaN)));
      this.#sizes.set(column, magnitudeOf(rangeOf(ranges)));
    }
    for (const { column, of } of [usualShade(summary), ...extraFields(summary)]) {
      this.#sizes.set(column, magnitudeOf(rangeOf(snapshots.map((fields) => of(fields) ?? []))));
    }
  }

  /** The drop with its flow, its concentrations and its starting shape; or with another field in the bulk alone. */
  picture(frame: Frame, width: number, height = 470, field?: Quantity<FieldSnapshot>): string {
    const { unit, view, solids } = this.#scene;
    const outline = ({ x, y }: InterfaceProfile): { x: Float64Array; y: Float64Array } => ({
      x: unit.scaled(x),
      y: unit.scaled(y),
    });
    const { x, y } = outline(frame.interface);
    const curves = curvesOf(frame.interface).map(outline);
    const layers = setupOf(this.#summary) === 'custom' ? [] : bodyLayers(curves);
    const [shade, arrows] = frame.fields ? this.#flowLayers(frame.fields, field) : [];
    if (shade) layers.push(shade);
    const start = this.titleOf ? [] : curvesOf(this.frames[0].interface).map(outline);
    layers.push(
      ...solids(frame.interface),
      ...start.map((curve, k) => ({ ...curve, dashed: true, color: '#66707a', label: k === 0 ? 'start' : undefined })),
    );
    if (arrows) layers.push(arrows);
    if (solventsOf(this.#summary).length > 0 && !field) layers.push(this.#surfaceLayer(x, y, frame.interface));
    else
      layers.push(
        ...curves.map((curve) => (curves.length > 1 || this.#summary.events ? { ...curve, color: '#10304f' } : curve)),
      );
    const time = this.#title(frame);
    const title = field ? `${capitalised(field.name)}, ${time}` : time;
    return plotLayers(layers, { ...view, title, width, height, bars: 'below' });
  }

  /** A quantity along the interface of some frames. */
  profile(frames: readonly Frame[], { column, name, of }: Quantity<InterfaceProfile>, width: number): string {
    const size = this.#sizes.get(column) ?? 0;
    const unit = unitOf(this.#summary, column, size);
    const curves = frames.flatMap((frame) => {
      const values = of(frame.interface);
      return values ? [{ t: frame.t, label: this.#title(frame), profile: frame.interface, values }] : [];
    });
    const series = curves.map(({ label, profile, values }): Series => {
      const arc = arcLengths(profile);
      const x = arc.map((length) => length / arc[arc.length - 1]);
      return { x, y: unit.scaled(values), label };
    });
    const { range, beyond } = profileAxis(curves, unit, NOISE * size);
    const start = isAxisymmetric(this.#summary) ? 'the axis' : 'the left';
    return lineChart({
      title: `${column === 'surface' ? 'Surfactant' : capitalised(name)} along the interface`,
      series,
      width,
      height: width < CHART.width ? 360 : CHART.height,
      x: { label: `fraction of the arc length, from ${start}`, range: [0, 1] },
      y: { label: unit.label(name) + beyond, range },
    });
  }

  /** The amount of a solute over each point of the wall, in the first frame and in another. */
  deposit(frame: Frame, name: string, width: number): string {
    const { unit, view } = this.#scene;
    const curves = [...new Set([this.frames.find(({ fields }) => fields)!, frame])].map(
      ({ t, fields, interface: profile }) => {
        const { mesh, phase, outputs } = fields!;
        return {
          t,
          ...amountOverWall(
            { coordinates: mesh.coordinates, cells: mesh.cells, phase, values: outputs![name] },
            profile,
          ),
        };
      },
    );
    const perArea = unitOf(this.#summary, 'surface', rangeOf(curves.map(({ amounts }) => amounts))[1]);
    const series = curves.map(({ t, x, amounts }) => ({
      x: unit.scaled(x),
      y: perArea.scaled(amounts),
      label: `t = ${timeText(this.#summary, t)}`,
    }));
    const title = `${capitalised(name)} over each point of the wall`;
    return lineChart({
      title,
      series,
      width,
      height: CHART.height,
      x: { label: view.x!.label },
      y: { label: perArea.label('amount per area') },
    });
  }

  #title(frame: Frame): string {
    return this.titleOf?.(frame) ?? `t = ${timeText(this.#summary, frame.t)}`;
  }

  /** Values in their unit, and the scale for a robust range of them. Its label gives a peak that lies beyond it. */
  #coloured(
    { column, name }: Quantity<never>,
    values: Float64Array,
    usual: Range,
    whole = rangeOf([values]),
  ): { nodes: Float64Array; style: FieldStyle } {
    const size = this.#sizes.get(column) ?? 0;
    const [low, high] = opened(
      usual,
      column === 'velocity' ? this.#leastSpeed : NOISE * size,
      unitOf(this.#summary, column),
    );
    // The speed falls by many decades in a run, so its unit follows the frame.
    const unit = unitOf(this.#summary, column, column === 'velocity' ? high : size);
    const beyond = peakNote([low, high], whole, unit);
    const range = [unit.factor * low, unit.factor * high] as const;
    return { nodes: unit.scaled(values), style: { range, label: unit.label(name) + beyond } };
  }

  #flowLayers(fields: FieldSnapshot, field?: Quantity<FieldSnapshot>): Layer[] {
    const { unit, view } = this.#scene;
    const { cellType, order, cells } = fields.mesh;
    const coordinates = unit.scaled(fields.mesh.coordinates);
    const mesh = new Mesh({ cellType, order, cells, coordinates, spaceDimension: 2, orient: true });
    const quantity = field ?? usualShade(this.#summary);
    const values = quantity.of(fields);
    if (!values) return [];
    const [west, east, south, north] = [...view.x!.range!, ...view.y!.range!].map((end) => end / unit.factor);
    const areas = nodeAreas(fields, (x, y) => x >= west && x <= east && y >= south && y <= north);
    const inView = values.filter((_, node) => areas[node] > 0);
    const { nodes, style } = this.#coloured(quantity, values, robustRange(values, areas), rangeOf([inView]));
    const shade: Layer = { field: { mesh, nodes }, ...style, colors: field ? 'viridis' : 'blues', outline: false };
    if (field) return [shade];
    const [, fastest] = rangeOf([speedsOf(fields.velocity)]);
    const speed = unitOf(this.#summary, 'velocity', Math.max(fastest, this.#leastSpeed));
    // Each frame has its own arrow scale, down to speeds that are only the solver's noise.
    const longest = fastest < this.#leastSpeed ? this.#leastSpeed * speed.factor : undefined;
    return [
      shade,
      { vectors: { mesh, nodes: speed.scaled(fields.velocity) }, longest, label: speed.symbol, spacing: 20 },
    ];
  }

  #surfaceLayer(x: Float64Array, y: Float64Array, profile: InterfaceProfile): Layer {
    const cells: number[] = [];
    const arc = arcLengths(profile);
    for (let i = 1; i < x.length; i++) if (arc[i] > arc[i - 1]) cells.push(i - 1, i);
    const coordinates = new Float64Array(2 * x.length).map((_, i) => (i % 2 === 0 ? x : y)[i >> 1]);
    const mesh = new Mesh({ cellType: 'line', spaceDimension: 2, coordinates, cells });
    const { nodes, style } = this.#coloured(SURFACE, profile.surface, interfaceRange(profile, profile.surface));
    return { field: { mesh, nodes }, ...style, colors: 'heat' };
  }
}

function speedsOf(velocity: Float64Array): Float64Array {
  const speeds = new Float64Array(velocity.length / 2);
  for (let i = 0; i < speeds.length; i++) speeds[i] = Math.sqrt(velocity[2 * i] ** 2 + velocity[2 * i + 1] ** 2);
  return speeds;
}
