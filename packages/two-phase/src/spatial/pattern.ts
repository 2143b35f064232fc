import { frozen, math, toScalar, type Scalar, type Vector } from '@meniscus/expression';
import { youngCosine } from '../contact/pattern.js';
import { onNumbers } from '../problem/setting.js';
import type { Wetting } from '../problem/types.js';

/**
 * cos θ_Y at a point of an integral. One that varies is bilinear between samples that are `spacing` apart, so an edge of the
 * pattern is a steep ramp on which the line can rest. No sample lies on an axis, where a pattern's edge is most likely to.
 */
export function sampledCosine(wetting: Wetting | undefined, spacing: number, position: Vector): Scalar {
  const given = toScalar(youngCosine({ wetting }, position));
  if (given.constant !== undefined) return given;
  const cosine = onNumbers(wetting!.cosine!);
  /** Its value, or its slope along an axis. */
  const sampled =
    (along?: number) =>
    (...point: number[]): number => {
      const [[i, ...across], [j, ...up]] = [0, 1].map((axis) => {
        const place = point[axis] / spacing - 0.5;
        const first = Math.floor(place);
        return axis === along ? [first, -1 / spacing, 1 / spacing] : [first, 1 - (place - first), place - first];
      });
      let sum = 0;
      for (const a of [0, 1])
        for (const b of [0, 1]) sum += across[a] * up[b] * cosine((i + a + 0.5) * spacing, (j + b + 0.5) * spacing);
      return sum;
    };
  const [x, y] = position;
  return math`${sampled()} + ${sampled(0)} * (${x} - ${frozen(x)}) + ${sampled(1)} * (${y} - ${frozen(y)})`;
}
