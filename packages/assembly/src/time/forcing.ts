import { warn } from '@meniscus/core';
import { compileFunction, toScalar, type ScalarLike, type Variable } from '@meniscus/expression';
import { enclosureOf, type Interval } from './enclosure.js';

/** The most intervals that are examined for one step. */
const MOST_INTERVALS = 4000;
/** An interval shorter than this fraction of its time is not divided. */
const TIME_RESOLUTION = 1e-12;
/** The most times that one step is cut short. Each cut about halves it. */
const MOST_CUTS = 200;
/** A forcing jumps where this share of its change over a step falls within a tolerance of that step. */
const JUMP_SHARE = 0.25;
/** Rounding makes a stair of cos t near 0. A jump is taken for that if it is a tiny share of the change up to a much later time, and tiny itself. */
const ROUNDING = { later: 1e4, share: 1e-6, most: 1e-12 };

/**
 * Keeps time steps from passing over an event in a given function of time. An error estimate sees a forcing only at the ends
 * of steps, so it misses a pulse that lies between two. The result takes a planned step, and gives the time at which it
 * must end for the forcing to stay between its values at the step's ends, to within `tolerance` times the sum of
 * `scale` and their size. The bounds come from interval arithmetic, so they hold however short the pulse is. Where they
 * cannot be established, there is a warning. A step also ends just before a jump, whose time it would otherwise blur.
 * @example
 * ```ts
 * const respect = forcingLimiter(math`exp(-((${clock.time} - 5) / 0.01)^2)`, clock.time, 1e-3, 1);
 * respect(0, 10); // on the rising side of the pulse
 * ```
 */
export function forcingLimiter(
  forcing: ScalarLike,
  time: Variable,
  tolerance: number,
  scale: number,
): (from: number, to: number) => number {
  const valueAt = compileFunction(forcing, [time]);
  const boundsOn = enclosureOf(toScalar(forcing), time);

  /** A time, as early as was found, at which the forcing is outside the band between its values at the ends. */
  const excursion = (from: number, to: number): number | undefined => {
    const ends = [valueAt(from), valueAt(to)];
    const margin = tolerance * (scale + Math.min(...ends.map(Math.abs)));
    const least = Math.min(...ends) - margin;
    const most = Math.max(...ends) + margin;
    if (!Number.isFinite(least + most)) return undefined;
    const pending: Interval[] = [[from, to]];
    for (let next = 0; next < pending.length; next++) {
      const [start, end] = pending[next];
      const [low, high] = boundsOn([start, end]);
      if (low >= least && high <= most) continue;
      const middle = (start + end) / 2;
      const value = valueAt(middle);
      if (value < least || value > most) return middle;
      if (end - start < TIME_RESOLUTION * Math.abs(end)) continue;
      if (pending.length >= MOST_INTERVALS) {
        warn(
          'A function of time could not be bounded between two steps, so a short event in it may be missed: limit the step.',
        );
        break;
      }
      pending.push([start, middle], [middle, end]);
    }
    return undefined;
  };

  /** The time just before a jump within a step, or else the step's end. */
  const beforeJump = (from: number, to: number): number => {
    const changeOver = (start: number, end: number): number => Math.abs(valueAt(end) - valueAt(start));
    const later = changeOver(to, ROUNDING.later * to);
    const rounding = Number.isFinite(later) ? ROUNDING.share * later : 0;
    const least = Math.max(
      JUMP_SHARE * changeOver(from, to),
      tolerance * scale,
      Math.min(rounding, ROUNDING.most * (1 + Math.abs(valueAt(to)))),
    );
    let [start, end] = [from, to];
    while (end - start > Math.max(tolerance * JUMP_SHARE ** 2 * (to - from), TIME_RESOLUTION * Math.abs(end))) {
      const middle = (start + end) / 2;
      if (changeOver(start, middle) >= changeOver(middle, end)) end = middle;
      else start = middle;
      if (!(changeOver(start, end) > least)) return to;
    }
    return start > from ? start : to;
  };

  return (from, to) => {
    let end = to;
    for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
      const earlier = excursion(from, end) ?? beforeJump(from, end);
      if (earlier === end) break;
      end = earlier;
    }
    return end;
  };
}
