// From the repository's root: npm run validate [-- PART...]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readTable } from 'meniscus/io';
import { format, resolveConfig } from 'prettier';
import { EXPERIMENTS } from './paper/page.js';
import { againstRuns, limits, moduli, plate, spectra } from './two-phase/analysis.js';
import { capillaryRise, capillaryWave, risingBubble } from './two-phase/benchmarks.js';
import { dropImpact, marangoniMigration, ringingDrop, slidingDrop } from './two-phase/drops.js';
import { cutting, films, merging, thread } from './two-phase/laboratory.js';
import type { Page, Section } from './two-phase/page.js';
import { channel, lifetimes, migration, thinDrop } from './two-phase/physics.js';
import { roundDrops, threeDimensions } from './two-phase/spatial.js';

const FOLDER = 'docs/validation';
const OVERLAYS = 'runs/validation';
const DATA = process.env.MENISCUS_DATA ?? '../shared/data';

const SECTIONS: Record<string, Section> = {
  'rising-bubble': risingBubble,
  'capillary-wave': capillaryWave,
  'capillary-rise': capillaryRise,
  'ringing-drop': ringingDrop,
  'marangoni-migration': marangoniMigration,
  'sliding-drop': slidingDrop,
  impact: dropImpact,
  thread,
  merging,
  films,
  cutting,
  lifetimes,
  'thin-drop': thinDrop,
  'thermal-migration': migration,
  channel,
  limits,
  plate,
  spectra,
  moduli,
  'against-runs': againstRuns,
  'round-drops': roundDrops,
  'three-dimensions': threeDimensions,
};

function save(folder: string, name: string, svg: string): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/${name}.svg`, svg);
  console.log(`  ${folder}/${name}.svg`);
}

const page: Page = {
  figure(name, caption, svg) {
    save(`${FOLDER}/two-phase/figures`, name, svg);
    return `![${caption}](two-phase/figures/${name}.svg)\n\n_${caption}._`;
  },
  overlay(name, draw) {
    const columns = (file: string): number[][] =>
      readTable(readFileSync(`${DATA}/${file}`)).columns.map((column) => [...column.numbers()]);
    if (existsSync(`${DATA}/${name}`)) save(OVERLAYS, name, draw(columns));
    else console.log(`  Other people's curves are not drawn: there is no ${DATA}/${name}.`);
  },
};

async function writePage(file: string, text: string): Promise<void> {
  writeFileSync(file, await format(text, { ...(await resolveConfig(file)), filepath: file }));
}

/** Replaces what stands between a section's two marks in the README. */
async function regenerate(name: string): Promise<void> {
  const [file, opening, closing] = [`${FOLDER}/README.md`, `<!-- ${name} -->`, `<!-- end of ${name} -->`];
  console.log(name);
  const results = SECTIONS[name](page);
  const text = readFileSync(file, 'utf8');
  const [from, to] = [text.indexOf(opening), text.indexOf(closing)];
  if (from < 0 || to < from) throw new Error(`${file} lacks the marks ${opening} and ${closing}.`);
  await writePage(file, [text.slice(0, from) + opening, ...results, text.slice(to)].join('\n\n'));
}

const experiments = EXPERIMENTS.map(({ name }) => name);
const known = ['two-phase', ...Object.keys(SECTIONS), 'paper', 'paper-page', ...experiments, 'tests'];
const words = process.argv.length > 2 ? process.argv.slice(2) : ['two-phase', 'paper', 'tests'];
if (!existsSync(FOLDER) || words.some((word) => !known.includes(word))) {
  console.error(`Run this from the repository's root, with any of: ${known.join(' ')}.`);
  process.exit(2);
}
for (const name of Object.keys(SECTIONS))
  if (words.includes(name) || words.includes('two-phase')) await regenerate(name);

const chosen = experiments.filter((name) => words.includes(name) || words.includes('paper'));
if (chosen.length > 0 || words.includes('paper-page')) {
  const command = [...process.execArgv, `${FOLDER}/paper/run.ts`, ...(chosen.length > 0 ? chosen : ['--page'])];
  process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1;
}

if (words.includes('tests') && !process.exitCode)
  process.exitCode = spawnSync('npm', ['run', 'test:long'], { stdio: 'inherit' }).status ?? 1;
