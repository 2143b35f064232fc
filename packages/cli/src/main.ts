import { InputError, MeniscusError, NumericalError } from '@meniscus/core';
import { Command, CommanderError, type Option } from 'commander';
import manifest from '../package.json';
import { Context, exitStatus, type CommandModule } from './context.js';
import { processTerminal, type Terminal } from './terminal.js';

/** Each command is loaded only when it is named, so that none pays for another's imports. */
const commands: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  init: ['Write a commented case file from a preset.', () => import('./commands/init.js')],
  run: ['Run a case, and write its results to a folder.', () => import('./commands/run.js')],
  resume: ['Go on from the last checkpoint of a run.', () => import('./commands/resume.js')],
  equilibrium: ['Find the resting state of a case, without time stepping.', () => import('./commands/equilibrium.js')],
  steady: ['Find the steady flow of a case, and whether it is stable.', () => import('./commands/steady.js')],
  modes: ['Find the growth rates and frequencies about a steady state.', () => import('./commands/modes.js')],
  branch: ['Follow steady states as one number changes, round folds.', () => import('./commands/branch.js')],
  modulus: ['Find what an oscillating-drop tensiometer would read.', () => import('./commands/modulus.js')],
  calibrate: ['Fit numbers of a case to measurements against time.', () => import('./commands/calibrate.js')],
  sweep: ['Run a case for many values, locally or on Slurm.', () => import('./commands/sweep.js')],
  fit: ['Fit an isotherm or a diffusivity to measured tensions.', () => import('./commands/fit.js')],
  mesh: ['Describe a Gmsh file: its cells, size and groups.', () => import('./commands/mesh.js')],
  compare: ['Draw runs over each other, and over measurements.', () => import('./commands/compare.js')],
};

/**
 * Runs the `meniscus` command. It never throws and never ends the process.
 *
 * @param args - The words after `meniscus`.
 * @param terminal - Where to print; this process's standard output and error if left out.
 * @returns The exit status: 0 finished, 2 bad input, 3 stopped early, 130 interrupted, 1 anything else.
 * @example
 * ```ts
 * import { main } from 'meniscus/cli';
 *
 * process.exitCode = await main(['--version']);
 * ```
 */
export async function main(args: readonly string[], terminal: Terminal = processTerminal): Promise<number> {
  const context = new Context(terminal);
  const program = new Command('meniscus')
    .description('Drops with surfactant and moving contact lines.\nStart with: meniscus init --help')
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.out(text),
      writeErr: (text) => terminal.error(text),
      outputError: (text, write) => write(text.replace(/^error: (.)/, (_, first: string) => first.toUpperCase())),
    });
  try {
    const named = args[0] === 'help' ? args[1] : args[0];
    for (const [name, [summary, load]] of Object.entries(commands)) {
      const command = program.command(name).description(summary);
      if (name !== named) continue;
      (await load()).define(command, context);
      checkValuesGiven(command, args);
    }
    await program.parseAsync(args, { from: 'user' });
    return context.status;
  } catch (error) {
    return report(error, context);
  }
}

/** Refuses a flag in the place of an option's value, which is what `--out $UNSET --overwrite` comes to. */
function checkValuesGiven({ options }: Command, args: readonly string[]): void {
  const optionOf = (word: string): Option | undefined =>
    options.find(({ long, short }) => word === long || word === short);
  for (let index = 0; index + 1 < args.length && args[index] !== '--'; index++) {
    const option = optionOf(args[index]);
    if (!option?.required) continue;
    const value = args[++index];
    const isFlag = optionOf(value.split('=')[0]) || (option.long !== '--sbatch' && /^--[a-z]/i.test(value));
    if (isFlag) {
      throw new InputError(`${args[index - 1]} needs a value, but ${value} follows it. Is a shell variable unset?`);
    }
  }
}

/** Turns whatever was thrown into a sentence and an exit status. */
function report(error: unknown, context: Context): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? exitStatus.finished : exitStatus.badInput;
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof InputError || error instanceof NumericalError) {
    context.note(message);
    return error instanceof InputError ? exitStatus.badInput : exitStatus.stopped;
  }
  if (error instanceof MeniscusError) context.note(message);
  else context.note(`Meniscus could not go on: ${message.replace(/\.$/, '')}. Set MENISCUS_DEBUG=1 to see where.`);
  if (process.env.MENISCUS_DEBUG && error instanceof Error) context.note(error.stack ?? '');
  return exitStatus.failed;
}
