import { checkKeys, extent, InputError } from '@meniscus/core';
import { math, toScalar, type Scalar, type ScalarLike } from '@meniscus/expression';
import {
  collapseTensionAtCmc,
  isIsotherm,
  monomersBesideMicelles,
  withCollapse,
  type Isotherm,
} from '@meniscus/isotherms';
import type { FluidName, PhysicsContext } from '../api.js';
import { refuse, requireNumber } from './checks.js';
import type { Micelles, Solution, Surfactant } from './types.js';

/** The name of the budget that all of a surfactant's fields hold. In a mixture, its own name follows. */
export const BUDGET = 'surfactant';

const KEYS = [
  'isotherm',
  'elasticity',
  'diffusivity',
  'initial',
  'capacity',
  'rate',
  'collapseTension',
  'inner',
  'outer',
];
const ALIASES = {
  E: 'elasticity',
  Bi: 'rate',
  Da: 'capacity',
  desorptionRate: 'rate',
  surfaceDiffusivity: 'diffusivity',
  PeSurface: 'give diffusivity, its inverse',
  ...Object.fromEntries(
    ['cmc', 'affinity', 'lambda', 'bulkDiffusivity', 'PeBulk', 'solubleIn', 'drop', 'ambient'].map((key) => [
      key,
      'a solution is given as inner or outer: { diffusivity, affinity, initial, cmc }',
    ]),
  ),
};
/** The start coverage is sampled at so many intervals of each interface. */
const START_SAMPLES = 64;
/** In three dimensions, that interface is turned to these angles. */
const AZIMUTHS = Array.from({ length: 16 }, (_, k) => (k * Math.PI) / 8);

export function requireIsotherm(value: Isotherm, key: string): void {
  if (!isIsotherm(value)) throw new InputError(`${key} must be an isotherm, such as langmuir.`, { key });
}

function checkSolution(solution: Solution, key: string): void {
  const aliases = { lambda: 'affinity', bulk: 'initial', concentration: 'initial', bulkDiffusivity: 'diffusivity' };
  checkKeys(key, solution, ['diffusivity', 'affinity', 'initial', 'cmc', 'micelles'], { aliases });
  requireNumber(solution.diffusivity, `${key}.diffusivity`, 'positive');
  requireNumber(solution.affinity, `${key}.affinity`, 'positive');
  requireNumber(solution.initial, `${key}.initial`, 'or zero');
  requireNumber(solution.cmc ?? 1, `${key}.cmc`, 'positive');
  const { micelles } = solution;
  if (!micelles) return;
  checkKeys(`${key}.micelles`, micelles, ['size', 'diffusivity', 'breakupRate']);
  if (solution.cmc === undefined) refuse(`${key}.micelles`, 'needs a cmc');
  if (!(micelles.size >= 2 && micelles.size < Infinity)) refuse(`${key}.micelles.size`, 'must be at least 2');
  requireNumber(micelles.diffusivity, `${key}.micelles.diffusivity`, 'positive');
  requireNumber(micelles.breakupRate, `${key}.micelles.breakupRate`, 'positive');
}

/** A solution in one fluid. With `micelles`, it stands for the monomers alone, and has no cap. */
export interface Dissolved extends Solution {
  readonly fluid: FluidName;
  /** With the concentration that they hold at the start. */
  readonly micelles?: Micelles & { readonly cmc: number; readonly initial: number };
}

function dissolved(solution: Solution, fluid: FluidName): Dissolved {
  const { micelles, cmc, initial: total } = solution;
  if (!micelles) return { ...solution, fluid, micelles };
  const initial = monomersBesideMicelles(total, cmc!, micelles.size);
  return {
    ...solution,
    fluid,
    initial,
    cmc: undefined,
    micelles: { ...micelles, cmc: cmc!, initial: Math.max(0, total - initial) },
  };
}

/** The concentration of monomers, as an expression. */
export function monomers({ cmc }: Solution, concentration: ScalarLike): Scalar {
  return cmc === undefined ? toScalar(concentration) : math`min(${concentration}, ${cmc})`;
}

