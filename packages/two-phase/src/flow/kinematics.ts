import { elasticMeshTerm, straightEdges } from '@meniscus/ale';
import type { Terms } from '@meniscus/assembly';
import { dot, frozen, math, type Scalar } from '@meniscus/expression';
import { kinematicTerms, spacingTerm, type PlanePoint } from '@meniscus/interface-curve';
import { boundary, field, follows, globalField, P0, surfaceGrad } from '@meniscus/spaces';
import type { Constraint } from '@meniscus/spaces';
import { outwardNormal } from '../problem/ends.js';
import { componentAlong, type Equations } from './equations.js';
import { CURVE_RULE, type FlowFields } from './fields.js';
import type { Materials } from './materials.js';

const FLAT = { ...CURVE_RULE, planar: true };

/** The share of a segment by which test functions lean upwind, and the Weber number of a segment at which half of that acts. */
const UPWIND = { share: 0.25, weber: 4 };

/**
 * Where fluid slides along a segment too fast for tension to keep it smooth, the kinematic condition is an advection
 * equation, and would raise a zigzag. This streamline-upwind term vanishes for the exact flow, and keeps the volume.
 */
function upwindTerm({ setting, interfaces, shape, velocity, clock }: FlowFields, normalSpeed: Scalar): Terms {
  const inertia = Math.max(...setting.phases.map((phase) => phase.inertia));
  if (inertia === 0) return [];
  const { tangent, normal, cellSize } = interfaces;
  const own = clock.rate(shape);
  const sliding = math`dot(${velocity} - ${own}, ${tangent})`;
  const threshold = math`${(UPWIND.weber * setting.tension) / inertia} / ${cellSize}`;
  const lean = frozen(
    math`${UPWIND.share} * ${cellSize} * ${sliding} * abs(${sliding}) / (${sliding}^2 + ${threshold})`,
  );
  const defect = math`${dot(own, normal)} - ${normalSpeed}`;
  return interfaces.integral(math`${lean} * ${defect} * ${dot(surfaceGrad(shape.test[1]), tangent)}`, CURVE_RULE);
}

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
  const loops = flow.curveNames.flatMap((name, index) => {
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
      upwindTerm(flow, normalSpeed),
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
