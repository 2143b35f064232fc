// A domain and interfaces of the user's own, from a case's keys.
import { QuadraticCurve, type PlanePoint } from '@meniscus/interface-curve';
import { math, type Scalar, type ScalarLike } from '@meniscus/expression';
import type { Interface, Side, WallSide } from '@meniscus/two-phase';
import type { DropModel, SetupModel } from '../model.js';
import { arcOf, wallSide } from '../setups/box.js';
import { roundedPath } from '../setups/rounded.js';
import type { Plugin, Scales } from './api.js';
import { expressionOf, functionOf, scheduleOf } from './formulas.js';
import { CASE_LIMITS } from './limits.js';
import { forbid, refuse, required, under } from './messages.js';
import { DEGREE } from './scales.js';
import type { GivenValues, Values } from './schema.js';
import { wallModel } from './wall.js';

type SideValues = NonNullable<Values['sides']>[number];
type Parts = Pick<DropModel, 'drop' | 'flow' | 'surfactant'>;

/** The keys that only one kind of side takes. */
const SIDE_KEYS = { wall: ['through', 'speed', 'shift', 'wall'], inflow: ['velocity'], open: ['pressure'] } as const;
const SURVEY_SEGMENTS = 64;
/** An end is put on a side within this fraction of the reference length. */
const SNAP = 1e-3;

/** The interfaces, in the case's units. */
function interfacesOf(values: GivenValues): Interface[] {
  const given = required(values.interfaces, 'interfaces', 'setup custom needs it');
  if (given.length < 1 || given.length > CASE_LIMITS.drops)
    refuse('interfaces', `must list from 1 to ${CASE_LIMITS.drops} interfaces`);
  return given.map(({ path, points, rounding, closed = false, bubble }, index): Interface => {
    const key = `interfaces.${index}`;
    if (path) {
      forbid({ points, rounding }, key, ['points', 'rounding'], 'cannot stand with path, which takes its place');
      const [x, y] = path.map((part, axis) => functionOf(values, part, `${key}.path.${axis}`, ['s']));
      return { path: (share) => [x(share), y(share)], closed, bubble };
    }
    const corners = required(points, `${key}.path`, 'give it, or points');
    const least = closed ? 3 : 2;
    const repeats = corners.some(
      ([x, y], k) => (k > 0 || closed) && x === corners.at(k - 1)![0] && y === corners.at(k - 1)![1],
    );
    if (corners.length < least || corners.length > CASE_LIMITS.points || repeats)
      refuse(`${key}.points`, `must list from ${least} to ${CASE_LIMITS.points} points, and none twice in a row`);
    return { path: roundedPath(corners, closed, rounding), closed, bubble };
  });
}

/** The length that stands for the drop's radius, in the case's units. */
export function customLength(values: GivenValues): number {
  const extents = interfacesOf(values).map(({ path, closed }, index) => {
    const curve = QuadraticCurve.along(path, SURVEY_SEGMENTS, closed);
    const extent = Math.max(...[curve.range(0), curve.range(1)].map(([least, most]) => most - least));
    return extent > 0 ? extent : refuse(`interfaces.${index}`, 'has no length');
  });
  return values.custom?.length ?? Math.min(...extents) / 2;
}

/** An interface whose ends are moved onto the corners or the sides that they are near, so that nobody need type them exactly. */
function anchored(given: Interface, sides: readonly Side[], reach: number): Interface {
  if (given.closed) return given;
  const arcs = sides.map((side, index) => arcOf(side, sides[(index + 1) % sides.length]));
  const moves = [0, 1].map((share): PlanePoint => {
    const [x, y] = given.path(share);
    const nearest = (points: readonly PlanePoint[]): PlanePoint | undefined =>
      points
        .map(([toX, toY]): PlanePoint => [toX - x, toY - y])
        .filter((move) => Math.hypot(...move) < reach)
        .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))[0];
    return (
      nearest(sides.map(({ from }) => from)) ?? nearest(arcs.map((arc) => arc.at(arc.nearest([x, y])[0]))) ?? [0, 0]
    );
  });
  const path = (share: number): PlanePoint => {
    const [x, y] = given
      .path(share)
      .map((value, axis) => value + (1 - share) * moves[0][axis] + share * moves[1][axis]);
    return [x, y];
  };
  return { ...given, path };
}

/** Turns a case's formulas into dimensionless expressions. */
function scaledFormula(
  values: Values,
  { length, time }: Scales,
  given: number | string,
  key: string,
  unit: number,
): (x: ScalarLike, y: ScalarLike, t?: ScalarLike) => Scalar {
  return (x, y, t) => {
    const variables = {
      x: math`${length} * ${x}`,
      y: math`${length} * ${y}`,
      ...(t !== undefined && { t: math`${time} * ${t}` }),
    };
    return math`${expressionOf(values, given, key, variables)} / ${unit}`;
  };
}

