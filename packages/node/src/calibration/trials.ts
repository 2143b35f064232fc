// The runs of a calibration, which stay in memory.
import { InputError, NumericalError } from '@meniscus/core';
import {
  meanTension,
  simulate,
  type Case,
  type Row,
  type RunResult,
  type TimedProfile,
} from '@meniscus/mcl-surfactant';
import { setImmediate as pause } from 'node:timers/promises';
import { messageOf } from '../disk.js';
import { loadPlugin } from '../plugins.js';
import { programPath } from '../programs.js';
import { Thread } from '../threads.js';

/** One run, as plain data. */
export interface Trial {
  readonly case: Case;
  readonly plugins: readonly string[];
  /** The run may end once it is past this time. */
  readonly until: number;
  /** Whether every row needs the mean tension. */
  readonly needsTension: boolean;
}

/** A run, or the message of the error that it met. */
type Reply = RunResult | string;

export async function performTrial({ case: data, plugins, until, needsTension }: Trial): Promise<Reply> {
  try {
    const simulation = simulate(data, { plugins: await Promise.all(plugins.map(loadPlugin)) });
    const rows: Row[] = [];
    const interfaces: TimedProfile[] = [];
    const addsTension = needsTension && !simulation.units.interfaceArea;
    for (const { row, interface: profile } of simulation) {
      rows.push(addsTension ? Object.assign({ tension: meanTension(profile(), data.geometry) }, row) : row);
      if (row.t > until) break;
    }
    const { state } = simulation;
    if (state.isCurrent) interfaces.push({ t: state.row.t, ...state.interface() });
    const summary = simulation.summary();
    return {
      rows,
      interfaces,
      summary: summary.status === 'interrupted' ? { ...summary, status: 'finished' } : summary,
    };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return error.message;
    throw error;
  }
}

/** Performs trials as threads come free. Without the threads' built program, they take turns in this thread. */
export class Trials {
  readonly #threads: Thread<Trial, Reply>[];
  readonly #idle: Thread<Trial, Reply>[];
  readonly #waiting: ((thread: Thread<Trial, Reply>) => void)[] = [];
  #isEnded = false;

  constructor(workers: number) {
    const program = programPath('sweep-task');
    this.#threads = program ? Array.from({ length: workers }, () => new Thread<Trial, Reply>(program)) : [];
    this.#idle = [...this.#threads];
  }

  async perform(trial: Trial): Promise<Reply> {
    if (this.#threads.length === 0) return pause().then(() => performTrial(trial));
    const thread =
      this.#idle.pop() ?? (await new Promise<Thread<Trial, Reply>>((resolve) => this.#waiting.push(resolve)));
    const outcome = this.#isEnded ? { failure: 'The calibration has ended.' } : await thread.perform(trial);
    if (this.#waiting.length > 0) this.#waiting.shift()!(thread);
    else this.#idle.push(thread);
    return 'reply' in outcome ? outcome.reply : messageOf(outcome.failure);
  }

  /** Ends the threads, with any trials that are under way. */
  async end(): Promise<void> {
    this.#isEnded = true;
    await Promise.all(this.#threads.map((thread) => thread.end()));
  }
}
