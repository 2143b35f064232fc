import { readFileSync } from 'node:fs';
import type { Figures } from '../bench.js';
import { casePath, count, duration, size, table, type Row } from '../row.js';

interface CaseSet {
  readonly name: string;
  readonly title: string;
  /** Their folder in `examples/cases`. */
  readonly folder: string;
  readonly cases: readonly string[];
  /** What one of them is called in the table of limits. */
  readonly noun: string;
  /** The limit on the time of each. */
  readonly seconds: number;
  /** That on its memory. Default 1. */
  readonly gigabytes?: number;
}

/** A row that runs each case of a folder once, against limits on time and memory. */
export function caseRow({
  name,
  title,
  folder,
  cases,
  noun,
  seconds,
  gigabytes = 1,
}: CaseSet): Row<{ name: string; run: Figures }[]> {
  return {
    name,
    title,
    peers: [],
    measure: (bench) =>
      cases.map((file) => {
        const set = bench.small ? ['--set', 'time={end: 1e-10}'] : [];
        const usage = bench.command(
          ['run', casePath(`${folder}/${file}.yaml`), '--out', 'run', '--overwrite', ...set],
          { mayStop: true },
        );
        const { status, reason, steps } = JSON.parse(readFileSync(bench.path('run/summary.json'), 'utf8'));
        if (status !== 'finished' && reason !== 'dried') throw new Error(`${file}.yaml has not finished.`);
        return { name: file, run: { ...usage, steps } };
      }),
    describe(runs) {
      const most = (key: string): number => Math.max(...runs.map(({ run }) => run[key]));
      return {
        limits: [
          {
            work: `Time of the ${cases.length > 1 ? 'slowest ' : ''}${noun}`,
            measured: duration(most('seconds')),
            target: `under ${seconds} s`,
            met: most('seconds') < seconds,
          },
          {
            work: `Memory of the ${cases.length > 1 ? 'largest ' : ''}${noun}`,
            measured: size(most('peak')),
            target: `under ${gigabytes} GB`,
            met: most('peak') < gigabytes * 1e9,
          },
        ],
        text: [
          `Each case is in \`examples/cases/${folder}\`, and runs once, as a whole command on one core.`,
          table(
            ['Case', 'Steps', 'Time', 'Memory'],
            runs.map(({ name: file, run }) => [
              `\`${file}.yaml\``,
              count(run.steps),
              duration(run.seconds),
              size(run.peak),
            ]),
          ),
        ],
      };
    },
  };
}
