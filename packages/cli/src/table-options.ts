import { parseQuantity } from '@meniscus/core';
import { Option, type Command } from 'commander';

const DELIMITERS = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', space: ' ', comma: ',', semicolon: ';', bar: '|' }),
);

/** `--delimiter`, for every command that reads a table. */
export function delimiterOption(): Option {
  const description = 'the character between cells, or tab or space; by default it is found from the table';
  return new Option('--delimiter <character>', description).argParser(
    (text) => DELIMITERS.get(text.toLowerCase()) ?? text,
  );
}

/** `--decimal`, likewise. */
export function decimalOption(): Option {
  return new Option('--decimal <mark>', 'the decimal mark, where the table leaves it in doubt').choices(['.', ',']);
}

/** A time as a table writes it: a plain number, or `h:mm:ss`, which is read as seconds. */
function tableTime(text: string): number {
  return text.includes(':') ? parseQuantity(text, 'time', '--time-zero') : Number(text);
}

export const MEASUREMENTS = 'measurements against time, with headers such as "time (ms)" and "radius (mm)"';

/** Adds the flags for what the header of a table of measurements does not say. */
export function describeMeasurements(command: Command): Command {
  return command
    .option('--quantity <name>', 'what was measured: radius, diameter, area (wetted), angle, height or tension')
    .option('--time-column <name>', 'the header of the times, or their column number from 1')
    .option('--value-column <name>', 'the header or number of the column to use')
    .option('--time-unit <unit>', 'what a time of 1 in the table is, such as ms or "1.7 ms"')
    .option('--value-unit <unit>', 'likewise for the values, or "final" for fractions of the first run\'s last value')
    .option('--time-zero <number>', 'the time in the table at which the runs start', tableTime)
    .addOption(delimiterOption())
    .addOption(decimalOption());
}
