import { Mesh } from '@meniscus/mesh';
import type { FieldSnapshot, SurfaceFields } from '../scheme.js';

/** The order of a quadratic quadrilateral's nodes that turns it over. */
const TURNED = [0, 3, 2, 1, 7, 6, 5, 4, 8];

const twice = (values: Float64Array): Float64Array =>
  Float64Array.from({ length: 2 * values.length }, (_, k) => values[k % values.length]);

/** Vectors in space, and then their images in y = 0. */
function withImages(vectors: Float64Array): Float64Array {
  return twice(vectors).map((value, k) => (k >= vectors.length && k % 3 === 1 ? 0 - value : value));
}

function wholeMesh(half: Mesh): Mesh {
  const { cellType, cells, nodeCount, nodesPerCell } = half;
  const imageOf = (at: number): number =>
    nodeCount + cells[cellType === 'quadrilateral' ? at - (at % nodesPerCell) + TURNED[at % nodesPerCell] : at];
  const both = Int32Array.from({ length: 2 * cells.length }, (_, at) => cells[at] ?? imageOf(at - cells.length));
  return new Mesh({
    cellType,
    order: 2,
    spaceDimension: 3,
    coordinates: withImages(half.coordinates),
    cells: both,
    orient: true,
  });
}

function bothOutputs({ outputs }: Pick<FieldSnapshot, 'outputs'>): Pick<FieldSnapshot, 'outputs'> {
  return outputs
    ? { outputs: Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, twice(values)])) }
    : {};
}

/** The fields of a whole drop, from those of its half with y ≥ 0. */
export function wholeFields(half: FieldSnapshot & { readonly interface: SurfaceFields }): FieldSnapshot {
  const { mesh, surface, bulk, tension } = half.interface;
  return {
    mesh: wholeMesh(half.mesh),
    velocity: withImages(half.velocity),
    pressure: twice(half.pressure),
    bulk: twice(half.bulk),
    phase: Int32Array.from([...half.phase, ...half.phase]),
    ...bothOutputs(half),
    interface: {
      mesh: wholeMesh(mesh),
      surface: twice(surface),
      bulk: twice(bulk),
      tension: twice(tension),
      ...bothOutputs(half.interface),
    },
  };
}
