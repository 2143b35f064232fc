import { findRoot } from '@meniscus/core';
import { compileFunction, derivative, math, variable } from '@meniscus/expression';
import { field, P2, type Integral, type ScalarField } from '@meniscus/spaces';
import type { Binding } from '../api.js';
import type { Chemistry } from './chemistry.js';
import { AT_NODES, BELOW_CMC, CAPPED_SLOPE, LEAST_FALL, Tangent, TangentGuide } from './tangents.js';
import type { Solution } from './types.js';

/** The exchange with one solution. */
interface Exchange {
  readonly solution: Solution;
  readonly concentration: ScalarField;
  /** The concentration at the nodes of the interfaces. */
  readonly beside: ScalarField;
  /** The same at the present tangents. */
  readonly touched: Float64Array;
  readonly flux: ScalarField;
  readonly drive: Tangent;
}

/**
 * The equation of state and the kinetics of a layer that can collapse. Near saturation its pressure rises by decades over a
 * change of 1e-3 in Γ and then levels off, and the activity has a corner at the CMC; Newton's method cycles on both. So the
 * pressure Π is an unknown, and each solve sees only the tangents of these laws at the nodes. They are taken at the point
 * of the isotherm that has the same Γ + Π, which is well defined on its steep part and on its flat one alike.
 */
export class TangentLaws {
  readonly terms: readonly Integral[];
  readonly #chemistry: Chemistry;
  readonly #on: Binding;
  readonly #coverage: ScalarField;
  readonly #state: Tangent;
  readonly #exchanges: readonly Exchange[];
  /** The slopes of the rate by the coverage and by the activity. */
  readonly #rateSlopes: readonly ((coverage: number, activity: number) => number)[];
  /** Under diffusion control, the coverage cannot pass that at the CMC. */
  readonly #greatestCoverage: number;
  readonly #guide: TangentGuide;
  /** Γ before the step. */
  readonly #last: ScalarField;

  constructor(chemistry: Chemistry, on: Binding) {
    const { layer, rate, solutions } = chemistry;
    const coverage = on.field('coverage');
    const pressure = on.field('surface pressure');
    this.#chemistry = chemistry;
    this.#on = on;
    this.#coverage = coverage;
    this.#state = new Tangent(on, [coverage, pressure]);
    this.#exchanges = (rate > 0 ? solutions : []).map((solution) => {
      const concentration = on.field(`${solution.fluid} concentration`);
      const drive = new Tangent(on, [coverage, concentration]);
      return {
        solution,
        concentration,
        drive,
        beside: field(on.interfaces, P2),
        touched: new Float64Array(coverage.values.length),
        flux: on.field(`${solution.fluid} flux`),
      };
    });
    const integrand = this.#exchanges.reduce(
      (total, { flux, drive }) => math`${total} + (${1 / rate} * ${flux} - ${drive.expression}) * ${flux.test}`,
      math`${this.#state.expression} * ${pressure.test}`,
    );
    [this.#last] = on.clock.history(coverage);
    this.#guide = new TangentGuide(on, chemistry.elasticity, layer.at.pressure(chemistry.collapseCoverage!));
    this.terms = [on.interfaces.integral(integrand, AT_NODES), this.#guide.damping(coverage)];
    const inputs = [variable('coverage'), variable('activity')];
    this.#rateSlopes = inputs.map((input) =>
      compileFunction(derivative(layer.rate(inputs[0], inputs[1]), input), inputs),
    );
    const cap = Math.min(...solutions.map(({ affinity, cmc = Infinity }) => affinity * cmc));
    this.#greatestCoverage = rate === Infinity ? layer.at.coverage(cap) : Infinity;
  }

  /** The coverage on the isotherm at which Γ + Π has this value. */
  #coverageAt(sum: number): number {
    const { at } = this.#chemistry.layer;
    if (!(sum > 0)) return 0;
    return findRoot(
      (coverage) => coverage + at.pressure(coverage) - sum,
      0,
      Math.min(sum, this.#greatestCoverage),
      1e-12,
    );
  }

  /** Takes the tangents at one node. Gives the error in Π that the fields have there. */
  #touch(node: number, isGuess: boolean): number {
    const { layer, rate } = this.#chemistry;
    const { at } = layer;
    const guide = this.#guide;
    const found = this.#coverage.values[node];
    const nearest = this.#coverageAt(guide.trustedSum(node, isGuess, found, this.#last.values[node]));
    let defect = guide.defect(node, found, nearest, at.pressure(nearest));
    const halfWay = guide.halfWay(node, isGuess, at.pressure(nearest));
    const coverage = halfWay === undefined ? nearest : at.coverageAtPressure(halfWay);
    const pressure = at.pressure(coverage);
    guide.settle(node, isGuess, pressure);
    const slope = Math.max(coverage, Number.EPSILON) * at.convexity(Math.max(coverage, Number.EPSILON));
    this.#state.touch(node, [coverage, pressure], 0, [-slope / (1 + slope), 1 / (1 + slope)]);
    for (const { solution, beside, touched, flux, drive } of this.#exchanges) {
      const { affinity, cmc = Infinity } = solution;
      const cappedSlope = this.#exchanges.length > 1 ? CAPPED_SLOPE : 0;
      const activityAt = (bulk: number): number => affinity * (bulk < cmc ? bulk : cmc + cappedSlope * (bulk - cmc));
      const concentration = Math.max(0, beside.values[node]);
      // Above the CMC a tangent offers any flux, and so drains the solution. The next is taken just below that corner.
      const least = isGuess ? 0 : touched[node] < cmc ? LEAST_FALL * touched[node] : BELOW_CMC * cmc;
      const point = (touched[node] = Math.max(least, concentration));
      const activity = activityAt(point);
      const [byCoverage, byActivity] = this.#rateSlopes.map((rateSlope) => rateSlope(coverage, activity));
      drive.touch(node, [coverage, point], at.rate(coverage, activity), [
        byCoverage,
        byActivity * affinity * (point < cmc ? 1 : cappedSlope),
      ]);
      // The coverage that this node would gain in the step if its flux followed the true kinetics.
      const shortfall = at.rate(coverage, activityAt(concentration)) - flux.values[node] / rate;
      const gain = shortfall / (this.#on.clock.weights[0].value / rate + Math.abs(byCoverage));
      defect = Math.max(defect, Math.abs(at.pressure(Math.max(0, coverage + gain)) - pressure));
    }
    return defect;
  }

  /** Takes the tangents at the fields' present values, and says whether those are too far from the true laws. */
  linearise(isGuess: boolean): boolean {
    for (const { beside, concentration } of this.#exchanges) beside.set(concentration);
    return this.#guide.linearise(isGuess, (node) => this.#touch(node, isGuess));
  }
}
