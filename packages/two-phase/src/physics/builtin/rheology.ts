import { functionals } from '@meniscus/assembly';
import { checkKeys } from '@meniscus/core';
import { inner, math, type Scalar, type ScalarLike } from '@meniscus/expression';
import { strain } from '@meniscus/spaces';
import type { FluidName, Kinematics, Physics } from '../api.js';
import { refuse, requireNumber } from './checks.js';

/** A viscosity that varies. */
export interface Rheology {
  /** The viscosity, as an expression of the shear rate √(2D:D) and of any fields. The fluid's own should be a typical value of it. */
  readonly viscosity: (shearRate: Scalar, on: Kinematics) => ScalarLike;
  /** The fluid that has it. Default `inner`. */
  readonly fluid?: FluidName;
  /** The shear rate is √(2D:D + this²), which keeps a power law finite at rest. By default, 1e-6 of the capillary rate. */
  readonly leastShearRate?: number;
}

const LEAST_SHEAR_RATE = 1e-6;

/**
 * A generalised Newtonian fluid, whose viscosity depends on the shear rate, the temperature or what is dissolved.
 * @example
 * ```ts
 * twoPhase({ ...problem, physics: [rheology({ viscosity: (rate) => math`(1 + ${rate}^2)^-0.25` })] });
 * ```
 */
export function rheology(options: Rheology): Physics {
  checkKeys('rheology', options, ['viscosity', 'fluid', 'leastShearRate']);
  const { viscosity, fluid = 'inner', leastShearRate } = options;
  if (typeof viscosity !== 'function') refuse('rheology.viscosity', 'must be a function of the shear rate');
  requireNumber(leastShearRate ?? 1, 'rheology.leastShearRate', 'positive');
  return {
    name: `rheology of the ${fluid} fluid`,
    dissipative: true,
    resolution: () => ({ relaxation: Infinity }),
    laws(on) {
      const own = on.problem[fluid];
      if (own === 'passive') refuse('rheology.fluid', 'is passive, and has no viscosity');
      const D = strain(on.velocity);
      const least = leastShearRate ?? (LEAST_SHEAR_RATE * on.speed) / on.length;
      const shearRate = math`sqrt(2 * ${inner(D, D)} + ${least ** 2})`;
      return { viscosity: { [fluid]: math`${viscosity(shearRate, on)} / ${own.viscosity}` } };
    },
    bind(on) {
      const local = on.viscosity(fluid);
      const measure = functionals({ invalid: on.fluid(fluid).integral(math`select(${local}, 0, 1)`) });
      const message =
        'The law of the viscosity gives no positive number in part of the fluid, which has left the range of that law.';
      return {
        outputs: [
          {
            name: fluid === 'inner' ? 'viscosity' : 'outerViscosity',
            quantity: 'viscosity',
            fluids: { [fluid]: local },
          },
        ],
        stop: () => (measure().invalid > 0 ? { message } : undefined),
      };
    },
  };
}
