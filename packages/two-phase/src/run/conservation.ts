import { functionals, type TimeLevel } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import { dot, math, zero } from '@meniscus/expression';
import { CELL_RULE, CURVE_RULE } from '../flow/flow.js';
import { STEP } from '../meshing/constants.js';
import type { Ranges } from '../physics/budgets.js';
import { isCrossed } from '../problem/setting.js';
import type { CoupledProblem } from './coupled.js';
import { newLedger, sumLedger, type Ledger, type Ledgers } from './state.js';

/** A relative defect of the volume below this is round-off. */
const ROUND_OFF = 1e-15;

/** The totals that a step must keep, and the small corrections that an iteration stopped at its tolerance needs. */
export class Conservation {
  readonly #discretisation: CoupledProblem;
  readonly #measure: () => Record<string, number>;
  /** The ledgers of the outputs that are summed in time. */
  readonly #sums: readonly string[];

  constructor(discretisation: CoupledProblem) {
    const { flow, materials } = discretisation;
    const { volumeFlux } = materials;
    this.#discretisation = discretisation;
    const crossed = flow.setting.problem.sides.flatMap((side, index) =>
      isCrossed(side) ? [flow.side(index, flow.regions[0].cells)] : [],
    );
    const rates = discretisation.outputs.series.flatMap(({ name, rate }) =>
      rate ? [[sumLedger(name), rate] as const] : [],
    );
    this.#sums = rates.map(([name]) => name);
    this.#measure = functionals<string>({
      ...Object.fromEntries(rates),
      volume: flow.regions[0].cells.integral(1, CELL_RULE),
      influx: [
        volumeFlux === zero ? [] : flow.interfaces.integral(math`-${volumeFlux}`, CURVE_RULE),
        crossed.map((side) => side.integral(math`-${dot(flow.velocity, side.normal)}`, CELL_RULE)),
      ],
    });
  }

  /** Ledgers that start from the present totals. */
  open(): Ledgers {
    const budgets = [...this.#discretisation.accounts].map(([name, { budget }]) => [name, newLedger(budget.total())]);
    const sums = this.#sums.map((name) => [name, newLedger(0)]);
    return { volume: newLedger(this.#measure().volume), ...Object.fromEntries([...budgets, ...sums]) };
  }

  /** The ledgers of a state of version 1, which did not count the fluid that crosses sides. It leaves the latest level loaded. */
  withInflow(ledgers: Ledgers, levels: readonly TimeLevel[]): Ledgers {
    if (!this.#discretisation.flow.setting.problem.sides.some(isCrossed)) return ledgers;
    const supplied = levels.toReversed().map((level) => {
      this.#discretisation.load(level);
      return this.#measure().volume - ledgers.volume.start;
    });
    return { ...ledgers, volume: { ...ledgers.volume, supplied: supplied.reverse() } };
  }

  /** The ledgers after a piece has left the domain, with whatever the totals have lost. */
  afterDeparture(ledgers: Ledgers): Ledgers {
    const present = this.open();
    const entries = Object.entries(ledgers).map(([name, ledger]): [string, Ledger] => {
      if (this.#sums.includes(name)) return [name, ledger];
      const change = present[name].start - ledger.start - ledger.supplied[0];
      return [name, { ...ledger, supplied: ledger.supplied.map((amount) => amount + change) }];
    });
    return Object.fromEntries(entries);
  }

  /**
   * Closes the step that the fields hold: puts the defects in its totals right, and its fields into their ranges.
   * @throws NumericalError if a relative defect is above `limit`.
   */
  close(ledgers: Ledgers, ranges: Ranges, limit: number): Ledgers {
    const { flow, accounts, unbudgeted, problem } = this.#discretisation;
    const advanced = (ledger: Ledger, influx: number): Ledger => ({
      ...ledger,
      supplied: [flow.clock.integrated(influx, ledger.supplied), ...ledger.supplied].slice(0, STEP.greatestOrder),
    });
    const { volume, influx, ...rates } = this.#measure();
    const next: Record<string, Ledger> = { volume: advanced(ledgers.volume, influx) };
    for (const [name, account] of accounts) next[name] = advanced(ledgers[name], account.influx(problem));

    for (const [name, ledger] of Object.entries(next)) {
      const wanted = ledger.start + ledger.supplied[0];
      const account = accounts.get(name);
      try {
        const correction = account
          ? account.close(wanted, ledger.start, limit, ranges)
          : this.#restoreVolume(volume, wanted, ledger.start, limit);
        next[name] = { ...ledger, steps: ledger.steps + correction };
      } catch (error) {
        if (!(error instanceof NumericalError)) throw error;
        throw new NumericalError(`The total "${name}" changed by more than its sources and the iteration explain.`);
      }
    }
    unbudgeted?.keepInRange(ranges);
    for (const name of this.#sums) next[name] = advanced(ledgers[name] ?? newLedger(0), rates[name]);
    return next;
  }

  /** Gives the relative size of the correction. */
  #restoreVolume(present: number, wanted: number, start: number, limit: number): number {
    const { flow } = this.#discretisation;
    const defect = Math.abs(wanted - present) / Math.max(wanted, start);
    if (defect <= ROUND_OFF) return 0;
    if (!(defect <= limit)) throw new NumericalError('The volume has changed.');
    flow.inflate(wanted - present);
    return defect;
  }
}
