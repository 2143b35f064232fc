// The runs of a sweep or a calibration: in a worker thread, or one as a Slurm task started with `node sweep-task.js SWEEP RUN PLUGIN...`.
import { MeniscusError } from '@meniscus/core';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { performTrial, type Trial } from './calibration/trials.js';
import { messageOf } from './disk.js';
import { Arrivals, FILE_DELAY_MS } from './sweep/arrivals.js';
import { readPlan, type PlannedRun } from './sweep/plan.js';
import { performTask, readFailure, type Task } from './sweep/task.js';

const interruption = new AbortController();
const interrupt = (): void => interruption.abort();

/** A run of a sweep's plan, which a network disk may show on this machine only after a delay. */
async function findRun(sweep: string, dir: string): Promise<PlannedRun> {
  const deadline = Date.now() + FILE_DELAY_MS;
  for (;;) {
    const planned = readPlan(sweep)?.runs.find((run) => run.dir === dir);
    if (planned) return planned;
    if (Date.now() > deadline || interruption.signal.aborted) {
      throw new MeniscusError(
        `${sweep} holds no sweep with the run ${dir}. Was it deleted, or is its disk not shared?`,
      );
    }
    await sleep(Arrivals.POLL_MS);
  }
}

async function runAsSlurmTask([sweep, dir, ...plugins]: string[]): Promise<number> {
  process.on('SIGTERM', interrupt).on('SIGINT', interrupt);
  const planned = await findRun(sweep, dir);
  const folder = join(sweep, dir);
  const summary = await performTask({ folder, case: planned.case, plugins }, interruption.signal);
  console.log(`${dir}: ${summary?.message ?? readFailure(folder)}`);
  return summary ? { finished: 0, stopped: 3, interrupted: 130 }[summary.status] : 1;
}

if (parentPort) {
  parentPort.on('message', async (message: Task | Trial | 'interrupt') => {
    if (message === 'interrupt') return interrupt();
    if ('until' in message) return parentPort!.postMessage(await performTrial(message));
    await performTask(message, interruption.signal);
    parentPort!.postMessage('ended');
  });
} else {
  runAsSlurmTask(process.argv.slice(2)).then(process.exit, (error) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}
