import type { Terms } from '@meniscus/assembly';
import { extent } from '@meniscus/core';
import { dot, math, select, type Scalar, type ScalarLike } from '@meniscus/expression';
import { field, grad, Field, P2, surfaceGrad, type Domain, type ScalarField } from '@meniscus/spaces';
import type { Binding, FluidName, Output } from '../api.js';
import { monomers, type Chemistry } from './chemistry.js';
import { totalIn } from './micelles.js';

/** Keeps logarithms finite on a bare surface and in a pure solvent. */
const TINY = 1e-100;
/** The losses by diffusion divide by a concentration. Below these fractions of the typical one, it is held. */
const LEAST_COVERAGE = 1e-9;
const LEAST_CONCENTRATION = 1e-6;

const atLeast = (value: ScalarLike, least: number): Scalar => math`max(${value}, ${least})`;

/** γ₀E (∫e(Γ) + ∫f/capacity), with f = Φ ln a − m for the activity a and the monomers m. */
export function freeEnergy({ layer, elasticity, capacity, solutions }: Chemistry, on: Binding): Terms {
  const unit = math`${on.cleanTension} * ${elasticity}`;
  const dissolved = solutions.map((solution) => {
    const concentration = on.field(`${solution.fluid} concentration`);
    const free = monomers(solution, concentration);
    const density = math`${concentration} * log(${atLeast(math`${solution.affinity} * ${free}`, TINY)}) - ${free}`;
    return concentration.domain.integral(math`${unit} / ${capacity} * ${density}`, on.rule(concentration.domain));
  });
  const adsorbed = math`${unit} * ${layer.energy(on.field('coverage'))}`;
  return [on.interfaces.integral(adsorbed, on.rule(on.interfaces)), dissolved];
}

function losses(chemistry: Chemistry, on: Binding): Output[] {
  const { layer, elasticity, capacity, rate, diffusivity, solutions } = chemistry;
  const typical = chemistry.typicalCoverage(on);
  const coverage = on.field('coverage');
  const unit = math`${on.cleanTension} * ${elasticity}`;
  const concentrations = solutions.map(({ fluid }) => on.field(`${fluid} concentration`));

  const convexity = atLeast(layer.convexity(atLeast(coverage, LEAST_COVERAGE * typical)), 0);
  const alongSurface = math`${unit} * ${diffusivity} * ${convexity} * ${dot(surfaceGrad(coverage), surfaceGrad(coverage))}`;
  const inBulk = solutions.map((solution, k) => {
    const least =
      LEAST_CONCENTRATION * Math.min(layer.at.activity(typical) / solution.affinity, solution.initial || Infinity);
    const free = monomers(solution, concentrations[k]);
    const density = math`${solution.diffusivity / capacity} * ${dot(grad(free), grad(free))} / ${atLeast(free, least)}`;
    return concentrations[k].domain.integral(math`${unit} * ${density}`, on.rule(concentrations[k].domain));
  });
  const byExchange = (rate > 0 && rate < Infinity ? solutions : []).map((solution, k) => {
    const activity = math`${solution.affinity} * ${monomers(solution, concentrations[k])}`;
    const potentialDrop = math`log(${atLeast(activity, TINY)}) - ${layer.potential(atLeast(coverage, TINY))}`;
    const work = math`${potentialDrop} * ${layer.rate(coverage, activity)}`;
    return on.interfaces.integral(math`${unit} * ${rate} * ${select(work, work, 0)}`, { rule: 'simpson' });
  });
  const fillsBareSurface = (): boolean =>
    rate > 0 &&
    coverage.values.every((value) => value === 0) &&
    extent(...concentrations.map(({ values }) => values))[1] > 0;
  return [
    { name: 'lossSurfaceDiffusion', integral: on.interfaces.integral(alongSurface, on.rule(on.interfaces)) },
    { name: 'lossBulkDiffusion', integral: inBulk },
    { name: 'lossAdsorption', integral: byExchange, value: (loss) => (fillsBareSurface() ? Infinity : loss) },
  ];
}

/** The ranges of Γ and Φ and their fields, under the names that the measures, profiles and snapshots have for them. */
export function standardOutputs(
  on: Binding,
  surface: ScalarLike,
  dissolved: readonly (readonly [FluidName, ScalarLike])[],
): Output[] {
  const range = (name: string, laws: readonly (readonly [Domain, ScalarLike])[]): Output[] => {
    const nodal = laws.map(([domain, law]) => (law instanceof Field ? (law as ScalarField) : field(domain, P2)));
    const values = (): Float64Array[] => nodal.map((own, k) => (own === laws[k][1] ? own : own.set(laws[k][1])).values);
    return ['Min', 'Max'].map((end, k) => ({
      name: name + end,
      value: () => (laws.length > 0 ? extent(...values())[k] : 0),
    }));
  };
  return [
    { name: 'surfactantAdsorbed', integral: on.interfaces.integral(surface, on.rule(on.interfaces)) },
    ...range('surface', [[on.interfaces, surface]]),
    ...range(
      'bulk',
      dissolved.map(([fluid, total]) => [on.fluid(fluid), total]),
    ),
    { name: 'surface', interface: surface },
    { name: 'bulk', interface: dissolved[0]?.[1] ?? 0 },
    { name: 'bulk', fluids: Object.fromEntries(dissolved) },
  ];
}

export function surfactantOutputs(chemistry: Chemistry, on: Binding): Output[] {
  const dissolved = chemistry.solutions.map((solution) => [solution.fluid, totalIn(solution, on)] as const);
  return [...standardOutputs(on, on.field('coverage'), dissolved), ...losses(chemistry, on)];
}
