import { CUT, REMESH } from '../meshing/constants.js';
import type { InterfaceState } from '../meshing/interface-state.js';
import type { Discretisation } from '../run/discretisation.js';
import type { Progress } from '../run/state.js';
import type { Change } from './change.js';
import { cornerChange } from './corners.js';
import { afterJumps } from './jumps.js';
import { blunting, changeAt } from './topology.js';

/** The change that the interfaces need before the next step, if any. */
export function dueChange(
  discretisation: Discretisation,
  state: InterfaceState,
  progress: Progress,
): Change | undefined {
  const { setting } = discretisation.flow;
  const sinceChange = progress.steps - progress.changedStep;
  const atCorner = cornerChange(setting, discretisation.held, state, sinceChange >= REMESH.settledAge);
  if (atCorner) return atCorner;
  const jumped = afterJumps(setting, state);
  if (jumped) return { curves: jumped };
  const due = state.closings.filter(
    ({ neck, limit, speed }) =>
      neck.width < CUT.urgent * limit || (neck.width < limit && speed > 0 && sinceChange >= CUT.restSteps),
  );
  const partition = { ...state, ends: setting.ends };
  return (
    changeAt(setting, partition, due) ?? (sinceChange >= CUT.restSteps ? blunting(setting, partition, 1) : undefined)
  );
}

/** The change at a neck or a cusp that is within `margin` times its threshold, for a run that cannot reach that. */
export function earlyChange(
  { flow: { setting } }: Discretisation,
  state: InterfaceState,
  margin: number,
): Change | undefined {
  const near = state.closings.filter(({ neck, limit, speed }) => neck.width < margin * limit && speed > 0);
  const partition = { ...state, ends: setting.ends };
  return changeAt(setting, partition, near) ?? blunting(setting, partition, margin);
}
