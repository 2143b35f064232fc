import { curveNodes, QuadraticCurve } from '@meniscus/ale';
import { math, parameter } from '@meniscus/expression';
import type { Parameter, Scalar, ScalarLike, Vector } from '@meniscus/expression';
import type { Mesh } from '@meniscus/mesh';
import { boundary, cells, field, meshPosition, P1, P2, points, vectorField } from '@meniscus/spaces';
import type { Domain, Field, ScalarField, VectorField } from '@meniscus/spaces';
import type { WallAdsorption } from './problem.js';
import type { End, Phase, Setting } from './setting.js';
import { combine, picked } from './vectors.js';

/** The values of every unknown, by its name, at one time. */
export interface Level {
  readonly time: number;
  readonly values: Readonly<Record<string, Float64Array>>;
}

/** One fluid on the mesh. */
export interface Region {
  readonly phase: Phase;
  readonly cells: Domain;
  readonly pressure: ScalarField;
}

/** A solution on the mesh: Φ on the layered cells, and its flux to the interface. */
export interface Solute {
  readonly phase: Phase;
  readonly concentration: ScalarField;
  readonly flux: ScalarField | undefined;
  readonly walls: readonly { side: number; adsorption: WallAdsorption; coverage: ScalarField }[];
}

/** Integrals over cells and along curves are exact for the volume, the mass matrices and the swept volumes. */
export const cellRule = { degree: 5 };
export const curveRule = { degree: 7 };
/** One equation at each node of a curve. */
export const atNodes = { rule: 'simpson', planar: true } as const;

/** The fields on one mesh, with their earlier time levels as forms see them. */
export class Unknowns {
  readonly setting: Setting;
  readonly mesh: Mesh;
  /** All unknowns by name. Terms add the multipliers that they need. */
  readonly fields: Record<string, Field> = {};
  readonly time: Parameter = parameter(0);
  readonly step: Parameter = parameter(1);
  /** d/dt f = a₀ fⁿ⁺¹ + a₁ fⁿ + a₂ fⁿ⁻¹. */
  readonly weights: readonly Parameter[] = [parameter(0), parameter(0), parameter(0)];
  readonly interfaces: Domain;
  /** The mesh's position when it was made. */
  readonly reference: VectorField;
  readonly position: VectorField;
  /** The interfaces' position. The mesh follows it. */
  readonly shape: VectorField;
  readonly velocity: VectorField;
  readonly regions: readonly Region[];
  readonly coverage: ScalarField | undefined;
  readonly solutes: readonly Solute[];
  /** For each interface, its nodes in order: as the mesh numbers them, and as the fields on the interfaces do. */
  readonly meshNodes: readonly Int32Array[];
  readonly shapeNodes: readonly Int32Array[];
  readonly #earlier = new Map<Field, Field[]>();
  readonly #lagged = new Map<Field, Field>();

  /** `layers` holds, for each phase, the number of layers at each vertex. */
  constructor(setting: Setting, mesh: Mesh, layers: readonly Int32Array[]) {
    [this.setting, this.mesh] = [setting, mesh];
    const { surfactant, sides } = setting.problem;
    this.meshNodes = curveNodes(mesh);
    const curveNames = this.meshNodes.map((_, index) => `curve ${index}`);
    this.interfaces = boundary(mesh, ...curveNames);
    this.velocity = this.add('velocity', vectorField(cells(mesh), P2));
    this.regions = setting.phases.map((phase) => {
      const region = cells(mesh, phase.name);
      return { phase, cells: region, pressure: this.add(`${phase.name} pressure`, field(region, P1)) };
    });
    this.position = this.add('position', meshPosition(mesh));
    this.reference = this.position.copy('reference position');
    this.shape = this.add('shape', vectorField(this.interfaces, P2).set(this.position));
    const own = this.shape.nodesOn(this.interfaces);
    const numbers = new Map(Array.from(this.position.nodesOn(this.interfaces), (node, k) => [node, own[k]]));
    this.shapeNodes = this.meshNodes.map((nodes) => nodes.map((node) => numbers.get(node)!));
    this.coverage = surfactant && this.add('coverage', field(this.interfaces, P2));
    this.solutes = this.regions.flatMap(({ phase, cells: region }) => {
      if (!phase.solution) return [];
      const adsorbing = sides.flatMap((side, index) => {
        const adsorption = side.kind === 'wall' && phase.index === 0 ? side.wetting?.adsorption : undefined;
        return adsorption && this.side(index, region).count > 0 ? [{ side: index, adsorption }] : [];
      });
      const lined = boundary(mesh, ...curveNames, ...adsorbing.map(({ side }) => `side ${side}`));
      const layered = region.layered(lined, (vertex) => layers[phase.index][vertex], setting.layerRatio);
      const concentration = this.add(`${phase.name} concentration`, field(layered, P2));
      const flux = surfactant!.rate === 0 ? undefined : this.add(`${phase.name} flux`, field(this.interfaces, P2));
      const walls = adsorbing.map((wall) => ({
        ...wall,
        coverage: this.add(`wall coverage ${wall.side}`, field(this.side(wall.side, layered), P2)),
      }));
      return [{ phase, concentration, flux, walls }];
    });
  }

