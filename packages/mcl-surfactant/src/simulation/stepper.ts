import { MeniscusError, NumericalError, StoppedError } from '@meniscus/core';
import type { ResolvedCase } from '../case/api.js';
import { CASE_LIMITS } from '../case/limits.js';
import { brief } from '../case/messages.js';
import { tensionAt } from '../equilibrium/surfactant.js';
import type { DropScheme, SchemeFactory, SchemeState } from '../scheme.js';
import { wallLines } from '../setups/box.js';
import { VERSION } from '../version.js';
import type { Checkpoint, ExtraOutput, Row, Simulation, SimulationState, Summary } from './api.js';
import { encode, toBase64 } from './checkpoint.js';
import { brokenColumn, Converter, type FullRow } from './units.js';

/** The steps between checkpoints. Each costs a scheme its factors, so they are rarer where steps are cheap. */
const CHECKPOINT_INTERVAL = { paper: 200, adaptive: 50 };

/** A scheme within this share of an output time has reached it. */
const LANDING = 1e-11;

const ADVICE = {
  paper: 'Try a smaller scheme.step, or scheme adaptive.',
  adaptive: 'Try a smaller scheme.tolerance, or a larger wall.slipLength.',
};

/** What a checkpoint holds beside the case. */
export type Saved = {
  readonly step: number;
  readonly row: Readonly<Record<keyof Row, number>>;
  readonly seconds: number;
  readonly maxContactRadius: number;
  readonly scheme: SchemeState;
  /** Whether the case's `cmc` caps the activity. Checkpoints from before it could do so lack this. */
  readonly honoursCmc?: boolean;
};

/** Drives a scheme from one output time to the next. It keeps one state and one checkpoint, however long it runs. */
export class Stepper implements Simulation {
  readonly case: ResolvedCase;
  readonly units: Readonly<Record<string, string>>;
  readonly outputs: readonly ExtraOutput[];
  state: SimulationState;
  private readonly honoursCmc: boolean;
  private readonly converter: Converter;
  private readonly scheme: DropScheme;
  private latest!: Checkpoint;
  /** The index of the next output time. */
  private next: number;
  private startIsPending: boolean;
  private seconds: number;
  private maxContactRadius: number;
  private stop: StoppedError | undefined;
  /** The step whose fields the scheme holds. */
  private held: number;

  constructor(resolved: ResolvedCase, createScheme: SchemeFactory, saved?: Saved) {
    const began = performance.now();
    this.case = resolved;
    this.honoursCmc = !saved || saved.honoursCmc === true;
    this.held = saved?.step ?? 0;
    let row: FullRow;
    try {
      this.scheme = createScheme(resolved.model, saved?.scheme);
      this.converter = new Converter(resolved, this.scheme.outputs);
      row = saved?.row ?? this.measure(0);
    } catch (error) {
      throw this.stopFor(error, saved?.row.t ?? 0);
    }
    this.units = this.converter.units;
    this.outputs = this.converter.outputs;
    this.next = resolved.outputs.filter((time) => time <= row.t * (1 + LANDING)).length;
    this.startIsPending = !saved;
    this.maxContactRadius = saved?.maxContactRadius ?? (row.contactRadius || 0);
    this.seconds = saved?.seconds ?? (performance.now() - began) / 1000;
    this.state = this.stateOf(row, row.t === 0 || resolved.outputs.includes(row.t), true);
    this.store(saved?.scheme ?? this.scheme.save());
  }

  [Symbol.iterator](): Iterator<SimulationState, undefined> {
    return { next: () => (this.proceed() ? { done: false, value: this.state } : { done: true, value: undefined }) };
  }

  checkpoint(): Checkpoint {
    return this.latest;
  }

  summary(): Summary {
    const { warnings, scales, groups, outputs, model } = this.case;
    const { step: steps, row } = this.state;
    const status = this.stop ? 'stopped' : this.next < outputs.length ? 'interrupted' : 'finished';
    return {
      status,
      reason: this.stop?.reason ?? null,
      message:
        this.stop?.message ?? `The run ${status === 'finished' ? status : 'was interrupted'} at ${this.when(row.t)}.`,
      warnings,
      time: row.t,
      steps,
      cells: this.scheme.cells,
      unknowns: this.scheme.unknowns,
      seconds: this.seconds,
      maxContactRadius: this.maxContactRadius,
      units: this.units,
      ...(this.outputs.length > 0 && { outputs: this.outputs }),
      corrections: this.scheme.corrections ?? { steps: 0, remeshes: 0 },
      ...(this.scheme.events && { events: this.converter.events(this.scheme.events) }),
      ...(model.setup?.custom && { walls: wallLines(model.setup.custom.sides, scales.length) }),
      scales,
      groups,
      version: VERSION,
      case: this.case.case,
    };
  }

