// Every fitted constant of the default scheme's meshes and steps. They were chosen together, so that errors in lengths come
// out near the tolerance on spreading, ringing and impacting drops; docs/scheme-adaptive.md gives the reason for each exponent.

/** The tolerance at which the power laws below were anchored. */
const ANCHOR = 1e-3;

/** The cell size for a feature of unit length. Quadratic cells give lengths to about h⁴. */
export function fineness(tolerance: number): number {
  return Math.min(0.5, 2 * tolerance ** 0.25);
}

/** Each layer of cells in a boundary layer is this much thinner than the one before. */
export function layerRatio(tolerance: number): number {
  return Math.min(3, 1 + (tolerance / ANCHOR) ** 0.25);
}

/** How much longer cells get per unit distance. */
export const GRADING = {
  /** At the anchor, for one decade between the cells at a line and the reference length. */
  anchored: 0.53,
  toleranceExponent: 0.18,
  /** Each further decade adds to the error, as the fourth power of the grading. */
  decadeExponent: 0.2,
  greatest: 0.7,
  /** In an outer fluid it grows as the cube root of its share of the stress falls below 1/`faintWeight`, up to `faint`. */
  faint: 1,
  faintWeight: 4,
  /** With inertia it is less by up to this fraction, reached at `reynolds`. */
  inertial: 0.25,
  reynolds: 30,
} as const;

export function grading(tolerance: number, decades: number, reynolds: number): number {
  const viscous =
    (GRADING.anchored * (tolerance / ANCHOR) ** GRADING.toleranceExponent) / decades ** GRADING.decadeExponent;
  return Math.min(GRADING.greatest, viscous) / (1 + GRADING.inertial * Math.min(1, reynolds / GRADING.reynolds));
}

/** The cells at an end of an interface. */
export const END = {
  /** On an axis, over the usual size: waves focus there, and a node stands for little area. */
  onAxis: 0.5,
  /** What stands for the slip length at a pinned line without slip, and the most that counts, over the reference length. */
  pinnedSlip: 0.1,
  greatestSlip: 0.3,
  /** They are this times √tolerance of the slip length, and at most `greatestFraction` of it. */
  perRootTolerance: 8,
  greatestFraction: 0.7,
  /** A Young angle θ above 90° makes them smaller by tolerance/`obtuseTolerance` to the power (`obtuse` cos θ)², down to a least factor. */
  obtuse: 1.2,
  obtuseTolerance: 0.12,
  leastObtuse: 0.01,
  /** A thin wedge makes them smaller by at most this factor. */
  wedgeRefinement: 10,
  /** Fluid that meets a wall is squeezed out along it this much faster, at first. */
  ejection: 8,
  /** The same for the fastest node, under a drop that has only just touched. */
  firstEjection: 20,
} as const;

/** The segments of an interface. Factors multiply the fineness times a length. */
export const SEGMENT = {
  /** On the viscous layer, which counts as at least `leastViscous` of the reference length. */
  viscous: 3.5,
  leastViscous: 0.15,
  /** On the radius of curvature. */
  curvature: 1.3,
  /** On the width of a front in a field, which refines them by at most `frontRefinement`. */
  front: 1.5,
  frontRefinement: 8,
  /** A field counts as at least this multiple of its error scale. */
  frontScale: 2.5,
  /** On the radius of a curved wall, and on the width of an inflow. */
  wall: 0.5,
  inflow: 1,
  /** Their greatest length over the width of a gap. */
  gap: 2,
  /** Nothing but a contact line refines them by more than this factor. */
  greatestRefinement: 100,
  /** Far cells, on the domain's least extent. */
  far: 2,
  /** A place asks for cells of its own only if it needs them under this fraction of what others give it. */
  distinct: 0.93,
  fewestOpen: 4,
  fewestClosed: 8,
} as const;

/** The shortest capillary waves that a start sends out and that reach an axis, where they focus. */
export const WAVES = {
  /** They need segments of this times Re^-⅔ (tolerance/anchor)^⅓ of the reference length. Re counts as at most `reynolds`. */
  segment: 1.5,
  reynolds: 500,
  /** Below this Reynolds number they die on the way. */
  leastReynolds: 30,
  /** Parts may damp them, and a first look at this tolerance or above then leaves them unresolved. */
  greatestTolerance: 5e-3,
  /** They grow so much at the axis that a coarse tolerance would lose them on the way; see `waveTolerance`. */
  margin: 0.65,
  toleranceExponent: 0.8,
  /** And steps of this times (tolerance/anchor)^⅓/Re of the capillary time. */
  step: 0.9,
  /** They have arrived or died after so many capillary times. */
  lifetime: 0.4,
} as const;

