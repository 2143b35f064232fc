/**
 * Runs that live in folders: results written as they come, checkpoints, and sweeps in worker threads or on Slurm.
 *
 * @example
 * ```ts
 * import { PRESETS } from 'meniscus';
 * import { runCase } from 'meniscus/node';
 *
 * const summary = await runCase(PRESETS[0].text, 'runs/first', { overwrite: true });
 * console.log(summary.message); // The picture is in runs/first/picture.svg.
 * ```
 * @packageDocumentation
 */
export { calibrate, type CalibrateOptions } from './calibration/calibrate.js';
export { loadPlugin } from './plugins.js';
export { readRun, type ReadRunOptions } from './read-run.js';
export { resumeRun, runCase, type ResumeRunOptions, type RunCaseOptions, type RunControls } from './run.js';
export type { SlurmOptions, SweepOptions, SweepRun } from './sweep/api.js';
export { sweep } from './sweep/sweep.js';
