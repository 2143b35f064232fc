import { cellAxes, type CellAxis } from '@meniscus/ale';
import { dot, frozen, math, sum, type Scalar } from '@meniscus/expression';
import { grad, type Integral } from '@meniscus/spaces';
import type { Binding, FluidName } from '../api.js';
import type { Solution } from './types.js';

/** Φ is a spike from this multiple of the CMC, or of the start concentration if that is more. */
const SPIKE = 2;

/**
 * A moving line sheds the load of a wall, or of an interface with instant kinetics, as micelles, in a spike that can be 1e4
 * times the CMC. Ripples beside it would strip both, so the solution is upwinded where it is far above its own level,
 * and changes by as much over a cell.
 */
export function spikeDamping(on: Binding, fluid: FluidName, { cmc, initial }: Solution, prefix = ''): Integral[] {
  if (cmc === undefined) return [];
  const concentration = on.field(`${prefix}${fluid} concentration`);
  const { domain, test } = concentration;
  const [last] = on.clock.history(concentration);
  const level = SPIKE * Math.max(cmc, initial);
  // An ordinary diffusion layer is steep too, and must get nothing.
  const excess = math`max(0, abs(${last}) - ${level})^2`;
  const diffusivity = (size: Scalar, squaredSlope: Scalar, speed: Scalar): Scalar => {
    const change = math`${size}^2 * ${squaredSlope}`;
    return frozen(
      math`0.5 * ${size} * ${speed} * ${change} / (${change} + ${level ** 2}) * ${excess} / (${excess} + ${level ** 2})`,
    );
  };
  const speed = math`norm(${on.clock.history(on.velocity)[0]})`;
  const isotropic = (): Scalar =>
    math`${diffusivity(domain.cellSize, dot(grad(last), grad(last)), speed)} * dot(${grad(concentration)}, ${grad(test)})`;
  const along = ({ size, direction }: CellAxis): Scalar => {
    const [before, now, tested] = [last, concentration, test].map((own) => dot(grad(own), direction));
    return math`${diffusivity(size, math`${before}^2`, speed)} * ${now} * ${tested}`;
  };
  return [domain.integral(domain.dimension === 2 ? isotropic() : sum(cellAxes(domain).map(along)), on.rule(domain))];
}
