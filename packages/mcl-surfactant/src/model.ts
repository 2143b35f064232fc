import type { Scalar, ScalarLike } from '@meniscus/expression';
import type { Isotherm, Mixture } from '@meniscus/isotherms';
import type { FrictionLaw, Micelles, Physics, TwoPhaseProblem } from '@meniscus/two-phase';

/** A ridge between periodic sides, or a round drop in a free-slip cylinder about the axis x = 0. */
export type Geometry = 'planar' | 'axisymmetric';

/** The box [−halfWidth, halfWidth] × [0, height]. The wall is y = 0, and the top is no-slip. */
export interface DomainModel {
  /** Half the period, or the radius of the cylinder. */
  readonly halfWidth: number;
  /** The distance from the wall to the top. */
  readonly height: number;
}

/** The circular cap that the drop starts as. Its circle has the centre (center, −curvatureRadius cos angle). */
export interface CapModel {
  /** The contact angle through the drop, in radians. */
  readonly angle: number;
  /** The middle of the base; 0 if axisymmetric. */
  readonly center: number;
  /** The radius of the circle. */
  readonly curvatureRadius: number;
  /** Half the width of the base. */
  readonly contactRadius: number;
  /** The volume, which is an area if planar. */
  readonly volume: number;
  /** The radius of the sphere (or circle) of that volume: the length that `tolerance` is a share of. */
  readonly radius: number;
  /** The drop's speed toward the wall at the start. */
  readonly impactSpeed: number;
  /** The area of the interface at the start, if that is not this cap. */
  readonly area?: number;
}

/** The two fluids. The drop's density and viscosity are 1. */
export interface FlowModel {
  /** The Reynolds number. */
  readonly Re: number;
  /** The capillary number. */
  readonly Ca: number;
  /** The Weber number, Re Ca. */
  readonly We: number;
  /** Whether the ambient fluid is absent, so that the interface is a free surface. Both ratios are then 0. */
  readonly passive: boolean;
  /** The ambient's density ρ₂. */
  readonly densityRatio: number;
  /** The ambient's viscosity η₂. */
  readonly viscosityRatio: number;
  /** The body force per mass at t = 0, with gravity and tilt included. */
  readonly acceleration: readonly [number, number];
  /** Whether the acceleration is the same at all times. */
  readonly steady: boolean;
  /** Whether the acceleration ever has a part along the wall. Never so for an axisymmetric drop. */
  readonly sideways: boolean;
  /** The body force per mass at any time, with gravity and tilt included. */
  accelerationAt(time: ScalarLike): readonly [Scalar, Scalar];
}

/**
 * Surfactant on the wetted wall, in local equilibrium with the drop's Φ. With c the coverage at which
 * `isotherm.activity(c)` is `affinity` Φ, the wall holds Γ_w = `capacity` c, has the free energy
 * E `capacity` `isotherm.energy(c)`, and adds E `capacity` `isotherm.pressure(c)` to the Young cosine.
 * It starts in equilibrium with Φ₀.
 */
export interface WallAdsorptionModel {
  /** The wall's isotherm. */
  readonly isotherm: Isotherm;
  /** The wall's capacity over the interface's. */
  readonly capacity: number;
  /** Multiplies the drop's Φ, as λ does. */
  readonly affinity: number;
}

/** The wall and its contact lines. An advancing line obeys β* Ca speed = youngCosine − hysteresis − γ cos θ. */
export interface WallModel {
  /** cos θ_Y of the clean liquid: midway between the two cosines with hysteresis, and at the start's right contact point if it varies. */
  readonly youngCosine: number;
  /** Whether cos θ_Y is the same all along the wall. */
  readonly uniform: boolean;
  /** cos θ_Y at a position along the wall. */
  youngCosineAt(position: ScalarLike): Scalar;
  /** (cos θ_r − cos θ_a)/2, or 0. The line rests while γ cos θ is within this of the Young cosine. */
  readonly hysteresis: number;
  /** Whether the contact lines never move. */
  readonly pinned: boolean;
  /** The slip length l_s. */
  readonly slipLength: number;
  /** The ambient's wall friction β₂. */
  readonly frictionRatio: number;
  /** The line friction β*. It is 0 where there is a `frictionLaw`. */
  readonly lineFriction: number;
  /** The user's law, in place of β* × speed. It takes dimensionless positions. */
  readonly frictionLaw: FrictionLaw | undefined;
  /** Present only if the surfactant is soluble in the drop. */
  readonly adsorption: WallAdsorptionModel | undefined;
  /** The fraction of Γ that an advancing line lays on the wall. Left out, it is 0. */
  readonly carryOver?: number;
}

/** Surfactant dissolved in one fluid. Its flux to the interface is Bi `isotherm.rate(Γ, lambda Φ)`. */
export interface SolutionModel {
  /** The Péclet number. */
  readonly Pe: number;
  /** The activity is `lambda` Φ. Where both fluids dissolve surfactant, the ambient's is the drop's over the partition coefficient. */
  readonly lambda: number;
  /** The uniform Φ at the start. */
  readonly initial: number;
  /** The Φ above which the activity stops rising, if there is one. */
  readonly cmc?: number;
  /** Micelles with their own kinetics, in place of that cap. */
  readonly micelles?: Micelles;
}

