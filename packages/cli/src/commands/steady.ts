import { steady, steadyReport } from '@meniscus/mcl-surfactant';
import type { Command } from 'commander';
import { caseOptions, Folder, rowOf, takeAnalysis, type AnalysisFlags } from '../analysis.js';
import { readCaseFile } from '../case-options.js';
import type { Context } from '../context.js';
import { rounded } from '../words.js';

const SHOWN = ['contactRadius', 'height', 'angleLeft', 'angleRight', 'volume', 'maxSpeed', 'tension'];

/** `meniscus steady CASE`. */
export function define(command: Command, context: Context): void {
  takeAnalysis(command).action(async (file: string, flags: AnalysisFlags) => {
    const [source, folder] = [readCaseFile(file), Folder.of(flags)];
    const state = steady(source, await caseOptions(flags));
    const { units, warnings } = state.facts;
    for (const warning of warnings) context.warn(warning);
    folder?.state(state);
    const report = folder?.finish({ ...rowOf(state), ...state.facts }, steadyReport(state));
    if (flags.json) return context.json(rowOf(state));
    const line = (name: string, value: number, unit: string): string =>
      `  ${name.padEnd(14)} ${rounded(value, 6)} ${unit === '1' ? '' : unit}`.trimEnd();
    context.say(`The steady state is ${state.stable ? 'stable' : 'unstable'}.`);
    if (state.speed !== 0) context.say(line('speed', state.speed, units.maxSpeed));
    for (const name of SHOWN)
      if (Number.isFinite(state.row[name])) context.say(line(name, state.row[name], units[name]));
    if (report) context.say(report);
  });
}
