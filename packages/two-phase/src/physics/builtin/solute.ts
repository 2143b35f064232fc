import { checkKeys, extent } from '@meniscus/core';
import type { Physics } from '../api.js';
import { requireNumber } from './checks.js';

/** Something that is dissolved in the inner fluid, and does not adsorb. */
export interface Solute {
  /** Its diffusivity. */
  readonly diffusivity: number;
  /** Its concentration at the start, and in what flows in: a number, or a function of position. */
  readonly initial: number | ((x: number, y: number, z?: number) => number);
  /** The least concentration that matters. By default it is `initial`, or 1. */
  readonly scale?: number;
}

/** A layer counts as at least this times √tolerance of the reference length. Only evaporation makes one, and the solver resolves that. */
const THINNEST_LAYER = 1;

/**
 * A solute that the flow carries, and that evaporation leaves behind. Its field and its budget are `solute NAME`, and its
 * outputs `NAME`, `NAME.total`, `NAME.min` and `NAME.max`.
 * @example
 * ```ts
 * twoPhase({ ...problem, physics: [solute('dye', { diffusivity: 0.01, initial: 1 })] });
 * ```
 */
export function solute(name: string, options: Solute): Physics {
  const own = `solute ${name}`;
  checkKeys(own, options, ['diffusivity', 'initial', 'scale']);
  const { diffusivity, initial, scale = (typeof initial === 'number' && initial) || 1 } = options;
  requireNumber(diffusivity, `${own}: diffusivity`, 'positive');
  return {
    name: own,
    dissipative: true,
    fields: {
      [own]: {
        on: 'inner',
        initial,
        diffusivity,
        transfer: 'interpolate',
        error: { scale },
        bounds: [0, Infinity],
        holds: { budget: own },
      },
    },
    resolution: ({ length, tolerance }) => ({
      layer: (fluid, time, speed) =>
        fluid === 'inner'
          ? Math.max(
              Math.sqrt(diffusivity * Math.min(time, length / speed)),
              THINNEST_LAYER * Math.sqrt(tolerance) * length,
            )
          : Infinity,
    }),
    bind(on) {
      const c = on.field(own);
      return {
        outputs: [
          {
            name: `${name}.total`,
            label: `amount of ${name}`,
            quantity: 'amount',
            integral: c.domain.integral(c, on.rule(c.domain)),
          },
          { name: `${name}.min`, label: `least ${name}`, quantity: 'bulk', value: () => extent(c.values)[0] },
          { name: `${name}.max`, label: `greatest ${name}`, quantity: 'bulk', value: () => extent(c.values)[1] },
          { name, quantity: 'bulk', fluids: { inner: c } },
        ],
      };
    },
  };
}
