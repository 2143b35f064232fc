import { functionals } from '@meniscus/assembly';
import { checkKeys } from '@meniscus/core';
import { dot, math, type ScalarLike } from '@meniscus/expression';
import { grad, type Integral } from '@meniscus/spaces';
import type { Binding, Bound, Kinematics, Physics, PhysicsContext } from '../api.js';
import { refuse, requireNumber } from './checks.js';
import { decayTerms, farSides, HOLDING } from './far-field.js';

/** Evaporation that the diffusion of vapour limits. */
export interface Evaporation {
  /** The vapour's density at the interface, or an expression for it, which may hold any field. */
  readonly saturation: number | ((on: Kinematics) => ScalarLike);
  /** The vapour's diffusivity. */
  readonly diffusivity: number;
  /** The vapour's density far away. */
  readonly ambient: number;
}

/** A drop has dried at this fraction of its first volume. Steps aim at the second number times that. */
const DRIED = { volume: 0.01, aim: 0.99 };
/** The flux is singular at a line, and the total errs in proportion to the cells there. They are at most so many tolerances long. */
const LINE_CELLS = 3;

function reservoirs(context: PhysicsContext): number[] {
  const { sides, geometry } = context.problem;
  const far = geometry === 'axisymmetric' ? farSides(context) : [];
  const held = [...sides.keys()].filter((side) => sides[side].reservoir && !far.includes(side));
  if (far.length + held.length > 0) return held;
  return geometry === 'axisymmetric'
    ? refuse('evaporation', 'needs a side for the vapour to leave by: an open one, or one with exit or reservoir')
    : refuse(
        'evaporation',
        'of a planar drop has no steady rate in an unbounded gas: it needs a side with reservoir, which holds the humidity',
      );
}

/** ∇²c = 0 in the gas, with c = c_sat and J = −D ∂c/∂n on the interfaces. J is the multiplier of the first condition, so it balances the gas's flux exactly. */
function vapourTerms({ saturation, diffusivity, ambient }: Evaporation, on: Binding): Integral[] {
  const [c, J] = ['vapour', 'mass flux'].map((name) => on.field(name));
  const saturated = typeof saturation === 'number' ? saturation : saturation(on);
  const hold = math`${(HOLDING * diffusivity) / on.length} * (${c} - ${ambient}) * ${c.test}`;
  return [
    c.domain.integral(math`${diffusivity} * ${dot(grad(c), grad(c.test))}`, on.rule(c.domain)),
    on.interfaces.integral(math`(${c} - ${saturated}) * ${J.test} - ${J} * ${c.test}`, on.rule(on.interfaces)),
    ...(on.problem.geometry === 'axisymmetric' ? decayTerms(on, c, diffusivity, ambient) : []),
    ...reservoirs(on).map((side) => on.side(side, 'outer').integral(hold)),
  ];
}

/** Ends the run when the drop has dried. */
function drying(on: Binding, loss: Integral): Pick<Bound, 'stop' | 'greatestStep'> {
  const liquid = on.fluid('inner');
  const measure = functionals({ volume: liquid.integral(1, on.rule(liquid)), rate: loss });
  const least = DRIED.volume * on.startVolume;
  return {
    greatestStep() {
      const { volume, rate } = measure();
      return rate > 0 ? (volume - DRIED.aim * least) / rate : Infinity;
    },
    stop: () =>
      measure().volume > least
        ? undefined
        : { reason: 'dried', message: 'The drop has dried: 1% of its volume is left.' },
  };
}

/**
 * Evaporation of the inner fluid, whose vapour diffuses quasi-steadily through the outer one. A round drop's gas goes on
 * without bound beyond `open` sides and those with `exit`. A side with `reservoir` holds the `ambient` density. Its fields are
 * `vapour` and `mass flux`, and its output `evaporated` is a volume.
 * @example
 * ```ts
 * twoPhase({ ...problem, physics: [evaporation({ saturation: 0.02, diffusivity: 1, ambient: 0.008 })] });
 * ```
 */
export function evaporation(options: Evaporation): Physics {
  const aliases = { humidity: 'give ambient, which is the humidity times the saturation' };
  checkKeys('evaporation', options, ['saturation', 'diffusivity', 'ambient'], { aliases });
  if (typeof options.saturation !== 'function') requireNumber(options.saturation, 'evaporation.saturation', 'positive');
  requireNumber(options.diffusivity, 'evaporation.diffusivity', 'positive');
  requireNumber(options.ambient, 'evaporation.ambient', 'or zero');
  return {
    name: 'evaporation',
    fields: {
      vapour: { on: 'outer', initial: options.ambient, transfer: 'interpolate', error: 'follows' },
      'mass flux': { on: 'interfaces', initial: 0, transfer: 'interpolate', error: 'follows' },
    },
    resolution: ({ tolerance, length }) => ({ line: LINE_CELLS * tolerance * length }),
    laws: (on) => ({ massFlux: on.field('mass flux') }),
    bind(on) {
      const speed = math`${on.field('mass flux')} / ${on.problem.inner.density}`;
      const loss = on.interfaces.integral(speed, on.rule(on.interfaces));
      const vapour = math`${on.field('vapour')} / ${on.problem.inner.density}`;
      return {
        terms: vapourTerms(options, on),
        outputs: [
          { name: 'evaporated', label: 'evaporated volume', quantity: 'volume', rate: loss },
          { name: 'evaporationSpeed', label: 'evaporation speed', quantity: 'speed', interface: speed },
          { name: 'vapour', label: 'vapour over liquid density', fluids: { outer: vapour } },
        ],
        ...drying(on, loss),
      };
    },
  };
}
