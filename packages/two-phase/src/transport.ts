import { dot, frozen, math, sum, vectorMath } from '@meniscus/expression';
import type { Scalar, ScalarLike, Vector } from '@meniscus/expression';
import { affine, field, fixed, grad, P2, periodic, surfaceGrad } from '@meniscus/spaces';
import type { Constraint, Domain, Integral, IntegralOptions, ScalarField } from '@meniscus/spaces';
import { bodiesOf } from './bodies.js';
import type { Equations } from './equations.js';
import { atNodes, cellRule, curveRule } from './unknowns.js';
import type { Solute, Unknowns } from './unknowns.js';

/** d/dt of an integral over a moving domain, where `integrand(k)` is its integrand at time level k. */
function rateOfIntegral(
  unknowns: Unknowns,
  domain: Domain,
  integrand: (level: number) => ScalarLike,
  rule: IntegralOptions,
): Integral[] {
  return unknowns
    .levelsOf(unknowns.position)
    .map((position, level) =>
      (level === 0 ? domain : domain.at(position)).integral(
        math`${unknowns.weights[level]} * ${integrand(level)}`,
        rule,
      ),
    );
}

/** The velocity of the fluid relative to the mesh. */
function relativeVelocity(unknowns: Unknowns): Vector {
  return vectorMath`${unknowns.velocity} - ${unknowns.rate(unknowns.position)}`;
}

function images(unknowns: Unknowns, fields: readonly ScalarField[]): Constraint[] {
  return unknowns.mesh.periodic.length > 0 ? fields.map((unknown) => periodic(unknown)) : [];
}

/** d/dt ∫Γφ − ∫Γ (u − w)·∇ₛφ + D ∫∇ₛΓ·∇ₛφ = ∫Jφ, where each solution's flux J follows the kinetics at the nodes. */
export function surfaceEquations(unknowns: Unknowns): Equations {
  const { setting, interfaces, solutes } = unknowns;
  const { isotherm, diffusivity, rate = Infinity } = setting.problem.surfactant!;
  const coverage = unknowns.coverage!;
  const [levels, slope] = [unknowns.levelsOf(coverage), surfaceGrad(coverage.test)];
  const fluxes = solutes.flatMap(({ flux }) => (flux ? [flux] : []));
  const relative = relativeVelocity(unknowns);
  // Where Γ is rough on the scale of a segment, upwind diffusion damps it; where it is smooth, the share is of order h².
  const change = math`${interfaces.cellSize}^2 * dot(${surfaceGrad(coverage)}, ${surfaceGrad(coverage)})`;
  const roughness = math`${change} / (${change} + 4 * ${coverage}^2 + ${(0.01 * setting.coverage) ** 2})`;
  const upwind = math`0.5 * ${interfaces.cellSize} * abs(dot(${relative}, ${interfaces.tangent})) * ${roughness}`;
  const spread = math`sqrt(${diffusivity ** 2} + ${frozen(upwind)}^2)`;
  const transport = math`dot(${spread} * ${surfaceGrad(coverage)} - ${coverage} * ${relative}, ${slope}) - ${sum(fluxes)} * ${coverage.test}`;
  const kinetics = solutes.flatMap(({ phase, concentration, flux }) => {
    if (!flux) return [];
    const drive = isotherm.rate(coverage, math`${phase.solution!.affinity} * ${concentration}`);
    return [interfaces.integral(math`(${1 / rate} * ${flux} - ${drive}) * ${flux.test}`, atNodes)];
  });
  return {
    terms: [
      rateOfIntegral(unknowns, interfaces, (level) => math`${levels[level]} * ${coverage.test}`, curveRule),
      interfaces.integral(transport, curveRule),
      kinetics,
    ],
    constraints: images(unknowns, [coverage, ...fluxes]),
  };
}

/** One node of each connected part of a field's cells. */
function anchors(unknowns: Unknowns, { space }: ScalarField): number[] {
  const relations = images(unknowns, [field(space.domain, P2)]).flatMap((image) => image.relations);
  const ties = relations.flatMap(([a, b]) => [a.index, b.index]);
  return [...new Set(bodiesOf(space.nodeCount, space.nodes, ties))].sort((a, b) => a - b);
}

/** What leaves through each side that fluid crosses, per area; what enters has the start concentration. */
export function outflows(
  unknowns: Unknowns,
  { phase, concentration }: Solute,
): { side: Domain; speed: Scalar; flux: Scalar }[] {
  return unknowns.setting.problem.sides.flatMap(({ kind }, index) => {
    if (kind !== 'open' && kind !== 'inflow') return [];
    const side = unknowns.side(index, concentration.domain);
    const speed = dot(unknowns.velocity, side.normal);
    return [{ side, speed, flux: math`${speed} * select(${speed}, ${concentration}, ${phase.solution!.initial})` }];
  });
}

