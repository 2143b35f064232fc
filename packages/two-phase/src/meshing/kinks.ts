import { QuadraticCurve } from '@meniscus/interface-curve';
import { MESH } from './constants.js';

/** The angle by which the polygon of a curve's nodes turns at one of them. */
function turnAt(nodes: Float64Array, node: number): number {
  const [ax, ay, bx, by, cx, cy] = nodes.subarray(2 * node - 2, 2 * node + 4);
  return Math.atan2((bx - ax) * (cy - by) - (by - ay) * (cx - bx), (bx - ax) * (cx - bx) + (by - ay) * (cy - by));
}

/** Nodes at a sharp turn move toward their neighbours, and the volume is kept. Gives nothing if there is no such turn. */
function smoothed(curve: QuadraticCurve, revolved: boolean): QuadraticCurve | undefined {
  const nodes = curve.nodes.slice();
  const inner = Array.from({ length: 2 * curve.segments - 1 }, (_, k) => k + 1);
  for (let pass = 0; pass < MESH.smoothingPasses; pass++) {
    const kinks = inner.filter((node) => Math.abs(turnAt(nodes, node)) > MESH.greatestTurn);
    if (kinks.length === 0 && pass === 0) return undefined;
    const before = nodes.slice();
    for (const at of kinks.flatMap((node) => [2 * node, 2 * node + 1]))
      nodes[at] = (before[at - 2] + 2 * before[at] + before[at + 2]) / 4;
  }
  const smooth = new QuadraticCurve(nodes);
  for (let round = 0; round < MESH.inflations; round++)
    smooth.inflate(curve.volume(revolved) - smooth.volume(revolved), revolved);
  return smooth;
}

/** Curves without the kinks that no mesh can follow, or nothing if they have none. A fast contact line raises them, as waves shorter than any cell. */
export function withoutKinks(curves: readonly QuadraticCurve[], revolved: boolean): QuadraticCurve[] | undefined {
  const results = curves.map((curve) => smoothed(curve, revolved) ?? curve);
  return results.some((curve, index) => curve !== curves[index]) ? results : undefined;
}
