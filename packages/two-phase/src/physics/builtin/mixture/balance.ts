// The free energy of a mixture, its losses and its amounts.
import { dot, math, select, sum, type Scalar } from '@meniscus/expression';
import { mixedMonomers } from '@meniscus/isotherms';
import { field, grad, P2, surfaceGrad, type Integral } from '@meniscus/spaces';
import type { Binding, Bound, Output } from '../../api.js';
import type { Chemistry } from '../chemistry.js';
import { standardOutputs } from '../thermodynamics.js';
import type { Blend } from './blend.js';

/** Keeps logarithms finite in a pure solvent. */
const TINY = 1e-100;
/** The loss by diffusion divides by an activity. Below this, it is held. */
const LEAST_ACTIVITY = 1e-9;

/** The amounts of each surfactant, and the standard outputs for all together, with Γ in the first one's capacity. */
function amounts({ names, species, solvents }: Blend, on: Binding): Output[] {
  const coverageOf = ({ prefix }: Chemistry): Scalar => on.field(`${prefix}coverage`).symbol;
  const own = species.flatMap((each, i): Output[] => {
    const name = names[i];
    const adsorbed = on.interfaces.integral(math`${each.capacity} * ${coverageOf(each)}`, on.rule(on.interfaces));
    const solutions = each.solutions.map(
      ({ fluid }) => [fluid, on.field(`${each.prefix}${fluid} concentration`)] as const,
    );
    const dissolved = solutions.map(([, c]) => c.domain.integral(c, on.rule(c.domain)));
    return [
      { name: `${name}.total`, label: `amount of ${name}`, quantity: 'amount', integral: [adsorbed, dissolved] },
      { name: `${name}.adsorbed`, label: `adsorbed ${name}`, quantity: 'amount', integral: adsorbed },
      { name: `${name}.coverage`, label: `coverage of ${name}`, interface: coverageOf(each) },
      ...(solutions.length > 0 ? [{ name, quantity: 'bulk', fluids: Object.fromEntries(solutions) } as const] : []),
    ];
  });
  const surface = sum(species.map((each) => math`${each.capacity / species[0].capacity} * ${coverageOf(each)}`));
  const dissolved = solvents.map(
    ({ fluid, members }) =>
      [fluid, sum(members.map(({ species: { prefix } }) => on.field(`${prefix}${fluid} concentration`)))] as const,
  );
  return [...standardOutputs(on, surface, dissolved), ...own];
}

/** The layer's energy and potentials have no closed form once it collapses, so they are taken at the nodes. */
export function mixtureBalance(blend: Blend, on: Binding): Pick<Bound, 'energy' | 'outputs' | 'beforeMeasure'> {
  const { species, solvents, layer, elasticity } = blend;
  const { interfaces, cleanTension } = on;
  const coverages = species.map(({ prefix }) => on.field(`${prefix}coverage`));
  const [density, ...potentials] = [0, ...coverages].map(() => field(interfaces, P2));
  const alongSurface = species.map(
    (each, i) =>
      math`${each.elasticity * each.diffusivity} * ${dot(surfaceGrad(potentials[i]), surfaceGrad(coverages[i]))}`,
  );
  const [stored, inBulk, byExchange]: Integral[][] = [[], [], []];
  for (const { fluid, members } of solvents) {
    const domain = on.fluid(fluid);
    const totals = members.map(({ species: { prefix } }) => on.field(`${prefix}${fluid} concentration`));
    mixedMonomers(
      totals,
      members.map(({ cmc }) => cmc),
    ).forEach((free, k) => {
      const { affinity, diffusivity, index, species: own } = members[k];
      const unit = math`${cleanTension} * ${own.elasticity}`;
      const potential = (least: number): Scalar => math`log(max(${affinity} * ${free}, ${least}))`;
      stored.push(
        domain.integral(
          math`${unit} / ${own.capacity} * (${totals[k]} * ${potential(TINY)} - ${free})`,
          on.rule(domain),
        ),
      );
      const dissipation = dot(grad(potential(LEAST_ACTIVITY)), grad(totals[k]));
      inBulk.push(domain.integral(math`${unit} * ${diffusivity / own.capacity} * ${dissipation}`, on.rule(domain)));
      if (!(own.rate > 0 && own.rate < Infinity)) return;
      const work = math`(${potential(TINY)} - ${potentials[index]}) * ${on.field(`${own.prefix}${fluid} flux`)}`;
      byExchange.push(interfaces.integral(math`${unit} * ${select(work, work, 0)}`, { rule: 'simpson' }));
    });
  }
  const atLeastZero = (loss: number): number => Math.max(0, loss);
  return {
    beforeMeasure() {
      for (let node = 0; node < density.values.length; node++) {
        const state = layer.stateAt(coverages.map(({ values }) => values[node]));
        density.values[node] = layer.energy(state);
        layer.isotherm.at.potentials(state.monolayer).forEach((value, i) => (potentials[i].values[node] = value));
      }
    },
    energy: [interfaces.integral(math`${cleanTension} * ${elasticity} * ${density}`, on.rule(interfaces)), stored],
    outputs: [
      ...amounts(blend, on),
      {
        name: 'lossSurfaceDiffusion',
        integral: interfaces.integral(math`${cleanTension} * ${sum(alongSurface)}`, on.rule(interfaces)),
        value: atLeastZero,
      },
      { name: 'lossBulkDiffusion', integral: inBulk, value: atLeastZero },
      { name: 'lossAdsorption', integral: byExchange },
    ],
  };
}
