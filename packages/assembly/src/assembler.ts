import { SparseMatrix } from '@meniscus/sparse';
import type { Kernel, Part } from './kernel/kernel.js';
import { couplingOf, patternOf } from './pattern.js';
import type { Coupling } from './pattern.js';
import { Reach } from './reach.js';
import type { Expansion, Reduction } from './reduction.js';

/** Adds one block of a batch into the matrix. The result is finite if all that it added is. */
type Scatter = (
  coupling: Coupling,
  values: Float64Array,
  heap: Float64Array,
  base: number,
  stride: number,
  first: number,
  count: number,
) => number;

const scatterPlain: Scatter = ({ rows, columns, places }, values, heap, base, stride, first, count) => {
  const size = rows.size * columns.size;
  let check = 0;
  for (let k = 0; k < count; k += 2, base += stride) {
    let at = (first + k) * size;
    const end = at + size;
    const isPair = k + 1 < count;
    for (let from = base; at < end; at++, from += 2) {
      const even = heap[from];
      const odd = heap[from + 1];
      values[places[at]] += even;
      if (isPair) values[places[at + size]] += odd;
      check += even + odd;
    }
  }
  return check;
};

const scatterWeighted: Scatter = ({ rows, columns, starts, places }, values, heap, base, stride, first, count) => {
  const { starts: rowStarts, locals, weights } = rows.shares;
  const across = columns.shares;
  let check = 0;
  for (let k = 0, at = starts![first]; k < count; k++) {
    const rowStart = rowStarts[first + k];
    const rowEnd = rowStarts[first + k + 1];
    for (let j = across.starts[first + k]; j < across.starts[first + k + 1]; j++) {
      const from = base + (k >> 1) * stride + (k & 1) + 2 * rows.size * across.locals[j];
      const weight = across.weights[j];
      for (let i = rowStart; i < rowEnd; i++) {
        const value = weight * weights[i] * heap[from + 2 * locals[i]];
        values[places[at++]] += value;
        check += value;
      }
    }
  }
  return check;
};

/** The pattern of Qᵀ J P, and the maps that take each kernel's outputs straight into its values. */
export class MatrixAssembler {
  readonly matrix: SparseMatrix;
  readonly #kernels: readonly Kernel[];
  /** One for each block of each kernel. */
  readonly #couplings: Coupling[][];
  /** A spare place comes first, and takes what is dropped. */
  readonly #values: Float64Array;

  constructor(kernels: readonly Kernel[], reduction: Reduction) {
    const { test, trial } = reduction;
    const known = new Map([test, trial].map((expansion) => [expansion, new Map<Part, Reach>()]));
    const reach = (part: Part, expansion: Expansion): Reach => {
      const reaches = known.get(expansion)!;
      if (!reaches.has(part)) reaches.set(part, new Reach(part, reduction.offsetOf(part.field), expansion));
      return reaches.get(part)!;
    };
    this.#kernels = kernels;
    this.#couplings = kernels.map(({ blocks }) =>
      blocks.map(({ row, column }) => couplingOf(reach(row!, test), reach(column!, trial))),
    );
    const pattern = patternOf(this.#couplings.flat(), reduction.free.length);
    this.#values = new Float64Array(pattern.rowIndices.length + 1);
    this.matrix = new SparseMatrix(pattern, this.#values.subarray(1));
  }

  /** Overwrites the matrix, from the fields' present values. Gives the row of an entry that is not finite, or -1. */
  assemble(): number {
    const values = this.#values.fill(0);
    let check = 0;
    this.#kernels.forEach((kernel, index) => {
      const { blocks, outputs } = kernel;
      const couplings = this.#couplings[index];
      kernel.run((heap, base, first, count) => {
        for (let k = 0; k < blocks.length; k++) {
          const scatter = couplings[k].starts ? scatterWeighted : scatterPlain;
          check += scatter(couplings[k], values, heap, base + 2 * blocks[k].start, 2 * outputs, first, count);
        }
      });
    });
    const bad = Number.isFinite(check) ? -1 : this.matrix.values.findIndex((value) => !Number.isFinite(value));
    return bad < 0 ? -1 : this.matrix.pattern.rowIndices[bad];
  }
}

function scatterVector(
  { field, view }: Part,
  all: Float64Array,
  offset: number,
  heap: Float64Array,
  base: number,
  stride: number,
  first: number,
  count: number,
): void {
  const { nodes, size } = view;
  const { components } = field;
  for (let k = 0; k < count; k += 2, base += stride) {
    const isPair = k + 1 < count;
    for (let at = (first + k) * size, end = at + size, from = base; at < end; at++, from += 2) {
      all[offset + nodes[at] * components] += heap[from];
      if (isPair) all[offset + nodes[at + size] * components] += heap[from + 1];
    }
  }
}

/** Overwrites `all` with the kernels' vectors, before the constraints. */
export function assembleVector(kernels: readonly Kernel[], reduction: Reduction, all: Float64Array): Float64Array {
  all.fill(0);
  for (const kernel of kernels) {
    const { outputs, blocks } = kernel;
    const offsets = blocks.map(({ row }) => reduction.offsetOf(row!.field) + row!.component);
    kernel.run((heap, base, first, count) => {
      for (let k = 0; k < blocks.length; k++) {
        scatterVector(blocks[k].row!, all, offsets[k], heap, base + 2 * blocks[k].start, 2 * outputs, first, count);
      }
    });
  }
  return all;
}
