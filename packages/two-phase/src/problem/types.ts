import type { PlanePoint } from '@meniscus/interface-curve';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import type { FrictionLaw } from '../contact/friction.js';
import type { Surfactant, WallAdsorption } from '../physics/builtin/types.js';

/** A Newtonian fluid. */
export interface Fluid {
  /** Its density. */
  readonly density: number;
  /** Its dynamic viscosity. */
  readonly viscosity: number;
}

/** How a contact line behaves on a wall. Angles are measured through the inner fluid. */
export interface Wetting {
  /** The Young angle of the clean interface, in degrees. Default 90. */
  readonly angle?: number;
  /** In place of `angle`: its cosine, as an expression of position. It may jump. */
  readonly cosine?: (x: Scalar, y: Scalar) => ScalarLike;
  /** (cos θ_r − cos θ_a)/2. The line rests while γ cos θ/γ₀ is within this of the Young cosine. */
  readonly hysteresis?: number;
  /** Holds the line where it starts, unless evaporation flattens its wedge. */
  readonly pinned?: boolean;
  /** The force per length on the line over its speed, which is a viscosity; or a law of your own. Default 0. */
  readonly friction?: number | FrictionLaw;
  /** Surfactant on the wetted wall. It needs a solution in the inner fluid. */
  readonly adsorption?: WallAdsorption;
  /** The fraction of Γ that an advancing line lays on the wall. It joins `adsorption`, or else stays there, inert. Default 0. */
  readonly carryOver?: number;
}

/** What every side of the domain has. */
export interface SideBase {
  /** The corner where it starts. It ends where the next side starts. */
  readonly from: PlanePoint;
  /** Whether whatever is dissolved keeps its start concentration on this side. */
  readonly reservoir?: boolean;
  /** With free `topology`: whether a piece of fluid that reaches this side leaves the domain, as it does at an `open` one. */
  readonly exit?: boolean;
}

/** A solid wall. */
export interface WallSide extends SideBase {
  /** The kind of side. */
  readonly kind: 'wall';
  /** Navier's slip length, for both fluids or for each. Default 0: no slip, which allows only a pinned contact line. */
  readonly slipLength?: number | readonly [inner: number, outer: number];
  /** Its speed along itself, toward the next corner, or an expression of time for it. Default 0. */
  readonly speed?: number | ((time: Scalar) => ScalarLike);
  /** Its position along its normal, into the domain, as an expression of time. It moves by the change since time 0, and its corners slide along its neighbours. */
  readonly shift?: (time: Scalar) => ScalarLike;
  /** A point between its corners, which makes it a circular arc. */
  readonly through?: PlanePoint;
  /** The law of the contact lines on it. */
  readonly wetting?: Wetting;
}

/** A side with a given velocity. What flows in has the start concentration. */
export interface InflowSide extends SideBase {
  /** The kind of side. */
  readonly kind: 'inflow';
  /** The velocity, as expressions of position and time. */
  readonly velocity: (x: Scalar, y: Scalar, time: Scalar) => readonly [ScalarLike, ScalarLike];
}

/** An open end, which fluid crosses at right angles. What flows in has the start concentration. */
export interface OpenSide extends SideBase {
  /** The kind of side. */
  readonly kind: 'open';
  /** The pressure outside, with its hydrostatic part. Default 0. */
  readonly pressure?: number | ((x: Scalar, y: Scalar, time: Scalar) => ScalarLike);
}

/** A side that is no real boundary. */
export interface ImageSide extends SideBase {
  /** `symmetry` is a mirror line or a free-slip wall, `axis` is x = 0, and `periodic` sides come as one pair. */
  readonly kind: 'symmetry' | 'axis' | 'periodic';
}

/** A side of the domain. It is straight, unless it is a wall with `through`. */
export type Side = WallSide | InflowSide | OpenSide | ImageSide;

/** An interface at the start. The inner fluid is on its left, so a drop's outline runs counter-clockwise. */
export interface Interface {
  /**
   * Its points, for a parameter from 0 to 1. An open one ends on sides other than `inflow`, or on a corner of a wall. Through
   * an `open` side it leaves as a film.
   */
  readonly path: (share: number) => PlanePoint;
  /** Whether it returns to its start. */
  readonly closed?: boolean;
  /** Whether the `passive` fluid on its right is a bubble, which keeps its volume by a pressure of its own. */
  readonly bubble?: boolean;
}

/** Two fluids in a polygon, in any consistent units: a {@link TwoPhaseProblem} without its list of parts. */
export interface FlowProblem {
  /** If `axisymmetric`, x is the radius and y the axis. Default `planar`. Only a part of {@link spatialDrop} sees `3d`. */
  readonly geometry?: 'planar' | 'axisymmetric' | '3d';
  /** The sides of the domain, counter-clockwise. */
  readonly sides: readonly Side[];
  /** The interfaces at the start. */
  readonly interfaces: readonly Interface[];
  /** If `free`, interfaces merge, break, touch walls and leave them. If `fixed`, the default, a run stops there. */
  readonly topology?: 'fixed' | 'free';
  /** With free `topology`: the width at which a neck is cut or a gap is closed. By default it follows from `tolerance`. */
  readonly cutLength?: number;
  /** The fluid on the left of the interfaces. */
  readonly inner: Fluid;
  /** The other fluid. A `passive` one has no mesh and the pressure 0, which makes the interfaces free surfaces. */
  readonly outer: Fluid | 'passive';
  /** The clean tension γ₀, or an expression of position for it. */
  readonly tension: number | ((x: Scalar, y: Scalar) => ScalarLike);
  /** The body force per mass, or expressions of time for it. */
  readonly acceleration?: PlanePoint | ((time: Scalar) => readonly [ScalarLike, ScalarLike]);
  /** `false` gives Stokes flow, in which the densities only weigh. Fluid that no side holds back is then at rest in the mean. */
  readonly inertia?: boolean;
  /** The velocity at the start, in the inner fluid (with the interfaces) or the outer. The first step makes it incompressible. */
  readonly velocity?: (x: number, y: number, fluid: 'inner' | 'outer') => PlanePoint;
  /** The surfactant, if any. With each wall's `adsorption` and `carryOver`, it is shorthand for the built-in parts. */
  readonly surfactant?: Surfactant;
  /** Sets mesh and steps so that lengths are right to about this fraction of `length`. From 1e-7 to 0.1; default 1e-3. */
  readonly tolerance?: number;
  /** The length that `tolerance` refers to. By default, half the greatest extent of the smallest interface. */
  readonly length?: number;
  /** An upper limit on the time step. Functions of time need none: no step passes over an event in one. */
  readonly maxStep?: number;
}
