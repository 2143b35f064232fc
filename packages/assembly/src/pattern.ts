import type { Pattern } from '@meniscus/sparse';
import { roomFor, roomForAll } from './kernel/workspace.js';
import type { Workspace } from './kernel/workspace.js';
import type { Reach } from './reach.js';

/** A block of a kernel's outputs: on each entity, every row of one reach meets every column of another. */
export class Coupling {
  /** Where each entity's products start, if either reach is weighted. Its rows and columns are then the shares. */
  readonly starts: Int32Array | undefined;
  readonly products: number;
  /** The number of its columns, over all entities. */
  readonly items: number;

  constructor(
    readonly rows: Reach,
    readonly columns: Reach,
    readonly slot: number,
  ) {
    this.items = columns.unknowns.length;
    this.products = this.items * rows.size;
    if (!rows.isWeighted && !columns.isWeighted) return;
    const [down, across] = [rows.shares.starts, columns.shares.starts];
    this.starts = new Int32Array(down.length);
    this.items = columns.shares.unknowns.length;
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
const [itemsAtOnce, columnsAtOnce] = [16_384, 256];

const total = (couplings: readonly Coupling[], count: (coupling: Coupling) => number): number =>
  couplings.reduce((sum, coupling) => sum + count(coupling), 0);

/** What a workspace must allow for: the entries of the matrix, and ranks of four bytes in place of one. */
export interface Capacity {
  readonly entries: number;
  /** The most items of one column. */
  readonly busiest: number;
  readonly wide: boolean;
}

/** On the usual meshes and elements, an entry is the sum of about √valence products. */
export function likelyCapacity(couplings: readonly Coupling[]): Capacity {
  const entries = total(couplings, ({ products, rows, columns }) =>
    Math.ceil(products * Math.min(1, 1.3 / Math.sqrt(Math.min(rows.valence, columns.valence)))),
  );
  return { entries, busiest: 4096, wide: false };
}

/** The room that {@link placeProducts} needs. */
export function roomForPattern(
  couplings: readonly Coupling[],
  size: number,
  { entries, busiest, wide }: Capacity,
): number {
  const arrays = couplings.flatMap((coupling) => [
    ...coupling.arraysOf(coupling.rows),
    ...coupling.arraysOf(coupling.columns),
    ...(coupling.starts ? [coupling.starts] : []),
  ]);
  const records = total(couplings, ({ products }) => couplingBytes + reachBytes + roomFor((wide ? 4 : 1) * products));
  const sweep = 12 * size + 4 * total(couplings, ({ items }) => items) + 12 * busiest;
  return roomForAll(arrays) + records + 8 * size + 4 * entries + Math.max(sweep, 8 * entries) + 512;
}

/** Writes the couplings' records, and gives the address of the first. */
function writeCouplings(workspace: Workspace, couplings: readonly Coupling[], wide: boolean): number {
  let endItem = 0;
  const records = couplings.map((coupling) => {
    const { rows, columns, starts, products, items, slot } = coupling;
    const reaches = [rows, columns].map((reach) => {
      const addresses = coupling.arraysOf(reach).map((array) => workspace.copyOf(array));
      return workspace.records([[reach.size, ...addresses]])[0];
    });
    const shift = starts ? 0 : Math.ceil(Math.log2(columns.size));
    const firstItem = endItem;
    endItem += starts ? items : (items / columns.size) * 2 ** shift;
    const ranks = workspace.allocate((wide ? 4 : 1) * products);
    return [...reaches, ranks, starts ? workspace.copyOf(starts) : 0, 16 * slot, firstItem, endItem, shift];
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
  /** Where the list of couplings starts, each column's base, and the width of a rank. */
  readonly list: number;
  readonly bases: number;
  readonly wide: boolean;
}

/** A status of `rankColumns`. The other failure is a lack of room. */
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
  const rowIndices = workspace.allocate(4 * capacity.entries);
  // Arrays over the unknowns begin with a place for −1, which stands for all that are dropped.
  const bases = workspace.allocate(4 * size + 4) + 4;
  // The rest is scratch, and the values take its place.
  const sweep = workspace.integers(12);
  const { byteOffset: start } = sweep;
  const allItems = total(couplings, ({ items }) => items);
  const [starts, marks, found] = [0, 1, 2].map(() => workspace.allocate(4 * size + 16));
  const [listed, spans] = [workspace.allocate(4 * allItems), workspace.allocate(12 * capacity.busiest)];
  sweep.set([size, list, starts, listed, marks + 4, found, spans]);
  sweep.set([columnStarts.byteOffset, rowIndices, capacity.entries, bases, start], 7);

  const forItems = (work: (coupling: number, first: number, end: number) => void): void =>
    couplings.forEach(({ items }, index) =>
      inRuns(items, itemsAtOnce, (first, end) => work(list + index * couplingBytes, first, end)),
    );
  forItems((coupling, first, end) => loops.countItems(coupling, first, end, starts));
  const busiest = loops.sumCounts(starts, size + 2);
  if (busiest > capacity.busiest) return { ...capacity, busiest, wide: true };
  forItems((coupling, first, end) => loops.listItems(coupling, first, end, starts, listed));
  const status = inRuns(size, columnsAtOnce, (first, end) => loops.rankColumns(start, first, end, +wide));
  if (status === rankTooHigh) return { ...capacity, wide: true };
  if (status)
    return {
      ...capacity,
      entries: Math.min(
        2 * capacity.entries,
        total(couplings, ({ products }) => products),
      ),
    };

  workspace.release(start);
  const values = workspace.reals(columnStarts[size]);
  const pattern = {
    rows: size,
    columns: size,
    columnStarts,
    rowIndices: new Int32Array(workspace.buffer, rowIndices, values.length),
  };
  return { pattern, values, list, bases, wide };
}
