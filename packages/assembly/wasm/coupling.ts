import { Ints, Reals } from './arrays';

/** The `Reach` of src/reach.ts. If it has `starts`, its items are its shares; else they are its shape functions. */
@unmanaged
export class Reach {
  /** The number of shape functions on an entity. */
  size: i32;
  /** Negative for one that is dropped. */
  unknowns: Ints;
  starts: Ints;
  entities: Ints;
  locals: Ints;
  weights: Reals;
}

/** On each entity, every row of one reach meets every column of another. Lists of these lie end to end. */
@unmanaged
export class Coupling {
  rows: Reach;
  columns: Reach;
  /** For each entity, column and row: the row's rank in the matrix's column, from 1; or 0 for a product that is dropped. */
  ranks: usize;
  /** Where each entity's ranks start, if the items are shares. */
  starts: Ints;
  /** The block's place in a row of a batch, in bytes. */
  slot: usize;
  /**
   * The columns' items of all couplings are numbered in one series, in which this one has those from `firstItem` up to `endItem`: a share
   * by its index, and shape function i of entity e as (e << shift) + i.
   */
  firstItem: u32;
  endItem: u32;
  shift: i32;

  @inline get next(): Coupling {
    return changetype<Coupling>(changetype<usize>(this) + offsetof<Coupling>());
  }
  @inline get isWeighted(): bool {
    return changetype<usize>(this.starts) !== 0;
  }
}
