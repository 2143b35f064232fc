import { NumericalError } from '@meniscus/core';
import { baseArea, capAngle, capArea, capRadius, dimensionOf } from '../cap.js';
import type { Geometry } from '../model.js';
import { YoungLaplace, type Bond, type Hold, type Shape } from './young-laplace.js';

/**
 * The half width, in capillary lengths, past which a puddle's edges no longer feel each other. The error of `puddle`
 * falls exponentially with it if planar, and as its inverse square if round.
 */
const PUDDLE_WIDTH = { planar: 30, axisymmetric: 1000 };

/** The half width, in capillary lengths, that collocation resolves. */
const WIDEST = 1e6;

/** No hanging drop has a greater volume, in capillary lengths. The most is 5.2 or 18.9, at a contact angle of 0. */
const HEAVIEST = { planar: 5.3, axisymmetric: 19.2 };

export function capShape(geometry: Geometry, volume: number, angle: number): Shape {
  const radius = capRadius(geometry, volume, angle);
  return {
    angle,
    cosine: Math.cos(angle),
    contactRadius: radius * Math.sin(angle),
    height: 2 * radius * Math.sin(angle / 2) ** 2,
    area: capArea(geometry, radius, angle),
    outline: (share) => [
      radius * Math.sin(angle * (1 - share)),
      radius * (Math.cos(angle * (1 - share)) - Math.cos(angle)),
    ],
  };
}

/** A wide puddle, from the balances of force across its edge and on its base. */
function puddle(geometry: Geometry, volume: number, angle: number, bond: number): Shape {
  const [sine, half, capillary] = [Math.sin(angle), Math.cos(angle / 2), 1 / Math.sqrt(bond)];
  const slack = 2 * Math.sin(angle / 4) ** 2;
  let height = 2 * capillary * Math.sin(angle / 2);
  let radius = (volume + (2 * sine) / bond) / (2 * height);
  for (let iteration = 0; geometry === 'axisymmetric' && iteration < 4; iteration++) {
    radius = (sine + Math.sqrt(sine ** 2 + (bond ** 2 * height * volume) / Math.PI)) / (bond * height);
    const hoop = ((4 / 3) * capillary * slack * (1 + half + half ** 2)) / radius;
    height = capillary * Math.sqrt(4 * Math.sin(angle / 2) ** 2 + 2 * hoop);
  }
  const edge = 2 * capillary * slack * (geometry === 'planar' ? 2 : 2 * Math.PI * radius);
  return { angle, cosine: Math.cos(angle), contactRadius: radius, height, area: baseArea(geometry, radius) + edge };
}

/**
 * The stable shape of a drop under a body force, or `undefined` if there is none. It is followed from the weightless
 * cap as the force grows; a drop falls where that path folds, branches or cuts the wall.
 */
export function restingShape(geometry: Geometry, volume: number, hold: Hold, bond: Bond): Shape | undefined {
  const angle = 'cosine' in hold ? Math.acos(hold.cosine) : capAngle(geometry, volume, hold.radius);
  const cap = capShape(geometry, volume, angle);
  const strength = Math.hypot(...bond);
  if (strength === 0) return cap;
  const hangingVolume = volume * Math.max(0, bond[1]) ** (dimensionOf(geometry) / 2);
  if (hangingVolume > HEAVIEST[geometry] || Math.abs(bond[0]) * volume >= 2) return undefined;

  const round = geometry === 'axisymmetric';
  const radius = capRadius(geometry, volume, angle);
  const length = radius * angle;
  const sits = 'cosine' in hold && bond[0] === 0 && bond[1] < 0;
  const widthAt = (force: number): number => {
    const base = (volume * Math.sqrt(force)) / (2 * Math.sin(angle / 2));
    return Math.sqrt(force) * Math.max(length, !sits ? 0 : round ? Math.sqrt(base / Math.PI) : base / 2);
  };
  if (sits && widthAt(strength) > PUDDLE_WIDTH[geometry]) return puddle(geometry, volume, angle, strength);
  if (widthAt(strength) > WIDEST) return undefined;
  // Nodes crowd into a puddle's edge, and into the neck of a round drop on a small base.
  const neck = round ? length / cap.contactRadius : 1;
  const crowdingAt = (force: number): number => 0.5 * Math.log(1 + widthAt(force) + neck);
  const size = 8 * Math.ceil(2 + (round ? 1.25 : 2.25) * crowdingAt(strength));
  const equation = new YoungLaplace(round, volume, hold, size);

  // The force grows geometrically along the path, from where it first bends the cap.
  const span = Math.log1p(strength * (length * neck) ** 2);
  let [unknowns, progress, stride] = [equation.cap(radius, angle, crowdingAt(0)), 0, Math.min(1, 1.5 / span)];
  const stable = equation.solve(unknowns.slice(), [0, 0], 1e-3);
  let slope = new Float64Array(unknowns.length);
  while (stride > Math.max(1e-7, sits ? 0 : 1e-3 * (1 - progress))) {
    const next = Math.min(1, progress + stride);
    const share = Math.expm1(next * span) / Math.expm1(span);
    const force: Bond = [bond[0] * share, bond[1] * share];
    const trial = unknowns.map((value, k) => value + slope[k] * (next - progress));
    equation.grade(crowdingAt(strength * share));
    const shape = equation.solve(trial, force, next === 1 ? 1e-7 : 1e-3) * stable > 0 && equation.shape(trial, force);
    if (shape && next === 1) return shape;
    stride = (next - progress) * (shape ? 1.3 : 0.4);
    if (!shape) continue;
    slope = trial.map((value, k) => (value - unknowns[k]) / (next - progress));
    [unknowns, progress] = [trial, next];
  }
  if (sits) throw new NumericalError('The Young-Laplace equation did not converge for this drop.');
  return undefined;
}
