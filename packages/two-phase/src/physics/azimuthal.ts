// What the equations of a round drop at rest gain when it is disturbed as cos mφ. Each term vanishes at rest, so that only
// its Jacobian counts.
import type { Terms } from '@meniscus/assembly';
import { dot, frozen, math, variablesOf, type Scalar, type ScalarLike, type Vector } from '@meniscus/expression';
import { affine, field, fixed, grad, Leaf, P2, type Constraint, type Integral } from '@meniscus/spaces';
import { slippingWalls } from '../flow/boundaries.js';
import { componentAlong, type Equations } from '../flow/equations.js';
import type { FlowFields } from '../flow/fields.js';
import { CELL_RULE, CURVE_RULE } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import { demand } from '../problem/check.js';
import { slipLengthOf } from '../problem/setting.js';
import type { AzimuthalWave, Bound } from './api.js';
import type { PartFields } from './fields.js';

/** Momentum around the axis, and its share in the stress, the continuity and the forces of the interfaces. */
function flowTerms(
  flow: FlowFields,
  materials: Materials,
  { number: m, swirl: w, radius: r, change }: AzimuthalWave,
): Terms {
  const { regions, interfaces, velocity: u, shape, clock } = flow;
  /** D_φφ, 2D_rφ and 2D_zφ. */
  const rates = ([radial, axial]: Vector, around: ScalarLike): Scalar[] => [
    math`(${radial} + ${m} * ${around}) / ${r}`,
    math`${grad(around)[0]} - (${around} + ${m} * ${radial}) / ${r}`,
    math`${grad(around)[1]} - ${m} * ${axial} / ${r}`,
  ];
  const [own, test] = [rates(u.symbol, w), rates(u.test, w.test)];
  const work = math`2 * (${own[0]} * ${test[0]} - ${u.symbol[0]} * ${u.test[0]} / ${r}^2) + ${own[1]} * ${test[1]} + ${own[2]} * ${test[2]}`;
  const tension = math`${flow.cleanTension} * ${materials.relativeTension}`;
  const { normal } = interfaces;
  const bending = math`${m * m} * ${tension} * ${dot(shape.symbol.map(change), normal)} * ${dot(u.test, normal)} / ${r}^2`;
  return [
    regions.map(({ phase: { inertia, index }, cells, pressure: p }) => [
      cells.integral(
        math`${inertia} * ${clock.rate(w)} * ${w.test} - ${m} * (${change(p)} * ${w.test} + ${p.test} * ${w}) / ${r}`,
        CELL_RULE,
      ),
      materials.viscousCells[index].integral(math`${materials.viscosities[index]} * ${work}`, CELL_RULE),
    ]),
    interfaces.integral(math`${bending} + ${m} * ${change(tension)} * ${w.test} / ${r}`, CURVE_RULE),
    slippingWalls(flow, materials).map(({ wall, friction }) =>
      wall.integral(math`${friction} * ${w} * ${w.test}`, CELL_RULE),
    ),
  ];
}

/** Diffusion around the axis, and the dilation of the interfaces by the swirl. */
function transportTerms(
  flow: FlowFields,
  fields: PartFields,
  { number: m, swirl, radius: r, change }: AzimuthalWave,
): Integral[] {
  return fields.list.flatMap(({ field: c, spec: { on, diffusivity } }) => {
    if (diffusivity === undefined) return [];
    const dilation = on === 'interfaces' ? math`${m} * ${c} * ${swirl} / ${r}` : 0;
    return c.domain.integral(
      math`(${m * m * diffusivity} * ${change(c)} / ${r}^2 + ${dilation}) * ${c.test}`,
      flow.rule(c.domain),
    );
  });
}

/** No swirl on solids and crossed sides. On the axis, only a uniform sideways velocity is regular, which has m = 1. */
function conditions(flow: FlowFields, { number, swirl }: AzimuthalWave): Constraint[] {
  const { setting, velocity, shape, regions } = flow;
  const onSides = setting.problem.sides.flatMap((side, index): Constraint[] => {
    const domain = flow.side(index, flow.flowing);
    if (domain.count === 0 || side.kind === 'symmetry') return [];
    if (side.kind === 'wall')
      return regions.flatMap(({ phase, cells }) => {
        const wetted = flow.side(index, cells);
        return wetted.count === 0 || slipLengthOf(side, phase) > 0 ? [] : fixed(swirl, wetted, 0);
      });
    if (side.kind !== 'axis') return [fixed(swirl, domain, 0)];
    const [nodes, own] = [velocity, swirl].map((unknown) => unknown.nodesOn(domain));
    const sideways = Array.from(nodes, (node, k) => [
      { field: swirl, index: own[k], weight: 1 },
      { field: velocity, index: 2 * node, weight: 1 },
    ]);
    return [
      { relations: sideways },
      ...(number === 1 ? [1] : [0, 1]).map((axis) => componentAlong(velocity, nodes, [1 - axis, axis], () => 0)),
    ];
  });
  const onAxis = setting.ends
    .filter(({ side }) => setting.problem.sides[side].kind === 'axis')
    .map(({ curve, isLast }) => flow.shapeNodes[curve].at(isLast ? -1 : 0)!);
  const level = (node: number): number => shape.values[2 * node + 1];
  const held = setting.ends.flatMap((end) => (end.corner === undefined ? [] : [...swirl.nodesOn(flow.endPoint(end))]));
  return [
    ...onSides,
    componentAlong(shape, onAxis, [0, 1], level),
    ...held.map((index) => affine([{ field: swirl, index, weight: 1 }])),
  ];
}

function hasGradients(terms: Terms): boolean {
  const integrands = ([terms].flat(Infinity as 1) as Integral[]).map(({ integrand }) => integrand);
  return variablesOf(integrands).some(
    (leaf) => leaf instanceof Leaf && leaf.meaning.kind === 'test' && leaf.meaning.axis !== undefined,
  );
}

export function azimuthalEquations(
  flow: FlowFields,
  materials: Materials,
  fields: PartFields,
  bound: readonly Bound[],
): Equations {
  const { setting, interfaces } = flow;
  const wave: AzimuthalWave = {
    number: setting.azimuthal!,
    swirl: field(flow.flowing, P2, 'swirl'),
    radius: interfaces.position[0],
    change: (of) => math`${of} - ${frozen(of)}`,
  };
  const ofParts = bound.map(({ terms = [], azimuthal }, k) => {
    const key = `physics "${setting.physics.parts[k].name}"`;
    demand(
      azimuthal !== undefined || !hasGradients(terms),
      key,
      'has terms with gradients and no member azimuthal, so it has no azimuthal modes',
    );
    return azimuthal?.(wave) ?? [];
  });
  return {
    terms: [flowTerms(flow, materials, wave), transportTerms(flow, fields, wave), ofParts],
    constraints: conditions(flow, wave),
    unknowns: [wave.swirl],
  };
}
