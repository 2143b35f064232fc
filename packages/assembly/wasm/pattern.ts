// The pattern of a list of couplings, column by column. Each export does a short run of its work, so that the engine can
// swap in optimised code between calls.
import { Ints, Reals } from './arrays';
import { Coupling } from './coupling';

/** Counts items of a coupling's columns: those of unknown u in counts[u + 2]. */
export function countItems(coupling: Coupling, first: i32, end: i32, counts: Ints): void {
  const unknowns = coupling.columns.unknowns;
  for (let item = first; item < end; item++) if (unknowns[item] >= 0) counts[unknowns[item] + 2] += 1;
}

/** Replaces counts by their running sums, and gives the greatest of them. */
export function sumCounts(counts: Ints, length: i32): i32 {
  let most = 0;
  for (let k = 0, sum = 0; k < length; k++) {
    most = max(most, counts[k]);
    counts[k] = sum += counts[k];
  }
  return most;
}

/** Sorts the same items by unknown. After all of them, those of u are from starts[u] up to starts[u + 1]. */
export function listItems(coupling: Coupling, first: i32, end: i32, starts: Ints, listed: Ints): void {
  const unknowns = coupling.columns.unknowns;
  const size = coupling.isWeighted ? 1 : coupling.columns.size;
  const gap = (1 << coupling.shift) - size;
  let local = first % size;
  let number = <i32>coupling.firstItem + ((first / size) << coupling.shift) + local;
  for (let item = first; item < end; item++, number++) {
    const unknown = unknowns[item];
    if (unknown >= 0) {
      const place = starts[unknown + 1];
      starts[unknown + 1] = place + 1;
      listed[place] = number;
    }
    if (++local === size) {
      local = 0;
      number += gap;
    }
  }
}

/** What the sweep over the columns reads and writes. */
@unmanaged
class Sweep {
  size: i32;
  couplings: Coupling;
  /** What `listItems` made. */
  starts: Ints;
  listed: Ints;
  /** For each row, from −1: 1 + the index of its latest entry. So a row is in the column in hand if that is past its start. */
  marks: Ints;
  /** The rows of the column in hand, as they are met, with room for four more. */
  found: Ints;
  /** For each item of the column in hand: the addresses at which its rows start and end, and that of its ranks. */
  spans: Ints;
  columnStarts: Ints;
  rowIndices: Ints;
  /** The length of `rowIndices`. */
  room: i32;
  /** For each column, the address before its first value. */
  bases: Ints;
  values: Reals;
}

const SPAN: usize = 12;

/** Lists the spans of a column's items, and gives the end of that list. */
function listSpans(sweep: Sweep, column: i32, rankBytes: i32): usize {
  let span = sweep.spans.at(0);
  let coupling = sweep.couplings;
  for (let at = sweep.listed.at(sweep.starts[column]), last = sweep.listed.at(sweep.starts[column + 1]); at < last;) {
    while (load<u32>(at) >= coupling.endItem) coupling = coupling.next;
    const rows = coupling.rows;
    const firstItem = coupling.firstItem;
    if (coupling.isWeighted) {
      const share = <i32>(load<u32>(at) - firstItem);
      const entity = coupling.columns.entities[share];
      const height = rows.starts[entity + 1] - rows.starts[entity];
      const place = coupling.starts[entity] + (share - coupling.columns.starts[entity]) * height;
      store<usize>(span, rows.unknowns.at(rows.starts[entity]));
      store<usize>(span, rows.unknowns.at(rows.starts[entity + 1]), 4);
      store<usize>(span, coupling.ranks + <usize>(place * rankBytes), 8);
      at += 4;
      span += SPAN;
      continue;
    }
    const shift = coupling.shift;
    const gap = <usize>((1 << shift) - coupling.columns.size);
    const rowBytes = 4 * <usize>rows.size;
    const rankStep = <usize>(rows.size * rankBytes);
    do {
      const number = <usize>(load<u32>(at) - firstItem);
      const entity = number >> shift;
      const from = rows.unknowns.at(0) + entity * rowBytes;
      store<usize>(span, from);
      store<usize>(span, from + rowBytes, 4);
      store<usize>(span, coupling.ranks + (number - entity * gap) * rankStep, 8);
      at += 4;
      span += SPAN;
    } while (at < last && load<u32>(at) < coupling.endItem);
  }
  return span;
}

/** Lists the rows of some spans, each once, and gives their number. */
function findRows(span: usize, end: usize, marks: Ints, start: i32, found: Ints): i32 {
  let count = 0;
  marks[-1] = start + 1;
  for (; span < end; span += SPAN) {
    for (let at = load<usize>(span), last = load<usize>(span, 4); at < last; at += 4) {
      const row = load<i32>(at);
      if (marks[row] > start) continue;
      marks[row] = start + 1;
      found[count++] = row;
    }
  }
  return count;
}

/** Gives each row its entry. Its rank is the number of smaller ones, which for a short column is quicker counted than sorted. */
function sortRows(found: Ints, count: i32, marks: Ints, start: i32, rowIndices: Ints): void {
  const end = found.at(count);
  v128.store(end, i32x4.splat(i32.MAX_VALUE));
  for (let own = found.at(0); own < end; own += 4) {
    const row = v128.load32_splat(own);
    let sum = i32x4.splat(0);
    for (let at = found.at(0); at < end; at += 16) sum = i32x4.sub(sum, i32x4.lt_s(v128.load(at), row));
    sum = i32x4.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
    const entry = start + i32x4.extract_lane(sum, 0) + i32x4.extract_lane(sum, 1);
    rowIndices[entry] = load<i32>(own);
    marks[load<i32>(own)] = entry + 1;
  }
}

/** The same for a long column, by a scan of all rows. */
function scanRows(size: i32, marks: Ints, start: i32, rowIndices: Ints): void {
  for (let row = 0, entry = start; row < size; row++) {
    if (marks[row] <= start) continue;
    rowIndices[entry] = row;
    marks[row] = ++entry;
  }
}

function storeRanks<R>(span: usize, end: usize, marks: Ints, start: i32): void {
  marks[-1] = start;
  for (; span < end; span += SPAN) {
    for (
      let at = load<usize>(span), last = load<usize>(span, 4), to = load<usize>(span, 8);
      at < last;
      at += 4, to += sizeof<R>()
    ) {
      store<R>(to, <R>(marks[load<i32>(at)] - start));
    }
  }
}

const DONE = 0;
const NO_ROOM = 1;
const RANK_TOO_HIGH = 2;

/** Finds the entries of some columns, and gives each of their products its rank, of four bytes if `wide` or else one. */
export function rankColumns(sweep: Sweep, first: i32, end: i32, wide: bool): i32 {
  const marks = sweep.marks;
  const spans = sweep.spans.at(0);
  for (let column = first; column < end; column++) {
    const start = sweep.columnStarts[column];
    const spansEnd = listSpans(sweep, column, wide ? 4 : 1);
    const count = findRows(spans, spansEnd, marks, start, sweep.found);
    if (count > 255 && !wide) return RANK_TOO_HIGH;
    if (count > sweep.room - start) return NO_ROOM;
    if (<i64>count * count < 4 * <i64>sweep.size) sortRows(sweep.found, count, marks, start, sweep.rowIndices);
    else scanRows(sweep.size, marks, start, sweep.rowIndices);
    if (wide) storeRanks<u32>(spans, spansEnd, marks, start);
    else storeRanks<u8>(spans, spansEnd, marks, start);
    sweep.columnStarts[column + 1] = start + count;
    sweep.bases[column] = <i32>sweep.values.at(start - 1);
  }
  return DONE;
}
