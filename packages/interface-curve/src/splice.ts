// Cuts a neck out of the curves, and joins what is left.
import { angleBetween, span, type Arc } from './arc.js';
import { followBanks, strideOn, wrappedAt, type Neck } from './necks.js';
import type { CurveEnd, Partition } from './partition.js';
import { QuadraticCurve, type PlanePoint } from './quadratic-curve.js';

/** The range of a curve's parameter that is removed. On a closed curve it may pass the seam. */
interface Cut {
  readonly curve: number;
  readonly from: number;
  readonly to: number;
}

/** What is left of a curve, from a cut or an end to the next. */
interface Fragment extends Cut {
  readonly after: Cut | undefined;
  readonly before: Cut | undefined;
}

/** A point with the unit vector in which a curve passes it. */
type Heading = readonly [point: PlanePoint, direction: PlanePoint];

/** A partition after a cut. */
export interface Spliced extends Partition {
  /** For each curve, the earlier ones that it has parts of. */
  readonly origins: readonly (readonly number[])[];
  /** The new stretches of the curves. */
  readonly links: readonly QuadraticCurve[];
}

const LINK_SEGMENTS = 8;
/** A part of a segment below this joins the next one. */
const SLIVER = 0.05;
/** A nose turns by at most this angle in radians. */
const GREATEST_NOSE_TURN = 0.6 * Math.PI;

function headingAt(curve: QuadraticCurve, parameter: number): Heading {
  const [x, y] = wrappedAt(curve, parameter, 1);
  return [wrappedAt(curve, parameter), [x / Math.hypot(x, y), y / Math.hypot(x, y)]];
}

/** The cubic between two headings that is nearest to a circle. */
function link([from, leaving]: Heading, [to, arriving]: Heading): QuadraticCurve {
  const chord = span(from, to);
  const handle = (direction: PlanePoint): number =>
    Math.hypot(...chord) / (3 * Math.max(0.4, Math.cos(angleBetween(chord, direction) / 2) ** 2));
  const part = (s: number, axis: number): number =>
    (1 - s) ** 2 * (from[axis] * (1 + 2 * s) + 3 * s * handle(leaving) * leaving[axis]) +
    s ** 2 * (to[axis] * (3 - 2 * s) - 3 * (1 - s) * handle(arriving) * arriving[axis]);
  return QuadraticCurve.along((s) => [part(s, 0), part(s, 1)], LINK_SEGMENTS);
}

/** The round link from a heading to a side, which it meets at a right angle. */
function nose(heading: Heading, side: Arc): QuadraticCurve {
  const [share, height] = side.place(heading[0]);
  const down = (at: number): PlanePoint => [side.tangent(at)[1], -side.tangent(at)[0]];
  const turn = Math.max(-GREATEST_NOSE_TURN, Math.min(GREATEST_NOSE_TURN, angleBetween(down(share), heading[1])));
  const foot = share + (height * Math.tan(turn / 2)) / side.length;
  return link(heading, [side.at(foot), down(foot)]);
}

/** The nodes of a fragment, with x and y in turn. */
function nodesOf(curve: QuadraticCurve, { from, to }: Cut): number[] {
  const vertices = [from];
  for (let vertex = Math.ceil(from + SLIVER); vertex < to - SLIVER; vertex++) vertices.push(vertex);
  if (to > from) vertices.push(to);
  const parameters = vertices.flatMap((vertex, k) => (k === 0 ? [vertex] : [(vertices[k - 1] + vertex) / 2, vertex]));
  return parameters.flatMap((parameter) => wrappedAt(curve, parameter));
}

function cutsOf({ curves, sides }: Partition, neck: Neck, width: number): Cut[] | undefined {
  const { curve, facing } = neck;
  if (typeof facing !== 'number') {
    const [behind, ahead] = ([-1, 1] as const).map((direction) => followBanks(curves, neck, facing, direction, width));
    if (behind.haveMet && ahead.haveMet) return undefined;
    return [
      { curve, from: behind.own, to: ahead.own },
      { curve: facing.curve, from: ahead.other, to: behind.other },
    ];
  }
  const own = curves[curve];
  const [from, to] = [-1, 1].map((direction) => {
    let parameter = neck.parameter;
    while (Math.abs(parameter - neck.parameter) < own.segments) {
      const next = strideOn(own, parameter, (direction * width) / 8);
      if (next === parameter || sides[facing].place(wrappedAt(own, parameter))[1] >= width) break;
      parameter = next;
    }
    return parameter;
  });
  return to - from < own.segments || !own.isClosed ? [{ curve, from, to }] : undefined;
}

