import type { TimeLevel } from '@meniscus/assembly';
import { InputError } from '@meniscus/core';
import type { FlowEvent } from '../events/change.js';
import type { Layout } from '../meshing/layout.js';
import type { Ranges } from '../physics/budgets.js';

/** All that a simulation needs to go on, as plain data with typed arrays. Only `version` is meant to be read. */
export type TwoPhaseState = {
  /** The version of this format. States of every earlier version are read too. */
  readonly version: 1 | 2;
  /** @internal */
  readonly layout: Layout;
  /** @internal */
  readonly levels: readonly TimeLevel[];
  /** @internal */
  readonly motions: readonly number[];
  /** @internal */
  readonly progress: Progress;
};

/** The sum of the absolute relative corrections that have kept a total exact. */
export type Corrections = {
  /** Those after steps, for what the iteration left. */
  readonly steps: number;
  /** Those at remeshes, for the error of interpolation. */
  readonly remeshes: number;
};

/** The history of one conserved total. */
export type Ledger = Corrections & {
  readonly start: number;
  /** What had come in, at the last levels, latest first. */
  readonly supplied: readonly number[];
};

/** The ledger of the inner fluid's `volume`, and of each budget. */
export type Ledgers = Readonly<Record<string, Ledger>>;

/** What one step hands to the next, beside the fields. */
export type Progress = {
  /** The step to try next. */
  step: number;
  steps: number;
  remeshes: number;
  /** The steps taken on the present mesh. */
  age: number;
  /** The steps for which growth stays slow, after one whose iteration failed. */
  cautiousSteps: number;
  /** Whether the next step may have an order above 2. */
  isSmooth: boolean;
  /** Whether it is solved for all fields at once. */
  isCoupled: boolean;
  /** The time at which the flow last ceased to be calm, or 0. */
  stirredTime: number;
  ledgers: Ledgers;
  startEnergy: number;
  ranges: Ranges;
  /** The time at which the run was last checked for being stuck. */
  watchedTime: number;
  events: readonly FlowEvent[];
  /** The number of steps at the last change of topology. */
  changedStep: number;
};

/** The name of the ledger of an output that is summed in time. */
export function sumLedger(output: string): string {
  return `output ${output}`;
}

export function newLedger(start: number, supplied: Ledger['supplied'] = [0, 0]): Ledger {
  return { start, supplied, steps: 0, remeshes: 0 };
}

/** The corrections of the total that needed most. */
export function correctionsOf(ledgers: Ledgers): Corrections {
  const all = Object.values(ledgers);
  return {
    steps: Math.max(...all.map(({ steps }) => steps)),
    remeshes: Math.max(...all.map(({ remeshes }) => remeshes)),
  };
}

/** Version 1 knew one total beside the volume, and did not count corrections. */
type FirstProgress = Omit<
  Progress,
  'ledgers' | 'cautiousSteps' | 'isSmooth' | 'isCoupled' | 'stirredTime' | 'events' | 'changedStep'
> & {
  volume: number;
  startTotal: number;
  supplied: Ledger['supplied'];
};

/** The progress in a saved state of any version. */
export function progressOf({ version, progress }: TwoPhaseState): Progress {
  if (version === 2) return { ...progress };
  if (version !== 1)
    throw new InputError(`The saved state has version ${version}, and this release reads versions 1 and 2.`);
  const { volume, startTotal, supplied, ...rest } = progress as unknown as FirstProgress;
  return {
    ...rest,
    cautiousSteps: 0,
    isSmooth: false,
    isCoupled: false,
    stirredTime: 0,
    events: [],
    changedStep: 0,
    ledgers: { volume: newLedger(volume), surfactant: newLedger(startTotal, supplied) },
  };
}
