// The pattern of a list of couplings. Rows are met in increasing order, so nothing needs sorting. Each function does a
// short run of its work, so that the engine can swap in optimised code between calls.
import { Ints, Reals } from './arrays';
import { Coupling } from './coupling';

/** Counts items of a coupling's rows: those of unknown u in counts[u + 2]. */
export function countRows(coupling: Coupling, first: i32, end: i32, counts: Ints): void {
  const unknowns = coupling.rows.unknowns;
  for (let item = first; item < end; item++) if (unknowns[item] >= 0) counts[unknowns[item] + 2] += 1;
}

/** Replaces counts by their running sums. */
export function sumCounts(counts: Ints, length: i32): void {
  for (let k = 0, sum = 0; k < length; k++) counts[k] = sum += counts[k];
}

/** Sorts the same items by unknown. After all of them, those of u are from starts[u] up to starts[u + 1]. */
export function listRows(coupling: Coupling, first: i32, end: i32, starts: Ints, listed: Ints): void {
  const unknowns = coupling.rows.unknowns;
  const size = coupling.isWeighted ? 1 : coupling.rows.size;
  const gap = (1 << coupling.shift) - size;
  let local = first % size;
  let number = <i32>coupling.firstRow + ((first / size) << coupling.shift) + local;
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

/** What the sweep over the rows reads and writes. */
@unmanaged
class Sweep {
  couplings: Coupling;
  /** What `listRows` made. */
  starts: Ints;
  listed: Ints;
  /** Two numbers for each column, from −1: 1 + the last row that met it, and how many have. */
  state: Ints;
  /** The columns that row r meets are in `met`, from metStarts[r] up to metStarts[r + 1]. */
  metStarts: Ints;
  met: Ints;
  /** The length of `met`. */
  room: i32;
}

const DONE = 0;
const NO_ROOM = 1;
const RANK_TOO_HIGH = 2;

function rank<R>(sweep: Sweep, first: i32, end: i32): i32 {
  const state = sweep.state.at(0);
  for (let row = first; row < end; row++) {
    const mark = row + 1;
    sweep.metStarts[mark] = sweep.metStarts[row];
    let at = sweep.listed.at(sweep.starts[row]);
    const last = sweep.listed.at(sweep.starts[mark]);
    for (let coupling = sweep.couplings; at < last; coupling = coupling.next) {
      const endRow = coupling.endRow;
      if (load<u32>(at) >= endRow) continue;
      const rows = coupling.rows;
      const columns = coupling.columns;
      const firstRow = coupling.firstRow;
      const shift = coupling.shift;
      const unknowns = columns.unknowns;
      const ranks = coupling.ranks;
      const isWeighted = coupling.isWeighted;
      let height = rows.size;
      let width = columns.size;
      do {
        const number = load<u32>(at) - firstRow;
        let entity = <i32>(number >> shift);
        let from = entity * width;
        let place = from * height + <i32>number - (entity << shift);
        if (isWeighted) {
          entity = rows.entities[number];
          from = columns.starts[entity];
          width = columns.starts[entity + 1] - from;
          height = rows.starts[entity + 1] - rows.starts[entity];
          place = coupling.starts[entity] + <i32>number - rows.starts[entity];
        }
        let to = ranks + <usize>place * sizeof<R>();
        for (let k = unknowns.at(from), stop = k + 4 * width; k < stop; k += 4, to += <usize>height * sizeof<R>()) {
          const own = state + (load<usize>(k) << 3);
          if (load<i32>(own) !== mark && load<i32>(k) >= 0) {
            const found = sweep.metStarts[mark];
            const count = load<i32>(own, 4) + 1;
            if (found === sweep.room) return NO_ROOM;
            if (sizeof<R>() === 1 && count > 255) return RANK_TOO_HIGH;
            store<i32>(own, mark);
            store<i32>(own, count, 4);
            sweep.met[found] = load<i32>(k);
            sweep.metStarts[mark] = found + 1;
          }
          store<R>(to, load<R>(own, 4));
        }
        at += 4;
      } while (at < last && load<u32>(at) < endRow);
    }
  }
  return DONE;
}

/** Gives each product of some rows its rank, of four bytes if `wide` or else one, and lists the columns that they meet. */
export function rankRows(sweep: Sweep, first: i32, end: i32, wide: bool): i32 {
  return wide ? rank<u32>(sweep, first, end) : rank<u8>(sweep, first, end);
}

/** From the counts of `rankRows`: starts[c + 1] gets the start of column c, and bases[c] the address before its values. */
export function startColumns(sweep: Sweep, size: i32, starts: Ints, bases: Ints, values: Reals): void {
  for (let column = 0, sum = 0; column < size; column++) {
    starts[column + 1] = sum;
    bases[column] = <i32>values.at(sum - 1);
    sum += sweep.state[2 * column + 1];
  }
}

/** Turns the lists of `rankRows` into compressed columns. Column c goes on at next[c + 1]. */
export function transposeRows(sweep: Sweep, first: i32, end: i32, next: Ints, rowIndices: Ints): void {
  const met = sweep.met;
  for (let row = first; row < end; row++) {
    for (let at = sweep.metStarts[row], last = sweep.metStarts[row + 1]; at < last; at++) {
      const column = met[at] + 1;
      const place = next[column];
      next[column] = place + 1;
      rowIndices[place] = row;
    }
  }
}
