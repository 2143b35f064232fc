import { CUT, REMESH } from '../meshing/constants.js';
import type { InterfaceState } from '../meshing/interface-state.js';
import { withoutKinks } from '../meshing/kinks.js';
import type { Setting } from '../problem/setting.js';
import type { Discretisation } from '../run/discretisation.js';
import type { Progress } from '../run/state.js';
import type { Change } from './change.js';
import { cornerChange } from './corners.js';
import { afterJumps } from './jumps.js';
import { partStop, shapeStop } from './stops.js';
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

/** The change at a neck or a cusp that is within `margin` times its threshold. */
function earlyChange(setting: Setting, state: InterfaceState, margin: number): Change | undefined {
  if (setting.cutLength === undefined) return undefined;
  const near = state.closings.filter(({ neck, limit, speed }) => neck.width < margin * limit && speed > 0);
  const partition = { ...state, ends: setting.ends };
  return changeAt(setting, partition, near) ?? blunting(setting, partition, margin);
}

/** What may free a run that cannot take a step: a change that was nearly due, or the end of kinks if its shape shows no other cause. */
export function freeingChange(
  discretisation: Discretisation,
  state: InterfaceState,
  margin: number,
): Change | undefined {
  const { setting } = discretisation.flow;
  const early = earlyChange(setting, state, margin);
  if (early || partStop(discretisation, margin) || shapeStop(discretisation, state, margin)) return early;
  const curves = withoutKinks(state.curves, setting.revolved);
  return curves && { curves };
}
