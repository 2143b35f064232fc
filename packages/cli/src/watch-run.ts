import type { ResolvedCase, SimulationState, Summary } from '@meniscus/mcl-surfactant';
import type { RunControls } from '@meniscus/node';
import { join } from 'node:path';
import { exitStatus, type Context } from './context.js';
import { Forecast, ProgressBar } from './progress.js';
import { interruptibly } from './signals.js';
import { counted, rounded, shellWord } from './words.js';

function introduce({ case: input, groups, warnings }: ResolvedCase, span: string, context: Context): void {
  context.say(`Running ${span}: ${input.geometry}, scheme ${input.scheme?.name}.`);
  const listed = Object.entries(groups).map(([name, value]) => `${name} = ${rounded(value)}`);
  context.say(`Groups: ${listed.join(', ')}`);
  for (const warning of warnings) context.warn(warning);
}

/** Starts or resumes a run, tells the user how it goes, and sets the exit status. */
export async function watchRun(
  folder: string,
  plugins: readonly string[] = [],
  context: Context,
  start: (controls: RunControls) => Promise<Summary>,
): Promise<void> {
  const bar = new ProgressBar(context.terminal);
  let showProgress: ((state: SimulationState) => void) | undefined;
  let warned: readonly string[] = [];

  const onStart = (resolved: ResolvedCase, first: SimulationState): void => {
    const end = resolved.outputs[resolved.outputs.length - 1];
    const unit = resolved.units === 'SI' ? ' s' : '';
    introduce(resolved, `from t = ${rounded(first.row.t)} to ${rounded(end)}${unit}`, context);
    warned = resolved.warnings;
    const hasEqualSteps = resolved.case.scheme?.name === 'paper';
    // A drop that slides in three dimensions keeps about one size of step.
    const forecast = new Forecast(
      end,
      hasEqualSteps || Boolean(resolved.model.spatial && resolved.model.flow.sideways),
    );
    const began = performance.now();
    showProgress = ({ row: { t }, step }) => {
      const seconds = (performance.now() - began) / 1000;
      const left = forecast.secondsLeft(t, seconds);
      const byClock = hasEqualSteps || seconds < 0.5 ? 0 : seconds / (seconds + left) || 0;
      const fraction = Math.max(t / end, byClock);
      bar.show(fraction, `t = ${rounded(t, 3)}${unit}, step ${step}`, seconds < 0.5 ? NaN : left);
    };
  };

  const summary = await interruptibly((signal) =>
    start({ plugins, signal, onStart, onState: (state) => showProgress?.(state) }),
  ).finally(() => bar.clear());

  context.status = exitStatus[summary.status];
  for (const warning of summary.warnings) if (!warned.includes(warning)) context.warn(warning);
  if (summary.status === 'interrupted') {
    const command = ['meniscus resume', shellWord(folder), ...plugins.map((file) => `--plugin ${shellWord(file)}`)];
    return context.note(
      `Interrupted at t = ${rounded(summary.time)}${summary.case.units === 'SI' ? ' s' : ''}, with a checkpoint. To go on: ${command.join(' ')}`,
    );
  }
  if (summary.status === 'stopped') context.note(summary.message);
  else if (!showProgress) context.say('This run has already finished. To extend it, give a later time with --end.');
  else {
    const cost = `${counted(summary.steps, 'step')} of ${summary.unknowns} unknowns`;
    context.say(`Finished after ${cost}, in ${rounded(summary.seconds, 2)} s.`);
  }
  context.say(`Picture: ${join(folder, 'picture.svg')}`);
  context.say(`Report:  ${join(folder, 'report.html')}`);
}
