import { loadLevel, problem, type Problem, type TimeLevel } from '@meniscus/assembly';
import { math } from '@meniscus/expression';
import { field, P2, type Field, type ScalarField } from '@meniscus/spaces';
import { CornerLine } from '../contact/corner.js';
import { ContactLine } from '../contact/line.js';
import { arcEquations } from '../flow/arcs.js';
import { bubbleEquations } from '../flow/bubbles.js';
import type { Equations } from '../flow/equations.js';
import { FlowFields } from '../flow/fields.js';
import { interfaceEquations, meshEquations } from '../flow/kinematics.js';
import type { Materials } from '../flow/materials.js';
import { flowEquations } from '../flow/navier-stokes.js';
import { Outlet } from '../flow/outlet.js';
import { rigidMotionEquations } from '../flow/rigid.js';
import { meshOf, type Layout } from '../meshing/layout.js';
import { MeshQuality } from '../meshing/quality.js';
import type { Bound } from '../physics/api.js';
import { azimuthalEquations } from '../physics/azimuthal.js';
import { bindParts } from '../physics/binding.js';
import { Account, accountsOf } from '../physics/budgets.js';
import { PartFields } from '../physics/fields.js';
import { evaluateInto, outputsOf, type Outputs } from '../physics/outputs.js';
import { transportOf, type Transport } from '../physics/transport.js';
import type { Setting } from '../problem/setting.js';

/** The coupled problem of one time step, on one mesh. */
export class Discretisation {
  readonly layout: Layout;
  readonly flow: FlowFields;
  readonly partFields: PartFields;
  readonly materials: Materials;
  /** What each part adds. */
  readonly bound: readonly Bound[];
  readonly transport: Transport;
  readonly contacts: readonly ContactLine[];
  readonly held: readonly CornerLine[];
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
  readonly quality: MeshQuality;
  readonly #scratch: ScalarField;

  constructor(setting: Setting, layout: Layout) {
    const flow = new FlowFields(setting, meshOf(layout, setting.revolved));
    const partFields = new PartFields(flow, layout.layers);
    const { materials, bound } = bindParts(flow, partFields);
    this.outlets = setting.ends.flatMap((end) =>
      setting.problem.sides[end.side].kind === 'open' ? [new Outlet(flow, materials, end)] : [],
    );
    const transport = transportOf(flow, partFields, materials, bound, layout.corrected, this.outlets);
    this.held = setting.ends.flatMap((end, index) =>
      end.corner === undefined ? [] : [new CornerLine(flow, materials, end, index)],
    );
    this.contacts = setting.ends.flatMap((end, index) =>
      end.wall ? [new ContactLine(flow, materials, end, index)] : [],
    );
    const own = [
      flowEquations(flow, materials),
      ...(setting.azimuthal ? [] : [rigidMotionEquations(flow), bubbleEquations(flow, materials)]),
      arcEquations(flow),
      meshEquations(flow),
      interfaceEquations(flow, materials),
      ...this.contacts,
      ...this.held,
      ...this.outlets,
    ];
    const ofParts = bound.map(({ terms = [], constraints = [] }) => ({ terms, constraints }));
    const wave = setting.azimuthal ? [azimuthalEquations(flow, materials, partFields, bound)] : [];
    const all: Equations[] = [...own, transport, ...ofParts, ...wave];
    this.multipliers = [...own, ...wave].flatMap(({ unknowns = [] }) => unknowns);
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
    this.accounts = accountsOf(flow, partFields.list, transport.supplies);
    const others = partFields.list.filter(({ spec }) => !spec.holds && spec.error !== 'follows');
    this.unbudgeted = others.length > 0 ? new Account(flow, others, []) : undefined;
    this.outputs = outputsOf(bound);
    this.quality = new MeshQuality(flow, layout);
    this.#scratch = field(flow.interfaces, P2);
  }

  /** Whether each contact line advances, recedes or is held. */
  get motions(): readonly number[] {
    return this.contacts.map(({ motion }) => motion.value);
  }

  set motions(motions: readonly number[]) {
    this.contacts.forEach(({ motion }, index) => (motion.value = motions[index]));
  }

  load(level: TimeLevel): void {
    this.flow.clock.time.value = level.time;
    loadLevel(this.unknowns, level);
  }

  /** γ at the nodes of each interface. */
  tensions(): Float64Array[] {
    const { flow, materials } = this;
    return flow.alongCurves(evaluateInto(this.#scratch, math`${flow.cleanTension} * ${materials.relativeTension}`));
  }

  /** γ/γ₀ at the nodes of the interfaces. */
  relativeTensions(): Float64Array {
    return evaluateInto(this.#scratch, this.materials.relativeTension);
  }
}
