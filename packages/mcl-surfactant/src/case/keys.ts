import { InputError, nearestName, plainName } from '@meniscus/core';
import type * as z from 'zod/mini';
import { isData, type Data } from './data.js';
import { refuse, shown } from './messages.js';
import { dimensionlessSchema, physicalSchema } from './schema.js';

/** The groups whose entries have names of the user's own, and what stands for such a name in a path. */
const NAMED = ['solutes', 'surfactants'];
const ANY_NAME = 'NAME';

/** The dotted path of every key under a schema. The entries of a list add nothing to the path. */
function keysOf(schema: z.core.$ZodType, prefix = ''): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === 'optional' || def.type === 'default') return keysOf(def.innerType, prefix);
  if (def.type === 'array') return keysOf(def.element, prefix);
  if (def.type === 'record') return keysOf(def.valueType, `${prefix}${ANY_NAME}.`);
  if (def.type === 'union') return def.options.flatMap((option) => keysOf(option, prefix));
  if (def.type !== 'object') return [];
  return Object.entries(def.shape).flatMap(([name, child]) => [prefix + name, ...keysOf(child, `${prefix}${name}.`)]);
}

const KEYS = { SI: keysOf(physicalSchema), dimensionless: keysOf(dimensionlessSchema) };
const BY_PLAIN_NAME = new Map([...KEYS.SI, ...KEYS.dimensionless].map((key) => [plainName(key), key]));

/** A system of units. */
export type System = keyof typeof KEYS;

const lastName = (key: string): string => key.slice(key.lastIndexOf('.') + 1);
const prefixOf = (path: readonly PropertyKey[]): string =>
  path
    .map((part, depth) => (depth === 1 && NAMED.includes(String(path[0])) ? ANY_NAME : String(part)))
    .flatMap((part) => (/^\d+$/.test(part) ? [] : `${part}.`))
    .join('');

/** Keys that are suggested only if no other has the name. */
const RARE = /^(evaporation|heat|solutes|surfactants|mixture)\.|\.micelles\./;

const ANGLES =
  'wall.youngAngle (the angle at rest), wall.advancingAngle and wall.recedingAngle, or drop.angle (the angle at the start)';

/** The field's other words for keys, as patterns of a whole path in lower case. No likeness of spelling would find these. */
const SYNONYMS: readonly [RegExp, string][] = [
  [/^(wall\.)?(contact|equilibrium(contact)?|static(contact)?|rest(ing)?|wetting)?(angle|theta[ey0]?)$/, ANGLES],
  [
    /^drop\.(contact|initial(contact)?|start)(angle)$|^drop\.theta0?$/,
    'drop.angle (the angle at the start), or wall.youngAngle (the angle at rest)',
  ],
  [/^drop\.(radius|r|size)$/, 'drop.diameter, drop.contactRadius or drop.curvatureRadius'],
  [/^drop\.(speed|(impact)?velocity)$/, 'drop.impactSpeed'],
  [/^(fluids\.(drop\.)?)?((surface|interfacial)?tension|sigma0?|gamma0?)$/, 'cleanTension'],
  [/^fluids\.(air|gas|outer|outside)$/, 'fluids.ambient'],
  [/^fluids\.(liquid|inner|inside)$/, 'fluids.drop'],
  [/^surfactant\.(initial\.)?(bulk)?concentration$/, 'surfactant.initial.bulk'],
  [/^surfactant\.(diffusivity|diffusioncoefficient|d)$/, 'surfactant.bulkDiffusivity'],
  [/^surfactant\.gamma(max|inf(inity)?)$/, 'surfactant.capacity'],
  [/^time\.(duration|stop|final|max|total)$/, 'time.end'],
  [/^time\.(dt|(time)?step)$/, 'time.every (the interval between outputs), or scheme.step (the step of scheme paper)'],
  [/^(name|label)$/, 'title'],
  [/^(notes?|comments?)$/, 'description'],
];

/** The names of the keys directly under a path. */
export function namesUnder(path: readonly PropertyKey[], system: System): string[] {
  const prefix = prefixOf(path);
  const below = KEYS[system].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
  return below.filter((name) => !name.includes('.'));
}

/** A name under a path as the schema spells it, if they differ only in letter case and separators. */
function respelledName(path: readonly string[], name: string): string {
  const key = name.includes('.') ? undefined : BY_PLAIN_NAME.get(plainName(prefixOf(path) + name));
  return key === undefined ? name : lastName(key);
}

/** A dotted path with each name as the schema spells it. */
export function respelledPath(key: string): string {
  const path = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  return path.map((name, depth) => respelledName(path.slice(0, depth), name)).join('.');
}

/** Spells every key in some data as the schema does, in place. Objects that `isAtom` accepts are left alone. */
export function respellKeys(data: unknown, isAtom: (value: object) => boolean, path: readonly string[] = []): void {
  if (Array.isArray(data)) data.forEach((entry, index) => respellKeys(entry, isAtom, [...path, String(index)]));
  if (!isData(data) || isAtom(data)) return;
  for (const [given, value] of Object.entries(data)) {
    const name = respelledName(path, given);
    if (name !== given) rename(data, given, name, path);
    respellKeys(value, isAtom, [...path, name]);
  }
}

function rename(data: Data, given: string, name: string, path: readonly string[]): void {
  if (Object.hasOwn(data, name)) refuse([...path, name].join('.'), `is given twice, once as ${shown(given)}`);
  data[name] = data[given];
  delete data[given];
}

/** Refuses an unknown key, with the best guess at what was meant. */
export function refuseUnknown(path: readonly PropertyKey[], name: string, system: System): never {
  const prefix = path.map((part) => `${String(part)}.`).join('');
  const key = prefix + (/^[\w$.-]{1,60}$/.test(name) ? name : shown(name));
  const siblings = namesUnder(path, system);
  const suggest = (guess: string): never => {
    throw new InputError(`${key} is not a known key: did you mean ${guess}?`, { key });
  };
  const synonym = SYNONYMS.find(([pattern]) => pattern.test(plainName(key)))?.[1];
  if (synonym && KEYS[system].includes(/^[\w.]+/.exec(synonym)![0])) suggest(synonym);
  const [moved] = KEYS[system]
    .filter((other) => plainName(lastName(other)) === plainName(name))
    .sort((a, b) => Number(RARE.test(a)) - Number(RARE.test(b)) || a.length - b.length);
  const other = system === 'SI' ? 'dimensionless' : 'SI';
  if (!moved && KEYS[other].includes(key)) {
    refuse(key, `belongs to units: ${other}, and this case is ${system}; its keys there are ${siblings.join(', ')}`);
  }
  if (path[0] === 'surfactants' && KEYS.SI.includes(`surfactant.${name}`))
    refuse(
      key,
      `is only for a single surfactant: ${name === 'micelles' ? 'a mixture shares ideal mixed micelles' : 'the key mixture holds what several have in common'}`,
    );
  if (/:\S/.test(name)) refuse(key, 'is not a known key: YAML needs a space after the colon');
  if (moved) suggest(moved);
  const close = nearestName(name, siblings);
  return close ? suggest(prefix + close) : refuse(key, `is not a known key; the keys there are ${siblings.join(', ')}`);
}
