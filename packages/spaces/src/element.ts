import { InputError } from '@meniscus/core';
import { compileFunction, derivative, toScalar, variable } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { referenceCell } from '@meniscus/quadrature';
import type { CellType } from '@meniscus/quadrature';

/**
 * How neighbouring cells are joined: `continuous` and `nodal` share the unknowns at common nodes, and a `continuous`
 * function also has one value all over the common facet; `none` shares nothing.
 */
export type Continuity = 'continuous' | 'nodal' | 'none';

/** The shape functions of an element on one reference cell. Function `i` is 1 at node `i` and 0 at the others. */
export interface ShapeFunctions {
  /** The highest polynomial degree (in each coordinate, on quadrilaterals and hexahedra). It chooses quadrature rules. */
  readonly degree: number;
  /** The reference coordinates of each node. */
  readonly nodes: readonly (readonly number[])[];
  /** Writes each function's value at a reference point, or its derivative along the reference `axis` if one is given. */
  evaluate(point: ArrayLike<number>, out: Float64Array, axis?: number): void;
}

/** A scalar finite element. {@link defineElement} makes one from its nodes and the functions that it spans. */
export interface Element {
  /** The name used in messages. */
  readonly name: string;
  /** How neighbouring cells are joined. */
  readonly continuity: Continuity;
  /** The shape functions on a kind of cell. Throws an `InputError` if there are none. */
  on(cellType: CellType): ShapeFunctions;
}

/** Writes the spanning functions at a point, or their derivatives along an axis. */
export type Span = (point: ArrayLike<number>, out: Float64Array, axis?: number) => void;

/** Inverts in place of `rows` by Gauss-Jordan elimination; gives nothing if the matrix is singular. */
function inverse(rows: number[][]): number[][] | undefined {
  const size = rows.length;
  rows.forEach((row, i) => row.push(...rows.map((_, j) => (i === j ? 1 : 0))));
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    if (!(Math.abs(rows[best][k]) > 1e-12)) return undefined;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    rows[k] = rows[k].map((entry) => entry / rows[k][k]);
    for (let i = 0; i < size; i++) if (i !== k) rows[i] = rows[i].map((entry, j) => entry - rows[i][k] * rows[k][j]);
  }
  return rows.map((row) => row.slice(size));
}

/** The basis of a span that is dual to the values at the nodes. */
export function nodalBasis(name: string, degree: number, nodes: ShapeFunctions['nodes'], span: Span): ShapeFunctions {
  const size = nodes.length;
  const spanning = new Float64Array(size);
  const dual = inverse(nodes.map((node) => (span(node, spanning), [...spanning])));
  if (!dual) throw new InputError(`The nodes of element ${name} do not determine the functions that it spans.`);
  // Coefficients that are short binary fractions are made exact, so that the functions sum to 1 as well as they can.
  const coefficients = Float64Array.from({ length: size * size }, (_, index) => {
    const value = dual[index % size][Math.floor(index / size)];
    const short = Math.round(value * 64) / 64;
    return Math.abs(value - short) < 1e-11 ? short : value;
  });
  // Most of them vanish, so each function lists the spanning ones that it uses.
  const places = Int32Array.from(coefficients.keys()).filter((place) => coefficients[place] !== 0);
  const [factors, used] = [
    Float64Array.from(places, (place) => coefficients[place]),
    places.map((place) => place % size),
  ];
  const ends = Int32Array.from(nodes, (_, i) => places.findLastIndex((place) => place < (i + 1) * size) + 1);
  return {
    degree,
    nodes,
    evaluate(point, out, axis): void {
      span(point, spanning, axis);
      combine(spanning, used, factors, ends, out);
    },
  };
}

function combine(
  spanning: Float64Array,
  used: Int32Array,
  factors: Float64Array,
  ends: Int32Array,
  out: Float64Array,
): void {
  for (let i = 0, at = 0; i < ends.length; i++) {
    let total = 0;
    for (const end = ends[i]; at < end; at++) total += factors[at] * spanning[used[at]];
    out[i] = total;
  }
}

/** An element that builds its shape functions once for each kind of cell that it supports. */
export function elementFamily(
  name: string,
  continuity: Continuity,
  build: (cellType: CellType) => ShapeFunctions | undefined,
): Element {
  const built = new Map<CellType, ShapeFunctions | undefined>();
  return {
    name,
    continuity,
    on(cellType): ShapeFunctions {
      if (!built.has(cellType)) built.set(cellType, build(cellType));
      const shapes = built.get(cellType);
      if (!shapes) throw new InputError(`Element ${name} is not defined on a ${cellType}.`);
      return shapes;
    },
  };
}

/** A nodal element, as in Ciarlet's definition. */
export interface ElementDefinition {
  /** The name used in messages. */
  readonly name: string;
  /** The kind of cell. */
  readonly cellType: CellType;
  /** How neighbouring cells are joined. Nodes on a common vertex, edge or face must match under its symmetries. */
  readonly continuity: Continuity;
  /** The highest polynomial degree, which chooses quadrature rules. */
  readonly degree: number;
  /** The reference coordinates of the nodes. */
  readonly nodes: readonly (readonly number[])[];
  /** As many functions of the reference coordinates as there are nodes. Any basis of the element's space will do. */
  readonly span: (x: Scalar, y: Scalar, z: Scalar) => readonly ScalarLike[];
}

/**
 * Makes an element of your own. Its shape functions and their derivatives follow from the nodes and the span.
 * @example
 * ```ts
 * const rotated = defineElement({
 *   name: 'Rannacher-Turek',
 *   cellType: 'quadrilateral',
 *   continuity: 'nodal',
 *   degree: 2,
 *   nodes: [[0.5, 0], [1, 0.5], [0.5, 1], [0, 0.5]],
 *   span: (x, y) => [1, x, y, math`${x}^2 - ${y}^2`],
 * });
 * ```
 */
export function defineElement({ name, cellType, continuity, degree, nodes, span }: ElementDefinition): Element {
  const { dimension } = referenceCell(cellType);
  const axes = ['x', 'y', 'z'].map((axis) => variable(axis));
  const functions = span(axes[0], axes[1], axes[2]).map(toScalar);
  if (functions.length !== nodes.length || nodes.some((node) => node.length !== dimension)) {
    throw new InputError(
      `Element ${name} needs one node of ${dimension} coordinates for each of its ${functions.length} functions.`,
    );
  }
  const values = functions.map((item) => compileFunction(item, axes));
  const slopes = axes.map((axis) => functions.map((item) => compileFunction(derivative(item, axis), axes)));
  const shapes = nodalBasis(name, degree, nodes, (point, out, axis) =>
    (axis === undefined ? values : slopes[axis]).forEach(
      (item, k) => (out[k] = item(point[0] ?? 0, point[1] ?? 0, point[2] ?? 0)),
    ),
  );
  return elementFamily(name, continuity, (type) => (type === cellType ? shapes : undefined));
}
