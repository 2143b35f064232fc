import { checkKeys, InputError } from '@meniscus/core';
import { SingularMatrixError } from '../errors.js';
import type { SparseMatrix } from '../matrix.js';
import { checkCount, checkTolerance, maxNorm, norm } from '../vectors.js';
import { minus, modulus, over, partsOf, plus, type Complex } from './complex.js';
import { KrylovSchur, type ComplexPair } from './krylov-schur.js';
import { normalisedPairs } from './normalisation.js';
import { checkedParts, complexProduct, identity, shiftInvert, typicalEigenvalue } from './pencil.js';
import type { ComplexMatrix, ShiftInvert } from './pencil.js';

/** Options of {@link nearestEigenpairs}. */
export interface NearestEigenOptions {
  /** The real number, or `[real, imaginary]`, that the eigenvalues should be nearest to. The default is 0. */
  readonly near?: number | readonly [real: number, imaginary: number];
  /** The relative residual of each pair in the shifted and inverted problem. The default is 1e-10. */
  readonly tolerance?: number;
}

/** Eigenvalues and their right eigenvectors, which may be complex. */
export interface ComplexEigenpairs {
  /** The real parts, in increasing order, with a repeated eigenvalue repeated. */
  readonly values: Float64Array;
  /** The imaginary parts. Those of the real eigenvalues of real matrices are exactly 0. */
  readonly imaginaryValues: Float64Array;
  /** The real parts of the vectors. Each vector has $|x^H M x| = 1$, and its largest entry is real and positive. */
  readonly vectors: Float64Array[];
  /** The imaginary parts of the vectors. */
  readonly imaginaryVectors: Float64Array[];
}

const MOST_PAIRS = 200;
/** How far the shift moves, relative to the spectrum's size, when it is itself an eigenvalue. */
const NUDGES = [0, 1e-11, 1e-8, 1e-5];
/** One eigenvalue this much nearer to the shift than the others would cost them their accuracy. */
const DOMINANCE = 1e5;
/** The shift then moves by this fraction of the others' distance. */
const RETREAT = 1e-3;
/** Inverted eigenvalues below this fraction of the largest are zero, so that their eigenvalues are infinite. */
const NEGLIGIBLE = 1e-14;
/** Rounding splits the infinite eigenvalues of a multiplier by the square root of the precision. */
const SPLIT = 1e-6;

function checkedTarget(near: NearestEigenOptions['near'] = 0): Complex {
  const target = typeof near === 'number' ? ([near, 0] as const) : near;
  if (target?.length === 2 && target.every(Number.isFinite)) return target;
  throw new InputError(`"near" is a finite number or [real, imaginary], not ${JSON.stringify(near)}.`, { key: 'near' });
}

function shiftNear(stiffness: ComplexMatrix, mass: ComplexMatrix, target: Complex): ShiftInvert {
  const size = Math.max(modulus(target), typicalEigenvalue(stiffness.real, mass.real));
  let singularity: SingularMatrixError | undefined;
  for (const nudge of NUDGES) {
    try {
      return shiftInvert(stiffness, mass, minus(target, [nudge * size, 0]));
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      singularity = error;
    }
  }
  const unknown = singularity!.unknown % stiffness.real.rows;
  throw new SingularMatrixError(
    unknown,
    `Every number is an eigenvalue: neither the stiffness nor the mass determines unknown ${unknown}.`,
  );
}

/** The finite eigenpairs around the shift, nearest to the target first. They include its `count` nearest, if so many exist. */
function pairsAround(
  operator: ShiftInvert,
  mass: ComplexMatrix,
  target: Complex,
  count: number,
  tolerance: number,
): ComplexPair[] {
  const { shift, noise, apply, unscaled } = operator;
  const size = mass.real.rows;
  const eigenvalue = (inverted: Complex): Complex => plus(shift, over([1, 0], inverted));
  const distance = (inverted: Complex): number =>
    modulus(inverted) > 0 ? modulus(minus(eigenvalue(inverted), target)) : Number.MAX_VALUE;
  const method = new KrylovSchur(size, apply, noise);
  const found = method.search(count, tolerance);
  // Fresh starts find the copies of repeated eigenvalues, until one finds nothing that is wanted.
  while (modulus(found[count - 1]) > NEGLIGIBLE * modulus(found[0])) {
    const radius = distance(found[count - 1]);
    const [next] = method.search(1, tolerance, 1 / (radius + modulus(minus(shift, target))));
    if (!next || distance(next) >= radius * (1 - 100 * tolerance) - noise) break;
    found.push(next);
    found.sort((a, b) => distance(a) - distance(b));
  }
  const pairs = method.pairs();
  const largest = modulus(pairs[0].value);
  const weight = (vector: Float64Array): number => norm(complexProduct(mass, unscaled(vector))) / norm(vector);
  const isFinite = ({ value, vector }: ComplexPair): boolean =>
    modulus(value) > NEGLIGIBLE * largest &&
    (modulus(value) > SPLIT * largest || weight(vector) > SPLIT * weight(pairs[0].vector));
  return pairs
    .filter(isFinite)
    .sort((a, b) => distance(a.value) - distance(b.value))
    .slice(0, count)
    .map(({ value, vector }) => ({ value: eigenvalue(value), vector: unscaled(vector) }));
}

