// Pseudo-arclength continuation of steady states, in a parameter of which the whole problem is a function.
import { InputError, NumericalError, StoppedError } from '@meniscus/core';
import type { TwoPhaseProblem } from '../physics/api.js';
import { demand } from '../problem/check.js';
import type { SteadyPoint } from './api.js';
import { BRANCH, STEADY } from './constants.js';
import { combination, Linearisation, multiples } from './newton.js';
import { freeLines, holdLines, steadyStation } from './relaxation.js';
import { sizeOf, Station } from './station.js';
import { steadyAt } from './steady.js';

/** A solution, with its place and direction in coordinates that no mesh affects: the share of the range, and then points of the interfaces. */
interface Point {
  readonly station: Station;
  readonly place: readonly number[];
  readonly tangent: readonly number[];
  readonly iterations: number;
}

const dot = (a: ArrayLike<number>, b: readonly number[]): number => b.reduce((sum, value, k) => sum + value * a[k], 0);

/** Points at even fractions of each interface's length, over a length. */
function outline(station: Station, length: number): number[] {
  const curves = station.discretisation.flow.curves();
  const scale = length * Math.sqrt(curves.length * (BRANCH.samples + 1));
  return curves.flatMap((curve) => {
    const ends = [0];
    for (let node = 0; node < 2 * curve.segments; node++)
      ends.push(ends[node] + Math.hypot(...curve.at(node / 2 + 0.25, 1)));
    return Array.from({ length: BRANCH.samples + 1 }, (_, k) => {
      const along = (ends.at(-1)! * k) / BRANCH.samples;
      const node = Math.min(
        ends.findLastIndex((end) => end <= along),
        ends.length - 2,
      );
      return curve.at((node + (along - ends[node]) / (ends[node + 1] - ends[node])) / 2).map((part) => part / scale);
    }).flat();
  });
}

/** The solutions of a family of problems, by the share of the parameter's range. */
class Follower {
  readonly #family: (share: number) => TwoPhaseProblem;
  readonly #length: number;

  constructor(family: (share: number) => TwoPhaseProblem, length: number) {
    this.#family = family;
    this.#length = length;
  }

  /** A station with another one's state, for another share. A problem that is refused there counts as a failed step. */
  #moved(station: Station, share: number): Station {
    try {
      return new Station(this.#family(share), station.stand(), station);
    } catch (error) {
      throw error instanceof InputError ? new NumericalError(error.message) : error;
    }
  }

