import { InputError } from '@meniscus/core';
import {
  comparisonReport,
  readMeasurements,
  type MeasurementOptions,
  type ReportedRun,
} from '@meniscus/mcl-surfactant';
import { readRun } from '@meniscus/node';
import type { Command } from 'commander';
import { basename, resolve } from 'node:path';
import type { Context } from '../context.js';
import { readInput, writeOutput } from '../files.js';
import { describeMeasurements, MEASUREMENTS } from '../table-options.js';

interface Flags extends MeasurementOptions {
  readonly data?: string;
  readonly out: string;
  readonly overwrite?: boolean;
}

/** Runs by the names of their folders, or by the paths as typed where those names repeat. */
function readRuns(folders: readonly string[], hasData: boolean): ReportedRun[] {
  const names = folders.map((folder) => basename(resolve(folder)));
  const distinct = new Set(names).size === names.length;
  // A measured tension may have to be compared with the interfaces.
  const limits = {
    rows: Math.max(2000, 100_000 / folders.length),
    shapes: hasData ? Math.ceil(400 / folders.length) : 2,
  };
  return folders.map((folder, index) => ({ ...readRun(folder, limits), name: distinct ? names[index] : folder }));
}

/** `meniscus compare`. */
export function define(command: Command, context: Context): void {
  command
    .argument('<dir...>', 'the folders of the runs')
    .requiredOption('-o, --out <file>', 'the HTML page to write')
    .option('--overwrite', 'replace that file if it exists')
    .option('--data <table>', MEASUREMENTS);
  describeMeasurements(command).action((folders: string[], { data, out, overwrite = false, ...options }: Flags) => {
    if (!/\.html?$/i.test(out))
      throw new InputError(`--out must name an .html file, but it is ${out}.`, { key: '--out' });
    const [unused] = data === undefined ? Object.keys(options) : [];
    if (unused) {
      const flag = `--${unused.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`;
      throw new InputError(`${flag} describes a table of measurements, so it needs --data.`, { key: flag });
    }
    const runs = readRuns(folders, data !== undefined);
    const measurements =
      data === undefined
        ? undefined
        : readMeasurements(readInput(data, 2 ** 28), runs, { ...options, name: basename(data) });
    writeOutput(out, comparisonReport(runs, measurements), overwrite);
    measurements?.warnings?.forEach((warning) => context.warn(warning));
    context.say(`Comparison: ${out}`);
  });
}
