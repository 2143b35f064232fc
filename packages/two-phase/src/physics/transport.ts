import { bulkTransport, divergenceCorrection, surfaceTransport } from '@meniscus/ale';
import type { Crossing } from '@meniscus/ale';
import { sampler } from '@meniscus/assembly';
import { dot, math, parameter, zero } from '@meniscus/expression';
import type { Parameter, Scalar } from '@meniscus/expression';
import { affine, field, fixed, P2 } from '@meniscus/spaces';
import type { Constraint, Domain, Integral, ScalarField } from '@meniscus/spaces';
import { bodiesOf } from '../flow/bodies.js';
import type { Equations } from '../flow/equations.js';
import type { Flow } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import type { Exchange, Outlet } from '../flow/outlet.js';
import type { Bound, FluidName, Source } from './api.js';
import type { PartField, PartFields } from './fields.js';

/** A change in a field on the interfaces counts as rough from this fraction of its error scale. */
const ROUGH_FRACTION = 0.5;

/** What enters one field from outside its budget. */
export interface Supply {
  readonly to: PartField;
  /** The rate of entry. */
  readonly rate?: Integral;
  /** Where the field's value is fixed, so that whatever keeps it there enters. */
  readonly reservoir?: Domain;
}

type RuledSource = Source & Pick<Exchange, 'rule'>;

/** The equations that the solver writes for the parts' fields. */
export interface Transport extends Equations {
  readonly supplies: readonly Supply[];
  /** Parameters that should hold the mean of a field before each step. */
  readonly means: ReadonlyMap<PartField, Parameter>;
}

/** One node of each connected part of a field's cells, in its largest cell: what the iteration leaves of a change of volume gathers there. */
function anchors(flow: Flow, unknown: ScalarField): number[] {
  const ties = flow.images(unknown).flatMap(({ relations }) => relations.flatMap(([a, b]) => [a.index, b.index]));
  const { domain, space } = unknown;
  const bodies = bodiesOf(space.nodeCount, space.nodes, ties, space.shapes.nodes.length);
  const sizes = sampler(domain, [domain.cellSize], [new Array<number>(domain.dimension).fill(1 / 3)])();
  const largest = new Map<number, number>();
  const nodeOf = (cell: number): number => space.nodes[(cell + 1) * space.shapes.nodes.length - 1];
  sizes.forEach((size, cell) => {
    const body = bodies[nodeOf(cell)];
    if (!largest.has(body) || size > sizes[largest.get(body)!]) largest.set(body, cell);
  });
  return [...largest.values()].map(nodeOf);
}

/** The conservation laws of the fields that the flow carries in one fluid. */
function inFluid(
  flow: Flow,
  fields: PartFields,
  fluid: FluidName,
  volumeFlux: Scalar,
  isCorrected: boolean,
): Transport {
  const { setting, clock, velocity } = flow;
  const domain = fields.fluid(fluid);
  const carried = fields.list.filter(({ spec }) => spec.on === fluid && spec.diffusivity !== undefined);
  const sidesWhere = (holds: (side: (typeof setting.problem.sides)[number]) => unknown): Domain[] =>
    setting.problem.sides
      .flatMap((side, index) => (holds(side) ? [flow.side(index, domain)] : []))
      .filter(({ count }) => count > 0);
  const open = sidesWhere(({ kind }) => kind === 'open' || kind === 'inflow');
  const speed = dot(velocity, domain.normal);
  const receding: Crossing[] =
    volumeFlux === zero ? [] : [{ side: flow.interfaces, speed: math`${fluid === 'inner' ? 1 : -1} * ${volumeFlux}` }];
  const motion = { clock, velocity, rule: flow.rule(domain) };
  const correction = isCorrected && carried.length > 0 ? field(domain, P2, `${fluid} correction`) : undefined;

  const terms: Integral[] = [];
  const constraints: Constraint[] = [];
  const supplies: Supply[] = [];
  const means = new Map<PartField, Parameter>();
  for (const to of carried) {
    const { initial, diffusivity } = to.spec;
    const flux = math`${speed} * select(${speed}, ${to.field}, ${initial})`;
    const crossings = [...open.map((side) => ({ side, speed, flux })), ...receding];
    means.set(to, parameter(0));
    terms.push(...bulkTransport(to.field, { ...motion, crossings, correction, mean: means.get(to) }, diffusivity!));
    supplies.push(...open.map((side) => ({ to, rate: side.integral(math`-${flux}`, motion.rule) })));
    for (const reservoir of sidesWhere((side) => side.reservoir)) {
      constraints.push(fixed(to.field, reservoir, initial));
      supplies.push({ to, reservoir });
    }
  }
  if (!correction) return { terms, constraints, supplies, means };
  const crossings = [...open.map((side) => ({ side, speed })), ...receding];
  terms.push(...divergenceCorrection(correction, { ...motion, crossings }));
  constraints.push(
    ...flow.images(correction),
    ...anchors(flow, correction).map((index) => affine([{ field: correction, index, weight: 1 }])),
  );
  return { terms, constraints, supplies, means, unknowns: [correction] };
}

