// The set-up of a case: its drops at the start, its discs and its pump.
import { capAngle, capRadius, dimensionOf } from '../cap.js';
import { startRest } from '../equilibrium/rest.js';
import { capShape } from '../equilibrium/shape.js';
import type { CapModel, DosingModel, DropModel, SetupModel, StartDrop } from '../model.js';
import { areaOf, barrel, distanceFrom, narrowing, pointsAround, sphere, stretched, trued } from '../setups/outlines.js';
import type { Plugin, Scales } from './api.js';
import { customModel } from './custom.js';
import { scheduleOf } from './formulas.js';
import { brief, refuse } from './messages.js';
import { capModel, cosineOf, sizeKey } from './scales.js';
import type { GivenValues, Values } from './schema.js';
import { aspectOf, listedDrops, volumeOf, type DropValues } from './stand-ins.js';

/** Drops that are nearer than this fraction of the largest one's radius touch. */
const TOUCHING = 1e-4;
/** The default hole under a sessile drop, over its contact radius. */
const HOLE = 0.2;
/** The range of a given cutting length, over the drop's radius. */
const CUT_LENGTH = { least: 1e-4, greatest: 0.2 };

const FAILED_REST = {
  film: 'the drop wets the wall completely',
  liftOff: 'the drop does not stay on the wall',
  falls: 'the drop is too heavy to hang, or its needle too wide to hold it',
  resting: 'the puddle is too wide',
};

/** Whether a drop hangs below its needle: unless it is the lighter fluid, or the body force points up. */
function hangs({ flow }: DropModel): boolean {
  return (1 - flow.densityRatio) * (flow.acceleration[1] || -1) <= 0;
}

/** The body force away from a needle, or from the wall once that is level. */
export function levelAcceleration({ wall, gravity, setup }: Values, scales: Scales, model: DropModel): number {
  const [, normal] = model.flow.acceleration;
  if (setup === 'pendant') return hangs(model) ? -normal : normal;
  const cosine = cosineOf(wall.tilt);
  return normal + (gravity * (cosine - (cosine < 0 ? -1 : 1)) * scales.time) / scales.speed;
}

/** A drop on a wall or a needle, before it is stretched. */
function attached(values: Values, scales: Scales, model: DropModel, given: DropValues, key: string): StartDrop {
  const { geometry } = model;
  const onNeedle = values.setup === 'pendant';
  const own = onNeedle ? model.drop : capModel(geometry, given, scales.length, scales.speed);
  // The rim must be where the stretch takes the contact line.
  const contactRadius = own.contactRadius / (onNeedle ? narrowing(geometry, aspectOf(given)) : 1);
  const cap: CapModel = onNeedle
    ? { ...own, contactRadius, angle: capAngle(geometry, own.volume, contactRadius) }
    : own;
  const common = { isLoose: false, velocity: -cap.impactSpeed };
  if (given.start !== 'rest')
    return { ...common, center: cap.center, outline: capShape(geometry, cap.volume, cap.angle).outline! };
  const { state, shape, center } = startRest({ ...model, drop: cap }, levelAcceleration(values, scales, model));
  if (state !== 'resting' || !shape?.outline)
    refuse(`${key}.start`, `is rest, but there is no such shape: ${FAILED_REST[state]}`);
  return {
    ...common,
    center,
    outline: trued(geometry, shape.outline, onNeedle ? contactRadius : shape.contactRadius, cap.volume),
  };
}

function startDrop(
  given: GivenValues,
  values: Values,
  scales: Scales,
  model: DropModel,
  [key, drop]: [string, DropValues],
): StartDrop {
  const { geometry } = model;
  const { length, speed } = scales;
  const aspect = aspectOf(drop);
  const { gap, center, velocity = 0, impactSpeed } = drop;
  if (values.setup !== 'free' && gap === undefined) {
    const start = attached(values, scales, model, drop, key);
    return { ...start, outline: stretched(geometry, start.outline, aspect) };
  }
  const radius = capRadius(geometry, volumeOf(given, drop, key), Math.PI) / length;
  const level = gap === undefined ? center / length : gap / length + radius * aspect * narrowing(geometry, aspect);
  return {
    outline: stretched(geometry, sphere(radius), aspect, level),
    isLoose: true,
    center: gap === undefined ? 0 : center / length,
    velocity: (velocity - impactSpeed) / speed,
  };
}

