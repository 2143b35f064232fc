import type { Bdf, Terms } from '@meniscus/assembly';
import type { StopReason } from '@meniscus/core';
import type { Scalar, ScalarLike, Vector } from '@meniscus/expression';
import type { Constraint, Domain, IntegralOptions, ScalarField, VectorField } from '@meniscus/spaces';
import type { FlowProblem } from '../problem/types.js';

/** Two fluids in a polygon, in any consistent units, with the physics that joins them. */
export interface TwoPhaseProblem extends FlowProblem {
  /** Further physics, as parts. */
  readonly physics?: readonly Physics[];
}

/**
 * A piece of physics that joins the flow in one coupled problem. It gets exact Jacobians, error control, remeshing,
 * conservation and checkpoints from what it declares. It must keep no state of its own: `laws` and `bind` are called
 * again for each new mesh, and all that changes in time belongs in its fields.
 * @example
 * ```ts
 * const film: Physics = {
 *   name: 'film',
 *   fields: {
 *     oil: { on: 'interfaces', initial: 1, diffusivity: 0.1, transfer: 'interpolate', error: { scale: 1 } },
 *   },
 *   laws: (on) => ({ tension: math`-0.2 * ${on.field('oil')}` }),
 * };
 * ```
 */
export interface Physics {
  /** The name used in messages and case files. */
  readonly name: string;
  /** Its unknown fields. Their names are shared by all parts, and checkpoints store the fields under them. */
  readonly fields?: FieldSpecs | ((context: PhysicsContext) => FieldSpecs);
  /** How it changes the material laws. It may read the fields of any part. */
  laws?(on: Kinematics): Laws;
  /** Its equations and outputs. It may read the fields of any part, and the laws of all parts together. */
  bind?(on: Binding): Bound;
  /** What it needs of the mesh and the first step, beyond what the error of its fields shows. */
  resolution?(context: PhysicsContext): ResolutionNeeds;
  /** Whether its `energy` is complete, so that the total cannot rise. If every part says so, a step that raises it is repeated. */
  readonly dissipative?: boolean;
}

/** One of the two fluids. */
export type FluidName = 'inner' | 'outer';

/** Fields by their names. */
export type FieldSpecs = Readonly<Record<string, FieldSpec>>;

/** A scalar unknown. It is quadratic on each cell. */
export interface FieldSpec {
  /**
   * Where it lives: on the interfaces, in a fluid, at the contact lines, or on the part of a side that the inner fluid wets.
   * A passive outer fluid gets a mesh if a field lives in it. It stays at rest, so that field has no `diffusivity`.
   */
  readonly on: 'interfaces' | FluidName | 'lines' | { /** The number of the side. */ readonly wall: number };
  /** Its value at the start. In a fluid, this is also the value of what flows in, and of a `reservoir` side. */
  readonly initial: number | ((x: number, y: number, z?: number) => number);
  /**
   * Makes it a density that the flow carries and that diffuses, on the interfaces or in a fluid. The solver then writes its
   * conservation law, and the part adds only sources. Without it, the part's `terms` are the field's whole equation.
   */
  readonly diffusivity?: number;
  /** How it passes to a new mesh: by interpolation, or back to `initial` if its equation has no memory. */
  readonly transfer: 'interpolate' | 'reset';
  /** How its error is measured; or `follows`, if it is right whenever the other fields are, as a flux is. */
  readonly error: ErrorScale | 'follows';
  /** Its range. It is kept at or above the first number at no cost in its integral, and strictly below the second. */
  readonly bounds?: readonly [least: number, most: number];
  /** The conserved total that it is a part of. */
  readonly holds?: Holding;
}

/** Errors in a field are measured against its greatest value, taken within these limits. */
export interface ErrorScale {
  /** The least size that counts, for a field that starts at 0 or decays. */
  readonly scale: number;
  /** A value above this has little effect. It does not set the scale for the others, and the mesh does not follow it. */
  readonly ceiling?: number;
}

/** A field's place in a budget. */
export interface Holding {
  /** The name of the total. */
  readonly budget: string;
  /** The field adds this times its integral. Default 1. */
  readonly weight?: number;
}

