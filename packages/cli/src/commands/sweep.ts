import { InputError } from '@meniscus/core';
import { sweep, type SweepOptions, type SweepRun } from '@meniscus/node';
import type { Command } from 'commander';
import { join } from 'node:path';
import { collect, outputPath, readCaseFile, takeCase, wholeNumber, type CaseFlags } from '../case-options.js';
import { exitStatus, type Context } from '../context.js';
import { parseVary, splitWords } from '../lists.js';
import { ProgressBar } from '../progress.js';
import { interruptibly } from '../signals.js';
import { counted } from '../words.js';

interface Flags extends CaseFlags {
  readonly vary: string[];
  readonly out: string;
  readonly oneAtATime?: boolean;
  readonly workers?: number;
  readonly overwrite?: boolean;
  readonly slurm?: boolean;
  readonly sbatch?: string[];
  readonly wait: boolean;
}

/** The most runs that one warning names. */
const MAX_NAMED = 3;

function describeRun({ dir, values }: Pick<SweepRun, 'dir' | 'values'>): string {
  const shown = Object.entries(values).map(([path, value]) => `${path} = ${JSON.stringify(value)}`);
  return `${dir} (${shown.join(', ')})`;
}

/** Prints a line for each run that ends, above a bar for the whole sweep. */
function narrator(
  bar: ProgressBar,
  context: Context,
): Pick<SweepOptions, 'onStart' | 'onWarning' | 'onRun' | 'onSubmit'> {
  const began = performance.now();
  let total = 0;
  let over = 0;
  let ended = 0;
  const say = (line: string, isTrouble = false): void => {
    bar.clear();
    context[isTrouble ? 'note' : 'say'](line);
    const left = (((performance.now() - began) / 1000) * (total - over - ended)) / ended;
    bar.show((over + ended) / total, `${over + ended} of ${counted(total, 'run')}`, left);
  };
  return {
    onStart(runs, runsOver) {
      total = runs;
      over = runsOver;
      say(`${counted(total, 'run')}${over > 0 ? `, ${over} done already` : ''}.`);
    },
    onSubmit: (job, tasks) => say(`Submitted Slurm job ${job}, with ${counted(tasks, 'task')}.`),
    onWarning(warning, runs) {
      const more = runs.length > MAX_NAMED ? ` and ${runs.length - MAX_NAMED} more` : '';
      const named = runs.slice(0, MAX_NAMED).map(describeRun).join(', ') + more;
      say(`Warning: ${runs.length === total && total > 1 ? 'every run' : named}: ${warning}`, true);
    },
    onRun(run) {
      const { status, message } = run;
      ended++;
      const isTrouble = status !== 'finished';
      say(`${describeRun(run)}: ${status}.${isTrouble ? ` ${message}` : ''}`, isTrouble);
    },
  };
}

function conclude(runs: readonly SweepRun[], flags: Flags, wasInterrupted: boolean, context: Context): void {
  const counts = new Map<SweepRun['status'], number>();
  for (const { status } of runs) counts.set(status, (counts.get(status) ?? 0) + 1);
  context.say(`${[...counts].map(([status, count]) => `${count} ${status}`).join(', ')}.`);
  context.say(`Table:  ${join(flags.out, 'sweep.csv')}`);
  context.say(`Report: ${join(flags.out, 'report.html')}`);
  if (runs.some(({ status }) => status !== 'finished' && status !== 'stopped')) {
    const isQueued = flags.slurm && (wasInterrupted || !flags.wait);
    const hasFailures = runs.some(({ status }) => status === 'failed');
    const first = hasFailures ? 'Mend the cause of each failure, which its failure.txt names. Then give' : 'Give';
    const again = `${first} the same command again${flags.overwrite ? ', without --overwrite,' : ''}`;
    context.note(isQueued ? `The Slurm jobs go on. ${again} to collect them.` : `${again} to do what is missing.`);
  }
  const isWell = runs.every(({ status }) => status === 'finished' || (status === 'pending' && !flags.wait));
  if (!isWell) context.status = wasInterrupted ? exitStatus.interrupted : exitStatus.stopped;
}

/** `meniscus sweep CASE --vary path=a,b,c --out DIR`. */
export function define(command: Command, context: Context): void {
  takeCase(command)
    .requiredOption('--vary <path=a,b,c>', 'a key and its values, each in YAML (repeatable)', collect)
    .requiredOption('-o, --out <dir>', 'the folder for the runs, the table and the report', outputPath)
    .option('--one-at-a-time', 'vary each path alone from the base case, in place of every combination')
    .option(
      '-j, --workers <count>',
      'the most runs at once (default: the number of cores)',
      wholeNumber('--workers', 1),
    )
    .option('--overwrite', 'remove the runs of an earlier sweep in that folder')
    .option('--slurm', 'run as Slurm job arrays')
    .option('--sbatch <options>', 'options for sbatch, such as "-p short --time=30" (repeatable)', collect)
    .option('--no-wait', 'submit to Slurm and return; give the command again to collect the results')
    .argument('[more...]', 'more path=a,b,c; or, after --, more options for sbatch')
    .action(async (file: string, more: string[], flags: Flags) => {
      const firstOption = more.findIndex((word) => word.startsWith('-'));
      const paths = more.slice(0, firstOption < 0 ? undefined : firstOption);
      const sbatch = [...(flags.sbatch ?? []).flatMap(splitWords), ...more.slice(paths.length)];
      if (!flags.slurm && (sbatch.length > 0 || !flags.wait)) {
        throw new InputError(`${sbatch.length > 0 ? 'Options for sbatch need' : '--no-wait needs'} --slurm.`);
      }
      const { out, oneAtATime, workers, overwrite, set, plugin: plugins, wait } = flags;
      const [source, vary] = [readCaseFile(file), parseVary([...flags.vary, ...paths])];
      const bar = new ProgressBar(context.terminal);
      const options = { vary, oneAtATime, workers, overwrite, set, plugins, slurm: flags.slurm && { sbatch, wait } };
      await interruptibly(async (signal) => {
        const running = sweep(source, out, { ...options, ...narrator(bar, context), signal });
        conclude(await running.finally(() => bar.clear()), flags, signal.aborted, context);
      });
    });
}
