import { conservativeLimiter, restoreAmount } from '@meniscus/ale';
import { functionals } from '@meniscus/assembly';
import type { Problem } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { Integral, ScalarField } from '@meniscus/spaces';
import { rangeOf } from './norms.js';
import { outflows, reservoirs } from './transport.js';
import { cellRule, curveRule } from './unknowns.js';
import type { Unknowns } from './unknowns.js';

/** The least and greatest value that fields may take, by their names. */
export type Ranges = Readonly<Record<string, readonly [number, number]>>;

/** The amounts that a step must keep, and the small corrections that an iteration stopped at its tolerance needs. */
export class Conservation {
  /** The fields that hold surfactant, by name. */
  readonly stores: Readonly<Record<string, ScalarField>>;
  /** The amount in each of them, and the inner fluid's `volume`. */
  readonly amounts: () => Record<string, number>;
  /** Whether no fluid enters or leaves one of the two phases, so that the inner volume is constant. */
  readonly keepsVolume: boolean;
  readonly #unknowns: Unknowns;
  readonly #limiters: Record<string, (least: number, most: number) => number> = {};
  readonly #outflow: () => { outflow: number };
  readonly #reservoirs: { concentration: ScalarField; nodes: Set<number> }[];

  constructor(unknowns: Unknowns) {
    const { setting, coverage, solutes, regions, fields } = (this.#unknowns = unknowns);
    const { capacity = 1 } = setting.problem.surfactant ?? {};
    const held: [ScalarField, Integral][] = coverage
      ? [[coverage, coverage.domain.integral(math`${capacity} * ${coverage}`, curveRule)]]
      : [];
    for (const { concentration, walls } of solutes) {
      held.push([concentration, concentration.domain.integral(concentration, cellRule)]);
      for (const { adsorption, coverage: load } of walls)
        held.push([load, load.domain.integral(math`${capacity * adsorption.capacity} * ${load}`, cellRule)]);
    }
    const nameOf = (store: ScalarField): string => Object.keys(fields).find((name) => fields[name] === store)!;
    this.stores = Object.fromEntries(held.map(([store]) => [nameOf(store), store]));
    this.amounts = functionals<string>({
      volume: regions[0].cells.integral(1, cellRule),
      ...Object.fromEntries(held.map(([store, amount]) => [nameOf(store), amount])),
    });
    this.keepsVolume =
      regions.some(({ cells }) =>
        setting.problem.sides.every(
          ({ kind }, side) => (kind !== 'open' && kind !== 'inflow') || unknowns.side(side, cells).count === 0,
        ),
      ) &&
      setting.problem.sides.every(
        ({ kind }, side) =>
          (kind !== 'open' && kind !== 'inflow') || regions.length === 2 || unknowns.side(side).count === 0,
      );
    this.#outflow = functionals({
      outflow: solutes.flatMap((solute) =>
        outflows(unknowns, solute).map(({ side, flux }) => side.integral(flux, cellRule)),
      ),
    });
    this.#reservoirs = solutes
      .map((solute) => ({
        concentration: solute.concentration,
        nodes: new Set(reservoirs(unknowns, solute).flatMap((side) => [...solute.concentration.nodesOn(side)])),
      }))
      .filter(({ nodes }) => nodes.size > 0);
  }

  total(amounts: Record<string, number> = this.amounts()): number {
    return Object.keys(this.stores).reduce((sum, name) => sum + amounts[name], 0);
  }

  /** The rate at which surfactant enters through the sides, in the step just solved. */
  influx(problem: Problem): number {
    let total = -this.#outflow().outflow;
    for (const { concentration, nodes } of this.#reservoirs) {
      const reactions = problem.reactions(concentration);
      for (const node of nodes) total += reactions[node];
    }
    return total;
  }

  /** Closes a step: the defects in volume and mass, which must be below `limit` of them, are put right. */
  close(volume: number, total: number, limit: number): void {
    const { setting } = this.#unknowns;
    let amounts = this.amounts();
    const defect = volume - amounts.volume;
    if (this.keepsVolume && Math.abs(defect) > 1e-15 * volume) {
      if (Math.abs(defect) > limit * volume)
        throw new NumericalError('The volume changed by more than the iteration explains.');
      const curves = this.#unknowns.curves();
      const before = curves.map((curve) => curve.volume(setting.revolved));
      // In the plane, area is linear in the move of a middle node.
      for (let round = 0; round < (setting.revolved ? 2 : 1); round++) {
        curves.forEach((curve, k) =>
          curve.inflate(before[k] + defect / curves.length - curve.volume(setting.revolved), setting.revolved),
        );
      }
      this.#unknowns.setCurves(curves);
      amounts = this.amounts();
    }
    restoreAmount(
      Object.values(this.stores).map(({ values }) => values),
      this.total(amounts),
      total,
      limit,
    );
  }

  /**
   * The range that the maximum principle allows each solution, given the range so far: Φ stays between its start value and
   * the values that have been in equilibrium with the interface.
   */
  widenedRanges(ranges: Ranges): Ranges {
    const { setting, coverage, solutes } = this.#unknowns;
    return Object.fromEntries(
      solutes.flatMap(({ phase, flux, walls }) => {
        if (!flux || walls.length > 0) return [];
        const [name, { affinity, initial }] = [`${phase.name} concentration`, phase.solution!];
        const [least, most] = rangeOf([coverage!.values]).map(
          (value) => setting.problem.surfactant!.isotherm.at.activity(Math.max(0, value)) / affinity,
        );
        return [[name, [Math.min(least, ranges[name]?.[0] ?? initial), Math.max(most, ranges[name]?.[1] ?? initial)]]];
      }),
    );
  }

  /** Puts each field into its range, by default that of positive numbers, at no cost in mass. */
  keepInRange(ranges: Ranges): void {
    let total: number | undefined;
    for (const [name, store] of Object.entries(this.stores)) {
      const [least, most] = ranges[name] ?? [0, Infinity];
      const [low, high] = rangeOf([store.values]);
      if (low >= least * (1 - 1e-12) && high <= most * (1 + 1e-12)) continue;
      total ??= this.total();
      this.#limiters[name] ??= conservativeLimiter(
        store,
        store.domain === this.#unknowns.interfaces ? curveRule : cellRule,
      );
      this.#limiters[name](least, most);
    }
    if (total !== undefined)
      restoreAmount(
        Object.values(this.stores).map(({ values }) => values),
        this.total(),
        total,
        1e-3 * this.#unknowns.setting.tolerance,
      );
  }
}
