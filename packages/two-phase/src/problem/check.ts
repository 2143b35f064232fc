import { InputError, warn } from '@meniscus/core';
import type { TwoPhaseProblem } from '../physics/api.js';
import { checkProblemKeys } from './keys.js';
import type { Fluid, Side } from './types.js';

/** Refuses input with a sentence that opens with its key. */
export function demand(holds: boolean, key: string, what: string): void {
  if (!holds) throw new InputError(`${key} ${what}.`, { key });
}

function within(value: number | undefined, key: string, least: number, most = Number.MAX_VALUE): void {
  const range = most >= Number.MAX_VALUE ? `a number of at least ${least}` : `from ${least} to ${most}`;
  demand(value === undefined || (value >= least && value <= most), key, `must be ${range}, but is ${value}`);
}

function positive(value: number | undefined, key: string): void {
  demand(value !== undefined && value > 0 && Number.isFinite(value), key, `must be a positive number, but is ${value}`);
}

function isPoint(point: readonly number[] | undefined): boolean {
  return point?.length === 2 && point.every(Number.isFinite);
}

function checkFluid(fluid: Fluid | undefined, key: string): void {
  within(fluid?.density ?? NaN, `${key}.density`, 0);
  positive(fluid?.viscosity, `${key}.viscosity`);
}

function checkSide(side: Side, next: Side, key: string, problem: TwoPhaseProblem): void {
  const kinds = ['wall', 'inflow', 'open', 'symmetry', 'axis', 'periodic'];
  const revolved = problem.geometry === 'axisymmetric';
  demand(kinds.includes(side.kind), `${key}.kind`, `must be one of ${kinds.join(', ')}`);
  demand(side.from[0] !== next.from[0] || side.from[1] !== next.from[1], `${key}.from`, 'repeats the next corner');
  demand(!revolved || side.from[0] >= 0, `${key}.from`, 'has a negative radius');
  const onAxis = revolved && side.from[0] === 0 && next.from[0] === 0 && !(side.kind === 'wall' && side.through);
  demand(
    onAxis === (side.kind === 'axis'),
    `${key}.kind`,
    'must be "axis" on x = 0 of an axisymmetric problem, and nowhere else',
  );
  if (side.kind === 'inflow') demand(typeof side.velocity === 'function', `${key}.velocity`, 'must be a function');
  if (side.kind !== 'wall') return;
  for (const length of [side.slipLength].flat()) within(length, `${key}.slipLength`, 0, Infinity);
  const { speed = 0, shift, through } = side;
  demand(
    typeof speed === 'function' || Number.isFinite(speed),
    `${key}.speed`,
    'must be a finite number, or a function of time',
  );
  demand(shift === undefined || typeof shift === 'function', `${key}.shift`, 'must be a function of time');
  demand(!through || isPoint(through), `${key}.through`, 'must be a point [x, y]');
  const { angle, hysteresis, friction, cosine } = side.wetting ?? {};
  if (angle !== undefined && cosine) warn(`${key}.wetting has both angle and cosine, and the angle is ignored.`);
  within(angle, `${key}.wetting.angle`, 0, 180);
  within(hysteresis, `${key}.wetting.hysteresis`, 0, 1);
  if (typeof friction === 'number') within(friction, `${key}.wetting.friction`, 0);
}

/** Refuses what is wrong in the numbers themselves. Where the interfaces lie is checked with the outline. */
export function checkProblem(problem: TwoPhaseProblem): void {
  const { sides, interfaces, acceleration, geometry = 'planar' } = problem;
  demand(geometry !== '3d', 'geometry', 'is "3d", which needs spatialDrop in place of twoPhase');
  demand(geometry === 'planar' || geometry === 'axisymmetric', 'geometry', 'must be "planar" or "axisymmetric"');
  const fewest = sides?.some?.((side) => side?.kind === 'wall' && side.through) ? 2 : 3;
  demand(sides?.length >= fewest && sides.length <= 1000, 'sides', `must list from ${fewest} to 1000 sides`);
  demand(interfaces?.length >= 1 && interfaces.length <= 100, 'interfaces', 'must list from 1 to 100 interfaces');
  checkProblemKeys(problem);
  demand(Array.isArray(problem.physics ?? []), 'physics', 'must be a list of parts');
  interfaces.forEach(({ path }, k) => demand(typeof path === 'function', `interfaces.${k}.path`, 'must be a function'));
  sides.forEach(({ from }, k) => demand(isPoint(from), `sides.${k}.from`, 'must be a point [x, y]'));
  const next = (k: number): Side => sides[(k + 1) % sides.length];
  sides.forEach((side, k) => checkSide(side, next(k), `sides.${k}`, problem));
  checkFluid(problem.inner, 'inner');
  if (problem.outer !== 'passive') checkFluid(problem.outer, 'outer');
  if (typeof problem.tension !== 'function') positive(problem.tension, 'tension');
  if (acceleration && typeof acceleration !== 'function') {
    demand(acceleration.length === 2 && acceleration.every(Number.isFinite), 'acceleration', 'must be a vector [x, y]');
    demand(geometry === 'planar' || acceleration[0] === 0, 'acceleration', 'must point along the axis');
  }
  within(problem.tolerance, 'tolerance', 1e-7, 0.1);
  for (const key of ['length', 'maxStep', 'cutLength'] as const)
    if (problem[key] !== undefined) positive(problem[key], key);
  const { topology = 'fixed', cutLength } = problem;
  demand(topology === 'fixed' || topology === 'free', 'topology', 'must be "fixed" or "free"');
  demand(topology === 'free' || cutLength === undefined, 'cutLength', 'needs topology "free"');
}
