import { InputError } from '@meniscus/core';
import { math, type ScalarLike } from '@meniscus/expression';
import type { AnyField, Constraint, Domain, Field, ScalarField } from '@meniscus/spaces';
import { Problem } from '../problem.js';
import { subtractMultiple } from './anderson.js';
import { ChordIteration, largest, type ChordOptions } from './iteration.js';

/**
 * How a field of a later block answers on a boundary, as the first block of a {@link BlockIteration} is to expect it: its value
 * there changes by the change of what enters, over a conductance. That block then knows of a stiff exchange with the field,
 * at the cost of its boundary values alone. The later block must also hold the field that it exchanges with. The solution does
 * not depend on it.
 */
export interface BoundaryResponse {
  /** The field. */
  readonly field: ScalarField;
  /** The boundary. Its terms in the field's test function are the exchange. */
  readonly on: Domain;
  /** About the flux per unit change of the value. Sweeps converge if it is under twice the true one, and fastest near it. */
  readonly conductance: ScalarLike;
}

/** The conditions on some fields. */
function constraintsOn(fields: readonly AnyField[], constraints: readonly Constraint[]): Constraint[] {
  return constraints.flatMap((constraint) => {
    const inside = constraint.relations.flatMap((shares) => shares.map(({ field }) => fields.includes(field)));
    if (!inside.includes(true)) return [];
    if (inside.includes(false))
      throw new InputError('A constraint ties fields of different blocks: put them in one.', { key: 'blocks' });
    const { relations, tolerance } = constraint;
    return [
      {
        relations,
        tolerance,
        targets: constraint.targets?.bind(constraint),
        check: constraint.check?.bind(constraint),
      },
    ];
  });
}

/** Holds a field at its present values, except on a boundary. */
function heldInside({ field, on }: BoundaryResponse): Constraint {
  const free = new Set(field.nodesOn(on));
  const held = [...field.values.keys()].filter((node) => !free.has(node));
  return {
    relations: held.map((index) => [{ field, index, weight: 1 }]),
    targets: () => held.map((node) => field.values[node]),
  };
}

/** A problem some of whose equations ask only that their residual stay as it was. */
class Increments extends Problem {
  #start?: Float64Array;

  /** Takes the present residual of some fields' equations as their zero. */
  settle(fields: readonly AnyField[]): void {
    if (fields.length === 0) return;
    this.constrain();
    const residual = super.residual();
    this.#start ??= new Float64Array(this.size);
    for (const [start, end] of fields.map((field) => this.rangeOf(field)))
      this.#start.set(residual.subarray(start, end), start);
  }

  override residual(out?: Float64Array): Float64Array {
    const residual = super.residual(out);
    if (this.#start) subtractMultiple(residual, 1, this.#start);
    return residual;
  }
}

/** The equations of some fields, with the other unknowns held. */
export class Block {
  readonly iteration: ChordIteration;
  readonly #problem: Increments;
  readonly #responding: readonly AnyField[];
  readonly #unwatched: readonly AnyField[];
  /** For each field: its range in the whole problem, and where that starts in this one. */
  readonly #ranges: (readonly [start: number, end: number, place: number])[];
  readonly #weights: Float64Array;
  readonly #before: Float64Array;
  readonly #after: Float64Array;

  /** @param unwatched - Fields whose change is not reported. */
  constructor(
    whole: Problem,
    fields: readonly AnyField[],
    responses: readonly BoundaryResponse[] = [],
    unwatched: readonly AnyField[] = [],
  ) {
    const { names, reduction, definition } = whole.parts;
    this.#responding = responses.map(({ field }) => field);
    const all = [...fields, ...this.#responding];
    const own = reduction.fields.flatMap((field, index) => (all.includes(field) ? [[names[index], field]] : []));
    this.#problem = new Increments(
      {
        unknowns: Object.fromEntries(own),
        terms: responses.map(({ field, on, conductance }) =>
          on.integral(math`${conductance} * ${field} * ${field.test}`),
        ),
        constraints: [...constraintsOn(all, definition.constraints ?? []), ...responses.map(heldInside)],
      },
      whole,
      new Map<Field, Domain>(responses.map(({ field, on }) => [field, on])),
    );
    this.iteration = new ChordIteration(this.#problem);
    this.#ranges = fields.map((field) => [...whole.rangeOf(field), this.#problem.rangeOf(field)[0]]);
    this.#unwatched = fields.filter((field) => unwatched.includes(field));
    this.#weights = new Float64Array(this.#problem.size);
    this.#before = new Float64Array(this.#problem.size);
    this.#after = new Float64Array(this.#problem.size);
  }

  /** Solves its equations, and gives the greatest weighted change. */
  solve(options: ChordOptions): number {
    const weights = this.#weights;
    for (const [start, end, place] of this.#ranges) weights.set(options.weights.subarray(start, end), place);
    this.#problem.settle(this.#responding);
    const before = this.#problem.read(this.#before);
    this.iteration.solve({ ...options, weights });
    const change = this.#problem.read(this.#after);
    subtractMultiple(change, 1, before);
    for (const field of this.#unwatched) change.fill(0, ...this.#problem.rangeOf(field));
    return largest(change, weights);
  }
}
