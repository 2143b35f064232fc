import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, type Bench, type Figures } from '../bench.js';
import { debianVersion, PROGRAMS } from '../install.js';
import { agreed, casePath, tiny, type Row } from '../row.js';
import { caseRow } from './cases.js';

export const spatial = caseRow({
  name: 'spatial',
  title: 'Drops in three dimensions',
  folder: '3d',
  cases: ['spreading', 'sliding', 'pinned', 'stripe'],
  noun: 'case in three dimensions',
  seconds: 60,
  gigabytes: 2,
});

export const realDrop = caseRow({
  name: 'real-drop',
  title: 'A real drop that slides across a stripe',
  folder: '3d',
  cases: ['real-drop'],
  noun: 'real drop in three dimensions',
  seconds: 900,
  gigabytes: 3,
});

/** The states of least energy, by a spectral method; and how near both tools must come. */
const EXACT: Record<string, Figures> = {
  pinned: { height: 1.01829, centerX: 0.16004 },
  stripe: { right: 1.23605, width: 1.93532, height: 0.90493 },
};
const ACCURACY = 3e-3;

/** The commands for each kind of facet. */
const RECIPES = {
  quadratic: 'r; g 5; r; g 5; quadratic; g 2; hessian; hessian',
  flat: 'r; g 5; r; g 5; r; g 5; hessian; r; g 2; hessian; hessian',
};
const PRINT =
  'printf "\\n{\\"height\\": %g, \\"right\\": %g, \\"width\\": %g, \\"centerX\\": %g, \\"seconds\\": %g}\\n", ' +
  'max(vertex, z), max(vertex, x), 2*max(vertex, y), moment.value / body[1].volume, clock';

function evolver(bench: Bench, name: string, recipe: string): Figures {
  writeFileSync(bench.path('commands'), `quiet on\n${recipe}\nquiet off\n${PRINT}\nquit 0\n`);
  return bench.figures([PROGRAMS.evolver, '-f', 'commands', join(ROOT, `benchmarks/peers/${name}.fe`)]);
}

type Sides = Record<'command' | 'again' | 'quadratic' | 'flat', Figures>;

export const resting: Row<{ version?: string; cases: (Sides & { name: string; errors: number[] })[] }> = {
  name: 'resting',
  title: 'Shapes of rest in three dimensions',
  peers: ['evolver'],
  measure(bench) {
    const cases = Object.entries(EXACT).map(([name, exact]) => {
      const file = casePath(`3d/${name}.yaml`);
      const sides = bench.best(
        ['seconds'],
        {
          command: () => bench.command(['equilibrium', file]),
          again: () => bench.ours('resting', file),
          quadratic: () => evolver(bench, name, RECIPES.quadratic),
          flat: () => evolver(bench, name, RECIPES.flat),
        },
        { brief: true },
      );
      const errors = [sides.again, sides.quadratic, sides.flat].map((found) =>
        Math.max(...Object.keys(exact).map((key) => agreed(`${key} of ${name}`, found[key] - exact[key], ACCURACY))),
      );
      return { name, ...sides, errors };
    });
    return { version: debianVersion('evolver-nox'), cases };
  },
  describe: ({ version, cases }) => ({
    comparisons: cases.flatMap(({ name, command, again, quadratic, flat }) => [
      {
        work: `\`equilibrium\` of \`${name}.yaml\`, whole command`,
        peer: 'Surface Evolver, quadratic',
        ours: command.seconds,
        theirs: quadratic.seconds,
        target: 1,
        bound: 'Node takes longer to start than Surface Evolver takes for all, and the forms must then be compiled.',
      },
      ...Object.entries({ quadratic, flat }).map(([kind, { seconds }]) => ({
        work: 'The same, in a running program',
        peer: `Surface Evolver, ${kind}`,
        ours: again.seconds,
        theirs: seconds,
      })),
    ]),
    text: [
      `Both tools must come within ${tiny(ACCURACY)} of lengths from a spectral method. Meniscus runs the case files as they are. Surface Evolver${version ? ` ${version}` : ''} has the whole drop, and Newton's method, on 64 quadratic facets, or on 1,024 flat ones, since 256 are too few. Its time is its own clock at the end. In a running program, ours is the best of 20 calls.`,
      cases
        .map(
          ({ name, errors }) =>
            `The errors for \`${name}.yaml\` are ${tiny(errors[0])} in Meniscus, ${tiny(errors[1])} with quadratic facets and ${tiny(errors[2])} with flat ones.`,
        )
        .join(' '),
    ],
  }),
};
