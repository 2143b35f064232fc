import { capRadius, dimensionOf, unitCapVolume } from '../cap.js';
import type { CapModel, Geometry } from '../model.js';
import type { Scales } from './api.js';
import { alternatives, refuse } from './messages.js';
import type { GivenValues, Values } from './schema.js';

export const DEGREE = Math.PI / 180;

/** The cosine of an angle in degrees, exactly 0 at right angles. */
export function cosineOf(degrees: number): number {
  return Math.abs(degrees % 180) === 90 ? 0 : Math.cos(degrees * DEGREE);
}

/** The units that an SI case's formulas may name. */
export function formulaConstants({ units }: GivenValues): Record<string, number> {
  return units === 'SI' ? { mm: 1e-3, um: 1e-6, ms: 1e-3, us: 1e-6 } : {};
}

const SIZES = ['volume', 'curvatureRadius', 'contactRadius', 'diameter'] as const;

/** The key that gives the drop's size. */
export function sizeKey(drop: Values['drop'], key = 'drop'): (typeof SIZES)[number] {
  const [first, second] = SIZES.filter((name) => drop[name] !== undefined);
  if (!first) refuse(key, `needs a size: one of ${alternatives(SIZES)}`);
  if (second) refuse(`${key}.${second}`, `and ${key}.${first} both give the size: keep one`);
  return first;
}

/** The drop at the start, in units of a length and a speed. */
export function capModel(geometry: Geometry, drop: Values['drop'], length: number, speed: number): CapModel {
  const [key, angle, power] = [sizeKey(drop), drop.angle * DEGREE, dimensionOf(geometry)];
  const size = drop[key]! / length ** (key === 'volume' ? power : 1);
  const curvatureRadius = {
    volume: capRadius(geometry, size, angle),
    curvatureRadius: size,
    contactRadius: size / Math.sin(angle),
    diameter: capRadius(geometry, unitCapVolume(geometry, Math.PI) * (size / 2) ** power, angle),
  }[key];
  const volume = key === 'volume' ? size : unitCapVolume(geometry, angle) * curvatureRadius ** power;
  return {
    angle,
    center: drop.center / length,
    curvatureRadius,
    contactRadius: curvatureRadius * Math.sin(angle),
    volume,
    radius: capRadius(geometry, volume, Math.PI),
    impactSpeed: drop.impactSpeed / speed,
  };
}

/** The scales of a case. The speed is that at which inertia or viscosity, whichever is greater, balances tension. */
export function scalesOf(values: Values): Scales {
  if (values.units !== 'SI') return { length: 1, speed: 1, time: 1, pressure: 1, tension: 1, surface: 1, bulk: 1 };
  const { cleanTension: tension, fluids, surfactant = Object.values(values.surfactants ?? {}).at(0) } = values;
  const { density, viscosity } = fluids.drop;
  if (density === 0) refuse('fluids.drop.density', 'must be above 0');
  const length = capModel(values.geometry, values.drop, 1, 1).radius;
  const speed = Math.min(tension / viscosity, Math.sqrt(tension / (density * length)));
  const surface = surfactant?.capacity ?? 1;
  const bulk = surfactant?.affinity ? surfactant.initial.bulk || 1 / surfactant.affinity : surface / length;
  return { length, speed, time: length / speed, pressure: density * speed ** 2, tension, surface, bulk };
}
