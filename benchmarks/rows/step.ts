import type { Bench, Figures } from '../bench.js';
import { agreed, casePath, count, duration, figure, percent, readingRate, size, table } from '../row.js';
import type { Machine, Row } from '../row.js';

const STEP = 5e-4;

interface FreeFemStep {
  readonly seconds: number;
  readonly solver: string;
  readonly unknowns: number;
  /** The script's arguments for that solver. */
  readonly args: readonly (string | number)[];
}

/** FreeFEM's time for a step with as many unknowns as ours, by the faster of its two direct solvers. */
export function freeFemStep(bench: Bench, segments: number): FreeFemStep {
  return bench.once(`FreeFEM ${segments}`, () => {
    const { unknowns } = bench.ours('step', casePath('soluble.json'), segments, 1, 'first');
    const plain = [segments, unknowns, 3, STEP, 0];
    const withMumps = ['-DMUMPS=1', ...plain];
    const { umfpack, mumps } = bench.best(['seconds'], {
      umfpack: () => bench.freefem(...plain),
      mumps: () => bench.freefem(...withMumps),
    });
    agreed("FreeFEM's kinetic energy by its two solvers", umfpack.kineticEnergy / mumps.kineticEnergy - 1, 1e-6);
    const [{ seconds }, solver] = umfpack.seconds < mumps.seconds ? [umfpack, 'UMFPACK'] : [mumps, 'MUMPS'];
    return { seconds, solver, unknowns: umfpack.unknowns, args: solver === 'MUMPS' ? withMumps : plain };
  });
}

/**
 * The two codes are different discretisations, so they are compared on a clean drop that has spread for a while. A
 * continuous pressure smears the jump at the interface, which gives the kinetic energy an error of first order:
 * two meshes remove it. The contact point converges at second order.
 */
function agreement(bench: Bench): Figures {
  const ours = bench.ours('step', casePath('clean.json'), 32, 200);
  const [coarse, fine] = [16, 32].map((J) => bench.freefem(J, Math.round(6.5 * J * J), 100, 2 * STEP, 0));
  const energy = 2 * fine.kineticEnergy - coarse.kineticEnergy;
  return {
    advance: agreed('the advance of the contact point', fine.advance / (ours.right - 0.4) - 1, 0.05),
    energy: agreed('the kinetic energy', energy / ours.kineticEnergy - 1, 0.05),
  };
}

interface Level {
  readonly segments: number;
  readonly ours: Figures;
  readonly freefem: FreeFemStep;
  readonly keptSeconds: number;
}

/** The least time for the flow's linear algebra of one step, at the machine's rates. */
function floors({ ours }: Level, machine: Machine): { memory: number; arithmetic: number } {
  const [factorBytes, matrixBytes] = [4 * ours.entries, 12 * ours.nonzeros];
  const bytes = ours.iterations * factorBytes + (ours.iterations + ours.solves) * matrixBytes;
  return {
    memory: bytes / readingRate(machine, factorBytes + matrixBytes) / ours.steps,
    arithmetic: (ours.factorisations * ours.operations) / machine.webAssembly / ours.steps,
  };
}

function breakdown(levels: readonly Level[], machine?: Machine): string {
  const lines: Record<string, (level: Level) => string> = {
    'Unknowns: ours, FreeFEM': ({ ours, freefem }) => `${count(ours.unknowns)}, ${count(freefem.unknowns)}`,
    'Factorisations of the flow, in all': ({ ours }) => count(ours.factorisations),
    'GMRES iterations of the flow, a step': ({ ours }) => figure(ours.iterations / ours.steps),
    'Share: products with the flow matrix, cell by cell': ({ ours }) =>
      percent(ours.productSeconds / ours.steps / ours.seconds),
    "Share: the rest of the flow's solver": ({ ours }) =>
      percent((ours.solveSeconds - ours.productSeconds) / ours.steps / ours.seconds),
    'Share: load, mesh motion, surfactant, diagnostics': ({ ours }) =>
      percent(1 - ours.solveSeconds / ours.steps / ours.seconds),
    ...(machine && {
      'Memory floor': (level) => duration(floors(level, machine).memory),
      'Arithmetic floor': (level) => duration(floors(level, machine).arithmetic),
      'The step over the sum of the floors': (level) => {
        const { memory, arithmetic } = floors(level, machine);
        return figure(level.ours.seconds / (memory + arithmetic));
      },
    }),
  };
  return table(
    ['', ...levels.map(({ segments }) => `J = ${segments}`)],
    Object.entries(lines).map(([name, cell]) => [name, ...levels.map(cell)]),
  );
}

export const step: Row<{ levels: Level[]; difference: Figures }> = {
  name: 'step',
  title: 'A step of scheme `paper`',
  peers: ['freefem'],
  measure: (bench) => ({
    difference: agreement(bench),
    levels: (bench.small ? [16] : [64, 128]).map((segments) => {
      const runs = Array.from({ length: bench.repeats }, () =>
        bench.ours('step', casePath('soluble.json'), segments, 200),
      );
      const ours = runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
      const freefem = freeFemStep(bench, segments);
      const flags = freefem.solver === 'MUMPS' ? ['-DMUMPS=1'] : [];
      const keptSeconds = bench.freefem(...flags, segments, ours.unknowns, 3, STEP, 1).seconds;
      return { segments, ours, freefem, keptSeconds };
    }),
  }),
  describe: ({ levels, difference }, machine) => ({
    comparisons: levels.flatMap(({ segments, ours, freefem, keptSeconds }) => [
      {
        work: `Step with soluble surfactant, J = ${segments}`,
        peer: `FreeFEM with ${freefem.solver}`,
        ours: ours.seconds,
        theirs: freefem.seconds,
        target: 20,
        bound: 'Its section divides the step into its parts, and sets it against the limits of the machine.',
      },
      { work: 'The same', peer: 'FreeFEM keeping its factors', ours: ours.seconds, theirs: keptSeconds },
    ]),
    limits: levels.slice(-1).map(({ segments, ours }) => ({
      work: `Memory of scheme \`paper\`, J = ${segments}`,
      measured: size(ours.peak),
      target: 'under 1 GB',
      met: ours.peak < 1e9,
    })),
    text: [
      `Our time is the mean of the first ${levels[0].ours.steps} steps of \`soluble.json\` with J segments: flow, mesh motion,
      surfactant and a row of diagnostics, with the first ordering, every factorisation and the compiler's warm-up.
      FreeFEM runs \`benchmarks/peers/step.edp\`: P2-P1 flow and elastic mesh motion, with no surfactant and no diagnostics,
      on a mesh of its own with at most as many unknowns. Its time is the mean of its second and third steps, by the
      faster of UMFPACK and MUMPS.`,
      `Part of our lead is the method: old factors precondition the new matrix, while a FreeFEM script usually factors at
      each step. The lines "keeping its factors" give FreeFEM the same idea for the flow, and never charge it for a
      factorisation of that matrix; those run once.`,
      `The two are different discretisations of one flow. On \`clean.json\` at t = 0.1 with J = 32, the advance of the contact
      point differs by ${percent(difference.advance)} and the kinetic energy by ${percent(difference.energy)}.
      FreeFEM's energy is extrapolated from J = 16 and 32, since its continuous pressure gives it an error of first order.`,
      breakdown(levels, machine),
      `The memory floor is the time to read the flow's single-precision factors once for each iteration, and a stored matrix
      once for each product. The arithmetic floor is the time for the flow's factorisations at WebAssembly's peak. Both
      leave out the integration over cells, the mesh motion and the surfactant, so no code could reach them.`,
    ],
  }),
};
