import {
  compileFunction,
  math,
  parseFormula,
  toScalar,
  variable,
  type Scalar,
  type ScalarLike,
} from '@meniscus/expression';
import { restState } from '../equilibrium/rest.js';
import { findRoot } from '@meniscus/core';
import type { CapModel, DropModel, FlowModel, SurfactantModel, WallAdsorptionModel, WallModel } from '../model.js';
import type { Plugin, Scales } from './api.js';
import { resolveFrictionLaw, resolveIsotherm } from './laws.js';
import { brief, forbid, refuse, required, under } from './messages.js';
import { cosineOf, DEGREE, formulaConstants } from './scales.js';
import type { Values } from './schema.js';

type Wetting = Pick<WallModel, 'youngCosine' | 'uniform' | 'youngCosineAt' | 'hysteresis'>;

/** In three dimensions, a formula for the angle is checked at so many points of the line. */
const LINE_SAMPLES = 72;

function uniformWetting(youngCosine: number, hysteresis = 0): Wetting {
  return { youngCosine, uniform: true, youngCosineAt: () => toScalar(youngCosine), hysteresis };
}

/** The Young angle of a formula in degrees, at a dimensionless position. Only three dimensions have a y. */
function youngAngleOf(formula: string, values: Values, length: number, x: ScalarLike, y: ScalarLike): Scalar {
  const across = values.isSpatial ? { y: math`${length} * ${y}` } : undefined;
  return parseFormula(formula, { x: math`${length} * ${x}`, ...across, ...formulaConstants(values) });
}

/** Its cosine. Away from the drop the angle may leave 0° to 180°, and is held at those. */
export function youngCosineOf(...given: Parameters<typeof youngAngleOf>): Scalar {
  return math`cos(${DEGREE} * min(180, max(0, ${youngAngleOf(...given)})))`;
}

/** A Young angle that varies along the wall. */
function patternedWetting(formula: string, values: Values, length: number, drop: CapModel): Wetting {
  const key = 'wall.youngAngle';
  const [x, y] = [variable('x'), variable('y')];
  const angle = under(key, () => compileFunction(youngAngleOf(formula, values, length, x, y), [x, y]));
  const count = values.isSpatial ? LINE_SAMPLES : values.geometry === 'planar' ? 2 : 1;
  for (let sample = 0; sample < count; sample++) {
    const [along, across] = [0, 90].map((lag) => drop.contactRadius * cosineOf((360 * sample) / count - lag));
    const value = angle(drop.center + along, across);
    if (value >= 0 && value <= 180) continue;
    const place = `x = ${brief((drop.center + along) * length)}${values.isSpatial ? `, y = ${brief(across * length)}` : ''}`;
    refuse(key, `must be between 0° and 180°, but is ${brief(value)} at the contact point ${place}`);
  }
  const youngCosineAt = (position: ScalarLike): Scalar => youngCosineOf(formula, values, length, position, 0);
  return {
    youngCosine: cosineOf(angle(drop.center + drop.contactRadius, 0)),
    uniform: false,
    youngCosineAt,
    hysteresis: 0,
  };
}

function wettingOf(values: Values, length: number, drop: CapModel): Wetting {
  const { wall } = values;
  if (wall.advancingAngle !== undefined || wall.recedingAngle !== undefined) {
    forbid(wall, 'wall', ['youngAngle'], 'cannot stand with advancingAngle and recedingAngle, which take its place');
    const advancing = required(wall.advancingAngle, 'wall.advancingAngle', 'recedingAngle needs it');
    const receding = required(wall.recedingAngle, 'wall.recedingAngle', 'advancingAngle needs it');
    if (receding > advancing)
      refuse('wall.recedingAngle', `must be at most advancingAngle, ${advancing}°, not ${receding}°`);
    const [low, high] = [cosineOf(advancing), cosineOf(receding)];
    return uniformWetting((high + low) / 2, (high - low) / 2);
  }
  if (wall.pinned) wall.youngAngle ??= values.drop.angle;
  const angle = required(wall.youngAngle, 'wall.youngAngle', 'give it, or advancingAngle and recedingAngle');
  return typeof angle === 'string' ? patternedWetting(angle, values, length, drop) : uniformWetting(cosineOf(angle));
}

/** A wall that holds `ratio` times the interface's excess. */
function proportional({ isotherm, drop }: SurfactantModel, ratio: number): WallAdsorptionModel | undefined {
  return ratio > 0 ? { isotherm, capacity: ratio, affinity: drop!.lambda } : undefined;
}

