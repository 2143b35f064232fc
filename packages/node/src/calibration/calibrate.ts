import { checkKeys, InputError, NumericalError, StoppedError } from '@meniscus/core';
import { fitCostly, type CostlyFit } from '@meniscus/fitting';
import { misses, parseCase, readCase, readMeasurements, simulate } from '@meniscus/mcl-surfactant';
import type {
  Calibration,
  CaseOptions,
  MeasuredSeries,
  MeasurementOptions,
  ResolvedCase,
  RunResult,
} from '@meniscus/mcl-surfactant';
import { availableParallelism } from 'node:os';
import { loadPlugin } from '../plugins.js';
import { Trials } from './trials.js';
import { fitWarnings, unknownsOf } from './unknowns.js';

/** What to fit, and to what. */
export interface CalibrateOptions {
  /** The paths of the numbers to fit. The case holds their first guesses. */
  readonly fit: readonly string[];
  /** The text or bytes of a table of measurements against time. */
  readonly data: string | Uint8Array;
  /** What that table's header does not say. */
  readonly table?: MeasurementOptions;
  /** Changes to the case: strings `path.to.key=value`, or a record of paths and values. */
  readonly set?: CaseOptions['set'];
  /** The paths of modules of isotherms, friction laws and physics parts. */
  readonly plugins?: readonly string[];
  /** The most runs at once; the number of cores if left out. */
  readonly workers?: number;
  /** Ends the calibration, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with each better set of values, its `rms`, and the number of runs so far. */
  readonly onStep?: (step: Pick<Calibration, 'values' | 'rms' | 'runs'>) => void;
}

/** The fit first comes near with runs at this tolerance, if the case's own is less than half of it. */
const ROUGH = 1e-2;
/** The error of a run's values, over the tolerance times their size. Scheme paper has no tolerance, and counts as having the second number. */
const [NOISE, PAPER_TOLERANCE] = [0.1, 1e-3];

const rootMeanSquare = (values: ArrayLike<number>): number =>
  Math.sqrt(Array.from(values).reduce((sum, value) => sum + value ** 2, 0) / values.length);

/** The points of some series that have a value and lie from 0 to `end`. */
function within(all: readonly MeasuredSeries[], end: number): MeasuredSeries[] {
  return all.flatMap((series) => {
    const kept = Array.from(series.t, (t, i) => [t, series.values[i]]).filter(
      ([t, value]) => t >= 0 && t <= end * (1 + 1e-9) && Number.isFinite(value),
    );
    return kept.length === 0
      ? []
      : { ...series, t: kept.map(([t]) => Math.min(t, end)), values: kept.map(([, value]) => value) };
  });
}

/** The root mean square over the series that have the first one's unit. */
function pooled(series: readonly MeasuredSeries[], rms: readonly number[]): number {
  const kindOf = ({ quantity }: MeasuredSeries): string => (quantity === 'height' ? 'radius' : quantity);
  return rootMeanSquare(
    series.flatMap((own, s) => (kindOf(own) === kindOf(series[0]) ? Array.from(own.t, () => rms[s]) : [])),
  );
}

/**
 * Fits numbers of a case to measured radii, angles, heights or tensions against time. The runs are shared among worker threads.
 * @throws InputError if the case, a path or the table is bad, and StoppedError if the run with the first guesses ends before the data do.
 * @example
 * ```ts
 * import { calibrate } from 'meniscus/node';
 *
 * const drop = {
 *   drop: { curvatureRadius: 0.4 },
 *   flow: { Re: 1, Ca: 0.1, ambient: 'passive' },
 *   wall: { youngAngle: 70, slipLength: 0.1 },
 *   time: { end: 0.3 },
 *   scheme: { name: 'adaptive', tolerance: 1e-2 },
 * };
 * const data = 'time,radius\n0.1,0.46\n0.2,0.48\n0.3,0.49\n';
 * const { values, errors } = await calibrate(drop, { data, fit: ['wall.youngAngle'] });
 * console.log(values, errors);
 * ```
 */
