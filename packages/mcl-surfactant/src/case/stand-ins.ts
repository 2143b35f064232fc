// Which keys each set-up takes, and the cap and wall that stand for it in the model.
import { baseArea, capAngle, capRadius, dimensionOf } from '../cap.js';
import { customLength } from './custom.js';
import { scheduleOf } from './formulas.js';
import { withTypicalViscosity } from './materials.js';
import { CASE_LIMITS } from './limits.js';
import { brief, refuse, required } from './messages.js';
import { capModel, DEGREE, sizeKey } from './scales.js';
import type { GivenValues, Values } from './schema.js';

type Kind = NonNullable<GivenValues['setup']>;
export type DropValues = Values['drop'];

/** The set-ups that take each key. */
const OWNERS = {
  wall: ['sessile'],
  needle: ['pendant'],
  bridge: ['bridge'],
  drop: ['sessile', 'pendant', 'bridge', 'free'],
  drops: ['sessile', 'free'],
  dosing: ['sessile', 'pendant', 'bridge'],
  domain: ['sessile', 'pendant', 'bridge', 'free'],
  sides: ['custom'],
  interfaces: ['custom'],
  custom: ['custom'],
} as const;

/** The values at which a drop's keys ask for nothing. */
const IDLE: Partial<DropValues> = { angle: 90, center: 0, impactSpeed: 0, start: 'cap', aspect: 1, velocity: 0 };
const CAP = { angle: 90, center: 0, impactSpeed: 0 };
/** The keys that a drop takes besides `volume` and `diameter`. One with a `gap` is `falling`. */
const DROP_KEYS = {
  sessile: ['curvatureRadius', 'contactRadius', 'angle', 'center', 'impactSpeed', 'start', 'aspect'],
  falling: ['curvatureRadius', 'center', 'impactSpeed', 'aspect', 'gap'],
  pendant: ['start', 'aspect'],
  bridge: [],
  free: ['curvatureRadius', 'center', 'velocity', 'aspect'],
};
/** A drop whose cap on the needle is flatter than this many degrees is only a film. */
const LEAST_NEEDLE_ANGLE = 1;

/** The factors by which `aspect` stretches a drop along x, y and z in three dimensions. Their product is 1. */
export function semiAxesOf({ aspect = 1 }: DropValues): number[] {
  const given = typeof aspect === 'number' ? [1, 1, aspect] : aspect;
  const [x, y, z] = given;
  return x === y && y === z ? [1, 1, 1] : given.map((axis) => axis / Math.cbrt(x * y * z));
}

/** The stretch along the axis, over that across it. */
export function aspectOf(drop: DropValues): number {
  return Array.isArray(drop.aspect) ? semiAxesOf(drop)[2] ** 1.5 : (drop.aspect ?? 1);
}

function askedKeys(drop: DropValues): (keyof DropValues)[] {
  return (Object.keys(drop) as (keyof DropValues)[]).filter(
    (name) =>
      drop[name] !== undefined &&
      !(name === 'aspect' ? semiAxesOf(drop).every((axis) => axis === 1) : drop[name] === IDLE[name]),
  );
}

function checkDrop(values: GivenValues, kind: Exclude<Kind, 'custom'>, drop: DropValues, key: string): void {
  const isFalling = kind === 'sessile' && drop.gap !== undefined;
  const taken = ['volume', 'diameter', ...DROP_KEYS[isFalling ? 'falling' : kind]];
  const name = askedKeys(drop).find((asked) => !taken.includes(asked));
  if (name === 'velocity' && kind === 'sessile')
    refuse(`${key}.velocity`, `is only for setup: free; a drop’s speed toward the wall is ${key}.impactSpeed`);
  if (name)
    refuse(
      `${key}.${name}`,
      `has no meaning ${isFalling ? 'for a drop that starts above the wall' : `in setup ${kind}`}`,
    );
  if (isFalling && values.topology !== 'free') refuse(`${key}.gap`, 'needs topology: free, so that the drop can land');
}

/** The drops that a case lists, each with its key. */
export function listedDrops({ drop, drops }: GivenValues): [key: string, drop: DropValues][] {
  if (drops) return drops.map((each, index) => [`drops.${index}`, each]);
  return drop ? [['drop', drop]] : [];
}

