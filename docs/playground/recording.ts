import type { Row, Summary } from 'meniscus/mcl-surfactant';
import { rangeOf, setupOf } from './display.js';
import type { Frame, Setting } from './protocol.js';

/** The frames hold at most this many nodes, about 200 MB. Past that, every second frame goes. */
const NODE_BUDGET = 3e6;

const mixed = (from: Float64Array, to: Float64Array, share: number): Float64Array =>
  from.map((value, index) => value + share * (to[index] - value));

/** What has been computed of a run so far. */
export class Recording {
  readonly rows: Row[] = [];
  frames: Frame[] = [];
  /** Present once the run is over. */
  summary: Summary | undefined;
  /** Of all frames: half the drop's greatest width, and its least and greatest height. */
  readonly reach = { halfWidth: 0, low: Infinity, high: -Infinity };
  /** The greatest speed of all rows. */
  fastest = 0;
  #nodes = 0;

  constructor(readonly setting: Setting) {}

  get lastCue(): number {
    return this.frames.at(-1)?.cue ?? 0;
  }

  addRow(row: Row): void {
    this.rows.push(row);
    this.fastest = Math.max(this.fastest, row.maxSpeed);
  }

  addFrame(frame: Frame): void {
    this.frames.push(frame);
    const centre = this.centreOf(frame);
    for (const x of frame.profile.x) this.reach.halfWidth = Math.max(this.reach.halfWidth, Math.abs(x - centre));
    [this.reach.low, this.reach.high] = rangeOf([frame.profile.y, [this.reach.low, this.reach.high]]);
    this.#nodes += frame.bulk.length;
    if (this.#nodes < NODE_BUDGET) return;
    this.frames = this.frames.filter((each, index) => index % 2 === 0 || each === frame);
    this.#nodes = this.frames.reduce((sum, each) => sum + each.bulk.length, 0);
  }

  centreOf({ profile: { x } }: Frame): number {
    const { isAxisymmetric, summary } = this.setting;
    const [left, right] = summary.events
      ? rangeOf([setupOf(summary) === 'sessile' ? x : this.frames[0].profile.x])
      : [x[0], x[x.length - 1]];
    return isAxisymmetric ? 0 : (left + right) / 2;
  }

  /** The drop at a cue. Between two frames on one mesh it is interpolated, for smooth playback. */
  at(cue: number): Frame {
    const index = Math.max(
      0,
      this.frames.findLastIndex((frame) => frame.cue <= cue),
    );
    const [from, to] = [this.frames[index], this.frames[index + 1]];
    const isSameMesh =
      to?.bulk.length === from.bulk.length &&
      to.profile.x.length === from.profile.x.length &&
      to.cells.every((node, place) => node === from.cells[place]);
    if (!isSameMesh || cue <= from.cue) return from;
    const share = (cue - from.cue) / (to.cue - from.cue);
    const along = (key: 'x' | 'y' | 'surface'): Float64Array => mixed(from.profile[key], to.profile[key], share);
    const outputs = Object.entries(from.outputs ?? {}).map(([name, values]) => [
      name,
      mixed(values, to.outputs![name], share),
    ]);
    return {
      ...from,
      t: from.t + share * (to.t - from.t),
      step: Math.round(from.step + share * (to.step - from.step)),
      profile: { ...from.profile, x: along('x'), y: along('y'), surface: along('surface') },
      coordinates: mixed(from.coordinates, to.coordinates, share),
      velocity: mixed(from.velocity, to.velocity, share),
      pressure: mixed(from.pressure, to.pressure, share),
      bulk: mixed(from.bulk, to.bulk, share),
      outputs: Object.fromEntries(outputs),
    };
  }
}
