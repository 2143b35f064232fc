import { frozen, math } from '@meniscus/expression';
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
  const change = math`${domain.cellSize}^2 * dot(${grad(last)}, ${grad(last)})`;
  const level = SPIKE * Math.max(cmc, initial);
  // An ordinary diffusion layer is steep too, and must get nothing.
  const excess = math`max(0, abs(${last}) - ${level})^2`;
  const roughness = math`${change} / (${change} + ${level ** 2}) * ${excess} / (${excess} + ${level ** 2})`;
  const speed = math`norm(${on.clock.history(on.velocity)[0]})`;
  const diffusivity = frozen(math`0.5 * ${domain.cellSize} * ${speed} * ${roughness}`);
  return [domain.integral(math`${diffusivity} * dot(${grad(concentration)}, ${grad(test)})`, on.rule(domain))];
}
