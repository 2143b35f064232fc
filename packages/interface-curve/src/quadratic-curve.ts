import { InputError } from '@meniscus/core';
import { quadratureRule, type QuadratureRule } from '@meniscus/quadrature';

/** Exact for the volume of a revolved parabola. */
let gauss: QuadratureRule | undefined;
const segmentRule = (): QuadratureRule => (gauss ??= quadratureRule('line', 5));
let finerGauss: QuadratureRule | undefined;
const densityRule = (): QuadratureRule => (finerGauss ??= quadratureRule('line', 7));

/** A point or a vector in the plane. */
export type PlanePoint = readonly [x: number, y: number];

/**
 * A plane curve of parabolic segments. Its parameter runs from 0 to `segments`, with a vertex at each whole number and a
 * middle node at each half. A closed curve repeats its first node at the end.
 */
export class QuadraticCurve {
  /** x and y of each node in turn: vertex, middle, vertex, … */
  readonly nodes: Float64Array;
  /** The number of segments. */
  readonly segments: number;

  /** Keeps the array. */
  constructor(nodes: Float64Array) {
    if (nodes.length < 6 || nodes.length % 4 !== 2 || !nodes.every(Number.isFinite)) {
      throw new InputError('A quadratic curve needs an odd number of finite points, at least three.');
    }
    this.nodes = nodes;
    this.segments = (nodes.length - 2) / 4;
  }

  /** The curve through equally spaced points of a path, whose argument runs from 0 to 1. */
  static along(path: (share: number) => PlanePoint, segments: number, closed = false): QuadraticCurve {
    const count = 2 * segments;
    return new QuadraticCurve(
      Float64Array.from(
        Array.from({ length: count + 1 }, (_, k) => path(closed && k === count ? 0 : k / count)).flat(),
      ),
    );
  }

  /** Whether it ends where it starts. */
  get isClosed(): boolean {
    return this.nodes[0] === this.nodes.at(-2) && this.nodes[1] === this.nodes.at(-1);
  }

  /** The value at a parameter, or its first or second derivative, of data laid out like the nodes with `stride` numbers each. */
  interpolate(values: ArrayLike<number>, parameter: number, stride = 1, component = 0, order: 0 | 1 | 2 = 0): number {
    const segment = Math.max(0, Math.min(this.segments - 1, Math.floor(parameter)));
    const s = parameter - segment;
    const at = 2 * segment * stride + component;
    const start = values[at];
    const middle = values[at + stride] - start;
    const end = values[at + 2 * stride] - start;
    const bend = 2 * end - 4 * middle;
    if (order === 0) return s === 1 ? values[at + 2 * stride] : start + s * (end + (s - 1) * bend);
    return order === 1 ? end + (2 * s - 1) * bend : 2 * bend;
  }

  /** The position at a parameter, or its first or second derivative. */
  at(parameter: number, order: 0 | 1 | 2 = 0): PlanePoint {
    return [this.interpolate(this.nodes, parameter, 2, 0, order), this.interpolate(this.nodes, parameter, 2, 1, order)];
  }

  /** The unit normal: the direction of travel turned clockwise. */
  normal(parameter: number): PlanePoint {
    const x = this.interpolate(this.nodes, parameter, 2, 0, 1);
    const y = this.interpolate(this.nodes, parameter, 2, 1, 1);
    const speed = Math.sqrt(x * x + y * y);
    return [y / speed, -x / speed];
  }

  /** The curvature in the plane, positive where the curve turns left. */
  curvature(parameter: number): number {
    const x = this.interpolate(this.nodes, parameter, 2, 0, 1);
    const y = this.interpolate(this.nodes, parameter, 2, 1, 1);
    const bendX = this.interpolate(this.nodes, parameter, 2, 0, 2);
    const bendY = this.interpolate(this.nodes, parameter, 2, 1, 2);
    return (x * bendY - y * bendX) / (x * x + y * y) ** 1.5;
  }

  /** The least and greatest value of one coordinate. */
  range(axis: 0 | 1): [least: number, greatest: number] {
    const { nodes } = this;
    let least = nodes[4 * this.segments + axis];
    let greatest = least;
    for (let segment = 0; segment < this.segments; segment++) {
      const turn = -this.interpolate(nodes, segment, 2, axis, 1) / this.interpolate(nodes, segment, 2, axis, 2);
      const start = nodes[4 * segment + axis];
      const extreme = turn > 0 && turn < 1 ? this.interpolate(nodes, segment + turn, 2, axis) : start;
      least = Math.min(least, start, extreme);
      greatest = Math.max(greatest, start, extreme);
    }
    return [least, greatest];
  }

