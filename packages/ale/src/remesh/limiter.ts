import { problem } from '@meniscus/assembly';
import type { IntegralOptions, ScalarField } from '@meniscus/spaces';

/** An excess goes at most this many cells away before it joins those that the whole field shares. */
const mostSweeps = 2;

/**
 * Compiles a limiter for a field whose elements overshoot beside a front. The result puts each value that is out of range
 * on the edge of the range, and hands the amount that this moves to the nearest nodes with room for it, so the field's
 * integral (by the given rule, on the mesh as it then is) does not change. It returns the amount that found no room.
 */
export function conservativeLimiter(
  field: ScalarField,
  rule: IntegralOptions = {},
): (least: number, most: number) => number {
  const { values, space } = field;
  const size = space.shapes.nodes.length;
  const amount = problem({ unknowns: { field }, terms: field.domain.integral(field.test, rule) });
  const entitiesAt = Array.from({ length: space.nodeCount }, (): number[] => []);
  space.nodes.forEach((node, at) => entitiesAt[node].push(at - (at % size)));
  const widened = (nodes: Iterable<number>): Set<number> => {
    const reached = new Set<number>();
    for (const node of nodes)
      for (const first of entitiesAt[node]) for (let k = 0; k < size; k++) reached.add(space.nodes[first + k]);
    return reached;
  };

  return (least, most) => {
    const weights = amount.reactions(field);
    const excesses = new Map<number, number>();
    for (let node = 0; node < values.length; node++) {
      const bounded = Math.max(least, Math.min(most, values[node]));
      if (bounded !== values[node]) excesses.set(node, (values[node] - bounded) * weights[node]);
      values[node] = bounded;
    }
    /** Gives what it can of an excess to the nodes, in proportion to their room, and returns the rest. */
    const share = (excess: number, nodes: Iterable<number>): number => {
      const roomAt = (node: number): number =>
        weights[node] <= 0
          ? 0
          : excess < 0
            ? least - values[node]
            : Math.min(most - values[node], values[node] - least);
      let room = 0;
      for (const node of nodes) room += weights[node] * roomAt(node);
      if (room === 0) return excess;
      const part = Math.min(1, excess / room);
      for (const node of nodes) values[node] = Math.max(least, Math.min(most, values[node] + part * roomAt(node)));
      return part < 1 ? 0 : excess - room;
    };
    let left = 0;
    const negligible =
      (1e-9 * values.reduce((total, value, node) => total + Math.abs(value * weights[node]), 0)) / values.length;
    for (const [node, excess] of excesses) {
      let [rest, reached] = [excess, new Set([node])];
      for (let sweep = 0; sweep < mostSweeps && Math.abs(rest) > negligible; sweep++)
        rest = share(rest, (reached = widened(reached)));
      left += rest;
    }
    return left === 0 ? 0 : share(left, [...values.keys()]);
  };
}
