import { dot, math, sum, toVector, variablesOf, vectorMath, type Scalar, type Vector } from '@meniscus/expression';
import { fixed, type Constraint, type Domain, type Integral } from '@meniscus/spaces';
import { navierSlip } from '@meniscus/assembly';
import type { PlanePoint } from '@meniscus/interface-curve';
import { outwardNormal } from '../problem/ends.js';
import { slipLengthOf } from '../problem/setting.js';
import type { InflowSide } from '../problem/types.js';
import { jointsOf } from './arcs.js';
import { componentAlong, type Equations } from './equations.js';
import type { FlowFields } from './fields.js';
import { CELL_RULE } from './flow.js';
import type { Materials } from './materials.js';
import { bodyForce } from './navier-stokes.js';

/** The nodes of a curved wall slide, and their tangents turn. So no slip is there a slip length of this fraction of the reference length. */
const STICKING = 1e-8;

/** A stretch of wall with Navier slip. */
interface SlippingWall {
  readonly wall: Domain;
  /** μ over the slip length. */
  readonly friction: Scalar;
  readonly wallVelocity: Vector;
  /** The fluid's speed relative to the wall. */
  readonly slip: Scalar;
}

export function slippingWalls(flow: FlowFields, { viscosities, viscousCells }: Materials): SlippingWall[] {
  const { setting, regions, velocity } = flow;
  return setting.problem.sides.flatMap((side, index) =>
    regions.flatMap(({ phase }) => {
      if (side.kind !== 'wall') return [];
      const length = slipLengthOf(side, phase) || (flow.arcs.includes(index) ? STICKING * setting.length : 0);
      if (length === 0 || length === Infinity) return [];
      const direction = flow.sideTangent(index);
      const speed = setting.boundary.speeds[index].of(flow.clock.time);
      return {
        wall: flow.side(index, viscousCells[phase.index]),
        friction: math`${viscosities[phase.index]} / ${length}`,
        wallVelocity: vectorMath`${speed} * ${direction}`,
        slip: math`${dot(velocity, direction)} - ${speed}`,
      };
    }),
  );
}

/** Gauss's points in a step, back from its end, with their weights. */
const GAUSS = [-1, 0, 1].map((place) => [(1 + place * Math.sqrt(0.6)) / 2, (place === 0 ? 8 : 5) / 18]);

/** An inflow's velocity, as the time integrator's rate of its exact integral. So the volume that has entered has no error of time stepping. */
function inflowVelocity({ clock, steps, shares, interfaces }: FlowFields, side: InflowSide): Vector {
  const [x, y] = interfaces.position;
  const now = toVector(side.velocity(x, y, clock.time));
  if (!variablesOf(now).includes(clock.time)) return now;
  const samples = steps.flatMap((step, k) =>
    GAUSS.map(([back, weight]) => {
      const time = math`${clock.time} - ${sum(steps.slice(0, k))} - ${back} * ${step}`;
      return vectorMath`${weight} * ${shares[k]} * ${side.velocity(x, y, math`max(0, ${time})`)}`;
    }),
  );
  return toVector([0, 1].map((axis) => sum(samples.map((sample) => sample[axis]))));
}

/** Later conditions win at a corner, so no fluid passes through a wall whatever the other side asks. */
function velocityConditions(flow: FlowFields): Constraint[] {
  const { setting, velocity, regions, clock } = flow;
  const contacts = new Set(setting.ends.flatMap((end) => (end.corner === undefined ? [flow.endNode(end)] : [])));
  const along: Constraint[] = [];
  const across: Constraint[] = [];
  setting.problem.sides.forEach((side, index) => {
    const domain = flow.side(index, flow.flowing);
    const direction = setting.directions[index];
    if (domain.count === 0 || side.kind === 'periodic' || (side.kind === 'axis' && setting.azimuthal)) return;
    const { shifts } = setting.boundary;
    if (side.kind === 'inflow') along.unshift(fixed(velocity, domain, inflowVelocity(flow, side)));
    else if (side.kind === 'open')
      along.unshift(componentAlong(velocity, velocity.nodesOn(domain), direction, () => 0));
    else if (!flow.arcs.includes(index))
      across.push(
        componentAlong(
          velocity,
          velocity.nodesOn(domain),
          outwardNormal(direction),
          () => -flow.rateOf(shifts[index].at),
        ),
      );
    const arc = setting.boundary.start[index];
    const tangent = (node: number): PlanePoint => arc.tangent(arc.place(flow.referenceAt(node))[0]);
    for (const { phase, cells } of regions) {
      if (side.kind !== 'wall' || slipLengthOf(side, phase) > 0) continue;
      const joints = flow.arcs.includes(index) ? jointsOf(flow, index) : undefined;
      const nodes = velocity
        .nodesOn(flow.side(index, cells))
        .filter((node) => !contacts.has(node) && (joints?.includes(node) ?? true));
      along.push(componentAlong(velocity, nodes, tangent, () => setting.boundary.speeds[index].at(clock.time.value)));
    }
  });
  return [...along, ...across, ...gasAtRest(flow)];
}

function gasAtRest({ gas, flowing, velocity }: FlowFields): Constraint[] {
  if (!gas) return [];
  const moving = new Set(velocity.nodesOn(flowing));
  const nodes = velocity.nodesOn(gas).filter((node) => !moving.has(node));
  return [0, 1].map((axis) => componentAlong(velocity, nodes, [1 - axis, axis], () => 0));
}

/** The conditions on the sides. */
export function boundaryEquations(flow: FlowFields, materials: Materials): Equations {
  const { potential } = bodyForce(flow);
  const { setting, regions, velocity, interfaces, clock } = flow;
  const walls = slippingWalls(flow, materials).map(({ wall, friction, wallVelocity }) => ({
    ...navierSlip(velocity, friction, wall, wallVelocity),
    ...CELL_RULE,
  }));
  const openEnds = setting.problem.sides.flatMap((side, index): Integral[] => {
    if (side.kind !== 'open') return [];
    const [x, y] = interfaces.position;
    const outside = typeof side.pressure === 'function' ? side.pressure(x, y, clock.time) : (side.pressure ?? 0);
    const outflow = dot(velocity.test, interfaces.normal);
    return regions.map(({ phase, cells }) =>
      flow.side(index, cells).integral(math`(${outside} - ${phase.density} * ${potential}) * ${outflow}`, CELL_RULE),
    );
  });
  return { terms: [walls, openEnds], constraints: velocityConditions(flow) };
}