  /** Moves `state` on, unless the run is over. */
  private proceed(): boolean {
    if (this.startIsPending) {
      this.startIsPending = false;
      return true;
    }
    if (this.stop || this.next === this.case.outputs.length) return false;
    const began = performance.now();
    try {
      this.step();
    } catch (error) {
      this.stop = this.stopFor(error, this.state.row.t);
    }
    this.seconds += (performance.now() - began) / 1000;
    return !this.stop;
  }

  private step(): void {
    const { scheme } = this;
    const { model, outputs, scales } = this.case;
    if (this.held === 0 && tensionAt(model, model.surfactant?.initialSurface ?? 0) <= 0) {
      throw new StoppedError(
        'zeroTension',
        'The surfactant leaves the interface no tension. Try a lower surfactant.initial.surface, or give surfactant.cmc or surfactant.collapseTension.',
      );
    }
    if (this.held >= CASE_LIMITS.steps)
      throw new NumericalError(`It has taken ${this.held} steps, which is the limit.`);
    const [before, limit] = [scheme.time, model.time.outputs[this.next]];
    scheme.advance(limit);
    this.held++;
    if (!(scheme.time > before)) throw new NumericalError('The step has become too small to advance the time.');
    const isOutput = scheme.time >= limit * (1 - LANDING);
    const row = this.measure(isOutput ? outputs[this.next] : scheme.time * scales.time);
    if (isOutput) this.next++;
    const isCheckpoint = this.next === outputs.length || this.held % CHECKPOINT_INTERVAL[model.scheme.name] === 0;
    this.maxContactRadius = Math.max(this.maxContactRadius, row.contactRadius || 0);
    this.state = this.stateOf(row, isOutput, isCheckpoint);
    if (isCheckpoint) this.store(scheme.save());
  }

  private measure(t: number): FullRow {
    const row = this.converter.row(this.scheme.measure(), t);
    const broken = brokenColumn(row, this.case.model.setup !== undefined);
    if (broken) throw new NumericalError(`The value of ${broken} is no longer finite.`);
    return row;
  }

  private stateOf(row: FullRow, isOutput: boolean, isCheckpoint: boolean): SimulationState {
    const step = this.held;
    const isCurrent = (): boolean => step === this.held;
    const scheme = (): DropScheme => {
      if (isCurrent()) return this.scheme;
      throw new MeniscusError(`The run has left step ${step}: ask for its interface or fields before the next step.`);
    };
    return {
      step,
      row,
      isOutput,
      isCheckpoint,
      get isCurrent() {
        return isCurrent();
      },
      interface: () => this.converter.profile(scheme().interface()),
      fields: () => this.converter.fields(scheme().fields()),
    };
  }

  private store(scheme: SchemeState): void {
    const { step, row } = this.state;
    const saved: Saved = { step, row, seconds: this.seconds, maxContactRadius: this.maxContactRadius, scheme };
    const bytes = encode({ ...saved, honoursCmc: this.honoursCmc, case: JSON.stringify(this.case.case) });
    this.latest = { step, time: row.t, bytes, text: () => toBase64(bytes) };
  }

  private when(t: number): string {
    return `t = ${brief(t)}${this.case.units === 'SI' ? ' s' : ''}`;
  }

  /** The stop that an error amounts to, with its time and what to try. Any other error is thrown on. */
  private stopFor(error: unknown, t: number): StoppedError {
    if (!(error instanceof NumericalError)) throw error;
    const advice =
      error instanceof StoppedError || /\btry\b/i.test(error.message) ? '' : ` ${ADVICE[this.case.model.scheme.name]}`;
    const reason = error instanceof StoppedError ? error.reason : 'numerical';
    return new StoppedError(reason, `The run stopped at ${this.when(t)}. ${error.message}${advice}`);
  }
}
