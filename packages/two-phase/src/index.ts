/**
 * Two-phase flow with contact lines, in any domain of straight and circular sides, planar or axisymmetric. Further physics, such as a surfactant, joins
 * it as parts. One tolerance sets the mesh and the steps, and the volume and each part's totals are kept to round-off.
 * @example
 * ```ts
 * import { twoPhase } from 'meniscus/two-phase';
 *
 * const bubble = twoPhase({
 *   sides: [
 *     { from: [0, 0], kind: 'wall' },
 *     { from: [1, 0], kind: 'symmetry' },
 *     { from: [1, 2], kind: 'wall' },
 *     { from: [0, 2], kind: 'symmetry' },
 *   ],
 *   interfaces: [{ closed: true, path: (s) => [0.5 + Math.cos(2 * Math.PI * s) / 4, 0.5 + Math.sin(2 * Math.PI * s) / 4] }],
 *   inner: { density: 100, viscosity: 1 },
 *   outer: { density: 1000, viscosity: 10 },
 *   tension: 24.5,
 *   acceleration: [0, -0.98],
 * });
 * for (const { time, centreY } of bubble.until(0.5)) console.log(time, centreY);
 * ```
 * @packageDocumentation
 */
export type * from './analysis/api.js';
export { steadyBranch } from './analysis/branch.js';
export { steadyFlow } from './analysis/steady.js';
export type { FrictionContext, FrictionLaw } from './contact/friction.js';
export type { EventKind, FlowEvent } from './events/change.js';
export type * from './physics/api.js';
export { carryOver, type CarryOver } from './physics/builtin/carry-over.js';
export { evaporation, type Evaporation } from './physics/builtin/evaporation.js';
export { heat, type Conductor, type Heat } from './physics/builtin/heat.js';
export { surfactantMixture } from './physics/builtin/mixture/index.js';
export { rheology, type Rheology } from './physics/builtin/rheology.js';
export { solute, type Solute } from './physics/builtin/solute.js';
export { surfaceViscosity, type SurfaceViscosity } from './physics/builtin/surface-viscosity.js';
export { surfactant } from './physics/builtin/surfactant.js';
export type * from './physics/builtin/types.js';
export { wallAdsorption } from './physics/builtin/wall.js';
export type * from './problem/types.js';
export type { BudgetState, Integrals, InterfaceEnd, Measures, Profile, Snapshot } from './run/measures.js';
export { twoPhase, TwoPhaseFlow } from './run/simulation.js';
export type { Corrections, TwoPhaseState } from './run/state.js';
export { checkPhysics, type PhysicsCheck, type PhysicsCheckOptions, type PhysicsFailure } from './run/contract.js';
export type * from './spatial/api.js';
export { spatialDrop, SpatialDrop, type SpatialState } from './spatial/drop.js';
export { restingDrop } from './spatial/rest.js';
