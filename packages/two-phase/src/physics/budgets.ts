import { Budget } from '@meniscus/ale';
import { functionals, type Problem } from '@meniscus/assembly';
import { extent } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { Integral } from '@meniscus/spaces';
import type { Flow } from '../flow/flow.js';
import type { Setting } from '../problem/setting.js';
import type { Bound, FieldSpec } from './api.js';
import type { PartField } from './fields.js';
import type { Supply } from './transport.js';

/** The least and greatest value that fields may take, by their names. */
export type Ranges = Readonly<Record<string, readonly [number, number]>>;

/** Keeping fields in range may change a total by this fraction of the tolerance before it is restored. */
const LIMITER_DEFECT = 1e-3;

/** Some of the parts' fields on one mesh, with the total that they hold and what enters it. */
export class Account {
  readonly members: readonly PartField[];
  readonly budget: Budget;
  readonly #setting: Setting;
  readonly #rate: (() => { rate: number }) | undefined;
  readonly #reservoirs: { member: PartField; nodes: Set<number> }[];

  constructor(flow: Flow, members: readonly PartField[], supplies: readonly Supply[]) {
    this.members = members;
    this.#setting = flow.setting;
    this.budget = new Budget(
      members.map(({ field, spec }) => ({
        field,
        weight: spec.holds?.weight,
        rule: flow.rule(field.domain),
        signed: isSigned(spec),
      })),
    );
    const own = supplies.filter(({ to }) => members.includes(to));
    const rates = own.flatMap(({ to, rate }) => (rate ? [weighted(rate, weightOf(to))] : []));
    this.#rate = rates.length > 0 ? functionals({ rate: rates }) : undefined;
    this.#reservoirs = members
      .map((member) => {
        const sides = own.flatMap(({ to, reservoir }) => (to === member && reservoir ? [reservoir] : []));
        return { member, nodes: new Set(sides.flatMap((side) => [...member.field.nodesOn(side)])) };
      })
      .filter(({ nodes }) => nodes.size > 0);
  }

  /** Whether nothing enters or leaves it. */
  get isClosed(): boolean {
    return !this.#rate && this.#reservoirs.length === 0;
  }

  /** What defects are measured against if the total itself says little: it starts from nothing, or its parts cancel. */
  leastScale(): number {
    if (this.isClosed && !this.members.some(({ spec }) => isSigned(spec))) return 0;
    const { length, revolved } = this.#setting;
    return this.members.reduce((sum, member) => {
      const { field, spec } = member;
      const [least, most] = isSigned(spec) ? extent(field.values) : [0, 0];
      const size = Math.max(most, -least, spec.error === 'follows' ? 0 : spec.error.scale);
      return sum + Math.abs(weightOf(member)) * size * length ** (field.domain.dimension + Number(revolved));
    }, 0);
  }

  /** The rate at which the total grows, in the step just solved. */
  influx(problem: Problem): number {
    let total = this.#rate?.().rate ?? 0;
    for (const { member, nodes } of this.#reservoirs) {
      const reactions = problem.reactions(member.field);
      for (const node of nodes) total += weightOf(member) * reactions[node];
    }
    return total;
  }

  /** Puts each field into its range, or at least above its lower bound. Says whether any was outside. */
  keepInRange(ranges: Ranges): boolean {
    const changes = this.members.map(({ name, spec }, store) => {
      const [least, most] = ranges[name] ?? [-Infinity, Infinity];
      return this.budget.keepWithin(store, Math.max(least, spec.bounds?.[0] ?? -Infinity), most);
    });
    return changes.includes(true);
  }

  /** Closes a step: gives the fields their total and their ranges. Returns the relative size of the corrections. */
  close(total: number, start: number, greatestDefect: number, ranges: Ranges): number {
    const scale = Math.max(Math.abs(start), this.leastScale());
    const correction = this.budget.restore(total, greatestDefect, scale);
    if (!this.keepInRange(ranges)) return correction;
    return correction + this.budget.restore(total, LIMITER_DEFECT * this.#setting.tolerance, scale);
  }
}

function isSigned({ bounds = [-Infinity, Infinity] }: FieldSpec): boolean {
  return bounds[0] < 0;
}

function weightOf({ spec }: PartField): number {
  return spec.holds?.weight ?? 1;
}

function weighted(integral: Integral, weight: number): Integral {
  return { ...integral, integrand: math`${weight} * ${integral.integrand}` };
}

/** The account of each budget, by its name. */
export function accountsOf(
  flow: Flow,
  fields: readonly PartField[],
  supplies: readonly Supply[],
): Map<string, Account> {
  const names = new Set(fields.flatMap(({ spec }) => (spec.holds ? [spec.holds.budget] : [])));
  const membersOf = (name: string): PartField[] => fields.filter(({ spec }) => spec.holds?.budget === name);
  return new Map([...names].map((name) => [name, new Account(flow, membersOf(name), supplies)]));
}

/** The ranges so far, widened by those that the parts now give. */
export function widenedRanges(ranges: Ranges, bound: readonly Bound[]): Ranges {
  const widened = { ...ranges };
  for (const [name, [least, most]] of bound.flatMap((part) => Object.entries(part.ranges?.() ?? {}))) {
    const [low, high] = widened[name] ?? [least, most];
    widened[name] = [Math.min(low, least), Math.max(high, most)];
  }
  return widened;
}
