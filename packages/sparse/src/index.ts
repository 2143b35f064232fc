/**
 * Sparse matrices and their solvers: multifrontal LU and Cholesky on WebAssembly SIMD, fill-reducing orderings, Krylov
 * methods, algebraic multigrid, eigenvalues, and Matrix Market files. Every call is synchronous, and nothing
 * has to be freed.
 *
 * @example
 * ```ts
 * import { solve, Triplets } from 'meniscus/sparse';
 *
 * // -u'' = 1 on (0, 1), with u = 0 at both ends.
 * const size = 99;
 * const entries = new Triplets(size);
 * for (let i = 0; i < size; i++) {
 *   entries.add(i, i, 2);
 *   if (i > 0) entries.add(i, i - 1, -1).add(i - 1, i, -1);
 * }
 * const u = solve(entries.toMatrix(), new Float64Array(size).fill(1e-4));
 * console.log(u[49]); // 0.125
 * ```
 *
 * @packageDocumentation
 */
export { analyse, type Analysis, type AnalysisOptions, type Ordering } from './analysis.js';
export {
  blockPreconditioner,
  submatrix,
  type BlockOptions,
  type IndexRange,
  type PreconditionerBlock,
} from './block-preconditioner.js';
export { lowestEigenpairs, type EigenOptions, type Eigenpairs } from './eigen/lowest.js';
export {
  nearestEigenpairs,
  surveyEigenpairs,
  type ComplexEigenpairs,
  type NearestEigenOptions,
} from './eigen/nearest.js';
export type { ComplexMatrix } from './eigen/pencil.js';
export { ConvergenceError, NotPositiveDefiniteError, SingularMatrixError, type KrylovResult } from './errors.js';
export { factorCholesky, factorLU, solve, type FactorOptions, type Factors, type SolveOptions } from './factors.js';
export {
  conjugateGradients,
  gmres,
  minres,
  type GmresOptions,
  type KrylovOptions,
  type LinearOperator,
} from './krylov.js';
export { readMatrixMarket, writeMatrixMarket } from './matrix-market.js';
export { SparseMatrix, type Pattern } from './matrix.js';
export { multigrid, type CoarseSpace, type Multigrid, type MultigridOptions } from './multigrid/multigrid.js';
export { incompleteCholesky, incompleteLU, jacobi, type Preconditioner } from './preconditioners.js';
export { SequenceSolver, type DeferredMatrix, type SequenceOptions, type SequenceStatistics } from './sequence.js';
export { Triplets } from './triplets.js';
