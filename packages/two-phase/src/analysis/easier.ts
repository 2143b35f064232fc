// A problem that comes to rest in the same shape as another, but without ringing and on a coarse mesh.
import type { TwoPhaseProblem } from '../physics/api.js';
import { isMoving } from '../problem/boundary.js';
import { isCrossed, type Setting } from '../problem/setting.js';
import type { Fluid } from '../problem/types.js';
import { EASIER } from './constants.js';
import type { Stand, Station } from './station.js';

/** The easier problem, if there is one. A flow that its sides drive has none, since its shape depends on the viscosity. */
export function easier(
  problem: TwoPhaseProblem,
  { phases, tension, length, tolerance }: Setting,
): TwoPhaseProblem | undefined {
  if (problem.sides.some((side) => isMoving(side) || isCrossed(side))) return undefined;
  const [inertia, viscosity] = (['inertia', 'viscosity'] as const).map((key) =>
    Math.max(...phases.map((phase) => phase[key])),
  );
  const factor = Math.max(1, (EASIER.ohnesorge * Math.sqrt(inertia * tension * length)) / viscosity);
  const thicker = (fluid: Fluid): Fluid => ({ ...fluid, viscosity: factor * fluid.viscosity });
  const sides = problem.sides.map((side) => {
    const slip = side.kind === 'wall' ? [side.slipLength ?? 0].flat()[0] : 0;
    return slip > 0 && slip < EASIER.slip * length ? { ...side, slipLength: EASIER.slip * length } : side;
  });
  if (factor === 1 && tolerance >= EASIER.tolerance && sides.every((side, k) => side === problem.sides[k]))
    return undefined;
  const outer = problem.outer === 'passive' ? problem.outer : thicker(problem.outer);
  return {
    ...problem,
    sides,
    inner: thicker(problem.inner),
    outer,
    velocity: undefined,
    tolerance: Math.max(tolerance, EASIER.tolerance),
  };
}

/** The easier problem's state as a guess for the true one. A drop that slides keeps its capillary number. */
export function guessFrom(station: Station, { phases, isDissipative }: Setting): Stand {
  const { state, speed } = station.stand();
  const factor = isDissipative || speed === 0 ? 1 : station.setting.phases[0].viscosity / phases[0].viscosity;
  const [{ time, values }] = state.levels;
  const levels = [{ time, values: { ...values, velocity: values.velocity.map((value) => factor * value) } }];
  return { state: { ...state, levels }, speed: factor * speed };
}