function fragmentsOf(curve: QuadraticCurve, index: number, cuts: readonly Cut[]): Fragment[] {
  const own = cuts.filter((cut) => cut.curve === index).sort((a, b) => a.from + a.to - b.from - b.to);
  const between = (after: Cut | undefined, before: Cut | undefined, lap = 0): Fragment => ({
    curve: index,
    from: after?.to ?? 0,
    to: before ? before.from + lap : curve.segments,
    after,
    before,
  });
  const inner = own.slice(1).map((cut, k) => between(own[k], cut));
  if (curve.isClosed) return [...inner, between(own.at(-1), own[0], curve.segments)];
  return [between(undefined, own[0]), ...inner, between(own.at(-1), undefined)];
}

/** One new curve, with its ends and links. */
interface Chain {
  readonly fragments: Fragment[];
  readonly nodes: number[];
  readonly ends: Omit<CurveEnd, 'curve'>[];
  readonly links: QuadraticCurve[];
}

function chainOf({ curves, sides, ends }: Partition, { facing }: Neck, fragments: Fragment[], isLoop: boolean): Chain {
  const chain: Chain = { fragments, nodes: [], ends: [], links: [] };
  const append = (nodes: ArrayLike<number>): void => {
    chain.nodes.push(...Array.from(nodes).slice(chain.nodes.length > 0 ? 2 : 0));
  };
  const appendLink = (curve: QuadraticCurve): void => {
    chain.links.push(curve);
    append(curve.nodes);
  };
  const oldEnd = ({ curve }: Fragment, isLast: boolean): CurveEnd =>
    ends.find((end) => end.curve === curve && end.isLast === isLast)!;
  fragments.forEach((fragment, k) => {
    const curve = curves[fragment.curve];
    if (!fragment.after) chain.ends.push(oldEnd(fragment, false));
    else if (typeof facing === 'number') {
      const [point, [x, y]] = headingAt(curve, fragment.from);
      appendLink(nose([point, [-x, -y]], sides[facing]).reversed());
      chain.ends.push({ isLast: false, side: facing });
    }
    append(nodesOf(curve, fragment));
    const heading = headingAt(curve, fragment.to);
    const next = fragments[(k + 1) % fragments.length];
    if (!fragment.before) chain.ends.push(oldEnd(fragment, true));
    else if (typeof facing !== 'number') appendLink(link(heading, headingAt(curves[next.curve], next.from)));
    else {
      appendLink(nose(heading, sides[facing]));
      chain.ends.push({ isLast: true, side: facing });
    }
  });
  if (isLoop) chain.nodes.splice(-2, 2, ...chain.nodes.slice(0, 2));
  return chain;
}

/** Removes a neck as far as it is narrower than `width`, and closes the curves with round links. Gives nothing if that is all of it. */
export function spliced(partition: Partition, neck: Neck, width: number): Spliced | undefined {
  const cuts = cutsOf(partition, neck, width);
  if (!cuts) return undefined;
  const { sides, curves, ends } = partition;
  const kept = [...curves.keys()].filter((index) => cuts.every(({ curve }) => curve !== index));
  const fragments = curves.flatMap((curve, index) => (kept.includes(index) ? [] : fragmentsOf(curve, index, cuts)));
  // Across a neck between curves, the way goes on behind the opposite cut.
  const successor = ({ before }: Fragment): Fragment | undefined =>
    cuts.length === 2 && before ? fragments.find(({ after }) => after && after !== before) : undefined;
  const left = new Set(fragments.toSorted((a, b) => Number(a.after !== undefined) - Number(b.after !== undefined)));
  const chains: Chain[] = [];
  for (const first of left) {
    const members: Fragment[] = [];
    let next: Fragment | undefined = first;
    for (; next && left.delete(next); next = successor(next)) members.push(next);
    if (members.some(({ from, to }) => to > from)) chains.push(chainOf(partition, neck, members, next !== undefined));
  }
  return {
    sides,
    curves: [
      ...kept.map((index) => curves[index]),
      ...chains.map(({ nodes }) => new QuadraticCurve(Float64Array.from(nodes))),
    ],
    ends: [
      ...ends.filter(({ curve }) => kept.includes(curve)).map((end) => ({ ...end, curve: kept.indexOf(end.curve) })),
      ...chains.flatMap((chain, k) => chain.ends.map((end) => ({ ...end, curve: kept.length + k }))),
    ],
    origins: [...kept.map((index) => [index]), ...chains.map((chain) => chain.fragments.map(({ curve }) => curve))],
    links: chains.flatMap(({ links }) => links),
  };
}
