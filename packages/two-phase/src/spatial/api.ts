import type { Scalar, ScalarLike } from '@meniscus/expression';
import type { CapSurface } from '@meniscus/interface-curve';
import type { CapCounts, CapShape, Mesh, Point } from '@meniscus/mesh';
import type { TwoPhaseProblem } from '../physics/api.js';
import type { WallSide, Wetting } from '../problem/types.js';
import type { Measures, Profile } from '../run/measures.js';

/** A drop on the wall z = 0, in three dimensions and in any consistent units. To its parts, the wall is side 0. */
export interface SpatialProblem extends Pick<
  TwoPhaseProblem,
  'inner' | 'outer' | 'surfactant' | 'physics' | 'tolerance' | 'maxStep'
> {
  /** The interface at the start. */
  readonly shape: CapShape;
  /** The wall. It must slip, and a `cosine` of its wetting takes the wall's x and y. */
  readonly wall: Pick<WallSide, 'slipLength' | 'wetting'>;
  /** The domain: a cylinder about the z axis, with a free-slip side and a no-slip top. A `passive` outer fluid needs none. */
  readonly cylinder?: {
    /** Its radius. */
    readonly radius: number;
    /** Its height. */
    readonly height: number;
    /** Whether whatever is dissolved keeps its start concentration on its side and its top. */
    readonly reservoir?: boolean;
  };
  /** The clean tension γ₀. */
  readonly tension: number;
  /** The body force per mass, along x, y and z; or expressions of time for it. */
  readonly acceleration?: Point | ((time: Scalar) => readonly ScalarLike[]);
  /** The velocity at the start, in the inner fluid (with the interface) or the outer. */
  readonly velocity?: (x: number, y: number, z: number, fluid: 'inner' | 'outer') => Point;
  /** Says that everything is symmetric in y, so that half the drop is enough. The results are still those of the whole. */
  readonly mirror?: boolean;
  /** The length that `tolerance` refers to. By default, the radius of a sphere of the drop's volume. */
  readonly length?: number;
}

/** Where a drop's contact line and its top are. */
export interface Footprint {
  /** The least and greatest x of the line. */
  readonly xRange: readonly [number, number];
  /** Its least and greatest y. */
  readonly yRange: readonly [number, number];
  /** The contact angles where its x is least and greatest, in degrees. */
  readonly angles: readonly [number, number];
  /** The area that it encloses. */
  readonly wettedArea: number;
  /** The greatest height of the interface. */
  readonly height: number;
}

/** The numbers that describe one state in three dimensions. */
export interface SpatialMeasures extends Omit<Measures, 'pieces' | 'xRange' | 'yRange' | 'ends'>, Footprint {
  /** The height of the drop's centre of volume. */
  readonly centreZ: number;
  /** The height of the interface above the middle of `xRange` and `yRange`. */
  readonly axisHeight: number;
  /** The force along x with which the contact line holds the drop back: $-\oint\gamma\cos\theta\,m_x$, for its outward normal $m$. */
  readonly lineForce: number;
}

/** What acts on a drop at rest, over the clean tension γ₀. */
export interface RestingForces {
  /** γ/γ₀. */
  readonly tension: number;
  /** What is added to cos θ_Y. */
  readonly pull: number;
}

/** A drop on the wall z = 0 whose shape of rest is sought. */
export interface RestingProblem extends Pick<SpatialProblem, 'shape' | 'mirror' | 'cylinder' | 'tolerance'> {
  /** The law of the contact line. */
  readonly wetting: Pick<Wetting, 'angle' | 'cosine' | 'hysteresis' | 'pinned'>;
  /** The body force per volume over γ₀, along x, y and z. */
  readonly weight?: Point;
  /** The forces for the areas of the interface and of the wetted wall, if a surfactant makes them depend on those. */
  readonly forces?: (area: number, wettedArea: number) => RestingForces;
}

/** A drop at rest. */
export interface RestingDrop extends Footprint {
  /** The area of its interface. */
  readonly area: number;
  /** Its centre of volume. */
  readonly centre: Point;
  /** Its interface. */
  readonly surface: CapSurface;
}

/** The interface, with values at its nodes. It shares no array with the simulation. */
export interface SurfaceSnapshot extends Omit<Profile, 'x' | 'y'> {
  /** Its quadratic quadrilaterals. With `mirror` they are those of one half. */
  readonly mesh: Mesh;
  /** The arrangement of the nodes, as a `CapSurface` takes it. */
  readonly counts: CapCounts;
}
