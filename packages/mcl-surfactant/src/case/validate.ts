import { formatQuantity, InputError, parseQuantity, plainName } from '@meniscus/core';
import type * as z from 'zod/mini';
import { isData, valueAt, type Data } from './data.js';
import { namesUnder, refuseUnknown, type System } from './keys.js';
import { KEY } from './leaves.js';
import { refuse, shown } from './messages.js';
import { dimensionlessSchema, physicalSchema, type GivenValues } from './schema.js';

type Issue = z.core.$ZodIssue;

/** A fluid whose viscosity, if it is kinematic, has been multiplied by its density. */
function withDynamicViscosity(fluid: unknown): unknown {
  if (!isData(fluid) || typeof fluid.viscosity !== 'string' || !/st|m/i.test(fluid.viscosity)) return fluid;
  try {
    const density = parseQuantity(typeof fluid.density === 'number' ? fluid.density : String(fluid.density), 'density');
    const dynamic = parseQuantity(fluid.viscosity, 'diffusivity') * density;
    return { ...fluid, viscosity: formatQuantity(dynamic, 'viscosity') };
  } catch (error) {
    // The viscosity is dynamic, or one of the two has a fault that the schema reports.
    if (error instanceof InputError) return fluid;
    throw error;
  }
}

/** A union's issues are those of its group or number, or of its word or list, whichever the user tried to give. */
function flatten(issue: Issue, data: Data): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const value = valueAt(data, issue.path);
  const isSecond = issue.path.at(-1) === 'aspect' ? Array.isArray(value) : typeof value === 'string';
  const branch = issue.errors[isSecond ? 1 : 0];
  return branch.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

function refuseIssue(issue: Issue, data: Data, system: System): never {
  if (issue.code === 'unrecognized_keys') refuseUnknown(issue.path, issue.keys[0], system);
  const key = issue.path.join('.');
  const value = valueAt(data, issue.path);
  if (key.endsWith('acceleration'))
    refuse(key, 'must be a list of two entries: along the wall, and away from it; or in geometry 3d, of x, y and z');
  if (key.endsWith('aspect') && issue.code !== 'custom')
    refuse(key, 'must be a number; or in geometry 3d, a list of three');
  if (value === undefined) refuse(key, 'is missing');
  if (/\.(from|through|path|(ambientV|v)elocity|points\.\d+)$/.test(key) && issue.code !== 'custom')
    refuse(key, 'must be a list of two entries: x and y');
  if (issue.code === 'custom') throw new InputError(issue.message.replace(KEY, key), { key });
  if (issue.code === 'invalid_type' && issue.expected === 'array') {
    refuse(key, `must be a list in square brackets, not ${shown(value)}`);
  }
  if (typeof value === 'string' && /^\w+:\S/.test(value))
    refuse(key, `has ${shown(value)}: YAML needs a space after the colon`);
  const names = namesUnder(issue.path, system);
  refuse(key, `must be a group of keys${names.length > 0 ? ` (${names.join(', ')})` : ''}, not ${shown(value)}`);
}

/** Checks each key of a case by itself, and converts quantities to SI numbers. */
export function validate(data: Data): GivenValues {
  if (Number(data.version) > 1) {
    refuse('version', `is ${shown(data.version)}, and this Meniscus reads version 1: update Meniscus`);
  }
  const units = data.units ?? (isData(data.fluids) ? 'SI' : 'dimensionless');
  const system = typeof units === 'string' ? plainName(units) : '';
  if (system !== 'si' && system !== 'dimensionless')
    refuse('units', `must be dimensionless or SI, not ${shown(units)}`);
  const fluids = isData(data.fluids) && {
    fluids: Object.fromEntries(Object.entries(data.fluids).map(([name, fluid]) => [name, withDynamicViscosity(fluid)])),
  };
  const result = (system === 'si' ? physicalSchema : dimensionlessSchema).safeParse({ ...data, ...fluids });
  if (result.success) {
    const { geometry } = result.data;
    return geometry === '3d'
      ? { ...result.data, geometry: 'axisymmetric', isSpatial: true }
      : { ...result.data, geometry };
  }
  const issues = result.error.issues.flatMap((issue) => flatten(issue, data));
  // A misspelt key is also a missing one, and the spelling is the cause.
  return refuseIssue(
    issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0],
    data,
    system === 'si' ? 'SI' : 'dimensionless',
  );
}