/**
 * The conservation laws of all fields that the flow carries, and the parts' sources.
 * @param corrected - For each fluid, whether advection is strong enough to need the corrected velocity.
 */
export function transportOf(
  flow: Flow,
  fields: PartFields,
  { volumeFlux }: Materials,
  bound: readonly Bound[],
  corrected: readonly boolean[],
  outlets: readonly Outlet[],
): Transport {
  const { clock, velocity, interfaces, setting } = flow;
  const onInterfaces = fields.list.flatMap(({ field: density, spec: { on, diffusivity, error } }) => {
    if (on !== 'interfaces' || diffusivity === undefined) return [];
    const scale = error === 'follows' ? Infinity : ROUGH_FRACTION * error.scale;
    return surfaceTransport(density, { clock, velocity, rule: flow.rule(interfaces) }, diffusivity, scale);
  });
  const fluids = setting.phases.map(({ name, index }) => inFluid(flow, fields, name, volumeFlux, corrected[index]));
  const outflows = fields.list.flatMap(({ name, field: density, spec: { on, diffusivity, initial } }): RuledSource[] =>
    (on === 'interfaces' && diffusivity !== undefined ? outlets : []).flatMap((outlet) =>
      outlet.exchange(density, math`${initial}`).map((source) => ({ field: name, ...source })),
    ),
  );
  const waiting = fields.list.flatMap(({ field: store, spec }) =>
    spec.on === 'lines' && !setting.ends.some(({ wall }) => wall)
      ? clock.rateOfIntegral(store.domain, (at) => math`${at(store)} * ${store.test}`)
      : [],
  );
  const ofParts = bound.flatMap(({ sources: own = [] }): readonly RuledSource[] => own);
  const sources = [...ofParts, ...outflows].map(({ field: name, rate, on, rule: own }) => {
    const to = fields.get(name);
    const domain = on ?? to.field.domain;
    const rule = own ?? flow.rule(domain);
    return { to, rate: domain.integral(rate, rule), term: domain.integral(math`-${rate} * ${to.field.test}`, rule) };
  });
  return {
    terms: [onInterfaces, waiting, fluids.map(({ terms }) => terms), sources.map(({ term }) => term)],
    constraints: [
      ...fields.list.flatMap(({ field: unknown, spec }) => (spec.on === 'lines' ? [] : flow.images(unknown))),
      ...fluids.flatMap(({ constraints }) => constraints),
    ],
    unknowns: fluids.flatMap(({ unknowns = [] }) => unknowns),
    supplies: [...fluids.flatMap(({ supplies }) => supplies), ...sources],
    means: new Map(fluids.flatMap(({ means }) => [...means])),
  };
}
