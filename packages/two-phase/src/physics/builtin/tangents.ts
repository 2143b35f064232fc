// The laws of a layer as tangents at the nodes, which are taken again until they fit.
import { cellAxes } from '@meniscus/ale';
import { functionals } from '@meniscus/assembly';
import { dot, math, sum, vectorMath, type Scalar, type ScalarLike } from '@meniscus/expression';
import { field, P2, surfaceGrad, type Integral, type ScalarField } from '@meniscus/spaces';
import type { Binding } from '../api.js';

/** One equation at each node of an interface. */
export const AT_NODES = { rule: 'simpson', planar: true } as const;
/** A step is solved again if its tension is off by this fraction at any node, by the number of solves so far. A node at the corner may cycle. */
const GREATEST_DEFECT = [0.1, 0.1, 0.1, 0.15, 0.2, 0.3];
/**
 * Or in the mean by this times tolerance^1.5, which doubles with each solve, up to the tolerance. A defect above the error of
 * one step feeds ripples that no shorter step removes.
 */
const MEAN_DEFECT = 2;
/** What stands for the least tension of a layer that does not collapse. */
const USUAL_TENSION = 0.3;
/** A relative error in Γ counts as this multiple of an error in γ/γ₀. */
const COVERAGE_WEIGHT = 2;
/** A guess is trusted this far from the last step's values, and Π falls by at most the second number from one tangent to the next. */
const GUESS_REACH = 0.3;
const SOLVE_REACH = 1;
/** Near collapse: the mobility of the layer over h/μ, its upwind diffusivity over |u|h, and the power of Π that turns them on. */
const DAMPING = { mobility: 0.03, upwind: 0.5, exponent: 8 };
/** With two solutions, the activity keeps this fraction of its slope above the CMC. Nothing else would divide the flux between them. */
export const CAPPED_SLOPE = 1e-5;
/** The fraction of the CMC at which the corner of the activity has its lower slope. */
export const BELOW_CMC = 0.999;
/** Below it, the concentration falls to no less than this fraction from one tangent to the next. */
export const LEAST_FALL = 0.4;

/** A law at the nodes, as a linear function of some fields. */
export class Tangent {
  readonly expression: Scalar;
  readonly #offset: Float64Array;
  readonly #slopes: Float64Array[];

  constructor(on: Binding, inputs: readonly ScalarField[]) {
    const offset = field(on.interfaces, P2);
    const slopes = inputs.map(() => field(on.interfaces, P2));
    this.expression = inputs.reduce((total, input, k) => math`${total} + ${slopes[k]} * ${input}`, offset.symbol);
    this.#offset = offset.values;
    this.#slopes = slopes.map(({ values }) => values);
  }

