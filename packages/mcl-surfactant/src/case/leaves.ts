import { InputError, parseQuantity, plainName, type QuantityKind } from '@meniscus/core';
import * as z from 'zod/mini';
import { alternatives, shown } from './messages.js';

/** Stands for the key in a leaf's message, until its path is known. */
export const KEY = 'The value';

/** Bounds on a number, by the names that JSON Schema gives them. */
export interface Range {
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly exclusiveMaximum?: number;
}

export const POSITIVE: Range = { exclusiveMinimum: 0 };
export const NOT_NEGATIVE: Range = { minimum: 0 };

/** Magnitudes past which products of a case's numbers could overflow. */
const TINY = 1e-40;
const HUGE = 1e40;

function reject(problem: string): never {
  throw new InputError(`${KEY} ${problem}.`);
}

/** A value that `read` checks and converts. `meta` is its JSON Schema. */
function leaf<Output, Input>(
  meta: Record<string, unknown>,
  read: (value: unknown) => Output,
): z.ZodMiniType<Output, Input> {
  const convert = z.transform((input: Input, context) => {
    try {
      return read(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: 'custom', message: error.message, input });
      return z.NEVER;
    }
  });
  return z.pipe(z.custom<Input>().register(z.globalRegistry, meta), convert) as z.ZodMiniType<Output, Input>;
}

function readNumber(value: unknown, kind: QuantityKind, range: Range): number {
  if (typeof value !== 'number' && typeof value !== 'string') reject(`must be a number, not ${shown(value)}`);
  const number = parseQuantity(value, kind, KEY);
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity, exclusiveMaximum = Infinity } = range;
  if (number < minimum || number <= exclusiveMinimum || number > maximum || number >= exclusiveMaximum) {
    const words = { minimum: 'at least', exclusiveMinimum: 'above', maximum: 'at most', exclusiveMaximum: 'below' };
    const unit = kind === 'angle' ? '°' : kind === 'temperature' ? ' K' : '';
    const bounds = Object.entries(range).map(([name, bound]) => `${words[name as keyof Range]} ${bound}${unit}`);
    reject(`must be ${bounds.join(' and ')}, not ${shown(value)}`);
  }
  if (number !== 0 && (Math.abs(number) < TINY || Math.abs(number) > HUGE)) {
    reject(`must have a size between ${TINY} and ${HUGE}, not ${shown(value)}`);
  }
  return number;
}

function findWord<Word extends string>(value: unknown, words: readonly Word[]): Word | undefined {
  return typeof value === 'string' ? words.find((word) => plainName(word) === plainName(value)) : undefined;
}

/** The JSON Schema of a quantity. Its title is what it measures. */
function quantityMeta(kind: QuantityKind, range: Range, description: string): Record<string, unknown> {
  const title = kind.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`);
  return { ...(kind !== 'number' && { title }), description, type: ['number', 'string'], ...range };
}

/** A number, or a string with a unit of the given kind, or one of `words`. */
export function quantity<const Word extends string = never>(
  kind: QuantityKind,
  range: Range,
  description: string,
  words: readonly Word[] = [],
): z.ZodMiniType<number | NoInfer<Word>, number | string> {
  const meta = { ...quantityMeta(kind, range, description), ...(words.length > 0 && { examples: words }) };
  return leaf(meta, (value) => {
    const word = findWord(value, words);
    if (word) return word;
    if (words.length > 0 && typeof value === 'string' && /^\p{L}/u.test(value)) {
      reject(`must be a number or ${alternatives(words)}, not ${shown(value)}`);
    }
    return readNumber(value, kind, range);
  });
}

/** A quantity, or a formula in the named variable, which is kept as text. */
export function quantityOrFormula(
  kind: QuantityKind,
  range: Range,
  variable: string,
  description: string,
): z.ZodMiniType<number | string, number | string> {
  const mention = new RegExp(`\\b${variable}\\b(?! ?10\\^)`);
  return leaf(quantityMeta(kind, range, description), (value) =>
    typeof value === 'string' && mention.test(value) ? value : readNumber(value, kind, range),
  );
}

/** A quantity, or a formula in names that the case itself gives. What opens with a number and a word is meant as a quantity. */
export function quantityOrLaw(
  kind: QuantityKind,
  range: Range,
  description: string,
): z.ZodMiniType<number | string, number | string> {
  return leaf(quantityMeta(kind, range, description), (value) => {
    try {
      return readNumber(value, kind, range);
    } catch (error) {
      const isQuantity =
        typeof value !== 'string' || /^\s*[+-]?[\d.,]*\d\.?(e[+-]?\d+|(?!e[+-]?\d))\s*($|[\p{L}°%])/iu.test(value);
      if (isQuantity || !/\p{L}/u.test(value)) throw error;
      return value;
    }
  });
}

/** A whole number. */
export function integer(range: Range, description: string): z.ZodMiniType<number, number> {
  return leaf({ description, type: 'integer', ...range }, (value) => {
    const number = readNumber(value, 'number', range);
    return Number.isInteger(number) ? number : reject(`must be a whole number, not ${shown(value)}`);
  });
}

/** One of some words, in any letter case. */
export function choice<const Word extends string>(
  words: readonly Word[],
  description: string,
): z.ZodMiniType<Word, Word> {
  return leaf(
    { description, type: 'string', enum: words },
    (value) => findWord(value, words) ?? reject(`must be ${alternatives(words)}, not ${shown(value)}`),
  );
}

/** `true` or `false`, or YAML 1.1's words for them. */
export function flag(description: string): z.ZodMiniType<boolean, boolean> {
  return leaf({ description, type: 'boolean' }, (value) => {
    const word = findWord(typeof value === 'boolean' ? String(value) : value, ['true', 'yes', 'false', 'no']);
    return word ? word === 'true' || word === 'yes' : reject(`must be true or false, not ${shown(value)}`);
  });
}

/** A name or a formula. A number is a formula too. */
export function text(description: string): z.ZodMiniType<string, string> {
  return leaf({ description, type: 'string' }, (value) =>
    typeof value === 'string' || typeof value === 'number'
      ? String(value).trim()
      : reject(`must be text, not ${shown(value)}`),
  );
}

/** Free text, which changes no result. */
export function remark(description: string): z.ZodMiniType<string, string> {
  return leaf({ description, type: 'string' }, (value) =>
    typeof value === 'object' ? reject(`must be text, not ${shown(value)}`) : String(value),
  );
}

/** A described group of keys, in which an unknown one is an error. */
export function group<Shape extends z.core.$ZodLooseShape>(
  description: string,
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape).check(z.describe(description)) as z.ZodMiniObject<Shape, z.core.$strict>;
}
