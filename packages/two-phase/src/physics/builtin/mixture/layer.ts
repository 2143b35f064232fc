import { findRoot } from '@meniscus/core';
import { compileFunction, derivative, variable } from '@meniscus/expression';
import type { Mixture } from '@meniscus/isotherms';

/** The greatest fraction by which compression beyond collapse lowers the tension. */
const FURTHER_FALL = 0.03;
/** No monolayer has a greater total coverage. */
const GREATEST_COVERAGE = 1e3;

/** A state of a mixed layer. */
export interface LayerState {
  readonly coverages: readonly number[];
  /** The area that its surfactant would take as a monolayer, over the area that it has. It is above 1 after collapse. */
  readonly crowding: number;
  /** The coverages of that monolayer. */
  readonly monolayer: readonly number[];
  readonly pressure: number;
}

/** A law's value, and its slopes by each coverage. */
export interface Linearised {
  readonly value: number;
  readonly slopes: readonly number[];
}

const dotProduct = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((total, value, k) => total + value * b[k], 0);

/**
 * A mixture that may collapse, on plain numbers. Its energy is the least of A e(θ/A) + W(A) over the crowding A ≥ 1, where
 * W′ = Π_c + Δ(1 − 1/A²)/2. That is convex, has the monolayer's potentials, and the pressure Π_c + Δ(1 − 1/A) after collapse.
 */
export class MixedLayer {
  readonly isotherm: Mixture;
  /** Π_c; `Infinity` if it does not collapse. */
  readonly collapsePressure: number;
  /** Δ. */
  readonly #rise: number;
  /** For each rate, its slopes by each coverage, and then by its own activity. */
  readonly #rateSlopes: readonly (readonly ((...values: number[]) => number)[])[];

  constructor(isotherm: Mixture, elasticity: number, collapseTension: number | undefined) {
    this.isotherm = isotherm;
    this.collapsePressure = collapseTension === undefined ? Infinity : (1 - collapseTension) / elasticity;
    this.#rise = (FURTHER_FALL * (collapseTension ?? 0)) / elasticity;
    const thetas = isotherm.capacities.map((_, i) => variable(`coverage ${i}`));
    const activity = variable('activity');
    const inputs = [...thetas, activity];
    this.#rateSlopes = isotherm
      .rates(
        thetas,
        thetas.map(() => activity),
      )
      .map((rate) => inputs.map((input) => compileFunction(derivative(rate, input), inputs)));
  }

  /** The monolayer's pressure at a total coverage of some composition; `Infinity` if that is more than it holds. */
  #pressureAt(shares: readonly number[], total: number): number {
    const pressure = this.isotherm.at.pressure(shares.map((share) => share * total));
    return Number.isNaN(pressure) ? Infinity : pressure;
  }

  /** The total coverage at which the monolayer has a pressure. */
  #totalAt(shares: readonly number[], pressure: number): number {
    return findRoot((total) => this.#pressureAt(shares, total) - pressure, 0, GREATEST_COVERAGE);
  }

  #monolayer(shares: readonly number[], total: number): LayerState {
    const coverages = shares.map((share) => share * total);
    return { coverages, crowding: 1, monolayer: coverages, pressure: this.#pressureAt(shares, total) };
  }

  #collapsed(shares: readonly number[], crowding: number): LayerState {
    const total = this.#totalAt(shares, this.collapsePressure + (this.#rise / 2) * (1 - crowding ** -2));
    const monolayer = shares.map((share) => share * total);
    const pressure = this.collapsePressure + this.#rise * (1 - 1 / crowding);
    return { coverages: monolayer.map((coverage) => crowding * coverage), crowding, monolayer, pressure };
  }

  /** The state with the composition of some coverages, at which their total plus `weight` times the pressure is `target`. */
  matching(coverages: readonly number[], target: number, weight: number): LayerState {
    const whole = coverages.reduce((total, coverage) => total + Math.max(0, coverage), 0);
    const shares = coverages.map((coverage) => (whole > 0 ? Math.max(0, coverage) / whole : 1 / coverages.length));
    const excess = ({ coverages: own, pressure }: LayerState): number =>
      pressure === Infinity ? Infinity : own.reduce((a, b) => a + b) + weight * pressure - target;
    if (!(target > 0)) return this.#monolayer(shares, 0);
    let total = findRoot((trial) => excess(this.#monolayer(shares, trial)), 0, target, 1e-13);
    while (this.#pressureAt(shares, total) === Infinity) total *= 1 - 1e-12;
    const state = this.#monolayer(shares, total);
    if (state.pressure <= this.collapsePressure) return state;
    const most = target / this.#totalAt(shares, this.collapsePressure);
    return this.#collapsed(
      shares,
      findRoot((crowding) => excess(this.#collapsed(shares, crowding)), 1, Math.max(1, most), 1e-12),
    );
  }

  /** The state that has some coverages. */
  stateAt(coverages: readonly number[]): LayerState {
    return this.matching(
      coverages,
      coverages.reduce((total, coverage) => total + Math.max(0, coverage), 0),
      0,
    );
  }

  /** The state with the composition of another, at a pressure. */
  withPressure({ monolayer }: LayerState, pressure: number): LayerState {
    const whole = monolayer.reduce((a, b) => a + b);
    const shares = monolayer.map((coverage) => (whole > 0 ? coverage / whole : 1 / monolayer.length));
    const beyond = pressure - this.collapsePressure;
    return beyond > 0
      ? this.#collapsed(shares, 1 / (1 - beyond / this.#rise))
      : this.#monolayer(shares, this.#totalAt(shares, pressure));
  }

  energy({ monolayer, crowding: A }: LayerState): number {
    const work = A > 1 ? this.collapsePressure * (A - 1) + (this.#rise / 2) * (A - 2 + 1 / A) : 0;
    return A * this.isotherm.at.energy(monolayer) + work;
  }

  /** The slopes of the pressure, and of the crowding, by each coverage. */
  slopes({ monolayer, crowding: A }: LayerState): Record<'pressure' | 'crowding', number[]> {
    const least = monolayer.map((coverage) => Math.max(coverage, 1e-12));
    const own = this.isotherm.at.convexity(least).map((row) => dotProduct(row, least));
    if (A === 1) return { pressure: own, crowding: own.map(() => 0) };
    const crowding = own.map((slope) => slope / (this.#rise / A ** 2 + dotProduct(own, monolayer)));
    return { pressure: crowding.map((slope) => (slope * this.#rise) / A ** 2), crowding };
  }

  /** A surfactant's rate of adsorption at an activity, which goes with the monolayer's area. The last slope is by that activity. */
  rate(
    { monolayer, crowding: A }: LayerState,
    crowdingSlopes: readonly number[],
    species: number,
    activity: number,
  ): Linearised {
    const own = this.isotherm.at.rates(
      monolayer,
      monolayer.map(() => activity),
    )[species];
    const slopes = this.#rateSlopes[species].map((slope) => slope(...monolayer, activity));
    const byCrowding = own - dotProduct(monolayer, slopes);
    return {
      value: A * own,
      slopes: [...crowdingSlopes.map((slope, j) => slopes[j] + byCrowding * slope), A * slopes.at(-1)!],
    };
  }
}