/** The concentration of monomers at the start. */
export function startMonomers({ initial, cmc = Infinity }: Solution): number {
  return Math.min(initial, cmc);
}

/** A checked surfactant, with its defaults filled in. */
export class Chemistry {
  /** The isotherm of the interface, with its collapse. */
  readonly layer: Isotherm;
  /** The coverage at which the layer collapses, if it does. */
  readonly collapseCoverage: number | undefined;
  readonly elasticity: number;
  readonly capacity: number;
  readonly rate: number;
  readonly diffusivity: number;
  readonly initial: Surfactant['initial'];
  readonly solutions: readonly Dissolved[];
  /** What stands before the names of its fields. */
  readonly prefix: string;
  readonly budget: string;

  /** @param name - Its name in a mixture. */
  constructor(options: Surfactant, name?: string) {
    this.prefix = name ? `${name} ` : '';
    this.budget = name ? `${BUDGET} ${name}` : BUDGET;
    const key = name ? `species.${name}` : 'surfactant';
    checkKeys(key, options, KEYS, { aliases: ALIASES });
    const { isotherm, elasticity, capacity = 1, rate = Infinity } = options;
    requireIsotherm(isotherm, `${key}.isotherm`);
    requireNumber(elasticity, `${key}.elasticity`, 'or zero');
    requireNumber(options.diffusivity, `${key}.diffusivity`, 'or zero');
    requireNumber(capacity, `${key}.capacity`, 'positive');
    if (rate !== Infinity) requireNumber(rate, `${key}.rate`, 'or zero');
    this.solutions = (['inner', 'outer'] as const).flatMap((fluid) => {
      const solution = options[fluid];
      if (solution) checkSolution(solution, `${key}.${fluid}`);
      return solution ? [dissolved(solution, fluid)] : [];
    });
    if (this.solutions.length > 1 && this.solutions.some(({ micelles }) => micelles))
      refuse(`${key}.outer`, 'cannot be a second solution beside one with micelles');
    const cap = Math.min(
      ...this.solutions.map(({ affinity, cmc = Infinity, micelles }) => affinity * (micelles ? 2 * micelles.cmc : cmc)),
    );
    const tension =
      options.collapseTension ?? (cap < Infinity ? collapseTensionAtCmc(isotherm, elasticity, cap) : undefined);
    this.layer = tension === undefined ? isotherm : withCollapse(isotherm, { elasticity, tension });
    this.collapseCoverage = tension && isotherm.at.coverageAtPressure((1 - tension) / elasticity);
    this.elasticity = elasticity;
    this.capacity = capacity;
    this.rate = rate;
    this.diffusivity = options.diffusivity;
    this.initial = options.initial;
  }

  /** The greatest coverage at the start or in equilibrium with a solution; 1 if there is no surfactant at all. */
  typicalCoverage({ problem }: PhysicsContext): number {
    const { initial, layer } = this;
    const starts = problem.interfaces.flatMap(({ path }) =>
      Array.from({ length: START_SAMPLES + 1 }, (_, k) => path(k / START_SAMPLES)).flatMap(([x, y]) => {
        if (typeof initial === 'number') return initial;
        return problem.geometry === '3d'
          ? AZIMUTHS.map((angle) => initial(x * Math.cos(angle), x * Math.sin(angle), y))
          : initial(x, y);
      }),
    );
    const [least, most] = extent(starts);
    if (!(least >= 0 && most < layer.max)) {
      const key = 'surfactant.initial';
      throw new InputError(`${key} must be at least 0 and below the isotherm's limit ${layer.max}.`, { key });
    }
    const balanced = this.rate === 0 ? [] : this.solutions;
    const coverages = balanced.map((solution) => layer.at.coverage(solution.affinity * startMonomers(solution)));
    return Math.min(Math.max(most, ...coverages), this.collapseCoverage ?? Infinity) || 1;
  }
}
