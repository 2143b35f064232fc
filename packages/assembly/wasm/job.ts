// Runs a kernel over all of its entities, batch by batch, and hands each batch of outputs to whatever takes them.
import { Ints } from './arrays';
import { scatterMatrix } from './matrix';
import { gather, scatterVector } from './nodal';
import { listOutputs, sumOutputs } from './outputs';

/** The `Group` of src/kernel/layout.ts. Lists of these lie end to end. */
@unmanaged
class Group {
  start: usize;
  end: usize;
  tables: usize;
  tableBytes: usize;
}

/** What src/kernel/pass.ts writes for each kernel. A list is given by its start and end, and an unused address is 0. */
@unmanaged
class Job {
  /** The index of the kernel's code in the table. */
  code: u32;
  /** The entities in a batch. */
  batch: usize;
  /** Where a batch of inputs and one of outputs go, and the bytes that a pair of entities has in each. */
  input: usize;
  inputStride: usize;
  output: usize;
  outputStride: usize;
  /** Where the kernel's tables and its numbers go, and where the numbers are kept. */
  tablesPlace: usize;
  numbersPlace: usize;
  numbers: usize;
  numberBytes: usize;
  groups: usize;
  groupsEnd: usize;
  inputs: usize;
  inputsEnd: usize;
  // The `Destination`.
  vectors: usize;
  vectorsEnd: usize;
  couplings: usize;
  couplingsEnd: usize;
  bases: Ints;
  wide: u32;
  sums: usize;
  list: usize;
}

/** Returns whether all blocks of matrices were finite, which the kernel shows by the sum that it keeps at address 0. */
export function runJob(job: Job): bool {
  const stride = job.outputStride;
  v128.store(0, f64x2.splat(0));
  memory.copy(job.numbersPlace, job.numbers, job.numberBytes);
  for (let at = job.groups; at < job.groupsEnd; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    memory.copy(job.tablesPlace, group.tables, group.tableBytes);
    for (let first = group.start; first < group.end; first += job.batch) {
      const count = min(job.batch, group.end - first);
      gather(job.inputs, job.inputsEnd, first, count, job.input, job.inputStride);
      call_indirect<void>(job.code, (count + 1) >> 1, job.input, job.output);
      scatterVector(job.vectors, job.vectorsEnd, first, count, job.output, stride);
      scatterMatrix(
        job.couplings,
        job.couplingsEnd,
        <i32>first,
        <i32>count,
        job.output,
        stride,
        job.bases,
        <bool>job.wide,
      );
      if (job.sums) sumOutputs(job.sums, count, job.output, stride);
      if (job.list) listOutputs(job.list + first * (stride >> 1), count, job.output, stride);
    }
  }
  return isFinite(load<f64>(0) + load<f64>(8));
}
