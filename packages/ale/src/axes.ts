import { dot, math, vectorMath } from '@meniscus/expression';
import type { Scalar, Vector, VectorLike } from '@meniscus/expression';
import type { Domain } from '@meniscus/spaces';

/** One axis of a cell, at a point of an integral. */
export interface CellAxis {
  /** The cell's length along it. */
  readonly size: Scalar;
  /** Its unit vector. */
  readonly direction: Vector;
  /** A vector's part along it, when that vector is split along all the axes. */
  part(vector: VectorLike): Scalar;
}

/**
 * The axes of the cells of a curve, or of a domain of quadrilaterals or hexahedra. Upwinding along each by its own size does
 * not smear a field across a cell that is long and thin.
 */
export function cellAxes(domain: Domain): CellAxis[] {
  if (domain.dimension === 1 && domain.mesh.spaceDimension === 2)
    return [{ size: domain.cellSize, direction: domain.tangent, part: (vector) => dot(vector, domain.tangent) }];
  const sizes = domain.cellEdges.map((edge) => math`norm(${edge})`);
  const directions = domain.cellEdges.map((edge, axis) => vectorMath`${edge} / ${sizes[axis]}`);
  return directions.map((direction, axis) => {
    // Gram and Schmidt's process leaves a vector across all the other axes.
    const ordered = [...directions.filter((other) => other !== direction), direction];
    const across: Vector[] = [];
    for (const own of ordered)
      across.push(
        across.reduce(
          (rest, known) => vectorMath`${rest} - dot(${own}, ${known}) / dot(${known}, ${known}) * ${known}`,
          own,
        ),
      );
    const dual = across.at(-1)!;
    return { size: sizes[axis], direction, part: (vector) => math`dot(${vector}, ${dual}) / dot(${dual}, ${dual})` };
  });
}
