import { incompressibility, surfaceTension, viscousStress } from '@meniscus/assembly';
import { dot, math, parameter, toVector, vectorMath } from '@meniscus/expression';
import type { Scalar, Vector } from '@meniscus/expression';
import { affine, div, grad } from '@meniscus/spaces';
import type { Equations } from './equations.js';
import { CELL_RULE, CURVE_RULE, type Flow } from './flow.js';
import type { Materials } from './materials.js';

/**
 * The acceleration as ∇(potential) + rest. The pressure unknown is p − ρ potential, so a fluid at rest has a uniform one,
 * and weight acts on the interfaces alone. Only the part along a loop of fluid has no potential.
 */
export function bodyForce({ setting, clock, interfaces }: Flow): { potential: Scalar; rest: Vector } {
  const { acceleration } = setting;
  const whole = toVector(typeof acceleration === 'function' ? acceleration(clock.time) : acceleration);
  const period = setting.loop;
  const rest = period
    ? vectorMath`dot(${whole}, ${period}) / dot(${period}, ${period}) * ${period}`
    : toVector(whole.map(() => 0));
  return { potential: math`dot(${whole} - ${rest}, ${interfaces.position})`, rest };
}

/** The inner fluid's density less the outer one's. */
export function excessDensity({ regions }: Flow): number {
  return regions[0].phase.density - (regions[1]?.phase.density ?? 0);
}

/** Whether nothing sets the level of the pressure, so that it is 0 at the outer fluid's first node. */
export function isPressurePinned({ setting: { problem, azimuthal } }: Flow): boolean {
  return !azimuthal && problem.outer !== 'passive' && problem.sides.every(({ kind }) => kind !== 'open');
}

/** Navier-Stokes in each fluid on the moving mesh, with tension and weight on the interfaces. `sides` are the conditions on the domain's sides. */
export function flowEquations(flow: Flow, materials: Materials, sides: Equations): Equations {
  const { regions, interfaces, velocity: u, clock } = flow;
  const { potential, rest } = bodyForce(flow);
  // The term ½ (∇·u) u vanishes for the exact flow, and keeps the discrete one from making kinetic energy.
  const acceleration = vectorMath`${clock.rate(u)} + ${grad(u)} * (${u} - ${flow.meshVelocity}) + 0.5 * ${div(u)} * ${u}`;
  // As a parameter, a density of 1 is not simplified away, so both fluids share one compiled kernel.
  const bulk = regions.flatMap(({ phase: { inertia, density, index }, cells, pressure }) => [
    cells.integral(math`dot(${inertia && parameter(inertia)} * ${acceleration} - ${density} * ${rest}, ${u.test})`),
    viscousStress(u, materials.stressViscosities[index], materials.viscousCells[index]),
    incompressibility(u, pressure),
  ]);
  const surface = [
    surfaceTension(u, math`${flow.cleanTension} * ${materials.relativeTension}`, interfaces),
    interfaces.integral(math`-${excessDensity(flow)} * ${potential} * ${dot(u.test, interfaces.normal)}`),
  ];
  return {
    terms: [
      bulk.map((term) => ({ ...term, ...CELL_RULE })),
      surface.map((term) => ({ ...term, ...CURVE_RULE })),
      sides.terms,
    ],
    constraints: [
      ...sides.constraints,
      ...[u, ...regions.map(({ pressure }) => pressure)].flatMap((unknown) => flow.images(unknown)),
      ...(isPressurePinned(flow) ? [affine([{ field: regions[1].pressure, index: 0, weight: 1 }])] : []),
    ],
  };
}
