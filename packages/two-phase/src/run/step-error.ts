// What a step may err by, and the order at which it is taken.
import { stableOrder } from '@meniscus/assembly';
import { STEP } from '../meshing/constants.js';
import type { Setting } from '../problem/setting.js';
import type { CoupledProblem } from './coupled.js';

/** The error allowed in one step. */
export function stepTolerance({ flow, layout }: CoupledProblem, order: 2 | 3): number {
  const { tolerance, reynolds } = flow.setting;
  const ringing = layout.isCalm ? 1 : Math.min(STEP.ringing, 1 + reynolds / STEP.reynolds);
  return (STEP.error[order] * tolerance ** (1 + 1 / order)) / ringing ** (order / 2);
}

/** How much larger an early error may be: it lies in a feature that is still small, and fades unless inertia keeps it. */
export function earlyAllowance({ length, speed, reynolds }: Setting, time: number): number {
  const viscous = Math.max(1, Math.min(STEP.earlyAllowance, Math.sqrt((STEP.earlyTime * length) / (speed * time))));
  return 1 + (viscous - 1) / (1 + (reynolds / STEP.reynolds) ** 4);
}

/**
 * The highest order at which capillary waves are stable in a step of this size. Those at risk have about its inverse as
 * their frequency ω, and by Lamb's law the damping ratio 2ν (ρ/γ)^⅔ ω^⅓. A step that is longer than the slowest wave has none.
 */
export function orderFor({ phases, tension, length }: Setting, step: number): number {
  const inertia = phases.reduce((total, phase) => total + phase.inertia, 0);
  const viscosity = phases.reduce((total, phase) => total + phase.viscosity, 0);
  if (step >= STEP.slowestWave * Math.sqrt((inertia * length ** 3) / tension)) return STEP.greatestOrder;
  return stableOrder((STEP.waveDamping * 2 * viscosity) / Math.cbrt(inertia * tension ** 2 * step));
}
