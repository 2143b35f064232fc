import type { Bench, Figures } from '../bench.js';
import { agreed, casePath, count, duration, figure, percent, table, tiny, type Row } from '../row.js';
import { expectedRows, readRows, rowAt, runCase } from './runs.js';
import { freeFemStep } from './step.js';

/** Runs `adsorption.json`. Its `error` is the largest in a length, against the expected results. */
function runAdsorption(bench: Bench, pinned: boolean): Figures {
  const { usage, rows } = runCase(bench, 'adsorption.json', [], { pinned });
  const errors = expectedRows('adsorption.json').flatMap((expected) =>
    ['right', 'height'].map((name) => rowAt(rows, expected.t)[name] - expected[name]),
  );
  return { ...usage, error: Math.max(...errors.map(Math.abs)) };
}

export const adsorption: Row<Record<'pinned' | 'free' | 'start', Figures> & { freefem: number }> = {
  name: 'adsorption',
  title: 'A whole run',
  peers: ['freefem'],
  measure(bench) {
    const step = freeFemStep(bench, bench.small ? 16 : 128);
    const { peer, ...sides } = bench.best(
      ['seconds', 'elapsed'],
      {
        peer: () => bench.freefem(...step.args),
        pinned: () => runAdsorption(bench, true),
        free: () => runAdsorption(bench, false),
        start: () =>
          bench.command([
            'run',
            casePath('adsorption.json'),
            '--out',
            'start',
            '--overwrite',
            '--set',
            'time={end: 1e-7}',
          ]),
      },
      { brief: true },
    );
    agreed('a length', sides.pinned.error, 1e-4);
    return { ...sides, freefem: Math.min(peer.seconds, step.seconds) };
  },
  describe: ({ pinned, free, start, freefem }) => ({
    comparisons: [
      {
        work: 'The whole command for `adsorption.json`',
        peer: 'One FreeFEM step, J = 128',
        ours: pinned.seconds,
        theirs: freefem,
        target: 4,
        bound: `Fixed costs bound it. A run that ends at once already takes ${percent(start.seconds / pinned.seconds)} of
        the time: loading Node and the packages, meshing, compiling the forms, and drawing the report, all in code that runs
        too briefly to repay optimising. The rest is spread over the steps, and no function holds more than a few percent.`,
      },
    ],
    text: [
      `\`meniscus run adsorption.json\` takes ${pinned.steps} steps of ${count(pinned.unknowns)} unknowns, and its lengths are within
      ${tiny(pinned.error)} of the expected ones. The time is the whole process's: starting Node, compiling, solving, and writing
      the tables, checkpoints, fields, picture and report. In Node 20 the command itself tells the engine to optimise later and less than
      usual, which a short run gains by, and it loads code that its first use has compiled. The same command takes ${duration(start.seconds)} if the run ends at
      t = 1e-7. When it is not held to one core, the compiler works beside the run, and the whole command takes
      ${duration(free.elapsed)} by the wall clock. Each side runs in three times the usual number of processes.`,
    ],
  }),
};

const SWEEPS = ['soluble.json', 'adsorption.json'];

export const sweep: Row<{ file: string; one: Figures; two: Figures }[]> = {
  name: 'sweep',
  title: 'Two workers in a sweep',
  peers: [],
  measure: (bench) =>
    SWEEPS.map((file) => {
      const vary = ['--vary', `wall.youngAngle=${bench.small ? '60,65' : '55,60,65,70,75,80'}`];
      const set = bench.small ? ['--set', 'time={end: 0.001}'] : [];
      const [one, two] = [1, 2].map((workers) => {
        const args = ['sweep', casePath(file), ...vary, ...set, '--workers', workers, '--out', `${file}-${workers}`];
        return bench.command(args, { pinned: false });
      });
      const [first, second] = [1, 2].map((workers) => readRows(bench.path(`${file}-${workers}/sweep.csv`)));
      first.forEach(({ right }, k) => agreed('the last contact point of a run', right - second[k].right, 0));
      return { file, one, two };
    }),
  describe: (sweeps) => ({
    limits: sweeps.map(({ file, one, two }) => ({
      work: `Two workers against one, \`${file}\``,
      measured: `${figure(one.elapsed / two.elapsed, 3)} times faster`,
      target: 'at least 1.6',
      met: one.elapsed / two.elapsed >= 1.6,
      bound: `One worker already keeps more than one core busy, since its code is compiled beside it, and a second worker has to
      compile the same code again. Other work on the machine also lowers this ratio.`,
    })),
    text: [
      `\`meniscus sweep\` runs six Young angles, with \`--workers 1\` and then \`--workers 2\`, once each.
      These are wall-clock times of the whole command, free to use every core. Both give the same contact points.`,
      table(
        ['Case', 'One worker', 'Cores kept busy', 'Two workers', 'Cores kept busy'],
        sweeps.map(({ file, one, two }) => [
          `\`${file}\``,
          ...[one, two].flatMap(({ elapsed, seconds }) => [duration(elapsed), figure(seconds / elapsed, 3)]),
        ]),
      ),
    ],
  }),
};
