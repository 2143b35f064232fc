// Several surfactants on one interface.
import { formatQuantity, InputError } from '@meniscus/core';
import { compileFunction, parseFormula, type Scalar } from '@meniscus/expression';
import {
  collapseTensionOfMixture,
  defineMixture,
  langmuirMixture,
  mixedMonomers,
  type Mixture,
} from '@meniscus/isotherms';
import type { MixtureModel, SurfactantModel } from '../model.js';
import type { Scales } from './api.js';
import { brief, forbid, refuse, under } from './messages.js';
import type { PhysicalValues, Values } from './schema.js';
import { speciesModel } from './surfactant.js';

/** One of them by itself. Its errors name its own keys. */
function speciesOf(values: PhysicalValues, scales: Scales, name: string): SurfactantModel {
  try {
    return speciesModel(values, values.surfactants![name], scales);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const renamed = (text: string): string => text.replaceAll('surfactant.', `surfactants.${name}.`);
    throw new InputError(renamed(error.message), { key: error.key && renamed(error.key) });
  }
}

function isothermOf(
  { mixture = {} }: PhysicalValues,
  names: readonly string[],
  capacities: readonly number[],
): Mixture {
  const { energy, vacancy } = mixture;
  if (energy === undefined) {
    forbid(mixture, 'mixture', ['vacancy'], 'needs mixture.energy');
    return langmuirMixture(capacities);
  }
  const parsed = (key: string, text: string) => (coverages: readonly Scalar[]) =>
    under(`mixture.${key}`, () => parseFormula(text, Object.fromEntries(names.map((name, i) => [name, coverages[i]]))));
  return under('mixture', () =>
    defineMixture({
      capacities,
      energy: parsed('energy', energy),
      vacancy: vacancy === undefined ? undefined : parsed('vacancy', vacancy),
    }),
  );
}

/** The activity of each in its start solution, with the mixed micelles that it shares there; 0 if it is insoluble. */
function startActivities(species: readonly SurfactantModel[]): number[] {
  const [inDrop, inAmbient] = (['drop', 'ambient'] as const).map((fluid) =>
    mixedMonomers(
      species.map((each) => each[fluid]?.initial ?? 0),
      species.map((each) => each[fluid]?.cmc),
    ),
  );
  return species.map(
    ({ drop, ambient }, i) => ((drop ?? ambient)?.lambda ?? 0) * compileFunction((drop ? inDrop : inAmbient)[i], [])(),
  );
}

function checkCompany(values: PhysicalValues, species: readonly SurfactantModel[], names: readonly string[]): void {
  if (values.surfactant) refuse('surfactants', 'takes the place of surfactant: keep one');
  for (const [key, wall] of [
    ['wall', values.wall] as const,
    ...(values.sides ?? []).map((side, k) => [`sides.${k}.wall`, side.wall] as const),
  ]) {
    const taken = {
      adsorption: wall?.adsorption,
      solutionAngle: wall?.solutionAngle,
      carryOver: wall?.carryOver || undefined,
    };
    forbid(
      taken,
      key,
      ['adsorption', 'solutionAngle', 'carryOver'],
      'takes one surfactant, and the case has surfactants',
    );
  }
  const reservoirs = new Set(species.flatMap(({ ambient, reservoir }) => (ambient ? [reservoir] : [])));
  species.forEach(({ ambient, reservoir }, i) => {
    const key = `surfactants.${names[i]}`;
    if (ambient && values.fluids.ambient === 'passive')
      refuse(`${key}.solubleIn`, 'names the ambient fluid, which is passive');
    if (!ambient && reservoir === 'fixed')
      refuse(`${key}.reservoir`, 'is fixed, but only the ambient fluid has a far boundary');
    if (ambient && reservoirs.size > 1)
      refuse(`${key}.reservoir`, 'must be the same for all that the ambient fluid dissolves');
  });
}

/** The case's `surfactants`, if it has them. Fills their defaults into `values`. */
export function mixtureModel(values: Values, scales: Scales): MixtureModel | undefined {
  if (values.units !== 'SI') return undefined;
  if (!values.surfactants) return values.mixture && refuse('mixture', 'needs surfactants');
  const names = Object.keys(values.surfactants);
  const alone = names.map((name) => speciesOf(values, scales, name));
  checkCompany(values, alone, names);
  const [{ E }] = alone;
  const isotherm = isothermOf(
    values,
    names,
    alone.map((each) => each.E / E),
  );
  const { at } = isotherm;
  const tensionAt = (coverages: readonly number[]): number => 1 - E * at.pressure(coverages);

  const given = Object.values(values.surfactants).map(({ initial, capacity }) =>
    initial.surface === 'equilibrium' ? undefined : initial.surface! / capacity,
  );
  if (Number.isNaN(tensionAt(given.map((coverage) => coverage ?? 0))))
    refuse('surfactants', 'start with more on the surface than it holds: lower their initial.surface');
  const activities = startActivities(alone);
  const start = at.coverages(activities, given);
  const resting = tensionAt(
    at.coverages(
      activities,
      alone.map(({ Bi }, i) => (Bi > 0 ? undefined : start[i])),
    ),
  );

  const asked = values.mixture?.collapseTension;
  if (asked !== undefined && (asked > resting * scales.tension * (1 + 1e-9) || asked >= scales.tension)) {
    const [most, found] = [resting * scales.tension, asked].map((tension) =>
      formatQuantity(Number(brief(tension)), 'tension'),
    );
    refuse('mixture.collapseTension', `must be below ${most}, the resting tension of the start solution, not ${found}`);
  }
  const caps = alone.map(
    ({ drop, ambient }) => ((drop ?? ambient)?.lambda ?? 1) * ((drop ?? ambient)?.cmc ?? Infinity),
  );
  const atCmc = collapseTensionOfMixture(isotherm, E, caps);
  const collapseTension =
    asked === undefined ? atCmc && (resting > 0 ? Math.min(atCmc, resting) : atCmc) : asked / scales.tension;
  return {
    species: Object.fromEntries(names.map((name, i) => [name, { ...alone[i], initialSurface: start[i] }])),
    isotherm,
    collapseTension,
    startTension: Math.max(tensionAt(start), collapseTension ?? -Infinity),
    restingTension: resting,
  };
}
