import { checkKeys } from '@meniscus/core';
import { toScalar, variable } from '@meniscus/expression';
import { QuadraticCurve, type PlanePoint } from '@meniscus/interface-curve';
import type { CapShape } from '@meniscus/mesh';
import type { TwoPhaseProblem } from '../physics/api.js';
import { demand } from '../problem/check.js';
import { settingOf, type Setting } from '../problem/setting.js';
import type { WallSide } from '../problem/types.js';
import type { SpatialProblem } from './api.js';

const KEYS = [
  ...['shape', 'wall', 'cylinder', 'inner', 'outer', 'tension', 'acceleration', 'velocity', 'mirror'],
  ...['surfactant', 'physics', 'tolerance', 'length', 'maxStep'],
];
const ALIASES = {
  gravity: 'acceleration',
  ambient: 'outer',
  domain: 'cylinder',
  interfaces: 'shape',
  sides: 'give wall and cylinder',
};

/** The sides as the section of the domain numbers them. */
export const SIDES = { wall: 0, side: 1, top: 2, mirror: 3 } as const;

/** The most sections that a shape's volume is taken from, and the segments of each. It is right to about 1e-12 if the shape is smooth. */
const SURVEY = { sections: 256, segments: 128, error: 1e-12 };
/** A drop without a cylinder has one of so many reference lengths. */
const UNBOUNDED = 1e6;

/** A checked problem in three dimensions. What it shares with two dimensions is taken from one of its sections. */
export interface SpatialSetting extends Setting {
  readonly spatial: SpatialProblem;
  readonly wall: WallSide;
}

/** A meridian in its own plane, by the distance from the centre and the height. */
function sectionOf(shape: CapShape, azimuth: number): (share: number) => PlanePoint {
  const curve = shape.meridian(azimuth);
  return (share) => {
    const [x, y, z] = curve(share);
    return [share === 1 ? 0 : Math.hypot(x - shape.centre[0], y - shape.centre[1]), z];
  };
}

export function volumeUnder(shape: CapShape): number {
  const revolved = (turn: number): number => {
    const path = sectionOf(shape, 2 * Math.PI * turn);
    const [fine, coarse] = [1, 2].map((stride) => QuadraticCurve.along(path, SURVEY.segments / stride).volume(true));
    return fine + (fine - coarse) / 15;
  };
  // The trapezoidal rule, with twice the sections until that changes nothing. Few may agree by a symmetry of the shape.
  let volume = (revolved(0) + revolved(1 / 3) + revolved(2 / 3)) / 3;
  for (
    let count = 3, change = Infinity;
    count < SURVEY.sections && Math.abs(change) > SURVEY.error * volume;
    count *= 2
  ) {
    const added = Array.from({ length: count }, (_, k) => revolved((k + 0.5) / count)).reduce((a, b) => a + b) / count;
    const isRound = Math.abs(revolved(0.1) - volume) < SURVEY.error * volume;
    change = count < 12 && !isRound ? Infinity : added - volume;
    volume = (volume + added) / 2;
  }
  return volume;
}

export function checkShape(shape: CapShape): void {
  const isShape = typeof shape?.meridian === 'function' && shape.centre?.length === 2;
  demand(isShape, 'shape', 'must have a centre and meridians, as ellipticCap gives them');
  const [rim, top] = [0, 1].map(shape.meridian(0));
  demand(Math.abs(rim[2]) < 1e-9 * top[2], 'shape', 'must stand on the plane z = 0');
}

function check(problem: SpatialProblem): void {
  checkKeys('spatialDrop', problem, KEYS, { aliases: ALIASES });
  const { shape, wall, cylinder, outer, tension, acceleration = [0, 0, 0], mirror } = problem;
  checkShape(shape);
  checkKeys('wall', wall, ['slipLength', 'wetting']);
  demand(
    [wall?.slipLength ?? 0].flat().every((length) => length > 0),
    'wall.slipLength',
    'must be positive',
  );
  demand(cylinder !== undefined || outer === 'passive', 'cylinder', 'is needed for an outer fluid that is not passive');
  checkKeys('cylinder', cylinder, ['radius', 'height', 'reservoir']);
  demand(typeof tension === 'number', 'tension', 'must be a number');
  const parts = typeof acceleration === 'function' ? acceleration(variable('time')) : acceleration;
  const isVector = parts.length === 3 && parts.every((part) => typeof part !== 'number' || Number.isFinite(part));
  demand(isVector, 'acceleration', 'must be a vector [x, y, z]');
  demand(
    !mirror || (toScalar(parts[1]).constant === 0 && shape.centre[1] === 0),
    'mirror',
    'needs a centre on y = 0, and no acceleration along y',
  );
}

export function spatialSetting(spatial: SpatialProblem): SpatialSetting {
  check(spatial);
  const { shape, cylinder, acceleration = [0, 0, 0], velocity, mirror, inner, outer, tension } = spatial;
  const startVolume = volumeUnder(shape);
  const length = spatial.length ?? Math.cbrt((3 * startVolume) / (4 * Math.PI));
  const { radius = UNBOUNDED * length, height = UNBOUNDED * length, reservoir } = cylinder ?? {};
  const points = Array.from({ length: 32 * 33 }, (_, k) => shape.meridian(((k % 32) * Math.PI) / 16)((k >> 5) / 32));
  demand(
    points.every(([x, y, z]) => Math.hypot(x, y) < radius && z < height),
    'cylinder',
    'must hold the drop',
  );
  const wall: WallSide = { ...spatial.wall, from: [0, 0], kind: 'wall' };
  const { surfactant, physics, tolerance, maxStep } = spatial;
  const section: TwoPhaseProblem = {
    ...{ geometry: 'axisymmetric', inner, outer, tension, surfactant, physics, tolerance, maxStep, length },
    sides: [
      wall,
      { from: [radius, 0], kind: 'symmetry', reservoir, exit: true },
      { from: [radius, height], kind: 'wall', reservoir, exit: true },
      { from: [0, height], kind: 'axis' },
    ],
    interfaces: [{ path: sectionOf(shape, 0) }],
  };
  const setting = settingOf(section, { problem: { ...section, geometry: '3d' }, startVolume });
  demand(
    outer !== 'passive' || !setting.meshesOuter,
    'physics',
    'has a field in a passive outer fluid, which has no mesh in three dimensions',
  );
  const isOnWall =
    setting.physics.walls.length > 0 || [...setting.physics.specs.values()].some(({ on }) => typeof on === 'object');
  demand(!isOnWall, 'physics', 'has a field or a boundary layer on the wall, which three dimensions do not have');
  return {
    ...setting,
    spatial,
    wall,
    acceleration,
    copies: mirror ? 2 : 1,
    startSpeed: Math.max(...points.map(([x, y, z]) => Math.hypot(...(velocity?.(x, y, z, 'inner') ?? [0])))),
    // Coarse cells leave currents that trade a little energy with the surface, so a rise does not mark a bad step.
    isDissipative: false,
  };
}
