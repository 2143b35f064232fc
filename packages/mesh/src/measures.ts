import { InputError } from '@meniscus/core';
import { quadratureRule, referenceCell, type CellType } from '@meniscus/quadrature';
import { group, numbers, type Mesh } from './mesh.js';
import { determinant, Shape } from './shape.js';
import { boundarySides, facetLayout, sideNodes, tuples } from './topology.js';

/** At the point that the shape was last evaluated at: the Jacobian determinant of the listed cells, or of all. */
function determinants(
  { coordinates, spaceDimension }: Mesh,
  shape: Shape,
  cells: Int32Array,
  list: Int32Array | undefined,
  out: Float64Array,
  stride: number,
): void {
  const size = shape.values.length;
  const count = list ? list.length : cells.length / size;
  const jacobian = new Float64Array(9);
  for (let k = 0; k < count; k++) {
    shape.jacobian(coordinates, spaceDimension, cells, (list ? list[k] : k) * size, jacobian);
    out[k * stride] = determinant(jacobian, shape.dimension, spaceDimension);
  }
}

/** The measure of each cell of a flat list of nodes. */
function sizes(mesh: Mesh, type: CellType, cells: Int32Array): Float64Array {
  const { coordinates, spaceDimension: space, order } = mesh;
  const shape = new Shape(type, order);
  const { dimension, values } = shape;
  // Exact where the integrand is a polynomial; on a bent curve or surface it is a square root.
  const polynomial = dimension === space || (order === 1 && shape.simplex);
  const degree = dimension * (shape.simplex ? order - 1 : order) + (mesh.axisymmetric ? order : 0);
  const { points, weights } = quadratureRule(type, polynomial ? degree : 12);
  const result = new Float64Array(cells.length / values.length);
  const stretches = new Float64Array(result.length);
  weights.forEach((weight, k) => {
    shape.evaluate(points.subarray(k * dimension));
    determinants(mesh, shape, cells, undefined, stretches, 1);
    for (let cell = 0, start = 0; cell < result.length; cell++, start += values.length) {
      let factor = 1;
      if (mesh.axisymmetric) {
        factor = 0;
        for (let node = 0; node < values.length; node++)
          factor += values[node] * coordinates[space * cells[start + node]];
        factor *= 2 * Math.PI;
      }
      result[cell] += weight * factor * stretches[cell];
    }
  });
  return result;
}

/** The length, area or volume of each cell, with the weight $2 \pi r$ on an axisymmetric mesh. */
export function cellMeasures(mesh: Mesh): Float64Array {
  return sizes(mesh, mesh.cellType, mesh.cells);
}

/**
 * The length, area or volume of a mesh, or of the region or else the boundary called `name`, with the weight
 * $2 \pi r$ on an axisymmetric mesh.
 */
export function measure(mesh: Mesh, name?: string): number {
  const total = (parts: Float64Array): number => parts.reduce((sum, part) => sum + part, 0);
  if (name === undefined) return total(cellMeasures(mesh));
  if (mesh.regions.has(name)) {
    const all = cellMeasures(mesh);
    return group(mesh, 'regions', name).reduce((sum, cell) => sum + all[cell], 0);
  }
  if (!mesh.boundaries.has(name)) {
    const known = [...mesh.regions.keys(), ...mesh.boundaries.keys()].map((other) => `"${other}"`).join(', ');
    throw new InputError(`The mesh has no region or boundary "${name}"; it has ${known || 'none'}.`, { key: name });
  }
  const { nodes } = facetLayout(mesh);
  const facets = Int32Array.from(boundarySides(mesh, name).flatMap((side) => sideNodes(mesh, nodes, side)));
  return total(sizes(mesh, referenceCell(mesh.cellType).facetType, facets));
}

/** A checked list of cells; all of them by default. */
export function cellList(mesh: Mesh, cells: ArrayLike<number> | undefined, key = 'cells'): Int32Array {
  return cells ? numbers(cells, key, 1, mesh.cellCount, 'cell') : new Int32Array(mesh.cellCount).map((_, cell) => cell);
}

/**
 * The smallest angle, in degrees, between the straight edges at a corner of any cell, or of the given cells.
 * It is negative if a plane cell is inside out. In 3D it is taken over the faces; lines give 180.
 */
export function smallestAngle(mesh: Mesh, cells?: ArrayLike<number>): number {
  const { coordinates: x, spaceDimension: space, dimension, nodesPerCell } = mesh;
  const { vertices, facets } = referenceCell(mesh.cellType);
  const polygons = dimension === 3 ? facets : dimension === 2 ? [[...vertices.keys()]] : [];
  const corners = polygons.flatMap((ring) =>
    ring.flatMap((vertex, k) => [vertex, ring[(k + 1) % ring.length], ring.at(k - 1)!]),
  );
  const edges = new Float64Array(9);
  let least = Math.PI;
  for (const cell of cellList(mesh, cells)) {
    for (let k = 0; k < corners.length; k += 3) {
      const at = space * mesh.cells[cell * nodesPerCell + corners[k]];
      const next = space * mesh.cells[cell * nodesPerCell + corners[k + 1]];
      const previous = space * mesh.cells[cell * nodesPerCell + corners[k + 2]];
      let dot = 0;
      for (let axis = 0; axis < space; axis++) {
        edges[3 * axis] = x[next + axis] - x[at + axis];
        edges[3 * axis + 1] = x[previous + axis] - x[at + axis];
        dot += edges[3 * axis] * edges[3 * axis + 1];
      }
      least = Math.min(least, Math.atan2(determinant(edges, 2, space), dot));
    }
  }
  return Number.isNaN(least) ? -180 : (least * 180) / Math.PI;
}

