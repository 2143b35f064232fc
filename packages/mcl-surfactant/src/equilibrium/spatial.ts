import { StoppedError } from '@meniscus/core';
import { restingDrop, type RestingDrop } from '@meniscus/two-phase';
import { DEGREE } from '../case/scales.js';
import type { DropModel } from '../model.js';
import { spatialProblem } from '../spatial/problem.js';
import { balancedRest, restState } from './rest.js';
import type { Rest } from './wetting.js';

/** The state in which a drop in three dimensions comes to rest under a steady acceleration along x, y and z. */
export function spatialRest(model: DropModel, acceleration: readonly number[]): Rest {
  const { flow, wall, spatial, drop } = model;
  const [x, y, z] = acceleration;
  const weight = acceleration.map((part) => flow.We * (1 - flow.densityRatio) * part);
  const isLevel = weight[0] === 0 && weight[1] === 0;
  const isHeld = wall.pinned || wall.hysteresis > 0;
  if (isLevel && (wall.uniform || wall.pinned) && (!isHeld || spatial!.elongation === 1))
    return restState(model, [0, z]);
  const withShape = (area: number, wetted: number, found?: RestingDrop): Rest => {
    const angle = (found?.angles[1] ?? 90) * DEGREE;
    const shape = {
      area,
      contactRadius: Math.sqrt(wetted / Math.PI),
      height: found?.height ?? NaN,
      angle,
      cosine: Math.cos(angle),
    };
    return balancedRest(model, [weight[0], weight[2]], () => ({
      state: 'resting',
      shape,
      center: drop.center,
      drop: found,
    }));
  };
  const without = (state: Rest['state'], cause?: string): Rest => ({
    ...balancedRest(model, [weight[0], weight[2]], () => ({ state, center: drop.center })),
    cause,
  });
  if (wall.uniform && !isHeld) return without('falls');
  const { shape, mirror, cylinder, tolerance } = spatialProblem(model);
  const wetting = { cosine: spatial!.youngCosineAt, hysteresis: wall.hysteresis, pinned: wall.pinned };
  try {
    const found = restingDrop({ shape, wetting, weight, mirror, cylinder, tolerance, forces: withShape });
    return withShape(found.area, found.wettedArea, found);
  } catch (error) {
    if (!(error instanceof StoppedError)) throw error;
    if (error.reason === 'film' || error.reason === 'liftOff')
      return without(isLevel ? error.reason : 'falls', error.message);
    // Without a force that pulls it along or off the wall, the drop does rest, but in a shape that is not known.
    if (x === 0 && y === 0 && weight[2] <= 0) throw error;
    return without('falls', error.message);
  }
}
