import { extent } from '@meniscus/core';
import { Arc, QuadraticCurve, regionsOf, type Partition, type PlanePoint } from '@meniscus/interface-curve';
import type { TwoPhaseProblem } from '../physics/api.js';
import { Boundary } from './boundary.js';
import { demand } from './check.js';
import { isSlippery, onCorner, type Anchor, type Topology } from './ends.js';

/** Enough for a smooth path's volume to be right to about 1e-12. */
const START_SEGMENTS = 1024;
/** An end within this fraction of the reference length of a side is put on it. */
const ON_SIDE = 1e-6;

/** Two sides of which one is the other shifted. */
export interface PeriodicPair {
  readonly sides: readonly [number, number];
  readonly period: PlanePoint;
  /** Whether the box may slide along with the interfaces, as it may between parallel sides if none crosses it. */
  readonly floats: boolean;
}

/** The domain, and how the interfaces lie in it at the start. */
export interface Outline {
  readonly boundary: Boundary;
  /** The unit vector along each side's chord. Turned clockwise, it points out of the domain. */
  readonly directions: readonly PlanePoint[];
  readonly startCurves: readonly QuadraticCurve[];
  readonly startTopology: Topology;
  readonly periodic: PeriodicPair | undefined;
  /** The period, if fluid can flow all the way round it. */
  readonly loop: PlanePoint | undefined;
  /** The length that the tolerance refers to. */
  readonly length: number;
}

/** Finds the side or the corner of an end, and puts the end exactly on it. */
function placeEnd(
  { sides }: TwoPhaseProblem,
  { boundary, startCurves, length }: Pick<Outline, 'boundary' | 'startCurves' | 'length'>,
  curve: number,
  isLast: boolean,
): Anchor {
  const { nodes, segments } = startCurves[curve];
  const point = startCurves[curve].at(isLast ? segments : 0);
  const key = `interfaces.${curve}`;
  const isNear = (distance: number): boolean => distance < ON_SIDE * length;
  const corner = sides.findIndex(({ from: [x, y] }) => isNear(Math.hypot(x - point[0], y - point[1])));
  if (corner >= 0) {
    const kinds = [boundary.before(corner), corner].map((side) => sides[side].kind);
    const isSolid = kinds.includes('wall') && kinds.every((kind) => kind === 'wall' || kind === 'inflow');
    demand(isSolid, key, 'must end away from corners, or on one that a wall makes with a wall or an inflow');
    nodes.set(sides[corner].from, isLast ? nodes.length - 2 : 0);
    return onCorner({ curve, isLast }, corner, boundary);
  }
  const side = boundary.start.findIndex((arc) => isNear(arc.nearest(point)[1]));
  demand(side >= 0, key, 'must be closed, or start and end on sides');
  const found = sides[side];
  demand(found.kind !== 'inflow', key, `cannot end on side ${side}, which fluid crosses at a given velocity`);
  const slips = found.kind !== 'wall' || Boolean(found.wetting?.pinned) || isSlippery(found);
  demand(slips, `sides.${side}.slipLength`, 'must be positive under a contact line that is not pinned');
  const arc = boundary.start[side];
  nodes.set(arc.at(arc.nearest(point)[0]), isLast ? nodes.length - 2 : 0);
  return { curve, isLast, side };
}

/** The body of outer fluid beside each interface. */
function cavitiesOf({ interfaces, outer }: TwoPhaseProblem, partition: Partition): number[] {
  const cavities = interfaces.map(() => -1);
  if (outer !== 'passive' || (interfaces.length === 1 && !interfaces[0].bubble)) return cavities;
  const regions = regionsOf(partition, false).filter(({ isInner }) => !isInner);
  regions.forEach(({ curves }, index) => {
    const isBubble = curves.some((curve) => interfaces[curve].bubble);
    for (const curve of curves) cavities[curve] = isBubble ? index : -1 - index;
  });
  return cavities;
}

