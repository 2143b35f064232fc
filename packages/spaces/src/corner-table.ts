const none = 0x3fffffff;

/** An edge or face of the reference cell, or one of several nodes on it. */
export interface Support {
  /** Its place among an entity's results. */
  readonly local: number;
  /** Its vertices in the cell. */
  readonly places: Int32Array;
  /** Whole numbers below 1024, one for each vertex, that tell its nodes apart. */
  readonly weights: Int32Array | undefined;
}

/**
 * Finds or adds an edge or face, which is known by its three least vertices and the weights on them. There is a linked
 * list for each least vertex. A record is: the number of the one before, the second vertex, the third, and the weights.
 * Records count from 1, and `records[0]` is their number.
 */
function recordOf(
  vertices: Int32Array,
  base: number,
  places: Int32Array,
  weights: Int32Array | undefined,
  heads: Int32Array,
  records: Int32Array,
): number {
  const first = vertices[base + places[0]];
  const second = places.length > 1 ? vertices[base + places[1]] : none;
  let a = Math.min(first, second);
  let b = Math.max(first, second);
  let c = none;
  for (let k = 2; k < places.length; k++) {
    const vertex = vertices[base + places[k]];
    c = Math.min(c, Math.max(b, vertex));
    b = Math.min(b, Math.max(a, vertex));
    a = Math.min(a, vertex);
  }
  let code = 0;
  for (let k = 0; weights && k < places.length; k++) {
    const vertex = vertices[base + places[k]];
    if (vertex <= c) code |= weights[k] << (vertex === a ? 0 : vertex === b ? 10 : 20);
  }
  for (let next = heads[a]; next > 0; next = records[4 * next]) {
    if (records[4 * next + 1] === b && records[4 * next + 2] === c && records[4 * next + 3] === code) return next;
  }
  const added = ++records[0];
  records[4 * added] = heads[a];
  records[4 * added + 1] = b;
  records[4 * added + 2] = c;
  records[4 * added + 3] = code;
  return (heads[a] = added);
}

/** Numbers the supports of all entities from `first`, as they are met, into `out` (entity-major). Gives how many differ. */
export function numberSupports(
  vertices: Int32Array,
  width: number,
  vertexLimit: number,
  supports: readonly Support[],
  out: Int32Array,
  first: number,
): number {
  const count = vertices.length / width;
  if (supports.every(({ places, weights }) => places.length === 2 && !weights)) {
    const edges = new Int32Array(supports.flatMap(({ local, places }) => [local, places[0], places[1]]));
    const [heads, records] = [new Int32Array(vertexLimit), new Int32Array(2 * (count * supports.length + 1))];
    return numberEdges(vertices, width, edges, heads, records, out, first - 1);
  }
  const [heads, records] = [new Int32Array(vertexLimit), new Int32Array(4 * (count * supports.length + 1))];
  for (let entity = 0; entity < count; entity += 256) {
    numberRun(
      entity,
      Math.min(count, entity + 256),
      vertices,
      width,
      supports,
      heads,
      records,
      out,
      out.length / count,
      first,
    );
  }
  return records[0];
}

function numberRun(
  start: number,
  end: number,
  vertices: Int32Array,
  width: number,
  supports: readonly Support[],
  heads: Int32Array,
  records: Int32Array,
  out: Int32Array,
  size: number,
  first: number,
): void {
  for (let entity = start; entity < end; entity++) {
    for (let k = 0; k < supports.length; k++) {
      const { local, places, weights } = supports[k];
      out[entity * size + local] = first - 1 + recordOf(vertices, entity * width, places, weights, heads, records);
    }
  }
}

/**
 * The usual case, of one node on each edge. `edges` has the local number and the two vertices of each, and a record is
 * the number of the one before and the greater vertex.
 */
function numberEdges(
  vertices: Int32Array,
  width: number,
  edges: Int32Array,
  heads: Int32Array,
  records: Int32Array,
  out: Int32Array,
  offset: number,
): number {
  const size = (out.length / (vertices.length / width)) | 0;
  let found = 0;
  for (let base = 0, to = 0; base < vertices.length; base += width, to += size) {
    for (let k = 0; k < edges.length; k += 3) {
      const a = vertices[base + edges[k + 1]];
      const b = vertices[base + edges[k + 2]];
      const least = a < b ? a : b;
      let record = heads[least];
      while (record > 0 && records[2 * record + 1] !== a + b - least) record = records[2 * record];
      if (record === 0) {
        record = ++found;
        records[2 * record] = heads[least];
        records[2 * record + 1] = a + b - least;
        heads[least] = record;
      }
      out[to + edges[k]] = offset + record;
    }
  }
  return found;
}
