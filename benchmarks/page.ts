// Writes docs/performance.md from the stored results.
import { join } from 'node:path';
import { ROOT } from './bench.js';
import { retrieve, writeFormatted } from './results.js';
import { duration, figure, table, type Comparison, type Description, type Machine } from './row.js';
import { ROWS } from './rows/index.js';

/** With a load average above this, the row had to share its core. */
const BUSY = 3;

const isMissed = ({ ours, theirs, target = 0 }: Comparison): boolean => theirs / ours < target;
const verdict = (met: boolean): string => (met ? 'met' : '**missed**');

/** The tables of ratios and of limits, where they have lines. */
export function tablesOf(descriptions: readonly Description[]): string[] {
  const ratios = descriptions
    .flatMap(({ comparisons = [] }) => comparisons)
    .map((line) => [
      line.work,
      line.peer,
      duration(line.ours),
      duration(line.theirs),
      figure(line.theirs / line.ours, 3),
      line.target ? `${figure(line.target)}: ${verdict(!isMissed(line))}` : '',
    ]);
  const limits = descriptions
    .flatMap(({ limits = [] }) => limits)
    .map(({ work, measured, target, met }) => [work, measured, `${target}: ${verdict(met)}`]);
  return [
    ...(ratios.length ? [table(['Work', 'Peer', 'Meniscus', 'Peer', 'Ratio', 'Target'], ratios)] : []),
    ...(limits.length ? [table(['Work', 'Measured', 'Target'], limits)] : []),
  ];
}

/** The missed targets, with those that share a cause together. */
function misses(descriptions: readonly Description[]): string[] {
  const byBound = new Map<string, Set<string>>();
  for (const { comparisons = [], limits = [] } of descriptions) {
    for (const { work, bound = '' } of [...comparisons.filter(isMissed), ...limits.filter(({ met }) => !met)]) {
      byBound.set(bound, (byBound.get(bound) ?? new Set()).add(work));
    }
  }
  return [...byBound].map(([bound, works]) => `**${[...works].join('; ')}.** ${bound}`);
}

/** Fills a paragraph to 120 columns, breaking only before a letter, so that no line starts a list or splits a formula. */
function filled(block: string): string {
  if (/^[|`]{1}[ `]/.test(block)) return block;
  const lines = [''];
  for (const word of block.replace(/\s+/g, ' ').split(/ (?=[a-zA-Z`])(?=(?:[^$]*\$[^$]*\$)*[^$]*$)/)) {
    if (lines[lines.length - 1].length + word.length >= 120) lines.push(word);
    else lines[lines.length - 1] = `${lines[lines.length - 1]} ${word}`.trim();
  }
  return lines.join('\n');
}

export async function writePage(): Promise<void> {
  const machine = retrieve('machine')?.result as Machine | undefined;
  const rows = ROWS.flatMap((row) => {
    const stored = retrieve(row.name);
    return stored ? [{ ...row, ...stored, ...row.describe(stored.result, machine) }] : [];
  });
  const names = (some: readonly { name: string }[]): string => some.map(({ name }) => `\`${name}\``).join(', ');
  const absent = ROWS.filter(({ name }) => !rows.some((row) => row.name === name));
  const busy = rows.filter(({ load }) => Math.max(...load) > BUSY);
  const missed = misses(rows);

  const blocks = [
    '# Performance',
    `Meniscus beside FreeFEM, UMFPACK, MUMPS, SciPy, scikit-fem and Gmsh, on the same work and on one core each. The ratio is
    the peer's time over ours, so above 1 we are ahead. Lines without a target show the peer set up in another way.
    \`npm run bench\` measures all of it and writes this page.`,
    busy.length
      ? `The machine was busy with other work during ${names(busy)}, so those times are high and uncertain.`
      : '',
    absent.length ? `Not measured: ${names(absent)}.` : '',
    ...tablesOf(rows),
    '## Missed targets',
    ...(missed.length ? missed : ['None of the measured targets is missed.']),
    '## Method',
    `Each side is a process of its own, held to one core, and the two take turns within one run. Ours is the built package
    in plain Node, with no flags on its command line. A time is the CPU time of all the process's threads, so ours includes Node's compiler and
    garbage collector. Unless its section says that it runs once, a side runs in as many new processes as the table under
    "Conditions" gives, and its best time counts. Memory is the peak resident size. The peers use OpenBLAS with one thread
    and the kernels that it picks for the processor; with more threads MUMPS and OpenBLAS can go faster, and our solver
    cannot. A row whose answers disagree fails, and stores nothing.`,
    ...rows.flatMap(({ title, text }) => [`### ${title}`, ...text]),
    '## Conditions',
    table(
      ['Row', 'Date', 'Hardware', 'Load before, after', 'Processes', 'The row took'],
      rows.map(({ name, date, hardware, pinned, load, repeats, elapsed }) => [
        `\`${name}\``,
        date,
        pinned ? hardware : `${hardware}, not held to one core`,
        load.map((value) => value.toFixed(1)).join(', '),
        repeats,
        duration(elapsed),
      ]),
    ),
    'The load is the average number of running processes over a minute. The benchmark itself adds about 1. On a shared machine, single times vary by half, and so a ratio near its target can fall on either side of it.',
    '## Running it',
    [
      '```sh',
      'npm run bench                      # every row, then this page',
      'npm run bench -- assembly meshing  # the named rows; the others keep their results',
      'npm run bench -- --small           # try the set-up on small problems, and store nothing',
      'npm run bench -- --page            # only this page, from benchmarks/results',
      '```',
    ].join('\n'),
    `\`--repeats N\` sets the number of processes, which is 3 by default. The command installs the peers that its rows need.
    FreeFEM, Gmsh and OpenBLAS come from Debian, by \`apt-get\`; on another system, put \`FreeFem++-nw\` and \`gmsh\` on the
    \`PATH\`. scikit-fem, scikit-umfpack and python-mumps come from conda-forge, by \`micromamba\`, into
    \`.cache/benchmarks/peers\`; to use an environment of your own, set \`MENISCUS_PEERS\` to its folder. The exit status is 1
    if a row fails, and 2 if the set-up does. A missed target is reported, and is not a failure.`,
  ];
  await writeFormatted(join(ROOT, 'docs/performance.md'), blocks.filter(Boolean).map(filled).join('\n\n'));
}
