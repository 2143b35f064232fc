import { Mesh } from '@meniscus/mesh';
import type { FieldSnapshot, InterfaceProfile } from '../scheme.js';

/** The whole interface of a ridge, from the profile of its right half that starts on the line x = `centre`. */
export function mirroredProfile(half: InterfaceProfile, centre: number): InterfaceProfile {
  const whole = (values: Float64Array, image = (value: number): number => value): Float64Array =>
    Float64Array.from([...values.subarray(1).toReversed().map(image), ...values]);
  return {
    x: whole(half.x, (x) => 2 * centre - x),
    y: whole(half.y),
    surface: whole(half.surface),
    bulk: whole(half.bulk),
    tension: whole(half.tension),
  };
}

/** The order of a quadratic triangle's nodes that turns it over. */
const turned = [0, 2, 1, 5, 4, 3];

/** The values, and then the same again. */
function twice<Values extends Float64Array | Int32Array>(values: Values, whole: Values): Values {
  whole.set(values);
  whole.set(values, values.length);
  return whole;
}

/** The fields of both halves of a ridge. */
export function mirroredFields({ mesh, phase, ...fields }: FieldSnapshot, centre: number): FieldSnapshot {
  const [coordinates, velocity, pressure, bulk] = [mesh.coordinates, fields.velocity, fields.pressure, fields.bulk].map(
    (values) => twice(values, new Float64Array(2 * values.length)),
  );
  reflect(coordinates, centre);
  reflect(velocity, 0);
  return {
    mesh: new Mesh({ cellType: 'triangle', order: 2, spaceDimension: 2, coordinates, cells: bothHalves(mesh) }),
    velocity,
    pressure,
    bulk,
    phase: twice(phase, new Int32Array(2 * phase.length)),
  };
}

/** Reflects the second half of a list of plane vectors in the line x = `centre`. */
function reflect(vectors: Float64Array, centre: number): void {
  for (let k = vectors.length / 2; k < vectors.length; k += 2) vectors[k] = 2 * centre - vectors[k];
}

function bothHalves({ cells, nodeCount }: Mesh): Int32Array {
  const both = twice(cells, new Int32Array(2 * cells.length));
  for (let at = 0; at < cells.length; at++) both[cells.length + at] = nodeCount + cells[at - (at % 6) + turned[at % 6]];
  return both;
}
