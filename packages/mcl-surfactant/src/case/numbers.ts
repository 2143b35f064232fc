// The numbers of a case by their paths, for what varies them.
import { formatQuantity, parseQuantity, type QuantityKind } from '@meniscus/core';
import type { ResolvedCase } from './api.js';
import { valueAt, type Data } from './data.js';
import { caseJsonSchema } from './json-schema.js';
import { refuseUnknown, respelledPath } from './keys.js';
import { refuse, shown } from './messages.js';
import { validate } from './validate.js';

/** The part of JSON Schema that tells a number's kind. */
interface Schema {
  readonly title?: string;
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly prefixItems?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
}

/** A number of a case. */
export interface CaseNumber {
  /** Its path, as the schema spells it. */
  readonly path: string;
  /** Its value in the case's units, if the case gives it as a number. */
  readonly value: number | undefined;
  /** The unit of that value; empty if it has none. */
  readonly unit: string;
  /** Reads a value of it, which may carry a unit. */
  parse(given: number | string): number;
  /** A value as a case must write it. */
  written(value: number): number | string;
}

function childOf(schema: Schema, name: string): Schema | undefined {
  const group = [schema, ...(schema.anyOf ?? [])].find(({ properties }) => properties) ?? schema;
  if (/^\d+$/.test(name)) return schema.prefixItems?.[Number(name)] ?? (schema.prefixItems ? undefined : schema.items);
  if (group.properties) return Object.hasOwn(group.properties, name) ? group.properties[name] : undefined;
  return typeof schema.additionalProperties === 'object' ? schema.additionalProperties : undefined;
}

/** The number at a path. Refuses a path that names none. */
export function caseNumber({ case: data, units }: ResolvedCase, given: string): CaseNumber {
  const path = respelledPath(given.trim());
  const names = path.split('.');
  const root = (caseJsonSchema() as Schema).anyOf![Number(units === 'SI')];
  const schema = names.reduce(
    (parent, name, depth) => childOf(parent, name) ?? refuseUnknown(names.slice(0, depth), name, units),
    root,
  );
  if (!schema.type?.includes('number') || ['time', 'scheme'].includes(names[0]))
    refuse(path, 'is not a physical number of the case, so it cannot be varied');
  const kind = (schema.title ?? 'number').replace(/ (.)/g, (_, letter: string) => letter.toUpperCase()) as QuantityKind;
  const value = valueAt(validate(data as Data), names);
  if (typeof value === 'string') refuse(path, `is ${shown(value)}, and only a number can be varied`);
  return {
    path,
    value: value as number | undefined,
    unit: formatQuantity(1, kind).slice(2),
    parse: (own) => parseQuantity(own, kind, path),
    written: (own) => (kind === 'number' || kind === 'angle' ? own : formatQuantity(own, kind)),
  };
}
