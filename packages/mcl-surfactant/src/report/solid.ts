// Pictures of a drop in three dimensions, from the meridians of its profiles.
import { colorAt, lineChart, panels, plotLayers, type Layer } from '@meniscus/plot';
import { Mesh } from '@meniscus/mesh';
import type { InterfaceProfile } from '../scheme.js';
import type { Summary } from '../simulation/api.js';
import type { Frame, ReportedRun } from './api.js';
import { CHART, rangeOf, timeText, unitOf, type Unit } from './display.js';
import { solventsOf } from './extras.js';
import { spread } from './frames.js';
import * as html from './page.js';
import { Markup, markup, type Content } from './page.js';
import { curvesOf, sectionOf } from './scenery.js';
import { opened, type Range } from './shading.js';
import { TURNING_SCRIPT } from './turning.js';

const MOST_FRAMES = 36;
const MOST_FOOTPRINTS = 9;
const MOST_SECTIONS = 5;
/** Points nearer to the line than this fraction of the meridian are too close to it to show. */
const UNSEEN = 0.01;
/** A picture takes every second meridian where there are more than these. */
const MOST_MERIDIANS = 48;
const COLOURS = 32;
/** The share of the values of Γ that lie beyond each end of its scale. */
const OUTLYING = 0.03;
/** The end of the map `viridis` is too pale for lines on white. */
const PALEST = 0.85;

/** A surface as a grid: all meridians in turn, with the same number of points each. */
interface Grid {
  readonly t: number;
  readonly rings: number;
  readonly coordinates: Float64Array;
  readonly values: Float64Array;
}

function gridOf({ t, interface: profile }: Frame, isCoated: boolean): Grid {
  const all = curvesOf(profile);
  const curves = all.filter((_, k) => all.length <= MOST_MERIDIANS || k % 2 === 0);
  const [{ x, y, outputs }] = curves;
  const away = (ring: number): number => Math.hypot(x[ring] - x[0], y[ring] - y[0], outputs!.z[ring]);
  const rings = [...x.keys()].filter((ring) => ring === 0 || away(ring) > UNSEEN * away(x.length - 1));
  return {
    t,
    rings: rings.length,
    coordinates: Float64Array.from(
      curves.flatMap((curve) => rings.flatMap((ring) => [curve.x[ring], curve.y[ring], curve.outputs!.z[ring]])),
    ),
    // What lies on the line itself is a spike that no picture resolves.
    values: Float64Array.from(
      curves.flatMap((curve) =>
        rings.map((ring) => (isCoated ? curve.surface[ring || rings[1]] : curve.outputs!.z[ring])),
      ),
    ),
  };
}