function checkApart(drops: readonly StartDrop[], radius: number): void {
  const distances = drops.map(distanceFrom);
  drops.map(pointsAround).forEach((points, own) =>
    distances.forEach((distance, other) => {
      if (own !== other && points.some((point) => distance(point) < TOUCHING * radius))
        refuse(`drops.${Math.max(own, other)}`, `overlaps or touches drops.${Math.min(own, other)}: move them apart`);
    }),
  );
}

function bridgeOf(
  given: GivenValues,
  { length, time }: Scales,
  { geometry, drop }: DropModel,
): Pick<SetupModel, 'drops' | 'gapAt'> {
  const { radius, gap } = given.bridge!;
  const schedule = scheduleOf(given, gap, 'bridge.gap');
  const closed = schedule.samples.find(([, value]) => value <= 0);
  if (closed) refuse('bridge.gap', `must stay positive, but is ${brief(closed[1])} at t = ${brief(closed[0])}`);
  const outline =
    barrel(geometry, radius / length, schedule.at(0) / length, drop.volume) ??
    refuse(
      `drop.${sizeKey(given.drop!)}`,
      'gives too little liquid to join the two rims, or too much for them to hold',
    );
  return { drops: [{ outline, isLoose: false, center: 0, velocity: 0 }], gapAt: schedule.scaled(time, length) };
}

function dosingOf(values: Values, { length, time }: Scales, drops: readonly StartDrop[]): DosingModel | undefined {
  const { dosing, geometry, needle, bridge } = values;
  if (!dosing) return undefined;
  if (drops.length > 1 || drops[0].isLoose) refuse('dosing', 'needs one drop, which starts on the wall');
  const rim = needle?.radius ?? bridge?.radius;
  const base = drops[0].outline(0)[0] * length;
  dosing.radius ??= rim ?? Number((HOLE * base).toPrecision(3));
  if (rim ? dosing.radius > rim : dosing.radius >= base)
    refuse(
      'dosing.radius',
      `is ${brief(dosing.radius)}, and must fit ${rim ? 'within the rim' : 'under the drop'}, of radius ${brief(base)}`,
    );
  const schedule = scheduleOf(values, dosing.rate, 'dosing.rate');
  return { radius: dosing.radius / length, rateAt: schedule.scaled(time, length ** dimensionOf(geometry) / time) };
}

function cutLengthOf({ scheme }: Values, length: number, { radius }: CapModel): number | undefined {
  const given = scheme?.cutLength;
  const [least, greatest] = [CUT_LENGTH.least, CUT_LENGTH.greatest].map((fraction) => fraction * radius * length);
  if (given === undefined) return undefined;
  if (given < least || given > greatest)
    refuse('scheme.cutLength', `must be from ${brief(least)} to ${brief(greatest)} for this drop, not ${brief(given)}`);
  return given / length;
}

/** The model with its set-up. Fills the pump's default into `values`. */
export function withSetup(
  given: GivenValues,
  values: Values,
  scales: Scales,
  model: DropModel,
  plugins: readonly Plugin[],
): DropModel {
  const { setup: kind = 'sessile', topology = 'fixed' } = values;
  const common = { kind, topology, cutLength: cutLengthOf(values, scales.length, model.drop) };
  if (kind === 'custom')
    return { ...model, setup: { ...common, drops: [], custom: customModel(values, scales, model, plugins) } };
  const parts =
    kind === 'bridge'
      ? bridgeOf(given, scales, model)
      : { drops: listedDrops(given).map((entry) => startDrop(given, values, scales, model, entry)) };
  const { drops } = parts;
  checkApart(drops, model.drop.radius);
  const setup = {
    ...common,
    ...parts,
    hangs: kind === 'pendant' && hangs(model),
    dosing: dosingOf(values, scales, drops),
  };
  if (drops.length > 1) return { ...model, setup };
  const [{ outline, center }] = drops;
  return {
    ...model,
    setup,
    drop: { ...model.drop, center, contactRadius: outline(0)[0], area: areaOf(model.geometry, outline) },
  };
}
