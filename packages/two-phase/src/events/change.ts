import type { QuadraticCurve } from '@meniscus/interface-curve';
import type { Topology } from '../problem/ends.js';

/** What has happened to the interfaces. `dryOut`: a film has opened on a wall. `leave`: a piece has left the domain. */
export type EventKind = 'touchDown' | 'liftOff' | 'pinchOff' | 'merge' | 'dryOut' | 'leave';

/** A change of topology. */
export type FlowEvent = {
  /** Its time. */
  readonly time: number;
  /** What happened. */
  readonly kind: EventKind;
  /** The volumes of the pieces of inner fluid after it, the largest first. */
  readonly volumes: readonly number[];
};

/** A sudden change of the interfaces, between two steps. */
export interface Change {
  readonly curves: readonly QuadraticCurve[];
  /** How they then lie, if that is not as before. */
  readonly topology?: Topology;
  /** For each interface, the earlier ones that it has parts of. By default it is the one of the same number. */
  readonly origins?: readonly (readonly number[])[];
  /** The event that it is recorded as. */
  readonly kind?: EventKind;
  /** A piece that has left the domain: its fluid, and its earlier interfaces. */
  readonly departed?: { readonly fluid: 'inner' | 'outer'; readonly curves: readonly number[] };
}
