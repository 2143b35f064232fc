// The law of a contact line at one of its points. All forces are per length, over γ₀.
import { math, type Scalar, type ScalarLike } from '@meniscus/expression';
import type { ScalarField } from '@meniscus/spaces';
import type { Flow } from '../flow/flow.js';
import type { WallSide, Wetting } from '../problem/types.js';
import { frictionForce } from './friction.js';

/** A held line is freed once the force on it passes its limit by this fraction. */
const RELEASE_MARGIN = 1e-7;

/** A point of a line. */
export interface LinePoint {
  /** The Young cosine, with what parts add to it. */
  readonly adhesion: Scalar;
  /** γ/γ₀. */
  readonly tension: Scalar;
  /** The speed at which it advances over the wall. */
  readonly speed: Scalar;
  /** The force that holds it, if the wall has hysteresis or pins it. */
  readonly hold: ScalarField | undefined;
  /** 1 while it advances, -1 while it recedes, and 0 while it is held. */
  readonly motion: ScalarLike;
  /** The coordinate that a friction law is given. */
  readonly position: Scalar;
  /** The cosines of its least angle, and of its greatest if it has one. */
  readonly precursorCosine: ScalarLike;
  readonly greatestAngleCosine?: ScalarLike;
}

/** The force on the line, which is γ cos θ; and the rate at which friction, hysteresis and a precursor film turn work into heat. */
export function lineForces(
  { setting, cleanTension }: Flow,
  { wetting }: WallSide,
  point: LinePoint,
): Record<'force' | 'work', Scalar> {
  const { friction = 0, hysteresis = 0 } = wetting ?? {};
  const { adhesion, tension, speed, hold, motion, position, precursorCosine, greatestAngleCosine } = point;
  const drag =
    typeof friction === 'number'
      ? math`${friction} * ${speed} / ${cleanTension}`
      : frictionForce(friction, math`${setting.phases[0].viscosity} * ${speed} / ${cleanTension}`, {
          position,
          tension,
        });
  const pull = math`${adhesion} - ${hold ?? 0}`;
  const resisted = math`${pull} - ${drag}`;
  const bounded =
    greatestAngleCosine === undefined ? resisted : math`max(${resisted}, ${greatestAngleCosine} * ${tension})`;
  // What the wall offers beyond the least angle is spent in a precursor film.
  const sliding = math`min(${bounded}, ${precursorCosine} * ${tension})`;
  const force = hold ? math`select(abs(${motion}), ${sliding}, ${resisted})` : sliding;
  return { force, work: math`max(0, (${pull} - ${force}) * ${speed}) + ${hysteresis} * abs(${motion} * ${speed})` };
}

/** The equation of the hold, tested. Held, the line does not travel; moving, the hold is at its limit. */
export function holdLaw(hold: ScalarField, motion: ScalarLike, hysteresis: number, travel: Scalar): Scalar {
  return math`select(abs(${motion}), ${hold} - ${motion} * ${hysteresis}, ${travel}) * ${hold.test}`;
}

/** Frees a point whose hold has passed its limit, and holds one that has travelled the wrong way. */
export function nextMotion({ hysteresis = 0, pinned }: Wetting, motion: number, hold: number, travel: number): number {
  if (motion !== 0) return motion * travel < 0 ? 0 : motion;
  return !pinned && Math.abs(hold) > hysteresis * (1 + RELEASE_MARGIN) ? Math.sign(hold) : 0;
}
