// What the stage shows of a drop in three dimensions: its section on y = 0.
import type { FieldSnapshot } from 'meniscus/mcl-surfactant';
import { referenceNodes } from 'meniscus/quadrature';
import type { Frame } from './protocol.js';

/** The two quadratic triangles of a face, whose nodes are numbered in three rows of three. */
const HALVES = [0, 2, 8, 1, 5, 4, 0, 8, 6, 4, 7, 3];

/** The nodes of each face of a quadratic hexahedron, in those rows. */
function facesOfCell(): number[][] {
  const nodes = referenceNodes('hexahedron', 2);
  const nodeAt = (place: number[]): number => nodes.findIndex((node) => node.every((at, axis) => at === place[axis]));
  return [0, 1, 2].flatMap((axis) =>
    [0, 1].map((end) =>
      Array.from({ length: 9 }, (_, k) => nodeAt([(k % 3) / 2, Math.floor(k / 3) / 2].toSpliced(axis, 0, end))),
    ),
  );
}

/** The fields on the faces that lie in y = 0, with z as the height. A drop with no mirror plane has few such faces, or none. */
export function sectionFields({
  mesh,
  velocity,
  pressure,
  bulk,
  phase,
  outputs,
}: FieldSnapshot): Omit<Frame, 't' | 'step' | 'cue' | 'profile'> {
  const { coordinates, cells, nodesPerCell } = mesh;
  const faces = facesOfCell();
  const [nodes, phases]: number[][] = [[], []];
  phase.forEach((own, cell) => {
    const all = cells.subarray(cell * nodesPerCell, (cell + 1) * nodesPerCell);
    const heights = Array.from(all, (node) => coordinates[3 * node + 1]);
    const depth = Math.max(...heights);
    const face = faces.find((each) => each.every((k) => Math.abs(heights[k]) < 1e-6 * depth));
    if (!face) return;
    nodes.push(...HALVES.map((k) => all[face[k]]));
    phases.push(own, own);
  });
  const scalars = (values: Float64Array): Float64Array => Float64Array.from(nodes, (node) => values[node]);
  const vectors = (values: Float64Array): Float64Array =>
    Float64Array.from(nodes.flatMap((node) => [values[3 * node], values[3 * node + 2]]));
  return {
    coordinates: vectors(coordinates),
    cells: Int32Array.from(nodes.keys()),
    nodesPerCell: 6,
    phase: Int32Array.from(phases),
    velocity: vectors(velocity),
    pressure: scalars(pressure),
    bulk: scalars(bulk),
    outputs: outputs && Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, scalars(values)])),
  };
}
