import { curveNodes } from '@meniscus/ale';
import { Bdf, type TimeLevel } from '@meniscus/assembly';
import {
  math,
  parameter,
  toScalar,
  toVector,
  vectorMath,
  type Parameter,
  type Scalar,
  type Vector,
} from '@meniscus/expression';
import { QuadraticCurve, type Partition, type PlanePoint } from '@meniscus/interface-curve';
import type { Mesh } from '@meniscus/mesh';
import { boundary, cells, field, meshPosition, P1, P2, periodic, points, vectorField } from '@meniscus/spaces';
import type { Constraint, Domain, Field, IntegralOptions, ScalarField, VectorField } from '@meniscus/spaces';
import { STEP } from '../meshing/constants.js';
import { outwardNormal, type End } from '../problem/ends.js';
import { sidesAround } from '../problem/outline.js';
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

/** The flow's own fields on one mesh, and the domains that they live on. */
export class FlowFields {
  readonly setting: Setting;
  readonly mesh: Mesh;
  readonly clock: Bdf = new Bdf(STEP.greatestOrder);
  /** The length of the step in hand, and of those before it. They are 0 until it is set. */
  readonly steps: readonly Parameter[] = Array.from({ length: STEP.greatestOrder }, () => parameter(0));
  /** What each of those steps counts in the time integrator's rate, times its length. They add up to 1. */
  readonly shares: readonly Parameter[] = this.steps.map((_, step) => parameter(Number(step === 0)));
  readonly curveNames: readonly string[];
  readonly interfaces: Domain;
  /** The numbers of the curved walls that have cells beside them. */
  readonly arcs: readonly number[];
  /** All edges that are not straight: those walls, and the interfaces. */
  readonly curvedEdges: Domain;
  /** The mesh's position when it was made. */
  readonly reference: VectorField;
  readonly position: VectorField;
  /** The interfaces' position. The mesh follows it. */
  readonly shape: VectorField;
  readonly velocity: VectorField;
  readonly meshVelocity: Vector;
  readonly regions: readonly Region[];
  /** The cells of a passive outer fluid, if a field lives in it. */
  readonly gas: Domain | undefined;
  /** All other cells. */
  readonly flowing: Domain;
  /** The clean tension γ₀ at a point of an integral. */
  readonly cleanTension: Scalar;
  /** For each interface, its nodes in order: as the mesh numbers them, and as the fields on the interfaces do. */
  readonly meshNodes: readonly Int32Array[];
  readonly shapeNodes: readonly Int32Array[];
  readonly subgrid: SubgridViscosity | undefined;
  readonly #endPoints = new Map<End, Domain>();

  constructor(setting: Setting, mesh: Mesh) {
    this.setting = setting;
    this.mesh = mesh;
    this.meshNodes = curveNodes(mesh);
    this.curveNames = this.meshNodes.map((_, index) => `curve ${index}`);
    this.interfaces = boundary(mesh, ...this.curveNames);
    this.gas = setting.meshesOuter && setting.phases.length === 1 ? cells(mesh, 'outer') : undefined;
    this.flowing = this.gas ? cells(mesh, 'inner') : cells(mesh);
    this.arcs = setting.boundary.start.flatMap(({ turn }, side) =>
      turn !== 0 && this.side(side).count > 0 ? [side] : [],
    );
    const arcNames = this.arcs.map((side) => `side ${side}`);
    this.curvedEdges = arcNames.length > 0 ? boundary(mesh, ...this.curveNames, ...arcNames) : this.interfaces;
    this.velocity = vectorField(cells(mesh), P2, 'velocity');
    this.regions = setting.phases.map((phase) => {
      const region = cells(mesh, phase.name);
      return { phase, cells: region, pressure: field(region, P1, `${phase.name} pressure`) };
    });
    this.position = meshPosition(mesh);
    this.reference = this.position.copy('reference position');
    this.meshVelocity = this.clock.rate(this.position);
    this.shape = vectorField(this.interfaces, P2, 'shape').set(this.position);
    const own = this.shape.nodesOn(this.interfaces);
    const numbers = new Map(Array.from(this.position.nodesOn(this.interfaces), (node, k) => [node, own[k]]));
    this.shapeNodes = this.meshNodes.map((nodes) => nodes.map((node) => numbers.get(node)!));
    this.subgrid = SubgridViscosity.isNeeded(this) ? new SubgridViscosity(this) : undefined;
    const { tension } = setting.problem;
    const [x, y] = this.interfaces.position;
    this.cleanTension = toScalar(typeof tension === 'number' ? tension : tension(x, y));
  }

