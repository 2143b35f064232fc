// Where the meridians and the rings of a cap's mesh lie.
import type { Point } from '../arguments.js';
import type { CapShape } from './api.js';
import { distance } from './builder.js';

/** The rim is surveyed at so many azimuths in half a turn, and its bend is taken over so many of them each way. */
const RIM_SAMPLES = 240;
const BEND_REACH = 4;
/** How much longer edges along the rim get per unit distance, and the least of their lengths over that on a round rim. */
const RIM_GRADING = 0.45;
const SHORTEST = 0.1;
/** A rim gets one more sector only if it needs this fraction of it. */
const SPARE = 0.3;
const MERIDIAN_SAMPLES = 96;

/** The place, in units of their spacing, at which rising values reach a target. */
function placeOf(values: readonly number[], target: number): number {
  let at = 0;
  while (at < values.length - 2 && values[at + 1] < target) at++;
  return at + (target - values[at]) / (values[at + 1] - values[at]);
}

function valueAt(values: readonly number[], place: number): number {
  const at = Math.min(values.length - 2, Math.floor(place));
  return values[at] + (place - at) * (values[at + 1] - values[at]);
}

function runningSums(parts: readonly number[]): number[] {
  let total = 0;
  return [0, ...parts.map((part) => (total += part))];
}

/** A meridian, by the fraction of its length from the rim. */
export class Meridian {
  readonly length: number;
  readonly #curve: (share: number) => Point;
  readonly #points: Point[];
  readonly #lengths: number[];

  constructor(shape: CapShape, azimuth: number) {
    this.#curve = shape.meridian(azimuth);
    this.#points = Array.from({ length: MERIDIAN_SAMPLES + 1 }, (_, k) => this.#curve(k / MERIDIAN_SAMPLES));
    this.#lengths = runningSums(this.#points.slice(1).map((point, k) => distance(point, this.#points[k])));
    this.length = this.#lengths[MERIDIAN_SAMPLES];
  }

  at(fraction: number): Point {
    return this.#curve(placeOf(this.#lengths, fraction * this.length) / MERIDIAN_SAMPLES);
  }

  /** The fraction of its length, from the top, along which the sine of its slope stays below a limit. */
  flatFraction(sine: number): number {
    const [points, lengths] = [this.#points, this.#lengths];
    let at = MERIDIAN_SAMPLES;
    while (at > 0 && Math.abs(points[at][2] - points[at - 1][2]) < sine * (lengths[at] - lengths[at - 1])) at--;
    return 1 - lengths[at] / this.length;
  }
}

/** The azimuths of the nodes along the rim, with the last one at a half or a whole turn. Half of the edges go where it bends. */
export function rimAzimuths(shape: CapShape, sectors: number, mirror: boolean): number[] {
  const count = 2 * RIM_SAMPLES;
  const spacing = Math.PI / RIM_SAMPLES;
  const points = Array.from({ length: count }, (_, k) => shape.meridian(k * spacing)(0));
  const at = (k: number): Point => points[(k + count) % count];
  const chords = points.map((point, k) => distance(point, at(k + 1)));
  const round = chords.reduce((a, b) => a + b) / sectors;
  const heading = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);
  const sizes = points.map((_, k) => {
    const [behind, ahead] = [at(k - BEND_REACH), at(k + 1 + BEND_REACH)];
    const middle = at(k).map((part, axis) => (part + at(k + 1)[axis]) / 2);
    const turn = Math.asin(Math.abs(Math.sin(heading(middle, ahead) - heading(behind, middle))));
    const bend = (2 * turn) / (distance(behind, middle) + distance(middle, ahead));
    return Math.max(SHORTEST * round, 2 / (1 / round + (bend * sectors) / (2 * Math.PI)));
  });
  for (let k = 0; k < 2 * count; k++) {
    const [ahead, behind] = [k % count, (2 * count - 1 - k) % count];
    sizes[ahead] = Math.min(sizes[ahead], sizes.at(ahead - 1)! + RIM_GRADING * chords[ahead]);
    sizes[behind] = Math.min(sizes[behind], sizes[(behind + 1) % count] + RIM_GRADING * chords[behind]);
  }
  const used = chords.slice(0, mirror ? RIM_SAMPLES : count);
  const lengths = runningSums(used);
  const edges = runningSums(used.map((chord, k) => chord / sizes[k]));
  const halves = mirror ? 1 : 2;
  const needed = halves * Math.ceil(Math.max(sectors / 2, edges.at(-1)! / halves - SPARE));
  const vertices = Array.from({ length: needed + 1 }, (_, k) => placeOf(edges, (k / needed) * edges.at(-1)!));
  const middle = (k: number): number =>
    placeOf(lengths, (valueAt(lengths, vertices[k - 1]) + valueAt(lengths, vertices[k])) / 2);
  return vertices.flatMap((place, k) => (k === 0 ? [0] : [middle(k), place])).map((place) => place * spacing);
}

/**
 * The distances from the rim of the rings of nodes, up to `reach`. The first `corner` edges are alike, and the others grow
 * with the distance.
 */
export function ringDistances(reach: number, corner: number, rimSize: number, size: number, grading: number): number[] {
  const first = Math.min(corner * rimSize, reach / (2 + grading));
  const rate = Math.log(1 + grading);
  // Edges are counted by ∫ds/min(size, rate × s).
  const bend = Math.max(first, Math.min(reach, size / rate));
  const graded = Math.log(bend / first) / rate;
  const total = graded + (reach - bend) / size;
  const count = Math.max(1, Math.ceil(total - SPARE));
  const vertices = [
    ...Array.from({ length: corner }, (_, k) => (first * k) / corner),
    ...Array.from({ length: count + 1 }, (_, k) => {
      const edges = (total * k) / count;
      return edges < graded ? first * Math.exp(rate * edges) : bend + (edges - graded) * size;
    }),
  ];
  return vertices.flatMap((own, k) => (k === 0 ? [0] : [(own + vertices[k - 1]) / 2, own]));
}
