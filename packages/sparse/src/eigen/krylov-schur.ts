import { ConvergenceError } from '../errors.js';
import { norm, scale } from '../vectors.js';
import { addComplexMultiple, complexCombination, complexDot, modulus, plus, times, type Complex } from './complex.js';
import { SchurForm } from './schur.js';

const MOST_RESTARTS = 300;
const STRICT_RESTARTS = 3;
/** The relative residual at which a Ritz value is known well enough to tell that it is not wanted. */
const ROUGH = 1e-4;
/** A Ritz value below this fraction of the largest is lost in its round-off. */
const LEAST_RITZ = 1e-7;
/** A pass of Gram-Schmidt that leaves less than this fraction of a vector is repeated. */
const CANCELLATION = 0.7;

/** An eigenvalue and its vector. */
export interface ComplexPair {
  readonly value: Complex;
  readonly vector: Float64Array;
}

/** The Krylov-Schur method (Stewart, 2001) for the eigenvalues of largest modulus of a complex operator. */
export class KrylovSchur {
  /** An orthonormal basis of the invariant subspace found so far. Each search keeps out of it. */
  readonly #locked: Float64Array[] = [];
  readonly #size: number;
  readonly #apply: (x: Float64Array) => Float64Array;
  readonly #noise: number;
  #largest = 0;
  #seed = 1;

  /** The operator has `size` complex rows. Rounding scatters the inverses of its eigenvalues by about `noise`. */
  constructor(size: number, apply: (x: Float64Array) => Float64Array, noise: number) {
    this.#noise = noise;
    this.#size = size;
    this.#apply = apply;
  }

  /**
   * Finds the next `count` eigenvalues that one starting vector reaches, so it may miss copies of a repeated one. It
   * finds none if no more exist, or if the largest is clearly below `least` in modulus.
   */
  search(count: number, tolerance: number, least = 0): Complex[] {
    const room = this.#size - this.#locked.length;
    if (room === 0) return [];
    const size = Math.min(room, 2 * count + 24);
    let basis: Float64Array[] = [];
    // The operator takes basis[j] to the sum of columns[j][i] basis[i], where `next` follows the last of the basis.
    let columns: Complex[][] = [];
    let next = this.#randomVector(basis);
    for (let restart = 0; restart < MOST_RESTARTS; restart++) {
      while (basis.length < size) {
        basis.push(next);
        next = this.#apply(next);
        const { overlaps, length } = this.#orthonormalise(next, basis);
        columns.push([...overlaps, [basis.length < room ? length : 0, 0]]);
        if (length === 0 && basis.length < room) next = this.#randomVector(basis);
      }
      const schur = new SchurForm(columns);
      const remainder = columns[size - 1][size];
      const values = basis.map((_, k) => schur.at(k, k));
      const residuals = basis.map((_, k) => times(remainder, schur.schurVector(k)[size - 1]));
      const floor = Number.EPSILON * Math.max(this.#largest, modulus(values[0]));
      const isWithin = (k: number, bound: number): boolean =>
        modulus(residuals[k]) <= bound * modulus(values[k]) + floor;
      if (isWithin(0, ROUGH) && modulus(values[0]) * (1 + 10 * ROUGH) < least) return [];
      // The copies of a large null space are scattered into a cluster, which need not be resolved.
      const scatter = restart < STRICT_RESTARTS ? 0 : this.#noise;
      const converged = values.slice(0, count).every((_, k) => isWithin(k, tolerance + scatter * modulus(values[k])));
      const kept = values.slice(0, converged ? count : count + ((size - count) >> 1));
      basis = kept.map((_, k) => complexCombination(basis, schur.schurVector(k)));
      if (converged) {
        this.#locked.push(...basis);
        this.#largest = Math.max(this.#largest, modulus(values[0]));
        return kept;
      }
      columns = kept.map((_, j) => [...kept.map((_, i) => schur.at(i, j)), residuals[j]]);
    }
    throw new ConvergenceError('The eigenvalues did not converge; give "near" a value closer to those that you want.');
  }

  /** The eigenpairs that so many steps of Arnoldi's method resolve, with no restart. */
  survey(steps: number, tolerance: number): ComplexPair[] {
    const basis: Float64Array[] = [];
    const columns: Complex[][] = [];
    // Two products rid the start of the null space, and of the chain behind it that a multiplier has.
    let next = this.#apply(this.#apply(this.#randomVector(basis)));
    let remainder = this.#orthonormalise(next, basis).length;
    while (basis.length < Math.min(steps, this.#size) && remainder > 0) {
      basis.push(next);
      next = this.#apply(next);
      const { overlaps, length } = this.#orthonormalise(next, basis);
      columns.push([...overlaps, [(remainder = length), 0]]);
    }
    const schur = new SchurForm(columns);
    const turns = basis.map((_, k) => schur.schurVector(k));
    return basis.flatMap((_, k) => {
      const own = schur.eigenvector(k);
      const weights = basis.map((_, i) =>
        own.reduce((sum: Complex, part, j) => plus(sum, times(part, turns[j][i])), [0, 0]),
      );
      const value = schur.at(k, k);
      const residual = (remainder * modulus(weights.at(-1)!)) / Math.hypot(...weights.map(modulus));
      const isResolved = residual < tolerance * modulus(value) && modulus(value) > LEAST_RITZ * modulus(schur.at(0, 0));
      return isResolved ? { value, vector: complexCombination(basis, weights) } : [];
    });
  }

  /** The eigenpairs in the subspace found so far, largest first. */
  pairs(): ComplexPair[] {
    const locked = this.#locked;
    const images = locked.map((vector) => this.#apply(vector));
    const schur = new SchurForm(images.map((image) => locked.map((vector) => complexDot(vector, image))));
    const vectors = locked.map((_, k) => complexCombination(locked, schur.schurVector(k)));
    return locked.map((_, k) => ({ value: schur.at(k, k), vector: complexCombination(vectors, schur.eigenvector(k)) }));
  }

  /** Gram-Schmidt, repeated while it cancels much. The length that was left is 0 if only noise was. */
  #orthonormalise(w: Float64Array, basis: readonly Float64Array[]): { overlaps: Complex[]; length: number } {
    const others = [...basis, ...this.#locked];
    const overlaps = basis.map((): Complex => [0, 0]);
    let length = norm(w);
    for (let pass = 0; pass < 3 && length > 0; pass++) {
      const before = length;
      others.forEach((vector, k) => {
        const overlap = complexDot(vector, w);
        addComplexMultiple(w, [-overlap[0], -overlap[1]], vector);
        if (k < basis.length) overlaps[k] = plus(overlaps[k], overlap);
      });
      length = norm(w);
      if (!(length > CANCELLATION * before)) continue;
      scale(w, 1 / length);
      return { overlaps, length };
    }
    return { overlaps, length: 0 };
  }

  /** It is real, so that a real operator with real eigenvalues needs no complex arithmetic. */
  #randomVector(basis: readonly Float64Array[]): Float64Array {
    const vector = new Float64Array(2 * this.#size);
    for (let i = 0; i < this.#size; i++) {
      this.#seed = (Math.imul(this.#seed, 1664525) + 1013904223) | 0;
      vector[i] = this.#seed / 2 ** 31;
    }
    this.#orthonormalise(vector, basis);
    return vector;
  }
}
