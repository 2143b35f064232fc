import { Bdf, type TimeLevel } from '@meniscus/assembly';
import { parameter, toScalar, type Parameter, type Scalar, type Vector } from '@meniscus/expression';
import type { Mesh } from '@meniscus/mesh';
import { boundary, cells, field, meshPosition, P1, P2, periodic, vectorField } from '@meniscus/spaces';
import type { Constraint, Domain, Field, IntegralOptions, ScalarField, VectorField } from '@meniscus/spaces';
import { STEP } from '../meshing/constants.js';
import type { Line } from '../physics/api.js';
import type { Phase, Setting } from '../problem/setting.js';
import { SubgridViscosity } from './subgrid.js';

/** One fluid on the mesh. */
export interface Region {
  readonly phase: Phase;
  readonly cells: Domain;
  readonly pressure: ScalarField;
}

/** Integrals over cells and along curves are exact for the volume, the mass matrices and the swept volumes. */
export const CELL_RULE = { degree: 5 };
export const CURVE_RULE = { degree: 7 };

/** The flow's own fields on one mesh, in any number of dimensions. The geometry of its interfaces is left to a subclass. */
export abstract class Flow {
  readonly setting: Setting;
  readonly mesh: Mesh;
  readonly clock: Bdf = new Bdf(STEP.greatestOrder);
  /** The length of the step in hand, and of those before it. They are 0 until it is set. */
  readonly steps: readonly Parameter[] = Array.from({ length: STEP.greatestOrder }, () => parameter(0));
  /** What each of those steps counts in the time integrator's rate, times its length. They add up to 1. */
  readonly shares: readonly Parameter[] = this.steps.map((_, step) => parameter(Number(step === 0)));
  readonly interfaceNames: readonly string[];
  readonly interfaces: Domain;
  readonly position: VectorField;
  readonly velocity: VectorField;
  readonly meshVelocity: Vector;
  readonly regions: readonly Region[];
  /** The cells of a passive outer fluid, if a field lives in it. */
  readonly gas: Domain | undefined;
  /** All other cells. */
  readonly flowing: Domain;
  /** The clean tension γ₀ at a point of an integral. */
  readonly cleanTension: Scalar;
  readonly subgrid: SubgridViscosity | undefined;

  constructor(setting: Setting, mesh: Mesh, interfaceNames: readonly string[]) {
    this.setting = setting;
    this.mesh = mesh;
    this.interfaceNames = interfaceNames;
    this.interfaces = boundary(mesh, ...interfaceNames);
    this.gas = setting.meshesOuter && setting.phases.length === 1 ? cells(mesh, 'outer') : undefined;
    this.flowing = this.gas ? cells(mesh, 'inner') : cells(mesh);
    this.velocity = vectorField(cells(mesh), P2, 'velocity');
    this.regions = setting.phases.map((phase) => {
      const region = cells(mesh, phase.name);
      return { phase, cells: region, pressure: field(region, P1, `${phase.name} pressure`) };
    });
    this.position = meshPosition(mesh);
    this.meshVelocity = this.clock.rate(this.position);
    this.subgrid = SubgridViscosity.isNeeded(this) ? new SubgridViscosity(this) : undefined;
    const { tension } = setting.problem;
    const [x, y] = this.interfaces.position;
    this.cleanTension = toScalar(typeof tension === 'number' ? tension : tension(x, y));
  }

  /** The unknown lengths that place the interfaces, and that the mesh follows. */
  abstract get shapes(): readonly Field[];

  /** The contact lines. */
  abstract get lines(): Line[];

  /** A field on the contact lines, which may hold part of a budget. */
  abstract lineField(name: string, holds: boolean): ScalarField;

  /** How far the interfaces are from a prediction of the unknowns, which are asked for by name. */
  abstract shapeDistance(predicted: (name: string) => Float64Array): number;

  /** Moves the interfaces a little, so that the inner fluid gains this volume. */
  abstract inflate(gain: number): void;

  /** The unknowns among them. */
  get unknowns(): Field[] {
    return [this.velocity, ...this.regions.map(({ pressure }) => pressure), this.position, ...this.shapes];
  }

  /** Starts a step to a time: sets the clock, and predicts the unknowns. */
  stepFrom(unknowns: Readonly<Record<string, Field>>, levels: readonly TimeLevel[], time: number, order: number): void {
    const { clock, steps, shares } = this;
    clock.stepFrom(unknowns, levels, time, order);
    let weight = 0;
    steps.forEach((step, k) => {
      weight += clock.weights[k].value;
      step.value = k < clock.order ? (levels[k - 1]?.time ?? time) - levels[k].time : 0;
      shares[k].value = weight * step.value;
    });
  }

  /** The time integrator's rate of a quantity that is known at all times. */
  rateOf(at: (time: number) => number): number {
    let end = this.clock.time.value;
    return this.steps.reduce((rate, { value: step }, k) => {
      const change = at(end) - at((end -= step));
      return step > 0 ? rate + (this.shares[k].value * change) / step : rate;
    }, 0);
  }

  rule(domain: Domain): IntegralOptions {
    return domain.vertices === this.interfaces.vertices ? CURVE_RULE : CELL_RULE;
  }

  /** The condition that a field is periodic, if the mesh is. */
  images(unknown: Field, keepOffset = false): Constraint[] {
    return this.mesh.periodic.length > 0 ? [periodic(unknown, { keepOffset })] : [];
  }

  /** The part of a side that bounds some cells; by default, any. */
  side(index: number, within: Domain = cells(this.mesh)): Domain {
    const name = `side ${index}`;
    if (!this.mesh.boundaries.has(name)) return this.interfaces.filter(() => false);
    return within === cells(this.mesh) ? boundary(this.mesh, name) : within.boundary.on(boundary(this.mesh, name));
  }
}
