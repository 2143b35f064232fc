import { colorAt, type ColorMap } from 'meniscus/plot';
import { capitalised, curvesOf, extrasOf, interfaceRange, opened, phasesOf, rangeOf, unitOf } from './display.js';
import { setupOf, shownHeights, solidsOf } from './display.js';
import { paintFlow, paintInterface, paintMesh, paintSolids, paintWall } from './painting.js';
import type { Frame } from './protocol.js';
import { Raster, type Camera } from './raster.js';
import type { Recording } from './recording.js';

/** A colour scale, or the scale of the arrows, as the legend names it. */
export interface Key {
  readonly name: string;
  readonly colours: ColorMap | 'arrow';
  readonly low: string;
  readonly high: string;
}

const WALL_HEIGHT = 28;
/** Arrows and colours of speed grow as the flow slows, down to this fraction of the run's greatest speed. */
const LEAST_SPEED = 0.01;
/** Below this fraction of its scale, a quantity's variation is the solver's noise. */
const NOISE = 1e-5;
/** The levels of the blues that the ends of a range take. The legend's bar has the same. */
const [PALEST, DEEPEST] = [30, 245];

/** A field that can colour the fluids. */
interface Shade {
  readonly name: string;
  /** The name under which the summary has its unit. */
  readonly column: string;
  readonly values: Float64Array;
  /** Whether it colours the drop, and the fluid around it. */
  readonly phases: readonly boolean[];
  /** The least span of its scale. */
  readonly floor: number;
}

/** The field of a frame that has this name in the list of shadings; Φ if there is no other. */
function shadeOf(shading: string, { setting, fastest }: Recording, frame: Frame): Shade {
  const { summary, dissolves } = setting;
  const { scales } = summary;
  const phases = [true, true];
  const extra = extrasOf(summary, 'fluids').find(({ name }) => name === shading);
  const own = extra && frame.outputs?.[shading];
  if (own) {
    const lives = phasesOf(own, frame.cells, frame.phase);
    return { name: capitalised(extra.label), column: shading, values: own, phases: lives, floor: 0 };
  }
  if (shading === 'pressure') {
    return { name: 'Pressure', column: shading, values: frame.pressure, phases, floor: NOISE * scales.pressure };
  }
  if (shading === 'speed') {
    const values = frame.bulk.map((_, node) => Math.hypot(frame.velocity[2 * node], frame.velocity[2 * node + 1]));
    const floor = Math.max(LEAST_SPEED * fastest, NOISE * scales.speed);
    return { name: 'Speed', column: 'velocity', values, phases, floor };
  }
  return { name: 'Φ in the bulk', column: 'bulk', values: frame.bulk, phases: dissolves, floor: NOISE * scales.bulk };
}

/** A colour as one pixel of an image. */
function pixelOf(colour: string): number {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.from([...channels, 255]).buffer)[0];
}

const BLUES = Uint32Array.from({ length: 256 }, (_, level) => pixelOf(colorAt('blues', level / 255)));
const LIQUID = pixelOf('#c3dcf1');

/** Draws the drop on a canvas: a field in its fluids, the flow, and Γ along its surface. */
export class Stage {
  /** `bulk`, `speed`, `pressure`, or the name of a physics part's field. */
  shading = 'bulk';
  showsFlow = true;
  showsMesh = false;
  readonly #canvas: HTMLCanvasElement;
  readonly #pen: CanvasRenderingContext2D;
  #raster = new Raster(0, 0);
  readonly #sheet = document.createElement('canvas');
  #image: ImageData | undefined;
  /** The length that one pixel shows. */
  #zoom = 0;

  /** `resized` is called when the picture must be drawn again. */
  constructor(canvas: HTMLCanvasElement, resized: () => void) {
    this.#canvas = canvas;
    this.#pen = canvas.getContext('2d')!;
    new ResizeObserver(resized).observe(canvas);
  }

