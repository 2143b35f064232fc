import { checkIsotherm, checkMixture, isothermModels } from '@meniscus/isotherms';
import { restState } from '../equilibrium/rest.js';
import { tensionAt, undepleted } from '../equilibrium/surfactant.js';
import type { DropModel } from '../model.js';
import type { Plugin, Scales } from './api.js';
import { unusedParts } from './laws.js';
import { magnitudeWarnings } from './magnitudes.js';
import { brief } from './messages.js';
import type { PhysicalValues, Values } from './schema.js';
import { spatialWarnings } from './spatial.js';

function angleWarning(model: DropModel): string | undefined {
  const { wall } = model;
  if (wall.pinned || !wall.uniform) return undefined;
  const opening = 'There is no equilibrium angle';
  const { state } = model.mixture ? { state: undefined } : restState(model, [0, 0]);
  if (state === 'film')
    return `${opening}: the wall pulls at least as hard as the tension, so the drop spreads to a film.`;
  if (state === 'liftOff') return `${opening}: the tension cannot hold the drop on this wall, so it lifts off.`;
  const { tension, pull } = undepleted(model);
  if (Math.abs(wall.youngCosine + pull) - wall.hysteresis <= tension) return undefined;
  return (
    `${opening} at the start concentration, where the tension would be ${brief(tension)} of the clean one: ` +
    'the drop comes to rest only as its interface dilutes the surfactant.'
  );
}

function* cmcWarnings({ surfactant: given }: Values, { surfactant }: DropModel): Generator<string> {
  if (!given?.cmc || !surfactant) return;
  const isCapped = (surfactant.drop ?? surfactant.ambient)?.cmc !== undefined;
  if (!isCapped && given.initial.bulk! > given.cmc) {
    yield (
      `surfactant.initial.bulk is ${brief(given.initial.bulk! / given.cmc)} times the CMC: ` +
      'the model has no micelles, so it makes the tension too low.'
    );
  }
  if (isCapped && surfactant.E > 0 && surfactant.collapseTension === undefined) {
    yield (
      'The isotherm leaves almost no tension at surfactant.cmc, so the layer has no collapse: ' +
      'check the constants, or give surfactant.collapseTension.'
    );
  }
}

function* physicalWarnings(values: PhysicalValues, model: DropModel, scales: Scales): Generator<string> {
  const { drop } = values;
  if (values.geometry === 'planar' && drop.volume !== undefined && !model.setup) {
    yield (
      'A planar drop is a ridge, so drop.volume is taken per metre of its length, which gives a contact radius of ' +
      `${brief(model.drop.contactRadius * scales.length)} m: give contactRadius, or use geometry: axisymmetric.`
    );
  }
  if (scales.length > 0.1) {
    yield `The drop’s radius is ${brief(scales.length)} m: a bare number is SI, so write mm if that is meant.`;
  } else if (model.wall.slipLength > 100) {
    yield `wall.slipLength is ${brief(values.wall.slipLength)} m, far more than the drop: a bare number is SI.`;
  }
}

/** Sentences on where the model may not apply, or the case may not be what was meant. */
export function warningsOf(values: Values, model: DropModel, scales: Scales, plugins: readonly Plugin[]): string[] {
  const { surfactant, wall } = model;
  const warnings = values.units === 'SI' ? [...physicalWarnings(values, model, scales)] : [];
  warnings.unshift(...cmcWarnings(values, model), ...magnitudeWarnings(values));
  for (const name of unusedParts(plugins, model.physics ?? [])) {
    warnings.push(`A plugin has the physics part "${name}", which is not used: list it under the case's key physics.`);
  }
  if (surfactant && tensionAt(model, surfactant.initialSurface) <= 0) {
    warnings.push('surfactant.initial.surface leaves the interface no tension, so a run stops at once.');
  }
  if (surfactant && !isothermModels.some((name) => name === values.surfactant?.isotherm?.model)) {
    const report = checkIsotherm(surfactant.isotherm);
    warnings.push(...report.failures.map(({ message }) => message), ...report.warnings);
  }
  if (model.mixture && values.units === 'SI' && values.mixture?.energy)
    warnings.push(...checkMixture(model.mixture.isotherm).warnings);
  if (values.units === 'SI' && values.heat?.latentHeat && !values.evaporation && !model.physics)
    warnings.push('heat.latentHeat has no effect, since the case has no evaporation.');
  const angle = angleWarning(model);
  if (angle) warnings.push(angle);
  warnings.push(...spatialWarnings(model));
  const wallIsDescribed = values.wall.adsorption !== undefined || values.wall.solutionAngle !== undefined;
  const isInAmbient = surfactant?.ambient !== undefined && !surfactant.drop;
  if (isInAmbient && !wall.pinned && wall.youngCosine + wall.hysteresis > 1e-12) {
    warnings.push(
      'The wall’s angle through the drop is below 90°, and the model has no adsorption on the wall from the ambient ' +
        'fluid, so surfactant there makes this drop spread, the opposite of what is seen: real detergents roll oil up.',
    );
  }
  if (surfactant && !isInAmbient && !wall.pinned && !wallIsDescribed && wall.youngCosine - wall.hysteresis < -1e-12) {
    warnings.push(
      'The wall’s angle is above 90° and there is no wall.adsorption, so surfactant makes this drop bead up, ' +
        'the opposite of what is seen: give wall.adsorption or wall.solutionAngle.',
    );
  }
  const late = values.time.outputs?.filter((time) => time > values.time.end * (1 + 1e-10)).length;
  if (late)
    warnings.push(
      `time.outputs has ${late === 1 ? 'a time' : `${late} times`} after time.end, which the run does not reach.`,
    );
  return warnings;
}