/** The problem and its scales. */
export interface PhysicsContext {
  /** The problem as it was given. */
  readonly problem: TwoPhaseProblem;
  /** The length that the tolerance refers to. */
  readonly length: number;
  /** The speed at which tension or a wall can drive the fluids. */
  readonly speed: number;
  /** The tolerance. */
  readonly tolerance: number;
  /** The inner fluid's volume at the start. */
  readonly startVolume: number;
}

/** What a part needs resolved. */
export interface ResolutionNeeds {
  /** An upper limit on the first step. */
  readonly firstStep?: number;
  /** The thickness of the boundary layer of its fields in a fluid, at a time and a typical speed. By default, that of diffusion. */
  layer?(fluid: FluidName, time: number, speed: number): number;
  /** The numbers of sides along which the inner fluid has boundary layers too. */
  readonly walls?: readonly number[];
  /** An upper limit on the cells at a contact line, for a field that is singular there. */
  readonly line?: number;
  /** The time in which it lets the interfaces come to rest, if it slows them; `Infinity` if that is not known. */
  readonly relaxation?: number;
}

/** A place where an interface meets a wall. */
export interface Line {
  /** The number of the side. */
  readonly side: number;
  /** Where integrals along the line are taken. */
  readonly domain: Domain;
  /** The speed at which it wets the wall; negative while it recedes. */
  readonly speed: Scalar;
}

/** The flow on the present mesh, as a part sees it. */
export interface Kinematics extends PhysicsContext {
  /** The field of any part, by its name. */
  field(name: string): ScalarField;
  /** The velocity of the fluids. */
  readonly velocity: VectorField;
  /** The velocity of the mesh. */
  readonly meshVelocity: Vector;
  /** The time. No step passes over an event in an expression of it. */
  readonly time: Scalar;
  /** The time integrator, for the rate of a field at the moving nodes, or of an integral. */
  readonly clock: Bdf;
  /** The interfaces. Their normal points out of the inner fluid. */
  readonly interfaces: Domain;
  /** The cells of a fluid, with the boundary layers of any fields in it. */
  fluid(name: FluidName): Domain;
  /** The part of a side, by its number, that bounds a fluid. */
  side(index: number, fluid: FluidName): Domain;
  /** The contact lines. */
  readonly lines: readonly Line[];
  /** The quadrature that the solver uses on a domain. An exchange between two fields is exact if both terms use it. */
  rule(domain: Domain): IntegralOptions;
  /** The clean tension γ₀. */
  readonly cleanTension: Scalar;
}

/** What a part changes in the material laws. Each is an expression, and may hold any field. */
export interface Laws {
  /** Adds to γ/γ₀, which is 1 without any part. */
  readonly tension?: ScalarLike;
  /** Multiplies the viscosity of each fluid. */
  readonly viscosity?: Readonly<Partial<Record<FluidName, ScalarLike>>>;
  /**
   * Adds to the mass that leaves the inner fluid per area of interface and time. What is dissolved stays behind. The velocity
   * stays continuous, so the expansion and recoil of a vapour are left out.
   */
  readonly massFlux?: ScalarLike;
  /** Adds to cos θ_Y at the contact lines, by the number of the side. */
  readonly wetting?: Readonly<Record<number, ScalarLike>>;
}

/** The flow, with the laws of all parts together. */
export interface Binding extends Kinematics {
  /** The tension γ. */
  readonly tension: Scalar;
  /** The viscosity of a fluid. */
  viscosity(name: FluidName): Scalar;
  /** The mass that leaves the inner fluid per area and time. */
  readonly massFlux: Scalar;
}

/** Something that adds to a field. The solver writes its term, and counts it in the field's budget. */
export interface Source {
  /** The name of the field. */
  readonly field: string;
  /** The amount per time and per measure of `on`. */
  readonly rate: ScalarLike;
  /** Where it acts; by default, on the field's whole domain. */
  readonly on?: Domain;
}

