import type { Arc } from '@meniscus/interface-curve';
import type { Layout } from '../meshing/layout.js';

/** A layout for sides that have moved a little. Each node moves with the sides, by the inverse square of its distance from each. */
export function morphed(layout: Layout, from: readonly Arc[], to: readonly Arc[]): Layout {
  if (from.every((arc, side) => [0, 0.5].every((share) => String(arc.at(share)) === String(to[side].at(share)))))
    return layout;
  const coordinates = layout.coordinates.slice();
  for (let at = 0; at < coordinates.length; at += 2) {
    let [total, moveX, moveY] = [0, 0, 0];
    from.forEach((arc, side) => {
      const [share, distance] = arc.nearest([coordinates[at], coordinates[at + 1]]);
      const [[oldX, oldY], [newX, newY]] = [arc.at(share), to[side].at(share)];
      const weight = 1 / (distance ** 2 + 1e-30 * arc.length ** 2);
      total += weight;
      moveX += weight * (newX - oldX);
      moveY += weight * (newY - oldY);
    });
    coordinates[at] += moveX / total;
    coordinates[at + 1] += moveY / total;
  }
  return { ...layout, coordinates };
}
