import { calibrationReport, type MeasurementOptions } from '@meniscus/mcl-surfactant';
import { calibrate } from '@meniscus/node';
import type { Command } from 'commander';
import { basename } from 'node:path';
import { Folder, takeAnalysis, type AnalysisFlags } from '../analysis.js';
import { collect, readCaseFile, wholeNumber } from '../case-options.js';
import { exitStatus, type Context } from '../context.js';
import { readInput } from '../files.js';
import { describeMeasurements, MEASUREMENTS } from '../table-options.js';
import { columns, counted, rounded } from '../words.js';

interface Flags extends AnalysisFlags, MeasurementOptions {
  readonly data: string;
  readonly fit: string[];
  readonly workers?: number;
}

/** `meniscus calibrate CASE --data TABLE --fit path,path`. */
export function define(command: Command, context: Context): void {
  takeAnalysis(command)
    .requiredOption('--data <table>', MEASUREMENTS)
    .requiredOption('--fit <path,path>', 'the numbers to fit; the case holds their first guesses (repeatable)', collect)
    .option(
      '-j, --workers <count>',
      'the most runs at once (default: the number of cores)',
      wholeNumber('--workers', 1),
    );
  describeMeasurements(command).action(async (file: string, flags: Flags) => {
    const { data, fit, workers, set, plugin: plugins, json, out, overwrite, ...table } = flags;
    const [source, measured, folder] = [readCaseFile(file), readInput(data, 2 ** 28), Folder.of({ out, overwrite })];
    const result = await calibrate(source, {
      ...{
        fit: fit.flatMap((list) => list.split(',')),
        data: measured,
        table: { ...table, name: basename(data) },
        set,
        plugins,
        workers,
      },
      onStep({ values, rms, runs }) {
        const shown = Object.entries(values).map(([path, value]) => `${path} = ${rounded(value, 4)}`);
        context.note(`${counted(runs, 'run')}: rms ${rounded(rms, 3)} at ${shown.join(', ')}`);
      },
    });
    const { values, errors, rms, units, correlations, converged, runs, warnings } = result;
    const summary = { values, errors, rms, units, correlations, converged, runs, warnings };
    for (const warning of warnings) context.warn(warning);
    const report = folder?.finish({ ...summary, case: result.best.summary.case }, calibrationReport(result));
    if (!converged) context.status = exitStatus.stopped;
    if (json) return context.json(summary);
    context.say(
      columns(
        Object.keys(values).map((path) => [
          path,
          `${rounded(values[path], 5)} ± ${rounded(errors[path], 2)} ${units[path]}`,
        ]),
      ),
    );
    context.say(`The root mean square of the misses is ${rounded(rms, 3)}.`);
    if (report) context.say(report);
  });
}
