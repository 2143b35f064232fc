// What one surfactant has, alone or in a mixture.
import { InputError } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { Integral } from '@meniscus/spaces';
import type { Binding, FieldSpec, PhysicsContext } from '../api.js';
import type { Chemistry } from './chemistry.js';
import { LEAST_COVERAGE } from './needs.js';

/** Errors in Φ count against at least this fraction of the concentration that the interface could release. */
const LEAST_CONCENTRATION = 0.1;

/** Its coverage, and for each solution the concentration and the flux from it. */
export function speciesFields(chemistry: Chemistry, context: PhysicsContext): Record<string, FieldSpec> {
  const { layer, capacity, rate, prefix, budget } = chemistry;
  const typical = chemistry.typicalCoverage(context);
  const fields: Record<string, FieldSpec> = {
    [`${prefix}coverage`]: {
      on: 'interfaces',
      initial: chemistry.initial,
      diffusivity: chemistry.diffusivity,
      transfer: 'interpolate',
      error: { scale: LEAST_COVERAGE * typical, ceiling: chemistry.collapseCoverage },
      bounds: [0, layer.max],
      holds: { budget, weight: capacity },
    },
  };
  for (const { fluid, diffusivity, affinity, initial, cmc } of chemistry.solutions) {
    if (context.problem[fluid] === 'passive')
      throw new InputError('surfactant.outer needs an outer fluid that is not passive.', { key: 'surfactant.outer' });
    const released = Math.min(layer.at.activity(typical) / affinity, (capacity * typical) / context.length);
    const scale = Math.max(initial, LEAST_CONCENTRATION * released);
    fields[`${prefix}${fluid} concentration`] = {
      on: fluid,
      initial,
      diffusivity,
      transfer: 'interpolate',
      error: { scale, ceiling: cmc && Math.max(cmc, scale) },
      bounds: [0, Infinity],
      holds: { budget },
    };
    if (rate > 0)
      fields[`${prefix}${fluid} flux`] = { on: 'interfaces', initial: 0, transfer: 'interpolate', error: 'follows' };
  }
  return fields;
}

/** The flux J from each solution is an unknown that both conservation laws share. */
export function exchangeTerms({ capacity, rate, solutions, prefix }: Chemistry, on: Binding): Integral[] {
  return (rate > 0 ? solutions : []).map(({ fluid }) => {
    const transfer = math`${capacity} * ${on.field(`${prefix}${fluid} concentration`).test} - ${on.field(`${prefix}coverage`).test}`;
    return on.interfaces.integral(math`${on.field(`${prefix}${fluid} flux`)} * ${transfer}`, on.rule(on.interfaces));
  });
}
