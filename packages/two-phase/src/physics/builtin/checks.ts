import { InputError } from '@meniscus/core';

/** Refuses a number that is not finite and positive; or 0, if that is allowed. */
export function requireNumber(value: number | undefined, key: string, zero: 'positive' | 'or zero'): void {
  if (typeof value === 'number' && value < Infinity && (value > 0 || (value === 0 && zero === 'or zero'))) return;
  const what = zero === 'positive' ? 'a positive number' : 'a number of at least 0';
  throw new InputError(`${key} must be ${what}, but is ${value}.`, { key });
}

export function refuse(key: string, problem: string): never {
  throw new InputError(`${key} ${problem}.`, { key });
}
