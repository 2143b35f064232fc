import type { Profile, Snapshot } from '../run/measures.js';
import type { TwoPhaseFlow } from '../run/simulation.js';

/** Which modes to find. */
export interface ModeOptions {
  /** How many. Default 6, and at most 50. */
  readonly count?: number;
  /** The number m of a disturbance as cos mφ, for a round drop at rest. Default 0. */
  readonly azimuthal?: number;
}

/** A small change of a steady state, scaled so that the interfaces move by 1 at most, or hardly move if the mode is in other fields. */
export interface Disturbance {
  /** The changes along each interface, at the nodes of the steady `profiles`. */
  readonly profiles: readonly Profile[];
  /** The changes of the fields, on the steady mesh. */
  readonly fields: Snapshot;
  /** The displacement of that mesh's nodes. */
  readonly displacement: Float64Array;
}

/** A disturbance that goes as exp((growth + i frequency) t). */
export interface Mode {
  /** The rate of growth; negative if it decays. */
  readonly growth: number;
  /** The angular frequency, which is not negative. */
  readonly frequency: number;
  /** Its real and imaginary parts, with the steady interfaces that they belong to. */
  shape(): { readonly profiles: readonly Profile[]; readonly real: Disturbance; readonly imaginary: Disturbance };
}

/** The response dγ/d ln A of the mean tension to an oscillating area. */
export interface Modulus {
  /** The part in phase with the area. */
  readonly elastic: number;
  /** The part in phase with its rate of change. */
  readonly viscous: number;
}

/** A steady state of a two-phase problem. */
export interface SteadyFlow {
  /** A flow that holds it at time 0, in the frame of the problem. Measure it, or step on from it. */
  readonly flow: TwoPhaseFlow;
  /** The speed at which a drop slides along its periodic box; otherwise 0. */
  readonly speed: number;
  /** Whether no mode with the problem's symmetry grows. */
  isStable(): boolean;
  /** Its modes, the least damped first, without those that only shift the drop or change a conserved total. */
  modes(options?: ModeOptions): Mode[];
  /** The modulus when the inner fluid's volume oscillates at an angular frequency. */
  modulus(frequency: number): Modulus;
}

/** A steady state on a branch. */
export interface SteadyPoint {
  /** The parameter's value. */
  readonly value: number;
  /** Whether the branch turns back here. */
  readonly isFold: boolean;
  /** The state. */
  readonly steady: SteadyFlow;
}
