import { InputError, NumericalError, StoppedError } from '@meniscus/core';
import { writePvd } from '@meniscus/io';
import { branch, branchReport, type BranchRange, type BranchState } from '@meniscus/mcl-surfactant';
import type { Command } from 'commander';
import { setImmediate as pause } from 'node:timers/promises';
import { caseOptions, Folder, rowOf, takeAnalysis, type AnalysisFlags } from '../analysis.js';
import { readCaseFile } from '../case-options.js';
import { exitStatus, type Context } from '../context.js';
import { interruptibly } from '../signals.js';
import { counted, rounded } from '../words.js';

function rangeOf(text: string, earlier?: BranchRange): BranchRange {
  const [, path, from, to] = /^([^=]+)=(.+?)\.\.(.+)$/.exec(text)?.map((part) => part.trim()) ?? [];
  if (earlier) throw new InputError('A branch follows one number, and --vary is given twice.', { key: '--vary' });
  if (!to || text.includes('...'))
    throw new InputError(`--vary needs the form path=from..to, not "${text}".`, { key: '--vary' });
  const [first, last] = [from, to].map((end) => (Number.isFinite(Number(end)) ? Number(end) : end));
  if (typeof first !== typeof last && first !== 0 && last !== 0)
    throw new InputError(`--vary has a unit at one end only: give both ends theirs, as in "drop.volume=5 µL..30 µL".`, {
      key: '--vary',
    });
  return { path, from: first, to: last };
}

const fileOf = (index: number): string => `state-${String(index).padStart(3, '0')}.vtu`;
const recordOf = (state: BranchState): Record<string, number | boolean> => ({ value: state.value, ...rowOf(state) });

/** `meniscus branch CASE --vary path=from..to --out DIR`. */
export function define(command: Command, context: Context): void {
  takeAnalysis(command, true)
    .requiredOption(
      '--vary <path=from..to>',
      'a number of the case and its range, such as "drop.volume=5 µL..30 µL"',
      rangeOf,
    )
    .action(async (file: string, flags: AnalysisFlags & { vary: BranchRange }) => {
      const [source, folder] = [readCaseFile(file), Folder.of(flags)!];
      const options = await caseOptions(flags);
      const say = (line: string): void => (flags.json ? undefined : context.say(line));
      const states: BranchState[] = [];
      let ending = {
        status: 'finished' as 'finished' | 'stopped' | 'interrupted',
        reason: null as string | null,
        message: 'The branch is complete.',
      };
      await interruptibly(async (signal) => {
        try {
          for (const state of branch(source, flags.vary, options)) {
            if (states.length === 0) state.facts.warnings.forEach((warning) => context.warn(warning));
            folder.fields(fileOf(states.length), state.frame().fields);
            states.push(state);
            folder.table('branch.csv', states.map(recordOf));
            say(
              `${state.path} = ${`${rounded(state.value, 6)} ${state.unit}`.trim()}: ${state.isFold ? 'fold' : state.stable ? 'stable' : 'unstable'}`,
            );
            await pause();
            if (!signal.aborted) continue;
            ending = { status: 'interrupted', reason: null, message: 'The branch was interrupted.' };
            break;
          }
        } catch (error) {
          if (states.length === 0 || !(error instanceof NumericalError)) throw error;
          ending = {
            status: 'stopped',
            reason: error instanceof StoppedError ? error.reason : 'numerical',
            message: error.message,
          };
        }
      });
      const isWhole = ending.status === 'finished';
      const folds = states.filter(({ isFold }) => isFold).map(({ value, row, speed }) => ({ value, ...row, speed }));
      const result = { ...ending, path: states[0].path, unit: states[0].unit, points: states.length, folds };
      folder.write('branch.pvd', writePvd(states.map((_, time) => ({ time, file: fileOf(time) }))));
      const report = folder.finish(
        { ...result, ...states[0].facts },
        branchReport(states, isWhole ? undefined : ending.message),
      );
      if (flags.json) context.json(result);
      say(`${counted(states.length, 'state')}, with ${counted(folds.length, 'fold')}.\n${report}`);
      if (!isWhole) context.note(`${ending.message} The branch so far is kept in ${folder.path}.`);
      context.status = exitStatus[ending.status];
    });
}
