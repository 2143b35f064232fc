import { loadLevel, problem, type Problem, type Terms, type TimeLevel } from '@meniscus/assembly';
import { field, P2, type Field, type ScalarField } from '@meniscus/spaces';
import type { Equations } from '../flow/equations.js';
import type { Flow } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import type { Outlet } from '../flow/outlet.js';
import type { Layering } from '../meshing/layers.js';
import type { Bound } from '../physics/api.js';
import { bindParts } from '../physics/binding.js';
import { Account, accountsOf } from '../physics/budgets.js';
import { PartFields } from '../physics/fields.js';
import { evaluateInto, outputsOf, type Outputs } from '../physics/outputs.js';
import { transportOf, type Transport } from '../physics/transport.js';

/** The parts on one mesh. */
export interface BoundParts {
  readonly partFields: PartFields;
  readonly materials: Materials;
  readonly bound: readonly Bound[];
}

export function partsOn(flow: Flow, { layers }: Layering): BoundParts {
  const partFields = new PartFields(flow, layers);
  return { partFields, ...bindParts(flow, partFields) };
}

/** What the walls and the contact lines add to the balance of energy. */
export interface WallIntegrals {
  readonly energy: Terms;
  /** Any energy that is no integral over the mesh. */
  moreEnergy?(): number;
  readonly lossWall: Terms;
  readonly lossContactLine: Terms;
}

/** The coupled problem of one time step on one mesh. A subclass gives the equations of its geometry and its contact lines. */
export abstract class CoupledProblem<
  Fields extends Flow = Flow,
  Plan extends Layering = Layering,
> implements BoundParts {
  readonly layout: Plan;
  readonly flow: Fields;
  readonly partFields: PartFields;
  readonly materials: Materials;
  /** What each part adds. */
  readonly bound: readonly Bound[];
  readonly transport: Transport;
  readonly outlets: readonly Outlet[];
  /** The unknowns that only enforce a condition. */
  readonly multipliers: readonly Field[];
  /** All unknowns, by the names under which a time level stores them. */
  readonly unknowns: Readonly<Record<string, Field>>;
  readonly problem: Problem;
  readonly accounts: ReadonlyMap<string, Account>;
  /** The parts' fields that have equations of their own and belong to no budget. */
  readonly unbudgeted: Account | undefined;
  readonly outputs: Outputs;
  readonly #scratch: ScalarField;

  /** @param own - The equations of the flow and its geometry. Conditions in `last` win over all others. */
  constructor(
    flow: Fields,
    layout: Plan,
    { partFields, materials, bound }: BoundParts,
    own: readonly Equations[],
    outlets: readonly Outlet[] = [],
    last: readonly Equations[] = [],
  ) {
    const transport = transportOf(flow, partFields, materials, bound, layout.corrected, outlets);
    const ofParts = bound.map(({ terms = [], constraints = [] }) => ({ terms, constraints }));
    const all: Equations[] = [...own, ...outlets, transport, ...ofParts, ...last];
    this.multipliers = [...own, ...last].flatMap(({ unknowns = [] }) => unknowns);
    const unknowns = [
      ...flow.unknowns,
      ...partFields.list.map((own) => own.field),
      ...this.multipliers,
      ...(transport.unknowns ?? []),
    ];
    this.unknowns = Object.fromEntries(unknowns.map((unknown) => [unknown.name, unknown]));
    this.problem = problem({
      unknowns: this.unknowns,
      terms: all.map(({ terms }) => terms),
      constraints: all.flatMap(({ constraints }) => constraints),
    });
    this.layout = layout;
    this.flow = flow;
    this.partFields = partFields;
    this.materials = materials;
    this.bound = bound;
    this.transport = transport;
    this.outlets = outlets;
    this.accounts = accountsOf(flow, partFields.list, transport.supplies);
    const others = partFields.list.filter(({ spec }) => !spec.holds && spec.error !== 'follows');
    this.unbudgeted = others.length > 0 ? new Account(flow, others, []) : undefined;
    this.outputs = outputsOf(bound);
    this.#scratch = field(flow.interfaces, P2);
  }

  /** Whether each contact line, or each node of one, advances, recedes or is held. */
  abstract get motions(): readonly number[];
  abstract set motions(motions: readonly number[]);

  /** Before a step, with the last level in the fields: sets the limits at the lines. Says whether their equations have changed much. */
  abstract prepareLines(last: TimeLevel): boolean;

  /** After a solve, and so many switches in this step: frees and holds lines. Says whether the step must be solved again. */
  abstract switchLines(switches: number): boolean;

  /** After the last solve of a step. */
  abstract settleLines(): void;

  /** Throws a `NumericalError` if the mesh or the interfaces are impossible. */
  abstract checkShape(): void;

  abstract wallIntegrals(): WallIntegrals;

  load(level: TimeLevel): void {
    this.flow.clock.time.value = level.time;
    loadLevel(this.unknowns, level);
  }

  /** γ/γ₀ at the nodes of the interfaces. */
  relativeTensions(): Float64Array {
    return evaluateInto(this.#scratch, this.materials.relativeTension);
  }
}
