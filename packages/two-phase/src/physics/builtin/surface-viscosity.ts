import { functionals } from '@meniscus/assembly';
import { checkKeys } from '@meniscus/core';
import { inner, math, symmetric, type Scalar, type ScalarLike, type VectorLike } from '@meniscus/expression';
import { surfaceDiv, surfaceGrad } from '@meniscus/spaces';
import type { Kinematics, Physics } from '../api.js';
import { requireNumber } from './checks.js';

/** The viscosities of an interface. Each is a number, or an expression that may hold any field. */
export interface SurfaceViscosity {
  /** The shear viscosity η. Default 0. */
  readonly shear?: number | ((on: Kinematics) => ScalarLike);
  /** The dilatational viscosity κ. Default 0. */
  readonly dilatational?: number | ((on: Kinematics) => ScalarLike);
}

/**
 * A viscous interface, with Boussinesq and Scriven's stress (κ − η)(∇ₛ·u)Iₛ + 2ηDₛ. Its output is `lossSurfaceViscosity`.
 * @example
 * ```ts
 * twoPhase({ ...problem, physics: [surfaceViscosity({ shear: 0.5, dilatational: 2 })] });
 * ```
 */
export function surfaceViscosity(options: SurfaceViscosity): Physics {
  checkKeys('surfaceViscosity', options, ['shear', 'dilatational'], { aliases: { dilational: 'dilatational' } });
  const { shear = 0, dilatational = 0 } = options;
  for (const [key, value] of Object.entries({ shear, dilatational }))
    if (typeof value !== 'function') requireNumber(value, `surfaceViscosity.${key}`, 'or zero');
  return {
    name: 'surface viscosity',
    dissipative: true,
    resolution: ({ problem: { tension } }) => {
      const isKnown = typeof shear === 'number' && typeof dilatational === 'number' && typeof tension === 'number';
      return { relaxation: isKnown ? (2 * (shear + dilatational)) / tension : Infinity };
    },
    bind(on) {
      const { interfaces, velocity: u } = on;
      const [eta, kappa] = [shear, dilatational].map((value) => (typeof value === 'number' ? value : value(on)));
      // Dₛ has two principal rates. Their sum dilates the surface, and their difference shears it. On a curve, they are along
      // it and around the axis.
      const tangent = interfaces.dimension === 1 ? interfaces.tangent : undefined;
      const shearing = (v: VectorLike): Scalar =>
        math`2 * dot(${tangent!}, ${surfaceGrad(v)} * ${tangent!}) - ${surfaceDiv(v)}`;
      const distortion = (v: VectorLike): Scalar => {
        if (tangent) return math`${shearing(u)} * ${shearing(v)}`;
        const { normal } = interfaces;
        const [own, other] = [u, v].map((w) => symmetric(surfaceGrad(w)));
        // The rows of a surface gradient have a normal part, which is no rate of strain within the surface.
        return math`2 * ${inner(own, other)} - 4 * dot(${own} * ${normal}, ${other} * ${normal}) - ${surfaceDiv(u)} * ${surfaceDiv(v)}`;
      };
      const work = (v: VectorLike): Scalar =>
        math`${kappa} * ${surfaceDiv(u)} * ${surfaceDiv(v)} + ${eta} * ${distortion(v)}`;
      const rule = on.rule(interfaces);
      const measure = functionals({ negative: interfaces.integral(math`select(-min(${eta}, ${kappa}), 1, 0)`, rule) });
      return {
        terms: interfaces.integral(work(u.test), rule),
        dilatation: math`${kappa} * ${surfaceDiv(u)}`,
        azimuthal({ number, swirl, radius }) {
          const around = (w: ScalarLike): Scalar => math`${number} * ${w} / ${radius}`;
          const twist = (v: VectorLike, w: ScalarLike): Scalar =>
            math`dot(${tangent!}, ${surfaceGrad(w)}) - (${w} * ${tangent![0]} + ${number} * dot(${v}, ${tangent!})) / ${radius}`;
          const [own, test] = [around(swirl), around(swirl.test)];
          const dilating = math`${own} * ${surfaceDiv(u.test)} + (${surfaceDiv(u)} + ${own}) * ${test}`;
          const distorting = math`${twist(u, swirl)} * ${twist(u.test, swirl.test)} - ${own} * ${shearing(u.test)} - (${shearing(u)} - ${own}) * ${test}`;
          return interfaces.integral(math`${kappa} * ${dilating} + ${eta} * ${distorting}`, rule);
        },
        outputs: [
          {
            name: 'lossSurfaceViscosity',
            label: 'surface viscosity',
            quantity: 'power',
            integral: interfaces.integral(work(u), rule),
          },
        ],
        stop: () =>
          measure().negative > 0
            ? { message: 'A surface viscosity has become negative: the layer has left the range of its law.' }
            : undefined,
      };
    },
  };
}
