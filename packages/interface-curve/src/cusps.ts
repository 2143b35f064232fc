import { angleBetween, span } from './arc.js';
import { strideOn, type Neck } from './necks.js';
import { pointsOf, type Partition } from './partition.js';

/**
 * The places where a curve turns with less than a radius, as necks of no width: `closeNeck` rounds them off. One that is
 * within `reach` of an end faces that end's side.
 */
export function cuspsOf({ curves, ends }: Partition, radius: number, reach: number): Neck[] {
  return curves.flatMap((curve, index) => {
    const points = pointsOf(curve);
    const count = points.length - 1;
    return points.slice(0, -1).flatMap((point, node): Neck[] => {
      if (node === 0 && !curve.isClosed) return [];
      const before = span(points[(node + count - 1) % count], point);
      const after = span(point, points[node + 1]);
      const turn = angleBetween(before, after);
      if (2 * radius * Math.abs(turn) < Math.hypot(...before) + Math.hypot(...after)) return [];
      const common = { curve: index, width: 0, across: curve.normal(node / 2), isInner: turn > 0 };
      const end = ends.find(
        ({ curve: own, isLast }) => own === index && Math.hypot(...span(point, points[isLast ? count : 0])) < reach,
      );
      if (end) return [{ ...common, parameter: end.isLast ? curve.segments : 0, facing: end.side }];
      const [parameter, other] = [-1, 1].map((direction) => strideOn(curve, node / 2, (direction * radius) / 8));
      return [{ ...common, parameter, facing: { curve: index, parameter: other } }];
    });
  });
}
