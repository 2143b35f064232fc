// One step of Newton's method on the steady equations, with the conserved totals and the drop's place held.
import { dot, math } from '@meniscus/expression';
import type { PlanePoint } from '@meniscus/interface-curve';
import { analyse, factorLU, solve, SparseMatrix, type Factors } from '@meniscus/sparse';
import { CELL_RULE, CURVE_RULE } from '../flow/flow.js';
import { bordered, type Border } from './bordered.js';
import type { Station } from './station.js';
import { areParallel, freeDirections, slidingDirection } from './symmetry.js';

/** What keeps a drop in its place along one direction. */
interface Anchor extends Border {
  /** The speed of the frame; or a force or a drift, which must come out as 0. */
  readonly kind: 'frame' | 'force' | 'drift';
}

function anchorOf(station: Station, direction: PlanePoint, residual: Float64Array): Anchor {
  const { flow, problem } = station.discretisation;
  const { interfaces, shape, velocity, regions, setting } = flow;
  const row = station.load([[shape, interfaces.integral(dot(shape.test, direction), CURVE_RULE)]]);
  if (areParallel(direction, slidingDirection(station.problem)) && setting.ends.some(({ wall }) => wall)) {
    const change = 1e-6 * setting.speed;
    station.speed.value += change;
    problem.constrain();
    const column = problem.residual().map((value, k) => (value - residual[k]) / change);
    station.speed.value -= change;
    problem.constrain();
    return { kind: 'frame', row, column };
  }
  if (setting.phases.length === 1 && setting.phases[0].inertia > 0 && !setting.ends.some(({ wall }) => wall)) {
    const push = regions[0].cells.integral(
      math`${setting.tension / setting.length ** 2} * ${dot(velocity.test, direction)}`,
      CELL_RULE,
    );
    return { kind: 'force', row, column: station.load([[velocity, push]]) };
  }
  const drift = interfaces.integral(
    math`${setting.speed} * ${dot(interfaces.normal, direction)} * ${shape.test[1]}`,
    CURVE_RULE,
  );
  return { kind: 'drift', row, column: station.load([[shape, drift]]) };
}

/** A source of a total, which comes out as 0, and about the total's gradient. */
function totalBorder(station: Station, name: string): Border {
  const { flow, accounts } = station.discretisation;
  const { interfaces, shape } = flow;
  const members = accounts.get(name)?.members;
  if (members) {
    const load = station.load(
      members.map(({ field, spec }) => [
        field,
        field.domain.integral(math`${spec.holds!.weight ?? 1} * ${field.test}`),
      ]),
    );
    return { column: load, row: load };
  }
  const [column, row] = [shape.test[1], dot(shape.test, interfaces.normal)].map((weight) =>
    station.load([[shape, interfaces.integral(weight, CURVE_RULE)]]),
  );
  return { column, row };
}

/** A change of the free unknowns, followed by that of each anchor's unknown. */
export type Update = Float64Array;

/** The steady equations, linearised about a station's kept state. */
export class Linearisation {
  readonly residual: Float64Array;
  readonly unknowns: Float64Array;
  readonly weights: Float64Array;
  /** For each conserved total, an update that solves the equations and changes that total. */
  readonly refills: readonly Update[];
  readonly #anchors: readonly Anchor[];
  readonly #borders: readonly Border[];
  readonly #factors: Factors;
  readonly #size: number;

  /** @param step - The length of a pseudo-step, which damps the iteration. */
  constructor(station: Station, step?: number) {
    const { problem } = station.discretisation;
    const directions = freeDirections(station.discretisation);
    if (directions.length === 0) station.speed.value = 0;
    station.freeze(step);
    this.unknowns = problem.read();
    this.residual = problem.residual();
    this.weights = station.weights();
    this.#anchors = directions.map((direction) => anchorOf(station, direction, this.residual));
    const totals = station.conserved().map((name) => totalBorder(station, name));
    this.#borders = [...this.#anchors, ...totals];
    const matrix = bordered(problem.jacobian(), this.#borders);
    this.#factors = factorLU(matrix, analyse(matrix, { previous: station.analysis }), { allowIllConditioned: true });
    station.analysis = this.#factors.analysis;
    this.#size = problem.size + directions.length + totals.length;
    this.refills = totals.map((_, k) => this.#release(directions.length + k));
  }

  /** The update that solves the equations and changes one border's condition. */
  #release(border: number): Update {
    const at = this.unknowns.length + border;
    return this.#factors.solve(new Float64Array(this.#size).fill(1, at, at + 1));
  }

  /** The changes that lead to other steady states: shifts, and changes of the totals. Each comes with the condition that holds it. */
  neutralModes(): { vector: Float64Array; row: Float64Array; isFrame: boolean }[] {
    return this.#borders.map(({ row }, k) => ({
      vector: this.#release(k).slice(0, this.unknowns.length),
      row,
      isFrame: this.#anchors[k]?.kind === 'frame',
    }));
  }

  /** The update that cancels a residual. */
  cancelling(residual: Float64Array): Update {
    const right = new Float64Array(this.#size);
    residual.forEach((value, k) => (right[k] = -value));
    return this.#factors.solve(right, right, { refine: true });
  }

  /** The change of the frame's speed in an update. */
  speedChange(update: Update): number {
    const index = this.#anchors.findIndex(({ kind }) => kind === 'frame');
    return index < 0 ? 0 : update[this.unknowns.length + index];
  }

  /** The force or the drift that holds the drop in its place after an update, over the capillary one. */
  restraint(update: Update): number {
    return Math.max(
      0,
      ...this.#anchors.map(({ kind }, k) => (kind === 'frame' ? 0 : Math.abs(update[this.unknowns.length + k]))),
    );
  }

  /** The free unknowns after an update. */
  after(update: Update): Float64Array {
    return this.unknowns.map((value, k) => value + update[k]);
  }
}

/** The multiples of some columns that add up to a vector. */
export function multiples(columns: readonly ArrayLike<number>[], wanted: readonly number[]): Float64Array {
  if (columns.length === 0) return new Float64Array(0);
  return solve(
    SparseMatrix.fromDense(wanted.map((_, row) => columns.map((column) => column[row]))),
    Float64Array.from(wanted),
  );
}

export function combination(base: Update, others: readonly Update[], shares: ArrayLike<number>): Update {
  return base.map((value, k) => others.reduce((sum, other, j) => sum + shares[j] * other[k], value));
}
