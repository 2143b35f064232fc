import { math } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { referenceCell, referenceNodes } from '@meniscus/quadrature';
import type { CellType } from '@meniscus/quadrature';
import { defineElement, elementFamily, nodalBasis } from './element.js';
import type { Element, ShapeFunctions, Span } from './element.js';

export function isSimplex(cellType: CellType): boolean {
  return cellType !== 'quadrilateral' && cellType !== 'hexahedron';
}

function centroid(points: readonly (readonly number[])[]): number[] {
  return points[0].map((_, axis) => points.reduce((total, point) => total + point[axis], 0) / points.length);
}

/** The exponents of the monomials of P_degree on a simplex, or of Q_degree on a box. */
function exponents(cellType: CellType, degree: number): number[][] {
  let all: number[][] = [[]];
  for (let axis = 0; axis < referenceCell(cellType).dimension; axis++) {
    all = all.flatMap((powers) => Array.from({ length: degree + 1 }, (_, power) => [...powers, power]));
  }
  return isSimplex(cellType) ? all.filter((powers) => powers.reduce((a, b) => a + b, 0) <= degree) : all;
}

function monomials(cellType: CellType, degree: number): Span {
  const all = exponents(cellType, degree);
  const placeOf = (powers: number[], lowered: number): number =>
    all.findIndex((other) => other.every((power, a) => power === powers[a] - (a === lowered ? 1 : 0)));
  // Each monomial after the first, which is 1, is an earlier one times a coordinate; and so, but for a factor, is its slope.
  const axes = Int32Array.from(all, (powers) => powers.findIndex((power) => power > 0));
  const earlier = Int32Array.from(all, (powers, k) => placeOf(powers, axes[k]));
  const lowered = all[0].map((_, axis) => all.map((powers) => placeOf(powers, axis)));
  return (point, out, axis) => {
    out[0] = 1;
    for (let k = 1; k < axes.length; k++) out[k] = out[earlier[k]] * point[axes[k]];
    if (axis === undefined) return;
    for (let k = axes.length - 1; k >= 0; k--) out[k] = all[k][axis] > 0 ? all[k][axis] * out[lowered[axis][k]] : 0;
  };
}

/** Vertices first; up to degree 2, in the order of a mesh's own nodes. */
function lagrangeNodes(cellType: CellType, degree: number): ShapeFunctions['nodes'] {
  const { vertices } = referenceCell(cellType);
  if (degree === 0 || cellType === 'point') return [centroid(vertices)];
  if (degree === 1 || degree === 2) return referenceNodes(cellType, degree);
  const inner = exponents(cellType, degree).filter((powers) => powers.some((power) => power % degree !== 0));
  return [...vertices, ...inner.map((powers) => powers.map((power) => power / degree))];
}

function lagrange(degree: number): Element {
  const name = `P${degree}`;
  return elementFamily(name, degree === 0 ? 'none' : 'continuous', (cellType) =>
    degree === 3 && cellType !== 'line' && cellType !== 'triangle'
      ? undefined
      : nodalBasis(name, degree, lagrangeNodes(cellType, degree), monomials(cellType, degree)),
  );
}

/** One constant on each cell. */
export const P0: Element = lagrange(0);
/** Continuous and linear; bilinear or trilinear (Q1) on quadrilaterals and hexahedra. */
export const P1: Element = lagrange(1);
/** Continuous and quadratic; Q2 on quadrilaterals and hexahedra. */
export const P2: Element = lagrange(2);
/** Continuous and cubic, on lines and triangles. */
export const P3: Element = lagrange(3);

const broken = new WeakMap<Element, Element>();

/** The same shape functions, with nothing shared between cells. */
export function discontinuous(element: Element): Element {
  if (!broken.has(element)) {
    broken.set(element, { name: `discontinuous ${element.name}`, continuity: 'none', on: (type) => element.on(type) });
  }
  return broken.get(element)!;
}

function withBubble(degree: 1 | 2): Element {
  const name = `P${degree} with a bubble`;
  return elementFamily(name, 'continuous', (cellType) => {
    const { dimension, vertices } = referenceCell(cellType);
    const simplex = isSimplex(cellType);
    const bubbleDegree = simplex ? dimension + 1 : 2;
    if (bubbleDegree <= degree) return undefined;
    const product = (factors: ScalarLike[]): ScalarLike => factors.reduce((a, b) => math`${a} * ${b}`, 1);
    const span = (...all: Scalar[]): ScalarLike[] => {
      const axes = all.slice(0, dimension);
      const far = simplex ? [axes.reduce<ScalarLike>((a, b) => math`${a} - ${b}`, 1)] : axes.map((a) => math`1 - ${a}`);
      const plain = exponents(cellType, degree).map((powers) => product(powers.map((p, a) => math`${axes[a]}^${p}`)));
      return [...plain, product([...axes, ...far])];
    };
    const nodes = [...lagrangeNodes(cellType, degree), centroid(vertices)];
    return defineElement({ name, cellType, continuity: 'continuous', degree: bubbleDegree, nodes, span }).on(cellType);
  });
}

/** {@link P1} with a bubble in each cell: the velocity of the MINI element. */
export const P1Bubble: Element = withBubble(1);
/** {@link P2} with a bubble in each triangle or tetrahedron. On triangles it is stable with a discontinuous P1 pressure. */
export const P2Bubble: Element = withBubble(2);

/** Linear on triangles and tetrahedra, and joined only at the centres of facets. */
export const crouzeixRaviart: Element = elementFamily('Crouzeix-Raviart', 'nodal', (cellType) => {
  if (cellType !== 'triangle' && cellType !== 'tetrahedron') return undefined;
  const { vertices, facets } = referenceCell(cellType);
  const nodes = facets.map((facet) => centroid(facet.map((vertex) => vertices[vertex])));
  return nodalBasis('Crouzeix-Raviart', 1, nodes, monomials(cellType, 1));
});

/** The weight of each vertex of a cell at a reference point. It is 0 for vertices off the point's edge or face. */
export function vertexWeights(cellType: CellType, point: readonly number[]): number[] {
  const weights = new Float64Array(referenceCell(cellType).vertices.length);
  P1.on(cellType).evaluate(point, weights);
  return Array.from(weights, (weight) => (Math.abs(weight) < 1e-12 ? 0 : weight));
}
