import { InputError } from '@meniscus/core';
import { facetMesh, PointLocator } from '@meniscus/mesh';
import { cells } from './domain.js';
import type { Domain } from './domain.js';
import type { Placement } from './embedding.js';
import type { Space } from './space.js';
import type { Topology } from './topology.js';

/** What a {@link Probe} reads: any field. */
export interface Probed {
  /** Its element and nodes. */
  readonly space: Space;
  /** The number of values at each node. */
  readonly components: number;
  /** Its values, node by node. */
  readonly values: Float64Array;
}

/** Six numbers for each triangle: its first corner, and the gradients of its two reference coordinates. */
function inverseMaps(triangles: readonly Placement[]): Float64Array {
  const maps = new Float64Array(6 * triangles.length);
  triangles.forEach(({ corners: [[ax, ay], [bx, by], [cx, cy]] }, index) => {
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    maps.set([ax, ay, (cy - ay) / area, (ax - cx) / area, (ay - by) / area, (bx - ax) / area], 6 * index);
  });
  return maps;
}

/** Six numbers for each hexahedron: its first corner, and the one opposite. */
function boxes(bricks: readonly Placement[]): Float64Array {
  return Float64Array.from(bricks.flatMap(({ corners }) => [...corners[0], ...corners[6]]));
}

/** Finds the entity of a domain that holds a point, and reads fields there. It follows the mesh as it moves. */
export class Probe {
  /** The entity that was found last. */
  entity = -1;
  /** The reference coordinates of the last point in that entity. */
  readonly reference: Float64Array = new Float64Array(3);
  readonly #domain: Domain;
  readonly #locator: PointLocator;
  /** The first entity in each cell of the mesh. Those of one cell follow each other. */
  readonly #firstPieces: Int32Array;
  /** For a layered domain: the cell and the placement of each piece, and the placements as {@link inverseMaps} or {@link boxes}. */
  readonly #pieces: { hosts: Int32Array; kinds: Int32Array; maps: Float64Array } | undefined;
  #shapeValues: Float64Array = new Float64Array(0);
  #cell: number | undefined;

  /** Makes a probe for a domain of cells, layered or not, or of the mesh's facets. */
  constructor(domain: Domain) {
    const { mesh, dimension, topology } = domain;
    this.#domain = domain;
    if (dimension < mesh.dimension) {
      if (dimension === 0 || dimension < mesh.dimension - 1 || topology.edgePoints) {
        throw new InputError(
          `Only cells and their facets can be read at a point, and not ${domain.name}: use sampler or nodesOn.`,
        );
      }
      this.#firstPieces = topology.numbers;
      this.#locator = new PointLocator(facetMesh(mesh, domain.vertices));
      return;
    }
    const { hosts, kinds, placements } = domain.embeddingIn(cells(domain.mesh));
    if (topology.edgePoints) this.#pieces = { hosts, kinds, maps: (dimension === 2 ? inverseMaps : boxes)(placements) };
    this.#firstPieces = new Int32Array(domain.mesh.cellCount);
    for (let entity = hosts.length - 1; entity >= 0; entity--) this.#firstPieces[hosts[entity]] = entity;
    const whole = domain.topology === cells(domain.mesh).topology;
    this.#locator = new PointLocator(domain.mesh, whole ? {} : { cells: Int32Array.from(new Set(hosts)) });
  }

  /** Moves to a point, and says whether it is in the domain. With `nearest`, a point outside moves to the nearest cell. */
  moveTo(point: ArrayLike<number>, nearest = false): boolean {
    let cell = this.#locator.locate(point, this.#cell);
    const inside = cell >= 0;
    if (!inside && nearest) cell = this.#locator.nearest(point);
    if (cell < 0) return false;
    this.#cell = cell;
    this.reference.set(this.#locator.reference);
    this.entity = this.#firstPieces[cell];
    if (this.#pieces && this.#domain.dimension === 2) this.#enterPiece(cell);
    else if (this.#pieces) this.#enterBox(cell);
    return inside;
  }

  /** Picks the piece of a layered triangle in which the least barycentric coordinate is greatest. */
  #enterPiece(cell: number): void {
    const { hosts, kinds, maps } = this.#pieces!;
    const x = this.reference[0];
    const y = this.reference[1];
    let best = -Infinity;
    // A point that is strictly inside one piece is in no other.
    for (let piece = this.#firstPieces[cell]; best <= 0 && piece < hosts.length && hosts[piece] === cell; piece++) {
      const at = 6 * kinds[piece];
      const s = (x - maps[at]) * maps[at + 2] + (y - maps[at + 1]) * maps[at + 3];
      const t = (x - maps[at]) * maps[at + 4] + (y - maps[at + 1]) * maps[at + 5];
      const depth = Math.min(s, t, 1 - s - t);
      if (depth <= best) continue;
      best = depth;
      this.entity = piece;
      this.reference[0] = s;
      this.reference[1] = t;
    }
  }

  /** The pieces of a hexahedron rise along each axis, so the first that reaches the point holds it. */
  #enterBox(cell: number): void {
    const { hosts, kinds, maps } = this.#pieces!;
    const { reference } = this;
    const reaches = (piece: number): boolean =>
      reference.every((place, axis) => Math.min(1, place) <= maps[6 * kinds[piece] + 3 + axis]);
    while (hosts[this.entity + 1] === cell && !reaches(this.entity)) this.entity++;
    const at = 6 * kinds[this.entity];
    reference.set(reference.map((place, axis) => (place - maps[at + axis]) / (maps[at + 3 + axis] - maps[at + axis])));
  }

  /** One component of a field of this domain, at the last point. */
  read(field: Probed, component = 0): number {
    const { shapes, nodes, domain, orientation } = field.space;
    const width = shapes.mapped?.isVector ? domain.dimension : 1;
    if (
      domain.topology !== this.#domain.topology ||
      this.entity < 0 ||
      !(component >= 0 && component < field.components * width)
    ) {
      throw new InputError(
        `A probe reads the components of fields on ${this.#domain.name}, once it has moved to a point.`,
      );
    }
    const size = shapes.nodes.length;
    if (shapes.mapped) {
      const own = [...nodes.subarray(this.entity * size, (this.entity + 1) * size)];
      const coefficients = own.map((node) => field.values[node * field.components + Math.floor(component / width)]);
      const basis = orientation!.bases[orientation!.kinds[this.entity]];
      return shapes.mapped.read(domain.topology, this.entity, basis, this.reference, coefficients)[component % width];
    }
    if (this.#shapeValues.length < size) this.#shapeValues = new Float64Array(size);
    shapes.evaluate(this.reference, this.#shapeValues);
    let total = 0;
    for (let k = 0; k < size; k++) {
      total += this.#shapeValues[k] * field.values[nodes[this.entity * size + k] * field.components + component];
    }
    return total;
  }
}

const probes = new WeakMap<Topology, Probe>();

export function sharedProbe(domain: Domain): Probe {
  if (!probes.has(domain.topology)) probes.set(domain.topology, new Probe(domain));
  return probes.get(domain.topology)!;
}
