import { math, parameter, vectorMath, type Parameter } from '@meniscus/expression';
import { surfaceGrad, type Integral } from '@meniscus/spaces';
import type { FlowFields } from '../flow/fields.js';
import { CURVE_RULE } from '../flow/flow.js';
import type { End } from '../problem/ends.js';

/** The diffusivity of the constraint on a flat segment, over the speed of the flow times the segment's length. */
const STIFFNESS = 10;

/**
 * A surface that comes down faster than slip or friction lets the contact line advance rolls onto the wall. It then bends
 * to the model's angle in a hook far smaller than any cell. This contact constraint stands for that hook: where the last
 * segment of the interface lies nearly flat on the wall, it moves volume toward the line within that segment. It is a term of
 * the kinematic condition, so it keeps the volume and puts no force on the fluid.
 */
export class RollingConstraint {
  readonly term: Integral;
  readonly #speed: Parameter = parameter(0);
  /** The slope below which it acts, in radians. */
  readonly #slope: Parameter = parameter(1);

  constructor(flow: FlowFields, end: End) {
    const { shape } = flow;
    const segment = flow.endSegment(end);
    const down = flow.sideNormal(end.side);
    // The sine of the angle by which the segment is flatter than that slope.
    const flatness = math`dot(${segment.normal}, sin(${this.#slope}) * ${down} - cos(${this.#slope}) * ${flow.outward(end)})`;
    const flux = math`${STIFFNESS} * ${this.#speed} * ${segment.cellSize} * max(0, ${flatness})^2 / ${this.#slope}`;
    const towardLine = vectorMath`${end.isLast ? 1 : -1} * ${segment.tangent}`;
    this.term = segment.integral(math`-${flux} * dot(${towardLine}, ${surfaceGrad(shape.test[1])})`, CURVE_RULE);
  }

  /** Sets the slope below which it acts, and the speed at which the surface may come down. */
  prepare(slope: number, speed: number): void {
    this.#slope.value = slope;
    this.#speed.value = speed;
  }
}