  /** Makes it touch the law at a node, where the inputs are `point`. */
  touch(node: number, point: readonly number[], value: number, slopes: readonly number[]): void {
    this.#offset[node] = slopes.reduce((offset, slope, k) => offset - slope * point[k], value);
    slopes.forEach((slope, k) => (this.#slopes[k][node] = slope));
  }
}

/** Says at which point of the isotherm each node takes its tangents, and whether they fit. The unknown Π is the field `surface pressure`. */
export class TangentGuide {
  readonly pressure: ScalarField;
  readonly #on: Binding;
  readonly #elasticity: number;
  readonly #collapsePressure: number;
  /** Π before the step, and at the present tangents. */
  readonly #last: ScalarField;
  readonly #touched: Float64Array;
  /** The last change of the latter. */
  readonly #moves: Float64Array;
  /** From 0 on a dilute layer to 1 at collapse. */
  readonly #nearness: ScalarField;
  readonly #defects: ScalarField;
  readonly #meanSquare: () => Record<'square' | 'length', number>;
  /** The solves of the step in hand. */
  #solves = 0;

  /** @param collapsePressure - `Infinity` if the layer does not collapse. */
  constructor(on: Binding, elasticity: number, collapsePressure: number) {
    this.pressure = on.field('surface pressure');
    this.#on = on;
    this.#elasticity = elasticity;
    this.#collapsePressure = collapsePressure;
    [this.#last] = on.clock.history(this.pressure);
    this.#touched = new Float64Array(this.pressure.values.length);
    this.#moves = new Float64Array(this.pressure.values.length);
    this.#nearness = field(on.interfaces, P2);
    this.#defects = field(on.interfaces, P2);
    this.#meanSquare = functionals({
      square: on.interfaces.integral(math`${this.#defects}^2`, AT_NODES),
      length: on.interfaces.integral(1, AT_NODES),
    });
  }

  /**
   * Damps ripples on the scale of a segment, which would carry single nodes in and out of collapse. The flow does not feel
   * the shortest one in Π, so the layer also creeps down its own pressure; and a collapsed layer has no pressure to smooth Γ.
   * @param share - This coverage's part of the whole layer.
   */
  damping(coverage: ScalarField, share: ScalarLike = 1): Integral {
    const on = this.#on;
    const { interfaces } = on;
    const mobility = math`${(DAMPING.mobility * this.#elasticity) / on.problem.inner.viscosity} * ${on.cleanTension} * ${share}`;
    const relative = vectorMath`${on.velocity} - ${on.meshVelocity}`;
    const fluxes = cellAxes(interfaces).map(({ size, direction, part }) => {
      const flux = vectorMath`${mobility} * ${surfaceGrad(this.pressure)} + ${DAMPING.upwind} * abs(${part(relative)}) * ${surfaceGrad(coverage)}`;
      return math`${size} * ${dot(flux, direction)} * ${dot(surfaceGrad(coverage.test), direction)}`;
    });
    return interfaces.integral(math`max(${this.#nearness}, 0) * ${sum(fluxes)}`, on.rule(interfaces));
  }

  /** Γ + Π at a node, with each no further from its last value than the last tangent can be trusted. */
  trustedSum(node: number, isGuess: boolean, coverage: number, lastCoverage: number): number {
    const pressure = this.pressure.values[node];
    if (!isGuess) return Math.max(0, coverage) + Math.max(pressure, this.#touched[node] - SOLVE_REACH);
    const near = (value: number, last: number, reach: number): number =>
      Math.max(last - reach, Math.min(last + reach, value));
    return (
      near(coverage, lastCoverage, GUESS_REACH * Math.max(1, lastCoverage)) +
      near(pressure, this.#last.values[node], GUESS_REACH)
    );
  }

  /** The error in Π that a node has with this coverage, given the nearest point of the isotherm. */
  defect(node: number, found: number, coverage: number, pressure: number): number {
    // A ripple below 0 beside a bare patch is the limiter's to remove, and no tangent's fault.
    return Math.max(
      Math.abs(Math.max(0, this.pressure.values[node]) - pressure),
      (COVERAGE_WEIGHT * Math.abs(Math.max(0, found) - coverage)) / Math.max(1, coverage) / this.#elasticity,
    );
  }

  /** A tangent that would swing back over the onset of collapse goes only half the way in Π, or it might swing for ever. Gives that Π. */
  halfWay(node: number, isGuess: boolean, to: number): number | undefined {
    const from = this.#touched[node];
    const crosses = from > this.#collapsePressure !== to > this.#collapsePressure;
    return !isGuess && crosses && (to - from) * this.#moves[node] < 0 ? (from + to) / 2 : undefined;
  }

  /** Notes the Π at which a node's tangents are taken. */
  settle(node: number, isGuess: boolean, pressure: number): void {
    this.#moves[node] = isGuess ? 0 : pressure - this.#touched[node];
    this.#touched[node] = pressure;
    this.#nearness.values[node] = Math.min(1, pressure / this.#collapsePressure) ** DAMPING.exponent;
  }

  /** Takes the tangents by `touch`, which gives a node's error in Π. Says whether the fields are too far from the true laws. */
  linearise(isGuess: boolean, touch: (node: number) => number): boolean {
    const defects = this.#defects.values;
    let greatest = 0;
    for (let node = 0; node < defects.length; node++) {
      defects[node] = this.#elasticity * touch(node);
      greatest = Math.max(greatest, defects[node]);
    }
    const { square, length } = this.#meanSquare();
    const leastTension =
      this.#collapsePressure < Infinity ? 1 - this.#elasticity * this.#collapsePressure : USUAL_TENSION;
    const { tolerance } = this.#on;
    this.#solves = isGuess ? 0 : this.#solves + 1;
    const atNode = GREATEST_DEFECT[Math.min(this.#solves, GREATEST_DEFECT.length - 1)];
    const allowed = Math.min(tolerance, MEAN_DEFECT * tolerance ** 1.5 * 2 ** (this.#solves - 1));
    return greatest > atNode * leastTension || Math.sqrt(square / length) > allowed;
  }
}
