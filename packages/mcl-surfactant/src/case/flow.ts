import {
  compileFunction,
  math,
  parseFormula,
  toScalar,
  variable,
  type Scalar,
  type ScalarLike,
} from '@meniscus/expression';
import type { FlowModel } from '../model.js';
import type { Scales } from './api.js';
import { brief, forbid, refuse, required, under } from './messages.js';
import { cosineOf, formulaConstants } from './scales.js';
import type { Values } from './schema.js';

type Fluids = Pick<FlowModel, 'Re' | 'Ca' | 'passive' | 'densityRatio' | 'viscosityRatio'>;

const NO_AMBIENT = { passive: true, densityRatio: 0, viscosityRatio: 0 };

function fluidsOf(values: Values, { length, speed, tension }: Scales): Fluids {
  if (values.units === 'SI') {
    const { drop, ambient } = values.fluids;
    const numbers = { Re: (drop.density * speed * length) / drop.viscosity, Ca: (drop.viscosity * speed) / tension };
    if (ambient === 'passive') return { ...numbers, ...NO_AMBIENT };
    const [densityRatio, viscosityRatio] = [ambient.density / drop.density, ambient.viscosity / drop.viscosity];
    return { ...numbers, passive: false, densityRatio, viscosityRatio };
  }
  const { flow } = values;
  const { Re, Ca } = flow;
  if (flow.ambient) {
    forbid(
      flow,
      'flow',
      ['densityRatio', 'viscosityRatio'],
      'has no meaning with ambient: passive; remove one of them',
    );
    return { Re, Ca, ...NO_AMBIENT };
  }
  const why = 'give both ratios, or ambient: passive for a free surface';
  const densityRatio = required(flow.densityRatio, 'flow.densityRatio', why);
  return {
    Re,
    Ca,
    passive: false,
    densityRatio,
    viscosityRatio: required(flow.viscosityRatio, 'flow.viscosityRatio', why),
  };
}

/** The key of the acceleration, which differs between the systems of units. */
export function accelerationKey({ units }: Values): string {
  return units === 'SI' ? 'acceleration' : 'flow.acceleration';
}

/** The body force per mass along x, y and z, with gravity and tilt, as a dimensionless function of time. */
export function bodyForceOf(values: Values, scales: Scales): (time: ScalarLike) => [Scalar, Scalar, Scalar] {
  const { gravity, wall, time } = values;
  const key = accelerationKey(values);
  const [first, second, third] = values.units === 'SI' ? values.acceleration : values.flow.acceleration;
  if (third !== undefined && !values.isSpatial) refuse(key, 'has three entries, which needs geometry: 3d');
  const given = third === undefined ? [first, 0, second] : [first, second, third];
  const keys = (third === undefined ? [0, 0, 1] : [0, 1, 2]).map((entry) => `${key}.${entry}`);
  const weight = [gravity * cosineOf(wall.tilt - 90), 0, -gravity * cosineOf(wall.tilt)];
  const part = (axis: number, at: ScalarLike): Scalar => {
    const entry = given[axis];
    const names = { t: math`${scales.time} * ${at}`, ...formulaConstants(values) };
    const own = typeof entry === 'string' ? parseFormula(entry, names) : toScalar(entry);
    return math`(${own} + ${weight[axis]}) * ${scales.time / scales.speed}`;
  };
  const t = variable('t');
  keys.forEach((own, axis) => {
    const evaluate = compileFunction(
      under(own, () => part(axis, t)),
      [t],
    );
    for (let sample = 0; sample <= 100; sample++) {
      const at = (time.end * sample) / 100;
      if (!Number.isFinite(evaluate(at / scales.time))) refuse(own, `is not finite at t = ${brief(at)}`);
    }
  });
  return (at) => [part(0, at), part(1, at), part(2, at)];
}

/** The fluids and the body force. */
export function flowModel(values: Values, scales: Scales): FlowModel {
  const force = bodyForceOf(values, scales);
  const parts = force(variable('t'));
  const [x, , y] = force(0).map((part) => compileFunction(part, [])() + 0);
  const sideways = parts[0].constant !== 0 || parts[1].constant !== 0;
  if (sideways && values.geometry === 'axisymmetric' && !values.isSpatial) {
    refuse(
      values.gravity * cosineOf(values.wall.tilt - 90) ? 'wall.tilt' : accelerationKey(values),
      'gives a sideways force, which a round drop cannot take: use geometry: planar or 3d',
    );
  }
  const fluids = fluidsOf(values, scales);
  return {
    ...fluids,
    We: fluids.Re * fluids.Ca,
    acceleration: [x, y],
    steady: parts.every((expression) => expression.constant !== undefined),
    sideways,
    accelerationAt: (at) => [force(at)[0], force(at)[2]],
  };
}