function wallOf(
  values: Values,
  scales: Scales,
  side: SideValues,
  key: string,
  parts: Parts,
  plugins: readonly Plugin[],
): Omit<WallSide, 'from'> {
  const { speed, shift, through, wall } = side;
  const motion = {
    speed:
      typeof speed === 'string'
        ? scheduleOf(values, speed, `${key}.speed`).scaled(scales.time, scales.speed)
        : speed && speed / scales.speed,
    shift:
      shift === undefined ? undefined : scheduleOf(values, shift, `${key}.shift`).scaled(scales.time, scales.length),
    through: through && ([through[0] / scales.length, through[1] / scales.length] as const),
  };
  if (typeof shift === 'number') refuse(`${key}.shift`, 'must be a formula in t: a constant one would move nothing');
  if (!wall) return { kind: 'wall', ...motion };
  if (wall.tilt !== 0) refuse(`${key}.wall.tilt`, 'has no meaning here: give the side’s corners, or an acceleration');
  forbid(wall, `${key}.wall`, ['solutionAngle'], 'needs setup sessile: give adsorption');
  const { youngAngle } = wall;
  const isPattern = typeof youngAngle === 'string';
  const own = { ...values, wall: isPattern ? { ...wall, youngAngle: 90 } : wall };
  const solid = wallSide(
    under(key, () => wallModel(own, scales, parts, plugins)),
    parts.flow,
  );
  if (!isPattern) return { ...solid, ...motion };
  const angle = scaledFormula(values, scales, youngAngle, `${key}.wall.youngAngle`, 1);
  const cosine = (x: Scalar, y: Scalar): Scalar => math`cos(${DEGREE} * min(180, max(0, ${angle(x, y)})))`;
  return { ...solid, ...motion, wetting: { ...solid.wetting, cosine } };
}

function sideOf(
  values: Values,
  scales: Scales,
  side: SideValues,
  key: string,
  parts: Parts,
  plugins: readonly Plugin[],
): Side {
  const { kind, reservoir, exit } = side;
  for (const [owner, names] of Object.entries(SIDE_KEYS))
    if (owner !== kind) forbid(side, key, names, `belongs to a side of kind ${owner}, and this one is ${kind}`);
  const common = { from: [side.from[0] / scales.length, side.from[1] / scales.length] as const, reservoir, exit };
  if (kind === 'wall') return { ...common, ...wallOf(values, scales, side, key, parts, plugins) };
  if (kind === 'open')
    return {
      ...common,
      kind,
      pressure: scaledFormula(values, scales, side.pressure ?? 0, `${key}.pressure`, scales.pressure),
    };
  if (kind !== 'inflow') return { ...common, kind };
  const [alongX, alongY] = required(side.velocity, `${key}.velocity`, 'an inflow needs it').map((part, axis) =>
    scaledFormula(values, scales, part, `${key}.velocity.${axis}`, scales.speed),
  );
  return { ...common, kind, velocity: (x, y, t) => [alongX(x, y, t), alongY(x, y, t)] };
}

/** What `sides`, `interfaces` and `custom` say, in dimensionless terms. */
export function customModel(
  values: Values,
  scales: Scales,
  parts: Parts,
  plugins: readonly Plugin[],
): NonNullable<SetupModel['custom']> {
  const { length, speed } = scales;
  const { inertia, velocity, ambientVelocity, tension = 1 } = values.custom ?? {};
  if (ambientVelocity && parts.flow.passive) refuse('custom.ambientVelocity', 'has no meaning for a passive ambient');
  const [inner, outer] = Object.entries({ velocity, ambientVelocity }).map(([name, given = [0, 0]]) => {
    const [alongX, alongY] = given.map((part, axis) => functionOf(values, part, `custom.${name}.${axis}`, ['x', 'y']));
    return (x: number, y: number): PlanePoint => [
      alongX(length * x, length * y) / speed,
      alongY(length * x, length * y) / speed,
    ];
  });
  const sides = required(values.sides, 'sides', 'setup custom needs it').map((side, index) =>
    sideOf(values, scales, side, `sides.${index}`, parts, plugins),
  );
  const scaled = interfacesOf(values).map(({ path, ...rest }): Interface => ({
    ...rest,
    path: (share) => [path(share)[0] / length, path(share)[1] / length],
  }));
  return {
    sides,
    interfaces: scaled.map((each) => anchored(each, sides, SNAP * parts.drop.radius)),
    inertia,
    velocity: (velocity ?? ambientVelocity) && ((x, y, fluid) => (fluid === 'inner' ? inner : outer)(x, y)),
    tension:
      typeof tension === 'number'
        ? tension / parts.flow.We
        : scaledFormula(values, scales, tension, 'custom.tension', parts.flow.We),
  };
}