  /** $\int x\,dy$, or $\int \pi x^2\,dy$ if revolved, between two parameters: the volume between the curve and the y axis. */
  volume(revolved: boolean, from = 0, to: number = this.segments): number {
    const { points, weights } = segmentRule();
    let total = 0;
    for (let start = from; start < to; start = Math.floor(start) + 1) {
      const length = Math.min(to, Math.floor(start) + 1) - start;
      for (let k = 0; k < weights.length; k++) {
        const x = this.interpolate(this.nodes, start + length * points[k], 2, 0);
        total +=
          length *
          weights[k] *
          (revolved ? Math.PI * x * x : x) *
          this.interpolate(this.nodes, start + length * points[k], 2, 1, 1);
      }
    }
    return total;
  }

  /** The same curve, run backward. */
  reversed(): QuadraticCurve {
    return new QuadraticCurve(this.nodes.map((_, k) => this.nodes[this.nodes.length - 2 - k + 2 * (k % 2)]));
  }

  /**
   * The contact angle in radians at the first or the last end, through the region on the curve's left. `outward` is the
   * unit vector along the wall, out of that region. The angle lies between −π/2 and 3π/2, so a curve that has passed
   * through the wall shows it.
   */
  contactAngle(isLast: boolean, outward: PlanePoint): number {
    const [x, y] = this.at(isLast ? this.segments : 0, 1);
    const along = (x * outward[0] + y * outward[1]) * (isLast ? 1 : -1);
    const angle = Math.atan2(y * outward[0] - x * outward[1], along);
    return angle < -Math.PI / 2 ? angle + 2 * Math.PI : angle;
  }

  /** The integral of nodal values over the curve, or its surface of revolution, between two parameters. */
  integral(values: ArrayLike<number>, revolved: boolean, from = 0, to: number = this.segments): number {
    const { points, weights } = densityRule();
    let total = 0;
    for (let start = from; start < to; start = Math.floor(start) + 1) {
      const length = Math.min(to, Math.floor(start) + 1) - start;
      for (let k = 0; k < weights.length; k++) {
        const parameter = start + length * points[k];
        const ring = revolved ? 2 * Math.PI * this.interpolate(this.nodes, parameter, 2, 0) : 1;
        total +=
          length * weights[k] * ring * Math.hypot(...this.at(parameter, 1)) * this.interpolate(values, parameter);
      }
    }
    return total;
  }

  /**
   * Carries a density from this curve to one whose nodes lie at the given parameters. Vertices take the interpolated value,
   * and each middle node the one that gives its segment the amount of the arc that it replaces.
   */
  remap(
    values: ArrayLike<number>,
    onto: QuadraticCurve,
    parameters: ArrayLike<number>,
    revolved: boolean,
  ): Float64Array {
    const result = Float64Array.from(parameters, (parameter) => this.interpolate(values, parameter));
    const middles = result.map((_, node) => node % 2);
    for (let segment = 0; segment < onto.segments; segment++) {
      const wanted = this.integral(values, revolved, parameters[2 * segment], parameters[2 * segment + 2]);
      const present = onto.integral(result, revolved, segment, segment + 1);
      result[2 * segment + 1] += (wanted - present) / onto.integral(middles, revolved, segment, segment + 1);
    }
    return result;
  }

  /** The parameter of the point nearest to (x, y). */
  nearest(x: number, y: number): number {
    const { nodes } = this;
    let parameter = 0;
    let least = Infinity;
    for (let at = 0; at + 2 < nodes.length; at += 2) {
      const dx = nodes[at + 2] - nodes[at];
      const dy = nodes[at + 3] - nodes[at + 1];
      const share = Math.max(0, Math.min(1, ((x - nodes[at]) * dx + (y - nodes[at + 1]) * dy) / (dx * dx + dy * dy)));
      const squared = (nodes[at] + share * dx - x) ** 2 + (nodes[at + 1] + share * dy - y) ** 2;
      if (squared < least) {
        least = squared;
        parameter = at / 4 + share / 2;
      }
    }
    for (let round = 0; round < 4; round++) {
      const dx = this.interpolate(nodes, parameter, 2, 0, 1);
      const dy = this.interpolate(nodes, parameter, 2, 1, 1);
      const along =
        (x - this.interpolate(nodes, parameter, 2, 0)) * dx + (y - this.interpolate(nodes, parameter, 2, 1)) * dy;
      parameter = Math.max(
        0,
        Math.min(this.segments, parameter + Math.max(-0.25, Math.min(0.25, along / (dx * dx + dy * dy)))),
      );
    }
    return parameter;
  }

