import { InputError } from '@meniscus/core';
import { modulus, modulusReport } from '@meniscus/mcl-surfactant';
import type { Command } from 'commander';
import { caseOptions, Folder, takeAnalysis, type AnalysisFlags } from '../analysis.js';
import { readCaseFile } from '../case-options.js';
import type { Context } from '../context.js';
import { columns, rounded } from '../words.js';

function frequencyList(text: string): number[] {
  return text.split(',').map((word) => {
    const frequency = Number(word.replace(/Hz\s*$/i, ''));
    if (frequency > 0 && frequency < Infinity) return frequency;
    throw new InputError(
      `--frequencies takes positive numbers between commas, such as 0.01,0.1,1, and "${word}" is none.`,
      { key: '--frequencies' },
    );
  });
}

/** `meniscus modulus CASE --frequencies a,b,c`. */
export function define(command: Command, context: Context): void {
  takeAnalysis(command)
    .requiredOption('--frequencies <a,b,c>', 'in Hz, or in cycles per time in a dimensionless case', frequencyList)
    .action(async (file: string, flags: AnalysisFlags & { frequencies: number[] }) => {
      const [source, folder] = [readCaseFile(file), Folder.of(flags)];
      const result = modulus(source, flags.frequencies, await caseOptions(flags));
      const { moduli, steady } = result;
      for (const warning of steady.facts.warnings) context.warn(warning);
      folder?.state(steady);
      folder?.table('moduli.csv', moduli);
      const report = folder?.finish({ moduli, ...steady.facts }, modulusReport(result));
      if (flags.json) return context.json({ moduli });
      const header =
        steady.facts.case.units === 'SI'
          ? ['frequency (Hz)', 'elastic (N/m)', 'viscous (N/m)']
          : ['frequency', 'elastic', 'viscous'];
      context.say(
        columns([
          header,
          ...moduli.map(({ frequency, elastic, viscous }) =>
            [frequency, elastic, viscous].map((value) => rounded(value, 5)),
          ),
        ]),
      );
      if (report) context.say(report);
    });
}
