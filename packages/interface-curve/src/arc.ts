import { quadratureRule } from '@meniscus/quadrature';
import type { PlanePoint } from './quadratic-curve.js';

/** The Gauss rule of this degree gives the volume under a whole circle to round-off. */
const VOLUME_DEGREE = 39;

function rotated([x, y]: PlanePoint, angle: number): PlanePoint {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

/** The angle from one vector to another, counter-clockwise, between −π and π. */
export function angleBetween([ax, ay]: PlanePoint, [bx, by]: PlanePoint): number {
  return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
}

/** The vector from one point to another. */
export function span([fromX, fromY]: PlanePoint, [toX, toY]: PlanePoint): PlanePoint {
  return [toX - fromX, toY - fromY];
}

/** A straight or circular piece of a boundary. Its parameter is the fraction of its length. */
export class Arc {
  /** Where it starts. */
  readonly from: PlanePoint;
  /** Where it ends. */
  readonly to: PlanePoint;
  /** The angle in radians by which it turns left on the way; 0 if it is straight. */
  readonly turn: number;
  /** Its length. */
  readonly length: number;
  /** The unit vector along its chord. */
  readonly #chord: PlanePoint;

  /** The turn must be less than a whole one. */
  constructor(from: PlanePoint, to: PlanePoint, turn = 0) {
    const [x, y] = span(from, to);
    const chord = Math.hypot(x, y);
    this.from = from;
    this.to = to;
    this.turn = turn;
    this.length = turn === 0 ? chord : (chord * turn) / (2 * Math.sin(turn / 2));
    this.#chord = [x / chord, y / chord];
  }

  /** The arc through three points. */
  static through(from: PlanePoint, middle: PlanePoint, to: PlanePoint): Arc {
    return new Arc(from, to, 2 * angleBetween(span(from, middle), span(middle, to)));
  }

  /** The sides of a domain. Side `k` starts at corner `k`. */
  static around(corners: readonly PlanePoint[], turns: readonly number[] = []): Arc[] {
    return corners.map((corner, k) => new Arc(corner, corners[(k + 1) % corners.length], turns[k]));
  }

  /** Its curvature, positive if it turns left. */
  get curvature(): number {
    return this.turn / this.length;
  }

  /** The centre of its circle. A straight arc has none. */
  get centre(): PlanePoint | undefined {
    if (this.turn === 0) return undefined;
    const [x, y] = this.tangent(0);
    return [this.from[0] - y / this.curvature, this.from[1] + x / this.curvature];
  }

  /** The point at a parameter. */
  at(share: number): PlanePoint {
    const { from, to, turn } = this;
    if (share === 1) return to;
    if (turn === 0) return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
    const [x, y] = this.tangent(share / 2);
    const chord = (2 * Math.sin((share * turn) / 2)) / this.curvature;
    return [from[0] + chord * x, from[1] + chord * y];
  }

  /** The unit tangent at a parameter. */
  tangent(share: number): PlanePoint {
    return this.turn === 0 ? this.#chord : rotated(this.#chord, (share - 0.5) * this.turn);
  }

  /** The parameter of a point's foot, which may lie beyond the ends, and the point's height on the left. */
  place(point: PlanePoint): [share: number, height: number] {
    const { centre } = this;
    if (!centre) {
      const [x, y] = span(this.from, point);
      const [alongX, alongY] = this.#chord;
      return [(x * alongX + y * alongY) / this.length, y * alongX - x * alongY];
    }
    const radial = span(centre, point);
    return [
      0.5 + angleBetween(span(centre, this.at(0.5)), radial) / this.turn,
      1 / this.curvature - Math.sign(this.turn) * Math.hypot(...radial),
    ];
  }

  /** The parameter of its point nearest to another, and the distance between the two. */
  nearest(point: PlanePoint): [share: number, distance: number] {
    const share = Math.max(0, Math.min(1, this.place(point)[0]));
    return [share, Math.hypot(...span(this.at(share), point))];
  }

  /** $\int x\,dy$, or $\int \pi x^2\,dy$ if revolved, between two parameters. */
  volume(revolved: boolean, from = 0, to = 1): number {
    const { points, weights } = quadratureRule('line', this.turn === 0 ? 3 : VOLUME_DEGREE);
    return weights.reduce((total, weight, k) => {
      const share = from + points[k] * (to - from);
      const [x] = this.at(share);
      return total + weight * (to - from) * this.length * this.tangent(share)[1] * (revolved ? Math.PI * x * x : x);
    }, 0);
  }
}
