import { checkKeys, InputError, NumericalError } from '@meniscus/core';
import { analyse, factorLU, SparseMatrix } from '@meniscus/sparse';
import type { Factors } from '@meniscus/sparse';
import type { Problem } from '../problem.js';
import { AndersonMixing, subtractMultiple } from './anderson.js';

/** When a {@link ChordIteration} stops. */
export interface ChordOptions {
  /** One weight for each free unknown; 0 leaves an unknown out of the test. */
  readonly weights: Float64Array;
  /** It has converged when no weighted unknown is estimated to be further than this from the solution. */
  readonly tolerance: number;
  /** Its first three rounds also try to shrink the error of the guess by this factor, down to a thousandth of `tolerance`. Default 1. */
  readonly reduction?: number;
  /** Factors the Jacobian first, because it is known to have changed much. */
  readonly refresh?: boolean;
  /** A number with which the Jacobian grows, such as the inverse of a time step. Factors serve while it stays within a factor 2. */
  readonly scale?: number;
}

/** About what assembling and factoring a Jacobian costs, in iterations. */
const factorCost = 8;
const mostFactorisations = 6;
const depth = 8;
const scaleChange = 2;
/** Factors are stored in single precision unless that makes a relative error above this in an update. */
const greatestRounding = 3e-3;

export const chordKeys = ['weights', 'tolerance', 'reduction', 'refresh', 'scale'];

/** The greatest weighted magnitude. */
export function largest(values: Float64Array, weights: Float64Array): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k] * weights[k]);
    if (!(size <= most)) most = Math.max(most, size);
  }
  return most;
}

/**
 * Solves a nonlinear problem again and again, as a time loop does, with the factors of an earlier Jacobian and Anderson
 * mixing. It factors anew when the iterations that old factors waste cost as much. There is no line search: the caller
 * supplies a good guess, and a shorter time step if that fails. If the problem has a `solver`, that is given the earlier
 * Jacobian instead of its being factored here.
 */
export class ChordIteration {
  /** The number of Jacobians factored so far. */
  factorisations = 0;
  /** The number of residuals solved for so far. */
  iterations = 0;
  readonly #problem: Problem;
  readonly #vectors: Float64Array[];
  readonly #mixing: AndersonMixing;
  #factors?: Factors;
  /** A copy of the Jacobian, for the problem's own solver. */
  #matrix?: SparseMatrix;
  #wasted = Infinity;
  /** Whether the factors' ordering may be one that a new iteration would not choose. */
  #mustAnalyse = true;
  #factoredScale = 1;
  #precision: 'single' | 'double' = 'single';

  /** Iterates on the fields of a problem. */
  constructor(problem: Problem) {
    const vector = (): Float64Array => new Float64Array(problem.size);
    this.#problem = problem;
    this.#vectors = Array.from({ length: 3 }, vector);
    this.#mixing = new AndersonMixing(problem.size);
  }

  /** Forgets the factors and their ordering, so that what follows does not depend on what came before. */
  reset(): void {
    this.#mustAnalyse = true;
    this.#wasted = Infinity;
    if (this.#precision === 'double') this.#factors = undefined;
    this.#precision = 'single';
  }

  /** Factors the Jacobian, and gives Newton's update. */
  #factor(update: Float64Array, weights: Float64Array): void {
    const matrix = this.#problem.jacobian();
    this.#wasted = Infinity;
    this.factorisations++;
    if (this.#problem.parts.definition.solver) {
      this.#matrix ??= new SparseMatrix(matrix.pattern);
      this.#matrix.values.set(matrix.values);
    } else this.#factorDirectly(matrix);
    this.#computeUpdate(update);
    if (!this.#matrix && this.#precision === 'single' && !this.#isPrecise(matrix, update, weights)) {
      this.#precision = 'double';
      this.#factors = factorLU(matrix, this.#factors!.analysis, { allowIllConditioned: true });
      this.#computeUpdate(update);
    }
    this.#wasted = 0;
  }

  /** Whether the factors find an update again from its product with their matrix. */
  #isPrecise(matrix: SparseMatrix, update: Float64Array, weights: Float64Array): boolean {
    const error = this.#factors!.solve(matrix.multiply(update));
    subtractMultiple(error, 1, update);
    return largest(error, weights) <= greatestRounding * largest(update, weights);
  }

  #factorDirectly(matrix: SparseMatrix): void {
    const previous = this.#factors?.analysis;
    const analysis = previous && !this.#mustAnalyse ? previous : analyse(matrix, { previous });
    if (analysis === previous) this.#factors!.refactor(matrix);
    else this.#factors = factorLU(matrix, analysis, { allowIllConditioned: true, precision: this.#precision });
    this.#mustAnalyse = false;
  }

  #computeUpdate(update: Float64Array): void {
    const problem = this.#problem;
    if (this.#matrix) problem.parts.solver.solve(this.#matrix, problem.residual(), update.fill(0));
    else this.#factors!.solve(problem.residual(update), update);
  }

  /** Solves in place, from the fields' present values. Throws a `NumericalError` if the iteration does not converge. */
  solve(options: ChordOptions): void {
    checkKeys('ChordIteration.solve', options, chordKeys);
    const { weights, tolerance, reduction = 1, refresh = false, scale = 1 } = options;
    const problem = this.#problem;
    if (weights?.length !== problem.size) {
      throw new InputError(`"weights" needs one number for each of the ${problem.size} free unknowns.`, {
        key: 'weights',
      });
    }
    if (!(tolerance >= 0))
      throw new InputError(`"tolerance" must be 0 or more, not ${tolerance}.`, { key: 'tolerance' });
    const [unknowns, update, best] = this.#vectors;
    problem.constrain();
    problem.read(best);
    let goal: number | undefined;
    const change = scale / this.#factoredScale;
    let isFresh = refresh || this.#wasted > factorCost || !(change > 1 / scaleChange && change < scaleChange);
    for (let factorisations = 0; factorisations < mostFactorisations; isFresh = true) {
      unknowns.set(best);
      problem.write(unknowns);
      if (isFresh) {
        this.#factor(update, weights);
        this.#factoredScale = scale;
        factorisations++;
      }
      let previous = Infinity;
      let least = Infinity;
      for (let round = 0; round <= depth; round++) {
        try {
          if (round > 0 || !isFresh) this.#computeUpdate(update);
        } catch (error) {
          if (isFresh || round === 0 || !(error instanceof NumericalError)) throw error;
          break;
        }
        this.iterations++;
        if (round >= 3) this.#wasted++;
        const size = largest(update, weights);
        if (!(size < 3 * least)) break;
        goal ??= Math.min(tolerance, Math.max(reduction * size, 1e-3 * tolerance));
        if (size < least) {
          least = size;
          best.set(unknowns);
        }
        subtractMultiple(unknowns, 1, update);
        // Fresh factors must not be taken again at the same point, so their Newton step stands unless a later round does better.
        if (isFresh && round === 0) best.set(unknowns);
        if (round === 0) this.#mixing.start(update, unknowns, weights);
        else this.#mixing.mix(update, unknowns, weights);
        problem.write(unknowns);
        if (size * Math.min(1, round > 0 ? (3 * size) / previous : 1) <= (round < 3 ? goal : tolerance)) return;
        if (round === depth || (round >= 3 && size > 0.5 * previous)) {
          if (size === least) best.set(unknowns);
          break;
        }
        previous = size;
      }
    }
    this.#wasted = Infinity;
    throw new NumericalError('The nonlinear iteration did not converge.');
  }
}