  add<Kind extends Field>(name: string, unknown: Kind): Kind {
    return (this.fields[name] = unknown);
  }

  /** The part of a side that bounds some cells; by default, any. */
  side(index: number, within: Domain = cells(this.mesh)): Domain {
    const name = `side ${index}`;
    if (!this.mesh.boundaries.has(name)) return this.interfaces.filter(() => false);
    return within === cells(this.mesh) ? boundary(this.mesh, name) : within.boundary.on(boundary(this.mesh, name));
  }

  endNode({ curve, isLast }: End): number {
    return this.meshNodes[curve].at(isLast ? -1 : 0)!;
  }

  endPoint(end: End): Domain {
    return points(this.mesh, [this.endNode(end)]);
  }

  /** A field at the new time level and the two before it. */
  levelsOf<Rank extends Scalar | Vector>(unknown: Field<Rank>): Field<Rank>[] {
    if (!this.#earlier.has(unknown)) this.#earlier.set(unknown, [unknown.copy(), unknown.copy()]);
    return [unknown, ...(this.#earlier.get(unknown) as Field<Rank>[])];
  }

  /** The time derivative of a vector at the nodes of the moving mesh. */
  rate(unknown: VectorField): Vector {
    if (!this.#lagged.has(unknown)) this.#lagged.set(unknown, unknown.copy());
    const lagged = this.#lagged.get(unknown) as VectorField;
    return unknown.symbol.map((part, axis) => math`${this.weights[0]} * ${part} + ${lagged.symbol[axis]}`);
  }

  /** The clean tension γ₀ at a point of an integral. */
  get cleanTension(): ScalarLike {
    const { tension } = this.setting.problem;
    const [x, y] = this.interfaces.position;
    return typeof tension === 'number' ? tension : tension(x, y);
  }

  /** γ/γ₀. */
  get relativeTension(): Scalar {
    const { surfactant } = this.setting.problem;
    return surfactant ? math`1 - ${surfactant.elasticity} * ${surfactant.isotherm.pressure(this.coverage!)}` : math`1`;
  }

  /** Sets the weights and the earlier levels for a step of BDF2, or of backward Euler if `order` is 1. */
  beginStep(time: number, levels: readonly Level[], order: 1 | 2): void {
    const step = time - levels[0].time;
    const ratio = order === 2 ? step / (levels[0].time - levels[1].time) : 0;
    const [first, third] = [(1 + 2 * ratio) / (1 + ratio) / step, (ratio * ratio) / (1 + ratio) / step];
    [first, -first - third, third].forEach((weight, k) => (this.weights[k].value = weight));
    [this.time.value, this.step.value] = [time, step];
    for (const [name, unknown] of Object.entries(this.fields)) {
      const [last, before] = [levels[0].values[name], levels[order - 1].values[name]];
      this.#earlier.get(unknown)?.forEach((copy, k) => copy.values.set(k === 0 ? last : before));
      const lagged = this.#lagged.get(unknown)?.values;
      if (lagged) combine(lagged, -first, last, third, before);
    }
  }

  level(time: number): Level {
    return {
      time,
      values: Object.fromEntries(Object.entries(this.fields).map(([name, { values }]) => [name, values.slice()])),
    };
  }

  load({ time, values }: Level): void {
    this.time.value = time;
    for (const [name, unknown] of Object.entries(this.fields)) unknown.values.set(values[name]);
  }

  /** Values of a field on the interfaces, in order along each of them. */
  alongCurves(values: Float64Array): Float64Array[] {
    const stride = values.length / this.shape.space.nodeCount;
    return this.shapeNodes.map((nodes) => picked(values, nodes, stride));
  }

  curves(shape: Float64Array = this.shape.values): QuadraticCurve[] {
    return this.alongCurves(shape).map((nodes) => new QuadraticCurve(nodes));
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