function adsorptionOf(
  values: Values,
  scales: Scales,
  surfactant: SurfactantModel | undefined,
  plugins: readonly Plugin[],
): WallAdsorptionModel | undefined {
  const { adsorption, solutionAngle } = values.wall;
  const key = 'wall.adsorption';
  if (!surfactant?.drop) {
    forbid(values.wall, 'wall', ['adsorption', 'solutionAngle'], 'needs a surfactant that is soluble in the drop');
  }
  if (!adsorption || !surfactant) return undefined;
  if (solutionAngle !== undefined) refuse('wall.solutionAngle', `takes the place of ${key}: keep one`);
  if (adsorption.ratio !== undefined) {
    forbid(adsorption, key, ['isotherm', 'capacity', 'affinity'], 'cannot stand with ratio, which takes its place');
    return proportional(surfactant, adsorption.ratio);
  }
  const capacity = required(adsorption.capacity, `${key}.capacity`, 'give it, or ratio') / scales.surface;
  const isotherm = adsorption.isotherm
    ? resolveIsotherm(adsorption.isotherm, `${key}.isotherm`, plugins)
    : surfactant.isotherm;
  adsorption.isotherm ??= values.surfactant!.isotherm;
  adsorption.affinity ??= values.units === 'SI' ? values.surfactant!.affinity! : values.surfactant!.lambda!;
  return capacity > 0 ? { isotherm, capacity, affinity: adsorption.affinity * scales.bulk } : undefined;
}

/** The wall, without any adsorption that `solutionAngle` implies. Fills its defaults into `values`. */
export function wallModel(
  values: Values,
  scales: Scales,
  { drop, flow, surfactant }: { drop: CapModel; flow: FlowModel; surfactant: SurfactantModel | undefined },
  plugins: readonly Plugin[],
): WallModel {
  const { wall } = values;
  const { length } = scales;
  if (wall.frictionLaw === undefined) wall.lineFriction ??= 0;
  else if (wall.lineFriction) refuse('wall.lineFriction', 'cannot stand with frictionLaw, which takes its place');
  if (!flow.passive) wall.frictionRatio ??= flow.viscosityRatio;
  if (wall.carryOver && !surfactant) refuse('wall.carryOver', 'needs a surfactant');
  const start = drop.center + drop.contactRadius;
  return {
    ...wettingOf(values, length, drop),
    pinned: wall.pinned,
    slipLength: wall.slipLength / length,
    frictionRatio: flow.passive ? 0 : wall.frictionRatio!,
    lineFriction: (wall.lineFriction ?? 0) / (values.units === 'SI' ? values.fluids.drop.viscosity : 1),
    frictionLaw:
      wall.frictionLaw === undefined
        ? undefined
        : resolveFrictionLaw(wall.frictionLaw, plugins, formulaConstants(values), length, start),
    adsorption: adsorptionOf(values, scales, surfactant, plugins),
    ...(wall.carryOver ? { carryOver: wall.carryOver } : {}),
  };
}

/** The model with the wall adsorption at which its drop rests at `degrees`. */
export function withSolutionAngle(model: DropModel, degrees: number): DropModel {
  const key = 'wall.solutionAngle';
  const { wall, flow, surfactant } = model;
  if (wall.pinned || !wall.uniform || wall.hysteresis > 0)
    refuse(key, 'needs a free contact line and a single youngAngle');
  const withRatio = (ratio: number): DropModel => ({
    ...model,
    wall: { ...wall, adsorption: proportional(surfactant!, ratio) },
  });
  const angleAt = (ratio: number): number => {
    // A tilt would only slide the drop, so the angle is that on a level wall.
    const { state, shape } = restState(withRatio(ratio), [0, flow.acceleration[1]]);
    return shape && state === 'resting' ? shape.angle / DEGREE : state === 'film' ? 0 : 180;
  };
  const bare = angleAt(0);
  if (bare < degrees - 1e-9) {
    refuse(
      key,
      `must be at most ${brief(bare)}°, where the drop rests with nothing on the wall: adsorption only lowers it`,
    );
  }
  let high = 1;
  while (high < 1e4 && angleAt(high) > degrees) high *= 4;
  const ratio = findRoot((trial) => degrees - angleAt(trial), 0, high, 1e-12);
  const reached = angleAt(ratio);
  if (Math.abs(reached - degrees) > 1e-5) {
    refuse(
      key,
      `cannot be reached: with the surfactant that this drop holds, the nearest resting angle is ${brief(reached)}°`,
    );
  }
  return withRatio(ratio);
}
