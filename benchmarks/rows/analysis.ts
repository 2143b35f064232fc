import { readFileSync, writeFileSync } from 'node:fs';
import { GUESSES, noisyRadii, TRUTH } from '../../docs/validation/two-phase/synthetic.js';
import type { Figures } from '../bench.js';
import { agreed, casePath, count, duration, figure, percent, type Row } from '../row.js';

interface Result {
  readonly steady: Figures;
  readonly run: Figures;
  readonly difference: number;
  readonly modes: Figures;
  readonly calibration: Figures;
  /** The greatest miss of a fitted number, in its standard errors. */
  readonly miss: number;
}

export const analysis: Row<Result> = {
  name: 'analysis',
  title: 'Steady states, modes and calibration',
  peers: [],
  measure(bench) {
    const command = (args: string[], pinned = true): Figures =>
      bench.command([...args, '--out', args[0], '--overwrite'], { pinned });
    const summaryOf = <Summary>(name: string): Summary =>
      JSON.parse(readFileSync(bench.path(`${name}/summary.json`), 'utf8'));
    const sliding = [
      casePath('sliding.yaml'),
      ...(bench.small ? ['--set', 'surfactant=null', '--set', 'fluids.drop.viscosity=1 Pa s'] : []),
    ];
    const { steady, run } = bench.best(['seconds'], {
      steady: () => command(['steady', ...sliding]),
      run: () => command(['run', ...sliding]),
    });
    const [header, ...lines] = readFileSync(bench.path('run/series.csv'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const [time, way] = ['t', 'right']
      .map((name) => header.indexOf(name))
      .map((k) => Number(lines.at(-1)![k]) - Number(lines.at(-2)![k]));
    const difference = agreed(
      'the sliding speed',
      (summaryOf<{ speed: number }>('steady').speed * time) / way - 1,
      0.01,
    );
    const modes = command(['modes', casePath(bench.small ? 'lab/bridge.yaml' : 'calibration.yaml')]);

    writeFileSync(bench.path('radii.csv'), noisyRadii(1));
    const paths = Object.keys(TRUTH).slice(bench.small ? 2 : 0);
    const guesses = bench.small ? ['scheme.tolerance=1e-2'] : GUESSES;
    const flags = [
      '--data',
      bench.path('radii.csv'),
      '--fit',
      paths.join(),
      ...guesses.flatMap((guess) => ['--set', guess]),
    ];
    const calibration = command(['calibrate', casePath('calibration.yaml'), ...flags], false);
    const { values, errors, runs } = summaryOf<Record<'values' | 'errors', Record<string, number>> & { runs: number }>(
      'calibrate',
    );
    const miss = Math.max(...paths.map((path) => Math.abs(values[path] - TRUTH[path]) / errors[path]));
    return {
      steady,
      run: { ...run, steps: lines.length - 1 },
      difference,
      modes,
      calibration: { ...calibration, runs },
      miss,
    };
  },
  describe: ({ steady, run, difference, modes, calibration, miss }) => ({
    comparisons: [
      {
        work: 'A sliding speed by `steady`',
        peer: 'Our own run',
        ours: steady.seconds,
        theirs: run.seconds,
        target: 10,
      },
    ],
    limits: [
      {
        work: 'Six modes of a drop with soluble surfactant',
        measured: duration(modes.seconds),
        target: 'under 10 s',
        met: modes.seconds < 10,
      },
      {
        work: 'Calibration of three numbers',
        measured: duration(calibration.elapsed),
        target: 'under 120 s',
        met: calibration.elapsed < 120,
      },
    ],
    text: [
      `The ridge of \`sliding.yaml\` starts with a clean surface. Its run takes ${count(run.steps)} steps, nearly all of them before the speed is within 1% of the steady one, and ends ${percent(difference)} from it. Both are whole commands on one core, and \`steady\` also finds the stability. A viscous drop that settles in fifty steps gains nothing from \`steady\`.`,
      `The modes and the calibration are of \`calibration.yaml\`. Slip length, line friction and desorption rate are fitted to 60 radii with a noise of 2 µm, from guesses three times off. That takes ${count(calibration.runs)} runs on all cores, and the worst number ends ${figure(miss)} standard errors from the truth.`,
    ],
  }),
};