export async function calibrate(source: string | Uint8Array | object, options: CalibrateOptions): Promise<Calibration> {
  checkKeys('calibrate', options, ['fit', 'data', 'table', 'set', 'plugins', 'workers', 'signal', 'onStep']);
  const { data, table, set = [], plugins = [], workers = availableParallelism(), signal, onStep } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new InputError(`workers must be a whole number from 1 up, not ${workers}.`, { key: 'workers' });
  const loaded = await Promise.all(plugins.map(loadPlugin));
  const caseWith = (changes: Record<string, unknown>): ResolvedCase => {
    const texts = Object.entries(changes).map(([path, value]) => `${path}=${JSON.stringify(value)}`);
    const own = {
      set: Array.isArray(set) || typeof set === 'string' ? [set, texts].flat() : { ...set, ...changes },
      plugins: loaded,
    };
    return typeof source === 'string' || source instanceof Uint8Array ? readCase(source, own) : parseCase(source, own);
  };
  const guess = caseWith({});
  const unknowns = unknownsOf(guess, options.fit);
  const byPath = <Value>(of: (unknown: (typeof unknowns)[number], k: number) => Value): Record<string, Value> =>
    Object.fromEntries(unknowns.map((unknown, k) => [unknown.path, of(unknown, k)]));
  const end = guess.outputs.at(-1)!;
  const { scheme } = guess.model;
  const tolerances =
    scheme.name === 'paper'
      ? [undefined]
      : scheme.tolerance < ROUGH / 2
        ? [ROUGH, scheme.tolerance]
        : [scheme.tolerance];

  const trials = new Trials(Math.min(workers, unknowns.length + 1));
  const abort = (): void => void trials.end();
  signal?.addEventListener('abort', abort);
  let runs = 0;
  const runAt = async (
    parameters: readonly number[],
    tolerance: number | undefined,
    until: number,
    needsTension: boolean,
  ): Promise<RunResult | Error> => {
    let resolved;
    try {
      resolved = caseWith({
        ...byPath(({ at, written }, k) => written(at(parameters[k]))),
        ...(tolerance && { 'scheme.tolerance': tolerance }),
      });
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
    signal?.throwIfAborted();
    const reply = await trials.perform({ case: resolved.case, plugins, until, needsTension });
    signal?.throwIfAborted();
    runs++;
    if (typeof reply === 'string') return new NumericalError(reply);
    const { reason, message, time } = reply.summary;
    return reason && time < until && until < Infinity
      ? new StoppedError(reason, `The run ends before the data do. ${message}`)
      : reply;
  };

  try {
    let parameters = unknowns.map(() => 0);
    // The start gives the table's units. Shares of the final value need a whole run.
    const start = simulate(guess);
    let reference: RunResult | Error = {
      rows: [start.state.row],
      interfaces: [{ t: 0, ...start.state.interface() }],
      summary: { ...start.summary(), time: end },
    };
    let measured = readMeasurements(data, [reference], table);
    if (table?.valueUnit === 'final') {
      if ((reference = await runAt(parameters, tolerances.at(-1), Infinity, true)) instanceof Error) throw reference;
      measured = readMeasurements(data, [reference], table);
    }
    const series = within(measured.series, end);
    const [used, given] = [series, within(measured.series, Infinity)].map((all) =>
      all.reduce((sum, { t }) => sum + t.length, 0),
    );
    if (used <= unknowns.length)
      throw new InputError(
        `The table has ${used} values from time 0 to time.end, and the fit needs more than ${unknowns.length}. Check its units, and time.end.`,
        { key: 'data' },
      );
    const until = series.reduce((last, { t }) => Array.from(t).reduce((most, time) => Math.max(most, time), last), 0);
    const needsTension = series.some(({ quantity }) => quantity === 'tension');

    let first: RunResult | undefined;
    let last!: { fit: CostlyFit; noise: number[]; run: RunResult };
    for (const tolerance of tolerances) {
      const noise = series.map(({ values }) => NOISE * (tolerance ?? PAPER_TOLERANCE) * (rootMeanSquare(values) || 1));
      const made = new WeakMap<readonly number[], RunResult>();
      const fit = await fitCostly({
        start: parameters,
        noise,
        enough: tolerance === tolerances.at(-1) ? 0.1 : 3,
        async residuals(point) {
          const run = await runAt(point, tolerance, until, needsTension);
          if (run instanceof Error) return run;
          made.set(point, run);
          const all = series.map((own) => misses(run, own));
          const lacking = series.find((_, s) => !all[s].every(Number.isFinite));
          return lacking
            ? new InputError(`The run has no ${lacking.quantity} at some of the measured times.`, { key: 'data' })
            : all;
        },
        onStep(point, rms) {
          first ??= made.get(point);
          onStep?.({ values: byPath(({ at }, k) => at(point[k])), rms: pooled(series, rms), runs });
        },
      });
      parameters = [...fit.parameters];
      last = { fit, noise, run: made.get(fit.parameters)! };
    }
    const { fit, noise, run } = last;
    const late = given > used ? [`${given - used} measured values lie after time.end, and are left out.`] : [];
    return {
      values: byPath(({ at }, k) => at(parameters[k])),
      errors: byPath(({ slope }, k) => slope(parameters[k]) * fit.errors[k]),
      rms: pooled(series, fit.residuals.map(rootMeanSquare)),
      guesses: byPath(({ at }) => at(0)),
      units: byPath(({ unit }) => unit),
      correlations: byPath((_, k) => byPath((_, j) => fit.correlations[k][j])),
      converged: fit.isConverged,
      runs,
      warnings: [
        ...(measured.warnings ?? []),
        ...late,
        ...fitWarnings(
          unknowns,
          series.map(({ label }) => label),
          noise,
          fit,
        ),
        ...run.summary.warnings,
      ],
      series,
      first: first!,
      best: run,
    };
  } finally {
    signal?.removeEventListener('abort', abort);
    await trials.end();
  }
}
