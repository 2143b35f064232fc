import type { Pattern } from '@meniscus/sparse';
import { roomFor, roomForAll } from './kernel/workspace.js';
import type { Workspace } from './kernel/workspace.js';
import type { Reach } from './reach.js';

/** A block of a kernel's outputs: on each entity, every row of one reach meets every column of another. */
export class Coupling {
  /** Where each entity's products start, if either reach is weighted. Its rows and columns are then the shares. */
  readonly starts: Int32Array | undefined;
  readonly products: number;
  /** The number of its rows, over all entities. */
  readonly rowCount: number;

  constructor(
    readonly rows: Reach,
    readonly columns: Reach,
    readonly slot: number,
  ) {
    this.rowCount = rows.unknowns.length;
    this.products = this.rowCount * columns.size;
    if (!rows.isWeighted && !columns.isWeighted) return;
    const [down, across] = [rows.shares.starts, columns.shares.starts];
    this.starts = new Int32Array(down.length);
    this.rowCount = rows.shares.unknowns.length;
    this.products = 0;
    for (let entity = 1; entity < down.length; entity++)
      this.starts[entity] = this.products += (down[entity] - down[entity - 1]) * (across[entity] - across[entity - 1]);
  }

  /** The arrays of one of its reaches, in the order of the `Reach` of wasm/coupling.ts. */
  arraysOf(reach: Reach): (Int32Array | Float64Array)[] {
    if (!this.starts) return [reach.unknowns];
    const { unknowns, starts, entities, locals, weights } = reach.shares;
    return [unknowns, starts, entities, locals, weights];
  }
}

/** The bytes of a `Coupling` of wasm/coupling.ts, and those of its two reaches. */
export const couplingBytes = 32;
const reachBytes = 64;

/** The work of one call into WebAssembly. */
const [itemsAtOnce, rowsAtOnce] = [16_384, 256];

const total = (couplings: readonly Coupling[], count: (coupling: Coupling) => number): number =>
  couplings.reduce((sum, coupling) => sum + count(coupling), 0);

/** What a workspace must allow for: the entries of the matrix, and ranks of four bytes in place of one. */
export interface Capacity {
  readonly entries: number;
  readonly wide: boolean;
}

/** On the usual meshes and elements, an entry is the sum of about √valence products. */
export function likelyCapacity(couplings: readonly Coupling[]): Capacity {
  const entries = total(couplings, ({ products, rows, columns }) =>
    Math.ceil(products * Math.min(1, 1.3 / Math.sqrt(Math.min(rows.valence, columns.valence)))),
  );
  return { entries, wide: false };
}

/** The room that {@link placeProducts} needs. */
export function roomForPattern(couplings: readonly Coupling[], size: number, { entries, wide }: Capacity): number {
  const arrays = couplings.flatMap((coupling) => [
    ...coupling.arraysOf(coupling.rows),
    ...coupling.arraysOf(coupling.columns),
    ...(coupling.starts ? [coupling.starts] : []),
  ]);
  const records = total(couplings, ({ products }) => couplingBytes + reachBytes + roomFor((wide ? 4 : 1) * products));
  const sweep = 16 * size + 4 * total(couplings, ({ rowCount }) => rowCount) + 4 * entries;
  return roomForAll(arrays) + records + 8 * size + Math.max(sweep, 8 * entries) + 4 * entries + 512;
}

/** Writes the couplings' records, and gives the address of the first. */
function writeCouplings(workspace: Workspace, couplings: readonly Coupling[], wide: boolean): number {
  let endRow = 0;
  const records = couplings.map((coupling) => {
    const { rows, columns, starts, products, rowCount, slot } = coupling;
    const reaches = [rows, columns].map((reach) => {
      const addresses = coupling.arraysOf(reach).map((array) => workspace.copyOf(array));
      return workspace.records([[reach.size, ...addresses]])[0];
    });
    const shift = starts ? 0 : Math.ceil(Math.log2(rows.size));
    const firstRow = endRow;
    endRow += starts ? rowCount : (rowCount / rows.size) * 2 ** shift;
    const ranks = workspace.allocate((wide ? 4 : 1) * products);
    return [...reaches, ranks, starts ? workspace.copyOf(starts) : 0, 16 * slot, firstRow, endRow, shift];
  });
  return workspace.records(records)[0];
}

/** Does the work in short runs, until one gives a status other than 0. */
function inRuns(count: number, length: number, work: (first: number, end: number) => number | void): number {
  let status = 0;
  for (let first = 0; first < count && !status; first += length)
    status = work(first, Math.min(count, first + length)) ?? 0;
  return status;
}

/** A pattern in a workspace, with room for its values. */
export interface Placement {
  readonly pattern: Pattern;
  readonly values: Float64Array;
  /** The arguments of `scatterMatrix`: where the list of couplings starts, each column's base, and the width of a rank. */
  readonly list: number;
  readonly bases: number;
  readonly wide: boolean;
}

/** A status of `rankRows`. The other failure is a lack of room. */
const rankTooHigh = 2;

/**
 * Finds the pattern that holds the couplings, and each product's rank in its column. If the capacity proves too small, it
 * gives a larger one to try in a new workspace.
 */
export function placeProducts(
  workspace: Workspace,
  couplings: readonly Coupling[],
  size: number,
  capacity: Capacity,
): Placement | Capacity {
  const [{ loops }, { wide }] = [workspace, capacity];
  const list = writeCouplings(workspace, couplings, wide);
  const columnStarts = workspace.integers(size + 1);
  // Arrays over the columns begin with one for column −1, which stands for all that are dropped.
  const bases = workspace.allocate(4 * size + 4) + 4;
  // From here on all is scratch but the row indices, and the values take its place.
  const sweep = workspace.integers(7);
  const metStarts = workspace.integers(size + 1);
  const [starts, state] = [workspace.allocate(4 * size + 8), workspace.allocate(8 * size + 8) + 8];
  const listed = workspace.allocate(4 * total(couplings, ({ rowCount }) => rowCount));
  const met = workspace.allocate(4 * capacity.entries);
  sweep.set([list, starts, listed, state, metStarts.byteOffset, met, capacity.entries]);
  const { byteOffset: start } = sweep;

  const forRows = (work: (coupling: number, first: number, end: number) => void): void =>
    couplings.forEach(({ rowCount }, index) =>
      inRuns(rowCount, itemsAtOnce, (first, end) => work(list + index * couplingBytes, first, end)),
    );
  forRows((coupling, first, end) => loops.countRows(coupling, first, end, starts));
  loops.sumCounts(starts, size + 2);
  forRows((coupling, first, end) => loops.listRows(coupling, first, end, starts, listed));
  const status = inRuns(size, rowsAtOnce, (first, end) => loops.rankRows(start, first, end, +wide));
  if (status === rankTooHigh) return { ...capacity, wide: true };
  if (status)
    return {
      wide,
      entries: Math.min(
        2 * capacity.entries,
        total(couplings, ({ products }) => products),
      ),
    };

  const entries = metStarts[size];
  workspace.release(start);
  workspace.allocate(Math.max(8 * entries, met + 4 * entries - start));
  const rowIndices = workspace.integers(entries);
  loops.startColumns(start, size, columnStarts.byteOffset, bases, start);
  inRuns(size, rowsAtOnce, (first, end) =>
    loops.transposeRows(start, first, end, columnStarts.byteOffset, rowIndices.byteOffset),
  );
  const pattern = { rows: size, columns: size, columnStarts, rowIndices };
  return { pattern, values: new Float64Array(workspace.buffer, start, entries), list, bases, wide };
}
