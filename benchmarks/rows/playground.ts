import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, type Figures } from '../bench.js';
import { PROGRAMS } from '../install.js';
import { duration, type Row } from '../row.js';

const PRESET = 'water-drop';

export const playground: Row<Figures> = {
  name: 'playground',
  title: 'The playground',
  peers: ['chromium'],
  measure(bench) {
    const free = { pinned: false, mayStop: false };
    bench.run(['npm', '--prefix', ROOT, 'run', 'docs'], free);
    const browser = bench.run(['sh', '-c', 'command -v "$0"', PROGRAMS.chromium]).trim();
    const address = `${pathToFileURL(join(ROOT, 'site/playground/index.html')).href}#preset=${PRESET}`;
    const { page } = bench.best(['seconds'], {
      page: () => bench.figures([process.execPath, 'playground.js', browser, address], free),
    });
    return page;
  },
  describe: ({ seconds, version }) => ({
    limits: [
      {
        work: "Time of the playground's water drop",
        measured: duration(seconds),
        target: 'under 10 s',
        met: seconds < 10,
      },
    ],
    text: [
      `Preset \`${PRESET}\` runs in a new headless Chromium ${version} that may use every core. The time is by the
      wall clock, from opening the page to the end of the run, while the page draws without a graphics processor.`,
    ],
  }),
};
