// A case as a steady problem, and a steady flow in the case's units.
import type { SteadyFlow, TwoPhaseProblem } from '@meniscus/two-phase';
import { readingsOf } from '../adaptive/index.js';
import { dropProblem } from '../adaptive/problem.js';
import type { CaseOptions, CaseSource, ResolvedCase } from '../case/api.js';
import { refuse } from '../case/messages.js';
import { variantsOf, type Variants } from '../case/resolve.js';
import type { DropModel } from '../model.js';
import { wallLines } from '../setups/box.js';
import { Converter } from '../simulation/units.js';
import { VERSION } from '../version.js';
import type { SteadyState } from './api.js';

/** The variants of a case without its times and its pump. */
export function steadyVariants(source: CaseSource, options: CaseOptions): Variants {
  const variants = variantsOf(source, options);
  return (changes, scales) => variants({ time: { end: 1 }, dosing: null, ...changes }, scales);
}

/** A planar drop is computed whole, since a mode need not be symmetric. */
const whole = (model: DropModel): DropModel => ({ ...model, physics: model.physics ?? [] });

export function steadyProblem({ model }: ResolvedCase): TwoPhaseProblem {
  if (model.scheme.name === 'paper') refuse('scheme.name', 'is paper, which only steps in time: use scheme adaptive');
  if (model.surfactant?.reservoir === 'fixed' && !model.surfactant.ambient)
    refuse(
      'surfactant.reservoir',
      'is fixed, but a flow needs a far boundary for that, and only the ambient fluid has one',
    );
  if (model.setup?.drops.some(({ isLoose }) => isLoose) && model.setup.kind === 'sessile')
    refuse('drop.gap', 'starts the drop above the wall, and a steady state needs it there');
  return dropProblem(whole(model));
}

export function stateOf(resolved: ResolvedCase, steady: SteadyFlow): SteadyState {
  const { model, scales, groups, warnings } = resolved;
  const { flow } = steady;
  const readings = readingsOf(whole(model), steadyProblem(resolved), flow);
  const converter = new Converter(resolved, readings.outputs);
  const { units, outputs } = converter;
  const { cells, unknowns } = flow.counts;
  const walls = model.setup?.custom && wallLines(model.setup.custom.sides, scales.length);
  return {
    row: converter.row(readings.measure(), 0),
    speed: steady.speed * scales.speed,
    get stable() {
      return steady.isStable();
    },
    facts: {
      case: resolved.case,
      units,
      outputs,
      scales,
      groups,
      warnings,
      cells,
      unknowns,
      walls,
      events: model.setup && [],
      version: VERSION,
    },
    frame: () => ({
      t: 0,
      interface: converter.profile(readings.interface()),
      fields: converter.fields(readings.fields()),
    }),
  };
}
