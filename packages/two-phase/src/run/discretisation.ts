import type { TimeLevel } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import { math } from '@meniscus/expression';
import { field, P2, type ScalarField } from '@meniscus/spaces';
import { CornerLine } from '../contact/corner.js';
import { ContactLine } from '../contact/line.js';
import { wallIntegrals } from '../contact/walls.js';
import { arcEquations } from '../flow/arcs.js';
import { boundaryEquations } from '../flow/boundaries.js';
import { bubbleEquations } from '../flow/bubbles.js';
import { FlowFields } from '../flow/fields.js';
import { interfaceEquations, meshEquations } from '../flow/kinematics.js';
import { flowEquations } from '../flow/navier-stokes.js';
import { Outlet } from '../flow/outlet.js';
import { rigidMotionEquations } from '../flow/rigid.js';
import { END } from '../meshing/constants.js';
import { meshOf, type Layout } from '../meshing/layout.js';
import { MeshQuality } from '../meshing/quality.js';
import { azimuthalEquations } from '../physics/azimuthal.js';
import { evaluateInto } from '../physics/outputs.js';
import { angleAt } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';
import { CoupledProblem, partsOn, type WallIntegrals } from './coupled.js';
import { greatestSpeed } from './norms.js';

/** The most times that a step is solved again because a line was freed or held. */
const MOST_SWITCHES = 5;

/** The coupled problem on a plane mesh. */
export class Discretisation extends CoupledProblem<FlowFields, Layout> {
  readonly contacts: readonly ContactLine[];
  readonly held: readonly CornerLine[];
  readonly quality: MeshQuality;
  readonly #scratch: ScalarField;

  constructor(setting: Setting, layout: Layout) {
    const flow = new FlowFields(setting, meshOf(layout, setting.revolved));
    const parts = partsOn(flow, layout);
    const { partFields, materials, bound } = parts;
    const outlets = setting.ends.flatMap((end) =>
      setting.problem.sides[end.side].kind === 'open' ? [new Outlet(flow, materials, end)] : [],
    );
    const held = setting.ends.flatMap((end, index) =>
      end.corner === undefined ? [] : [new CornerLine(flow, materials, end, index)],
    );
    const contacts = setting.ends.flatMap((end, index) =>
      end.wall ? [new ContactLine(flow, materials, end, index)] : [],
    );
    const own = [
      flowEquations(flow, materials, boundaryEquations(flow, materials)),
      ...(setting.azimuthal ? [] : [rigidMotionEquations(flow), bubbleEquations(flow, materials)]),
      arcEquations(flow),
      meshEquations(flow),
      interfaceEquations(flow, materials),
      ...contacts,
      ...held,
    ];
    super(
      flow,
      layout,
      parts,
      own,
      outlets,
      setting.azimuthal ? [azimuthalEquations(flow, materials, partFields, bound)] : [],
    );
    this.held = held;
    this.contacts = contacts;
    this.quality = new MeshQuality(flow, layout);
    this.#scratch = field(flow.interfaces, P2);
  }

  get motions(): readonly number[] {
    return this.contacts.map(({ motion }) => motion.value);
  }

  set motions(motions: readonly number[]) {
    this.contacts.forEach(({ motion }, index) => (motion.value = motions[index]));
  }

  prepareLines(last: TimeLevel): boolean {
    const curves = this.flow.curves();
    const speed = greatestSpeed(last.values.velocity, 2) * (last.time === 0 ? END.firstEjection : 1);
    for (const contact of this.contacts) contact.prepare(curves, speed);
    for (const outlet of this.outlets) outlet.prepare(curves, this.tensions());
    return false;
  }

  switchLines(switches: number): boolean {
    // A line that stops within the step may fit neither state; it is then left held.
    if (switches >= 2 && this.contacts.every(({ motion }) => motion.value === 0)) return false;
    if (switches >= MOST_SWITCHES) throw new NumericalError('A contact line neither holds nor slides.');
    return this.contacts.map((contact) => contact.switchState()).includes(true);
  }

  settleLines(): void {
    for (const line of [...this.contacts, ...this.held]) line.keepPlace();
  }

  checkShape(): void {
    if (this.quality.hasFolded()) throw new NumericalError('The mesh has folded.');
    const curves = this.flow.curves();
    if (this.contacts.some(({ end }) => Math.abs(angleAt(end, curves) - 90) >= 90))
      throw new NumericalError('The interface has passed through the wall.');
  }

  wallIntegrals(): WallIntegrals {
    return wallIntegrals(this.flow, this.materials, this.contacts);
  }

  /** γ at the nodes of each interface. */
  tensions(): Float64Array[] {
    const { flow, materials } = this;
    return flow.alongCurves(evaluateInto(this.#scratch, math`${flow.cleanTension} * ${materials.relativeTension}`));
  }
}
