import { formatQuantity, GAS_CONSTANT } from '@meniscus/core';
import { collapseTensionAtCmc, langmuir, withCollapse } from '@meniscus/isotherms';
import { activityOf } from '../equilibrium/surfactant.js';
import type { SolutionModel, SurfactantModel } from '../model.js';
import type { Plugin, Scales } from './api.js';
import { resolveIsotherm } from './laws.js';
import { brief, forbid, refuse, required, under } from './messages.js';
import type { DimensionlessValues, PhysicalValues, Values } from './schema.js';

type Dimensionless = NonNullable<DimensionlessValues['surfactant']>;
type Physical = NonNullable<PhysicalValues['surfactant']>;
/** The keys of both systems of units, of which a case holds one system's. */
type Either = Partial<Dimensionless & Physical> & Pick<Dimensionless, 'initial'>;

/** By system of units: the rate, the other keys that a solution needs, and the transport key of a second solution. */
const KEYS = {
  dimensionless: { rate: 'Bi', bulk: ['Da', 'lambda', 'PeBulk'], ambient: 'PeAmbient' },
  SI: { rate: 'desorptionRate', bulk: ['affinity', 'bulkDiffusivity'], ambient: 'ambientDiffusivity' },
} as const;

/** The key of the rate of exchange. */
export function rateKey({ units }: Values): string {
  return `surfactant.${KEYS[units].rate}`;
}

/** Checks which keys go together, and fills in defaults. */
function complete(values: Values, surfactant: Either): void {
  const { rate, bulk, ambient } = KEYS[values.units];
  const { initial } = surfactant;
  const why = surfactant.solubleIn ? 'solubleIn is none' : `${rateKey(values)} is not given`;
  surfactant.solubleIn ??= surfactant[rate] === undefined ? 'none' : 'drop';
  if (surfactant.solubleIn !== 'both') {
    forbid(surfactant, 'surfactant', ['partition', ambient], 'needs solubleIn: both');
    forbid(initial, 'surfactant.initial', ['ambient'], 'needs solubleIn: both; with one solution, give initial.bulk');
  }
  if (surfactant.solubleIn === 'none') {
    const problem = `belongs to a soluble surfactant, and this one is insoluble because ${why}`;
    forbid(surfactant, 'surfactant', [rate, ...bulk, 'cmc', 'micelles'], problem);
    forbid(initial, 'surfactant.initial', ['bulk'], problem);
    if (surfactant.reservoir === 'fixed') refuse('surfactant.reservoir', problem);
    if (initial.surface === 'equilibrium') refuse('surfactant.initial.surface', `is equilibrium, which ${problem}`);
    required(initial.surface, 'surfactant.initial.surface', 'an insoluble surfactant needs it');
  } else {
    for (const name of [rate, ...bulk])
      required(surfactant[name], `surfactant.${name}`, 'a soluble surfactant needs it');
    required(initial.bulk, 'surfactant.initial.bulk', 'a soluble surfactant needs it');
    initial.surface ??= 0;
  }
  if (surfactant.micelles) {
    required(surfactant.cmc, 'surfactant.cmc', 'micelles need it');
    if (surfactant.solubleIn === 'both') refuse('surfactant.micelles', 'takes one solution, and solubleIn is both');
  }
  surfactant.reservoir ??= surfactant.solubleIn === 'ambient' ? 'fixed' : 'closed';
  if (surfactant.solubleIn === 'both') {
    const partition = required(surfactant.partition, 'surfactant.partition', 'solubleIn: both needs it');
    surfactant[ambient] ??= surfactant.PeBulk ?? surfactant.bulkDiffusivity;
    initial.ambient ??= partition * initial.bulk!;
  }
  if (values.units === 'SI') {
    surfactant.surfaceDiffusivity ??= surfactant.bulkDiffusivity;
    required(surfactant.surfaceDiffusivity, 'surfactant.surfaceDiffusivity', 'an insoluble surfactant needs it');
    required(values.temperature, 'temperature', 'a surfactant needs it, as in "25 °C"');
  }
}

/** The groups of a dimensionless case that the physical properties amount to. */
function groupsOf(values: PhysicalValues, surfactant: Physical, scales: Scales): Omit<Dimensionless, 'initial'> {
  const { capacity, affinity, desorptionRate: rate, ions } = surfactant;
  const peclet = (diffusivity?: number): number | undefined =>
    diffusivity && (scales.speed * scales.length) / diffusivity;
  return {
    E: (ions * GAS_CONSTANT * values.temperature! * capacity) / values.cleanTension,
    PeSurface: peclet(surfactant.surfaceDiffusivity)!,
    PeBulk: peclet(surfactant.bulkDiffusivity),
    PeAmbient: peclet(surfactant.ambientDiffusivity),
    Bi: typeof rate === 'number' ? rate * scales.time : rate,
    Da: affinity && capacity / (scales.length * scales.bulk),
    lambda: affinity && affinity * scales.bulk,
  };
}

