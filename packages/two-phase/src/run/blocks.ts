import { variablesOf } from '@meniscus/expression';
import type { Field } from '@meniscus/spaces';
import { STEP } from '../meshing/constants.js';
import type { CoupledProblem } from './coupled.js';

/**
 * The blocks in which a step is solved: the flow, each velocity correction, and the parts' fields. Marangoni stress is
 * stiff, so the fields that set the tension are solved with the flow as well.
 */
export function blocksOf(discretisation: CoupledProblem): Field[][] {
  const { flow, partFields, multipliers, transport, materials, bound, problem, layout } = discretisation;
  const own = partFields.list.map(({ field }) => field);
  const isSplit =
    !layout.isCalm &&
    problem.size >= STEP.leastSplitSize &&
    own.some(({ domain }) => domain.dimension === flow.mesh.dimension) &&
    bound.every(({ constraints = [] }) => constraints.length === 0);
  if (!isSplit) return [[...problem.parts.reduction.fields]];
  const read: readonly unknown[] = variablesOf([materials.relativeTension]);
  const withFlow = partFields.list.filter(
    ({ field, spec }) =>
      spec.on === 'lines' || (spec.on === 'interfaces' && (spec.error !== 'follows' || read.includes(field.symbol))),
  );
  return [
    [...flow.unknowns, ...multipliers, ...withFlow.map(({ field }) => field)],
    ...(transport.unknowns ?? []).map((correction) => [correction]),
    own,
  ];
}
