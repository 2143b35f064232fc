// Worker threads for the runs of sweeps and calibrations.
import { Worker } from 'node:worker_threads';

/** A thread's later runs find their code compiled. It is replaced now and then, so that its caches stay bounded. */
const RUNS_PER_THREAD = 50;

/** What a thread answered, or why it died. */
type Outcome<Reply> = { readonly reply: Reply } | { readonly failure: unknown };

/** A worker thread that performs one task at a time, and is replaced if it dies. */
export class Thread<Task, Reply> {
  private worker: Worker | undefined;
  private runs = 0;
  /** Ends the present task. */
  private settle: (outcome: Outcome<Reply>) => void = () => {};

  constructor(private readonly program: string) {}

  async perform(task: Task): Promise<Outcome<Reply>> {
    const outcome = await new Promise<Outcome<Reply>>((resolve) => {
      this.settle = resolve;
      (this.worker ??= this.start()).postMessage(task);
    });
    if ('failure' in outcome || ++this.runs === RUNS_PER_THREAD) await this.end();
    return outcome;
  }

  interrupt(): void {
    this.worker?.postMessage('interrupt');
  }

  async end(): Promise<void> {
    await this.worker?.terminate();
    [this.worker, this.runs] = [undefined, 0];
  }

  private start(): Worker {
    // Flags such as --input-type belong to the main script, and would fail in a thread.
    return new Worker(this.program, { execArgv: [] })
      .on('message', (reply: Reply) => this.settle({ reply }))
      .on('error', (failure) => this.settle({ failure }))
      .on('exit', (status) => this.settle({ failure: `The run's thread ended with status ${status}.` }));
  }
}
