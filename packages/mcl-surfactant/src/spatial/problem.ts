import { compileFunction } from '@meniscus/expression';
import { ellipticCap, type CapShape } from '@meniscus/mesh';
import type { SpatialProblem, WallSide } from '@meniscus/two-phase';
import { fluidsAndParts } from '../adaptive/problem.js';
import { refuse } from '../case/messages.js';
import { inAmbient } from '../equilibrium/surfactant.js';
import type { DropModel } from '../model.js';
import { wallSide } from '../setups/box.js';

function startShape({ drop, setup, spatial }: DropModel): CapShape {
  const { elongation } = spatial!;
  const cap = ellipticCap(
    [1, 1, 1].map(() => drop.curvatureRadius),
    drop.angle,
  ).meridian(0);
  const outline = setup?.drops[0].outline ?? ((share: number) => [cap(share)[0], cap(share)[2]]);
  return {
    centre: [drop.center, 0],
    meridian(azimuth) {
      const [x, y] = [Math.cos(azimuth), Math.sin(azimuth)];
      const stretch = 1 / Math.hypot(x / elongation, y * elongation);
      return (share) => {
        const [radius, height] = outline(share);
        const reach = share === 1 ? 0 : stretch * radius;
        return [drop.center + reach * x, reach * y, share === 0 ? 0 : height];
      };
    },
  };
}

/**
 * The model of a case with `geometry: 3d` as a problem for `spatialDrop`, in the paper's dimensionless groups. Change the
 * result for what a case file cannot say.
 */
export function spatialProblem(model: DropModel): SpatialProblem {
  const {
    spatial = refuse('geometry', 'must be 3d for a problem in three dimensions'),
    domain,
    drop,
    flow,
    wall,
  } = model;
  const { slipLength, wetting } = wallSide(wall, flow) as WallSide;
  const reservoir = (model.surfactant ?? inAmbient(model))?.reservoir === 'fixed';
  return {
    ...fluidsAndParts(model),
    shape: startShape(model),
    wall: { slipLength, wetting: { ...wetting, cosine: spatial.youngCosineAt } },
    cylinder: { radius: domain.halfWidth, height: domain.height, reservoir },
    acceleration: flow.steady
      ? spatial.accelerationAt(0).map((part) => compileFunction(part, [])() + 0)
      : spatial.accelerationAt,
    velocity:
      drop.impactSpeed > 0 ? (_x, _y, _z, fluid) => [0, 0, fluid === 'inner' ? -drop.impactSpeed : 0] : undefined,
    mirror: spatial.mirror,
  };
}