  /** The totals' surpluses, and then the place. */
  observe(station: Station, share: number): number[] {
    return [...station.surpluses(), share, ...outline(station, this.#length)];
  }

  /** The solution in the plane through `origin`, moved by a distance along its normal. Throws a `NumericalError` if there is none nearby. */
  solve(from: Station, start: number, normal: readonly number[], origin: readonly number[], distance: number): Point {
    let share = start;
    let station = new Station(from.problem, from.stand(), from);
    station.shareTotals(from);
    let slopes: { residual: Float64Array; observed: number[] } | undefined;
    for (let iterations = 1; iterations <= STEADY.mostNewton; iterations++) {
      const system = new Linearisation(station);
      const observed = this.observe(station, share);
      if (iterations <= 3) {
        const difference = share > 0.5 ? -BRANCH.difference : BRANCH.difference;
        const beside = this.#moved(station, share + difference);
        beside.freeze();
        slopes = {
          residual: beside.discretisation.problem
            .residual()
            .map((value, k) => (value - system.residual[k]) / difference),
          observed: this.observe(beside, share + difference).map((value, k) => (value - observed[k]) / difference),
        };
      }
      const base = system.cancelling(system.residual);
      const others = [...system.refills, system.cancelling(slopes!.residual)];
      const [own, ...changes] = [base, ...others].map((along) =>
        station.derivative(along, system.weights, () => this.observe(station, share)),
      );
      slopes!.observed.forEach((slope, k) => (changes.at(-1)![k] += slope));
      const totals = system.refills.length;
      const conditions = (values: ArrayLike<number>): number[] => [
        ...Array.from(values).slice(0, totals),
        dot(Array.from(values).slice(totals), normal),
      ];
      const wanted = conditions(observed.map((value, k) => -value - own[k]));
      wanted[totals] += dot(origin, normal) + distance;
      const shares = multiples(changes.map(conditions), wanted);
      const update = combination(base, others, shares);
      const size = Math.max(sizeOf(update, system.weights), Math.abs(shares[totals]));

      if (Math.abs(shares[totals]) > Number.EPSILON) station = this.#moved(station, (share += shares[totals]));
      const change = station.moveTo(system.after(update), size);
      station.speed.value += system.speedChange(update);
      if (change > 10 * STEADY.converged * station.setting.tolerance) continue;
      station.freeze();
      if (freeLines(station)) continue;
      const along = multiples(
        changes.map(conditions),
        wanted.map((_, k) => Number(k === totals)),
      );
      const direction = Array.from(combination(new Float64Array(observed.length), changes, along).subarray(totals));
      const length = Math.hypot(...direction);
      return {
        station,
        iterations,
        place: this.observe(station, share).slice(totals),
        tangent: direction.map((part) => part / length),
      };
    }
    throw new NumericalError("Newton's method does not converge there.");
  }

  ahead({ station, place, tangent }: Point, distance: number): Point {
    return this.solve(station, place[0], tangent, place, distance);
  }

  /** The solution at a share, near a point. Its tangent is toward larger shares. */
  at(station: Station, start: number, share: number): Point {
    const normal = [1, ...outline(station, this.#length).map(() => 0)];
    return this.solve(
      station,
      start,
      normal,
      normal.map(() => 0),
      share,
    );
  }

  /** The fold between two points on one mesh, by the method of false position on the parameter's slope. */
  fold(first: Point, second: Point): Point {
    let [before, after] = [first, second];
    for (let round = 0; ; round++) {
      const apart = dot(
        after.place.map((value, k) => value - before.place[k]),
        before.tangent,
      );
      const point = this.ahead(before, (apart * before.tangent[0]) / (before.tangent[0] - after.tangent[0]));
      if (Math.abs(point.tangent[0]) < BRANCH.foldSlope || round === 4) return point;
      if (point.tangent[0] * before.tangent[0] > 0) before = point;
      else after = point;
    }
  }

  /** Two points close to either side of a change of stability, which lies within a distance of a point. There are fewer if the iteration fails. */
  threshold(point: Point, distance: number, isStable: boolean): Point[] {
    const [reach, found] = [[0, distance], new Array<Point | undefined>(2)];
    try {
      for (let round = 0; round < BRANCH.bisections; round++) {
        const middle = (reach[0] + reach[1]) / 2;
        const between = this.ahead(point, middle);
        const side = Number(steadyAt(between.station).isStable() !== isStable);
        [reach[side], found[side]] = [middle, between];
      }
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
    }
    return found.flatMap((own) => own ?? []);
  }

  /** The same point on a mesh that suits it. */
  adapted(point: Point): Point {
    if (!point.station.needsMesh(true)) return point;
    point.station.remesh();
    return this.ahead(point, 0);
  }
}

/**
 * Follows the steady states of a family of problems from one value of a parameter toward another, round folds, with new meshes on
 * the way. A change of stability without a fold gets two close points about it. It ends where the parameter leaves that range at either end, or where the interfaces have moved by about half the
 * reference length past the last fold.
 * @param family - The problem for a value. All must have the same sides, interfaces and parts, in the same units.
 * @throws StoppedError, after the points so far, if the branch comes to a physical end or the iteration fails.
 * @example
 * ```ts
 * const family = (weight: number) => ({ ...problem, acceleration: [0, weight] as const });
 * for (const { value, isFold } of steadyBranch(family, 0, 5)) if (isFold) console.log('It falls at', value);
 * ```
 */
export function* steadyBranch(
  family: (value: number) => TwoPhaseProblem,
  from: number,
  to: number,
): Generator<SteadyPoint, void, undefined> {
  demand(
    Number.isFinite(from - to) && from !== to,
    'The range of a branch',
    `must have two different ends, not ${from} and ${to}`,
  );
  const isLogarithmic = to / from > 0 && Math.abs(Math.log(to / from)) > Math.log(BRANCH.logarithmic) && from !== 0;
  const valueAt = (share: number): number =>
    Math.abs(share - 0.5) === 0.5
      ? [from, to][share]
      : isLogarithmic
        ? from * (to / from) ** share
        : from + share * (to - from);
  const output = ({ station, place: [share] }: Point, isFold = false): SteadyPoint => ({
    value: valueAt(share),
    isFold,
    steady: steadyAt(station),
  });
  const first = steadyStation(family(from));
  const follower = new Follower((share) => family(valueAt(share)), first.setting.length);
  let last: SteadyPoint = { value: from, isFold: false, steady: steadyAt(first) };
  yield last;

  let point: Point | undefined;
  let step: number = BRANCH.firstStep;
  let pastFold = -Infinity;
  for (let count = 1; pastFold < BRANCH.pastFold;) {
    try {
      if (count >= BRANCH.mostPoints)
        throw new StoppedError('numerical', `It has ${count} points, which is the limit.`);
      point ??= follower.at(first, 0, 0);
      const reach = point.place[0] + step * point.tangent[0];
      const end =
        Math.abs(reach - 0.5) >= 0.5 && Math.abs(point.tangent[0]) > 10 * BRANCH.foldSlope
          ? Number(reach > 0.5)
          : undefined;
      let next = end === undefined ? follower.ahead(point, step) : follower.at(point.station, point.place[0], end);
      if (
        end === undefined &&
        dot(next.tangent, point.tangent) < Math.cos(BRANCH.greatestTurn) &&
        step > 30 * BRANCH.leastStep
      )
        throw new NumericalError('The branch turns sharply.');
      if (end === undefined && Math.abs(next.place[0] - 0.5) > 0.5)
        throw new NumericalError('The branch leaves its range.');
      next.station.checkStops();
      const fold = end === undefined && next.tangent[0] * point.tangent[0] < 0 ? follower.fold(point, next) : undefined;
      const growth = next.iterations <= 4 ? 1.5 : 1;
      const distance = end === undefined ? step : (end - point.place[0]) / point.tangent[0];
      next = end === undefined ? follower.adapted(next) : { ...next, place: [end] };
      holdLines(next.station);
      const wasStable = last.steady.isStable();
      last = output(next);
      if (fold) yield output(fold, true);
      else if (last.steady.isStable() !== wasStable)
        yield* follower.threshold(point, distance, wasStable).map((own) => output(own));
      yield last;
      if (end !== undefined) return;
      pastFold = fold ? 0 : pastFold + step;
      [point, step] = [next, Math.min(BRANCH.greatestStep, growth * step)];
      count++;
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      const isPhysical = error instanceof StoppedError && error.reason !== 'numerical';
      if (isPhysical && pastFold >= 0) return;
      if (isPhysical)
        throw new StoppedError(error.reason, `There is no steady state further along the branch. ${error.message}`);
      step /= 3;
      if (step < BRANCH.leastStep || !point || error instanceof StoppedError)
        throw new StoppedError('numerical', `The iteration has failed, though the branch may go on. ${error.message}`);
    }
  }
}