/** The tension at collapse, over the clean one: as given, or that at the CMC. */
function collapseTensionOf(values: Values, scales: Scales, model: SurfactantModel): number | undefined {
  const { isotherm, E } = model;
  const key = 'surfactant.collapseTension';
  const solution = model.drop ?? model.ambient;
  const tensionAt = (coverage: number): number => 1 - E * isotherm.at.pressure(coverage);
  const restingTension = (bulk: number): number => tensionAt(isotherm.at.coverage(activityOf(solution!, bulk)));
  const given = values.surfactant!.collapseTension;
  if (given === undefined) {
    const cap = solution?.cmc && solution.lambda * solution.cmc * (solution.micelles ? 2 : 1);
    return cap === undefined ? undefined : collapseTensionAtCmc(isotherm, E, cap);
  }
  const tension = given / scales.tension;
  const resting = solution ? restingTension(solution.initial) : tensionAt(model.initialSurface);
  const written = (value: number): string =>
    formatQuantity(Number(brief(value * scales.tension)), values.units === 'SI' ? 'tension' : 'number');
  if (tension > resting * (1 + 1e-9) || tension >= 1) {
    const what = solution ? 'the resting tension of the start solution' : 'the tension at the start';
    refuse(key, `must be below ${written(resting)}, ${what}, not ${written(tension)}`);
  }
  under(key, () => withCollapse(isotherm, { elasticity: E, tension }));
  return tension;
}

/** A surfactant by itself, on a bare surface with Langmuir's isotherm. Fills its defaults in. With `ignoresCmc`, the activity has no cap. */
export function speciesModel(
  values: Values,
  surfactant: Dimensionless | Physical,
  scales: Scales,
  ignoresCmc = false,
): SurfactantModel {
  complete(values, surfactant);
  const { solubleIn, partition, reservoir, initial, cmc, micelles } = surfactant;
  const groups = 'E' in surfactant ? surfactant : groupsOf(values as PhysicalValues, surfactant, scales);
  const kinetics = micelles && {
    micelles: {
      size: micelles.size,
      diffusivity: micelles.diffusivity / (scales.speed * scales.length),
      breakupRate: micelles.breakupRate * scales.time,
    },
  };
  const cap = (factor: number): { cmc?: number } =>
    cmc === undefined || ignoresCmc ? {} : { cmc: (factor * cmc) / scales.bulk };
  const first: SolutionModel | undefined =
    solubleIn === 'none'
      ? undefined
      : { Pe: groups.PeBulk!, lambda: groups.lambda!, initial: initial.bulk! / scales.bulk, ...cap(1), ...kinetics };
  const second: SolutionModel | undefined =
    solubleIn === 'both'
      ? {
          Pe: groups.PeAmbient!,
          lambda: groups.lambda! / partition!,
          initial: initial.ambient! / scales.bulk,
          ...cap(partition!),
        }
      : undefined;
  return {
    isotherm: langmuir,
    E: groups.E,
    PeSurface: groups.PeSurface,
    Bi: groups.Bi === 'instant' ? Infinity : (groups.Bi ?? 0),
    Da: groups.Da ?? ('E' in surfactant ? 1 : surfactant.capacity / (scales.length * scales.bulk)),
    initialSurface: 0,
    drop: solubleIn === 'ambient' ? undefined : first,
    ambient: solubleIn === 'ambient' ? first : second,
    reservoir: reservoir!,
  };
}

/** The surfactant, if the case has one. Fills its defaults into `values`. */
export function surfactantModel(
  values: Values,
  scales: Scales,
  plugins: readonly Plugin[],
  ignoresCmc: boolean,
): SurfactantModel | undefined {
  if (!values.surfactant) return undefined;
  values.surfactant.isotherm ??= { model: 'langmuir' };
  const species = speciesModel(values, values.surfactant, scales, ignoresCmc);
  const isotherm = resolveIsotherm(values.surfactant.isotherm, 'surfactant.isotherm', plugins);
  const { surface } = values.surfactant.initial;
  const solution = species.drop ?? species.ambient;
  const initialSurface =
    surface === 'equilibrium'
      ? isotherm.at.coverage(activityOf(solution!, solution!.initial))
      : surface! / scales.surface;
  if (!(initialSurface < isotherm.max)) {
    const most = formatQuantity(
      Number(brief(isotherm.max * scales.surface)),
      values.units === 'SI' ? 'surfaceConcentration' : 'number',
    );
    refuse(
      'surfactant.initial.surface',
      `must be below ${most}, where the interface is full, not ${brief(initialSurface * scales.surface)}`,
    );
  }
  const model = { ...species, isotherm, initialSurface, Da: solution ? species.Da : 1 };
  const collapseTension = collapseTensionOf(values, scales, model);
  return collapseTension === undefined ? model : { ...model, collapseTension };
}
