// The curves and the solids of a picture, for reports and the playground alike.
import type { InterfaceProfile } from '../scheme.js';
import type { Summary } from '../simulation/api.js';
import { rangeOf } from './display.js';

/** A polygon, or a line if it `isThin`, in the case's units. */
export interface Solid {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly isThin?: boolean;
}

/** A picture follows pieces that fly from a wall or a needle for so many widths of the liquid. */
const FOLLOWED = 3.5;

/** The set-up of a run. */
export const setupOf = ({ case: { setup = 'sessile' } }: Summary): NonNullable<Summary['case']['setup']> => setup;

/** The separate curves of a profile. */
export function curvesOf(profile: InterfaceProfile): InterfaceProfile[] {
  const numbers = profile.outputs?.curve;
  if (!numbers) return [profile];
  return [...new Set(numbers)].map((number) => {
    const part = (values: Float64Array): Float64Array => values.filter((_, node) => numbers[node] === number);
    const [x, y, surface, bulk, tension] = [profile.x, profile.y, profile.surface, profile.bulk, profile.tension].map(
      part,
    );
    const outputs = Object.fromEntries(Object.entries(profile.outputs!).map(([name, values]) => [name, part(values)]));
    return { x, y, surface, bulk, tension, outputs };
  });
}

/**
 * The section along x of a drop in three dimensions, from left to right, with the height as its y. It is made of the two
 * meridians of a profile that lie nearest to that direction. Any other profile is returned as it is.
 */
export function sectionOf(profile: InterfaceProfile): InterfaceProfile {
  if (!isSolid(profile)) return profile;
  const curves = curvesOf(profile);
  const heading = ({ x, y }: InterfaceProfile): number =>
    (x[0] - x.at(-1)!) / Math.hypot(x[0] - x.at(-1)!, y[0] - y.at(-1)!);
  const sorted = curves.toSorted((a, b) => heading(a) - heading(b));
  const across = (of: (curve: InterfaceProfile) => Float64Array): Float64Array =>
    Float64Array.from([...of(sorted[0]), ...of(sorted.at(-1)!).toReversed().subarray(1)]);
  const others = Object.keys(profile.outputs!).filter((name) => name !== 'z' && name !== 'curve');
  return {
    x: across(({ x }) => x),
    y: across(({ outputs }) => outputs!.z),
    surface: across(({ surface }) => surface),
    bulk: across(({ bulk }) => bulk),
    tension: across(({ tension }) => tension),
    outputs: Object.fromEntries(others.map((name) => [name, across(({ outputs }) => outputs![name])])),
  };
}

/** Whether a profile is that of a drop in three dimensions. */
export function isSolid({ outputs }: InterfaceProfile): boolean {
  return outputs?.z !== undefined && outputs.curve !== undefined && outputs.curve.at(-1)! > 0 && outputs.z[0] === 0;
}

/** Several curves as one profile. */
export function joinedCurves(curves: readonly InterfaceProfile[]): InterfaceProfile {
  const whole = (of: (curve: InterfaceProfile) => Float64Array): Float64Array =>
    Float64Array.from(curves.flatMap((curve) => [...of(curve)]));
  const [x, y, surface, bulk, tension] = (['x', 'y', 'surface', 'bulk', 'tension'] as const).map((name) =>
    whole((curve) => curve[name]),
  );
  const outputs = Object.keys(curves[0].outputs ?? {}).map((name) => [name, whole((curve) => curve.outputs![name])]);
  return { x, y, surface, bulk, tension, outputs: Object.fromEntries(outputs) };
}

/** The heights that a picture shows, from those of the liquid at the start and in all frames, and its greatest width. */
export function shownHeights(
  summary: Summary,
  start: readonly number[],
  [low, high]: readonly number[],
  width: number,
): [number, number] {
  const setup = setupOf(summary);
  if (setup !== 'sessile' && setup !== 'pendant') return [low, high];
  const reach = summary.events ? Math.max(FOLLOWED * width, -1.5 * start[0], 1.5 * start[1]) : Infinity;
  return [Math.max(-reach, Math.min(0, low)), Math.min(reach, Math.max(0, high))];
}

/**
 * The wall, the needle or the discs, within a view.
 * @param start - The interface at the start, which gives the rims.
 * @param profile - The present one, which gives the upper disc's height.
 */
export function solidsOf(
  summary: Summary,
  start: InterfaceProfile | undefined,
  profile: InterfaceProfile | undefined,
  [west, east, south, north]: readonly number[],
): Solid[] {
  const setup = setupOf(summary);
  const block = (left: number, right: number, from: number, to: number): Solid => ({
    x: [left, right, right, left],
    y: [from, from, to, to],
  });
  if (setup === 'sessile') return [block(west, east, 0, south)];
  if (setup === 'custom') return (summary.walls ?? []).map(([x, y]) => ({ x, y, isThin: true }));
  if (setup === 'free' || !start || !profile) return [];
  const [, radius] = rangeOf([start.x.filter((_, node) => start.y[node] === 0)]);
  if (setup === 'pendant') return [block(-radius, radius, 0, rangeOf([start.y])[0] < 0 ? north : south)];
  return [block(-radius, radius, 0, south), block(-radius, radius, rangeOf([profile.y])[1], north)];
}
