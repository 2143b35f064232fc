import { NumericalError } from '@meniscus/core';
import type { Field } from '@meniscus/spaces';
import type { Kernel } from './kernel.js';
import type { View } from './layout.js';
import { tablesStart } from './plan.js';
import { directCalls, releaseCalls, roomFor, roomForAll, Workspace } from './workspace.js';
import type { Run } from './workspace.js';

/**
 * Takes the outputs of `count` entities from `first`, of the kernel with this index. Output `slot` of the batch's entity
 * `k` is at the address `batch + (k >> 1) * stride + 16 * slot + 8 * (k & 1)`.
 */
export type Consumer = (kernel: number, first: number, count: number, batch: number, stride: number) => void;

/** The room for a list of {@link nodalRecord}s. */
export const roomForNodal = (count: number): number => roomFor(20 * count);

/** The `Nodal` of wasm/nodal.ts, for values laid out like a field's from an address. */
export function nodalRecord(workspace: Workspace, field: Field, view: View, values: number, slot: number): number[] {
  return [workspace.copyOf(view.nodes), view.size, values, 8 * field.components, 16 * slot];
}

/** Runs some kernels over all of their entities, in a workspace that has room for what takes their outputs. */
export class Pass {
  readonly workspace: Workspace;
  readonly #kernels: readonly Kernel[];
  readonly #fields: { source: Float64Array; copy: Float64Array }[];
  readonly #stages: { run: Run; list: number; listEnd: number }[];
  readonly #scratch: Float64Array;

  /** `bytes` are for the caller's own use of the workspace. */
  constructor(kernels: readonly Kernel[], bytes: number) {
    const inputs = kernels.flatMap((kernel) => kernel.inputs);
    const sources = [...new Set(inputs.map(({ field }) => field.values))];
    const scratch = kernels.reduce((most, kernel) => Math.max(most, kernel.scratchLength), 0);
    bytes += roomForAll([...sources, ...inputs.map(({ view }) => view.nodes)]);
    for (const kernel of kernels) bytes += roomForNodal(kernel.inputs.length);
    const workspace = (this.workspace = new Workspace(bytes, 8 * scratch));
    this.#kernels = kernels;
    this.#scratch = new Float64Array(workspace.buffer, 0, scratch);
    this.#fields = sources.map((source) => ({ source, copy: workspace.reals(source.length) }));
    const addressOf = ({ values }: Field): number => this.#fields[sources.indexOf(values)].copy.byteOffset;
    this.#stages = kernels.map((kernel) => {
      const [list, listEnd] = workspace.records(
        kernel.inputs.map(({ field, view, slot }) => nodalRecord(workspace, field, view, addressOf(field), slot)),
      );
      return { run: workspace.runOf(kernel.module), list, listEnd };
    });
  }

  /**
   * Computes every entity from the fields' present values, and hands the results over batch by batch. Gives
   * whether all blocks of matrices were finite.
   */
  run(consume: Consumer): boolean {
    let isFinite = true;
    for (let index = 0; index < this.#kernels.length; index++) {
      directCalls(this.#kernels[index].program.functions);
      try {
        if (index === 0) for (const { source, copy } of this.#fields) copy.set(source);
        this.#loadNumbers(this.#kernels[index]);
        this.#scratch.fill(0, 0, tablesStart);
        this.#runKernel(index, consume);
        isFinite &&= Number.isFinite(this.#scratch[0] + this.#scratch[1]);
      } finally {
        releaseCalls();
      }
    }
    return isFinite;
  }

  #loadNumbers({ program: { numbers, numbersStart, parameters } }: Kernel): void {
    for (let k = 0; k < parameters.length; k++) {
      const { place, parameter } = parameters[k];
      numbers[place] = numbers[place + 1] = parameter.value;
      if (Number.isNaN(numbers[place])) throw new NumericalError(`The parameter "${parameter.name}" is not a number.`);
    }
    this.#scratch.set(numbers, numbersStart);
  }

  #runKernel(index: number, consume: Consumer): void {
    const { groups, pairs, inputCount, outputs, program } = this.#kernels[index];
    const { run, list, listEnd } = this.#stages[index];
    const { gather } = this.workspace.loops;
    const input = 8 * program.end;
    const output = input + 16 * pairs * inputCount;
    for (let k = 0; k < groups.length; k++) {
      const { start, end, tables } = groups[k];
      this.#scratch.set(tables, tablesStart);
      for (let first = start; first < end; first += 2 * pairs) {
        const count = Math.min(2 * pairs, end - first);
        gather(list, listEnd, first, count, input, 16 * inputCount);
        run((count + 1) >> 1, input, output);
        consume(index, first, count, output, 16 * outputs);
      }
    }
  }
}
