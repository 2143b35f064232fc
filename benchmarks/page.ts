// Writes docs/performance.md from the stored results.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './bench.js';
import { retrieve, writeFormatted, type Stored } from './results.js';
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
    ...(ratios.length ? [table(['Work', 'Other tool', 'Our time', 'Its time', 'Ratio', 'Target'], ratios)] : []),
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
  return [...byBound].map(([bound, works]) => `**Missed: ${[...works].join('; ')}.** ${bound}`);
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

/** When and where the rows were measured: a sentence for each set of conditions. */
function conditions(rows: readonly (Stored & { name: string })[]): string[] {
  const groups = new Map<string, string[]>();
  for (const { name, date, hardware, pinned, repeats } of rows) {
    const key = `on ${date}, on ${hardware}, with ${repeats} process${repeats === 1 ? '' : 'es'} a side${pinned ? '' : ', not pinned to one core'}`;
    groups.set(key, [...(groups.get(key) ?? []), `\`${name}\``]);
  }
  return [...groups].map(([key, names]) => `Measured ${key}: ${names.join(', ')}.`);
}

export async function writePage(): Promise<void> {
  const machine = retrieve('machine')?.result as Machine | undefined;
  const rows = ROWS.flatMap((row) => {
    const stored = retrieve(row.name);
    return stored ? [{ ...row, ...stored, ...row.describe(stored.result) }] : [];
  });
  const names = (some: readonly { name: string }[]): string => some.map(({ name }) => `\`${name}\``).join(', ');
  const absent = ROWS.filter(({ name }) => !rows.some((row) => row.name === name));
  const busy = rows.filter(({ load }) => Math.max(...load) > BUSY);
  const versions = Object.entries(machine?.versions ?? {}).map((entry) => entry.join(' '));

  const blocks = [
    '# Performance',
    `This page compares the speed of Meniscus with FreeFEM, UMFPACK, MUMPS, SciPy, scikit-fem, PyAMG, Gmsh and Surface Evolver, and with its own first release. Both sides do the
    same work on one core.`,
    '## Results',
    `The ratio is the other tool's time divided by that of Meniscus, so above 1 Meniscus is faster. A line without a target
    shows the other tool set up in a different way. J is the number of segments of the drop's interface.`,
    busy.length
      ? `The machine was busy with other work during ${names(busy)}, so those times are high and uncertain.`
      : '',
    absent.length ? `Not measured: ${names(absent)}.` : '',
    ...tablesOf(rows),
    ...misses(rows),
    '## Method',
    `Each side runs in its own process, pinned to one core, and the two take turns. Meniscus is the built package in plain
    Node. A time is the CPU time of all threads, so it includes Node's compiler and garbage collector. Unless a section says
    otherwise, the best time of several new processes counts. Memory is the peak resident size. A benchmark fails if the
    two answers disagree.`,
    `The other tools use OpenBLAS with one thread. With more threads MUMPS and OpenBLAS can go faster, and Meniscus cannot.
    On a shared machine single times vary by half, so a ratio near its target can fall on either side of it.`,
    ...conditions(rows),
    versions.length ? `The other tools are ${versions.join(', ')}.` : '',
    ...rows.flatMap(({ title, text }) => [`### ${title}`, ...text]),
    '## Running the benchmarks',
    [
      '```sh',
      'npm run bench                      # every row, then this page',
      'npm run bench -- assembly meshing  # the named rows; the others keep their results',
      'npm run bench -- --small           # try the set-up on small problems, and store nothing',
      'npm run bench -- --page            # only this page, from benchmarks/results',
      '```',
    ].join('\n'),
    `\`--repeats N\` sets the number of processes, which is 3 by default. The command installs the tools that its rows need.
    FreeFEM, Gmsh, Surface Evolver, Chromium and OpenBLAS come from Debian, by \`apt-get\`; on another system, put \`FreeFem++-nw\`, \`gmsh\`, \`evolver\` and \`chromium\` on the
    \`PATH\`. scikit-fem, scikit-umfpack, python-mumps and pyamg come from conda-forge, by \`micromamba\`, into
    \`.cache/benchmarks/peers\`; to use an environment of your own, set \`MENISCUS_PEERS\` to its folder. The exit status is 1
    if a row fails, and 2 if the set-up does. A missed target is reported, and is not a failure.`,
  ];
  for (const [name, svg] of rows.flatMap(({ figures = {} }) => Object.entries(figures)))
    writeFileSync(join(ROOT, 'docs', name), svg);
  await writeFormatted(join(ROOT, 'docs/performance.md'), blocks.filter(Boolean).map(filled).join('\n\n'));
}
