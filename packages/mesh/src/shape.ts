import { referenceCell, referenceNodes, type CellType } from '@meniscus/quadrature';

/** The Lagrange functions that map a reference cell onto a straight or curved cell. */
export class Shape {
  readonly dimension: number;
  readonly vertexCount: number;
  readonly simplex: boolean;
  /** Reference coordinates of the nodes. */
  readonly nodes: number[][];
  /** For each node, the vertices of the edge, face or cell at whose centre it stands; a vertex lists itself. */
  readonly parents: number[][];
  readonly centre: number[];
  /** One value per node, filled by `evaluate`. */
  readonly values: Float64Array;
  /** `dimension` derivatives per node, filled by `evaluate`. */
  readonly gradients: Float64Array;
  private readonly order: 1 | 2;
  private readonly factors = new Float64Array(9);
  private readonly slopes = new Float64Array(9);

  constructor(type: CellType, order: 1 | 2) {
    const { dimension, vertices, edges } = referenceCell(type);
    this.dimension = dimension;
    this.order = order;
    this.vertexCount = vertices.length;
    this.simplex = vertices.length === dimension + 1;
    this.nodes = referenceNodes(type, order);
    this.parents = this.nodes.map((node, index) => {
      if (index < vertices.length) return [index];
      if (this.simplex) return edges[index - vertices.length];
      return [...vertices.keys()].filter((vertex) =>
        node.every((x, axis) => x === 0.5 || x === vertices[vertex][axis]),
      );
    });
    this.centre = vertices[0].map(() => (this.simplex ? 1 / vertices.length : 0.5));
    this.values = new Float64Array(this.nodes.length);
    this.gradients = new Float64Array(this.nodes.length * dimension);
  }

  /** Fills `values` and `gradients` at a reference point. */
  evaluate(point: ArrayLike<number>): void {
    if (this.simplex) this.evaluateSimplex(point);
    else this.evaluateTensor(point);
  }

  /** At the point last evaluated: jacobian[3 i + j] = ∂x_i/∂ξ_j of the cell whose nodes start at cells[start]. */
  jacobian(coordinates: Float64Array, space: number, cells: Int32Array, start: number, jacobian: Float64Array): void {
    const { dimension, gradients } = this;
    const count = this.values.length;
    if (count === dimension + 1) return edgeVectors(coordinates, space, cells, start, dimension, jacobian);
    for (let i = 0; i < space; i++) {
      // Differences from the first node keep the digits of a small cell far from the origin.
      const origin = coordinates[space * cells[start] + i];
      for (let j = 0; j < dimension; j++) {
        let sum = 0;
        for (let node = 1; node < count; node++) {
          sum += (coordinates[space * cells[start + node] + i] - origin) * gradients[node * dimension + j];
        }
        jacobian[3 * i + j] = sum;
      }
    }
  }

  private evaluateSimplex(point: ArrayLike<number>): void {
    const { dimension, values, gradients, factors: lambda, parents } = this;
    lambda[0] = 1;
    for (let j = 0; j < dimension; j++) lambda[0] -= lambda[j + 1] = point[j];
    for (let node = 0; node < values.length; node++) {
      const a = parents[node][0];
      let b = a;
      let byA = 1;
      let byB = 0;
      if (this.order === 1) values[node] = lambda[a];
      else if (node <= dimension) {
        values[node] = lambda[a] * (2 * lambda[a] - 1);
        byA = 4 * lambda[a] - 1;
      } else {
        b = parents[node][1];
        values[node] = 4 * lambda[a] * lambda[b];
        byA = 4 * lambda[b];
        byB = 4 * lambda[a];
      }
      for (let j = 0; j < dimension; j++) {
        gradients[node * dimension + j] =
          (a === 0 ? -byA : a === j + 1 ? byA : 0) + (b === 0 ? -byB : b === j + 1 ? byB : 0);
      }
    }
  }

  private evaluateTensor(point: ArrayLike<number>): void {
    const { dimension, values, gradients, factors, slopes, nodes } = this;
    const linear = this.order === 1;
    // Entry 3 axis + 2 x is the one-dimensional function of the node at x = 0, 1/2 or 1.
    for (let axis = 0; axis < dimension; axis++) {
      const t = point[axis];
      factors[3 * axis] = linear ? 1 - t : (1 - t) * (1 - 2 * t);
      factors[3 * axis + 1] = 4 * t * (1 - t);
      factors[3 * axis + 2] = linear ? t : t * (2 * t - 1);
      slopes[3 * axis] = linear ? -1 : 4 * t - 3;
      slopes[3 * axis + 1] = 4 - 8 * t;
      slopes[3 * axis + 2] = linear ? 1 : 4 * t - 1;
    }
    values.fill(1);
    gradients.fill(1);
    for (let node = 0; node < values.length; node++) {
      for (let axis = 0; axis < dimension; axis++) {
        const entry = 3 * axis + 2 * nodes[node][axis];
        values[node] *= factors[entry];
        for (let j = 0; j < dimension; j++) gradients[node * dimension + j] *= (j === axis ? slopes : factors)[entry];
      }
    }
  }
}

/** The Jacobian of a straight simplex: its columns are the edges from the first vertex. */
function edgeVectors(
  x: Float64Array,
  space: number,
  cells: Int32Array,
  start: number,
  dimension: number,
  jacobian: Float64Array,
): void {
  const origin = space * cells[start];
  for (let j = 0; j < dimension; j++) {
    const vertex = space * cells[start + j + 1];
    jacobian[j] = x[vertex] - x[origin];
    if (space > 1) jacobian[3 + j] = x[vertex + 1] - x[origin + 1];
    if (space > 2) jacobian[6 + j] = x[vertex + 2] - x[origin + 2];
  }
}

/** The ratio of physical to reference measure, from a Jacobian with rows of three. Signed where the cell fills space. */
export function determinant(j: Float64Array, dimension: number, space: number): number {
  if (dimension === 0) return 1;
  if (dimension === 1) return space === 1 ? j[0] : Math.sqrt(j[0] ** 2 + j[3] ** 2 + (space === 3 ? j[6] ** 2 : 0));
  const z = j[0] * j[4] - j[1] * j[3];
  if (space === 2) return z;
  const x = j[3] * j[7] - j[4] * j[6];
  const y = j[6] * j[1] - j[7] * j[0];
  return dimension === 2 ? Math.sqrt(x * x + y * y + z * z) : x * j[2] + y * j[5] + z * j[8];
}

/** Reverses the orientation of the cell whose nodes start at cells[start], by a reflection of the reference cell. */
export function mirrorCell(shape: Shape, cells: Int32Array, start: number): void {
  shape.nodes.forEach((node, index) => {
    const image = node.length === 1 ? [1 - node[0]] : [node[1], node[0], node[2]];
    const other = shape.nodes.findIndex((candidate) => candidate.every((x, axis) => x === image[axis]));
    if (other > index) [cells[start + index], cells[start + other]] = [cells[start + other], cells[start + index]];
  });
}
