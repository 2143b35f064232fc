import { checkKeys, InputError, NumericalError } from '@meniscus/core';
import { referenceNodes } from '@meniscus/quadrature';
import { checkCellCount, finitePoint, positiveNumber, wholeNumber } from '../arguments.js';
import { leastJacobian } from '../measures.js';
import { Mesh } from '../mesh.js';
import type { CapMesh, CapMeshOptions, CapShape } from './api.js';
import { CapBuilder } from './builder.js';
import { addInside } from './inside.js';
import { addOutside } from './outside.js';
import { addSurface, frameOf, type CapFrame } from './surface.js';

const KEYS = ['size', 'rimSize', 'grading', 'sectors', 'layers', 'mirror', 'cylinder'];

function check(shape: CapShape, options: CapMeshOptions): void {
  checkKeys('capMesh', options, KEYS);
  const { size, rimSize = size, grading = 1, sectors = 16, layers = 3, mirror, cylinder } = options;
  const refuse = (key: string, what: string): never => {
    throw new InputError(`${key} ${what}.`, { key });
  };
  finitePoint(shape.centre, 2, 'centre');
  const top = finitePoint(shape.meridian(0)(1), 3, 'The top of a meridian');
  const rim = shape.meridian(0)(0);
  positiveNumber(size, 'size');
  positiveNumber(rimSize, 'rimSize');
  wholeNumber(sectors, 'sectors', 8);
  if (layers !== 0) wholeNumber(layers, 'layers', 2);
  if (!(grading >= 0.3 && grading <= 3)) refuse('grading', `must be from 0.3 to 3, not ${grading}`);
  checkCellCount(Math.round(sectors * (layers || 1) * (sectors + (top[2] + rim[0] - top[0]) / size)), 'size');
  if (mirror && shape.centre[1] !== 0) refuse('mirror', 'needs a centre on y = 0');
  if (!cylinder) return;
  checkKeys('cylinder', cylinder, ['radius', 'height']);
  positiveNumber(cylinder.radius, 'cylinder.radius');
  positiveNumber(cylinder.height, 'cylinder.height');
  if (layers === 0) refuse('cylinder', 'needs layers');
}

function addFaces(builder: CapBuilder, { grid, layers }: CapFrame): void {
  const [rings, core] = grid.patches;
  const mirror = grid.counts.mirror ? 'mirror' : undefined;
  if (layers === 0) {
    builder.block('surface', rings.cells, rings.node, [[mirror, mirror], ['rim']]);
    builder.block('surface', core.cells, core.node, [[], [mirror]]);
    return;
  }
  const corners = referenceNodes('quadrilateral', 1);
  builder.boundaries.surface = grid.patches.flatMap(({ cells: [across, along], node }) =>
    Array.from({ length: across * along }, (_, cell) =>
      corners.map(([a, b]) => node(2 * ((cell % across) + a), 2 * (Math.floor(cell / across) + b))),
    ).flat(),
  );
}

/**
 * Meshes a surface that stands on the plane z = 0, such as a drop on a wall, with the space under it and, if asked, around
 * it. Cells at the rim are long along it and may be any number of times thinner across it. Called again on the surface as
 * it has moved, it is its own remesher.
 * @throws NumericalError if the shape is too contorted for it, or too near the cylinder.
 * @example
 * ```ts
 * import { capMesh, ellipticCap, measure } from 'meniscus/mesh';
 *
 * const { mesh } = capMesh(ellipticCap([1.5, 1, 1]), { size: 0.3, rimSize: 1e-4 });
 * console.log(measure(mesh)); // 3.14
 * ```
 */
export function capMesh(shape: CapShape, options: CapMeshOptions): CapMesh {
  check(shape, options);
  const { size, grading = 1, cylinder } = options;
  const frame = frameOf(shape, options);
  const builder = new CapBuilder();
  addSurface(builder, shape, frame);
  addFaces(builder, frame);
  if (frame.layers > 0) addInside(builder, frame);
  if (cylinder) addOutside(builder, frame, cylinder, size, grading);
  const { nodes, cells, regions, boundaries } = builder;
  const coordinates = nodes.flatMap(({ point }) => point);
  const cellType = frame.layers > 0 ? 'hexahedron' : 'quadrilateral';
  try {
    const mesh = new Mesh({ cellType, order: 2, spaceDimension: 3, coordinates, cells, regions, boundaries });
    if (leastJacobian(mesh) > 0) return { mesh, counts: frame.grid.counts, spines: builder.spines() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new NumericalError(
    `No mesh fits this cap: it is too contorted${cylinder ? ', or too near the cylinder' : ''}.`,
  );
}

/**
 * A cap of the unit sphere that meets the plane at an angle in radians, stretched along x, y and z by three factors. By
 * default it is half an ellipsoid.
 */
export function ellipticCap(factors: readonly number[], angle: number = Math.PI / 2): CapShape {
  const [a, b, c] = Array.from(finitePoint(factors, 3, 'factors'), (factor) => positiveNumber(factor, 'factors'));
  if (!(angle > 0 && angle < Math.PI))
    throw new InputError(`angle must lie between 0 and π, not at ${angle}.`, { key: 'angle' });
  return {
    centre: [0, 0],
    meridian(azimuth) {
      const [x, y] = [Math.cos(azimuth), Math.sin(azimuth)];
      const radius = 1 / Math.hypot(x / a, y / b);
      return (share) => {
        const polar = angle * (1 - share);
        return [radius * Math.sin(polar) * x, radius * Math.sin(polar) * y, c * (Math.cos(polar) - Math.cos(angle))];
      };
    },
  };
}
