import { modes, modesReport, type ModePart } from '@meniscus/mcl-surfactant';
import type { Command } from 'commander';
import { caseOptions, Folder, nodeFields, takeAnalysis, type AnalysisFlags } from '../analysis.js';
import { readCaseFile, wholeNumber } from '../case-options.js';
import type { Context } from '../context.js';
import { columns, rounded } from '../words.js';

interface Flags extends AnalysisFlags {
  readonly count?: number;
  readonly azimuthal?: number;
}

function named({ fields, displacement }: ModePart, ending: string): [string, Float64Array][] {
  return Object.entries({ displacement, ...nodeFields(fields) }).map(([name, values]) => [name + ending, values]);
}

/** `meniscus modes CASE`. */
export function define(command: Command, context: Context): void {
  takeAnalysis(command)
    .option('--count <number>', 'how many modes (default: 6)', wholeNumber('--count', 1))
    .option(
      '--azimuthal <m>',
      'for a round drop at rest: disturbances as cos mφ (default: 0)',
      wholeNumber('--azimuthal', 0),
    )
    .action(async (file: string, { count, azimuthal, ...flags }: Flags) => {
      const [source, folder] = [readCaseFile(file), Folder.of(flags)];
      const result = modes(source, { ...(await caseOptions(flags)), count, azimuthal });
      const { facts } = result.steady;
      for (const warning of facts.warnings) context.warn(warning);
      const rates = result.modes.map(({ growth, frequency }) => ({ growth, frequency }));
      if (folder) {
        folder.state(result.steady);
        folder.table('modes.csv', rates);
        result.modes.forEach((mode, k) => {
          const { real, imaginary } = mode.shape();
          folder.fields(
            `mode-${k + 1}.vtu`,
            real.fields,
            Object.fromEntries([...named(real, ''), ...named(imaginary, 'Imaginary')]),
          );
        });
      }
      const report = folder?.finish({ modes: rates, azimuthal: result.azimuthal, ...facts }, modesReport(result));
      if (flags.json) return context.json({ modes: rates });
      const header = facts.case.units === 'SI' ? ['growth (1/s)', 'frequency (rad/s)'] : ['growth', 'frequency'];
      context.say(
        columns([
          ['mode', ...header],
          ...rates.map(({ growth, frequency }, k) => [String(k + 1), rounded(growth, 6), rounded(frequency, 6)]),
        ]),
      );
      if (report) context.say(report);
    });
}
