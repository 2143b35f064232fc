// Every fitted constant of meshes in three dimensions. They were chosen against axisymmetric runs of round drops, so that errors
// in lengths come out below the tolerance. Steps, boundary layers and the cells at the line follow the rules of two dimensions.

/** The mesh at the tolerance `anchor`. Quadratic cells give lengths to about h⁴. */
export const SPACE = {
  anchor: 2e-3,
  /** The longest edge along a meridian, over the reference length. */
  size: 0.5,
  sectors: 16,
  layers: 3,
  /** The growth of edges per distance from the line. */
  grading: 1.1,
  /** The cells at the line, over those of a plane mesh. */
  atLine: 1.5,
  /** A coarse tolerance makes cells larger by at most this factor. */
  coarsest: 1.4,
  /** Inertia makes edges and layers finer as the fourth root of the Reynolds number over this, by at most `inertial`. */
  reynolds: 30,
  inertial: 1.7,
  /** With an outer fluid, the cells at the line take at most this fraction of the way to the cylinder. */
  room: 0.12,
} as const;

/** When a new mesh is made. */
export const RENEW = {
  /** The Jacobian, over what it was, differs within a cell by this factor; or has anywhere changed by `swelling`. */
  distortion: 2.2,
  swelling: 2.5,
  /** The cosine between a spine and the normal has fallen to this fraction. */
  leaning: 0.8,
  /** An edge of the line turns this many times as much as on a round line, and `turnGrowth` times as much as any did. */
  turn: 1.7,
  turnGrowth: 1.4,
} as const;

/** A wall whose Young angle varies. */
export const PATTERN = {
  /** Its samples are so many tolerances apart. */
  spacing: 2,
  /** The degrees of the rules along an edge of the line, and over a face of the wall. */
  degree: 31,
  wallDegree: 15,
  /** A step moves the line by at most this fraction of the reference length, so that it passes over no spot. */
  stride: 0.25,
} as const;

/** A step is solved again for the nodes of a line with hysteresis only if one is off by more than these. */
export const SWITCH = {
  /** Its hold beyond the limit, and its travel the wrong way over the reference length, in tolerances. */
  hold: 5,
  travel: 0.05,
  /** After so many switches in a step, nodes are only held; and after `most`, left as they are. */
  freeing: 3,
  most: 6,
} as const;

/** The memory that a run may take in bytes; and what it takes, beyond `fixed`, per unknown of the flow to the power 4/3. */
export const MEMORY = { most: 3e9, fixed: 3.5e8, factor: 1000 } as const;

/** The search for a state of rest, by implicit steps of a gradient flow. Lengths are over the reference length. */
export const REST = {
  /** The drag on the surface, over that on the line. It is small, so the line moves as if under a surface at rest. */
  surfaceDrag: 0.1,
  firstStep: 1,
  longestStep: 1000,
  shortestStep: 1e-4,
  growth: 8,
  mostSteps: 600,
  /** Steps aim at this move; and at `withHysteresis`, where the end depends on the way. */
  move: 0.15,
  withHysteresis: 0.03,
  /** A drop that has gone this far on a uniform wall has left its first footprint, and nothing will stop it. */
  slide: 3,
  /** A new mesh is made after this travel. */
  travel: 0.3,
  /** It rests once a long step moves it by under so many tolerances; or it only creeps, by a force of under `creep` of them. */
  settled: 0.01,
  creep: 0.02,
  /** The least contact angle, in degrees. A drop that has no greater one is a film. */
  leastAngle: 2,
} as const;

/** The sweeps over the blocks of a step; and the most unknowns that are factored together where those fail. */
export const SWEEPS = { sweeps: 12, slack: 10, pause: 2, largestWhole: 10_000 } as const;
