import { curveNodes } from '@meniscus/ale';
import { dot, math, toVector, vectorMath, type Scalar, type Vector } from '@meniscus/expression';
import { QuadraticCurve, type Partition, type PlanePoint } from '@meniscus/interface-curve';
import type { Mesh } from '@meniscus/mesh';
import { boundary, field, P0, P2, points, vectorField } from '@meniscus/spaces';
import type { Domain, Field, ScalarField, VectorField } from '@meniscus/spaces';
import { WEIGHT } from '../meshing/constants.js';
import type { Line } from '../physics/api.js';
import { outwardNormal, type End } from '../problem/ends.js';
import { sidesAround } from '../problem/outline.js';
import type { Setting } from '../problem/setting.js';
import { Flow } from './flow.js';

/** A flow on a plane mesh, whose interfaces are curves. */
export class FlowFields extends Flow {
  /** The numbers of the curved walls that have cells beside them. */
  readonly arcs: readonly number[];
  /** All edges that are not straight: those walls, and the interfaces. */
  readonly curvedEdges: Domain;
  /** The mesh's position when it was made. */
  readonly reference: VectorField;
  /** The interfaces' position. The mesh follows it. */
  readonly shape: VectorField;
  /** For each interface, its nodes in order: as the mesh numbers them, and as the fields on the interfaces do. */
  readonly meshNodes: readonly Int32Array[];
  readonly shapeNodes: readonly Int32Array[];
  readonly #endPoints = new Map<End, Domain>();

  constructor(setting: Setting, mesh: Mesh) {
    const meshNodes = curveNodes(mesh);
    super(
      setting,
      mesh,
      meshNodes.map((_, index) => `curve ${index}`),
    );
    this.meshNodes = meshNodes;
    this.arcs = setting.boundary.start.flatMap(({ turn }, side) =>
      turn !== 0 && this.side(side).count > 0 ? [side] : [],
    );
    const arcNames = this.arcs.map((side) => `side ${side}`);
    this.curvedEdges = arcNames.length > 0 ? boundary(mesh, ...this.interfaceNames, ...arcNames) : this.interfaces;
    this.reference = this.position.copy('reference position');
    this.shape = vectorField(this.interfaces, P2, 'shape').set(this.position);
    const own = this.shape.nodesOn(this.interfaces);
    const numbers = new Map(Array.from(this.position.nodesOn(this.interfaces), (node, k) => [node, own[k]]));
    this.shapeNodes = this.meshNodes.map((nodes) => nodes.map((node) => numbers.get(node)!));
  }

  get shapes(): readonly Field[] {
    return [this.shape];
  }

  get lines(): Line[] {
    return this.setting.ends
      .filter(({ wall }) => wall)
      .map((end) => ({
        side: end.side,
        domain: this.endPoint(end),
        speed: math`${dot(this.meshVelocity, this.outward(end))} - ${this.wallSpeed(end)}`,
      }));
  }

  lineField(name: string, holds: boolean): ScalarField {
    const { ends, cutLength } = this.setting;
    const nodes = ends.filter(({ wall }) => wall).map((end) => this.endNode(end));
    // While lines may yet come back, what they held of a budget waits on a vertex of the interfaces.
    const mayReturn = cutLength !== undefined || ends.some(({ corner }) => corner !== undefined);
    return field(
      points(this.mesh, holds && nodes.length === 0 && mayReturn ? [this.meshNodes[0][2]] : nodes),
      P0,
      name,
    );
  }

  /** Across the interfaces, and at their ends in any direction. */
  shapeDistance(prediction: (name: string) => Float64Array): number {
    const predicted = prediction(this.shape.name);
    const { values } = this.shape;
    let most = 0;
    let squares = 0;
    let length = 0;
    this.curves().forEach((curve, index) =>
      this.shapeNodes[index].forEach((node, place) => {
        const dx = values[2 * node] - predicted[2 * node];
        const dy = values[2 * node + 1] - predicted[2 * node + 1];
        const tangent = curve.at(place / 2, 1);
        const size = Math.hypot(tangent[0], tangent[1]);
        const across = Math.abs(dx * tangent[1] - dy * tangent[0]) / size;
        const isEnd = (place === 0 || place === 2 * curve.segments) && !curve.isClosed;
        most = Math.max(most, isEnd ? Math.hypot(dx, dy) : across);
        squares += size * across * across;
        length += size;
      }),
    );
    return Math.max(Math.sqrt(squares / length), WEIGHT.greatestAcross * most);
  }

  /** Moves the interfaces' middle nodes. */
  inflate(gain: number): void {
    const { revolved } = this.setting;
    const curves = this.curves();
    const sizes = curves.map(
      ({ nodes }, index) =>
        curves[index].integral(
          nodes.map(() => 1),
          revolved,
        ) ** 2,
    );
    const total = sizes.reduce((a, b) => a + b);
    for (const [index, curve] of curves.entries()) {
      const target = curve.volume(revolved) + (gain * sizes[index]) / total;
      // In the plane, area is linear in the move of a middle node.
      for (let round = 0; round < (revolved ? 2 : 1); round++) curve.inflate(target - curve.volume(revolved), revolved);
    }
    this.setCurves(curves);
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