/** The surfactant. It is insoluble where neither `drop` nor `ambient` is present. */
export interface SurfactantModel {
  /** The interface's isotherm: γ = 1 − E `isotherm.pressure(Γ)`. */
  readonly isotherm: Isotherm;
  /** The elasticity. */
  readonly E: number;
  /** The surface Péclet number. */
  readonly PeSurface: number;
  /** The Biot number: 0 if insoluble, and `Infinity` for diffusion control. */
  readonly Bi: number;
  /** The adsorption depth: 1 if insoluble. */
  readonly Da: number;
  /** The uniform Γ at the start. */
  readonly initialSurface: number;
  /** The tension at which the layer collapses, if it does. `isotherm` holds down to there. */
  readonly collapseTension?: number;
  /** The solution in the drop. */
  readonly drop: SolutionModel | undefined;
  /** The solution in the ambient fluid. */
  readonly ambient: SolutionModel | undefined;
  /** If `fixed`, the ambient's far boundary (the top, and the cylinder if axisymmetric) keeps the start concentration. */
  readonly reservoir: 'closed' | 'fixed';
}

/** Several surfactants. */
export interface MixtureModel {
  /** Each by its name. Its coverage is over its own capacity, and its `isotherm` is not used. */
  readonly species: Readonly<Record<string, SurfactantModel>>;
  /** Their free energy. */
  readonly isotherm: Mixture;
  /** The tension at which the layer collapses, if it does. */
  readonly collapseTension: number | undefined;
  /** The tension at the start. */
  readonly startTension: number;
  /** The tension in equilibrium with the start solutions. */
  readonly restingTension: number;
}

/** One drop at the start. */
export interface StartDrop {
  /** The right half of its outline about x = 0, for a parameter from 0 to 1: from the wall, the rim or its lowest point upward. */
  readonly outline: (share: number) => readonly [x: number, y: number];
  /** Whether it touches nothing. */
  readonly isLoose: boolean;
  /** Its place along the wall. */
  readonly center: number;
  /** Its velocity along the axis. */
  readonly velocity: number;
}

/** Liquid that is pumped in. */
export interface DosingModel {
  /** The radius of the bore or the hole. */
  readonly radius: number;
  /** The volume per time. */
  rateAt(time: ScalarLike): Scalar;
}

/** What a case has beyond one cap on a wall. Without a wall, the model's `wall` is a pinned one that stands for the rim. */
export interface SetupModel {
  /** The set-up. */
  readonly kind: 'sessile' | 'pendant' | 'bridge' | 'free' | 'custom';
  /** Whether the topology may change. */
  readonly topology: 'fixed' | 'free';
  /** The cutting length, if the case gives it. */
  readonly cutLength?: number;
  /** The drops. That of a needle is given as if it stood above the rim. */
  readonly drops: readonly StartDrop[];
  /** Whether the drop hangs below its needle. */
  readonly hangs?: boolean;
  /** The distance between the discs of a bridge. */
  readonly gapAt?: (time: ScalarLike) => Scalar;
  /** The pump. */
  readonly dosing?: DosingModel;
  /** What a custom set-up says of its problem. */
  readonly custom?: Pick<TwoPhaseProblem, 'sides' | 'interfaces' | 'inertia' | 'velocity' | 'tension'>;
}

/**
 * What a case with `geometry: 3d` adds to its model, which is then that of an axisymmetric drop. That model's body force has
 * the parts along x and z, and its wall is the one along y = 0.
 */
export interface SpatialModel {
  /** The start shape is the axisymmetric one, stretched by this factor along x and by its inverse along y. */
  readonly elongation: number;
  /** Whether everything is symmetric in y, so that half the drop is computed. */
  readonly mirror: boolean;
  /** The body force per mass along x, y and z at any time, with gravity and tilt included. */
  accelerationAt(time: ScalarLike): readonly [Scalar, Scalar, Scalar];
  /** cos θ_Y at a point of the wall. */
  youngCosineAt(x: ScalarLike, y: ScalarLike): Scalar;
}

/** When a run ends and reports. */
export interface TimeModel {
  /** The end time. */
  readonly end: number;
  /** The times that are hit exactly: positive, rising, and closed by `end`. */
  readonly outputs: readonly number[];
}

/** The settings of the paper's scheme. */
export interface PaperSettings {
  /** The scheme's name. */
  readonly name: 'paper';
  /** The number of segments of the interface. */
  readonly segments: number;
  /** The time step. Every output time is a multiple of it, to round-off. */
  readonly step: number;
}

/** The settings of the adaptive scheme. */
export interface AdaptiveSettings {
  /** The scheme's name. */
  readonly name: 'adaptive';
  /** The error allowed in lengths, as a share of the drop's radius. */
  readonly tolerance: number;
}

/** A drop on a wall in the paper's dimensionless groups, checked, with every default filled in. */
export interface DropModel {
  /** The symmetry. */
  readonly geometry: Geometry;
  /** Present if the drop is three-dimensional. */
  readonly spatial?: SpatialModel;
  /** The box. */
  readonly domain: DomainModel;
  /** The drop at the start. */
  readonly drop: CapModel;
  /** The fluids and the body force. */
  readonly flow: FlowModel;
  /** The wall. */
  readonly wall: WallModel;
  /** The surfactant; `undefined` for a clean drop. */
  readonly surfactant: SurfactantModel | undefined;
  /** Present if the case uses a key of the set-ups. With several drops, `drop` is the largest. */
  readonly setup?: SetupModel;
  /** Present if the case has `surfactants`, in place of `surfactant`. */
  readonly mixture?: MixtureModel;
  /** The parts for its evaporation, heat, solutes and viscosities, if it has any. */
  readonly parts?: readonly Physics[];
  /** The user's own parts. */
  readonly physics?: readonly Physics[];
  /** The end and the output times. */
  readonly time: TimeModel;
  /** The scheme and its settings. */
  readonly scheme: PaperSettings | AdaptiveSettings;
}
