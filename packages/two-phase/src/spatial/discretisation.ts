import { navierSlip } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import { dot, math, zero, type Scalar } from '@meniscus/expression';
import { sweptKinematics } from '@meniscus/interface-curve';
import { fixed, fixedComponent, slip, type Constraint, type Domain } from '@meniscus/spaces';
import { youngCosine } from '../contact/pattern.js';
import type { Equations } from '../flow/equations.js';
import { CELL_RULE } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import { flowEquations } from '../flow/navier-stokes.js';
import { upwindTerm } from '../flow/upwind.js';
import { demand } from '../problem/check.js';
import { slipLengthOf } from '../problem/setting.js';
import { CoupledProblem, partsOn, type WallIntegrals } from '../run/coupled.js';
import { CapillaryBalance } from './balance.js';
import { PATTERN } from './constants.js';
import { SpatialFields } from './fields.js';
import type { SpatialLayout } from './layout.js';
import { SpatialLine } from './line.js';
import { rimAngles, SpatialQuality } from './quality.js';
import { SIDES, type SpatialSetting } from './setting.js';

/** The wall under each fluid that it holds back, with μ over the slip length. */
function frictions(
  flow: SpatialFields,
  { viscosities, viscousCells }: Materials,
): { wall: Domain; friction: Scalar }[] {
  return flow.regions.flatMap(({ phase }) => {
    const length = slipLengthOf(flow.setting.wall, phase);
    if (length === Infinity) return [];
    return {
      wall: flow.side(SIDES.wall, viscousCells[phase.index]),
      friction: math`${viscosities[phase.index]} / ${length}`,
    };
  });
}

function sideEquations(flow: SpatialFields, materials: Materials): Equations {
  const { velocity } = flow;
  const conditions: [number, (side: Domain) => Constraint][] = [
    [SIDES.side, (side) => slip(velocity, side)],
    [SIDES.top, (side) => fixed(velocity, side, 0)],
    [SIDES.mirror, (side) => fixedComponent(velocity, 1, side)],
    [SIDES.wall, (side) => fixedComponent(velocity, 2, side)],
  ];
  return {
    terms: frictions(flow, materials).map(({ wall, friction }) => ({
      ...navierSlip(velocity, friction, wall),
      ...CELL_RULE,
    })),
    constraints: conditions.flatMap(([side, condition]) =>
      flow.side(side).count > 0 ? condition(flow.side(side)) : [],
    ),
  };
}

/** The kinematic condition gives the travel along each spine. */
function surfaceEquations(flow: SpatialFields): Equations {
  const { interfaces, position, velocity, motion, clock } = flow;
  const speed = dot(velocity, interfaces.normal);
  const { test } = motion.travel;
  return {
    terms: [
      sweptKinematics(interfaces, position, test, speed, clock),
      upwindTerm(flow, position, test, speed),
      motion.centring,
    ],
    constraints: [motion.constraint],
  };
}

/** The coupled problem on a mesh of hexahedra. */
export class SpatialDiscretisation extends CoupledProblem<SpatialFields, SpatialLayout> {
  readonly contact: SpatialLine;
  readonly quality: SpatialQuality;
  readonly #balance: CapillaryBalance;
  /** The motions with which the equations were last solved. */
  #solved = '';

  constructor(setting: SpatialSetting, layout: SpatialLayout) {
    const flow = new SpatialFields(setting, layout);
    const parts = partsOn(flow, layout);
    const { materials } = parts;
    demand(
      materials.volumeFlux === zero,
      'physics',
      'has a mass flux, such as evaporation, which three dimensions do not take',
    );
    const contact = new SpatialLine(flow, materials);
    const balance = new CapillaryBalance(flow, materials);
    super(flow, layout, parts, [
      flowEquations(flow, materials, sideEquations(flow, materials)),
      surfaceEquations(flow),
      contact,
      balance,
    ]);
    this.#balance = balance;
    this.contact = contact;
    this.quality = new SpatialQuality(flow);
  }

  get motions(): readonly number[] {
    return [...(this.contact.held?.motion.values ?? [])];
  }

  set motions(motions: readonly number[]) {
    this.contact.held?.motion.values.set(motions);
  }

  prepareLines(): boolean {
    this.contact.prepare();
    this.#balance.prepare();
    return this.#isUnsolved();
  }

  /** Whether nodes have switched since this was last asked. Between advancing and receding, the Jacobian stays. */
  #isUnsolved(): boolean {
    const before = this.#solved;
    this.#solved = this.motions.map(Math.abs).join();
    return this.#solved !== before;
  }

  switchLines(switches: number): boolean {
    return (this.contact.held?.switchNodes(switches) ?? false) && this.#isUnsolved();
  }

  settleLines(): void {
    this.contact.held?.switchNodes();
  }

  checkShape(): void {
    if (this.quality.hasFolded()) throw new NumericalError('The mesh has folded.');
    if (rimAngles(this.flow.surface).some((angle) => angle <= 0 || angle >= Math.PI))
      throw new NumericalError('The interface has passed through the wall.');
  }

  wallIntegrals(): WallIntegrals {
    const { flow, materials, contact } = this;
    const { setting, velocity, cleanTension, regions } = flow;
    const wetted = flow.side(SIDES.wall, regions[0].cells);
    const rule = contact.isOnPattern ? { degree: PATTERN.wallDegree } : CELL_RULE;
    return {
      energy: wetted.integral(math`-${cleanTension} * ${youngCosine(setting.wall, wetted.position)}`, rule),
      lossWall: frictions(flow, materials).map(({ wall, friction }) =>
        wall.integral(math`${friction} * ${dot(velocity, velocity)}`, CELL_RULE),
      ),
      lossContactLine: contact.loss,
    };
  }
}
