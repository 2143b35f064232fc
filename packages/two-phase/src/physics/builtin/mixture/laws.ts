import { compileFunction, derivative, math, sum, variable, type ScalarLike } from '@meniscus/expression';
import { mixedMonomers } from '@meniscus/isotherms';
import { field, P2, type Integral, type ScalarField } from '@meniscus/spaces';
import type { Binding } from '../../api.js';
import { AT_NODES, BELOW_CMC, CAPPED_SLOPE, LEAST_FALL, Tangent, TangentGuide } from '../tangents.js';
import type { Blend, Solvent } from './blend.js';
import type { LayerState } from './layer.js';

/** The exchange of the surfactants in one fluid with the layer. */
class Exchange {
  readonly integrands: readonly ScalarLike[];
  readonly #members: Solvent['members'];
  readonly #concentrations: readonly ScalarField[];
  /** The concentrations at the nodes of the interfaces; and for each node, those at its present tangents. */
  readonly #beside: readonly ScalarField[];
  readonly #touched: number[][] = [];
  readonly #fluxes: readonly (ScalarField | undefined)[];
  readonly #drives: readonly Tangent[];
  /** For each member, its activity and then the slopes of that by each concentration. */
  readonly #activities: readonly (readonly ((...concentrations: number[]) => number)[])[];

  constructor({ fluid, members }: Solvent, on: Binding, coverages: readonly ScalarField[]) {
    this.#members = members;
    this.#concentrations = members.map(({ species }) => on.field(`${species.prefix}${fluid} concentration`));
    this.#beside = members.map(() => field(on.interfaces, P2));
    this.#fluxes = members.map(({ species }) =>
      species.rate > 0 ? on.field(`${species.prefix}${fluid} flux`) : undefined,
    );
    this.#drives = members.map(() => new Tangent(on, [...coverages, ...this.#concentrations]));
    this.integrands = this.#fluxes.map((flux, k) =>
      flux ? math`(${1 / members[k].species.rate} * ${flux} - ${this.#drives[k].expression}) * ${flux.test}` : 0,
    );
    const totals = members.map((_, k) => variable(`total ${k}`));
    this.#activities = mixedMonomers(
      totals,
      members.map(({ cmc }) => cmc),
    ).map((free, k) => {
      const { affinity, species } = members[k];
      const activity = math`${affinity} * (${free} + ${species.solutions.length > 1 ? CAPPED_SLOPE : 0} * (${totals[k]} - ${free}))`;
      return [activity, ...totals.map((total) => derivative(activity, total))].map((law) =>
        compileFunction(law, totals),
      );
    });
  }

  read(): void {
    this.#beside.forEach((own, k) => own.set(this.#concentrations[k]));
  }

  /** Among micelles a tangent offers any flux, and so drains the solution. The next is taken just below the CMC. */
  #trusted(node: number, isGuess: boolean, found: readonly number[]): readonly number[] {
    if (isGuess) return found;
    const last = this.#touched[node];
    const saturation = (values: readonly number[]): number =>
      values.reduce((total, value, k) => total + value / (this.#members[k].cmc ?? Infinity), 0);
    if (saturation(last) < 1) return found.map((value, k) => Math.max(value, LEAST_FALL * last[k]));
    const share = Math.max(0, (BELOW_CMC - saturation(found)) / (saturation(last) - saturation(found)));
    return saturation(found) >= BELOW_CMC ? found : found.map((value, k) => value + share * (last[k] - value));
  }

  /** Takes the tangents of the kinetics at one node. Gives the change of each coverage that the true kinetics would make in the step. */
  touch(
    { layer }: Blend,
    node: number,
    isGuess: boolean,
    state: LayerState,
    crowdingSlopes: readonly number[],
    inverseStep: number,
  ): number[] {
    const found = this.#beside.map(({ values }) => Math.max(0, values[node]));
    const point = (this.#touched[node] = [...this.#trusted(node, isGuess, found)]);
    const gains = state.coverages.map(() => 0);
    this.#members.forEach(({ index, species }, k) => {
      const flux = this.#fluxes[k];
      if (!flux) return;
      const [activity, ...activitySlopes] = this.#activities[k].map((law) => law(...point));
      const { value, slopes } = layer.rate(state, crowdingSlopes, index, activity);
      const byActivity = slopes.at(-1)!;
      this.#drives[k].touch(node, [...state.coverages, ...point], value, [
        ...slopes.slice(0, -1),
        ...activitySlopes.map((slope) => byActivity * slope),
      ]);
      const shortfall =
        value + byActivity * (this.#activities[k][0](...found) - activity) - flux.values[node] / species.rate;
      gains[index] = shortfall / (inverseStep / species.rate + Math.abs(slopes[index]));
    });
    return gains;
  }
}

