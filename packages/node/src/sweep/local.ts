import { availableParallelism } from 'node:os';
import { dropLocks } from '../lock.js';
import { programPath } from '../programs.js';
import { Thread } from '../threads.js';
import type { SweepOptions } from './api.js';
import { performTask, writeFailure, type Task } from './task.js';

async function performIn(thread: Thread<Task, unknown>, task: Task): Promise<void> {
  const outcome = await thread.perform(task);
  if ('reply' in outcome) return;
  dropLocks(task.folder, ({ pid }) => pid === String(process.pid));
  writeFailure(task.folder, outcome.failure);
}

/** Performs tasks in worker threads. Without the threads' built program, they take turns in this thread. */
export async function runLocally(
  tasks: readonly Task[],
  { workers = availableParallelism(), signal }: SweepOptions,
  onEnd: (task: Task) => void,
): Promise<void> {
  let next = 0;
  const work = async (thread?: Thread<Task, unknown>): Promise<void> => {
    while (next < tasks.length && !signal?.aborted) {
      const task = tasks[next++];
      await (thread ? performIn(thread, task) : performTask(task, signal));
      onEnd(task);
    }
  };
  const program = programPath('sweep-task');
  if (!program) return work();

  const threads = Array.from({ length: Math.min(workers, tasks.length) }, () => new Thread<Task, unknown>(program));
  const interrupt = (): void => threads.forEach((thread) => thread.interrupt());
  signal?.addEventListener('abort', interrupt);
  const results = await Promise.allSettled(threads.map((thread) => work(thread).finally(() => thread.end())));
  signal?.removeEventListener('abort', interrupt);
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
