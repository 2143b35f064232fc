import { writeCsv } from 'meniscus/io';
import { COLUMNS, FrameRecorder, runPicture, runReport, sectionOf, simulate } from 'meniscus/mcl-surfactant';
import { dissolvesOf, solventsOf } from './display.js';
import type {
  FieldSnapshot,
  Row,
  Simulation,
  SimulationOptions,
  SimulationState,
  TimedProfile,
} from 'meniscus/mcl-surfactant';
import { cell } from './display.js';
import type { Frame, ResultFile, ResultNews, Setting } from './protocol.js';
import { sectionFields } from './section.js';

const PROFILE_COLUMNS = ['x', 'y', 'surface', 'bulk', 'tension'] as const;
/** The least distance between the cues of frames. */
const FRAME_SPACING = 0.008;

/** A state whose fields are sampled once, for the report and the stage alike. */
function withFieldsOnce(state: SimulationState): SimulationState {
  const { step, row, isOutput, isCheckpoint, isCurrent } = state;
  let fields: FieldSnapshot | undefined;
  return {
    step,
    row,
    isOutput,
    isCheckpoint,
    isCurrent,
    interface: () => state.interface(),
    fields: () => (fields ??= state.fields()),
  };
}

/** One run on the solver's side: its steps, its frames, and the files that the command line would write. */
export class Job {
  readonly #simulation: Simulation;
  readonly #states: Iterator<SimulationState>;
  readonly #rows: Row[] = [];
  readonly #interfaces: TimedProfile[] = [];
  readonly #recorder = new FrameRecorder();
  #cue = 0;
  #shownCue = -Infinity;
  readonly setting: Setting;

  constructor(text: string, options?: SimulationOptions) {
    this.#simulation = simulate(text, options);
    this.#states = this.#simulation[Symbol.iterator]();
    const { model, outputs } = this.#simulation.case;
    const summary = this.#simulation.summary();
    this.setting = {
      summary,
      end: outputs.at(-1)!,
      isAxisymmetric: model.geometry === 'axisymmetric' && !model.spatial,
      hasSurfactant: solventsOf(summary).length > 0,
      dissolves: dissolvesOf(summary),
    };
  }

  /** Takes a step. After the last one it gives the summary, and any frame still owed. */
  next() {
    const { done, value } = this.#states.next();
    if (done) {
      const { state } = this.#simulation;
      if (state.isCurrent && !state.isOutput) this.#interfaces.push({ t: state.row.t, ...state.interface() });
      const frame = state.isCurrent && this.#cue > this.#shownCue ? this.#frameOf(state) : undefined;
      return { kind: 'ended', summary: this.#simulation.summary(), frame } as const;
    }
    const state = withFieldsOnce(value);
    this.#cue += this.#distance(this.#rows.at(-1) ?? state.row, state.row);
    this.#rows.push(state.row);
    this.#recorder.add(state);
    if (state.isOutput) this.#interfaces.push({ t: state.row.t, ...state.interface() });
    const isDue = this.#cue - this.#shownCue >= FRAME_SPACING * Math.max(1, this.#cue / 4);
    return { kind: 'step', row: state.row, frame: isDue ? this.#frameOf(state) : undefined } as const;
  }

  /** A file of the results so far. */
  file(name: ResultFile): Omit<ResultNews, 'name'> {
    const { status, time } = this.#simulation.summary();
    return { text: this.#textOf(name), time, isPartial: status !== 'finished' };
  }

  #textOf(name: ResultFile): string {
    const rows = this.#rows;
    const interfaces = this.#interfaces;
    const simulation = this.#simulation;
    const summary = simulation.summary();
    const extras = (on: 'series' | 'interface'): string[] =>
      (summary.outputs ?? []).filter((extra) => extra.on === on).map((extra) => extra.name);
    if (name === 'summary.json') return `${JSON.stringify(summary, null, 2)}\n`;
    if (name === 'series.csv') {
      const columns = [...COLUMNS, ...extras('series')];
      return writeCsv(
        columns,
        rows.map((row) => columns.map((column) => (Number.isNaN(cell(row, column)) ? undefined : cell(row, column)))),
      );
    }
    if (name === 'interface.csv') {
      const others = extras('interface');
      const lines = interfaces.flatMap((each) => {
        const columns = [...PROFILE_COLUMNS.map((key) => each[key]), ...others.map((key) => each.outputs?.[key])];
        return Array.from(each.x, (_, node) => [each.t, ...columns.map((values) => values?.[node] ?? NaN)]);
      });
      return writeCsv(['t', ...PROFILE_COLUMNS, ...others], lines);
    }
    const frames = simulation.state.isCurrent ? this.#recorder.finish(simulation.state) : undefined;
    return (name === 'report.html' ? runReport : runPicture)({ rows, interfaces, summary, frames });
  }

  #distance(from: Row, to: Row): number {
    const { model, scales } = this.#simulation.case;
    const change = (column: string): number => Math.abs(cell(to, column) - cell(from, column)) || 0;
    const radius = model.drop.radius * scales.length;
    // A piece that flies far off is out of sight, and gets few frames.
    const rise = model.setup
      ? (change('height') + change('centerHeight')) * Math.min(1, ((4 * radius) / to.height) ** 2)
      : change('axisHeight');
    const shape = Math.min(1, ((change('left') + change('right')) / 2 + rise) / radius);
    // The mean coverage, roughly: the greatest one jumps about where a layer collapses at the contact line.
    const meanCoverage = ({ surfactantAdsorbed, contactRadius, height }: Row): number => {
      const chord = Math.hypot(contactRadius, height);
      return (
        surfactantAdsorbed / (model.geometry === 'axisymmetric' ? Math.PI * chord ** 2 : 2 * chord) / scales.surface
      );
    };
    return Math.hypot(change('t') / this.setting.end, shape, meanCoverage(to) - meanCoverage(from) || 0);
  }

  #frameOf(state: SimulationState): Frame {
    const fields = state.fields();
    const { mesh, ...values } = fields;
    const { coordinates, cells, nodesPerCell } = mesh;
    this.#shownCue = this.#cue;
    return {
      t: state.row.t,
      step: state.step,
      cue: this.#cue,
      profile: sectionOf(state.interface()),
      ...(fields.interface ? sectionFields(fields) : { coordinates, cells, nodesPerCell, ...values }),
    };
  }
}
