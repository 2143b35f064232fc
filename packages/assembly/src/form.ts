import { InputError } from '@meniscus/core';
import {
  differential,
  nodesOf,
  one,
  operate,
  partialDerivatives,
  substitute,
  sum,
  variablesOf,
  zero,
} from '@meniscus/expression';
import type { Scalar, Variable } from '@meniscus/expression';
import { ReferenceLeaf } from '@meniscus/spaces';
import type { Domain, Field, Integral, Pullback } from '@meniscus/spaces';
import { isNonZero, Kernel } from './kernel/kernel.js';
import type { Entry } from './kernel/kernel.js';
import { loweringOf } from './kernel/lowering.js';
import { batchesOf } from './kernel/rules.js';
import type { Batch } from './kernel/rules.js';
import { checkPairings } from './pairing.js';

function leavesOf(roots: readonly Scalar[]): ReferenceLeaf[] {
  return variablesOf(roots).filter((variable) => variable instanceof ReferenceLeaf);
}

/** One batch of terms, as the coefficient of each test function. */
class TestedBatch {
  readonly entries: readonly Entry[];
  readonly #batch: Batch<Integral>;
  readonly #lowering: Pullback;

  private constructor(batch: Batch<Integral>, lowering: Pullback, entries: readonly Entry[]) {
    this.#batch = batch;
    this.#lowering = lowering;
    this.entries = entries;
  }

  static of(batch: Batch<Integral>, unknowns: readonly Field[]): TestedBatch {
    const lowering = loweringOf(batch.domain);
    const integrand = sum(batch.terms.map((term) => lowering.lower(term)));
    const tests = leavesOf([integrand]).filter((leaf) => leaf.isTest);
    const coefficients = partialDerivatives(integrand, tests);
    const untested = substitute(integrand, new Map(tests.map((leaf) => [leaf, zero])));
    if (untested !== zero || leavesOf(coefficients).some((leaf) => leaf.isTest)) {
      throw new InputError(
        `Each part of a term must hold exactly one test function, as a factor; a term on ${batch.domain.name} does not.`,
      );
    }
    const stray = tests.find((leaf) => !unknowns.includes(leaf.source.field));
    if (stray)
      throw new InputError(`A term holds the test function of field ${stray.name}, which is not among the unknowns.`);
    const entries = tests.map((row, index) => ({ row, coefficient: coefficients[index] })).filter(isNonZero);
    return new TestedBatch(batch, lowering, entries);
  }

  isOn({ vertices }: Domain): boolean {
    return this.#batch.domain.vertices === vertices;
  }

  /** The entries that hold the test functions of some fields. */
  testedBy(fields: readonly Field[]): TestedBatch {
    const entries = this.entries.filter(({ row }) => fields.includes(row!.source.field));
    return new TestedBatch(this.#batch, this.#lowering, entries);
  }

  /** The derivative of each entry by each leaf of an unknown. */
  derivatives(unknowns: readonly Field[]): Entry[] {
    const coefficients = this.entries.map((entry) => entry.coefficient);
    const along = differential(coefficients);
    return leavesOf(coefficients)
      .filter((leaf) => unknowns.includes(leaf.source.field))
      .flatMap((column) =>
        along((variable) => (variable === column ? one : zero)).map((coefficient, index) => ({
          row: this.entries[index].row,
          column,
          coefficient,
        })),
      )
      .filter(isNonZero);
  }

  /** The load: minus the entries, where the unknowns are zero. */
  load(unknowns: readonly Field[]): Entry[] {
    const vanish = (leaf: Variable): Scalar | undefined =>
      leaf instanceof ReferenceLeaf && unknowns.includes(leaf.source.field) ? zero : undefined;
    return this.entries
      .map(({ row, coefficient }) => ({ row, coefficient: operate('negate', substitute(coefficient, vanish)) }))
      .filter(isNonZero);
  }

  /** Whether the expressions depend on an unknown, also through the position given to a plain function. */
  dependsOn(entries: readonly Entry[], unknowns: readonly Field[]): boolean {
    const roots = [
      ...entries.map((entry) => entry.coefficient),
      ...[...this.#lowering.calls.values()].flatMap((call) => call.operands),
    ];
    return leavesOf(roots).some((leaf) => unknowns.includes(leaf.source.field));
  }

  compile(entries: readonly Entry[]): Kernel[] {
    return entries.length > 0 ? [new Kernel(this.#batch.domain, this.#batch.rule, entries, this.#lowering)] : [];
  }
}

/** A residual form, with kernels for it and for its exact Jacobian. Each is compiled when it is first needed. */
export class Form {
  readonly #unknowns: readonly Field[];
  readonly #batches: TestedBatch[];
  #derivatives?: Entry[][];
  #residual?: Kernel[];
  #jacobian?: Kernel[];
  #isLinear?: boolean;

  private constructor(batches: TestedBatch[], unknowns: readonly Field[]) {
    this.#unknowns = unknowns;
    this.#batches = batches;
  }

  static of(terms: readonly Integral[], unknowns: readonly Field[]): Form {
    const batches = batchesOf(terms);
    checkPairings(terms);
    return new Form(
      batches.map((batch) => TestedBatch.of(batch, unknowns)),
      unknowns,
    );
  }

  /** The equations of some of the unknowns, with the others as data, and further terms. An unknown in `only` keeps just its terms on that domain. */
  restrictedTo(unknowns: readonly Field[], terms: readonly Integral[], only: ReadonlyMap<Field, Domain>): Form {
    const batches = this.#batches.map((batch) =>
      batch.testedBy(unknowns.filter((field) => !only.has(field) || batch.isOn(only.get(field)!))),
    );
    return new Form(
      [...batches, ...Form.of(terms, unknowns).#batches].filter(({ entries }) => entries.length > 0),
      unknowns,
    );
  }

  /** Warns if the last assembly met a folded cell. Call it after a solve, since a trial step may fold cells for a moment. */
  warnIfFolded(): void {
    for (const kernel of (this.isLinear ? this.#jacobian : this.#residual) ?? []) kernel.warnIfFolded();
  }

  get #jacobianEntries(): Entry[][] {
    return (this.#derivatives ??= this.#batches.map((batch) => batch.derivatives(this.#unknowns)));
  }

  get residual(): readonly Kernel[] {
    return (this.#residual ??= this.#batches.flatMap((batch) => batch.compile(batch.entries)));
  }

  /** Those of a linear form also give its load, which shares their geometry. */
  get jacobian(): readonly Kernel[] {
    return (this.#jacobian ??= this.#batches.flatMap((batch, index) =>
      batch.compile([...this.#jacobianEntries[index], ...(this.isLinear ? batch.load(this.#unknowns) : [])]),
    ));
  }

  /** Whether one Newton step solves it: the Jacobian is free of the unknowns, and no frozen part or condition hides one. */
  get isLinear(): boolean {
    return (this.#isLinear ??= this.#batches.every((batch, index) => {
      const hidden = nodesOf(batch.entries.map((entry) => entry.coefficient)).flatMap(({ operation, operands }) =>
        operation === 'frozen' || operation === 'select' ? [operands[0]] : [],
      );
      return !batch.dependsOn(
        [...this.#jacobianEntries[index], ...hidden.map((coefficient) => ({ coefficient }))],
        this.#unknowns,
      );
    }));
  }
}