  /** The unknowns among them. */
  get unknowns(): Field[] {
    return [this.velocity, ...this.regions.map(({ pressure }) => pressure), this.position, this.shape];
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

  /** A side's outward normal at a point of an integral. */
  sideNormal(side: number): Vector {
    const arc = this.setting.boundary.start[side];
    const atStart = outwardNormal(arc.tangent(0));
    if (arc.turn === 0) return toVector(atStart);
    return vectorMath`${atStart} + ${arc.curvature} * (${this.interfaces.position} - ${arc.from})`;
  }

  /** Its unit tangent there, toward the next corner. */
  sideTangent(side: number): Vector {
    const [x, y] = this.sideNormal(side);
    return toVector([math`-${y}`, x]);
  }

  /** About the distance by which a point lies beyond a side. It is 0 exactly on the side, where its gradient is the normal. */
  beyond(side: number, point: VectorField): Scalar {
    const { start, shifts } = this.setting.boundary;
    const arc = start[side];
    const offset = vectorMath`${point} - ${arc.from}`;
    const straight = math`dot(${offset}, ${outwardNormal(arc.tangent(0))}) + ${shifts[side].of(this.clock.time)}`;
    return math`${straight} + ${arc.curvature / 2} * dot(${offset}, ${offset})`;
  }

  /** The unit vector along an end's side, out of the inner fluid. */
  outward({ side, sense }: End): Vector {
    return vectorMath`${sense} * ${this.sideTangent(side)}`;
  }

  /** The speed of an end's side in that direction. */
  wallSpeed({ side, sense }: End): Scalar {
    return math`${sense} * ${this.setting.boundary.speeds[side].of(this.clock.time)}`;
  }

  /** Where a node of the mesh was made. */
  referenceAt(node: number): PlanePoint {
    return [this.reference.values[2 * node], this.reference.values[2 * node + 1]];
  }

  /** The segment of the interfaces at an end. */
  endSegment(end: End): Domain {
    const place = this.interfaces.vertices.indexOf(this.endNode(end));
    return this.interfaces.filter((entity) => entity === place >> 1);
  }

  endNode({ curve, isLast }: End): number {
    return this.meshNodes[curve].at(isLast ? -1 : 0)!;
  }

  endPoint(end: End): Domain {
    if (!this.#endPoints.has(end)) this.#endPoints.set(end, points(this.mesh, [this.endNode(end)]));
    return this.#endPoints.get(end)!;
  }

  /** Puts an end, and the mesh's node on it, at a point. */
  moveEnd(end: End, point: PlanePoint): void {
    this.shape.values.set(point, 2 * this.shapeNodes[end.curve].at(end.isLast ? -1 : 0)!);
    this.position.values.set(point, 2 * this.endNode(end));
  }

  /** Values of a field on the interfaces, in order along each of them. */
  alongCurves(values: Float64Array): Float64Array[] {
    const stride = values.length / this.shape.space.nodeCount;
    return this.shapeNodes.map((nodes) => {
      const along = new Float64Array(stride * nodes.length);
      for (let k = 0; k < along.length; k++) along[k] = values[stride * nodes[(k / stride) | 0] + (k % stride)];
      return along;
    });
  }

  curves(): QuadraticCurve[] {
    return this.alongCurves(this.shape.values).map((nodes) => new QuadraticCurve(nodes));
  }

  /** The domain and the interfaces, at the clock's time. */
  partition(): Partition {
    const curves = this.curves();
    return { sides: sidesAround(this.setting, curves, this.clock.time.value), curves, ends: this.setting.ends };
  }

  /** Puts the interfaces, and the mesh's nodes on them, on the given curves. */
  setCurves(curves: readonly QuadraticCurve[]): void {
    curves.forEach(({ nodes }, index) => {
      for (let k = 0; k < nodes.length; k++) {
        this.shape.values[2 * this.shapeNodes[index][k >> 1] + (k & 1)] = nodes[k];
        this.position.values[2 * this.meshNodes[index][k >> 1] + (k & 1)] = nodes[k];
      }
    });
  }
}
