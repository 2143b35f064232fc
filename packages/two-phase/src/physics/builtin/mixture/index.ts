import { extent } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { FieldSpec, FieldSpecs, Physics, PhysicsContext, ResolutionNeeds } from '../../api.js';
import { refuse } from '../checks.js';
import { surfactantNeeds } from '../needs.js';
import { exchangeTerms, speciesFields } from '../species.js';
import { spikeDamping } from '../spikes.js';
import type { SurfactantMixture } from '../types.js';
import { mixtureBalance } from './balance.js';
import { Blend } from './blend.js';
import { MixtureLaws } from './laws.js';

/** A run stops where the tension is below this fraction of the clean one. */
const LEAST_TENSION = 0.01;

function fieldsOf({ species, initial, layer }: Blend, context: PhysicsContext): FieldSpecs {
  const { surfactant, physics = [] } = context.problem;
  if (surfactant || physics.some(({ name }) => name === 'surfactant'))
    refuse('surfactant', 'cannot share the interface with a mixture: make it one of the species');
  const collapses = layer.collapsePressure < Infinity;
  const fields: Record<string, FieldSpec> = {};
  species.forEach((each, i) => {
    const name = `${each.prefix}coverage`;
    Object.assign(fields, speciesFields(each, context));
    const error = fields[name].error as Exclude<FieldSpec['error'], string>;
    fields[name] = {
      ...fields[name],
      initial: initial[i],
      bounds: [0, Infinity],
      error: { ...error, ceiling: collapses ? 1 : undefined },
    };
  });
  const startPressure = (x: number, y: number, z?: number): number => {
    const coverages = initial.map((own) => (typeof own === 'number' ? own : own(x, y, z)));
    if (!collapses && !Number.isFinite(layer.isotherm.at.pressure(coverages)))
      refuse('species', 'start with more coverage than the surface holds');
    return layer.stateAt(coverages).pressure;
  };
  return {
    ...fields,
    'surface pressure': { on: 'interfaces', initial: startPressure, transfer: 'interpolate', error: 'follows' },
  };
}

function needsOf({ species }: Blend, context: PhysicsContext): ResolutionNeeds {
  const needs = species.map((each) => surfactantNeeds(each, context));
  return {
    firstStep: Math.min(...needs.map(({ firstStep }) => firstStep!)),
    layer: (fluid, time, speed) => Math.min(...needs.map((own) => own.layer!(fluid, time, speed))),
  };
}

/**
 * Several surfactants that compete for the interfaces. Each has the fields of a single one after its name, as in
 * `NAME coverage`, the budget `surfactant NAME`, and the outputs `NAME.total` and `NAME.adsorbed`.
 * @example
 * ```ts
 * const own = { elasticity: 0.1, diffusivity: 0.1, initial: 0, rate: 1 };
 * const weak = { ...own, inner: { diffusivity: 0.1, affinity: 1, initial: 1 } };
 * const strong = { ...own, inner: { diffusivity: 0.1, affinity: 100, initial: 0.05 } };
 * twoPhase({ ...problem, physics: [surfactantMixture({ species: { weak, strong } })] });
 * ```
 */
export function surfactantMixture(options: SurfactantMixture): Physics {
  const blend = new Blend(options);
  const { species, elasticity, layer } = blend;
  return {
    name: 'surfactant mixture',
    dissipative: true,
    fields: (context) => fieldsOf(blend, context),
    resolution: (context) => needsOf(blend, context),
    laws: (on) => ({ tension: math`-${elasticity} * ${on.field('surface pressure')}` }),
    bind(on) {
      const laws = new MixtureLaws(blend, on);
      const shedding = species.filter(({ rate }) => rate === Infinity);
      const message =
        "The tension has fallen to zero. A real layer collapses before that: give a surfactant's cmc, or the mixture's collapseTension.";
      return {
        terms: [
          species.map((each) => exchangeTerms(each, on)),
          laws.terms,
          shedding.map(({ solutions, prefix }) => solutions.map((own) => spikeDamping(on, own.fluid, own, prefix))),
        ],
        azimuthal: () => [],
        linearise: (isGuess) => laws.linearise(isGuess),
        ...mixtureBalance(blend, on),
        stop(margin) {
          const tension = 1 - elasticity * extent(on.field('surface pressure').values)[1];
          return layer.collapsePressure === Infinity && tension < LEAST_TENSION * margin
            ? { reason: 'zeroTension', message }
            : undefined;
        },
      };
    },
  };
}
