import { functionals, type Terms } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import { dot, inner, math, zero } from '@meniscus/expression';
import { strain } from '@meniscus/spaces';
import { patternsOf, youngCosine } from '../contact/pattern.js';
import { slippingWalls } from '../flow/boundaries.js';
import { CELL_RULE, CURVE_RULE, type FlowFields } from '../flow/fields.js';
import { bodyForce, excessDensity } from '../flow/navier-stokes.js';
import type { Discretisation } from './discretisation.js';

const MEANS = ['centreX', 'centreY', 'velocityX', 'velocityY'] as const;
type FlowName =
  | (typeof MEANS)[number]
  | 'volume'
  | 'area'
  | 'meanTension'
  | 'kineticEnergy'
  | 'energy'
  | 'lossViscous'
  | 'lossWall'
  | 'lossContactLine';

/** The integrals of one state: those of the flow, and the parts' numbers by their names. */
export interface StateIntegrals {
  readonly flow: Readonly<Record<FlowName, number>>;
  readonly parts: Readonly<Record<string, number>>;
  /** The mean speed at which a mass flux moves the interfaces through the fluids. */
  readonly recession: number;
}

/** −∫γ₀ cos θ_Y over the wetted parts of patterned walls. */
function patternEnergy(flow: FlowFields): number {
  const { setting, regions, mesh } = flow;
  return patternsOf(setting).reduce((energy, pattern, side) => {
    if (!pattern) return energy;
    // The edges have the fluid on their left, so they run as the side does.
    flow.side(side, regions[0].cells).vertices.forEach((node, k) => {
      energy += (k % 2 === 0 ? 1 : -1) * pattern.work(mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1]);
    });
    return energy;
  }, 0);
}

function flowIntegrals({ flow, materials, contacts, bound }: Discretisation): Record<FlowName, Terms> {
  const { setting, regions, interfaces, velocity: u, cleanTension } = flow;
  const drop = regions[0].cells;
  const [x, y] = interfaces.position;
  const patterns = patternsOf(setting);
  const wetted = setting.problem.sides.flatMap((side, index) =>
    side.kind === 'wall' && !patterns[index]
      ? [flow.side(index, drop).integral(math`-${cleanTension} * ${youngCosine(side, [x, y])}`, CELL_RULE)]
      : [],
  );
  return {
    volume: drop.integral(1, CELL_RULE),
    centreX: setting.revolved ? [] : drop.integral(x, CELL_RULE),
    centreY: drop.integral(y, CELL_RULE),
    velocityX: setting.revolved ? [] : drop.integral(u.symbol[0], CELL_RULE),
    velocityY: drop.integral(u.symbol[1], CELL_RULE),
    area: interfaces.integral(1, CURVE_RULE),
    meanTension: interfaces.integral(math`${cleanTension} * ${materials.relativeTension}`, CURVE_RULE),
    kineticEnergy: regions.map(({ phase, cells }) =>
      cells.integral(math`${phase.inertia / 2} * ${dot(u, u)}`, CELL_RULE),
    ),
    energy: [
      interfaces.integral(cleanTension, CURVE_RULE),
      wetted,
      drop.integral(math`-${excessDensity(flow)} * ${bodyForce(flow).potential}`, CELL_RULE),
      bound.map(({ energy = [] }) => energy),
    ],
    lossViscous: materials.viscousCells.map((cells, index) =>
      cells.integral(math`2 * ${materials.stressViscosities[index]} * ${inner(strain(u), strain(u))}`, CELL_RULE),
    ),
    lossWall: slippingWalls(flow, materials).map(({ wall, friction, slip }) =>
      wall.integral(math`${friction} * ${slip}^2`, CELL_RULE),
    ),
    lossContactLine: contacts.map((contact) => contact.loss),
  };
}

/** Compiles the integrals of a state, to be taken in one pass. */
export function compileIntegrals(discretisation: Discretisation): () => StateIntegrals {
  const { series } = discretisation.outputs;
  const own = flowIntegrals(discretisation);
  const ofParts = Object.fromEntries(series.map(({ name, integral = [] }) => [`output ${name}`, integral]));
  const { volumeFlux } = discretisation.materials;
  const crossing =
    volumeFlux === zero ? [] : discretisation.flow.interfaces.integral(math`abs(${volumeFlux})`, CURVE_RULE);
  const evaluate = functionals<string>({ ...own, ...ofParts, crossing });
  return () => {
    discretisation.flow.subgrid?.update();
    for (const part of discretisation.bound) part.beforeMeasure?.();
    const values = evaluate();
    const flow = Object.fromEntries(Object.keys(own).map((name) => [name, values[name]])) as Record<FlowName, number>;
    for (const name of MEANS) flow[name] /= flow.volume;
    flow.meanTension /= flow.area;
    flow.energy += flow.kineticEnergy + patternEnergy(discretisation.flow);
    const parts = series.map((output) => {
      const integral = values[`output ${output.name}`];
      const value = output.value ? output.value(integral) : integral;
      if (typeof value !== 'number' || Number.isNaN(value))
        throw new NumericalError(`The output "${output.name}" is not a number.`);
      return [output.name, value];
    });
    return { flow, parts: Object.fromEntries(parts), recession: values.crossing / flow.area };
  };
}
