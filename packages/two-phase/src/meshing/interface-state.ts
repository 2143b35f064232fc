import { curveGaps, endPoint, type Arc, type Gap, type QuadraticCurve } from '@meniscus/interface-curve';
import type { Change } from '../events/change.js';
import type { Closing } from '../events/topology.js';
import type { ErrorScale } from '../physics/api.js';
import { sidesAround } from '../problem/outline.js';
import type { Setting } from '../problem/setting.js';
import { END } from './constants.js';

/** An interface behind a side by less than this fraction of the reference length has crossed it. */
const CROSSING_DEPTH = 0.2;

/** A field on the interfaces whose fronts the mesh must resolve. */
export interface Front extends ErrorScale {
  /** Its values at the nodes of each curve. */
  readonly values: readonly Float64Array[];
}

/** What sets the thickness of boundary layers. */
export interface Pace {
  /** The time that the next step may reach. */
  readonly time: number;
  /** The typical speed, or at the start the expected one. */
  readonly speed: number;
  /** The mean speed at which a mass flux moves the interfaces through the fluids. */
  readonly recession: number;
}

/** The interfaces, and what a mesh for them must resolve. */
export interface InterfaceState extends Pace {
  readonly now: number;
  readonly sides: readonly Arc[];
  readonly curves: readonly QuadraticCurve[];
  readonly gaps: readonly (readonly Gap[])[];
  readonly closings: readonly Closing[];
  readonly fronts: readonly Front[];
  /** The speed at which each end advances over its wall. */
  readonly tipSpeeds: readonly number[];
  /** Whether the interfaces keep within a tolerance of their resting shape. */
  readonly isCalm: boolean;
}

/** The gap at each segment of each interface. */
export function gapsOf({ ends, length }: Setting, sides: readonly Arc[], curves: readonly QuadraticCurve[]): Gap[][] {
  return curveGaps({ sides, curves, ends }, CROSSING_DEPTH * length);
}

/** Values at the nodes of the earlier interfaces, read at the points nearest to the nodes of one that a change has made. */
export function carriedOnto(
  values: readonly Float64Array[],
  earlier: readonly QuadraticCurve[],
  { curves, origins }: Change,
  index: number,
): Float64Array {
  const curve = curves[index];
  return Float64Array.from({ length: 2 * curve.segments + 1 }, (_, node) => {
    const [x, y] = curve.at(node / 2);
    const readings = (origins?.[index] ?? [index]).map((origin) => {
      const parameter = earlier[origin].nearest(x, y);
      const [footX, footY] = earlier[origin].at(parameter);
      return {
        value: earlier[origin].interpolate(values[origin], parameter),
        distance: Math.hypot(footX - x, footY - y),
      };
    });
    return readings.reduce((a, b) => (b.distance < a.distance ? b : a)).value;
  });
}

/** For each end after a change, the number that it had before, or -1 if it is new. */
export function earlierEnds(
  before: Setting,
  after: Setting,
  change: Change,
  earlier: readonly QuadraticCurve[],
): number[] {
  if (!change.origins) return [...after.ends.keys()];
  return after.ends.map((end) => {
    const [x, y] = endPoint(end, change.curves);
    return before.ends.findIndex((other) => endPoint(other, earlier)[0] === x && endPoint(other, earlier)[1] === y);
  });
}

/** The same state, after a change that has turned one setting into another. A new line is taken to move as one does after an impact. */
export function stateAfter(before: Setting, after: Setting, state: InterfaceState, change: Change): InterfaceState {
  const { curves } = change;
  const fronts = state.fronts.map((front) => ({
    ...front,
    values: curves.map((_, index) => carriedOnto(front.values, state.curves, change, index)),
  }));
  const tipSpeeds = earlierEnds(before, after, change, state.curves).map(
    (end) => state.tipSpeeds[end] ?? END.ejection * state.speed,
  );
  const sides = sidesAround(after, curves, state.now);
  const isCalm = state.isCalm && !change.topology;
  return { ...state, sides, curves, fronts, tipSpeeds, isCalm, gaps: gapsOf(after, sides, curves), closings: [] };
}
