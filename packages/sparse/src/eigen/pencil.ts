import { InputError } from '@meniscus/core';
import { analyse, checkSquare } from '../analysis.js';
import { factorEither, type FactorOptions } from '../factors.js';
import { checkFiniteEntries, type SparseMatrix } from '../matrix.js';
import { Triplets } from '../triplets.js';
import { addScaled, maxNorm } from '../vectors.js';
import { partsOf, times, type Complex } from './complex.js';

/** The rounding of an eigenvalue, relative to a typical one. */
const NOISE = 32 * Number.EPSILON;

/** A complex matrix. Its two parts may have different patterns. */
export interface ComplexMatrix {
  /** The real part. */
  readonly real: SparseMatrix;
  /** The imaginary part. The default is zero. */
  readonly imaginary?: SparseMatrix;
}

export function identity(size: number): SparseMatrix {
  const entries = new Triplets(size);
  for (let i = 0; i < size; i++) entries.add(i, i, 1);
  return entries.toMatrix();
}

/** Adds a multiple of a matrix to the block of `entries` that starts at the given row and column. */
export function addMatrix(entries: Triplets, matrix: SparseMatrix, factor: number, row = 0, column = 0): void {
  const { columns, columnStarts, rowIndices } = matrix.pattern;
  for (let j = 0, k = 0; j < columns; j++) {
    for (; k < columnStarts[j + 1]; k++) entries.add(row + rowIndices[k], column + j, factor * matrix.values[k]);
  }
}

/** The median of |kᵢᵢ / mᵢᵢ|, which is near the top of a discretised operator's spectrum. */
export function typicalEigenvalue(stiffness: SparseMatrix, mass: SparseMatrix): number {
  const masses = mass.diagonal();
  const ratios = stiffness.diagonal().map((entry, i) => Math.abs(entry / masses[i]));
  const sorted = ratios.filter((ratio) => ratio > 0 && ratio < Infinity).sort();
  const typical = sorted[sorted.length >> 1] ?? maxNorm(stiffness.values) / maxNorm(mass.values);
  return typical > 0 && typical < Infinity ? typical : 1;
}

/** The matrix as its parts, of which an imaginary one that is zero is dropped. */
export function checkedParts(matrix: SparseMatrix | ComplexMatrix, key: string, size?: number): ComplexMatrix {
  const { real, imaginary }: ComplexMatrix = 'real' in matrix ? matrix : { real: matrix };
  for (const part of imaginary ? [real, imaginary] : [real]) {
    checkSquare(part);
    checkFiniteEntries(part);
    if (part.rows !== (size ?? real.rows)) {
      throw new InputError(`The ${key} matrix has ${part.rows} rows where ${size ?? real.rows} are needed.`, { key });
    }
  }
  return imaginary && maxNorm(imaginary.values) > 0 ? { real, imaginary } : { real };
}

/** The product of a complex matrix and a complex vector. */
export function complexProduct({ real, imaginary }: ComplexMatrix, x: Float64Array): Float64Array {
  const product = new Float64Array(x.length);
  const [xReal, xImaginary] = partsOf(x);
  const [yReal, yImaginary] = partsOf(product);
  real.multiply(xReal, yReal);
  real.multiply(xImaginary, yImaginary);
  if (imaginary) {
    addScaled(yReal, -1, imaginary.multiply(xImaginary));
    addScaled(yImaginary, 1, imaginary.multiply(xReal));
  }
  return product;
}

/** The operator C⁻¹ (K − σM)⁻¹ M C. The diagonal C holds the factors' column scales, which remove the unknowns' units. */
export interface ShiftInvert {
  readonly shift: Complex;
  /** About how far rounding moves an eigenvalue. */
  readonly noise: number;
  apply(x: Float64Array): Float64Array;
  /** C x */
  unscaled(x: Float64Array): Float64Array;
}

/** Factors K − σM. If that is complex, it is factored as the real matrix [[Re, −Im], [Im, Re]]. */
export function shiftInvert(
  stiffness: ComplexMatrix,
  mass: ComplexMatrix,
  shift: Complex,
  options: FactorOptions = {},
): ShiftInvert {
  const size = stiffness.real.rows;
  const negative: Complex = [-shift[0], -shift[1]];
  const terms: [SparseMatrix, Complex][] = [
    [stiffness.real, [1, 0]],
    [mass.real, negative],
  ];
  if (stiffness.imaginary) terms.push([stiffness.imaginary, [0, 1]]);
  if (mass.imaginary) terms.push([mass.imaginary, times(negative, [0, 1])]);
  const isComplex = terms.some(([, factor]) => factor[1] !== 0);
  const entries = new Triplets(isComplex ? 2 * size : size);
  for (const [matrix, [real, imaginary]] of terms) {
    if (real !== 0) addMatrix(entries, matrix, real);
    if (real !== 0 && isComplex) addMatrix(entries, matrix, real, size, size);
    if (imaginary === 0) continue;
    addMatrix(entries, matrix, -imaginary, 0, size);
    addMatrix(entries, matrix, imaginary, size, 0);
  }
  const matrix = entries.toMatrix();
  const factors = factorEither(matrix, analyse(matrix), options);
  const scales = factors.core.exportScales('columns', new Float64Array(matrix.rows));
  const unscaled = (x: Float64Array): Float64Array => x.map((value, i) => value * scales[i % size]);
  const apply = (x: Float64Array): Float64Array => {
    const image = complexProduct(mass, unscaled(x));
    for (const part of isComplex ? [image] : partsOf(image)) if (maxNorm(part) > 0) factors.solve(part, part);
    return image.map((value, i) => value / scales[i % size]);
  };
  return { shift, noise: NOISE * typicalEigenvalue(stiffness.real, mass.real), apply, unscaled };
}
