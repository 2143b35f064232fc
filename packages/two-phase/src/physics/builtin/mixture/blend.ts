import { checkKeys } from '@meniscus/core';
import { collapseTensionOfMixture, langmuir, langmuirMixture } from '@meniscus/isotherms';
import type { FluidName } from '../../api.js';
import { refuse, requireNumber } from '../checks.js';
import { Chemistry, type Dissolved } from '../chemistry.js';
import type { SurfactantMixture } from '../types.js';
import { MixedLayer } from './layer.js';

/** The surfactants that one fluid dissolves. */
export interface Solvent {
  readonly fluid: FluidName;
  readonly members: readonly (Dissolved & { readonly index: number; readonly species: Chemistry })[];
}

/** A checked mixture. */
export class Blend {
  readonly names: readonly string[];
  /** Each surfactant as it would be alone with Langmuir's isotherm, which gives its scales. */
  readonly species: readonly Chemistry[];
  readonly initial: readonly Chemistry['initial'][];
  readonly solvents: readonly Solvent[];
  /** The first surfactant's elasticity. */
  readonly elasticity: number;
  readonly layer: MixedLayer;

  constructor(options: SurfactantMixture) {
    checkKeys('surfactantMixture', options, ['species', 'isotherm', 'collapseTension']);
    const entries = Object.entries(options.species ?? {});
    if (entries.length === 0) refuse('species', 'must name at least one surfactant');
    this.names = entries.map(([name]) => name);
    this.initial = entries.map(([, { initial }]) => initial);
    this.species = entries.map(([name, own]) => {
      const key = `species.${name}`;
      const shared = ['isotherm', 'collapseTension'].find((word) => word in own);
      if (shared) refuse(`${key}.${shared}`, 'belongs to the whole mixture');
      if (own.inner?.micelles || own.outer?.micelles)
        refuse(key, 'cannot have micelles of its own: a mixture shares ideal mixed ones');
      requireNumber(own.elasticity, `${key}.elasticity`, 'positive');
      const { initial } = own;
      const scaled =
        typeof initial === 'function'
          ? (x: number, y: number, z?: number): number => Math.min(0.99, initial(x, y, z))
          : Math.min(0.99, initial);
      return new Chemistry({ ...own, initial: scaled, isotherm: langmuir }, name);
    });
    this.solvents = (['inner', 'outer'] as const)
      .map((fluid) => ({
        fluid,
        members: this.species.flatMap((species, index) =>
          species.solutions
            .filter((solution) => solution.fluid === fluid)
            .map((solution) => ({ ...solution, index, species })),
        ),
      }))
      .filter(({ members }) => members.length > 0);
    [{ elasticity: this.elasticity }] = this.species;
    const capacities = this.species.map(({ elasticity }) => elasticity / this.elasticity);
    const { isotherm = langmuirMixture(capacities) } = options;
    if (
      isotherm.capacities?.length !== capacities.length ||
      capacities.some((own, i) => Math.abs(isotherm.capacities[i] / own - 1) > 1e-9)
    )
      refuse(
        'isotherm',
        `must be a mixture with the capacities ${capacities.join(', ')}, which are the elasticities over the first one's`,
      );
    const caps = this.species.map(({ solutions }) =>
      Math.min(...solutions.map(({ affinity, cmc = Infinity }) => affinity * cmc)),
    );
    const { collapseTension = collapseTensionOfMixture(isotherm, this.elasticity, caps) } = options;
    if (collapseTension !== undefined && !(collapseTension > 0 && collapseTension < 1))
      refuse('collapseTension', 'must lie between 0 and 1');
    this.layer = new MixedLayer(isotherm, this.elasticity, collapseTension);
  }
}