/** The tolerance that keeps the height on the axis within a given one, where waves on a clean interface focus. */
export function waveTolerance(tolerance: number): number {
  return WAVES.margin * Math.min(tolerance, ANCHOR * (tolerance / ANCHOR) ** WAVES.toleranceExponent);
}

export function waveStep(tolerance: number, reynolds: number): number {
  return (WAVES.step * Math.cbrt(tolerance / ANCHOR)) / Math.min(reynolds, WAVES.reynolds);
}

export function waveSegment(tolerance: number, reynolds: number): number {
  return WAVES.segment * Math.cbrt(tolerance / ANCHOR / Math.min(reynolds, WAVES.reynolds) ** 2);
}

/** A flow that is all but at rest. */
export const CALM = {
  /** It becomes so, and ceases to be, when the interfaces lag their resting shape by so many tolerances. */
  enter: 0.3,
  leave: 3,
  /** Its speed counts as at least this fraction of the capillary one. */
  leastSpeed: 1e-9,
  /** A flow that did not start at rest is not judged before so many capillary times. */
  earliest: 2,
  /** Nor one that has ceased to be calm, before its time has grown by this factor. */
  again: 4,
  /** The friction of a viscous wedge times its angle, over the viscosity: 3 ln(radius/slip length). */
  wedgeFriction: 30,
  /** Its segments over the fineness times the reference length, and those at a line over the others. */
  segment: 0.5,
  atLine: 0.25,
  longestSegment: 0.18,
} as const;

/** Changes of topology. */
export const CUT = {
  /** The cutting length over the reference length: at the anchor, and at most by default. */
  anchored: 0.01,
  greatestDefault: 0.02,
  /** The range in which it may be given. */
  least: 1e-4,
  greatest: 0.2,
  /** The shortest segments, over the cutting length. */
  segment: 0.25,
  /** A step closes at most this fraction of the way to half the cutting width. */
  approach: 0.7,
  /** The first step after a change, over the time in which tension moves the fluid by a cutting length. */
  firstStep: 0.02,
  /** No neck above `urgent` cutting widths is cut in the first steps after a change. */
  restSteps: 3,
  urgent: 0.4,
  /** A bend with under this fraction of the cutting length as its radius is rounded off, unless it is within so many of a line. */
  cusp: 0.08,
  besideLine: 2,
  /** So is an end that meets a mirror line so many degrees from a right angle. */
  spikeAngle: 80,
  /** The velocity is rough in a cell if it differs there by so many typical speeds; and the viscosity then, over the excess times the cell's size. */
  roughSpeed: 3,
  roughViscosity: 0.1,
  /** A piece leaves at an exit within this fraction of the reference length. */
  exit: 0.25,
  mostEvents: 1000,
} as const;

/** The cutting length over the reference length. What a cut removes or adds moves the rest by about its square. */
export function cutLength(tolerance: number): number {
  return Math.min(CUT.greatestDefault, CUT.anchored * Math.sqrt(tolerance / ANCHOR));
}

/** How far from a corner a line is put that leaves it, over the reference length. It is caught at a quarter of that. */
export function cornerDistance(tolerance: number): number {
  return Math.min(0.02, 2 * tolerance);
}

/** Boundary layers of dissolved fields. */
export const LAYER = {
  /** The first layer, on the fineness times the boundary layer's thickness. */
  first: 3.2,
  /** Its limits, over the reference length. The greater stands for none. */
  thinnest: 1e-7,
  thickest: 1e6,
  /** The height of a cell over its longest edge. */
  cellHeight: 0.7,
  /** Advection needs the corrected velocity above this Péclet number. */
  peclet: 50,
} as const;

/** Making a mesh. */
export const MESH = {
  mostCells: 60_000,
  /** The factors on all sizes that are tried in turn. */
  refinements: [1, 0.75, 0.5, 0.3],
  /** The least Jacobian of a curved cell over its mean; and the same at the last try. */
  leastJacobian: 0.25,
  lastJacobian: 0.02,
  /** Where no mesh fits, nodes at which an interface turns by more than this, in radians, are smoothed so many times. */
  greatestTurn: 0.5,
  smoothingPasses: 8,
  /** The Newton steps that then restore its volume. */
  inflations: 3,
  /** Interpolation changes an amount by far less than the tolerance; a change above this fraction of the whole is a fault. */
  greatestDefect: 0.02,
  /** The least density in the projection of the velocity, over the greatest. */
  leastDensity: 1e-3,
} as const;

