// Between values at nodes and a batch of entities. A batch is a row of `stride` bytes for each pair of entities, and in a
// row each number of the first entity has that of the second beside it.

/** Values at the nodes of each entity, and their place in a row. Lists of these lie end to end. */
@unmanaged
class Nodal {
  /** `size` node numbers for each entity. */
  nodes: usize;
  size: usize;
  /** The values of node n start at values + n width. */
  values: usize;
  width: usize;
  /** In bytes from the start of a row. */
  slot: usize;
}

class Pair {
  @inline static one(to: usize, a: usize, b: usize, offset: usize): void {
    v128.store(to + 2 * offset, v128.load64_lane(b + offset, v128.load64_zero(a + offset), 1));
  }
  @inline static two(to: usize, a: usize, b: usize): void {
    const left = v128.load(a);
    const right = v128.load(b);
    v128.store(to, v128.shuffle<f64>(left, right, 0, 2));
    v128.store(to, v128.shuffle<f64>(left, right, 1, 3), 16);
  }
  /** One node of each pair. Callers pass a constant `width` where they can, which leaves a loop without branches. */
  @inline static nodes(
    at: usize,
    step: usize,
    values: usize,
    width: usize,
    to: usize,
    end: usize,
    stride: usize,
  ): void {
    do {
      const a = values + load<u32>(at) * width;
      const b = values + load<u32>(at + step) * width;
      if (width === 16 || width === 24) Pair.two(to, a, b);
      if (width === 8 || width === 24) Pair.one(to, a, b, width - 8);
      if (width > 24) for (let offset: usize = 0; offset < width; offset += 8) Pair.one(to, a, b, offset);
      at += 2 * step;
      to += stride;
    } while (to < end);
  }
}

/** The second entity of each pair has its nodes `step` bytes after those of the first. */
function gatherPairs(source: Nodal, first: usize, step: usize, row: usize, end: usize, stride: usize): void {
  const size = source.size;
  const values = source.values;
  const width = source.width;
  for (let local: usize = 0; local < size; local++) {
    const at = source.nodes + 4 * (first * size + local);
    const to = row + source.slot + 2 * width * local;
    if (width === 8) Pair.nodes(at, step, values, 8, to, end, stride);
    else if (width === 16) Pair.nodes(at, step, values, 16, to, end, stride);
    else if (width === 24) Pair.nodes(at, step, values, 24, to, end, stride);
    else Pair.nodes(at, step, values, width, to, end, stride);
  }
}

/** Fills a batch with `count` entities from `first`. An odd batch repeats its last, so that both lanes hold valid data. */
export function gather(list: usize, listEnd: usize, first: usize, count: usize, batch: usize, stride: usize): void {
  const end = batch + (count >> 1) * stride;
  for (; list < listEnd; list += offsetof<Nodal>()) {
    const source = changetype<Nodal>(list);
    if (count > 1) gatherPairs(source, first, 4 * source.size, batch, end, stride);
    if (count & 1) gatherPairs(source, first + count - 1, 0, end, end, stride);
  }
}

function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** Adds one number for each node of each entity of a batch to the nodes' values. */
export function scatterVector(
  list: usize,
  listEnd: usize,
  first: usize,
  count: usize,
  batch: usize,
  stride: usize,
): void {
  const end = batch + (count >> 1) * stride;
  for (; list < listEnd; list += offsetof<Nodal>()) {
    const target = changetype<Nodal>(list);
    const values = target.values;
    const width = target.width;
    const step = 4 * target.size;
    for (let local: usize = 0; local < target.size; local++) {
      let at = target.nodes + first * step + 4 * local;
      let from = batch + target.slot + 16 * local;
      for (; from < end; from += stride, at += 2 * step) {
        add(values + load<u32>(at) * width, load<f64>(from));
        add(values + load<u32>(at + step) * width, load<f64>(from, 8));
      }
      if (count & 1) add(values + load<u32>(at) * width, load<f64>(from));
    }
  }
}
