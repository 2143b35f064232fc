/**
 * Meshes, point location, refinement and a quality triangle mesher.
 *
 * @example
 * ```ts
 * import { measure, rectangle, refined } from 'meniscus/mesh';
 *
 * const mesh = refined(rectangle({ cells: [4, 2], to: [2, 1] }));
 * console.log(mesh.cellCount, measure(mesh), measure(mesh, 'top')); // 64 2 2
 * ```
 *
 * @packageDocumentation
 */
export type { Point, PointMap } from './arguments.js';
export type { CapCounts, CapMesh, CapMeshOptions, CapShape, Spines } from './cap/api.js';
export { capMesh, ellipticCap } from './cap/cap-mesh.js';
export { CapGrid, type Patch } from './cap/grid.js';
export { checkMesh } from './check.js';
export { axisymmetric, moved, transformed, type Transform } from './copies.js';
export { curved, type Snap } from './curved.js';
export { facetMesh } from './facets.js';
export { box, interval, rectangle, type GridOptions, type IntervalOptions } from './grids.js';
export { PointLocator } from './locator.js';
export { cellMeasures, leastJacobian, measure, smallestAngle } from './measures.js';
export { Mesh, type Groups, type MeshData } from './mesh.js';
export { refined } from './refined.js';
export { disc, polyline, sphere, type RoundOptions } from './shapes.js';
export { arc, circle, type CircleOptions, type Curve, type TriangulateOptions } from './mesher/options.js';
export { triangulate } from './mesher/triangulate.js';