/** When a new mesh is made. Ages count the steps on the present one. */
export const REMESH = {
  /** A cell has kept under this fraction of its quality, or a curved one has this Jacobian. */
  quality: 0.45,
  jacobian: 0.15,
  /** A mesh's first steps smooth out what the transfer left rough. */
  settledAge: 3,
  /** A segment is longer than it should be by this factor; by `youngExcess` before `matureAge`. */
  excess: 1.8,
  youngExcess: 3,
  matureAge: 10,
  /** There are this many times the segments needed, and `spareSegments` more, after `coarsenAge`. */
  surplus: 1.25,
  spareSegments: 6,
  coarsenAge: 60,
  /** Once a step is this fraction of the time, few are left, and a coarser mesh would save less than it disturbs. */
  lateStep: 0.02,
  /** The first layer is this much too thick; or too thin, after `layerAge`. */
  layerExcess: 4,
  layerSurplus: 9,
  layerAge: 40,
  /** The Péclet number is this many times that which needs the corrected velocity. */
  pecletExcess: 4,
  /** A step after a mesh that has lost its history is shorter by this factor. */
  restart: 4,
} as const;

/** Time steps. */
export const STEP = {
  greatestOrder: 3,
  /** The order rises above 2, and falls back, when the cubic prediction errs by these fractions of the quadratic one. */
  smoothRatio: 0.5,
  roughRatio: 1,
  /** A problem with fewer unknowns is not solved by blocks. */
  leastSplitSize: 2500,
  /** No wave is at risk in a step of so many capillary-inertial times. */
  slowestWave: 2,
  /** The damping of waves on the mesh that the order relies on, over Lamb's. Short ones get less than they should. */
  waveDamping: 0.2,
  /** By its order k, the error of one step over tolerance^(1 + 1/k). Such errors add up to about the tolerance. */
  error: { 2: 0.8, 3: 0.5 },
  /** Where the interface rings for long they add up to more: it falls with the Reynolds number over this, by at most `ringing`^(k/2). */
  reynolds: 15,
  ringing: 4,
  /** An early error may be up to this much larger, until about `earlyTime` capillary times. */
  earlyAllowance: 8,
  earlyTime: 2,
  /** The first step moves the fastest thing by this many tolerances, and a line by this fraction of its cell. */
  firstMove: 0.3,
  firstLineMove: 0.05,
  /** At least so many steps are planned to the first limit. */
  fewestAtStart: 16,
  /** After a step that an event in a forcing has cut short, the next is shorter by this factor, so that the past counts little. */
  afterEvent: 0.05,
  /** The growth of a step while there are too few levels to estimate its error. */
  blindGrowth: 1.5,
  /** The same for some steps after one whose iteration failed, since the error estimate does not see that limit. */
  cautiousGrowth: 1.3,
  cautiousSteps: 6,
  /** On a mesh that has not settled, the estimate is divided by this, and counts as at least `unsettledError`. */
  unsettledAllowance: 10,
  unsettledError: 0.7,
  /** The iteration's tolerance over the step's, and its limits. */
  iteration: 0.06,
  loosestIteration: 1e-6,
  tightestIteration: 1e-11,
  /** It falls to the fraction `leastUnspent` as the corrections of the totals add up to so many tolerances. */
  corrections: 0.006,
  leastUnspent: 0.01,
  /** The energy may rise by this many tolerances of its whole fall, or by this fraction of itself. */
  energyRise: 5e-4,
  energyRoundOff: 2e-11,
  /** The same with linearised laws, where the fall counts as at least this fraction of the surface energy. */
  tangentEnergyRise: 0.1,
  leastFall: 0.01,
} as const;

/** The weights of errors, against an error of the interface's position over the reference length. */
export const WEIGHT = {
  /** The greatest error at one node, against the root mean square. */
  greatestAcross: 0.1,
  /** An error in the velocity goes on moving the fluid for this fraction of the capillary or the viscous time. */
  capillaryMemory: 0.05,
  viscousMemory: 0.02,
  /** Or for so many steps, after a change of topology: short steps then follow short waves, whose errors soon reverse. */
  stepMemory: 10,
  /** The relative error of a field on the interfaces, and of any other. */
  surfaceField: 0.05,
  otherField: 0.02,
  /** The same in the iteration's test, with that of the velocity. */
  surfaceIteration: 0.1,
  otherIteration: 0.003,
  velocityIteration: 0.01,
  /** The error of the velocity's correction χ times the step, over the reference area. */
  correctionIteration: 0.5,
  /** In a field with a ceiling, a node counts for less if it stands for under this fraction of the reference length. */
  leastIterationSize: 0.03,
  /** The typical speed over the root mean square along the interfaces. */
  typicalSpeed: 1.5,
} as const;