/** The equation of state and the kinetics of a mixed layer, as tangents at the nodes, as for one surfactant that collapses. */
export class MixtureLaws {
  readonly terms: readonly Integral[];
  readonly #blend: Blend;
  readonly #on: Binding;
  readonly #coverages: readonly ScalarField[];
  readonly #last: readonly ScalarField[];
  /** Each surfactant's part of the layer. */
  readonly #shares: readonly ScalarField[];
  readonly #guide: TangentGuide;
  readonly #state: Tangent;
  readonly #exchanges: readonly Exchange[];

  constructor(blend: Blend, on: Binding) {
    const coverages = blend.species.map(({ prefix }) => on.field(`${prefix}coverage`));
    const guide = new TangentGuide(on, blend.elasticity, blend.layer.collapsePressure);
    this.#blend = blend;
    this.#on = on;
    this.#coverages = coverages;
    this.#last = coverages.map((coverage) => on.clock.history(coverage)[0]);
    this.#shares = coverages.map(() => field(on.interfaces, P2));
    this.#guide = guide;
    this.#state = new Tangent(on, [...coverages, guide.pressure]);
    this.#exchanges = blend.solvents.map((solvent) => new Exchange(solvent, on, coverages));
    const laws = [
      math`${this.#state.expression} * ${guide.pressure.test}`,
      ...this.#exchanges.flatMap(({ integrands }) => integrands),
    ];
    const damped = blend.layer.collapsePressure < Infinity ? coverages : [];
    this.terms = [
      on.interfaces.integral(sum(laws), AT_NODES),
      ...damped.map((coverage, i) => guide.damping(coverage, this.#shares[i])),
    ];
  }

  /** Takes the tangents at one node. Gives the error in Π that the fields have there. */
  #touch(node: number, isGuess: boolean): number {
    const { layer } = this.#blend;
    const guide = this.#guide;
    const totalOf = (values: readonly number[]): number =>
      values.reduce((total, value) => total + Math.max(0, value), 0);
    const [found, last] = [this.#coverages, this.#last].map((fields) => fields.map(({ values }) => values[node]));
    const nearest = layer.matching(found, guide.trustedSum(node, isGuess, totalOf(found), totalOf(last)), 1);
    const defect = guide.defect(node, totalOf(found), totalOf(nearest.coverages), nearest.pressure);
    const halfWay = guide.halfWay(node, isGuess, nearest.pressure);
    const state = halfWay === undefined ? nearest : layer.withPressure(nearest, halfWay);
    guide.settle(node, isGuess, state.pressure);
    this.#shares.forEach(({ values }, i) => (values[node] = state.coverages[i] / totalOf(state.coverages) || 0));

    const slopes = layer.slopes(state);
    const scale = 1 + Math.max(...slopes.pressure.map(Math.abs));
    this.#state.touch(node, [...state.coverages, state.pressure], 0, [
      ...slopes.pressure.map((slope) => -slope / scale),
      1 / scale,
    ]);
    const inverseStep = this.#on.clock.weights[0].value;
    const changes = this.#exchanges.flatMap((exchange) =>
      exchange
        .touch(this.#blend, node, isGuess, state, slopes.crowding, inverseStep)
        .map((gain, i) => Math.abs(gain * slopes.pressure[i])),
    );
    return Math.max(defect, ...changes);
  }

  /** Takes the tangents at the fields' present values, and says whether those are too far from the true laws. */
  linearise(isGuess: boolean): boolean {
    for (const exchange of this.#exchanges) exchange.read();
    return this.#guide.linearise(isGuess, (node) => this.#touch(node, isGuess));
  }
}
