import { checkKeys } from '@meniscus/core';
import type { TwoPhaseProblem } from '../physics/api.js';
import type { Side } from './types.js';

const PROBLEM_KEYS = [
  ...['geometry', 'sides', 'interfaces', 'inner', 'outer', 'tension', 'acceleration', 'inertia', 'velocity'],
  ...['physics', 'tolerance', 'length', 'maxStep', 'surfactant', 'topology', 'cutLength'],
];
const WETTING_KEYS = ['angle', 'cosine', 'hysteresis', 'pinned', 'friction', 'adsorption', 'carryOver'];
const SIDE_KEYS: Readonly<Partial<Record<Side['kind'], readonly string[]>>> = {
  wall: ['slipLength', 'speed', 'shift', 'through', 'wetting'],
  inflow: ['velocity'],
  open: ['pressure'],
};

const each = (names: readonly string[], advice: string): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, advice]));

/** The names that case files have for these things. */
const WETTING_ALIASES = {
  ...each(['youngAngle', 'contactAngle'], 'angle'),
  ...each(['lineFriction', 'frictionLaw'], 'friction'),
  ...each(['advancingAngle', 'recedingAngle'], 'give the angle whose cosine is their mean, and hysteresis'),
  ...each(['solutionAngle'], 'adsorption'),
  ...each(['slipLength', 'speed'], 'it belongs to the side, beside wetting'),
};
const PROBLEM_ALIASES = {
  ...each(['gravity', 'tilt'], 'acceleration'),
  ...each(['cleanTension', 'surfaceTension'], 'tension'),
  ...each(['fluids', 'flow', 'drop', 'density', 'viscosity', 'Re', 'Ca'], 'give the fluids as inner and outer'),
  ...each(['wall', 'domain', 'wetting', 'slipLength', 'youngAngle'], 'the domain and its walls are given as sides'),
  ambient: 'outer',
  axisymmetric: 'geometry',
  scheme: 'tolerance',
  step: 'maxStep',
  impactSpeed: 'velocity',
  ...each(['parts', 'plugins'], 'physics'),
};

function checkSideKeys(side: Side, key: string): void {
  const own = SIDE_KEYS[side.kind] ?? [];
  const misplaced = [...WETTING_KEYS, ...Object.keys(WETTING_ALIASES)].filter((name) => !own.includes(name));
  // A key of another kind of side is left by spreading one side into another, so it only gets the warning.
  const aliases =
    side.kind === 'wall' ? { ...each(misplaced, 'it belongs in wetting'), velocity: 'speed', slip: 'slipLength' } : {};
  checkKeys(key, side, ['from', 'kind', 'reservoir', 'exit', ...own], { aliases });
  if (side.kind === 'wall') checkKeys(`${key}.wetting`, side.wetting, WETTING_KEYS, { aliases: WETTING_ALIASES });
}

/** Refuses misspelt keys and the names that case files use, and warns of any other unknown key. */
export function checkProblemKeys(problem: TwoPhaseProblem): void {
  checkKeys('twoPhase', problem, PROBLEM_KEYS, { aliases: PROBLEM_ALIASES });
  problem.sides.forEach((side, index) => checkSideKeys(side, `sides.${index}`));
  problem.interfaces.forEach((given, index) => checkKeys(`interfaces.${index}`, given, ['path', 'closed', 'bubble']));
  for (const key of ['inner', 'outer'] as const) {
    const fluid = problem[key];
    if (fluid !== 'passive') checkKeys(key, fluid, ['density', 'viscosity']);
  }
}
