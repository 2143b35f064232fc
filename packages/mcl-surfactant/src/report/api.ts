import type { FieldSnapshot, InterfaceProfile } from '../scheme.js';
import type { RunResult } from '../simulation/api.js';

/** The drop at one time, in the case's units. */
export interface Frame {
  /** The time. */
  readonly t: number;
  /** The interface. */
  readonly interface: InterfaceProfile;
  /** The flow and the bulk concentration. */
  readonly fields?: FieldSnapshot;
}

/** A run to report on. What `run` returns is one. */
export interface ReportedRun extends RunResult {
  /** What to call it. */
  readonly name?: string;
  /** Frames from a {@link FrameRecorder}. Times before the first are drawn from `interfaces`. */
  readonly frames?: readonly Frame[];
}

/** One run of a sweep. */
export interface ReportedSweepRun {
  /** Its value for each varied path. */
  readonly values: readonly unknown[];
  /** Its folder, relative to the report, which links to it. */
  readonly dir: string;
  /** Its results, if it has any. */
  readonly run?: RunResult;
  /** Why it has none. */
  readonly message?: string;
}

/** A sweep to report on. */
export interface ReportedSweep {
  /** What to call it. */
  readonly name?: string;
  /** The varied paths. */
  readonly paths: readonly string[];
  /** The runs. They are visited once and few are kept, so a generator may read them one at a time. */
  readonly runs: Iterable<ReportedSweepRun>;
}

/** One measured quantity against time, in the units of the runs that it is compared with. */
export interface MeasuredSeries {
  /** Its name in the legend. */
  readonly label: string;
  /** The contact radius, the contact angle in degrees, the drop's height, or the mean tension. */
  readonly quantity: 'radius' | 'angle' | 'height' | 'tension';
  /** The column of `series.csv` that it stands for, if that is not the quantity's usual one. */
  readonly column?: string;
  /** The times. */
  readonly t: ArrayLike<number>;
  /** The values; NaN where there is none. */
  readonly values: ArrayLike<number>;
}

/** Measurements to draw over runs. */
export interface Measurements {
  /** The measured quantities. */
  readonly series: readonly MeasuredSeries[];
  /** What had to be assumed, as sentences. */
  readonly warnings?: readonly string[];
}

/** What a table's header does not say. Each is also a flag of `meniscus compare`. */
export interface MeasurementOptions {
  /** The table's name in legends. */
  readonly name?: string;
  /** The header of the time column, or its number from 1. */
  readonly timeColumn?: string;
  /** The header or number of the one column to draw. */
  readonly valueColumn?: string;
  /** What that column holds. The diameter and the area are those of the wetted circle. */
  readonly quantity?: 'radius' | 'diameter' | 'area' | 'angle' | 'height' | 'tension';
  /** What a time of 1 in the table is: a unit (`ms`), an amount (`1.7 ms`), or a plain number of the runs' units. */
  readonly timeUnit?: string;
  /** Likewise for the values; or `final`, if they are shares of the value at the end of the first run. */
  readonly valueUnit?: string;
  /** The time in the table, as it is written there, at which the runs start. */
  readonly timeZero?: number;
  /** The character between cells. Found from the table if left out. */
  readonly delimiter?: string;
  /** The decimal mark. Found from the table if left out. */
  readonly decimal?: '.' | ',';
}
