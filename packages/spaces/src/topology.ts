import type { Mesh } from '@meniscus/mesh';
import { referenceCell } from '@meniscus/quadrature';
import type { CellType } from '@meniscus/quadrature';

/** Extra vertices. Number `mesh.nodeCount + k` lies `share[k]` of the way from `from[k]` to `to[k]`, which in a hexahedron may be extra too. */
export interface EdgePoints {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly share: readonly number[];
}

/** A point anywhere in a mesh, as a weighted mean of vertices in reference coordinates. */
export interface LocatedPoint {
  readonly vertices: readonly number[];
  readonly weights: readonly number[];
}

export interface TopologyData {
  readonly mesh: Mesh;
  readonly cellType: CellType;
  /** Entity-major. */
  readonly vertices: Int32Array;
  /** For facets: a vertex, off the facet, of the cell that the normal leaves. */
  readonly inner?: Int32Array;
  /** The same for the cell that the normal enters, or -1. */
  readonly outer?: Int32Array;
  /** For cells of the mesh: their numbers there. */
  readonly cells?: Int32Array;
  readonly edgePoints?: EdgePoints;
  /** For facets that include periodic sides: their vertices as the cell outside numbers them. */
  readonly images?: Int32Array;
  /** Whether the cell outside some facet lies turned against the one inside. */
  readonly isTurned?: boolean;
  /** For points that need not be vertices: where they are. */
  readonly located?: readonly LocatedPoint[];
}

/** A list of cells, facets or points as tuples of vertices, with no geometry. */
export class Topology implements TopologyData {
  readonly mesh: Mesh;
  readonly cellType: CellType;
  readonly vertices: Int32Array;
  readonly inner?: Int32Array;
  readonly outer?: Int32Array;
  readonly cells?: Int32Array;
  readonly edgePoints?: EdgePoints;
  readonly images?: Int32Array;
  readonly isTurned: boolean;
  readonly located?: readonly LocatedPoint[];
  readonly dimension: number;
  readonly width: number;
  readonly count: number;
  /** One more than the greatest vertex number that may occur. */
  readonly vertexLimit: number;
  #around?: { starts: Int32Array; entities: Int32Array };

  constructor(data: TopologyData) {
    ({ mesh: this.mesh, cellType: this.cellType, vertices: this.vertices, edgePoints: this.edgePoints } = data);
    ({ inner: this.inner, outer: this.outer, cells: this.cells, images: this.images, located: this.located } = data);
    this.isTurned = data.isTurned ?? false;
    this.dimension = referenceCell(this.cellType).dimension;
    this.width = referenceCell(this.cellType).vertices.length;
    this.count = this.vertices.length / this.width;
    this.vertexLimit = this.mesh.nodeCount + (this.edgePoints?.from.length ?? 0);
  }

  /** The number of each entity: 0, 1, 2, … */
  get numbers(): Int32Array {
    return this.cells && this.vertices === this.mesh.cells ? this.cells : firstNumbers(this.count);
  }

  /** The entities at vertex v are `entities[starts[v] .. starts[v + 1])`. */
  get around(): { starts: Int32Array; entities: Int32Array } {
    if (this.#around) return this.#around;
    const { vertices, width } = this;
    const starts = new Int32Array(this.vertexLimit + 2);
    for (let k = 0; k < vertices.length; k++) starts[vertices[k] + 2]++;
    for (let v = 2; v < starts.length; v++) starts[v] += starts[v - 1];
    const entities = new Int32Array(vertices.length);
    for (let k = 0; k < vertices.length; k++) entities[starts[vertices[k] + 1]++] = (k / width) | 0;
    return (this.#around = { starts, entities });
  }

  /** A coordinate of a vertex, as if edges were straight. It is 0 for an axis that the space lacks. */
  coordinate(vertex: number, axis: number): number {
    const { coordinates, spaceDimension, nodeCount } = this.mesh;
    if (axis >= spaceDimension) return 0;
    if (vertex < nodeCount) return coordinates[vertex * spaceDimension + axis];
    const { from, to, share } = this.edgePoints!;
    const extra = vertex - nodeCount;
    return (1 - share[extra]) * this.coordinate(from[extra], axis) + share[extra] * this.coordinate(to[extra], axis);
  }

  /** A coordinate of the mean of an entity's vertices. */
  centre(entity: number, axis: number): number {
    const { vertices, width } = this;
    const point = this.located?.[entity];
    if (point) return point.weights.reduce((x, weight, k) => x + weight * this.coordinate(point.vertices[k], axis), 0);
    const first = this.coordinate(vertices[entity * width], axis);
    let offset = 0;
    for (let k = 1; k < width; k++) offset += (this.coordinate(vertices[entity * width + k], axis) - first) / width;
    return first + offset;
  }

  /** The local number of a vertex in an entity, or -1. */
  placeOf(entity: number, vertex: number): number {
    for (let k = 0; k < this.width; k++) if (this.vertices[entity * this.width + k] === vertex) return k;
    return -1;
  }

  /** Writes the entities that hold all of the first `length` vertices, and gives their number. */
  holders(wanted: ArrayLike<number>, length: number, out: number[]): number {
    if (wanted[0] >= this.vertexLimit || this.located) return 0;
    const { starts, entities } = this.around;
    let found = 0;
    for (let at = starts[wanted[0]]; at < starts[wanted[0] + 1]; at++) {
      let k = 1;
      while (k < length && this.placeOf(entities[at], wanted[k]) >= 0) k++;
      if (k === length) out[found++] = entities[at];
    }
    return found;
  }

  /** The listed entities, in that order. */
  subset(entities: ArrayLike<number>): Topology {
    const pick = (values: Int32Array | undefined): Int32Array | undefined =>
      values && Int32Array.from(entities, (entity) => values[entity]);
    const tuples = (all: Int32Array): Int32Array => {
      const picked = new Int32Array(entities.length * this.width);
      for (let k = 0; k < picked.length; k++)
        picked[k] = all[entities[(k / this.width) | 0] * this.width + (k % this.width)];
      return picked;
    };
    return new Topology({
      ...this,
      vertices: tuples(this.vertices),
      images: this.images && tuples(this.images),
      located: this.located && Array.from(entities, (entity) => this.located![entity]),
      inner: pick(this.inner),
      outer: pick(this.outer),
      cells: pick(this.cells),
    });
  }
}

/** 0, 1, 2, … */
function firstNumbers(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let k = 0; k < count; k++) numbers[k] = k;
  return numbers;
}

/** All cells of a mesh. */
export function meshTopology(mesh: Mesh): Topology {
  const width = referenceCell(mesh.cellType).vertices.length;
  let vertices = mesh.cells;
  if (width !== mesh.nodesPerCell) {
    vertices = new Int32Array(mesh.cellCount * width);
    for (let k = 0; k < vertices.length; k++)
      vertices[k] = mesh.cells[((k / width) | 0) * mesh.nodesPerCell + (k % width)];
  }
  return new Topology({ mesh, cellType: mesh.cellType, vertices, cells: firstNumbers(mesh.cellCount) });
}
