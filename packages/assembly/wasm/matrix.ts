// Adds the blocks of a batch into the values of a matrix in compressed columns. R is the type of a rank, and
// `bases` has the address before the first value of each column.
import { Ints } from './arrays';
import { Coupling } from './coupling';

class Column {
  @inline static entry<R>(base: usize, ranks: usize, from: usize, lane: usize, i: usize): void {
    const rank = <usize>load<R>(ranks + i * sizeof<R>());
    const to = base + (rank << 3);
    if (rank) store<f64>(to, load<f64>(to) + load<f64>(from + (16 * i + 8 * lane)));
  }
  /** Up to six rows of the column whose number is at `at`. */
  @inline static entries<R>(rows: usize, bases: Ints, at: usize, ranks: usize, from: usize, lane: usize): void {
    const base = <usize>bases[load<i32>(at)];
    Column.entry<R>(base, ranks, from, lane, 0);
    if (rows > 1) Column.entry<R>(base, ranks, from, lane, 1);
    if (rows > 2) Column.entry<R>(base, ranks, from, lane, 2);
    if (rows > 3) Column.entry<R>(base, ranks, from, lane, 3);
    if (rows > 4) Column.entry<R>(base, ranks, from, lane, 4);
    if (rows > 5) Column.entry<R>(base, ranks, from, lane, 5);
  }
  /** The same for each pair of entities. Callers pass a constant number of `rows`. */
  @inline static ofPairs<R>(
    rows: usize,
    bases: Ints,
    at: usize,
    step: usize,
    ranks: usize,
    rankStep: usize,
    from: usize,
    end: usize,
    stride: usize,
  ): void {
    for (; from < end; from += stride, at += step, ranks += rankStep) {
      Column.entries<R>(rows, bases, at, ranks, from, 0);
      Column.entries<R>(rows, bases, (at += step), (ranks += rankStep), from, 1);
    }
  }
}

function scatterPlain<R>(
  coupling: Coupling,
  bases: Ints,
  first: usize,
  count: usize,
  batch: usize,
  stride: usize,
): void {
  const height = <usize>coupling.rows.size;
  const step = 4 * <usize>coupling.columns.size;
  const rankStep = (step >> 2) * height * sizeof<R>();
  const end = batch + (count >> 1) * stride;
  let ranks = coupling.ranks + first * rankStep;
  let from = batch + coupling.slot;
  for (let at = coupling.columns.unknowns.at(0) + first * step, last = at + step; at < last; at += 4) {
    for (let left = height; left > 0;) {
      const rows: usize = left >= 6 ? 6 : left >= 4 ? 4 : left === 3 ? 3 : 1;
      if (rows === 6) Column.ofPairs<R>(6, bases, at, step, ranks, rankStep, from, end, stride);
      else if (rows === 4) Column.ofPairs<R>(4, bases, at, step, ranks, rankStep, from, end, stride);
      else if (rows === 3) Column.ofPairs<R>(3, bases, at, step, ranks, rankStep, from, end, stride);
      else Column.ofPairs<R>(1, bases, at, step, ranks, rankStep, from, end, stride);
      if (count & 1)
        Column.entries<R>(rows, bases, at + (count - 1) * step, ranks + (count - 1) * rankStep, from + end - batch, 0);
      ranks += rows * sizeof<R>();
      from += 16 * rows;
      left -= rows;
    }
  }
}

function scatterWeighted<R>(
  coupling: Coupling,
  bases: Ints,
  first: i32,
  count: i32,
  batch: usize,
  stride: usize,
): void {
  const rows = coupling.rows;
  const columns = coupling.columns;
  const locals = rows.locals;
  const weights = rows.weights;
  let ranks = coupling.ranks + <usize>coupling.starts[first] * sizeof<R>();
  for (let k = 0; k < count; k++) {
    const block = batch + coupling.slot + <usize>(k >> 1) * stride + <usize>((k & 1) << 3);
    const rowStart = rows.starts[first + k];
    const rowEnd = rows.starts[first + k + 1];
    for (let j = columns.starts[first + k], end = columns.starts[first + k + 1]; j < end; j++) {
      const from = block + <usize>(16 * rows.size * columns.locals[j]);
      const base = <usize>bases[columns.unknowns[j]];
      const weight = columns.weights[j];
      for (let i = rowStart; i < rowEnd; i++, ranks += sizeof<R>()) {
        const to = base + ((<usize>load<R>(ranks)) << 3);
        store<f64>(to, load<f64>(to) + weight * weights[i] * load<f64>(from + <usize>(16 * locals[i])));
      }
    }
  }
}

/** Ranks take four bytes if `wide`, else one. */
export function scatterMatrix(
  list: usize,
  listEnd: usize,
  first: i32,
  count: i32,
  batch: usize,
  stride: usize,
  bases: Ints,
  wide: bool,
): void {
  for (; list < listEnd; list += offsetof<Coupling>()) {
    const coupling = changetype<Coupling>(list);
    if (coupling.isWeighted) {
      if (wide) scatterWeighted<u32>(coupling, bases, first, count, batch, stride);
      else scatterWeighted<u8>(coupling, bases, first, count, batch, stride);
    } else if (wide) scatterPlain<u32>(coupling, bases, first, count, batch, stride);
    else scatterPlain<u8>(coupling, bases, first, count, batch, stride);
  }
}
