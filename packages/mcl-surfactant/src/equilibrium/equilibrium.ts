import { compileFunction } from '@meniscus/expression';
import { dimensionOf } from '../cap.js';
import type { CaseOptions, CaseSource, ResolvedCase } from '../case/api.js';
import { refuse } from '../case/messages.js';
import { resolveSource } from '../case/resolve.js';
import { DEGREE } from '../case/scales.js';
import type { Equilibrium } from './api.js';
import { restState } from './rest.js';
import { spatialRest } from './spatial.js';
import type { Rest } from './wetting.js';

const ANGLE_WITHOUT_SHAPE = { resting: null, film: 0, liftOff: 180, falls: null };

/** Where a drop in three dimensions lies. */
function placement({ state, shape, center, drop }: Rest, length: number): Partial<Equilibrium> {
  if (state !== 'resting')
    return { left: null, angleLeft: ANGLE_WITHOUT_SHAPE[state], width: null, centerX: null, centerY: null };
  const radius = shape!.contactRadius;
  const { xRange = [center - radius, center + radius], yRange = [-radius, radius], centre = [center, 0] } = drop ?? {};
  const [left, right, width, centerX, centerY] = [...xRange, yRange[1] - yRange[0], ...centre].map(
    (own) => own * length,
  );
  return { right, left, angleLeft: drop?.angles[0] ?? shape!.angle / DEGREE, width, centerX, centerY };
}

function inCaseUnits({ model, scales }: ResolvedCase, rest: Rest): Equilibrium {
  const { state, center } = rest;
  // A drop that falls has no shape to deplete it, so its surfactant is that of the weightless one.
  const { surface, bulk, tension } = state === 'falls' ? restState(model, [0, 0]) : rest;
  const shape = state === 'resting' ? rest.shape : undefined;
  const area = scales.length ** (dimensionOf(model.geometry) - 1);
  return {
    state,
    angle: shape ? shape.angle / DEGREE : ANGLE_WITHOUT_SHAPE[state],
    right: shape ? (center + shape.contactRadius) * scales.length : null,
    contactRadius: shape ? shape.contactRadius * scales.length : null,
    height: shape ? shape.height * scales.length : null,
    ...(model.spatial && placement(rest, scales.length)),
    surface: surface * scales.surface,
    surfactantAdsorbed: shape ? surface * shape.area * scales.surface * area : null,
    bulk: bulk * scales.bulk,
    tension: Math.max(0, tension) * scales.tension,
  };
}

/** What a run has and a state of rest cannot count. */
function omissions({ case: given, model: { wall, setup, physics = [] } }: ResolvedCase): string[] {
  const warnings = physics.map(({ name }) => `The equilibrium leaves out the physics part "${name}".`);
  for (const key of ['evaporation', 'heat']) if (key in given) warnings.push(`The equilibrium leaves out ${key}.`);
  if (setup?.dosing) warnings.push('The equilibrium leaves out dosing: it is that of the volume at the start.');
  if (wall.carryOver && !wall.adsorption && !wall.pinned) {
    warnings.push(
      'The equilibrium leaves out the surfactant that wall.carryOver deposits on the wall, which depends on how the ' +
        'line moved: a run ends with less in the drop.',
    );
  }
  return warnings;
}

/**
 * The state in which a case's drop comes to rest, without time stepping: Young's law, the Young-Laplace equation and
 * the balance of surfactant, solved together. An acceleration that changes is taken at the end time.
 * @throws InputError if the case is bad. A drop that does not rest is an answer, not an error.
 * @example
 * ```ts
 * import { equilibrium } from 'meniscus/mcl-surfactant';
 *
 * const { angle, height } = equilibrium({
 *   drop: { volume: 1 },
 *   flow: { Re: 1, Ca: 1, ambient: 'passive' },
 *   gravity: 2,
 *   wall: { youngAngle: 60, slipLength: 0.01 },
 *   surfactant: { E: 0.2, PeSurface: 10, initial: { surface: 0.5 } },
 *   time: { end: 10 },
 * });
 * console.log(angle, height);
 * ```
 */
export function equilibrium(source: CaseSource, options: CaseOptions = {}): Equilibrium {
  const resolved = resolveSource(source, options);
  const { model } = resolved;
  const { kind = 'sessile', drops = [], hangs } = model.setup ?? {};
  if (kind !== 'sessile' && kind !== 'pendant')
    refuse('setup', `is ${kind}, and equilibrium takes a sessile or a pendant drop`);
  if (model.mixture)
    refuse('surfactants', 'names several, and equilibrium takes one surfactant: run the case to its end');
  if (drops.length > 1) refuse('drops', 'lists several drops, and equilibrium takes one');
  const [x, along] = model.flow.accelerationAt(model.time.end).map((part) => compileFunction(part, [])());
  const y = hangs ? -along : along;
  if (kind === 'pendant' && x !== 0)
    refuse('acceleration', 'has a sideways part, which the equilibrium on a needle cannot take');
  const warnings = omissions(resolved);
  const inSpace = model.spatial?.accelerationAt(model.time.end).map((part) => compileFunction(part, [])());
  const rest = inSpace ? spatialRest(model, inSpace) : restState(model, [x, y]);
  if (rest.cause) warnings.push(`On the way to rest: ${rest.cause}`);
  const nearest = { ...inCaseUnits(resolved, rest), ...(warnings.length > 0 && { warnings }) };
  if (model.wall.pinned || resolved.case.wall.advancingAngle === undefined) return nearest;
  // Under a sideways force, a line in space has no single state at either angle.
  if (inSpace?.slice(0, 2).some((part) => part !== 0)) return nearest;
  return {
    ...nearest,
    advancing: inCaseUnits(resolved, restState(model, [x, y], 'advancing')),
    receding: inCaseUnits(resolved, restState(model, [x, y], 'receding')),
  };
}
