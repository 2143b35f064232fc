import { dot, frozen, math, toScalar, variable, variablesOf } from '@meniscus/expression';
import type { Scalar, ScalarLike, Vector } from '@meniscus/expression';
import { endPoint, type PlanePoint } from '@meniscus/interface-curve';
import type { Boundary } from '../problem/boundary.js';
import { onNumbers, type Setting } from '../problem/setting.js';
import type { WallSide } from '../problem/types.js';

/** Samples of a pattern are this many tolerances apart, and at least `LEAST_SPACING`, as fractions of the reference length. */
const SPACING = 0.3;
const LEAST_SPACING = 1e-5;

function youngCosineOf({ wetting }: Pick<WallSide, 'wetting'>): number | ((x: Scalar, y: Scalar) => ScalarLike) {
  return wetting?.cosine ?? Math.sin(((90 - (wetting?.angle ?? 90)) * Math.PI) / 180);
}

/** cos θ_Y of the clean interface, at a position. */
export function youngCosine(wall: Pick<WallSide, 'wetting'>, [x, y]: Vector): ScalarLike {
  const cosine = youngCosineOf(wall);
  return typeof cosine === 'number' ? cosine : cosine(x, y);
}

const cosines = new WeakMap<WallSide, (x: number, y: number) => number>();

/** The same as a number. */
export function youngCosineAt(wall: WallSide, [x, y]: PlanePoint): number {
  if (!cosines.has(wall)) cosines.set(wall, onNumbers(youngCosineOf(wall)));
  return cosines.get(wall)!(x, y);
}

/**
 * A Young cosine that varies along a wall, as a piecewise linear function through closely spaced samples. An edge of the pattern thus
 * becomes a steep ramp on which a contact line can rest, and the wall's energy does not depend on the mesh.
 */
export class WallPattern {
  readonly #direction: PlanePoint;
  readonly #spacing: number;
  /** The place along the wall of sample 0. */
  readonly #origin: number;
  readonly #cosine: (sample: number) => number;
  /** γ₀ cos θ_Y, times 2πr if axisymmetric. */
  readonly #density: (sample: number) => number;
  /** The integral of the density from sample 0 to each sample, forward and backward, as far as it has been needed. */
  readonly #sums = [[0], [0]];

  constructor(setting: Setting, side: number) {
    const { problem, tolerance, length, revolved, startTopology, startCurves, directions } = setting;
    const [dx, dy] = (this.#direction = directions[side]);
    const end = startTopology.anchors.find((other) => other.side === side);
    const [x, y] = end ? endPoint(end, startCurves) : problem.sides[side].from;
    const spacing = (this.#spacing = Math.max(LEAST_SPACING, SPACING * tolerance) * length);
    this.#origin = x * dx + y * dy;
    const [cosine, tension] = [youngCosineOf(problem.sides[side] as WallSide), problem.tension].map(onNumbers);
    const pointOf = (sample: number): PlanePoint => [x + sample * spacing * dx, y + sample * spacing * dy];
    this.#cosine = (sample) => cosine(...pointOf(sample));
    this.#density = (sample) =>
      this.#cosine(sample) * tension(...pointOf(sample)) * (revolved ? 2 * Math.PI * pointOf(sample)[0] : 1);
  }

  /** The sample before a point, and the share of the way to the next. */
  #locate(x: number, y: number): [sample: number, share: number] {
    const place = (x * this.#direction[0] + y * this.#direction[1] - this.#origin) / this.#spacing;
    return [Math.floor(place), place - Math.floor(place)];
  }

  /** The cosine at a point of an integral, with its slope for the Jacobian. */
  cosineAt(position: Vector): Scalar {
    const rise = (sample: number): number => this.#cosine(sample + 1) - this.#cosine(sample);
    const slope = (x: number, y: number): number => rise(this.#locate(x, y)[0]) / this.#spacing;
    const value = (x: number, y: number): number => {
      const [sample, share] = this.#locate(x, y);
      return this.#cosine(sample) + share * rise(sample);
    };
    const place = dot(position, this.#direction);
    return math`${value} + ${slope} * (${place} - ${frozen(place)})`;
  }

  /** ∫γ₀ cos θ_Y along the wall, from a fixed point to this one. */
  work(x: number, y: number): number {
    const [sample, share] = this.#locate(x, y);
    const [sums, sign] = sample < 0 ? [this.#sums[1], -1] : [this.#sums[0], 1];
    for (let k = sums.length; k <= sign * sample; k++)
      sums.push(sums[k - 1] + (sign * (this.#density(sign * (k - 1)) + this.#density(sign * k))) / 2);
    return (
      this.#spacing *
      (sums[sign * sample] +
        share * ((1 - share / 2) * this.#density(sample) + (share / 2) * this.#density(sample + 1)))
    );
  }
}

const known = new WeakMap<Boundary, (WallPattern | undefined)[]>();

/** For each straight wall that stays in its plane and has a Young angle that varies, its pattern. */
export function patternsOf(setting: Setting): readonly (WallPattern | undefined)[] {
  const { boundary, problem } = setting;
  const varies = (side: number): boolean => {
    const [x, y] = [variable('x'), variable('y')];
    const given = problem.sides[side];
    const cosine = given.kind === 'wall' && !given.through && !given.shift ? given.wetting?.cosine : undefined;
    return cosine !== undefined && [...variablesOf([toScalar(cosine(x, y))])].some((used) => used === x || used === y);
  };
  if (!known.has(boundary))
    known.set(
      boundary,
      problem.sides.map((_, side) => (varies(side) ? new WallPattern(setting, side) : undefined)),
    );
  return known.get(boundary)!;
}
