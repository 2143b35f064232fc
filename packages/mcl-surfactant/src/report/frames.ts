import type { SimulationState } from '../simulation/api.js';
import type { Frame } from './api.js';
import { isSolid } from './scenery.js';

/** Keeps from half of `limit` up to `limit` evenly spaced items of a sequence whose length is not known. */
class EvenSample<Item> {
  items: Item[] = [];
  #seen = 0;
  readonly #limit: number;
  #stride: number;

  constructor(limit: number, stride = 1) {
    this.#limit = limit;
    this.#stride = stride;
  }

  /** Offers the next item, which is made only if it is kept. */
  offer(make: () => Item): void {
    const index = this.#seen++;
    if (index % this.#stride === 0 && this.items.length === this.#limit) {
      this.items = this.items.filter((_, kept) => kept % 2 === 0);
      this.#stride *= 2;
    }
    if (index % this.#stride === 0) this.items.push(make());
  }
}

/** At most `count` evenly spaced items, the first and the last among them. */
export function spread<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** A set-up's report has at most so many frames. */
const MOST_SCENES = 36;

/** How far the liquid has moved and changed between two rows of a set-up, in its own sizes. */
function distance(from: SimulationState['row'], to: SimulationState['row']): number {
  const change = (column: string): number => Math.abs(to[column] - from[column]) || 0;
  const size = Math.max(to.height, to.contactRadius || 0);
  const shape =
    (change('height') +
      change('centerHeight') +
      change('contactRadius') +
      change('centerX') +
      change('centerY') +
      change('width')) /
    size;
  return Math.min(1, shape + change('interfaceArea') / to.interfaceArea + change('tension') / to.tension);
}

/** Keeps frames that are evenly spaced in how far the liquid has moved, so that a fast event gets as many as a slow one. */
class MotionSample {
  frames: (Frame & { readonly travelled: number })[] = [];
  #last: SimulationState['row'] | undefined;
  #travelled = 0;
  #spacing = 0;

  offer(state: SimulationState): void {
    this.#travelled += distance(this.#last ?? state.row, state.row);
    this.#last = state.row;
    if (this.#travelled < (this.frames.at(-1)?.travelled ?? -Infinity) + this.#spacing) return;
    this.frames.push({ ...frameOf(state), travelled: this.#travelled });
    if (this.frames.length <= MOST_SCENES) return;
    const gaps = this.frames.slice(2).map(({ travelled }, k) => travelled - this.frames[k].travelled);
    this.frames.splice(1 + gaps.indexOf(Math.min(...gaps)), 1);
    this.#spacing = this.#travelled / (2 * MOST_SCENES);
  }

  /** The frames, without those that hardly differ from the one before. */
  distinct(): Frame[] {
    let last = -Infinity;
    return this.frames.filter(({ travelled }) => {
      const differs = travelled - last >= this.#travelled / (4 * MOST_SCENES);
      if (differs) last = travelled;
      return differs;
    });
  }
}

/** With more output times than this, a run needs no frames between them. */
const FEW_OUTPUTS = 8;

function frameOf(state: SimulationState): Frame {
  const profile = state.interface();
  // A drop in three dimensions is drawn from its surface alone.
  return { t: state.row.t, interface: profile, ...(!isSolid(profile) && { fields: state.fields() }) };
}

/**
 * Keeps up to 19 frames of a run for its report, however long it is: its output times, and where those are few, evenly
 * spaced steps. Of a set-up it keeps up to 37, evenly spaced in how far the liquid has moved.
 *
 * @example
 * ```ts
 * const simulation = simulate(PRESETS[0].text);
 * const [recorder, rows] = [new FrameRecorder(), [] as Row[]];
 * for (const state of simulation) {
 *   recorder.add(state);
 *   rows.push(state.row);
 * }
 * const frames = recorder.finish(simulation.state);
 * const page = runReport({ rows, interfaces: [], summary: simulation.summary(), frames });
 * ```
 */
export class FrameRecorder {
  readonly #outputs = new EvenSample<Frame>(16);
  readonly #steps = new EvenSample<Frame>(10, 2);

  readonly #motion = new MotionSample();

  /** Takes every state in turn. */
  add(state: SimulationState): void {
    if ('centerHeight' in state.row) return this.#motion.offer(state);
    if (state.isOutput) this.#outputs.offer(() => frameOf(state));
    if (this.#outputs.items.length <= FEW_OUTPUTS) this.#steps.offer(() => frameOf(state));
  }

  /** The frames in the order of time, which end with the simulation's last state. */
  finish(last: SimulationState): Frame[] {
    const outputs = this.#outputs.items;
    const between = outputs.length <= FEW_OUTPUTS ? this.#steps.items : [];
    const frames = new Map<number, Frame>(
      [...between, ...outputs, ...this.#motion.distinct()].map((frame) => [frame.t, frame]),
    );
    if (!frames.has(last.row.t)) frames.set(last.row.t, frameOf(last));
    return [...frames.values()].sort((a, b) => a.t - b.t);
  }
}
