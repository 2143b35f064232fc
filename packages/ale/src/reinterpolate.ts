import { InputError } from '@meniscus/core';
import { PointLocator } from '@meniscus/mesh';
import { cells, P1 } from '@meniscus/spaces';
import type { Field, VectorField } from '@meniscus/spaces';

/**
 * Prepares re-interpolation for a field on all cells of a mesh of order 1. Each call of the result, made before the mesh
 * moves, gives every node the field's value at the place to which `displacement` will take it.
 */
export function reinterpolator(field: Field, displacement: VectorField): () => void {
  const { mesh, components, values, space } = field;
  if (space.domain.vertices !== cells(mesh).vertices || mesh !== displacement.mesh) {
    throw new InputError(`Field ${field.name} must live on all cells of the moving mesh to be interpolated on it.`);
  }
  const { coordinates, spaceDimension, nodesPerCell, cells: vertices } = mesh;
  const { nodes, nodeCount, shapes } = space;
  const size = shapes.nodes.length;
  const moves = displacement.values;
  const locator = new PointLocator(mesh);
  // Each node is a mean of vertices: those from starts[node] up to starts[node + 1], with their weights.
  const onVertices = shapes.nodes.map((node) => {
    const weights = new Float64Array(nodesPerCell);
    P1.on(mesh.cellType).evaluate(node, weights);
    return [...weights.entries()].filter(([, weight]) => Math.abs(weight) > 1e-12);
  });
  const places = new Int32Array(nodeCount);
  nodes.forEach((node, place) => (places[node] = place));
  const homes = places.map((place) => place / size);
  const starts = new Int32Array(nodeCount + 1);
  places.forEach((place, node) => (starts[node + 1] = starts[node] + onVertices[place % size].length));
  const [parents, weights] = [new Int32Array(starts[nodeCount]), new Float64Array(starts[nodeCount])];
  places.forEach((place, node) =>
    onVertices[place % size].forEach(([corner, weight], k) => {
      parents[starts[node] + k] = vertices[homes[node] * nodesPerCell + corner] * spaceDimension;
      weights[starts[node] + k] = weight;
    }),
  );
  const [point, basis, old] = [new Float64Array(spaceDimension), new Float64Array(size), values.slice()];

  return () => {
    old.set(values);
    for (let node = 0; node < nodeCount; node++) {
      let distance = 0;
      for (let axis = 0; axis < spaceDimension; axis++) {
        let place = 0;
        let move = 0;
        for (let k = starts[node]; k < starts[node + 1]; k++) {
          place += weights[k] * coordinates[parents[k] + axis];
          move += weights[k] * moves[parents[k] + axis];
        }
        point[axis] = place + move;
        distance += Math.abs(move);
      }
      if (distance === 0) continue;
      const first = locator.nearest(point, homes[node]) * size;
      shapes.evaluate(locator.reference, basis);
      for (let component = 0; component < components; component++) {
        let total = 0;
        for (let k = 0; k < size; k++) total += basis[k] * old[nodes[first + k] * components + component];
        values[node * components + component] = total;
      }
    }
  };
}
