import type { CaseOptions } from '../case/api.js';
import type { Frame, MeasuredSeries } from '../report/api.js';
import type { FieldSnapshot, InterfaceProfile } from '../scheme.js';
import type { Row, RunResult, Summary } from '../simulation/api.js';

/** What a page needs to know of an analysed case. */
export type CaseFacts = Pick<
  Summary,
  | 'case'
  | 'units'
  | 'outputs'
  | 'scales'
  | 'groups'
  | 'warnings'
  | 'version'
  | 'walls'
  | 'events'
  | 'cells'
  | 'unknowns'
>;

/** A steady state, in the case's units. */
export interface SteadyState {
  /** Its row of `series.csv`, at t = 0. */
  readonly row: Row & Readonly<Record<string, number>>;
  /** The speed at which a planar drop slides toward +x; otherwise 0. */
  readonly speed: number;
  /** Whether no mode with the case's symmetry grows. */
  readonly stable: boolean;
  /** Its case, units and size. */
  readonly facts: CaseFacts;
  /** Its interface and fields. */
  frame(): Required<Frame>;
}

/** How to find modes. */
export interface ModesOptions extends CaseOptions {
  /** How many. Default 6, and at most 50. */
  readonly count?: number;
  /** The number m of a disturbance as cos mφ, for a round drop at rest. Default 0. */
  readonly azimuthal?: number;
}

/** One part of a mode's shape. It is scaled so that the interface moves by at most a tenth of the length scale. */
export interface ModePart {
  /** The displaced interfaces, with the change of each other quantity. */
  readonly interfaces: readonly InterfaceProfile[];
  /** The changes of the fields, on the steady mesh. */
  readonly fields: FieldSnapshot;
  /** The displacement of that mesh's nodes. */
  readonly displacement: Float64Array;
}

/** A mode, in the case's units. */
export interface CaseMode {
  /** The rate of growth; negative if it decays. */
  readonly growth: number;
  /** The angular frequency, which is not negative. */
  readonly frequency: number;
  /** Its real and imaginary parts, with the steady interfaces at the same nodes. */
  shape(): { readonly interfaces: readonly InterfaceProfile[]; readonly real: ModePart; readonly imaginary: ModePart };
}

/** The modes of a steady state. */
export interface ModesResult {
  /** The least damped first. */
  readonly modes: readonly CaseMode[];
  /** Their azimuthal number. */
  readonly azimuthal: number;
  /** The state. */
  readonly steady: SteadyState;
}

/** The dilatational moduli of a steady state. */
export interface ModulusResult {
  /** For each frequency in cycles per time, the parts of dγ/d ln A in phase with the area and with its rate of change. */
  readonly moduli: readonly Readonly<Record<'frequency' | 'elastic' | 'viscous', number>>[];
  /** The state. */
  readonly steady: SteadyState;
}

/** The number of a case that a branch follows. */
export interface BranchRange {
  /** Its path, such as `drop.volume`. */
  readonly path: string;
  /** Its first value, which may carry a unit. */
  readonly from: number | string;
  /** The value to go toward. */
  readonly to: number | string;
}

/** A steady state on a branch. */
export interface BranchState extends SteadyState {
  /** The path of the varied number. */
  readonly path: string;
  /** Its value, in the case's units. */
  readonly value: number;
  /** The unit of that value; empty if it has none. */
  readonly unit: string;
  /** Whether the branch turns back here. */
  readonly isFold: boolean;
}

/** Numbers of a case that have been fitted to measurements. All are in the case's units, and by their paths. */
export interface Calibration {
  /** The best values. */
  readonly values: Readonly<Record<string, number>>;
  /** Their standard errors. */
  readonly errors: Readonly<Record<string, number>>;
  /** The root mean square of the misses. Of quantities in different units, it covers those in the first one's. */
  readonly rms: number;
  /** The first guesses. */
  readonly guesses: Readonly<Record<string, number>>;
  /** The unit of each number; empty if it has none. */
  readonly units: Readonly<Record<string, string>>;
  /** The correlation of each error with each other. */
  readonly correlations: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** Whether the iteration has converged. */
  readonly converged: boolean;
  /** The number of runs that it took. */
  readonly runs: number;
  /** What was assumed, and what the data do not determine. */
  readonly warnings: readonly string[];
  /** The measurements that were used. */
  readonly series: readonly MeasuredSeries[];
  /** The run with the first guesses. */
  readonly first: RunResult;
  /** The run with the best values. */
  readonly best: RunResult;
}
