/**
 * Moving meshes: elastic motion, conservative transport on them, and remeshing.
 * @example
 * ```ts
 * import { ElasticMotion, transportTerms } from 'meniscus/ale';
 * import { integrate, problem } from 'meniscus/assembly';
 * import { disc } from 'meniscus/mesh';
 * import { boundary, cells, field, fixed, P1 } from 'meniscus/spaces';
 *
 * const mesh = disc({ rings: 4 });
 * const c = field(cells(mesh), P1).set(1);
 * const motion = new ElasticMotion(mesh, { constraints: (shift) => [fixed(shift, boundary(mesh), [(x) => x, 0])] });
 * const { previousPosition } = motion;
 * const terms = transportTerms(c, { before: c.copy(), previousPosition, step: 1, diffusivity: 1 });
 * motion.move();
 * problem({ unknowns: { c }, terms }).solve();
 * console.log(c.at([0, 0]), integrate(cells(mesh).integral(c))); // 0.5, and the old area
 * ```
 * @packageDocumentation
 */
export { ElasticMotion, FoldedMeshError, type MotionOptions } from './motion.js';
export { stretchesEvenly } from './stretch.js';
export { transportTerms, type TransportOptions } from './transport.js';
export { curveNodes, fittedMesh, nearestSide, type FittedMeshOptions } from './remesh/fitted-mesh.js';
export { QuadraticCurve, type PlanePoint } from '@meniscus/interface-curve';
export { cellAxes, type CellAxis } from './axes.js';
export { SpineMotion, type SpineOptions } from './spines.js';
export { Budget, type Store } from './budget.js';
export {
  bulkTransport,
  divergenceCorrection,
  surfaceTransport,
  type BulkFlow,
  type Crossing,
  type MovingFlow,
} from './conservative.js';
export { elasticMeshTerm, straightEdges } from './curved-motion.js';
export {
  fieldProjection,
  fieldTransfer,
  restoreAmount,
  type Transfer,
  type TransferOptions,
} from './remesh/transfer.js';
export { conservativeLimiter } from './remesh/limiter.js';
