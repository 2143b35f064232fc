import { project } from '@meniscus/assembly';
import { checkKeys } from '@meniscus/core';
import { toScalar, variablesOf, type ScalarLike } from '@meniscus/expression';
import { Leaf, type ScalarField } from '@meniscus/spaces';
import { demand } from '../problem/check.js';
import type { Bound, FluidOutput, InterfaceOutput, Output, OutputDescription, SeriesOutput } from './api.js';

const KEYS = ['name', 'label', 'quantity', 'unit', 'integral', 'value', 'rate', 'interface', 'fluids'];
const QUANTITIES =
  'time length area volume angle speed pressure tension energy power force amount adsorbed surface bulk temperature viscosity';

/** The outputs that have members of their own in the measures, the profiles and the snapshots. */
const STANDARD: Readonly<Record<OutputDescription['on'], readonly string[]>> = {
  series: [
    ...['surfactantAdsorbed', 'surfaceMin', 'surfaceMax', 'bulkMin', 'bulkMax'],
    ...['lossBulkDiffusion', 'lossSurfaceDiffusion', 'lossAdsorption'],
  ],
  interface: ['surface', 'bulk'],
  fluids: ['bulk'],
};

/** The outputs of all parts, by their kind. */
export interface Outputs {
  readonly series: readonly SeriesOutput[];
  readonly interface: readonly InterfaceOutput[];
  readonly fluids: readonly FluidOutput[];
  /** Those that are not standard. */
  readonly extra: readonly OutputDescription[];
}

function describe(output: Output): OutputDescription {
  const { name, label = name, quantity, unit } = output;
  const key = `The output "${name}"`;
  checkKeys(key, output, KEYS);
  demand(
    typeof name === 'string' && /^\p{L}[\p{L}\d._-]{0,63}$/u.test(name),
    key,
    'needs a name of up to 64 letters, digits, dots, dashes and underscores, the first a letter',
  );
  const kinds = [
    'interface' in output,
    'fluids' in output,
    'integral' in output || 'value' in output,
    'rate' in output,
  ];
  demand(kinds.filter(Boolean).length === 1, key, 'needs exactly one of: integral or value, rate, interface, fluids');
  demand(
    quantity === undefined || QUANTITIES.split(' ').includes(quantity),
    key,
    `has a quantity that is not one of: ${QUANTITIES}`,
  );
  demand(quantity === undefined || unit === undefined, key, 'takes a quantity or a unit, not both');
  return { name, label, quantity, unit, on: kinds[0] ? 'interface' : kinds[1] ? 'fluids' : 'series' };
}

/** Checks and sorts the outputs of all parts. */
export function outputsOf(bound: readonly Bound[]): Outputs {
  const all = bound.flatMap(({ outputs = [] }) => outputs);
  const descriptions = all.map(describe);
  const extra = descriptions.filter(({ name, on }) => !STANDARD[on].includes(name));
  for (const output of descriptions) {
    const rivals = descriptions.filter(
      ({ name, on }) => name === output.name && (on === output.on || extra.includes(output)),
    );
    demand(rivals.length === 1, `The output "${output.name}"`, 'has the name of another');
  }
  const ofKind = (kind: OutputDescription['on']): Output[] => all.filter((_, k) => descriptions[k].on === kind);
  return {
    series: ofKind('series'),
    interface: ofKind('interface') as InterfaceOutput[],
    fluids: ofKind('fluids') as FluidOutput[],
    extra,
  };
}

/** Gives a field the values of an expression: at its nodes, or by projection if the expression has none there. */
export function evaluateInto(target: ScalarField, expression: ScalarLike): Float64Array {
  const hasNodalValues = variablesOf([toScalar(expression)]).every(
    (leaf) =>
      !(leaf instanceof Leaf) || (leaf.meaning.axis === undefined && ['field', 'position'].includes(leaf.meaning.kind)),
  );
  if (hasNodalValues) target.set(expression);
  else project(target, expression);
  return target.values;
}
