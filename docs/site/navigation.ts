import type { Page, Section } from './layout.js';

/** Pages by name, in reading order. The order is the only thing written here: a page that is not named is still listed. */
const ORDER: Readonly<Record<string, readonly string[]>> = {
  Start: ['overview', 'tutorial', 'first-problem', 'playground', 'browsers', 'comparison'],
  Drops: [
    'cases',
    'three-dimensions',
    'setups',
    'more-physics',
    'analysis',
    'case-reference',
    'command-line',
    'isotherms',
    'fitting',
    'tables',
    'equilibrium',
    'sweeps',
    'reports',
    'two-phase',
    'physics',
  ],
  Theory: ['model', 'scheme-adaptive', 'scheme-paper', 'architecture'],
  Library: ['forms', 'elements', 'meshes', 'solvers', 'sparse', 'files'],
  Evidence: ['performance', 'validation', 'validation/index'],
  Packages: [],
};

const nameOf = (path: string): string => path.replace(/^docs\/|\.html$/g, '');

function sectionOf({ path, section }: Page): string {
  if (section !== undefined && !Object.hasOwn(ORDER, section)) {
    throw new Error(`${path} asks for the section "${section}". The sections are ${Object.keys(ORDER).join(', ')}.`);
  }
  const name = nameOf(path);
  const named = Object.keys(ORDER).find((title) => ORDER[title].includes(name));
  return (
    section ??
    named ??
    (name.startsWith('validation') ? 'Evidence' : name.startsWith('packages/') ? 'Packages' : 'Library')
  );
}

/** Puts each page into exactly one section. */
export function sectionsOf(pages: readonly Page[]): Section[] {
  const sections = Object.entries(ORDER).map(([title, names]) => {
    const rank = ({ path }: Page): number =>
      names.includes(nameOf(path)) ? names.indexOf(nameOf(path)) : names.length;
    return { title, pages: pages.filter((page) => sectionOf(page) === title).sort((a, b) => rank(a) - rank(b)) };
  });
  return sections.filter((section) => section.pages.length > 0);
}
