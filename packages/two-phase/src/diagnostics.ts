import { functionals } from '@meniscus/assembly';
import type { Terms } from '@meniscus/assembly';
import { dot, inner, math, select } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { grad, strain, surfaceGrad } from '@meniscus/spaces';
import { youngCosine } from './contact.js';
import type { ContactLine } from './contact.js';
import { bodyForce, slippingWalls } from './flow.js';
import { patternsOf } from './pattern.js';
import { cellRule, curveRule } from './unknowns.js';
import type { Unknowns } from './unknowns.js';

/** Integrals of a state. Axisymmetric ones carry 2πr. */
export interface Integrals {
  /** The inner fluid's volume. */
  readonly volume: number;
  /** The area of the interfaces. */
  readonly area: number;
  /** The inner fluid's centre of volume: x. */
  readonly centreX: number;
  /** Its y. */
  readonly centreY: number;
  /** The inner fluid's mean velocity: x. */
  readonly velocityX: number;
  /** Its y. */
  readonly velocityY: number;
  /** ∫Φ + capacity ∫Γ, with any surfactant on walls. */
  readonly surfactantTotal: number;
  /** ∫Γ over the interfaces. */
  readonly surfactantAdsorbed: number;
  /** The kinetic energy. */
  readonly kineticEnergy: number;
  /** The kinetic and free energy, with the potential of the inner fluid's excess weight. */
  readonly energy: number;
  /** The rate of loss by viscosity. */
  readonly lossViscous: number;
  /** The rate of loss by diffusion in the fluids. */
  readonly lossBulkDiffusion: number;
  /** The rate of loss by slip on walls. */
  readonly lossWall: number;
  /** The rate of loss by diffusion along the interfaces. */
  readonly lossSurfaceDiffusion: number;
  /** The rate of loss by adsorption: `Infinity` on a bare surface. */
  readonly lossAdsorption: number;
  /** The rate of loss at contact lines. */
  readonly lossContactLine: number;
}

const atLeast = (value: ScalarLike, least: number): Scalar => math`max(${value}, ${least})`;

function surfactantIntegrals(unknowns: Unknowns): Record<string, Terms> {
  const { setting, interfaces, solutes, cleanTension, coverage } = unknowns;
  if (!coverage)
    return {
      surfactantAdsorbed: [],
      chemical: [],
      lossBulkDiffusion: [],
      lossSurfaceDiffusion: [],
      lossAdsorption: [],
    };
  const { isotherm, elasticity, diffusivity, capacity = 1, rate = Infinity } = setting.problem.surfactant!;
  const unit = math`${cleanTension} * ${elasticity}`;
  const covered = atLeast(coverage, 1e-9 * setting.coverage);
  const parts = solutes.map(({ phase, concentration, flux, walls }) => {
    const { affinity, diffusivity: bulkDiffusivity } = phase.solution!;
    const activity = math`${affinity} * ${concentration}`;
    const potential = math`log(${atLeast(activity, 1e-100)})`;
    const floor = (1e-6 * isotherm.at.activity(setting.coverage)) / affinity;
    const work = math`(${potential} - ${isotherm.potential(atLeast(coverage, 1e-100))}) * ${isotherm.rate(coverage, activity)}`;
    return {
      chemical: [
        concentration.domain.integral(math`${unit} / ${capacity} * ${concentration} * (${potential} - 1)`, cellRule),
        walls.map(({ adsorption, coverage: load }) =>
          load.domain.integral(
            math`${unit} * ${adsorption.capacity} * (${adsorption.isotherm.energy(load)} + ${load} * ${Math.log(affinity / adsorption.affinity)})`,
            { rule: 'simpson' },
          ),
        ),
      ],
      diffusion: concentration.domain.integral(
        math`${unit} * ${bulkDiffusivity / capacity} * ${dot(grad(concentration), grad(concentration))} / ${atLeast(concentration, Math.min(floor, phase.solution!.initial * 1e-6 || floor))}`,
        cellRule,
      ),
      adsorption:
        flux && rate < Infinity
          ? interfaces.integral(math`${unit} * ${rate} * ${select(work, work, 0)}`, { rule: 'simpson' })
          : [],
    };
  });
  const slope = surfaceGrad(coverage);
  return {
    surfactantAdsorbed: interfaces.integral(coverage, curveRule),
    chemical: [
      interfaces.integral(math`${unit} * ${isotherm.energy(coverage)}`, curveRule),
      parts.map((part) => part.chemical),
    ],
    lossBulkDiffusion: parts.map((part) => part.diffusion),
    lossSurfaceDiffusion: interfaces.integral(
      math`${unit} * ${diffusivity} * ${atLeast(isotherm.convexity(covered), 0)} * ${dot(slope, slope)}`,
      curveRule,
    ),
    lossAdsorption: parts.map((part) => part.adsorption),
  };
}