/** A part's share of the problem on one mesh. */
export interface Bound {
  /** What adds to its fields, or takes from them. */
  readonly sources?: readonly Source[];
  /** Any other terms of the residual, in the test functions of any field or of the velocity. They must change no budget. */
  readonly terms?: Terms;
  /** Conditions on its fields. */
  readonly constraints?: readonly Constraint[];
  /** Its free energy. */
  readonly energy?: Terms;
  /** What it reports. */
  readonly outputs?: readonly Output[];
  /**
   * The values that a maximum principle allows some fields, now. Each field is kept within the widest range that any part has
   * given for it so far.
   */
  ranges?(): Readonly<Record<string, readonly [least: number, most: number]>>;
  /**
   * For a law with a corner, on which Newton's method would cycle: the part's terms hold its tangent, and this sets that
   * tangent from the fields' present values. It is called with each step's first guess, and after each solve. It returns
   * whether those values are too far from the true law, so that the step must be solved again.
   */
  linearise?(isGuess: boolean): boolean;
  /** Sets fields that follow from others, after those have been carried to a new mesh. */
  afterTransfer?(): void;
  /** Its isotropic stress on the interfaces beyond the tension, which a tensiometer reads as tension. */
  readonly dilatation?: ScalarLike;
  /**
   * What its `terms` gain when a round drop at rest is disturbed as cos mφ. A part needs it for such modes if its terms hold
   * gradients of test functions. The solver adds the diffusion around the axis of the fields that it carries.
   */
  azimuthal?(wave: AzimuthalWave): Terms;
  /** Sets any helper fields that its `energy` and `outputs` read. It is called before each measurement. */
  beforeMeasure?(): void;
  /** An upper limit on the next step, so that it does not pass far beyond a stop. */
  greatestStep?(): number;
  /** Ends the run, if the present state asks for it. `margin` is 1, or larger when the cause of a failed step is sought. */
  stop?(margin: number): Stop | undefined;
}

/** A disturbance of an axisymmetric state, in which every field goes as cos mφ, and the velocity around the axis as sin mφ. */
export interface AzimuthalWave {
  /** The azimuthal number m. */
  readonly number: number;
  /** The velocity around the axis. */
  readonly swirl: ScalarField;
  /** The distance from the axis. */
  readonly radius: Scalar;
  /** The disturbance of an expression: it has the same derivatives, and the value 0. */
  change(of: ScalarLike): Scalar;
}

/** Why a part ends a run. */
export interface Stop {
  /** The cause, and what to try, as sentences. */
  readonly message: string;
  /** The kind of end. Default `physics`. */
  readonly reason?: StopReason;
}

/** What an output measures. A case in SI units converts it by the case's scales. */
export type OutputQuantity =
  | 'time'
  | 'length'
  | 'area'
  | 'volume'
  | 'angle'
  | 'speed'
  | 'pressure'
  | 'tension'
  | 'energy'
  | 'power'
  | 'force'
  | 'amount'
  | 'adsorbed'
  | 'surface'
  | 'bulk'
  | 'temperature'
  | 'viscosity';

/** What every output has. */
export interface OutputBase {
  /** Its name in tables and files: letters, digits, dots, dashes and underscores. */
  readonly name: string;
  /** Its name in charts; by default `name`. */
  readonly label?: string;
  /** What it measures, if it is to be converted to a case's units. */
  readonly quantity?: OutputQuantity;
  /** In place of `quantity`: the unit that its values already have. */
  readonly unit?: string;
}

/** A number for each step. */
export interface SeriesOutput extends OutputBase {
  /** Its integrals. */
  readonly integral?: Terms;
  /** Computes it from the fields' values and `integral`; by default it is that integral. */
  value?(integral: number): number;
  /** In place of both: integrals that give its rate of change. It starts at 0, and is summed in time as the budgets are. */
  readonly rate?: Terms;
}

/** Values along the interfaces. */
export interface InterfaceOutput extends OutputBase {
  /** Its expression. */
  readonly interface: ScalarLike;
}

/** Values in the fluids. */
export interface FluidOutput extends OutputBase {
  /** Its expression in each fluid; 0 where there is none. */
  readonly fluids: Readonly<Partial<Record<FluidName, ScalarLike>>>;
}

/** Something that a part reports. */
export type Output = SeriesOutput | InterfaceOutput | FluidOutput;

/** An output without its values. */
export interface OutputDescription extends OutputBase {
  /** Its name in charts. */
  readonly label: string;
  /** Whether it is in the measures, the profiles or the fields. */
  readonly on: 'series' | 'interface' | 'fluids';
}