/** The first key of the set-ups that a case gives at other than its default, if there is one. */
export function setupKeyOf(values: GivenValues): string | undefined {
  if ((values.setup ?? 'sessile') !== 'sessile') return 'setup';
  if (values.topology === 'free') return 'topology';
  const own = values.drop && askedKeys(values.drop).find((name) => ['start', 'aspect', 'gap'].includes(name));
  return own ? `drop.${own}` : (['drops', 'dosing'] as const).find((name) => values[name] !== undefined);
}

/** The volume of a drop, in the case's units. */
export function volumeOf(values: GivenValues, drop: DropValues, key: string): number {
  const isWhole = values.setup === 'free' || drop.gap !== undefined;
  sizeKey(drop, key);
  return capModel(values.geometry, isWhole ? { ...drop, angle: 180 } : drop, 1, 1).volume;
}

function standInDrop(values: GivenValues, kind: Kind): DropValues {
  const { geometry, needle, bridge } = values;
  const listed = listedDrops(values);
  if (kind === 'custom') return { ...CAP, diameter: 2 * customLength(values) };
  if (kind === 'bridge' && listed.length === 0) {
    const gap = scheduleOf(values, bridge!.gap, 'bridge.gap').at(0);
    if (!(gap > 0)) refuse('bridge.gap', `must be positive, but is ${brief(gap)} at t = 0`);
    return { ...CAP, volume: baseArea(geometry, bridge!.radius) * gap };
  }
  if (listed.length === 0) refuse('drop', 'is missing');
  const volumes = listed.map(([key, drop]) => volumeOf(values, drop, key));
  const volume = Math.max(...volumes);
  const [, largest] = listed[volumes.indexOf(volume)];
  if (kind === 'sessile' && largest.gap === undefined) return largest;
  if (kind === 'sessile')
    return { ...CAP, volume, center: largest.center, impactSpeed: largest.impactSpeed, angle: 180 };
  if (kind !== 'pendant') return { ...CAP, volume };
  const angle = capAngle(geometry, volume, needle!.radius) / DEGREE;
  if (angle < LEAST_NEEDLE_ANGLE) {
    const radius = brief(capRadius(geometry, volume, Math.PI));
    refuse(
      'needle.radius',
      `is ${brief(needle!.radius)}, wider than a drop of radius ${radius} allows: it would only be a film on the needle`,
    );
  }
  return { ...CAP, volume, angle };
}

/** Checks that the keys suit the set-up, and adds a `drop`, a `wall` and a viscosity that stand for it. All else is shared with `values`. */
export function withStandIns(values: GivenValues): Values {
  const kind = values.setup ?? 'sessile';
  for (const [name, owners] of Object.entries(OWNERS)) {
    if (Reflect.get(values, name) !== undefined && !(owners as readonly Kind[]).includes(kind))
      refuse(name, `has no meaning in setup ${kind}: it belongs to setup ${owners.join(' or ')}`);
  }
  if (values.drop && values.drops) refuse('drops', 'takes the place of drop: keep one');
  if (values.drops && !(values.drops.length >= 1 && values.drops.length <= CASE_LIMITS.drops))
    refuse('drops', `must list from 1 to ${CASE_LIMITS.drops} drops, not ${values.drops.length}`);
  if (values.scheme?.cutLength !== undefined && values.topology !== 'free')
    refuse('scheme.cutLength', 'needs topology: free');
  if (kind === 'pendant') required(values.needle, 'needle', 'setup pendant needs its radius');
  if (kind === 'bridge') required(values.bridge, 'bridge', 'setup bridge needs its radius and gap');
  for (const [key, drop] of listedDrops(values)) {
    checkDrop(values, kind as Exclude<Kind, 'custom'>, drop, key);
    if (kind === 'sessile' && values.geometry === 'axisymmetric' && !values.isSpatial && drop.center !== 0)
      refuse(`${key}.center`, 'must be 0 in an axisymmetric case');
  }
  const drop = standInDrop(values, kind);
  if (kind === 'sessile')
    return withTypicalViscosity({ ...values, drop, wall: values.wall ?? refuse('wall', 'is missing') });
  const size = volumeOf(values, drop, 'drop') ** (1 / dimensionOf(values.geometry));
  return withTypicalViscosity({ ...values, drop, wall: { pinned: true, slipLength: size, tilt: 0 } });
}
