// Writes the page from whichever records there are.
import { contactRadius } from './contact-radius.js';
import { computed, scientific, table, type Experiment, type Page } from './experiment.js';
import { insoluble } from './insoluble.js';
import { losses } from './losses.js';
import { migration } from './migration.js';
import { sweeps } from './sweeps.js';
import { tableOne } from './table-1.js';

export const EXPERIMENTS: readonly Experiment[] = [tableOne, contactRadius, insoluble, sweeps, losses, migration];

const OPENING = `# The paper's experiments

This page repeats section 5 of Zhao, Ren and Zhang, _A Thermodynamically Consistent Model and Its Conservative Numerical Approximation for Moving Contact Lines with Soluble Surfactants_ (arXiv 2104.02626), by [scheme \`paper\`](../scheme-paper.md). Figures marked "Paper" are quoted from it. Our meshes have about as many triangles as theirs, but are not the same meshes.

\`\`\`sh
npm run validate -- paper        # computes what is missing, then writes this page
npm run validate -- sweeps       # the same for one experiment
npm run validate -- paper-page   # only writes this page
\`\`\`

Each experiment is a script in [paper/](paper/), and each run leaves a record in \`paper/data/\`. Delete a record to compute it again.`;

function section(experiment: Experiment, page: Page): string[] {
  const missing = experiment.runs.filter((run) => !page.record(run)).map(({ name }) => `\`${name}\``);
  const stopped = computed(page, experiment.runs).filter(({ record }) => record.status !== 'finished');
  return [
    `## ${experiment.title}`,
    ...(missing.length > 0 ? [`**Not computed:** ${missing.join(', ')}.`] : []),
    ...stopped.map(({ run, record }) => `**\`${run.name}\` did not finish.** ${record.message}`),
    ...experiment.write(page),
  ];
}

function totals(page: Page): string[] {
  const rows = EXPERIMENTS.map(({ name, runs }) => {
    const records = computed(page, runs).map(({ record }) => record);
    const sum = (key: 'steps' | 'cpuSeconds'): number =>
      Math.round(records.reduce((all, record) => all + record[key], 0));
    const worst = (key: 'massDrift' | 'energyRise'): string =>
      records.length > 0 ? scientific(Math.max(...records.map((record) => record[key])), 2) : '';
    const rise = name === migration.name ? 'a force acts' : worst('energyRise');
    return [
      `\`${name}\``,
      `${records.length} of ${runs.length}`,
      sum('steps'),
      sum('cpuSeconds'),
      worst('massDrift'),
      rise,
    ];
  });
  return [
    '## Mass, energy and cost',
    'The drift is the greatest relative change of the mass of surfactant. The rise is the greatest relative change of the energy in any one step, so it is negative if the energy always falls. Times are for one core of a loaded AMD EPYC, under Node 20.',
    table(['Experiment', 'Runs', 'Steps', 'CPU seconds', 'Mass drift', 'Energy rise'], rows),
  ];
}

export function pageText(page: Page): string {
  return `${[OPENING, ...EXPERIMENTS.flatMap((experiment) => section(experiment, page)), ...totals(page)].join('\n\n')}\n`;
}
