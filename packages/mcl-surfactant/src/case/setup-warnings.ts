import { baseArea, dimensionOf } from '../cap.js';
import { startRest } from '../equilibrium/rest.js';
import type { DropModel } from '../model.js';
import type { Scales } from './api.js';
import { scheduleOf } from './formulas.js';
import { brief } from './messages.js';
import type { GivenValues, Values } from './schema.js';
import { levelAcceleration } from './setup.js';
import { listedDrops } from './stand-ins.js';

/** A mean speed in the bore above this, in m/s, suggests a slip of units. */
const DOUBTFUL_JET = 30;

function* dosingWarnings(values: Values, scales: Scales, { geometry, drop }: DropModel): Generator<string> {
  const { dosing, units } = values;
  if (!dosing) return;
  const { samples } = scheduleOf(values, dosing.rate, 'dosing.rate');
  let volume = drop.volume * scales.length ** dimensionOf(geometry);
  const empty = samples
    .slice(1)
    .find(([time, rate], k) => (volume += ((rate + samples[k][1]) / 2) * (time - samples[k][0])) <= 0);
  if (empty)
    yield `dosing.rate withdraws more liquid than there is by t = ${brief(empty[0])}, so the run stops before then.`;
  const jet = Math.max(...samples.map(([, rate]) => Math.abs(rate))) / baseArea(geometry, dosing.radius!);
  if (units === 'SI' && jet > DOUBTFUL_JET)
    yield `dosing.rate gives a jet of ${brief(jet)} m/s: a bare number or a formula is in m³/s, so write µL/s if that is meant.`;
}

/** Sentences on a set-up that cannot do what was probably meant. */
export function* setupWarnings(
  given: GivenValues,
  values: Values,
  scales: Scales,
  model: DropModel,
): Generator<string> {
  const { setup, wall, surfactant } = model;
  if (!setup) return;
  yield* dosingWarnings(values, scales, model);
  for (const [key, drop] of listedDrops(given)) {
    if (drop.start === 'rest' && drop.angle !== 90 && !wall.pinned && wall.hysteresis === 0 && wall.uniform)
      yield `${key}.angle does not set the start: a drop at rest on this wall has the wall's own angle.`;
  }
  if (setup.kind === 'pendant' && startRest(model, levelAcceleration(values, scales, model)).state !== 'resting')
    yield 'The drop cannot rest on this needle: it is too heavy, or needle.radius is too wide to hold it.';
  if (setup.custom && surfactant?.reservoir === 'fixed' && !setup.custom.sides.some(({ reservoir }) => reservoir))
    yield 'No side has reservoir: true, so nothing keeps the start concentration: mark one, or give surfactant.reservoir: closed.';
}
