import { checkKeys } from '@meniscus/core';
import { createAdaptiveScheme } from '../adaptive/index.js';
import type { CaseSource, ResolvedCase } from '../case/api.js';
import { refuse } from '../case/messages.js';
import { parseWithModel, resolveSource } from '../case/resolve.js';
import type { Case } from '../case/schema.js';
import { createPaperScheme } from '../paper/index.js';
import type { SchemeFactory } from '../scheme.js';
import { createSpatialScheme } from '../spatial/scheme.js';
import type {
  Checkpoint,
  FullRunResult,
  ResumeOptions,
  Simulation,
  SimulationOptions,
  SimulationState,
  TimedProfile,
} from './api.js';
import { decode, fromBase64 } from './checkpoint.js';
import { Stepper, type Saved } from './stepper.js';

function schemeOf({ model }: ResolvedCase): SchemeFactory {
  return model.scheme.name === 'paper' ? createPaperScheme : model.spatial ? createSpatialScheme : createAdaptiveScheme;
}

/**
 * Starts a simulation. Iterate over it to take its steps.
 * @throws InputError if the case is bad, and StoppedError if not even its first state can be made.
 * @example
 * ```ts
 * import { PRESETS, simulate } from 'meniscus/mcl-surfactant';
 *
 * const simulation = simulate(PRESETS[0].text, { set: ['time.end=0.1'] });
 * for (const { row, isOutput } of simulation) if (isOutput) console.log(row.t, row.contactRadius);
 * console.log(simulation.summary().message);
 * ```
 */
export function simulate(source: CaseSource, options: SimulationOptions = {}): Simulation {
  const resolved = resolveSource(source, options);
  const { surfactant } = resolved.model;
  if (surfactant?.reservoir === 'fixed' && !surfactant.ambient) {
    refuse(
      'surfactant.reservoir',
      'is fixed, but a run needs a far boundary for that, and only the ambient fluid has one',
    );
  }
  return new Stepper(resolved, options.scheme ?? schemeOf(resolved));
}

/**
 * Goes on from a checkpoint, its bytes or its text. The states that follow are those of a run left alone, to the bit.
 * With a later `end`, a finished run goes further.
 * @throws InputError if the checkpoint is damaged or of a later version, or if `end` lies before it.
 */
export function resume(checkpoint: Checkpoint | Uint8Array | string, options: ResumeOptions = {}): Simulation {
  const aliases = { set: 'a resumed run keeps its case, and takes only a new end', plugin: 'plugins' };
  checkKeys('resume', options, ['end', 'plugins', 'physics', 'scheme'], { aliases });
  const bytes =
    typeof checkpoint === 'string' ? fromBase64(checkpoint) : 'bytes' in checkpoint ? checkpoint.bytes : checkpoint;
  const saved = decode(bytes) as Saved & { case: string };
  const stored = JSON.parse(saved.case) as Case;
  const { end } = options;
  // The stored case already names its parts, so those given again only stand ready.
  const plugins = [options.plugins ?? [], options.physics ?? []].flat();
  const parse = (data: object): ResolvedCase => parseWithModel(data, { plugins }, !saved.honoursCmc);
  let resolved = parse(stored);
  if (end !== undefined) {
    const { t } = saved.row;
    // An end that the run has reached stays one of its output times.
    const outputs = t === resolved.outputs.at(-1) ? [...(stored.time.outputs ?? []), t] : stored.time.outputs;
    resolved = parse({ ...stored, time: { ...stored.time, end, outputs } });
    if (resolved.outputs.at(-1)! < t)
      refuse('time.end', `must be at least ${t}, the time of the checkpoint, not ${end}`);
  }
  return new Stepper(resolved, options.scheme ?? schemeOf(resolved), saved);
}

/**
 * Runs a case to its end, and collects the results. A run that stops early says why in its summary.
 * @throws InputError if the case is bad.
 * @example
 * ```ts
 * import { run } from 'meniscus/mcl-surfactant';
 *
 * const { rows, summary } = run({
 *   drop: { curvatureRadius: 0.4 },
 *   flow: { Re: 10, Ca: 0.1, ambient: 'passive' },
 *   wall: { youngAngle: 60, slipLength: 0.1 },
 *   time: { end: 0.5 },
 * });
 * console.log(summary.status, rows.at(-1)?.contactRadius);
 * ```
 */
export function run(source: CaseSource, options: SimulationOptions = {}): FullRunResult {
  const simulation = simulate(source, options);
  const rows: SimulationState['row'][] = [];
  const interfaces: TimedProfile[] = [];
  for (const state of simulation) {
    rows.push(state.row);
    if (state.isOutput) interfaces.push({ t: state.row.t, ...state.interface() });
  }
  const { state } = simulation;
  if (!state.isOutput && state.isCurrent) interfaces.push({ t: state.row.t, ...state.interface() });
  return { rows, interfaces, summary: simulation.summary() };
}
