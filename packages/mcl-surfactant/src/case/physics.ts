// The built-in parts that a case's keys ask for, in dimensionless terms. Temperatures stay in kelvin.
import { compileFunction, math, sum, type ScalarLike } from '@meniscus/expression';
import { evaporation, heat, rheology, solute, surfaceViscosity } from '@meniscus/two-phase';
import type { Kinematics, Physics } from '@meniscus/two-phase';
import type { FlowModel } from '../model.js';
import type { Scales } from './api.js';
import { expressionOf, functionOf } from './formulas.js';
import { lawOf, startState, stateOn } from './materials.js';
import { brief, refuse, required } from './messages.js';
import type { GivenPhysical, GivenValues } from './schema.js';

/** The formula of a wall's temperature is checked at so many times and places. */
const SAMPLES = 20;

/** The first of these keys that a case gives. */
export function physicsKeyOf(values: GivenValues): string | undefined {
  const keys = ['evaporation', 'heat', 'solutes', 'surfactants', 'surfaceViscosity'];
  if (values.units === 'SI' && typeof values.fluids.drop.viscosity === 'string') return 'fluids.drop.viscosity';
  return values.surfactant?.micelles
    ? 'surfactant.micelles'
    : keys.find((key) => Reflect.get(values, key) !== undefined);
}

function evaporationPart(values: GivenPhysical, scales: Scales): Physics {
  const { saturation, diffusivity, humidity } = values.evaporation!;
  const { density } = values.fluids.drop;
  const key = 'evaporation.saturation';
  if (values.geometry === 'planar' && !values.sides?.some(({ reservoir }) => reservoir))
    refuse(
      'evaporation',
      'has no steady rate for a planar drop in an unbounded gas: use geometry: axisymmetric, or setup: custom with a reservoir side',
    );
  const start = startState(values);
  const [pure, first] = [{ ...start, solute: () => 0 }, start].map((state) =>
    compileFunction(lawOf(values, key, saturation, state), [])(),
  );
  for (const value of [pure, first])
    if (!(value > 0 && value < density))
      refuse(key, `is ${brief(value)} kg/m³ at the start, and must lie between 0 and the drop’s density`);
  return evaporation({
    saturation: (on) => math`${lawOf(values, key, saturation, stateOn(values, scales, on))} / ${density}`,
    diffusivity: diffusivity / (scales.speed * scales.length),
    ambient: (humidity * pure) / density,
  });
}

function checkWallTemperature(values: GivenPhysical, formula: string, length: number): void {
  const key = 'heat.wallTemperature';
  const at = functionOf(values, formula, key, ['x', 'y', 't']);
  for (let sample = 0; sample <= SAMPLES; sample++) {
    const [x, t] = [(2 * length * sample) / SAMPLES, (values.time.end * sample) / SAMPLES];
    const least = Math.min(at(x, 0, 0), at(x, 0, t), at(0, 0, t));
    if (least < values.temperature! / 4) refuse(key, `falls to ${brief(least)} K: a formula gives kelvin`);
  }
}

function heatPart(values: GivenPhysical, { length, speed, time, pressure }: Scales): Physics {
  const { conductivity, capacity, latentHeat, tensionSlope, wallTemperature, ambient } = values.heat!;
  const temperature = required(values.temperature, 'temperature', 'heat needs it, as in "25 °C"');
  const isPassive = values.fluids.ambient === 'passive';
  const isSessile = (values.setup ?? 'sessile') === 'sessile';
  if (ambient && isPassive && ambient.capacity !== undefined)
    refuse('heat.ambient.capacity', 'has no meaning for a passive gas, which conducts quasi-steadily');
  if (ambient && !isPassive)
    required(ambient.capacity, 'heat.ambient.capacity', 'an ambient fluid that is not passive needs it');
  if (ambient && isPassive && values.geometry === 'planar' && !isSessile && values.setup !== 'custom')
    refuse('heat.ambient', 'has no steady field around a planar drop in an unbounded gas: use geometry: axisymmetric');
  if (wallTemperature !== undefined && values.setup === 'free')
    refuse('heat.wallTemperature', 'has no meaning in setup free');
  if (typeof wallTemperature === 'string') checkWallTemperature(values, wallTemperature, length);
  const unit = values.fluids.drop.density * speed * length;
  return heat({
    inner: { conductivity: conductivity / unit, capacity },
    outer: ambient && { ...ambient, conductivity: ambient.conductivity / unit },
    ...{ temperature, latentHeat, insulated: isSessile, tensionSlope: tensionSlope / (pressure * length) },
    wallTemperature:
      typeof wallTemperature === 'string'
        ? (x, y, t) =>
            expressionOf(values, wallTemperature, 'heat.wallTemperature', {
              x: math`${length} * ${x}`,
              y: math`${length} * ${y}`,
              t: math`${time} * ${t}`,
            })
        : wallTemperature,
  });
}

function rheologyPart(values: GivenPhysical, scales: Scales, formula: string): Physics {
  const unit = scales.pressure * scales.time;
  return rheology({
    viscosity(rate, on) {
      const shearRate = math`${rate} / ${scales.time}`;
      return math`${lawOf(values, 'fluids.drop.viscosity', formula, stateOn(values, scales, on), { shearRate })} / ${unit}`;
    },
  });
}

function surfaceViscosityPart(values: GivenValues, { pressure, time, length }: Scales, { Re }: FlowModel): Physics {
  const unit = values.units === 'SI' ? pressure * time * length : Re;
  const prefixes = values.surfactant
    ? ['']
    : Object.keys((values.units === 'SI' && values.surfactants) || {}).map((name) => `${name} `);
  const coefficient = (name: 'shear' | 'dilatational'): number | ((on: Kinematics) => ScalarLike) => {
    const [given, key] = [values.surfaceViscosity![name], `surfaceViscosity.${name}`];
    if (typeof given === 'number') return given / unit;
    if (prefixes.length === 0) refuse(key, 'is a formula in coverage, and the case has no surfactant');
    const bare = functionOf(values, given, key, ['coverage'])(0);
    if (bare < 0) refuse(key, `must not be negative, but is ${brief(bare)} on a bare surface`);
    return (on) => {
      const coverage = math`max(0, ${sum(prefixes.map((prefix) => on.field(`${prefix}coverage`)))})`;
      return math`${expressionOf(values, given, key, { coverage })} / ${unit}`;
    };
  };
  return surfaceViscosity({ shear: coefficient('shear'), dilatational: coefficient('dilatational') });
}

/** The parts for a case's evaporation, heat, solutes and viscosities. */
export function builtInParts(values: GivenValues, scales: Scales, flow: FlowModel): Physics[] {
  const viscousSurface = values.surfaceViscosity ? [surfaceViscosityPart(values, scales, flow)] : [];
  if (values.units !== 'SI') return viscousSurface;
  const { viscosity } = values.fluids.drop;
  const solutes = Object.entries(values.solutes ?? {}).map(([name, { diffusivity, initial }]) =>
    solute(name, { diffusivity: diffusivity / (scales.speed * scales.length), initial: initial / scales.bulk }),
  );
  const warm = values.heat ? [heatPart(values, scales)] : [];
  return [
    ...(values.evaporation ? [evaporationPart(values, scales)] : []),
    ...warm,
    ...solutes,
    ...(typeof viscosity === 'string' ? [rheologyPart(values, scales, viscosity)] : []),
    ...viscousSurface,
  ];
}
