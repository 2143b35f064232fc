import { endPoint, QuadraticCurve, type Arc, type PlanePoint } from '@meniscus/interface-curve';
import { youngCosineAt } from '../contact/pattern.js';
import type { InterfaceState } from '../meshing/interface-state.js';
import { outwardAt, outwardNormal, type End } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';

/** The height below which a film of outer fluid is given up. */
function filmHeight({ tolerance, length }: Setting): number {
  return Math.min(0.01, 3 * tolerance) * length;
}

/** The highest pocket behind it that goes too, in film heights. A higher one ends the run. */
const POCKET_HEIGHT = 10;
/** A node has touched the wall if its height is under this fraction of its distance ahead of the line. A meshed fluid needs room for cells. */
const TOUCHING_SLOPE = { passive: 0.001, meshed: 0.06 };
/** No line jumps on a wall whose Young cosine is below this: the surface would not wet it. */
const LEAST_COSINE = -0.99;

/** An interface seen from one of its contact lines: it starts there, and heights are above that wall. */
class Foot {
  readonly curve: QuadraticCurve;
  readonly up: PlanePoint;
  readonly outward: PlanePoint;

  constructor(setting: Setting, end: End, curves: readonly QuadraticCurve[]) {
    const [x, y] = outwardNormal(setting.directions[end.side]);
    this.curve = end.isLast ? curves[end.curve].reversed() : curves[end.curve];
    this.up = [-x, -y];
    this.outward = outwardAt(end, this.curve.at(0));
  }

  /** How far a point of the interface is ahead of the line, and above the wall. */
  place(parameter: number): [ahead: number, height: number] {
    const [[x, y], [startX, startY]] = [this.curve.at(parameter), this.curve.at(0)];
    return [this.outward, this.up].map((axis) => (x - startX) * axis[0] + (y - startY) * axis[1]) as [number, number];
  }

  /** The nodes that lie ahead of the line, up to the first that is higher than a small pocket. */
  lowNodes(highest: number): number[] {
    const parameters = [];
    for (
      let parameter = 0.5;
      parameter < this.curve.segments - 2 && this.place(parameter)[1] < highest;
      parameter += 0.5
    )
      parameters.push(parameter);
    return parameters.filter((parameter) => this.place(parameter)[0] > 0);
  }
}

function mayJump(setting: Setting, end: End, curves: readonly QuadraticCurve[]): boolean {
  if (!end.wall || end.wall.wetting?.pinned || end.arc.turn !== 0) return false;
  return youngCosineAt(end.wall, endPoint(end, curves)) > LEAST_COSINE;
}

/** How far along the interface from this end it stays low enough to roll onto the wall. */
export function jumpReach(setting: Setting, end: End, { curves, tipSpeeds }: InterfaceState): number {
  if (!mayJump(setting, end, curves) || !(tipSpeeds[setting.ends.indexOf(end)] > 0)) return 0;
  const foot = new Foot(setting, end, curves);
  const last = foot.lowNodes(POCKET_HEIGHT * filmHeight(setting)).at(-1);
  return last === undefined ? 0 : 1.2 * foot.place(last)[0];
}

function jumped(setting: Setting, end: End, curves: readonly QuadraticCurve[], side: Arc): QuadraticCurve | undefined {
  const film = filmHeight(setting);
  const foot = new Foot(setting, end, curves);
  const { curve, up, outward } = foot;
  const slope = setting.meshesOuter ? TOUCHING_SLOPE.meshed : TOUCHING_SLOPE.passive;
  let low = foot.lowNodes(POCKET_HEIGHT * film).findLast((parameter) => {
    const [ahead, height] = foot.place(parameter);
    return height < Math.min(film / 2, slope * ahead);
  });
  if (low === undefined) return undefined;
  let high = low;
  while (high < curve.segments - 2 && foot.place(high)[1] < film) high += 0.25;
  for (let round = 0; round < 30; round++) {
    const middle: number = (low + high) / 2;
    [low, high] = foot.place(middle)[1] < film ? [middle, high] : [low, middle];
  }
  // The rest of the interface gets a rounded nose, which meets the wall at a right angle.
  const next = Math.ceil(high + 0.3);
  const rest = curve.through(
    [high, (high + next) / 2, ...Array.from({ length: 2 * (curve.segments - next) + 1 }, (_, k) => next + k / 2)],
    setting.revolved,
  );
  const [[x, y], height] = [rest.at(0), foot.place(high)[1]];
  const back = (along: number, down: number): number[] => [
    x - height * (along * outward[0] + down * up[0]),
    y - height * (along * outward[1] + down * up[1]),
  ];
  const result = new QuadraticCurve(Float64Array.from([...back(1, 1), ...back(0.75, 0.25), ...rest.nodes]));
  const [from, to] = [curve.at(0), result.at(0)];
  if (Math.abs(side.place(to)[0] - 0.5) >= 0.5) return undefined;
  const wetted = new QuadraticCurve(Float64Array.from([...from, (from[0] + to[0]) / 2, (from[1] + to[1]) / 2, ...to]));
  const wanted = curve.volume(setting.revolved) - wetted.volume(setting.revolved);
  for (let round = 0; round < 5; round++) result.inflate(wanted - result.volume(setting.revolved), setting.revolved);
  return end.isLast ? result.reversed() : result;
}

/**
 * In an impact, the interface can come down on the wall faster than the contact line advances. Where it is then within
 * about a tolerance of the wall, the line jumps there, and the sliver of outer fluid behind it is given up. The inner volume
 * is kept. Gives the new interfaces, or nothing if no line jumps.
 */
export function afterJumps(
  setting: Setting,
  { curves, sides, tipSpeeds }: InterfaceState,
): QuadraticCurve[] | undefined {
  const results = [...curves];
  setting.ends.forEach((end, index) => {
    if (mayJump(setting, end, results) && tipSpeeds[index] > 0)
      results[end.curve] = jumped(setting, end, results, sides[end.side]) ?? results[end.curve];
  });
  return results.some((curve, index) => curve !== curves[index]) ? results : undefined;
}
