import { InputError } from '@meniscus/core';
import type { Command } from 'commander';
import { readInput } from './files.js';

/** The options of every command that takes a case. */
export interface CaseFlags {
  readonly set?: string[];
  readonly plugin?: string[];
}

/** For an option that may be given many times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Adds the case argument, `--set` and `--plugin`. */
export function takeCase(command: Command): Command {
  return command
    .argument('<case>', 'a case file, in JSON or YAML')
    .option('--set <path=value>', 'change a key; the value is YAML, and null removes the key (repeatable)', collect)
    .option('--plugin <file>', 'load a module of your own isotherms, friction laws and physics (repeatable)', collect);
}

/** The bytes of a case file. */
export function readCaseFile(path: string): Uint8Array {
  return readInput(path, 2 ** 26);
}

/** Checks the value of `--out`: an empty one is most often a shell variable that was not set. */
export function outputPath(value: string): string {
  if (value === '') throw new InputError('--out needs a name, and was given an empty one.');
  return value;
}

/** The reader of a flag that takes a whole number. */
export function wholeNumber(flag: string, least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InputError(`${flag} must be a whole number from ${least} up, not "${text}".`);
  };
}
