import { elasticMeshTerm, straightEdges } from '@meniscus/ale';
import { dot, math } from '@meniscus/expression';
import { kinematicTerms, spacingTerm, type PlanePoint } from '@meniscus/interface-curve';
import { boundary, field, follows, globalField, P0 } from '@meniscus/spaces';
import type { Constraint } from '@meniscus/spaces';
import { outwardNormal } from '../problem/ends.js';
import { componentAlong, type Equations } from './equations.js';
import type { FlowFields } from './fields.js';
import { CURVE_RULE } from './flow.js';
import type { Materials } from './materials.js';
import { upwindTerm } from './upwind.js';

const FLAT = { ...CURVE_RULE, planar: true };

/** The two equations at each node of an interface: the kinematic condition across it, and the spacing along it. */
export function interfaceEquations(flow: FlowFields, { volumeFlux }: Materials): Equations {
  const { setting, interfaces, shape, velocity, reference, mesh } = flow;
  const [along] = shape.test;
  // A multiplier takes the place of the spacing equation at an end, which stays on its side instead.
  const ends = setting.ends.flatMap((end, index) => {
    if (end.side === setting.periodic?.sides[1] || end.corner !== undefined) return [];
    const point = flow.endPoint(end);
    const multiplier = field(point, P0, `end ${index}`);
    const offset = flow.beyond(end.side, shape);
    const term = point.integral(
      math`${multiplier} * ${along} + ${offset} / ${setting.length} * ${multiplier.test}`,
      FLAT,
    );
    return { multiplier, term };
  });
  // On a closed interface, another keeps the nodes from circling.
  const loops = flow.interfaceNames.flatMap((name, index) => {
    if (setting.ends.some(({ curve }) => curve === index)) return [];
    const multiplier = globalField(mesh, `loop ${index}`);
    const drift = math`dot(${shape} - ${reference}, ${interfaces.tangent}) / ${setting.length}`;
    const term = boundary(mesh, name)
      .at(reference)
      .integral(math`(${multiplier} * ${along} + ${drift} * ${multiplier.test}) / ${setting.length}`, FLAT);
    return { multiplier, term };
  });
  const normalSpeed = math`${dot(velocity, interfaces.normal)} - ${volumeFlux}`;
  return {
    terms: [
      kinematicTerms(shape, normalSpeed, flow.clock),
      upwindTerm(flow, shape, shape.test[1], normalSpeed),
      spacingTerm(shape, reference),
      [...ends, ...loops].map(({ term }) => term),
    ],
    constraints: flow.images(shape, true),
    unknowns: [...ends, ...loops].map(({ multiplier }) => multiplier),
  };
}

/** The other vertices follow as an elastic solid, and slide along the sides. Where two sides join, they keep to the corner. */
export function meshEquations(flow: FlowFields): Equations {
  const { setting, mesh, position, reference } = flow;
  const { sides } = setting.problem;
  const { start, shifts } = setting.boundary;
  const keep = (nodes: Iterable<number>, [x, y]: PlanePoint): Constraint =>
    componentAlong(
      position,
      nodes,
      [x, y],
      (node) => x * reference.values[2 * node] + y * reference.values[2 * node + 1],
    );
  const isFixed = (side: number): boolean => sides[side].kind !== 'periodic' || !setting.periodic!.floats;
  const vertices = sides.map((_, side) => new Set(flow.side(side).vertices));
  const sliding = sides.flatMap((_, side) => {
    if (!isFixed(side) || flow.arcs.includes(side)) return [];
    const before = setting.boundary.before(side);
    const joints =
      isFixed(before) && !setting.boundary.slides(side)
        ? [...vertices[side]].filter((vertex) => vertices[before].has(vertex))
        : [];
    const [x, y] = outwardNormal(setting.directions[side]);
    const level = (): number =>
      x * start[side].from[0] + y * start[side].from[1] - shifts[side].at(flow.clock.time.value);
    const across = shifts[side].isConstant
      ? keep(vertices[side], [x, y])
      : componentAlong(position, vertices[side], [x, y], level);
    return [across, keep(joints, setting.directions[side])];
  });
  return {
    terms: elasticMeshTerm(reference),
    constraints: [
      ...flow.images(position, true),
      ...sliding,
      straightEdges(mesh, flow.curvedEdges),
      follows(position, flow.shape, flow.interfaces),
    ],
  };
}
