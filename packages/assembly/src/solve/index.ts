export type { FieldBlock, LinearSolver } from './solver.js';
export type { NewtonStep, SolveOptions } from './newton.js';
export { eigenmodes, type Eigenmode, type EigenProblem } from './eigenmodes.js';
export { BlockIteration, type BlockOptions } from './block-iteration.js';
export { ChordIteration, type ChordOptions } from './iteration.js';
export {
  iterative,
  type IterativeOptions,
  type IterativeSolver,
  type IterativeStatistics,
  type KrylovMethod,
} from './iterative/iterative.js';
export { adjoint, type Control, type Sensitivity } from './adjoint.js';
export { continuation, type BranchPoint, type ContinuationOptions } from './continuation.js';
export type { BoundaryResponse } from './block.js';
