import type { BlockOptions, BoundaryResponse } from '@meniscus/assembly';
import { frozen, math, variablesOf } from '@meniscus/expression';
import { surfaceDiv, type Field } from '@meniscus/spaces';
import { STEP } from '../meshing/constants.js';
import { SWEEPS } from '../spatial/constants.js';
import type { CoupledProblem } from './coupled.js';

/** The strain of a surface counts up to this multiple of the rate of a step. It is higher only in the corner at a line, which holds little. */
const MOST_STRAIN = 2;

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

/**
 * What a field in a fluid takes up through the interfaces, per change of its value there: √(D s) in a boundary layer that is
 * renewed at the rate s, by the step or by the surface's strain; and no more than the whole drop holds.
 */
function responsesOf({
  flow: { clock, velocity, interfaces, setting },
  partFields,
}: CoupledProblem): BoundaryResponse[] {
  const [last] = clock.history(velocity);
  const [rate] = clock.weights;
  return partFields.list.flatMap(({ field, spec: { on, diffusivity } }) => {
    if (on === 'interfaces' || !diffusivity) return [];
    const layer = math`sqrt(${diffusivity} * (${rate} + max(0, min(${surfaceDiv(last)}, ${MOST_STRAIN} * ${rate}))))`;
    const conductance = on === 'inner' ? math`1 / (1 / ${layer} + 3 / (${rate} * ${setting.length}))` : layer;
    return { field, on: interfaces, conductance: frozen(conductance) };
  });
}

/** In three dimensions, the factors of the whole problem cost twenty times those of its blocks, so sweeps go much further. */
export function blockOptionsOf(discretisation: CoupledProblem, blocks: readonly Field[][]): BlockOptions {
  const { flow, problem, transport } = discretisation;
  if (flow.mesh.dimension < 3 || blocks.length === 1) return { auxiliary: transport.unknowns };
  const { largestWhole, ...options } = SWEEPS;
  return { ...options, mayCouple: problem.size <= largestWhole, responses: responsesOf(discretisation) };
}
