// The cells between a cap and a cylinder: a collar around the rim, and shells from the collar and the surface outward.
import type { Point } from '../arguments.js';
import type { CapMeshOptions } from './api.js';
import { between, distance, plus, scaled, type CapBuilder, type Move } from './builder.js';
import { blended, CapGrid, coreNodes } from './grid.js';
import { Fibre, type CapFrame, type Section } from './surface.js';
import { addWedge } from './wedge.js';

type Cylinder = NonNullable<CapMeshOptions['cylinder']>;

const DEGREE = Math.PI / 180;
/** The collar covers at most these fractions of a meridian, and of the way from the rim to the cylinder. */
const COLLAR = { meridian: 0.32, way: 0.45 };
/** Where the collar meets the surface, shells grow this much more steeply than the surface's normal, within limits; and then bend to at most `aim`. */
const CREASE = { lead: 40 * DEGREE, least: 25 * DEGREE, most: 85 * DEGREE, aim: 55 * DEGREE };
/** A ray keeps its first direction for about this fraction of its length, and of the way to the top. */
const STRAIGHT = { length: 0.4, top: 0.5 };
/** Shells thicken by 1 plus this times the grading. */
const SHELL_GRADING = 1.3;

/** The distance from the centre to the cylinder in a section. */
function wayOut({ centre: [x, y] }: CapFrame, { outward }: Section, { radius }: Cylinder): number {
  const ahead = x * outward[0] + y * outward[1];
  return Math.sqrt(radius ** 2 - x ** 2 - y ** 2 + ahead ** 2) - ahead;
}

function lastCollarRing(frame: CapFrame, cylinder: Cylinder): number {
  const fits = (ring: number): boolean =>
    frame.sections.every((section) => {
      const fibre = new Fibre(section, section.points[ring]);
      return (
        section.fractions[ring] < COLLAR.meridian &&
        fibre.beyond(Math.PI) < COLLAR.way * (wayOut(frame, section, cylinder) - section.radius) &&
        fibre.at(Math.max(fibre.angle, Math.PI / 2))[2] < COLLAR.way * cylinder.height
      );
    });
  let ring = 2 * frame.corner;
  while (ring < 2 * frame.grid.counts.rings - 2 && fits(ring + 2)) ring += 2;
  return ring;
}

/** The elevation of the ray from each node of a section's dome, which rises from the plane over the collar to the top. */
function elevationsOf({ points, fractions, outward }: Section, crease: number, levels: number, most: number): number[] {
  const [dx, dy, dz] = plus(points[crease + 1], -1, points[crease - 1]);
  const normal = Math.atan2(dz, dx * outward[0] + dy * outward[1]) - Math.PI / 2;
  const atCrease = Math.max(CREASE.least, Math.min(most, normal + CREASE.lead));
  const above = (fraction: number): number => (fraction - fractions[crease]) / (1 - fractions[crease]);
  return [
    ...Array.from({ length: levels }, (_, level) => (atCrease * level) / levels),
    ...fractions.slice(crease).map((fraction) => atCrease + above(fraction) * (Math.PI / 2 - atCrease)),
  ];
}

