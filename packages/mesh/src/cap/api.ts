import type { Point } from '../arguments.js';
import type { Mesh } from '../mesh.js';

/** A surface that stands on the plane z = 0, and that each vertical half-plane from its centre cuts in one curve. */
export interface CapShape {
  /** The x and y of that centre. */
  readonly centre: Point;
  /** The curve at an azimuth in radians, for a parameter from 0 on the plane to 1 above the centre. */
  meridian(azimuth: number): (share: number) => Point;
}

/** How fine a {@link capMesh} is, and what it covers. */
export interface CapMeshOptions {
  /** The greatest length of an edge along a meridian. */
  readonly size: number;
  /** That length at the rim, where the surface meets the plane. Default `size`. */
  readonly rimSize?: number;
  /** How much longer those edges get per unit distance from the rim. From 0.3 to 3; default 1. */
  readonly grading?: number;
  /** The number of edges along a round rim, at least 8. A rim that bends unevenly gets more. Default 16. */
  readonly sectors?: number;
  /** The number of cells from the plane to the surface, at least 2. With 0, only the surface is meshed. Default 3. */
  readonly layers?: number;
  /** Whether to mesh only the half with y ≥ 0. The shape's centre must then lie on y = 0. */
  readonly mirror?: boolean;
  /** A cylinder about the z axis. If it is given, the space between it and the surface is meshed too. */
  readonly cylinder?: {
    /** Its radius. */
    readonly radius: number;
    /** Its height. */
    readonly height: number;
  };
}

/** The numbers of cells that say how the nodes of a cap's surface are joined. */
export type CapCounts = {
  /** The rings of cells between the rim and the block in the middle. */
  readonly rings: number;
  /** The cells of that block along x. */
  readonly columns: number;
  /** Those along y, on both sides of a mirror plane. It is even. */
  readonly rows: number;
  /** Whether only the half with y ≥ 0 is there. */
  readonly mirror: boolean;
};

/** How the nodes of a mesh follow a surface whose nodes each move along one direction. Each node follows two of them at most. */
export type Spines = {
  /** For each node, the two nodes of the surface that it follows, or −1. A node of the surface has itself as the first. */
  readonly leaders: Int32Array;
  /** For each of those, the node's move per unit move of the leader: x, y and z. */
  readonly directions: Float64Array;
  /** For each node, its share of a shift of the whole surface along the plane. */
  readonly carried: Float64Array;
};

/** A mesh for a {@link CapShape}. */
export interface CapMesh {
  /**
   * Quadratic hexahedra, with the regions `inner` and `outer`, and the boundaries `surface`, `wall`, `mirror`, `side` and
   * `top`, as far as it has them. Without layers it is quadratic quadrilaterals, with the boundaries `rim` and `mirror`.
   * The nodes of the surface come first, in the order of a {@link CapGrid}.
   */
  readonly mesh: Mesh;
  /** The arrangement of those nodes. */
  readonly counts: CapCounts;
  /** How the mesh can follow the surface. */
  readonly spines: Spines;
}