/** −∫γ₀ cos θ_Y over the wetted parts of patterned walls. */
function patternEnergy(unknowns: Unknowns): number {
  const { setting, regions, mesh } = unknowns;
  return patternsOf(setting).reduce((energy, pattern, side) => {
    if (!pattern) return energy;
    // The edges have the fluid on their left, so they run as the side does.
    unknowns.side(side, regions[0].cells).vertices.forEach((node, k) => {
      energy += (k % 2 === 0 ? 1 : -1) * pattern.work(mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1]);
    });
    return energy;
  }, 0);
}

/** Compiles the integrals of a state, but for the amount of surfactant. */
export function compileIntegrals(
  unknowns: Unknowns,
  contacts: readonly ContactLine[],
): () => Omit<Integrals, 'surfactantTotal'> {
  const { setting, regions, interfaces, velocity: u, cleanTension, coverage, solutes } = unknowns;
  const [drop, [x, y]] = [regions[0].cells, interfaces.position];
  const excess = regions[0].phase.density - (regions[1]?.phase.density ?? 0);
  const ofDrop = { volume: 1, centreX: x, centreY: y, velocityX: u.symbol[0], velocityY: u.symbol[1] };
  const patterns = patternsOf(setting);
  const wetted = setting.problem.sides.flatMap((side, index) =>
    side.kind === 'wall' && !patterns[index]
      ? [unknowns.side(index, drop).integral(math`-${cleanTension} * ${youngCosine(unknowns, side)}`, cellRule)]
      : [],
  );
  const evaluate = functionals<string>({
    ...Object.fromEntries(
      Object.entries(ofDrop).map(([name, integrand]) => [name, drop.integral(integrand, cellRule)]),
    ),
    area: interfaces.integral(1, curveRule),
    kineticEnergy: regions.map(({ phase, cells }) =>
      cells.integral(math`${phase.inertia / 2} * ${dot(u, u)}`, cellRule),
    ),
    mechanical: [
      interfaces.integral(cleanTension, curveRule),
      wetted,
      drop.integral(math`-${excess} * ${bodyForce(unknowns).potential}`, cellRule),
    ],
    lossViscous: regions.map(({ phase, cells }) =>
      cells.integral(math`${2 * phase.viscosity} * ${inner(strain(u), strain(u))}`, cellRule),
    ),
    lossWall: slippingWalls(unknowns).map(({ wall, friction, slip }) =>
      wall.integral(math`${friction} * ${slip}^2`, cellRule),
    ),
    lossContactLine: contacts.map((contact) => contact.loss),
    ...surfactantIntegrals(unknowns),
  });
  return () => {
    const { mechanical, chemical, ...values } = evaluate();
    for (const name of ['centreX', 'centreY', 'velocityX', 'velocityY']) values[name] /= values.volume;
    if (setting.revolved) values.centreX = values.velocityX = 0;
    const adsorbs = solutes.some(({ flux, concentration }) => flux && concentration.values.some((value) => value > 0));
    if (adsorbs && coverage!.values.every((value) => value === 0)) values.lossAdsorption = Infinity;
    values.energy = values.kineticEnergy + mechanical + chemical + patternEnergy(unknowns);
    return values as unknown as Omit<Integrals, 'surfactantTotal'>;
  };
}
