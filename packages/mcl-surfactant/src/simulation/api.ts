import type { StopReason } from '@meniscus/core';
import type { Corrections, EventKind } from '@meniscus/two-phase';
import type { CaseOptions, Groups, ResolvedCase, Scales } from '../case/api.js';
import type { Case } from '../case/schema.js';
import type { FieldSnapshot, InterfaceProfile, SchemeFactory, SchemeRow } from '../scheme.js';

/** A row of `series.csv`, in the case's units. */
export interface Row extends SchemeRow {
  /** The time. */
  readonly t: number;
  /** Half the distance between the contact points; in three dimensions, the radius of a circle of the wetted area. */
  readonly contactRadius: number;
  /** The angle of the circular cap with this base and volume, in degrees. */
  readonly apparentAngle: number;
  /** The part of `surfactantTotal` that has come in through a fixed reservoir's boundary. */
  readonly surfactantSupplied: number;
}

/** The name of a column of `series.csv`. */
export type Column = keyof Row;

/** An output beyond the standard ones: that of a physics part or a set-up, or `surfactantDeposited`. */
export interface ExtraOutput {
  /** Its name in tables and field files. */
  readonly name: string;
  /** Its name in charts. */
  readonly label: string;
  /** A column of `series.csv`, a column of `interface.csv`, or a field in the fluids. */
  readonly on: 'series' | 'interface' | 'fluids';
  /** Its unit; `1` if it has none. */
  readonly unit: string;
}

/** A simulation at the start or after an accepted step, in the case's units. */
export interface SimulationState {
  /** The number of steps taken: 0 at the start. */
  readonly step: number;
  /** The measurements, with each extra column under its name. */
  readonly row: Row & Readonly<Record<string, number>>;
  /** Whether this is the start or an output time. */
  readonly isOutput: boolean;
  /** Whether the simulation's `checkpoint()` is now this state. */
  readonly isCheckpoint: boolean;
  /** Whether the scheme still holds this state, as it does until the next step and after most stops. */
  readonly isCurrent: boolean;
  /** The interface. Ask before the next step is taken. */
  interface(): InterfaceProfile;
  /** The fields. Ask before the next step is taken. */
  fields(): FieldSnapshot;
}

/** A state that a run can go on from. */
export interface Checkpoint {
  /** The state's step. A resumed run yields the states after it, so rows 0 to `step` are the ones to keep. */
  readonly step: number;
  /** The state's time, in the case's units. */
  readonly time: number;
  /** The versioned contents, with the case inside. */
  readonly bytes: Uint8Array;
  /** The same contents as base64 text. */
  text(): string;
}

/** A change of topology, in the case's units. */
export interface RunEvent {
  /** Its time. */
  readonly t: number;
  /** What happened. */
  readonly kind: EventKind;
  /** The volumes of the pieces after it, the largest first. */
  readonly volumes: readonly number[];
}

/** The contents of `summary.json`: plain data. */
export interface Summary {
  /** `interrupted` until the run has finished or stopped. */
  readonly status: 'finished' | 'stopped' | 'interrupted';
  /** Why a run stopped. */
  readonly reason: StopReason | null;
  /** How the run ended. After a stop: the time, the cause and what to try. */
  readonly message: string;
  /** Where the model may not apply. */
  readonly warnings: readonly string[];
  /** The time reached, in the case's units. */
  readonly time: number;
  /** The number of accepted steps. */
  readonly steps: number;
  /** The number of cells of the last mesh. */
  readonly cells: number;
  /** The number of unknowns on the last mesh. */
  readonly unknowns: number;
  /** The wall-clock time spent on the steps, with those before a resume. */
  readonly seconds: number;
  /** The greatest contact radius so far. */
  readonly maxContactRadius: number;
  /** The unit of each column of `series.csv` and `interface.csv`, and of `velocity` and `pressure`; `1` if it has none. */
  readonly units: Readonly<Record<string, string>>;
  /** The outputs beyond the standard ones. Present only if the run has any. */
  readonly outputs?: readonly ExtraOutput[];
  /**
   * The sum of the absolute relative corrections that kept the totals exact, for the worst total: after steps, and at
   * remeshes. Scheme `paper` makes none.
   */
  readonly corrections?: Corrections;
  /** The changes of topology so far. Present only if the case uses a key of the set-ups, or is three-dimensional. */
  readonly events?: readonly RunEvent[];
  /** For a custom set-up: its walls at the start, each as x and y of points along it. */
  readonly walls?: readonly (readonly [x: readonly number[], y: readonly number[]])[];
  /** What one dimensionless unit is in the case's units. */
  readonly scales: Scales;
  /** The dimensionless groups. */
  readonly groups: Groups;
  /** The version of Meniscus. */
  readonly version: string;
  /** The case with every default filled in. */
  readonly case: Case;
}

/**
 * A run in progress. Iterating takes its steps: the start comes first, unless the run was resumed. Leave the loop to
 * pause, and iterate again to go on. A stop ends the loop and is no error: the summary tells its cause.
 */
export interface Simulation extends Iterable<SimulationState> {
  /** The checked case. */
  readonly case: ResolvedCase;
  /** The unit of each column and field, as in the summary. */
  readonly units: Readonly<Record<string, string>>;
  /** The outputs beyond the standard ones. */
  readonly outputs: readonly ExtraOutput[];
  /** The latest state. */
  readonly state: SimulationState;
  /** The latest checkpoint. Every run takes one at its start, at fixed step counts and at its end. */
  checkpoint(): Checkpoint;
  /** How the run stands. */
  summary(): Summary;
}

/** How to start a simulation. */
export interface SimulationOptions extends CaseOptions {
  /** A scheme of your own, in place of the one that the case names. */
  readonly scheme?: SchemeFactory;
}

/** How to go on from a checkpoint. */
export interface ResumeOptions extends Omit<SimulationOptions, 'set'> {
  /** A new end time, in the case's units; a string may carry a unit. */
  readonly end?: number | string;
}

/** The interface at the start or at an output time. */
export interface TimedProfile extends InterfaceProfile {
  /** The time. */
  readonly t: number;
}

/** A whole run, in the case's units. */
export interface RunResult {
  /** A row for the start and for every step. */
  readonly rows: readonly Row[];
  /** The interface at the start, at each output time, and where a run stopped. */
  readonly interfaces: readonly TimedProfile[];
  /** How the run ended. */
  readonly summary: Summary;
}

/** A run as {@link run} returns it. */
export interface FullRunResult extends RunResult {
  /** A row for the start and for every step, with each extra column under its name. */
  readonly rows: readonly SimulationState['row'][];
}
