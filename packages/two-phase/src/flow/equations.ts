import type { Terms } from '@meniscus/assembly';
import type { PlanePoint } from '@meniscus/interface-curve';
import type { Constraint, Field, VectorField } from '@meniscus/spaces';

/** One physical law's share of the coupled problem. */
export interface Equations {
  readonly terms: Terms;
  readonly constraints: readonly Constraint[];
  /** The multipliers and other unknowns that it brings. A time level stores each under its name. */
  readonly unknowns?: readonly Field[];
}

/** Holds a vector's component along a direction at each of the nodes. The values are read before each solve. */
export function componentAlong(
  field: VectorField,
  nodes: Iterable<number>,
  direction: PlanePoint | ((node: number) => PlanePoint),
  value: (node: number) => number,
): Constraint {
  const all = [...nodes];
  const relations = all.map((node) => {
    const weights = typeof direction === 'function' ? direction(node) : direction;
    const axes = Math.abs(weights[0]) > Math.abs(weights[1]) ? [0, 1] : [1, 0];
    return axes
      .filter((axis) => weights[axis] !== 0)
      .map((axis) => ({ field, index: 2 * node + axis, weight: weights[axis] }));
  });
  return { relations, targets: () => all.map(value) };
}

/** The equations of several laws together. */
export function combined(all: readonly Equations[]): Equations {
  return {
    terms: all.map(({ terms }) => terms),
    constraints: all.flatMap(({ constraints }) => constraints),
    unknowns: all.flatMap(({ unknowns = [] }) => unknowns),
  };
}
