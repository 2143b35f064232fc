import { extent } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { Integral } from '@meniscus/spaces';
import type { Binding, Bound, FieldSpec, FieldSpecs, Physics, PhysicsContext, Stop } from '../api.js';
import { Chemistry, monomers } from './chemistry.js';
import { micelleFields, micelleKinetics } from './micelles.js';
import { surfactantNeeds } from './needs.js';
import { exchangeTerms, speciesFields } from './species.js';
import { spikeDamping } from './spikes.js';
import { TangentLaws } from './tangent-laws.js';
import { AT_NODES } from './tangents.js';
import { freeEnergy, surfactantOutputs } from './thermodynamics.js';
import type { Surfactant } from './types.js';

/** A run stops where the tension is below this fraction of the clean one. */
const LEAST_TENSION = 0.01;

function fieldsOf(chemistry: Chemistry, context: PhysicsContext): FieldSpecs {
  const { layer } = chemistry;
  const { coverage, ...dissolved } = speciesFields(chemistry, context);
  const fields: Record<string, FieldSpec> = { coverage };
  if (chemistry.collapseCoverage !== undefined) {
    const { initial } = chemistry;
    fields['surface pressure'] = {
      on: 'interfaces',
      initial:
        typeof initial === 'number' ? layer.at.pressure(initial) : (x, y, z) => layer.at.pressure(initial(x, y, z)),
      transfer: 'interpolate',
      error: 'follows',
    };
  }
  return { ...fields, ...dissolved, ...micelleFields(chemistry) };
}

/** J follows the kinetics at the nodes. */
function kineticTerms({ layer, rate, solutions }: Chemistry, on: Binding): Integral[] {
  return (rate > 0 ? solutions : []).map((solution) => {
    const flux = on.field(`${solution.fluid} flux`);
    const activity = math`${solution.affinity} * ${monomers(solution, on.field(`${solution.fluid} concentration`))}`;
    return on.interfaces.integral(
      math`(${1 / rate} * ${flux} - ${layer.rate(on.field('coverage'), activity)}) * ${flux.test}`,
      AT_NODES,
    );
  });
}

/** Φ stays between its start value and the values that have been in equilibrium with the interface, unless evaporation or micelles add to it. */
function maximumPrinciple(
  { layer, rate, solutions }: Chemistry,
  on: Binding,
): ReturnType<NonNullable<Bound['ranges']>> {
  if (on.massFlux.constant !== 0 || solutions.some(({ micelles }) => micelles)) return {};
  const activities = extent(on.field('coverage').values).map((coverage) => layer.at.activity(Math.max(0, coverage)));
  return Object.fromEntries(
    (rate > 0 ? solutions : []).map(({ fluid, affinity, initial, cmc = Infinity }) => {
      const [least, most] = activities.map((activity) => activity / affinity);
      // A layer as full as at the CMC is in equilibrium with any number of micelles.
      const isSaturated = most > cmc * (1 - on.tolerance);
      return [`${fluid} concentration`, [Math.min(least, initial), isSaturated ? Infinity : Math.max(most, initial)]];
    }),
  );
}

function tensionStop(
  { layer, elasticity, collapseCoverage }: Chemistry,
  on: Binding,
  margin: number,
): Stop | undefined {
  const [, coverage] = extent(on.field('coverage').values);
  const tension = 1 - elasticity * layer.at.pressure(coverage);
  if (collapseCoverage !== undefined || tension >= LEAST_TENSION * margin) return undefined;
  return {
    reason: 'zeroTension',
    message:
      `The tension has fallen to ${tension.toPrecision(2)} of the clean one, at coverage ${coverage.toPrecision(3)}. ` +
      'A real layer collapses before that: give the surfactant a cmc or a collapseTension.',
  };
}

/**
 * A surfactant on the interfaces, soluble in either fluid or in none. Its fields are `coverage`, and `inner concentration`
 * and `inner flux` for a solution in the inner fluid (likewise `outer`). With `micelles`, that concentration is the monomers', and the field
 * `micelles` holds the rest. Its budget is `surfactant`.
 * @example
 * ```ts
 * twoPhase({ ...problem, physics: [surfactant({ isotherm: langmuir, elasticity: 0.2, diffusivity: 0.1, initial: 0.4 })] });
 * ```
 */
export function surfactant(options: Surfactant): Physics {
  const chemistry = new Chemistry(options);
  const collapses = chemistry.collapseCoverage !== undefined;
  return {
    name: 'surfactant',
    dissipative: true,
    fields: (context) => fieldsOf(chemistry, context),
    resolution: (context) => surfactantNeeds(chemistry, context),
    laws(on) {
      const pressure = collapses ? on.field('surface pressure') : chemistry.layer.pressure(on.field('coverage'));
      return { tension: math`-${chemistry.elasticity} * ${pressure}` };
    },
    bind(on) {
      const tangents = collapses ? new TangentLaws(chemistry, on) : undefined;
      const shedding = chemistry.rate === Infinity ? chemistry.solutions : [];
      const micelles = micelleKinetics(chemistry, on);
      return {
        terms: [
          exchangeTerms(chemistry, on),
          tangents?.terms ?? kineticTerms(chemistry, on),
          shedding.map((solution) => spikeDamping(on, solution.fluid, solution)),
          micelles.terms ?? [],
        ],
        linearise: tangents && ((isGuess) => tangents.linearise(isGuess)),
        energy: [freeEnergy(chemistry, on), micelles.energy ?? []],
        outputs: [...surfactantOutputs(chemistry, on), ...(micelles.outputs ?? [])],
        azimuthal: () => [],
        ranges: () => maximumPrinciple(chemistry, on),
        stop: (margin) => tensionStop(chemistry, on, margin),
      };
    },
  };
}
