import { compileFunction, variable } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { innerVolume } from '@meniscus/interface-curve';
import { CUT, cutLength, WAVES, waveTolerance } from '../meshing/constants.js';
import type { FluidName, PhysicsContext, TwoPhaseProblem } from '../physics/api.js';
import { declarationsOf, type Declarations } from '../physics/declarations.js';
import { partsOf } from '../physics/shorthand.js';
import { isMoving } from './boundary.js';
import { checkProblem, demand } from './check.js';
import { endOf, type End, type Topology } from './ends.js';
import { outlineOf, sidesAround, type Outline } from './outline.js';
import type { Fluid, Side, WallSide } from './types.js';

const DEFAULT_TOLERANCE = 1e-3;

/** A fluid that has a mesh. */
export interface Phase extends Fluid {
  readonly name: FluidName;
  readonly index: number;
  /** The density that counts in the acceleration. */
  readonly inertia: number;
}

/** A checked problem, with what follows from it and from the present topology of its interfaces. */
export interface Setting extends Outline, PhysicsContext {
  readonly topology: Topology;
  readonly ends: readonly End[];
  /** The width at which a neck is cut, if the topology is free. */
  readonly cutLength: number | undefined;
  readonly revolved: boolean;
  /** The body force per mass, with an entry for each coordinate of the mesh. */
  readonly acceleration: readonly number[] | ((time: Scalar) => readonly ScalarLike[]);
  /** The number of copies of the mesh, by a mirror plane, that the measures count. */
  readonly copies: number;
  /** The number m, if the equations are those of a disturbance as cos mφ. */
  readonly azimuthal?: number;
  /** If the first mesh is for a steady state: the age that it is taken to have, in reference lengths over the typical speed. */
  readonly steadyAge?: number;
  readonly phases: readonly Phase[];
  /** Whether the outer fluid has a mesh: it flows, or a field lives in it. */
  readonly meshesOuter: boolean;
  /** The clean tension, where the first interface starts. */
  readonly tension: number;
  /** The greatest speed that the problem gives the interfaces at the start. */
  readonly startSpeed: number;
  /** The Reynolds number at the typical speed. */
  readonly reynolds: number;
  /** Whether a contact line starts from rest, and sends capillary waves toward an axis. */
  readonly focusesWaves: boolean;
  readonly physics: Declarations;
  /** Whether nothing outside does work or supplies matter, so that the energy cannot rise. */
  readonly isDissipative: boolean;
}

/** A function of position as plain numbers. */
export function onNumbers(build: number | ((x: Scalar, y: Scalar) => ScalarLike)): (x: number, y: number) => number {
  if (typeof build === 'number') return () => build;
  const x = variable('x');
  const y = variable('y');
  return compileFunction(build(x, y), [x, y]);
}

export function slipLengthOf({ slipLength = 0 }: WallSide, phase: Phase): number {
  return typeof slipLength === 'number' ? slipLength : slipLength[phase.index];
}

/** Whether fluid crosses a side. */
export function isCrossed({ kind }: Side): boolean {
  return kind === 'open' || kind === 'inflow';
}

function isUndriven({ sides, tension, acceleration = [0, 0] }: TwoPhaseProblem, { loop = [0, 0] }: Outline): boolean {
  const drives = (side: Side): boolean => isCrossed(side) || isMoving(side) || Boolean(side.reservoir);
  const hasPotential =
    typeof acceleration !== 'function' && acceleration[0] * loop[0] + acceleration[1] * loop[1] === 0;
  return hasPotential && !sides.some(drives) && typeof tension === 'number';
}

function startSpeedOf({ velocity }: TwoPhaseProblem, { startCurves }: Outline): number {
  const squares = startCurves.flatMap((curve) =>
    [0.25, 0.5, 0.75].map((fraction) => {
      const [x, y] = velocity?.(...curve.at(fraction * curve.segments), 'inner') ?? [0, 0];
      return x ** 2 + y ** 2;
    }),
  );
  return Math.sqrt(Math.max(...squares));
}

function cutLengthOf(
  { topology, cutLength: given }: TwoPhaseProblem,
  tolerance: number,
  length: number,
): number | undefined {
  if (topology !== 'free') return undefined;
  const range = `from ${CUT.least} to ${CUT.greatest} of the reference length, ${length}`;
  const isWithin = given === undefined || (given >= CUT.least * length && given <= CUT.greatest * length);
  demand(isWithin, 'cutLength', `must be ${range}, but is ${given}`);
  return given ?? cutLength(tolerance) * length;
}

/** The same problem, with interfaces that lie otherwise. */
export function withTopology(setting: Setting, topology: Topology | undefined): Setting {
  if (!topology || topology === setting.topology) return setting;
  const ends = topology.anchors.map((anchor) => endOf(anchor, setting.problem.sides, setting.boundary));
  return { ...setting, topology, ends };
}

/** @param whole - If the problem is only the section of one in three dimensions: what the parts are told in its place. */
export function settingOf(problem: TwoPhaseProblem, whole?: Pick<PhysicsContext, 'problem' | 'startVolume'>): Setting {
  checkProblem(problem);
  const parts = partsOf(problem);
  const outline = outlineOf(problem);
  const { length } = outline;
  const phases = (['inner', 'outer'] as const).flatMap((name, index): Phase[] => {
    const fluid = problem[name];
    return fluid === 'passive'
      ? []
      : [{ ...fluid, name, index, inertia: problem.inertia === false ? 0 : fluid.density }];
  });
  const tension = onNumbers(problem.tension)(...outline.startCurves[0].at(0));
  demand(tension > 0, 'tension', 'must be positive along the interfaces');
  const viscosity = Math.max(...phases.map((phase) => phase.viscosity));
  const inertia = Math.max(...phases.map((phase) => phase.inertia));
  const capillary = Math.min(tension / viscosity, Math.sqrt(tension / (inertia * length)));
  const speed = Math.max(capillary, ...outline.boundary.speeds.map((schedule) => Math.abs(schedule.at(0))));
  const ends = outline.startTopology.anchors.map((anchor) => endOf(anchor, problem.sides, outline.boundary));
  const revolved = problem.geometry === 'axisymmetric' && !whole;
  const reynolds = (inertia * speed * length) / viscosity;
  const focusesWaves = revolved && reynolds > WAVES.leastReynolds && !problem.velocity && ends.some(({ wall }) => wall);
  const asked = problem.tolerance ?? DEFAULT_TOLERANCE;
  const tolerance = focusesWaves && parts.length === 0 ? waveTolerance(asked) : asked;
  const startVolume = innerVolume(
    { sides: sidesAround(outline, outline.startCurves, 0), curves: outline.startCurves, ends },
    revolved,
  );
  const context = { problem, length, speed, tolerance, startVolume, ...whole };
  const physics = declarationsOf(parts, context);
  return {
    ...outline,
    ...context,
    topology: outline.startTopology,
    ends,
    cutLength: cutLengthOf(problem, asked, length),
    revolved,
    acceleration: problem.acceleration ?? [0, 0],
    copies: 1,
    phases,
    tension,
    reynolds,
    startSpeed: startSpeedOf(problem, outline),
    focusesWaves,
    physics,
    meshesOuter: phases.length > 1 || [...physics.specs.values()].some(({ on }) => on === 'outer'),
    isDissipative: isUndriven(problem, outline) && parts.every((part) => part.dissipative),
  };
}