export function addOutside(
  builder: CapBuilder,
  frame: CapFrame,
  cylinder: Cylinder,
  size: number,
  grading: number,
): void {
  const { grid, sections, centre, layers } = frame;
  const { nodes } = builder;
  const crease = lastCollarRing(frame, cylinder);
  const collar = addWedge(builder, frame, false, crease);
  const dome = new CapGrid({ ...grid.counts, rings: grid.counts.rings + layers - crease / 2 });
  const [elevations, aims] = [CREASE.most, CREASE.aim].map((most) =>
    sections.map((section) => elevationsOf(section, crease, 2 * layers, most)),
  );
  const footOf = (rim: number, ring: number): number =>
    ring < 2 * layers ? collar[rim].fibres[crease][ring] : grid.ringNode(rim, ring - 2 * layers + crease);

  // One ring of rays ends on the upper edge of the cylinder.
  const miss = (ring: number): number =>
    sections.reduce((sum, section, rim) => {
      const { point } = nodes[footOf(rim, ring)];
      const out = wayOut(frame, section, cylinder) - distance(point.with(2, 0), centre);
      return sum + Math.abs(Math.atan2(cylinder.height - point[2], out) - aims[rim][ring]);
    }, 0);
  const candidates = Array.from({ length: dome.counts.rings - 1 }, (_, k) => 2 * k + 2);
  const edge = candidates.reduce((a, b) => (miss(b) < miss(a) ? b : a));

  const rays = elevations[0].flatMap((_, ring) =>
    sections.map((section, rim) => {
      const [own, aim, atEdge] = [elevations[rim][ring], aims[rim][ring], aims[rim][edge]];
      const [out, up] = aim <= atEdge ? [1, aim / atEdge] : [(Math.PI / 2 - aim) / (Math.PI / 2 - atEdge), 1];
      const end = plus(centre, out * wayOut(frame, section, cylinder), section.outward).with(2, up * cylinder.height);
      const start = nodes[footOf(rim, ring)].point;
      const lead = Math.min(
        STRAIGHT.length * distance(start, end),
        (STRAIGHT.top * (cylinder.height - start[2])) / Math.sin(own),
      );
      const control = plus(start, lead, scaled(Math.cos(own), section.outward).with(2, Math.sin(own)));
      const at = (share: number): Point => between(between(start, control, share), between(control, end, share), share);
      return { foot: footOf(rim, ring), at, length: distance(start, end) };
    }),
  );
  const length = rays.reduce((sum, ray) => sum + ray.length, 0) / rays.length;
  const first = Math.min(size, distance(sections[0].points[crease], sections[0].points[0]));
  const ratio = 1 + SHELL_GRADING * grading;
  const shells = Math.max(2, Math.ceil(Math.log(1 + ((ratio - 1) * length) / first) / Math.log(ratio)));
  const atVertex = (shell: number): number => (ratio ** shell - 1) / (ratio ** shells - 1);
  const shares = Array.from({ length: 2 * shells + 1 }, (_, k) => (atVertex(k >> 1) + atVertex((k + 1) >> 1)) / 2);

  const column = (foot: number, pointAt: (level: number) => Point): number[] =>
    shares.map((share, level) => {
      if (level === 0) return foot;
      const faded = (move?: Move): Move | undefined =>
        move && share < 1 ? [move[0], scaled(1 - share, move[1])] : undefined;
      const [across, withRim] = nodes[foot].moves;
      return builder.add({ point: pointAt(level), moves: [faded(across), faded(withRim)], carried: 1 - share });
    });
  const columns = rays.map(({ foot, at }) => column(foot, (level) => at(shares[level])));
  for (const [a, b] of coreNodes(grid)) {
    const pointAt = (level: number): number[] => blended(dome, a, b, (node) => nodes[columns[node][level]].point);
    const bulge = plus(nodes[grid.coreNode(a, b)].point, -1, pointAt(0));
    columns.push(column(grid.coreNode(a, b), (level) => plus(pointAt(level), 1 - shares[level], bulge)));
  }

  const { mirror, rings } = dome.counts;
  const ends = mirror ? (['mirror', 'mirror'] as const) : ([] as const);
  const from =
    (start: number) =>
    (k: number, ring: number, level: number): number =>
      columns[dome.ringNode(k, start + ring)][level];
  builder.block('outer', [dome.sectors, edge / 2, shells], from(0), [ends, ['wall'], [undefined, 'side']]);
  builder.block('outer', [dome.sectors, rings - edge / 2, shells], from(edge), [ends, [], [undefined, 'top']]);
  const [, core] = dome.patches;
  const node = (a: number, b: number, level: number): number => columns[core.node(a, b)][level];
  builder.block('outer', [...core.cells, shells], node, [[], mirror ? ['mirror'] : [], [undefined, 'top']]);
}
