// The ranges of colour scales, which reports and the playground choose alike.
import { robustRange } from '@meniscus/plot';
import type { FieldSnapshot, InterfaceProfile } from '../scheme.js';
import { rangeOf, shown, type Unit } from './display.js';

export type Range = [number, number];

/** A scale spans at least this fraction of its values, so that the solver's error does not fill it with colour. */
const LEAST_SPAN = 0.01;
/** The same for a temperature, whose size says nothing. */
const LEAST_KELVIN = 0.01;

/**
 * A range that is wide enough to draw. It never starts below zero only for that, nor for a slight undershoot.
 * @param floor - The least span, for values that may be all zero or all noise.
 */
export function opened([low, high]: readonly number[], floor = 0, unit?: Unit): Range {
  if (!(low <= high)) return [0, 1];
  const span =
    Math.max(high - low, unit?.symbol === 'K' ? LEAST_KELVIN : LEAST_SPAN * Math.max(-low, high), floor) || 1;
  const start = (low + high - span) / 2;
  if (start < 0 && low > -2 * LEAST_SPAN * span) return [0, span];
  return [start, start + span];
}

/** The distance along an interface to each of its points. */
export function arcLengths({ x, y, outputs }: InterfaceProfile): Float64Array {
  const arc = new Float64Array(x.length);
  for (let i = 1; i < arc.length; i++) {
    const isJoined = outputs?.curve?.[i] === outputs?.curve?.[i - 1];
    arc[i] = arc[i - 1] + (isJoined ? Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]) : 0);
  }
  return arc;
}

/** The range of values along an interface, without a narrow spike such as that at a contact line. */
export function interfaceRange(profile: InterfaceProfile, values: Float64Array): Range {
  const arc = arcLengths(profile);
  return robustRange(
    values,
    arc.map((here, i) => (arc[i + 1] ?? here) - (arc[i - 1] ?? here)),
  );
}

/** Values have a spike if their whole range is this many times their robust one. */
const SPIKE_RATIO = 5;

export function hasSpike(profile: InterfaceProfile, values: Float64Array): boolean {
  const [least, greatest] = rangeOf([values]);
  const [low, high] = opened(interfaceRange(profile, values));
  return greatest - least > SPIKE_RATIO * (high - low);
}

/** Text to follow a scale's label, which gives the farther extreme if it lies well beyond the scale. */
export function peakNote([low, high]: Range, [least, greatest]: Range, unit: Unit): string {
  const slack = 0.1 * (high - low);
  if (Math.max(greatest - high, low - least) <= slack) return '';
  return greatest - high >= low - least
    ? `, peak ${shown(unit.factor * greatest, 3)}`
    : `, dip to ${shown(unit.factor * least, 3)}`;
}

/** The axis for values along interfaces: their whole range, unless a spike would flatten all the rest. */
export function profileAxis(
  curves: readonly { profile: InterfaceProfile; values: Float64Array }[],
  unit: Unit,
  floor = 0,
): { range: Range; beyond: string } {
  const whole = rangeOf(curves.map(({ values }) => values));
  const usual = opened(rangeOf(curves.map(({ profile, values }) => interfaceRange(profile, values))), floor, unit);
  const [low, high] = whole[1] - whole[0] > SPIKE_RATIO * (usual[1] - usual[0]) ? usual : opened(whole, floor, unit);
  const margin = 0.05 * (high - low);
  return {
    range: [unit.factor * (low - margin), unit.factor * (high + margin)],
    beyond: peakNote([low, high], whole, unit),
  };
}

/** The area that each node of a triangular mesh stands for, or 0 if it is not shown. */
export function nodeAreas({ mesh }: FieldSnapshot, isShown: (x: number, y: number) => boolean): Float64Array {
  const { cells, coordinates, nodesPerCell } = mesh;
  const areas = new Float64Array(mesh.nodeCount);
  for (let first = 0; first < cells.length; first += nodesPerCell) {
    const edge = (corner: number, axis: number): number =>
      coordinates[2 * cells[first + corner] + axis] - coordinates[2 * cells[first] + axis];
    const area = Math.abs(edge(1, 0) * edge(2, 1) - edge(2, 0) * edge(1, 1)) / 2;
    for (let i = first; i < first + nodesPerCell; i++) areas[cells[i]] += area / nodesPerCell;
  }
  return areas.map((area, node) => (isShown(coordinates[2 * node], coordinates[2 * node + 1]) ? area : 0));
}