  /** Draws a frame. It gives the legend, and whether the camera is still on its way. */
  draw(recording: Recording, frame: Frame): { keys: Key[]; isZooming: boolean } {
    const pen = this.#pen;
    const { summary, isAxisymmetric, hasSurfactant } = recording.setting;
    const [width, height] = this.#fit();
    const { camera, isZooming } = this.#aim(recording, frame, width, height - WALL_HEIGHT);
    const sides = isAxisymmetric ? [1, -1] : [1];
    const keys: Key[] = [];
    /** `peak` is the greatest value, which the key gives if it lies far beyond the range. */
    const addKey = (name: string, colours: ColorMap, column: string, [low, high]: number[], peak = high): void => {
      const unit = unitOf(summary, column, Math.max(-low, high));
      // A narrow range needs more digits for its ends to differ.
      const digits = 2 + Math.max(1, Math.round(Math.log10(Math.max(-low, high) / (high - low))));
      const beyond = peak > 2 * high - low ? `, peak ${unit.text(peak, 3)}` : '';
      const [from, to] = [low, high].map((end) => unit.text(Math.abs(end) < 0.001 * (high - low) ? 0 : end, digits));
      keys.push({ name, colours, low: from, high: to + beyond });
    };

    const shade = shadeOf(this.shading, recording, frame);
    this.#raster.sample(frame, shade.values, camera, sides);
    const range = opened(
      this.#raster.usualRange(shade.phases),
      shade.floor,
      unitOf(recording.setting.summary, shade.column),
    );
    const { surface } = frame.profile;
    const surfaceRange = opened(interfaceRange(frame.profile, surface), NOISE * summary.scales.surface);
    pen.clearRect(0, 0, width, height);
    this.#paintField(range, shade.phases);
    if (hasSurfactant) addKey('Γ on the surface', 'heat', 'surface', surfaceRange, rangeOf([surface])[1]);
    if (shade.phases.includes(true)) addKey(shade.name, 'blues', shade.column, range);

    for (const side of this.showsMesh ? sides : []) paintMesh(pen, frame, camera, side);
    if (this.showsFlow) {
      const least = Math.max(LEAST_SPEED * recording.fastest, NOISE * summary.scales.speed);
      const speed = paintFlow(pen, this.#raster, least);
      keys.push({ name: 'Flow', colours: 'arrow', low: '', high: unitOf(summary, 'velocity', speed).text(speed, 2) });
    }
    if (setupOf(summary) !== 'sessile') {
      const box = [-Infinity, Infinity, (camera.originY - height) / camera.scale, camera.originY / camera.scale];
      paintSolids(pen, solidsOf(summary, recording.frames[0].profile, frame.profile, box), camera, sides);
    }
    for (const curve of curvesOf(frame.profile))
      for (const side of sides) paintInterface(pen, curve, camera, side, hasSurfactant ? surfaceRange : undefined);
    const unit = unitOf(summary, 'x', (width * this.#zoom) / 2);
    paintWall(pen, { ...camera, originY: height - WALL_HEIGHT }, width, (x) => unit.text(x));
    return { keys, isZooming };
  }

  /** Gives the canvas and its buffers the size that the page gives it. */
  #fit(): [number, number] {
    const canvas = this.#canvas;
    const sheet = this.#sheet;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.max(size, 2 * WALL_HEIGHT));
    const ratio = Math.min(2, devicePixelRatio);
    if (canvas.width !== Math.round(width * ratio) || sheet.height !== height - WALL_HEIGHT || !this.#image) {
      [canvas.width, canvas.height] = [Math.round(width * ratio), Math.round(height * ratio)];
      [sheet.width, sheet.height] = [width, height - WALL_HEIGHT];
      this.#raster = new Raster(sheet.width, sheet.height);
      this.#image = new ImageData(sheet.width, sheet.height);
      Object.assign(this.#pen, { lineCap: 'round', lineJoin: 'round' }).scale(ratio, ratio);
    }
    return [width, height];
  }

  /** The camera follows the drop, and eases out to hold every shape computed so far. */
  #aim(recording: Recording, frame: Frame, width: number, height: number): { camera: Camera; isZooming: boolean } {
    const { reach, frames, setting } = recording;
    const [low, high] = shownHeights(
      setting.summary,
      rangeOf([frames[0].profile.y]),
      [reach.low, reach.high],
      2 * reach.halfWidth,
    );
    const wanted = Math.max((2.25 * reach.halfWidth) / width, (1.2 * (high - low)) / height);
    const gap = Math.abs(this.#zoom / wanted - 1);
    const isZooming = gap > 0.003 && gap < 0.6;
    this.#zoom = isZooming ? this.#zoom + 0.15 * (wanted - this.#zoom) : wanted;
    const scale = 1 / this.#zoom;
    const originY = setupOf(setting.summary) === 'sessile' ? height : (height + scale * (low + high)) / 2;
    return { camera: { scale, originX: width / 2 - scale * recording.centreOf(frame), originY }, isZooming };
  }

  #paintField(range: readonly number[], shaded: readonly boolean[]): void {
    const { cover, scalar } = this.#raster;
    const pixels = new Uint32Array(this.#image!.data.buffer);
    const [low, high] = range;
    const slope = (DEEPEST - PALEST) / (high - low);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      const mark = cover[pixel];
      const level = mark && shaded[mark - 1] ? PALEST + slope * (scalar[pixel] - low) : NaN;
      if (Number.isNaN(level)) pixels[pixel] = mark === 1 ? LIQUID : 0;
      else pixels[pixel] = BLUES[Math.max(0, Math.min(255, level)) | 0];
    }
    this.#sheet.getContext('2d')!.putImageData(this.#image!, 0, 0);
    this.#pen.drawImage(this.#sheet, 0, 0);
  }
}