/** The parts of the sides on which a solution keeps its start concentration. */
export function reservoirs(unknowns: Unknowns, { concentration }: Solute): Domain[] {
  return unknowns.setting.problem.sides
    .flatMap(({ reservoir }, index) => (reservoir ? [unknowns.side(index, concentration.domain)] : []))
    .filter(({ count }) => count > 0);
}

/**
 * d/dt ∫Φζ − ∫Φ b·∇ζ + D ∫∇Φ·∇ζ + capacity ∫Jζ = 0, with b = u − w. The discrete u is not free of divergence against
 * quadratic functions. If `corrected`, b gains the ∇χ that makes it so, and advection takes its skew form: then mass is
 * kept, a uniform Φ stays uniform, and advection cannot make Φ grow. Where diffusion is strong, it is enough to advect
 * Φ less its mean, which does the first two.
 */
export function bulkEquations(unknowns: Unknowns, solute: Solute, mean: ScalarLike, corrected: boolean): Equations {
  const { phase, concentration, flux, walls } = solute;
  const { domain, test } = concentration;
  const { diffusivity, initial } = phase.solution!;
  const { capacity = 1 } = unknowns.setting.problem.surfactant!;
  const levels = unknowns.levelsOf(concentration);
  const crossed = outflows(unknowns, solute);
  const terms: Integral[] = [
    domain.integral(math`${diffusivity} * dot(${grad(concentration)}, ${grad(test)})`, cellRule),
  ];
  const constraints = [
    ...images(unknowns, [concentration, ...walls.map((wall) => wall.coverage)]),
    ...reservoirs(unknowns, solute).map((side) => fixed(concentration, side, initial)),
  ];
  const shift = corrected ? math`0.5 * ${concentration}` : mean;
  terms.push(...rateOfIntegral(unknowns, domain, (level) => math`(${levels[level]} - ${shift}) * ${test}`, cellRule));
  terms.push(
    ...crossed.map(({ side, speed, flux: out }) =>
      side.integral(math`(${out} - ${speed} * ${shift}) * ${test}`, cellRule),
    ),
  );
  if (corrected) {
    const potential = unknowns.add(`${phase.name} correction`, field(domain, P2));
    const carrier = vectorMath`${relativeVelocity(unknowns)} + ${grad(potential)}`;
    terms.push(
      domain.integral(
        math`0.5 * dot(${carrier}, ${test} * ${grad(concentration)} - ${concentration} * ${grad(test)})`,
        cellRule,
      ),
      ...rateOfIntegral(unknowns, domain, () => math`-${potential.test}`, cellRule),
      domain.integral(dot(carrier, grad(potential.test)), cellRule),
      ...crossed.map(({ side, speed }) => side.integral(math`-${speed} * ${potential.test}`, cellRule)),
    );
    constraints.push(
      ...images(unknowns, [potential]),
      ...anchors(unknowns, potential).map((index) => affine([{ field: potential, index, weight: 1 }])),
    );
  } else
    terms.push(
      domain.integral(math`(${mean} - ${concentration}) * dot(${relativeVelocity(unknowns)}, ${grad(test)})`, cellRule),
    );
  if (flux) terms.push(unknowns.interfaces.integral(math`${capacity} * ${flux} * ${test}`, curveRule));

  // Surfactant on a wall moves with the wall, and is in equilibrium with the solution beside it. Nothing smooths it, and
  // near full coverage a small overshoot is a large one in Φ. So it is lumped at the nodes, and upwinded where Φ is rough.
  for (const { side, adsorption, coverage } of walls) {
    const { speed = 0 } = unknowns.setting.problem.sides[side] as { speed?: number };
    const relative = vectorMath`${speed} * ${unknowns.setting.directions[side]} - ${unknowns.rate(unknowns.position)}`;
    const [load, loads, wall] = [capacity * adsorption.capacity, unknowns.levelsOf(coverage), coverage.domain];
    const change = math`${wall.cellSize}^2 * dot(${surfaceGrad(concentration)}, ${surfaceGrad(concentration)})`;
    const roughness = math`${change} / (${change} + 0.1 * ${concentration}^2 + ${(1e-3 / adsorption.affinity) ** 2})`;
    const upwind = frozen(math`0.25 * ${wall.cellSize} * abs(dot(${relative}, ${wall.tangent})) * ${roughness}`);
    terms.push(
      ...rateOfIntegral(unknowns, wall, (level) => math`${load} * ${loads[level]} * ${test}`, { rule: 'simpson' }),
      wall.integral(
        math`${load} * dot(${upwind} * ${surfaceGrad(coverage)} - ${coverage} * ${relative}, ${surfaceGrad(test)})`,
        cellRule,
      ),
      wall.integral(
        math`${adsorption.isotherm.rate(coverage, math`${adsorption.affinity} * ${concentration}`)} * ${coverage.test}`,
        atNodes,
      ),
    );
  }
  return { terms, constraints };
}
