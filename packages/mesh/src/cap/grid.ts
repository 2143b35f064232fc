import type { CapCounts } from './api.js';

/** A block of nodes, by their places in half cells. */
export interface Patch {
  /** Its cells along each of its two axes. */
  readonly cells: readonly [number, number];
  /** The number of a node. */
  node(first: number, second: number): number;
}

/**
 * The nodes of a disc of quadratic quadrilaterals: rings of cells around a rectangular block, the core. Places count half
 * cells. Meridian 0 points along x, and ring 0 is the rim.
 */
export class CapGrid {
  /** The numbers of cells. */
  readonly counts: CapCounts;
  /** The number of cells in a ring. */
  readonly sectors: number;
  /** The number of nodes in a ring. */
  readonly meridians: number;
  /** The number of nodes. */
  readonly nodeCount: number;
  /** The rings, counter-clockwise and inward; and the core, along x and y. */
  readonly patches: readonly [rings: Patch, core: Patch];

  /** Numbers the nodes ring by ring from the rim, and then those inside the core. */
  constructor(counts: CapCounts) {
    const { rings, columns, rows, mirror } = counts;
    this.counts = counts;
    this.sectors = (columns + rows) * (mirror ? 1 : 2);
    this.meridians = 2 * this.sectors + Number(mirror);
    this.nodeCount = this.meridians * (2 * rings + 1) + (2 * columns - 1) * (mirror ? rows : 2 * rows - 1);
    this.patches = [
      { cells: [this.sectors, rings], node: (meridian, ring) => this.ringNode(meridian, ring) },
      {
        cells: [columns, mirror ? rows / 2 : rows],
        node: (column, row) => this.coreNode(column, row - (mirror ? 0 : rows)),
      },
    ];
  }

  /** The node of a meridian in a ring. */
  ringNode(meridian: number, ring: number): number {
    return ring * this.meridians + (meridian % this.meridians);
  }

  /** A node of the core. Columns count from its left edge, and rows from its middle. Under a mirror, a row below 0 gives its image. */
  coreNode(column: number, row: number): number {
    const { rings, columns, rows, mirror } = this.counts;
    if (mirror && row < 0) return this.coreNode(column, -row);
    if (column > 0 && column < 2 * columns && Math.abs(row) < rows) {
      const above = mirror ? row : row + rows - 1;
      return this.meridians * (2 * rings + 1) + above * (2 * columns - 1) + column - 1;
    }
    const half = 2 * (columns + rows);
    const upper =
      column === 2 * columns ? Math.abs(row) : column === 0 ? half - Math.abs(row) : rows + 2 * columns - column;
    return this.ringNode(row < 0 ? 2 * half - upper : upper, 2 * rings);
  }
}

/** The column and the row of each node inside the core, in the order of their numbers. */
export function coreNodes({ counts: { columns, rows, mirror } }: CapGrid): [column: number, row: number][] {
  const places: [number, number][] = [];
  for (let row = mirror ? 0 : 1 - rows; row < rows; row++)
    for (let column = 1; column < 2 * columns; column++) places.push([column, row]);
  return places;
}

/** Coons's blend, at a place in the core, of a vector that is known at the nodes of the core's edge. */
export function blended(
  grid: CapGrid,
  column: number,
  row: number,
  vectorAt: (node: number) => readonly number[],
): number[] {
  const { columns, rows, mirror } = grid.counts;
  const [u, v] = [column / (2 * columns), (row + rows) / (2 * rows)];
  const sum = [0, 0, 0];
  const add = (weight: number, ownColumn: number, ownRow: number): void => {
    const signs = [1, mirror && ownRow < 0 ? -1 : 1, 1];
    vectorAt(grid.coreNode(ownColumn, ownRow)).forEach((part, axis) => (sum[axis] += weight * signs[axis] * part));
  };
  for (const side of [0, 1]) {
    const [across, up] = [side ? u : 1 - u, side ? v : 1 - v];
    add(across, 2 * columns * side, row);
    add(up, column, (2 * side - 1) * rows);
    add(-across * (1 - v), 2 * columns * side, -rows);
    add(-across * v, 2 * columns * side, rows);
  }
  if (mirror && row === 0) sum[1] = 0;
  return sum;
}
