// The cells around a cap's rim, between the surface and the plane, on either side.
import type { Point } from '../arguments.js';
import { between, distance, plus, scaled, type CapBuilder } from './builder.js';
import { dragAt, Fibre, type CapFrame, type Section } from './surface.js';

/** The block in the corner is a kite. This is the cotangent of half the angle at its tip. */
const TIP = 0.75;

/** The nodes of a wedge in one section. Places count half cells, and levels run from the plane to the surface. */
export interface WedgeSection {
  /** By ring and level, for the rings beyond the block in the corner. */
  readonly fibres: number[][];
  /** By the places along the plane and along the surface. */
  readonly block: number[][];
}

/** Under an overhang, the feet of the fibres would crowd in the middle. They move out by this share of the way to even spacing. */
const SPREAD = 0.4;

function innerFibre(section: Section, ring: number): Fibre {
  const { points, fractions, radius, outward } = section;
  const own = new Fibre(section, points[ring]);
  const foot = own.beyond(0);
  const above = (points[ring][0] - points[0][0]) * outward[0] + (points[ring][1] - points[0][1]) * outward[1];
  const room = Math.min(above, -radius * fractions[ring]) - foot;
  return room > 0
    ? new Fibre(section, points[ring], foot + SPREAD * Math.min(1, fractions[ring] / fractions.at(-1)!) * room)
    : own;
}

function wedgeSection(
  builder: CapBuilder,
  frame: CapFrame,
  rim: number,
  isInner: boolean,
  lastRing: number,
): WedgeSection {
  const { grid, layers, corner } = frame;
  const section: Section = frame.sections[rim];
  const { outward, points } = section;
  const [origin] = points;
  const [first, top, kink] = [2 * corner, 2 * layers, 2 * corner];
  const foot = isInner ? 0 : Math.PI;
  const along = scaled(isInner ? -1 : 1, outward);
  const angleOf = (point: Point): number =>
    Math.atan2(point[2], (point[0] - origin[0]) * along[0] + (point[1] - origin[1]) * along[1]);
  const angleAt = (fibre: Fibre, level: number): number => foot + (level / top) * (fibre.angle - foot);

  const fibreAt = (ring: number): Fibre => (isInner ? innerFibre(section, ring) : new Fibre(section, points[ring]));
  const inmost = fibreAt(first);
  const opening = angleOf(points[first]);
  const reach = Math.cos(opening / 2) + TIP * Math.sin(opening / 2);
  const [start, tip] = [inmost.at(foot), between(origin, inmost.at(angleAt(inmost, kink)), reach)];
  const onKite = (level: number): Point =>
    level <= kink ? between(start, tip, level / kink) : between(tip, points[first], (level - kink) / (top - kink));
  const lastFoot = fibreAt(points.length - 1).beyond(0);

  const fibres: number[][] = [];
  for (let ring = first; ring <= lastRing; ring++) {
    const fibre = fibreAt(ring);
    const leader = grid.ringNode(rim, ring);
    const footDrag = isInner ? 1 - fibre.beyond(0) / lastFoot : dragAt(section, ring);
    // The kite's shape fades over the next ring of cells.
    const fading = Math.max(0, 1 - (ring - first) / 2);
    fibres[ring] = Array.from({ length: top + 1 }, (_, level) => {
      if (level === top) return leader;
      const share = level / top;
      const bulge = plus(onKite(level), -1, inmost.at(angleAt(inmost, level)));
      const drag = footDrag + share * (dragAt(section, ring) - footDrag);
      return builder.add({
        point: plus(fibre.at(angleAt(fibre, level)), fading, bulge),
        moves: [
          level > 0 ? [leader, scaled(share, fibre.tangent(angleAt(fibre, level)))] : undefined,
          [rim, scaled(drag, outward)],
        ],
      });
    });
  }

  const width = top - kink;
  const dragOf = (node: number): Point => builder.nodes[node].moves[1]?.[1] ?? outward;
  const block = Array.from({ length: width + 1 }, (_, a) =>
    Array.from({ length: kink + 1 }, (_, b) => {
      const leader = grid.ringNode(rim, b);
      if (a === 0) return leader;
      if (a === width || b === kink) return fibres[first][a === width ? b : top - a];
      const blend = (of: (node: number) => Point): Point => {
        const near = between(of(rim), of(fibres[first][top]), b / kink);
        const bend = plus(of(leader), -1, near);
        return plus(between(near, of(fibres[first][b]), a / width), 1 - a / width, bend);
      };
      const point = blend((node) => builder.nodes[node].point);
      const angle = angleOf(point);
      // It turns about the rim by its share of the surface's turn.
      const turn = ((isInner ? 1 : -1) * (angle / opening) * distance(point, origin)) / distance(points[b], origin);
      const around = scaled(-Math.sin(angle), along).with(2, Math.cos(angle));
      return builder.add({ point, moves: [b > 0 ? [leader, scaled(turn, around)] : undefined, [rim, blend(dragOf)]] });
    }),
  );
  return { fibres, block };
}

/** Adds the cells from the rim up to a ring of nodes, and gives the nodes of each section. */
export function addWedge(builder: CapBuilder, frame: CapFrame, isInner: boolean, lastRing: number): WedgeSection[] {
  const { grid, layers, corner } = frame;
  const sections = frame.sections.map((_, rim) => wedgeSection(builder, frame, rim, isInner, lastRing));
  const at = (meridian: number): WedgeSection => sections[meridian % sections.length];
  const ends = grid.counts.mirror ? (['mirror', 'mirror'] as const) : ([] as const);
  const [first, rings] = [2 * corner, lastRing / 2 - corner];
  if (isInner) {
    const node = (k: number, a: number, b: number): number => at(k).block[a][b];
    builder.block('inner', [grid.sectors, layers - corner, corner], node, [ends, [], ['wall']]);
    builder.block('inner', [grid.sectors, rings, layers], (k, ring, level) => at(k).fibres[first + ring][level], [
      ends,
      [],
      ['wall'],
    ]);
  } else {
    const node = (k: number, ring: number, depth: number): number => at(k).fibres[first + ring][2 * layers - depth];
    builder.block('outer', [grid.sectors, corner, layers - corner], (k, b, a) => at(k).block[a][b], [ends, ['wall']]);
    builder.block('outer', [grid.sectors, rings, layers], node, [ends, [], [undefined, 'wall']]);
  }
  return sections;
}
