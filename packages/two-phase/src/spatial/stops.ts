import { extent, StoppedError } from '@meniscus/core';
import type { CapSurface } from '@meniscus/interface-curve';
import type { SpatialProblem } from './api.js';
import { greatestTurn, rimAngles } from './quality.js';

const DEGREE = Math.PI / 180;
/** A drop has become a film at this fraction of the reference length; has left the wall, or reached the cylinder, at these. */
const LENGTHS = { film: 0.003, patch: 0.05, clearance: 0.06 };
/** The angle from 180° at which cells no longer fit under the drop. */
const OVERHANG = 5 * DEGREE;
/** The least cosine between the line's normal and the way from the centre; and the least angle of a corner of the line. */
const TAIL = { cosine: 0.12, corner: 25 * DEGREE };
/** A meridian has a neck where it is under this fraction of its width further up. */
const NECK = 0.2;

/** The distance from the vertical through the centre, of each node of the rings, meridian by meridian. */
function widthsOf(surface: CapSurface): number[][] {
  const { patches, meridians, counts } = surface.grid;
  const [centreX, centreY] = surface.centre;
  return Array.from({ length: meridians }, (_, meridian) =>
    Array.from({ length: 2 * counts.rings + 1 }, (_, ring) => {
      const [x, y] = surface.read([patches[0], meridian / 2, ring / 2]);
      return Math.hypot(x - centreX, y - centreY);
    }),
  );
}

/** How far the footprint is from losing sight of its centre: the least cosine between its normal and the way from there. */
function leastFacing(surface: CapSurface): number {
  const { patches, meridians } = surface.grid;
  const [centreX, centreY] = surface.centre;
  const cosines = Array.from({ length: meridians }, (_, node) => {
    const [x, y] = surface.read([patches[0], node / 2, 0]);
    const [normalX, normalY] = surface.normal([patches[0], node / 2, 0]);
    return (
      ((x - centreX) * normalX + (y - centreY) * normalY) /
      Math.hypot(x - centreX, y - centreY) /
      Math.hypot(normalX, normalY)
    );
  });
  return Math.min(...cosines);
}

/** The end that a drop's shape shows, if any. A `margin` above 1 widens the thresholds, to explain a run that is stuck. */
export function spatialStop(
  length: number,
  cylinder: SpatialProblem['cylinder'],
  surface: CapSurface,
  coordinates: Float64Array,
  margin: number,
): StoppedError | undefined {
  const { radius = Infinity, height = Infinity } = cylinder ?? {};
  let [reach, top] = [0, 0];
  for (let node = 0; node < surface.grid.nodeCount; node++) {
    reach = Math.max(reach, Math.hypot(coordinates[3 * node], coordinates[3 * node + 1]));
    top = Math.max(top, coordinates[3 * node + 2]);
  }
  if (Math.min(radius - reach, height - top) < LENGTHS.clearance * length * margin)
    return new StoppedError(
      'touchedWall',
      'The drop has reached the edge of the domain; a larger domain gives it room.',
    );
  if (top < LENGTHS.film * length * margin)
    return new StoppedError('film', 'The fluid has thinned to a film on the wall, which this model does not follow.');
  const widths = widthsOf(surface);
  const hasNeck = (own: number[]): boolean =>
    own.some((width, ring) => width < Math.min(0.95 * own[0], NECK * margin * Math.max(...own.slice(ring)) * 0.95));
  if (widths.some(hasNeck))
    return new StoppedError(
      'pinchOff',
      'The drop has drawn a neck, and is about to fall from the wall. Three dimensions do not follow that.',
    );
  const [, steepest] = extent(rimAngles(surface));
  if (steepest > Math.PI - OVERHANG * margin || widths.every(([width]) => width < LENGTHS.patch * length * margin)) {
    return new StoppedError(
      'liftOff',
      `The contact angle has risen to ${(steepest / DEGREE).toFixed(0)}°: the drop lifts off the wall or rolls over it. Three dimensions do not follow that.`,
    );
  }
  if (leastFacing(surface) < TAIL.cosine * margin || Math.PI - greatestTurn(surface) < TAIL.corner * margin) {
    return new StoppedError(
      'pinchOff',
      'The drop has drawn out a tail or a finger, which is about to shed pearls. Three dimensions do not follow that.',
    );
  }
  return undefined;
}