/**
 * The eigenpairs of $Kx = \lambda Mx$ around a number that `steps` steps of Arnoldi's method resolve, nearest first. Unlike
 * {@link nearestEigenpairs}, it has a fixed cost, and passes over a dense cluster. Use it to search a wide spectrum from
 * several shifts. The vectors have no particular size.
 */
export function surveyEigenpairs(
  stiffness: SparseMatrix,
  mass: SparseMatrix,
  steps: number,
  options: NearestEigenOptions = {},
): ComplexEigenpairs {
  checkKeys('surveyEigenpairs', options, ['near', 'tolerance']);
  const { tolerance = 1e-8 } = options;
  const k = checkedParts(stiffness, 'stiffness');
  const m = checkedParts(mass, 'mass', stiffness.rows);
  checkCount(steps, 'steps');
  checkTolerance(tolerance);
  const { shift, noise, apply, unscaled } = shiftInvert(k, m, checkedTarget(options.near), {
    allowIllConditioned: true,
  });
  const pairs = new KrylovSchur(stiffness.rows, apply, noise).survey(steps, tolerance);
  const values = pairs.map(({ value }) => plus(shift, over([1, 0], value)));
  const vectors = pairs.map(({ vector }) => partsOf(unscaled(vector)));
  return {
    values: Float64Array.from(values, ([real]) => real),
    imaginaryValues: Float64Array.from(values, ([, imaginary]) => imaginary),
    vectors: vectors.map(([real]) => real),
    imaginaryVectors: vectors.map(([, imaginary]) => imaginary),
  };
}

/**
 * The `count` eigenpairs, at most 200, of $Kx = \lambda Mx$ that are nearest to a given number, by the Krylov-Schur
 * method with shift and invert. The matrices may be nonsymmetric, indefinite, singular or complex. $M$ is the identity
 * if it is undefined. Unknowns without mass, such as multipliers, add no eigenvalue.
 *
 * @example
 * ```ts
 * import { nearestEigenpairs, SparseMatrix } from 'meniscus/sparse';
 *
 * const rotation = SparseMatrix.fromDense([
 *   [1, -2],
 *   [2, 1],
 * ]);
 * const { values, imaginaryValues } = nearestEigenpairs(rotation, undefined, 1, { near: [0, 3] });
 * console.log(values[0], imaginaryValues[0]); // 1 2
 * ```
 */
export function nearestEigenpairs(
  stiffness: SparseMatrix | ComplexMatrix,
  mass: SparseMatrix | ComplexMatrix | undefined,
  count: number,
  options: NearestEigenOptions = {},
): ComplexEigenpairs {
  checkKeys('nearestEigenpairs', options, ['near', 'tolerance'], { aliases: { shift: 'near', sigma: 'near' } });
  const { tolerance = 1e-10 } = options;
  const target = checkedTarget(options.near);
  const k = checkedParts(stiffness, 'stiffness');
  const m = checkedParts(mass ?? identity(k.real.rows), 'mass', k.real.rows);
  const most = Math.min(k.real.rows, MOST_PAIRS);
  checkCount(count, 'count');
  checkTolerance(tolerance);
  if (count > most) throw new InputError(`"count" can be at most ${most}, not ${count}.`, { key: 'count' });
  if (!m.imaginary && maxNorm(m.real.values) === 0) throw new InputError('The mass matrix is zero.', { key: 'mass' });

  let operator = shiftNear(k, m, target);
  let found = pairsAround(operator, m, target, count, tolerance);
  for (let attempt = 0; attempt < 2 && found.length > 0; attempt++) {
    const { shift } = operator;
    const distances = found.map(({ value }) => modulus(minus(value, shift)));
    const farthest = Math.max(...distances);
    const isDominated = farthest > DOMINANCE * Math.min(...distances);
    if (!isDominated && found.length === count) break;
    // Without a second eigenvalue to measure by, the first may have hidden all others.
    const reach = isDominated ? farthest : typicalEigenvalue(k.real, m.real);
    operator = shiftNear(k, m, minus(target, [RETREAT * reach, 0]));
    found = pairsAround(operator, m, target, count, tolerance);
    if (isDominated && found.length === count) break;
  }
  if (found.length < count) {
    throw new InputError(`The pencil has only ${found.length} finite eigenvalues, not ${count}.`, { key: 'count' });
  }
  const pairs = normalisedPairs(found, k, m, operator);
  return {
    values: Float64Array.from(pairs, ({ value }) => value[0]),
    imaginaryValues: Float64Array.from(pairs, ({ value }) => value[1]),
    vectors: pairs.map(({ vector }) => partsOf(vector)[0].slice()),
    imaginaryVectors: pairs.map(({ vector }) => partsOf(vector)[1].slice()),
  };
}