function periodicPair(
  { sides }: TwoPhaseProblem,
  spans: readonly PlanePoint[],
  ends: readonly Anchor[],
): PeriodicPair | undefined {
  const pair = sides.flatMap(({ kind }, side) => (kind === 'periodic' ? [side] : []));
  if (pair.length === 0) return undefined;
  const [a, b] = pair;
  const matches =
    pair.length === 2 &&
    Math.hypot(spans[a][0] + spans[b][0], spans[a][1] + spans[b][1]) < 1e-12 * Math.hypot(...spans[a]);
  demand(matches, 'sides', 'may have one pair of periodic sides, of which one is the other shifted');
  const shift = (axis: number): number => sides[b].from[axis] + spans[b][axis] - sides[a].from[axis];
  const [first, second] = pair.map((side) => ends.filter((end) => end.side === side).length);
  demand(first === second, 'interfaces', 'must meet both periodic sides alike');
  const isBox = spans.length === 4 && sides.every((side) => side.kind !== 'wall' || !side.through);
  return { sides: [a, b], period: [shift(0), shift(1)], floats: first === 0 && isBox };
}

/** Whether the inner fluid is drops, and not what lies around them, between two sides that run in this direction. */
function isEnclosed(curves: readonly QuadraticCurve[], [alongX, alongY]: PlanePoint): boolean {
  let area = 0;
  for (const { nodes } of curves) {
    for (let at = 0; at + 2 < nodes.length; at += 2) {
      const along = (nodes[at] + nodes[at + 2]) * alongX + (nodes[at + 1] + nodes[at + 3]) * alongY;
      area += along * ((nodes[at + 3] - nodes[at + 1]) * alongX - (nodes[at + 2] - nodes[at]) * alongY);
    }
  }
  return area > 0;
}

export function outlineOf(problem: TwoPhaseProblem): Outline {
  const boundary = new Boundary(problem.sides);
  const spans = boundary.start.map(({ from, to }): PlanePoint => [to[0] - from[0], to[1] - from[1]]);
  const directions = boundary.start.map((arc) => arc.tangent(0.5));
  const startCurves = problem.interfaces.map(({ path, closed }) => QuadraticCurve.along(path, START_SEGMENTS, closed));
  const widths = startCurves.map((curve) =>
    Math.max(...[curve.range(0), curve.range(1)].map(([least, most]) => most - least)),
  );
  const length = problem.length ?? Math.min(...widths) / 2;
  const polygon = { boundary, directions, startCurves, length };
  const ends = startCurves.flatMap((curve, index) =>
    curve.isClosed ? [] : [false, true].map((isLast) => placeEnd(problem, polygon, index, isLast)),
  );
  const periodic = periodicPair(problem, spans, ends);
  const isDry = periodic?.floats && problem.outer === 'passive' && isEnclosed(startCurves, periodic.period);
  demand(
    problem.topology !== 'free' || !ends.some(({ side }) => periodic?.sides.includes(side)),
    'topology',
    'cannot be free with an interface that crosses periodic sides: use sides of symmetry',
  );
  const cavities = cavitiesOf(problem, { sides: boundary.start, curves: startCurves, ends });
  return {
    ...polygon,
    startTopology: { anchors: ends, cavities },
    periodic,
    loop: isDry ? undefined : periodic?.period,
  };
}

/** The sides at a time, for these interfaces: a floating box is centred on them. */
export function sidesAround(
  { periodic, boundary, directions }: Outline,
  curves: readonly QuadraticCurve[],
  time: number,
): readonly Arc[] {
  const arcs = boundary.at(time);
  if (!periodic?.floats) return arcs;
  const corners = arcs.map(({ from }) => from);
  const { period, sides } = periodic;
  const [x, y] = corners[sides[0]];
  const [alongX, alongY] = directions[sides[0]];
  const width = period[0] * alongY - period[1] * alongX;
  const fractions = curves.map(({ nodes }) =>
    Array.from(
      { length: nodes.length / 2 },
      (_, k) => ((nodes[2 * k] - x) * alongY - (nodes[2 * k + 1] - y) * alongX) / width,
    ),
  );
  const [least, most] = extent(...fractions);
  const shift = (least + most - 1) / 2;
  return Arc.around(corners.map(([cornerX, cornerY]) => [cornerX + shift * period[0], cornerY + shift * period[1]]));
}