  /** The parameters of the nodes of a new curve, whose segments have about the given length, and number at least `fewest`. */
  divide(size: (x: number, y: number) => number, fewest = 2): Float64Array {
    const [parameters, lengths, counts] = [[0], [0], [0]];
    for (let parameter = 0; parameter < this.segments;) {
      const step = Math.min(size(...this.at(parameter)) / Math.hypot(...this.at(parameter, 1)) / 8, 1 / 4);
      const next = Math.min(Math.floor(parameter) + 1, parameter + step);
      if (!(next > parameter) || parameters.length > 1e6)
        throw new InputError('The size along a curve must be positive, and give under 100,000 segments.');
      const length = Math.hypot(...this.at((parameter + next) / 2, 1)) * (next - parameter);
      lengths.push(lengths.at(-1)! + length);
      counts.push(counts.at(-1)! + length / size(...this.at((parameter + next) / 2)));
      parameters.push((parameter = next));
    }
    const segments = Math.max(fewest, Math.ceil(counts.at(-1)!));
    const lookUp = (keys: number[], values: number[], key: number): number => {
      const k = Math.max(
        1,
        keys.findIndex((other) => other >= key),
      );
      return values[k - 1] + ((key - keys[k - 1]) / (keys[k] - keys[k - 1])) * (values[k] - values[k - 1]);
    };
    const vertices = Array.from({ length: segments }, (_, k) =>
      lookUp(counts, lengths, (k / segments) * counts.at(-1)!),
    );
    vertices.push(lengths.at(-1)!);
    return Float64Array.from({ length: 2 * segments + 1 }, (_, k) =>
      k === 2 * segments ? this.segments : lookUp(lengths, parameters, (vertices[k >> 1] + vertices[(k + 1) >> 1]) / 2),
    );
  }

  /**
   * The curve with its nodes at the given parameters. Each middle node is then moved along the normal until its segment
   * bounds the same volume as the arc that it replaces, so volume is kept locally and to round-off.
   */
  through(parameters: ArrayLike<number>, revolved: boolean): QuadraticCurve {
    const curve = new QuadraticCurve(
      Float64Array.from(Array.from(parameters, (parameter) => this.at(parameter)).flat()),
    );
    for (let segment = 0; segment < curve.segments; segment++) {
      const wanted = this.volume(revolved, parameters[2 * segment], parameters[2 * segment + 2]);
      for (let round = 0; round < (revolved ? 4 : 1); round++)
        curve.#inflate(segment, wanted - curve.volume(revolved, segment, segment + 1), revolved);
    }
    return curve;
  }

  /** Adds a small volume to the inside, by moving the middle nodes in place. Short segments hardly move. */
  inflate(volume: number, revolved: boolean): void {
    const shares = Array.from(
      { length: this.segments },
      (_, segment) => Math.hypot(...this.at(segment + 0.5, 1)) ** 3 * (revolved ? this.at(segment + 0.5)[0] : 1),
    );
    const total = shares.reduce((a, b) => a + b);
    shares.forEach((share, segment) => this.#inflate(segment, (volume * share) / total, revolved));
  }

  /** A parabola's area is 2/3 of chord times height; revolved, the bubble's own weights give the slope. */
  #inflate(segment: number, volume: number, revolved: boolean): void {
    const { points, weights } = segmentRule();
    const normal = this.normal(segment + 0.5);
    let slope = 0;
    for (let k = 0; k < points.length; k++) {
      const s = points[k];
      const dx = this.interpolate(this.nodes, segment + s, 2, 0, 1);
      const dy = this.interpolate(this.nodes, segment + s, 2, 1, 1);
      const ring = revolved ? 2 * Math.PI * this.interpolate(this.nodes, segment + s, 2, 0) : 1;
      slope += weights[k] * 4 * s * (1 - s) * (normal[0] * dy - normal[1] * dx) * ring;
    }
    this.nodes[4 * segment + 2] += (normal[0] * volume) / slope;
    this.nodes[4 * segment + 3] += (normal[1] * volume) / slope;
  }
}
