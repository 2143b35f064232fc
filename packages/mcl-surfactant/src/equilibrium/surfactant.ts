import { monomersBesideMicelles, withCollapse, type Isotherm } from '@meniscus/isotherms';
import type { DropModel, SolutionModel, SurfactantModel } from '../model.js';

type Chemistry = Pick<DropModel, 'wall' | 'surfactant' | 'mixture'>;

const layers = new WeakMap<SurfactantModel, Isotherm>();

/** The interface's isotherm, with its collapse if it has one. */
export function layerOf(surfactant: SurfactantModel): Isotherm {
  const { isotherm, E: elasticity, collapseTension: tension } = surfactant;
  if (tension === undefined) return isotherm;
  if (!layers.has(surfactant)) layers.set(surfactant, withCollapse(isotherm, { elasticity, tension }));
  return layers.get(surfactant)!;
}

/** The part of a concentration that is not in micelles. */
export function monomers({ cmc = Infinity, micelles }: SolutionModel, bulk: number): number {
  return micelles ? monomersBesideMicelles(bulk, cmc, micelles.size) : Math.min(bulk, cmc);
}

/** The activity of a solution at a concentration. */
export function activityOf(solution: SolutionModel, bulk: number): number {
  return solution.lambda * monomers(solution, bulk);
}

/** The tension at a coverage. */
export function tensionAt({ surfactant }: Chemistry, coverage: number): number {
  return surfactant?.E ? 1 - surfactant.E * layerOf(surfactant).at.pressure(coverage) : 1;
}

/** The wall's excess Γ_w beside the drop's Φ, and what it adds to the Young cosine. */
export function wallLoad({ wall, surfactant }: Chemistry, bulk: number): { excess: number; pull: number } {
  if (!wall.adsorption || !surfactant?.drop) return { excess: 0, pull: 0 };
  const { isotherm, capacity, affinity } = wall.adsorption;
  const coverage = isotherm.at.coverage(affinity * monomers(surfactant.drop, bulk));
  return { excess: capacity * coverage, pull: surfactant.E * capacity * isotherm.at.pressure(coverage) };
}

/** The tension and the wall's pull if the bulk, or an interface without exchange, kept its start concentration. */
export function undepleted(model: Chemistry): { tension: number; pull: number } {
  const { surfactant } = model;
  if (!surfactant) return { tension: model.mixture?.restingTension ?? 1, pull: 0 };
  const solution = surfactant.drop ?? surfactant.ambient;
  const coverage =
    solution && surfactant.Bi > 0
      ? layerOf(surfactant).at.coverage(activityOf(solution, solution.initial))
      : surfactant.initialSurface;
  return { tension: tensionAt(model, coverage), pull: wallLoad(model, solution?.initial ?? 0).pull };
}

/** The surfactant that the ambient fluid dissolves; of several, the one that diffuses fastest. */
export function inAmbient({ surfactant, mixture }: Omit<Chemistry, 'wall'>): SurfactantModel | undefined {
  const all = surfactant ? [surfactant] : Object.values(mixture?.species ?? {});
  return all.filter(({ ambient }) => ambient).sort((a, b) => a.ambient!.Pe - b.ambient!.Pe)[0];
}
