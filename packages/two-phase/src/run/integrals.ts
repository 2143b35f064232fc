import { functionals, type Terms } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import { dot, inner, math, zero } from '@meniscus/expression';
import { strain } from '@meniscus/spaces';
import { CELL_RULE, CURVE_RULE } from '../flow/flow.js';
import { bodyForce, excessDensity } from '../flow/navier-stokes.js';
import type { CoupledProblem, WallIntegrals } from './coupled.js';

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

function flowIntegrals({ flow, materials, bound }: CoupledProblem, walls: WallIntegrals): Record<FlowName, Terms> {
  const { setting, regions, interfaces, velocity: u, cleanTension } = flow;
  const drop = regions[0].cells;
  const [x, y] = interfaces.position;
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
      walls.energy,
      drop.integral(math`-${excessDensity(flow)} * ${bodyForce(flow).potential}`, CELL_RULE),
      bound.map(({ energy = [] }) => energy),
    ],
    lossViscous: materials.viscousCells.map((cells, index) =>
      cells.integral(math`2 * ${materials.stressViscosities[index]} * ${inner(strain(u), strain(u))}`, CELL_RULE),
    ),
    lossWall: walls.lossWall,
    lossContactLine: walls.lossContactLine,
  };
}

/** Compiles the integrals of a state, to be taken in one pass. */
export function compileIntegrals(discretisation: CoupledProblem): () => StateIntegrals {
  const { series } = discretisation.outputs;
  const { copies } = discretisation.flow.setting;
  const walls = discretisation.wallIntegrals();
  const own = flowIntegrals(discretisation, walls);
  const ofParts = Object.fromEntries(series.map(({ name, integral = [] }) => [`output ${name}`, integral]));
  const { volumeFlux } = discretisation.materials;
  const crossing =
    volumeFlux === zero ? [] : discretisation.flow.interfaces.integral(math`abs(${volumeFlux})`, CURVE_RULE);
  const evaluate = functionals<string>({ ...own, ...ofParts, crossing });
  return () => {
    discretisation.flow.subgrid?.update();
    for (const part of discretisation.bound) part.beforeMeasure?.();
    const values = evaluate();
    for (const name of Object.keys(values)) values[name] *= copies;
    const flow = Object.fromEntries(Object.keys(own).map((name) => [name, values[name]])) as Record<FlowName, number>;
    for (const name of MEANS) flow[name] /= flow.volume;
    flow.meanTension /= flow.area;
    flow.energy += flow.kineticEnergy + (walls.moreEnergy?.() ?? 0);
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