/** Draws the frames of one run in three dimensions. One colour scale serves them all. */
export class SolidArtist {
  readonly #summary: Summary;
  readonly #frames: readonly Frame[];
  readonly #grids: readonly Grid[];
  readonly #length: Unit;
  readonly #colour: {
    readonly unit: Unit;
    readonly range: Range;
    readonly label: string;
    readonly map: 'heat' | 'blues';
  };

  constructor({ frames = [], interfaces, summary }: ReportedRun) {
    const earlier = interfaces
      .filter(({ t }) => t < (frames[0]?.t ?? Infinity))
      .map((profile) => ({ t: profile.t, interface: profile }));
    const isCoated = solventsOf(summary).length > 0;
    this.#summary = summary;
    this.#frames = spread([...earlier, ...frames], MOST_FRAMES);
    this.#grids = this.#frames.map((frame) => gridOf(frame, isCoated));
    const [least, most] = rangeOf(this.#grids.map(({ coordinates }) => coordinates));
    this.#length = unitOf(summary, 'x', most - least);
    // A layer piles up or is swept clean in a few places, which must not flatten the scale.
    const sorted = Float64Array.from(this.#grids.flatMap(({ values }) => [...values])).sort();
    const left = isCoated ? Math.floor(OUTLYING * sorted.length) : 0;
    const usual = [sorted[left], sorted[sorted.length - 1 - left]] as const;
    const unit = isCoated ? unitOf(summary, 'surface', usual[1]) : this.#length;
    const range = opened(usual, 1e-6 * usual[1], unitOf(summary, isCoated ? 'surface' : 'x'));
    this.#colour = {
      unit,
      range,
      label: unit.label(isCoated ? 'surface Γ' : 'height'),
      map: isCoated ? 'heat' : 'blues',
    };
  }

  /** Some frames as one scene, seen from above and from the side. */
  #scene(grids: readonly Grid[], title: string, width: number): string {
    const [coordinates, values, cells]: number[][] = [[], [], []];
    for (const grid of grids) {
      const [first, { rings }, count] = [values.length, grid, grid.values.length];
      for (let node = 0; node < count; node++) {
        const next = first + ((node + rings) % count);
        if (node % rings < rings - 2)
          cells.push(first + node, next, first + node + 1, next, next + 1, first + node + 1);
        // All meridians end in one point, which must be one node.
        else if (node % rings === rings - 2) cells.push(first + node, next, first + rings - 1);
      }
      grid.coordinates.forEach((value) => coordinates.push(value * this.#length.factor));
      grid.values.forEach((value) => values.push(value));
    }
    const { unit, range, label, map } = this.#colour;
    const mesh = new Mesh({ cellType: 'triangle', spaceDimension: 3, coordinates, cells });
    const layer: Layer = {
      field: { mesh, nodes: unit.scaled(values) },
      label,
      colors: map,
      range: [unit.factor * range[0], unit.factor * range[1]],
    };
    return plotLayers([layer], {
      title,
      width,
      height: 380,
      azimuth: grids.length > 1 ? -80 : -60,
      elevation: 32,
      bars: 'below',
      axes: false,
    });
  }

  /** The last drop; and if it has slid, earlier ones that it does not overlap. */
  picture(width: number): string {
    const reach = ({ coordinates }: Grid): Range => rangeOf([coordinates.filter((_, k) => k % 3 === 0)]);
    const apart: Grid[] = [];
    for (const grid of this.#grids.toReversed()) {
      const [low, high] = reach(grid);
      if (apart.every((other) => high < reach(other)[0] || low > reach(other)[1])) apart.unshift(grid);
    }
    const shown = spread(apart, MOST_FOOTPRINTS);
    return this.#scene(shown, `t = ${shown.map(({ t }) => timeText(this.#summary, t)).join(', ')}`, width);
  }

  #outlines(
    count: number,
    of: (profile: InterfaceProfile) => Pick<InterfaceProfile, 'x' | 'y'>,
    closed: boolean,
  ): Layer[] {
    const frames = spread(this.#frames, count);
    return frames.map((frame, k) => {
      const { x, y } = of(frame.interface);
      const color = colorAt('viridis', (PALEST * k) / Math.max(1, frames.length - 1));
      return {
        x: this.#length.scaled(x),
        y: this.#length.scaled(y),
        color,
        closed,
        label: timeText(this.#summary, frame.t),
      };
    });
  }

  footprints(width: number): string {
    const onWall = ({ x, y, outputs }: InterfaceProfile): Pick<InterfaceProfile, 'x' | 'y'> => ({
      x: x.filter((_, k) => outputs!.z[k] === 0),
      y: y.filter((_, k) => outputs!.z[k] === 0),
    });
    const [x, y] = ['x', 'y'].map((name) => ({ label: this.#length.label(name) }));
    return plotLayers(this.#outlines(MOST_FOOTPRINTS, onWall, true), { title: 'Footprints', width, height: 400, x, y });
  }

  sections(width: number): string {
    const [x, y] = ['x', 'z'].map((name) => ({ label: this.#length.label(name) }));
    return plotLayers(this.#outlines(MOST_SECTIONS, sectionOf, false), {
      title: 'Sections along x',
      width,
      height: 400,
      x,
      y,
    });
  }

  /** The tension along those sections. */
  tensions(): string {
    const frames = spread(this.#frames, MOST_SECTIONS).map(({ t, interface: profile }) => ({
      t,
      ...sectionOf(profile),
    }));
    const unit = unitOf(this.#summary, 'tension', rangeOf(frames.map(({ tension }) => tension))[1]);
    const series = frames.map(({ t, x, tension }) => ({
      x: this.#length.scaled(x),
      y: unit.scaled(tension),
      label: timeText(this.#summary, t),
    }));
    return lineChart({
      ...CHART,
      title: 'Tension along x',
      series,
      x: { label: this.#length.label('x') },
      y: { label: unit.label('tension γ') },
    });
  }

  /** The drop over its footprints, as one figure. */
  overview(width: number): string[] {
    return this.#frames.length === 0 ? [] : [panels([this.picture(width), this.footprints(width)], { columns: 1 })];
  }

  /** What the page's script draws: whole numbers, with lengths in thousandths of the drop's radius. */
  #turningData(): string {
    const { unit, range, label, map } = this.#colour;
    const [first] = this.#grids;
    const step = rangeOf([first.coordinates.filter((_, k) => k % 3 === 2)])[1] / 1000;
    const frames = this.#grids.map(({ rings, coordinates, values }) => ({
      rings,
      points: Array.from(coordinates, (value) => Math.round(value / step)),
      colours: Array.from(values, (value) =>
        Math.round((COLOURS - 1) * Math.max(0, Math.min(1, (value - range[0]) / (range[1] - range[0])))),
      ),
    }));
    const palette = Array.from({ length: COLOURS }, (_, k) => colorAt(map, k / (COLOURS - 1)));
    const ends = range.map((end) => String(Number((unit.factor * end).toPrecision(3))));
    return JSON.stringify({ frames, palette, label, ends }).replaceAll('<', '\\u003c');
  }

  /** The report's section: a drop that one can turn, with a time slider, and its footprints. */
  section(): Content {
    const frames = this.#frames;
    if (frames.length === 0) return undefined;
    const slider = markup`<input type="range" min="0" max="${frames.length - 1}" step="1" aria-label="Time">`;
    const marks = frames.map(
      ({ t }) => markup`<span class="frame" data-time="t = ${timeText(this.#summary, t)}" hidden></span>`,
    );
    const canvas = markup`<canvas width="1520" height="840" tabindex="0" role="img" aria-label="The drop. Drag it, or use the arrow keys, to turn it."></canvas>`;
    return html.section(
      'The drop',
      markup`<div class="player card" hidden><button>Play</button>${slider}<output></output></div>${marks}`,
      markup`<div class="turning card" hidden>${canvas}${html.remark('Drag the drop, or use the arrow keys, to turn it. The lines on the wall are its earlier footprints.')}</div>`,
      markup`<script type="application/json" id="surfaces">${new Markup(this.#turningData())}</script>`,
      markup`<script type="module">${new Markup(TURNING_SCRIPT)}</script>`,
      markup`<div class="wide">${[this.picture(760), this.footprints(760), this.sections(760)].map(html.figure)}</div>`,
    );
  }
}
