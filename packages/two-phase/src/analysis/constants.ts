// The constants of steady states, branches and modes. Times are in units of the reference length over the typical speed.

export const STEADY = {
  /** Newton's method is a step of this length. It is finite, so that totals which no budget names stay as they are. */
  longestStep: 1e10,
  /** The first pseudo-step, where Newton's method fails from the start, and the shortest. */
  firstStep: 0.3,
  leastStep: 1e-4,
  /** Newton's method takes over from steps longer than this. */
  lastStep: 1e3,
  /** The factor by which one grows at most, and by which it shrinks after a failure. */
  growth: 30,
  shrinkage: 6,
  /** A step aims at this change, over the reference length. It may move the interfaces by the second, and turn an end by the third, in degrees. */
  change: 0.1,
  greatestChange: 0.3,
  greatestTurn: 25,
  /** The iteration has converged at a change of so many tolerances. Held lines are tested from the second change down. */
  converged: 1e-3,
  settled: 0.03,
  mostIterations: 120,
  /** The most iterations of Newton's method alone. */
  mostNewton: 9,
  /** The most times that the mesh is adapted to a converged state. */
  mostMeshes: 4,
  /** The time that a steady state is taken to have, for the thickness of its layers. */
  age: 1e9,
  /** Where the iteration fails, the flow is followed in time: first for this long, then for longer by a factor, and for so many steps at most. */
  firstRun: 10,
  longerRun: 30,
  mostSteps: 2500,
  /** A drop that wets completely is a film once its mean thickness is this fraction of its extent. */
  film: 0.01,
  /** The size of a finite difference, against the weights of the iteration. */
  difference: 1e-5,
} as const;

/** The problem that gives a first guess has at least this Ohnesorge number, slip length over the reference length, and tolerance. It is turned to after so many iterations, or after so large a change. */
export const EASIER = { ohnesorge: 1, slip: 0.02, tolerance: 5e-3, patience: 20, change: 1 } as const;

export const BRANCH = {
  /** Length along a branch counts the parameter's range and the interfaces' root-mean-square move over the reference length as 1 each. */
  firstStep: 0.02,
  greatestStep: 0.06,
  leastStep: 1e-5,
  /** A step is repeated if the direction turns by more than this, in radians. */
  greatestTurn: 0.5,
  /** It ends at this length past its last fold, or after so many points. */
  pastFold: 0.5,
  mostPoints: 400,
  /** The parameter is followed by its logarithm if the ends of its range differ by more than this factor. */
  logarithmic: 20,
  /** The finite difference in the parameter, over its range. */
  difference: 1e-5,
  /** The points of each interface that measure its move. */
  samples: 16,
  /** The halvings of a step in which the stability changes. */
  bisections: 5,
  /** A fold is located when the parameter's slope is below this. */
  foldSlope: 2e-3,
} as const;

export const MODES = {
  /** Rates err more than lengths do, so their mesh is made for this fraction of the tolerance. */
  refinement: 0.1,
  /** Its layers are made for this time; those for a modulus, for the second number over the frequency. */
  time: 0.5,
  periodShare: 0.05,
  /** The first real shift is these fractions of the capillary rate and of the slowest diffusion, at most. Each further one is larger by the factor. */
  firstShift: 0.02,
  diffusiveShift: 0.5,
  shiftFactor: 60,
  /** The ratio of successive imaginary shifts, and their greatest number. */
  frequencyFactor: 2,
  mostFrequencies: 8,
  /** Arnoldi's method takes so many steps at each, and the second number more for each mode. */
  steps: 30,
  stepsPerMode: 4,
  /** A mode that grows stands apart from the others, and needs fewer. */
  stabilitySteps: 22,
  most: 50,
} as const;
