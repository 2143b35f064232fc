import type { Mesh } from '@meniscus/mesh';
import type { Corrections, FlowEvent, OutputDescription } from '@meniscus/two-phase';
import type { DropModel } from './model.js';

/**
 * The columns of `series.csv` that a scheme measures. Axisymmetric integrals carry 2πr.
 * What a case lacks (surfactant, a bulk concentration) is 0. In a set-up, a length or an angle that has no value, as in flight, is NaN.
 */
export interface SchemeRow {
  /** The left contact point, not wrapped at periodic sides; −`right` if axisymmetric. */
  readonly left: number;
  /** The right contact point. */
  readonly right: number;
  /** In three dimensions: the radius of a circle of the wetted area. Left out, it is half the distance from `left` to `right`. */
  readonly contactRadius?: number;
  /** The greatest height of the interface. */
  readonly height: number;
  /** Its height on the axis, or midway between the contact points. */
  readonly axisHeight: number;
  /** The left contact angle through the drop, in degrees. */
  readonly angleLeft: number;
  /** The right contact angle through the drop, in degrees. */
  readonly angleRight: number;
  /** The drop's volume. */
  readonly volume: number;
  /** ∫Φ + Da ∫Γ, with any surfactant on the wall. */
  readonly surfactantTotal: number;
  /** ∫Γ over the interface. */
  readonly surfactantAdsorbed: number;
  /** The least Γ. */
  readonly surfaceMin: number;
  /** The greatest Γ. */
  readonly surfaceMax: number;
  /** The least Φ. */
  readonly bulkMin: number;
  /** The greatest Φ. */
  readonly bulkMax: number;
  /** The greatest speed. */
  readonly maxSpeed: number;
  /** The kinetic energy. */
  readonly kineticEnergy: number;
  /** The total energy W, with gravity's potential. */
  readonly energy: number;
  /** The rate of loss by viscosity. */
  readonly lossViscous: number;
  /** The rate of loss by diffusion in the bulk. */
  readonly lossBulkDiffusion: number;
  /** The rate of loss by slip on the wall. */
  readonly lossWall: number;
  /** The rate of loss by diffusion along the interface. */
  readonly lossSurfaceDiffusion: number;
  /** The rate of loss by adsorption: `Infinity` on a bare surface. */
  readonly lossAdsorption: number;
  /** The rate of loss at the contact lines. */
  readonly lossContactLine: number;
  /** The part of `surfactantTotal` that has come in through a fixed reservoir's boundary. Left out, it is 0. */
  readonly surfactantSupplied?: number;
}

/**
 * Values along the interface: from the left contact point (or the axis) over the top to the right one. In three dimensions, x and
 * y are along the wall and the output `z` is the height; the points run along meridians of equal length, each from the contact line
 * to the top, which the output `curve` numbers counter-clockwise from +x.
 */
export interface InterfaceProfile {
  /** The position along the wall. */
  readonly x: Float64Array;
  /** The height. */
  readonly y: Float64Array;
  /** The surface concentration Γ. */
  readonly surface: Float64Array;
  /** The bulk concentration Φ beside the interface: the drop's, if it dissolves surfactant. */
  readonly bulk: Float64Array;
  /** The tension γ. */
  readonly tension: Float64Array;
  /** The further outputs on the interface, by name. Present only if the run has any. */
  readonly outputs?: Readonly<Record<string, Float64Array>>;
}

/** The interface of a drop in three dimensions, with the values at its nodes. */
export interface SurfaceFields extends Omit<InterfaceProfile, 'x' | 'y'> {
  /** Its quadratic quadrilaterals. */
  readonly mesh: Mesh;
}

/** The fields at the nodes of a mesh. It shares no array with the scheme. */
export interface FieldSnapshot {
  /** The mesh, of order 1 or 2. Nodes on the interface may be doubled, to show jumps. */
  readonly mesh: Mesh;
  /** A component per coordinate, for each node. */
  readonly velocity: Float64Array;
  /** One value per node; a dimensionless one is in units of ρ₁U². */
  readonly pressure: Float64Array;
  /** Φ per node, and 0 where nothing is dissolved. */
  readonly bulk: Float64Array;
  /** Per cell: 0 in the drop, 1 in the ambient fluid. */
  readonly phase: Int32Array;
  /** The further outputs in the fluids, by name, with one value per node. Present only if the run has any. */
  readonly outputs?: Readonly<Record<string, Float64Array>>;
  /** The interface as a mesh. Present only in three dimensions. */
  readonly interface?: SurfaceFields;
}

/** A value that a checkpoint stores to the bit, `Infinity` and −0 included. */
export type StoredValue =
  number | string | boolean | null | undefined | Float64Array | Int32Array | readonly StoredValue[] | SchemeState;

/** All that a scheme needs to go on. */
export interface SchemeState {
  readonly [name: string]: StoredValue;
}

/** A discretisation of a {@link DropModel}, in dimensionless terms. */
export interface DropScheme {
  /** The time of the present state. */
  readonly time: number;
  /** The number of cells. */
  readonly cells: number;
  /** The number of unknowns. */
  readonly unknowns: number;
  /** What it gives beyond the standard columns and fields. A further column stands in the row under its name. */
  readonly outputs?: readonly OutputDescription[];
  /** The corrections that have kept its totals exact, if it makes any. */
  readonly corrections?: Corrections;
  /** The changes of topology so far, if the case has a set-up. */
  readonly events?: readonly FlowEvent[];
  /**
   * Takes one accepted step that does not pass `limit`. Near `limit` it lands there, to within 1e-12 of its size.
   * @throws StoppedError at a physical end, or any other NumericalError, with the state left at the last accepted step.
   * The message gives the cause and what to try, but not the time, which the caller adds in the case's units.
   */
  advance(limit: number): void;
  /** Measures the present state. */
  measure(): SchemeRow;
  /** The present interface, in new arrays. */
  interface(): InterfaceProfile;
  /** The present fields. */
  fields(): FieldSnapshot;
  /**
   * The present state, which may share arrays with the scheme: the caller copies it at once. The scheme also drops
   * whatever it does not store, so that a resumed run is the same to the byte. A resumed model may have a later end.
   */
  save(): SchemeState;
}

/** Starts a scheme at t = 0, or at a saved state. */
export type SchemeFactory = (model: DropModel, state?: SchemeState) => DropScheme;
