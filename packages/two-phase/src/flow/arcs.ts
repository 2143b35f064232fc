// Curved walls. Their normal turns as the nodes slide, so multipliers take the place of linear constraints.
import { dot, math } from '@meniscus/expression';
import type { PlanePoint } from '@meniscus/interface-curve';
import { affine, field, P2, type Constraint, type ScalarField } from '@meniscus/spaces';
import { outwardNormal } from '../problem/ends.js';
import { slipLengthOf } from '../problem/setting.js';
import type { WallSide } from '../problem/types.js';
import { combined, componentAlong, type Equations } from './equations.js';
import type { FlowFields } from './fields.js';
import { CELL_RULE } from './flow.js';

const AT_NODES = { rule: 'simpson', planar: true } as const;

/** The vertices that a side shares with its neighbours. */
export function jointsOf(flow: FlowFields, side: number): number[] {
  const { boundary } = flow.setting;
  const neighbours = [boundary.before(side), (side + 1) % boundary.start.length];
  const shared = new Set(neighbours.flatMap((other) => [...flow.side(other).vertices]));
  return [...new Set(flow.side(side).vertices)].filter((vertex) => shared.has(vertex));
}

/** Switches a multiplier off at nodes of the mesh where another condition holds. */
function idleAt(flow: FlowFields, multiplier: ScalarField, nodes: readonly number[]): Constraint[] {
  const own = multiplier.nodesOn(multiplier.domain);
  return [...flow.position.nodesOn(multiplier.domain)].flatMap((node, k) =>
    nodes.includes(node) ? [affine([{ field: multiplier, index: own[k], weight: 1 }])] : [],
  );
}

/** No fluid passes the wall. */
function impermeability(flow: FlowFields, side: number): Equations {
  const { velocity, setting } = flow;
  const wall = flow.side(side, flow.flowing);
  if (wall.count === 0) return combined([]);
  const arc = setting.boundary.start[side];
  const force = field(wall, P2, `arc ${side}`);
  const held = setting.ends.flatMap((end) => (end.corner === undefined ? [] : [flow.endNode(end)]));
  // A mirror line holds only the velocity along a wall that slips, so there the multiplier still acts.
  const { sides } = setting.problem;
  const mirrors = [...sides.keys()].filter((other) => ['axis', 'symmetry'].includes(sides[other].kind));
  const slips = setting.phases.every((phase) => slipLengthOf(sides[side] as WallSide, phase) > 0);
  const isAcross = (other: number): boolean =>
    [side, other].some(
      (corner) =>
        [side, other].includes(setting.boundary.before(corner)) &&
        Math.abs(Math.sin(setting.boundary.turnAt(corner))) > 0.5,
    );
  const free = slips ? mirrors.filter(isAcross).flatMap((other) => [...flow.side(other).vertices]) : [];
  const joints = jointsOf(flow, side).filter((joint) => !free.includes(joint));
  const normal = (node: number): PlanePoint =>
    outwardNormal(arc.tangent(Math.round(arc.place(flow.referenceAt(node))[0])));
  return {
    terms: wall.integral(
      math`${force} * ${dot(velocity.test, wall.normal)} + ${force.test} * ${dot(velocity, wall.normal)}`,
      CELL_RULE,
    ),
    constraints: [...idleAt(flow, force, [...joints, ...held]), componentAlong(velocity, joints, normal, () => 0)],
    unknowns: [force],
  };
}

/** The mesh's nodes slide along the wall, with each middle node half way between its vertices. */
function sliding(flow: FlowFields, side: number): Equations {
  const { position, reference, setting } = flow;
  const wall = flow.side(side);
  const force = field(wall, P2, `arc mesh ${side}`);
  const joints = jointsOf(flow, side);
  const push = math`${force} * ${dot(flow.sideNormal(side), position.test)} + ${force.test} * ${flow.beyond(side, position)}`;
  const own = force.nodesOn(wall);
  const numbers = new Map(Array.from(position.nodesOn(wall), (node, k) => [own[k], node]));
  const relations = Array.from({ length: wall.count }, (_, edge) => {
    const [start, end, middle] = [0, 1, 2].map((k) => numbers.get(force.space.nodes[3 * edge + k])!);
    const chord = [0, 1].map((axis) => reference.values[2 * end + axis] - reference.values[2 * start + axis]);
    const axes = Math.abs(chord[0]) > Math.abs(chord[1]) ? [0, 1] : [1, 0];
    return [middle, start, end].flatMap((node) =>
      axes.map((axis) => ({
        field: position,
        index: 2 * node + axis,
        weight: (node === middle ? 1 : -0.5) * chord[axis],
      })),
    );
  });
  return {
    terms: wall.at(reference).integral(math`${push} / ${wall.at(reference).cellSize}`, AT_NODES),
    constraints: [
      ...idleAt(flow, force, [...joints, ...setting.ends.map((end) => flow.endNode(end))]),
      { relations },
      ...[0, 1].map((axis) =>
        componentAlong(position, joints, [1 - axis, axis], (node) => flow.referenceAt(node)[axis]),
      ),
    ],
    unknowns: [force],
  };
}

/** The conditions on all curved walls. */
export function arcEquations(flow: FlowFields): Equations {
  return combined(flow.arcs.flatMap((side) => [impermeability(flow, side), sliding(flow, side)]));
}