/** The least value on the unit triangle of the quadratic with these values at its six nodes. */
function leastOfQuadratic(f: Float64Array, at: number): number {
  let least = Infinity;
  for (let edge = 0; edge < 3; edge++) {
    const start = f[at + edge];
    const bend = 2 * (start + f[at + ((edge + 1) % 3)] - 2 * f[at + 3 + edge]);
    const slope = f[at + ((edge + 1) % 3)] - start - bend;
    least = Math.min(least, slope < 0 && -slope < 2 * bend ? start - (slope * slope) / (4 * bend) : start);
  }
  // f = f0 + gx x + gy y + (a x² + 2 b x y + c y²) / 2
  const a = 4 * (f[at] + f[at + 1] - 2 * f[at + 3]);
  const b = 4 * (f[at] + f[at + 4] - f[at + 3] - f[at + 5]);
  const c = 4 * (f[at] + f[at + 2] - 2 * f[at + 5]);
  const gx = f[at + 1] - f[at] - a / 2;
  const gy = f[at + 2] - f[at] - c / 2;
  const x = (b * gy - c * gx) / (a * c - b * b);
  const y = (b * gx - a * gy) / (a * c - b * b);
  return x > 0 && y > 0 && x + y < 1 ? Math.min(least, f[at] + (gx * x + gy * y) / 2) : least;
}

/** The Jacobian determinant at the six nodes of each listed quadratic triangle of the plane, whose Jacobian is linear. */
function nodalDeterminants({ coordinates: x, cells }: Mesh, list: Int32Array | undefined, out: Float64Array): void {
  // At vertex k, entry 4 k + 2 axis + j is the slope of a coordinate along ξⱼ.
  const d = new Float64Array(12);
  for (let at = 0; at < out.length; at += 6) {
    const start = list ? 6 * list[at / 6] : at;
    for (let axis = 0; axis < 2; axis++) {
      // Differences from the first node keep the digits of a small cell far from the origin.
      const origin = x[2 * cells[start] + axis];
      const x1 = x[2 * cells[start + 1] + axis] - origin;
      const x2 = x[2 * cells[start + 2] + axis] - origin;
      const x3 = 4 * (x[2 * cells[start + 3] + axis] - origin);
      const x4 = 4 * (x[2 * cells[start + 4] + axis] - origin);
      const x5 = 4 * (x[2 * cells[start + 5] + axis] - origin);
      d[2 * axis] = x3 - x1;
      d[2 * axis + 1] = x5 - x2;
      d[2 * axis + 4] = 3 * x1 - x3;
      d[2 * axis + 5] = x4 - x3 - x2;
      d[2 * axis + 8] = x4 - x5 - x1;
      d[2 * axis + 9] = 3 * x2 - x5;
    }
    for (let k = 0; k < 3; k++) {
      const a = 4 * k;
      const b = (a + 4) % 12;
      out[at + k] = d[a] * d[a + 3] - d[a + 1] * d[a + 2];
      out[at + 3 + k] = ((d[a] + d[b]) * (d[a + 3] + d[b + 3]) - (d[a + 1] + d[b + 1]) * (d[a + 2] + d[b + 2])) / 4;
    }
  }
}

/** For each cell, or each listed one, its least Jacobian determinant over the largest magnitude at a sample point. */
export function jacobianRatios(mesh: Mesh, list?: Int32Array): Float64Array {
  const { cellType, spaceDimension, dimension, order } = mesh;
  const count = list?.length ?? mesh.cellCount;
  if (cellType === 'triangle' && order === 2 && spaceDimension === 2) {
    const values = new Float64Array(6 * count);
    nodalDeterminants(mesh, list, values);
    return ratiosOf(values, 6, true);
  }
  const shape = new Shape(cellType, order);
  const samples = order === 1 && shape.simplex ? [shape.centre] : [...shape.nodes];
  if (order === 2 && dimension > 0) samples.push(...tuples(quadratureRule(cellType, 3).points, dimension));
  const values = new Float64Array(count * samples.length);
  samples.forEach((sample, k) => {
    shape.evaluate(sample);
    determinants(mesh, shape, mesh.cells, list, values.subarray(k), samples.length);
  });
  return ratiosOf(values, samples.length, false);
}

function ratiosOf(values: Float64Array, count: number, isQuadratic: boolean): Float64Array {
  const ratios = new Float64Array(values.length / count);
  for (let entry = 0; entry < ratios.length; entry++) {
    let least = isQuadratic ? leastOfQuadratic(values, entry * count) : Infinity;
    let largest = 0;
    for (let k = entry * count; k < (entry + 1) * count; k++) {
      least = Math.min(least, values[k]);
      largest = Math.max(largest, Math.abs(values[k]));
    }
    ratios[entry] = least / largest || 0;
  }
  return ratios;
}

/**
 * The worst ratio of least to greatest Jacobian determinant within a cell, over all cells or the given ones: 1 for
 * straight simplices, and 0 or less once a cell has folded. The sign is exact for plane triangles; other curved cells
 * are sampled at their nodes and Gauss points.
 */
export function leastJacobian(mesh: Mesh, cells?: ArrayLike<number>): number {
  const ratios = jacobianRatios(mesh, cells && cellList(mesh, cells));
  let least = 1;
  for (let k = 0; k < ratios.length; k++) least = Math.min(least, ratios[k]);
  return least;
}
