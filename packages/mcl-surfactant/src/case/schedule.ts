import type { DropModel, TimeModel } from '../model.js';
import { accelerationKey } from './flow.js';
import { CASE_LIMITS } from './limits.js';
import { brief, forbid, refuse, required } from './messages.js';
import type { Values } from './schema.js';
import { rateKey } from './surfactant.js';

/** The scheme's settings. Fills their defaults into `values`. */
export function schemeSettings(values: Values, timeScale: number): DropModel['scheme'] {
  const scheme = (values.scheme ??= { name: 'adaptive' });
  if (scheme.name === 'adaptive') {
    forbid(scheme, 'scheme', ['segments', 'step'], 'belongs to scheme paper; scheme adaptive takes a tolerance');
    return { name: 'adaptive', tolerance: (scheme.tolerance ??= 1e-3) };
  }
  forbid(scheme, 'scheme', ['tolerance'], 'belongs to scheme adaptive; scheme paper takes segments and a step');
  const segments = required(scheme.segments, 'scheme.segments', 'scheme paper needs it');
  const step = required(scheme.step, 'scheme.step', 'scheme paper needs it');
  const steps = values.time.end / step;
  if (steps > CASE_LIMITS.steps) {
    refuse('scheme.step', `gives ${brief(steps)} steps to time.end, and the limit is ${CASE_LIMITS.steps}`);
  }
  return { name: 'paper', segments, step: step / timeScale };
}

/** The output times in the case's units: rising, distinct, and closed by the end. */
export function outputTimes({ time, scheme }: Values): number[] {
  const { end, every, outputs = [] } = time;
  const count = every ? Math.floor(end / every) : 0;
  if (count + outputs.length > CASE_LIMITS.outputs) {
    const problem = `gives ${brief(count + outputs.length)} output times, and the limit is ${CASE_LIMITS.outputs}`;
    refuse(count > outputs.length ? 'time.every' : 'time.outputs', problem);
  }
  const step = scheme?.step;
  const checkMultiple = (key: string, value: number): void => {
    if (step && Math.abs(value / step - Math.round(value / step)) > 1e-11 * (value / step)) {
      refuse(key, `must be a multiple of scheme.step, ${step}, in scheme paper, and ${value} is not`);
    }
  };
  checkMultiple('time.end', end);
  checkMultiple('time.every', every ?? 0);
  for (const value of outputs) if (value < end) checkMultiple('time.outputs', value);
  // Rounding makes the third of every 0.1 the 0.3 that a user looks for.
  const regular = Array.from({ length: count }, (_, index) => Number(((index + 1) * every!).toPrecision(15)));
  const inner = [...outputs, ...regular]
    .filter((value) => value > 0 && value < end * (1 - 1e-10))
    .sort((a, b) => a - b);
  return [...inner.filter((value, index) => index === 0 || value > inner[index - 1] * (1 + 1e-10)), end];
}

/** The dimensionless times. */
export function timeModel(times: readonly number[], timeScale: number, scheme: DropModel['scheme']): TimeModel {
  const scaled = times.map((value) => value / timeScale);
  const outputs =
    scheme.name === 'paper' ? scaled.map((value) => Math.round(value / scheme.step) * scheme.step) : scaled;
  return { end: outputs.at(-1)!, outputs };
}

/** Refuses what the paper's model does not have. */
export function checkPaperScheme(
  values: Values,
  { geometry, flow, drop, wall, surfactant }: Omit<DropModel, 'domain'>,
  setupKey: string | undefined,
  physicsKey: string | undefined,
): void {
  const features: [boolean, string, string][] = [
    [setupKey !== undefined, setupKey!, 'more than one cap on a wall'],
    [physicsKey !== undefined, physicsKey!, 'further physics'],
    [geometry !== 'planar', 'geometry', 'an axisymmetric drop'],
    [flow.passive, values.units === 'SI' ? 'fluids.ambient' : 'flow.ambient', 'a passive ambient'],
    [!flow.steady, accelerationKey(values), 'an acceleration that changes'],
    [drop.impactSpeed > 0, 'drop.impactSpeed', 'impact'],
    [wall.hysteresis > 0, 'wall.advancingAngle', 'hysteresis'],
    [wall.pinned, 'wall.pinned', 'a pinned contact line'],
    [!wall.uniform, 'wall.youngAngle', 'an angle that varies along the wall'],
    [wall.frictionLaw !== undefined, 'wall.frictionLaw', 'a friction law'],
    [wall.adsorption !== undefined, 'wall.adsorption', 'adsorption on the wall'],
    [values.wall.solutionAngle !== undefined, 'wall.solutionAngle', 'adsorption on the wall'],
    [surfactant?.ambient !== undefined, 'surfactant.solubleIn', 'surfactant in the ambient fluid'],
    [surfactant?.reservoir === 'fixed', 'surfactant.reservoir', 'a fixed reservoir'],
    [surfactant?.Bi === Infinity, rateKey(values), 'instant adsorption'],
    [values.surfactant?.collapseTension !== undefined, 'surfactant.collapseTension', 'a layer that collapses'],
    [wall.carryOver !== undefined, 'wall.carryOver', 'carry-over onto the wall'],
    [Boolean(values.physics?.length), 'physics', 'physics of your own'],
  ];
  for (const [asked, key, feature] of features) {
    if (asked) refuse(key, `asks for ${feature}, which scheme paper does not have: use scheme adaptive`);
  }
}
