import { compileFunction, derivative, math, toScalar, variable } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { Arc, type PlanePoint } from '@meniscus/interface-curve';
import { demand } from './check.js';
import type { Side } from './types.js';

/** Two sides are parallel if the sine of their angle is below this. */
const PARALLEL = 1e-9;

/** A quantity that a side has at each time. */
export class Schedule {
  readonly isConstant: boolean;
  readonly at: (time: number) => number;
  readonly rateAt: (time: number) => number;
  readonly #build: (time: Scalar) => ScalarLike;

  constructor(given: number | ((time: Scalar) => ScalarLike)) {
    const time = variable('time');
    this.#build = typeof given === 'number' ? () => given : given;
    const expression = this.of(time);
    const { constant } = expression;
    this.isConstant = constant !== undefined;
    this.at = constant === undefined ? compileFunction(expression, [time]) : () => constant;
    this.rateAt = constant === undefined ? compileFunction(derivative(expression, time), [time]) : () => 0;
  }

  of(time: ScalarLike): Scalar {
    return toScalar(this.#build(toScalar(time)));
  }

  /** Its integral over a step, by Simpson's rule. */
  over(end: ScalarLike, step: ScalarLike): Scalar {
    if (this.isConstant) return math`${this.of(0)} * ${step}`;
    const [last, middle, first] = [0, 0.5, 1].map((share) => this.of(math`${end} - ${share} * ${step}`));
    return math`${step} * (${first} + 4 * ${middle} + ${last}) / 6`;
  }

  /** The same as a number. */
  overAt(end: number, step: number): number {
    if (this.isConstant) return this.at(0) * step;
    return (step * (this.at(end - step) + 4 * this.at(end - step / 2) + this.at(end))) / 6;
  }
}

function shiftOf(side: Side): Schedule {
  const shift = side.kind === 'wall' ? side.shift : undefined;
  if (!shift) return new Schedule(0);
  const start = new Schedule(shift).at(0);
  return new Schedule(
    toScalar(shift(variable('time'))).constant === undefined ? (time) => math`${shift(time)} - ${start}` : 0,
  );
}

/** Whether a side is a wall that moves in any way. */
export function isMoving(side: Side): boolean {
  return side.kind === 'wall' && Boolean(side.speed || side.shift);
}

/** The sides of the domain, and how its walls move. */
export class Boundary {
  /** The sides at time 0. */
  readonly start: readonly Arc[];
  /** The speed of each side along itself. */
  readonly speeds: readonly Schedule[];
  /** How far each side has moved into the domain. */
  readonly shifts: readonly Schedule[];
  /** For each corner, its move per shift of the side before it, and of the side after it. */
  readonly #moves: readonly (readonly [PlanePoint, PlanePoint])[];

  constructor(sides: readonly Side[]) {
    this.start = sides.map((side, k) => {
      const to = sides[(k + 1) % sides.length].from;
      const arc =
        side.kind === 'wall' && side.through ? Arc.through(side.from, side.through, to) : new Arc(side.from, to);
      demand(Math.abs(arc.turn) < 1.99 * Math.PI, `sides.${k}.through`, 'must lie between the corners of its side');
      return Math.abs(arc.turn) < PARALLEL ? new Arc(side.from, to) : arc;
    });
    demand(this.start.reduce((area, arc) => area + arc.volume(false), 0) > 0, 'sides', 'must run counter-clockwise');
    this.speeds = sides.map((side) => new Schedule(side.kind === 'wall' ? (side.speed ?? 0) : 0));
    this.shifts = sides.map(shiftOf);
    this.#moves = sides.map((_, corner) => this.#movesOf(sides, corner));
  }

  /** The number of the side that ends on a corner. */
  before(corner: number): number {
    return (corner + this.start.length - 1) % this.start.length;
  }

  /** The angle in radians by which the boundary turns left at a corner. It is negative on the edge of a solid. */
  turnAt(corner: number): number {
    const [ax, ay] = this.start[this.before(corner)].tangent(1);
    const [bx, by] = this.start[corner].tangent(0);
    const sine = ax * by - ay * bx;
    return Math.abs(sine) < PARALLEL && ax * bx + ay * by > 0 ? 0 : Math.atan2(sine, ax * bx + ay * by);
  }

  /** Whether a corner slides along a side as its neighbour shifts. */
  slides(corner: number): boolean {
    return this.turnAt(corner) !== 0 && [this.before(corner), corner].some((side) => !this.shifts[side].isConstant);
  }

  /** A corner's position, as expressions of time. */
  corner(corner: number, time: ScalarLike): Scalar[] {
    const [first, second] = [this.before(corner), corner].map((side) => this.shifts[side].of(time));
    const [byFirst, bySecond] = this.#moves[corner];
    return this.start[corner].from.map(
      (start, axis) => math`${start} + ${byFirst[axis]} * ${first} + ${bySecond[axis]} * ${second}`,
    );
  }

  /** A corner's position at a time. */
  cornerAt(corner: number, time: number): PlanePoint {
    const [first, second] = [this.before(corner), corner].map((side) => this.shifts[side].at(time));
    const [byFirst, bySecond] = this.#moves[corner];
    const [x, y] = this.start[corner].from.map(
      (start, axis) => start + byFirst[axis] * first + bySecond[axis] * second,
    );
    return [x, y];
  }

  /** The sides at a time. */
  at(time: number): readonly Arc[] {
    if (this.shifts.every(({ isConstant }) => isConstant)) return this.start;
    return Arc.around(
      this.start.map((_, corner) => this.cornerAt(corner, time)),
      this.start.map(({ turn }) => turn),
    );
  }

  #movesOf(sides: readonly Side[], corner: number): [PlanePoint, PlanePoint] {
    const pair = [this.before(corner), corner];
    const shifting = pair.find((side) => !this.shifts[side].isConstant);
    if (shifting === undefined)
      return [
        [0, 0],
        [0, 0],
      ];
    const key = `sides.${shifting}.shift`;
    demand(
      pair.every((side) => this.start[side].turn === 0),
      key,
      'needs a straight wall between straight sides',
    );
    const [ax, ay] = this.start[pair[0]].tangent(1);
    const [bx, by] = this.start[corner].tangent(0);
    const sine = Math.sin(this.turnAt(corner));
    if (sine !== 0)
      return [
        [bx / sine, by / sine],
        [-ax / sine, -ay / sine],
      ];
    const [first, second] = pair.map((side) => sides[side]);
    const movesAsOne = first.kind === 'wall' && second.kind === 'wall' && first.shift === second.shift;
    demand(movesAsOne, key, 'must be the same function on a side that continues this one in a straight line');
    return [
      [0, 0],
      [-by, bx],
    ];
  }
}
