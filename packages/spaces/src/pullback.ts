import { InputError } from '@meniscus/core';
import {
  Coefficient,
  differential,
  math,
  one,
  substitute,
  sum,
  Variable,
  vectorMath,
  zero,
} from '@meniscus/expression';
import type { PointFunction, Scalar, Vector } from '@meniscus/expression';
import { turnedEntries } from './arrangement.js';
import type { Domain, Integral } from './domain.js';
import type { Side } from './embedding.js';
import { dualFrame, perpendicular } from './frames.js';
import { derivativeOf, hostAxis, Sources } from './sources.js';
import type { Source } from './sources.js';
import { axesOf, Leaf } from './symbols.js';
import type { LeafField, Meaning } from './symbols.js';

/** @internal A variable whose value is a plain function of three others. */
export interface Call {
  readonly evaluate: PointFunction;
  readonly operands: readonly Scalar[];
}

/** Some directions, with the derivative of the position in each. */
interface Frame {
  readonly directions: readonly number[];
  readonly tangents: readonly Vector[];
  readonly duals: readonly Vector[];
  readonly volume: Scalar;
}

function frameOf(directions: readonly number[], tangents: readonly Vector[]): Frame {
  return { directions, tangents, ...dualFrame(tangents) };
}

const upTo = (count: number): number[] => [...Array(count).keys()];

/** The position, the frames and the fields of a domain, in terms of reference leaves. */
class Geometry {
  readonly entity: Frame;
  readonly #domain: Domain;
  readonly #sources: Sources;
  readonly #position: LeafField;
  readonly #isStrict: boolean;
  readonly #frames = new Map<Source | Side, Frame>();

  constructor(domain: Domain, sources: Sources, position: LeafField, isStrict: boolean) {
    this.#domain = domain;
    this.#sources = sources;
    this.#position = position;
    this.#isStrict = isStrict;
    const directions = upTo(domain.dimension);
    this.entity = frameOf(
      directions,
      directions.map((direction) => this.position(direction)),
    );
  }

  #source(field: LeafField, side: Side | undefined, isAcross: boolean): Source {
    const source = this.#sources.of(field, side);
    if (this.#isStrict && source.embedding.ambiguous && (isAcross || field.space.element.continuity !== 'continuous')) {
      const what = isAcross ? 'The gradient of field' : 'Field';
      throw new InputError(
        `${what} ${field.name} has two values on ${this.#domain.name}: use inside, outside, mean or jump.`,
      );
    }
    return source;
  }

  /** The position, or its derivative in a direction. `sourceOf` says where the fields that it is made of are read. */
  position(direction?: number, sourceOf = (field: LeafField): Source => this.#source(field, undefined, false)): Vector {
    const { placedAt } = this.#domain;
    const read = (variable: Variable, along?: number): Scalar | undefined => {
      if (!(variable instanceof Leaf || variable instanceof Coefficient)) return undefined;
      const meaning: Partial<Meaning> = variable instanceof Leaf ? variable.meaning : {};
      const { kind, field = this.#position, component = 0, axis } = meaning;
      if ((kind !== 'field' && kind !== 'position') || axis !== undefined || field.space.shapes.mapped) {
        throw new InputError(
          'A position may be made only of the values of nodal fields, parameters and the position itself.',
        );
      }
      return this.#sources.leaf(sourceOf(field), component, derivativeOf(0, along === undefined ? [] : [along]), false);
    };
    if (!placedAt) return this.#position.entries.map((part) => read(part as Leaf, direction)!);
    const parts =
      direction === undefined
        ? placedAt
        : differential(placedAt, true)((variable) => read(variable, direction) ?? zero);
    return parts.map((part) => substitute(part, (variable) => read(variable)));
  }

  #isTurned(side: Side | undefined): boolean {
    return side === 'outside' && this.#domain.topology.isTurned;
  }

  /** The axes of a facet, and a direction out of the cell on one side. */
  across(side: Side): Frame {
    if (!this.#frames.has(side)) {
      const directions = upTo(this.#domain.dimension + 1);
      const tangent = (direction: number): Vector =>
        (this.#isTurned(side) ? undefined : this.entity.tangents[direction]) ??
        this.position(direction, (field) => this.#sources.of(field, side));
      this.#frames.set(side, frameOf(directions, directions.map(tangent)));
    }
    return this.#frames.get(side)!;
  }

  /** The axes of the cells in which a field is read. */
  host(source: Source): Frame {
    if (this.#domain.topology.cells) return this.entity;
    if (!this.#frames.has(source)) {
      const directions = upTo(source.field.domain.dimension).map((axis) => hostAxis + axis);
      const tangent = (direction: number): Vector =>
        this.position(direction, (field) => this.#sources.beside(source, field));
      this.#frames.set(source, frameOf(directions, directions.map(tangent)));
    }
    return this.#frames.get(source)!;
  }

  normal(): Vector {
    const { dimension, mesh, name } = this.#domain;
    if (dimension === mesh.spaceDimension) throw new InputError(`The cells of ${name} have no normal.`);
    if (dimension > 0 && dimension === mesh.spaceDimension - 1) {
      return vectorMath`${perpendicular(this.entity.tangents)} / ${this.entity.volume}`;
    }
    return this.#outward('inside');
  }

  #outward(side: Side): Vector {
    const across = this.across(side).duals.at(-1)!;
    return vectorMath`${across} / norm(${across})`;
  }

  #differentiated(value: Scalar, axes: readonly number[], { directions, duals }: Frame): Scalar {
    const slope = (of: Scalar, axis: number): Scalar =>
      sum(directions.map((direction, k) => math`${duals[k][axis]} * ${this.#sources.along(of, direction)}`));
    return axes.reduce(slope, value);
  }

  /** The frame for the derivatives of a field whose cells have more dimensions than the domain. */
  #frameOff(source: Source, order: number): Frame {
    const { field, embedding } = source;
    const { dimension, topology, name } = this.#domain;
    const { mapped } = field.space.shapes;
    if (topology.located || mapped?.isSmooth) return this.host(source);
    if (!embedding.side || field.domain.dimension > dimension + 1) {
      throw new InputError(
        `The gradient of field ${field.name} is not defined on ${name}, which is not a side of its cells.`,
      );
    }
    return mapped || order > 1 ? this.host(source) : this.across(embedding.side);
  }

  /** A field or a derivative of it, as the cell in which it is read sees it. */
  #unturned(meaning: Meaning, entry: number, axes: readonly number[]): Scalar {
    const { field, side, kind, tangential } = meaning;
    const { mapped } = field!.space.shapes;
    const isAcross = axes.length > 0 && !tangential && field!.domain.dimension > this.#domain.dimension;
    const source = this.#source(field!, side, isAcross && !(mapped?.isSmooth && axes.length === 1));
    const width = mapped?.isVector ? meaning.dimension : 1;
    const part = (index: number): Scalar =>
      this.#sources.leaf(source, Math.floor(entry / width), derivativeOf(index, []), kind === 'test');
    const value = mapped
      ? mapped.map(upTo(mapped.parts).map(part), this.host(source).tangents)[entry % width]
      : part(0);
    return this.#differentiated(value, axes, isAcross ? this.#frameOff(source, axes.length) : this.entity);
  }

  /** A leaf of a field, or a surface derivative of the position. */
  read(meaning: Meaning): Scalar {
    const { field, component = 0, side, tangential, dimension } = meaning;
    const axes = axesOf(meaning);
    if (!field) return this.#differentiated(this.position()[component], axes, this.entity);
    if (!this.#isTurned(side)) return this.#unturned(meaning, component, axes);
    // Beyond a turned periodic side, vectors and derivatives are turned back: the frame of the facet gives the turn.
    const outer = dualFrame(this.across('outside').tangents.slice(0, -1)).duals;
    const from = [...outer, vectorMath`-${this.#outward('outside')}`];
    const to = [...this.entity.tangents, this.normal()];
    const turn = ([i, j]: readonly [number, number]): Scalar =>
      sum(to.map((axis, k) => math`${axis[i]} * ${from[k][j]}`));
    const index = axes.reduceRight((total, axis) => total * dimension + axis, 0);
    const terms = turnedEntries(component, field.arrangement.rank, dimension).flatMap((value) =>
      turnedEntries(index, tangential ? 0 : axes.length, dimension).map((slope) => {
        const turnedAxes = tangential ? axes : slope.factors.map(([, column]) => column);
        const factors = [...value.factors, ...slope.factors].map(turn);
        return factors.reduce((a, b) => math`${a} * ${b}`, this.#unturned(meaning, value.entry, turnedAxes));
      }),
    );
    return sum(terms);
  }
}

/**
 * @internal Rewrites integrals over one domain in reference coordinates. Position is then a field like any other, and
 * measure, normal, gradients and Piola's mappings are arithmetic on its derivatives, so a Jacobian includes their variation.
 */
export class Pullback {
  readonly calls: Map<Scalar, Call> = new Map();
  /** The signed volumes of cells that fill their space. */
  readonly volumes: Set<Scalar> = new Set();
  readonly #sources: Sources;
  readonly #position: LeafField;
  readonly #isStrict: boolean;
  readonly #geometries = new Map<Vector | undefined, Geometry>();

  /** `position` is that of the mesh. Unless `isStrict`, a field with two values on a facet is read inside. */
  constructor(domain: Domain, position: LeafField, isStrict = true) {
    this.#sources = new Sources(domain);
    this.#position = position;
    this.#isStrict = isStrict;
  }

  #geometry(domain: Domain): Geometry {
    if (!this.#geometries.has(domain.placedAt)) {
      this.#geometries.set(domain.placedAt, new Geometry(domain, this.#sources, this.#position, this.#isStrict));
    }
    return this.#geometries.get(domain.placedAt)!;
  }

  /** The derivatives of the position along the axes of the entities, or of the cells in which a field is read. */
  tangents(domain: Domain, field?: LeafField): readonly Vector[] {
    const geometry = this.#geometry(domain);
    return (field ? geometry.host(this.#sources.of(field)) : geometry.entity).tangents;
  }

  /** The integrand, times the measure unless `bare`. */
  lower({ domain, integrand, planar, rule }: Integral, bare = false): Scalar {
    const { dimension, mesh } = domain;
    const geometry = this.#geometry(domain);
    const { volume } = geometry.entity;
    if (dimension === mesh.spaceDimension) this.volumes.add(volume);
    const revolved = mesh.axisymmetric && !planar;
    const lowered = substitute(integrand, (variable) => {
      if (variable instanceof Coefficient) {
        const result = new Variable(variable.name);
        const operands = [0, 1, 2].map((axis) => geometry.position()[axis] ?? zero);
        this.calls.set(result, { evaluate: variable.evaluate, operands });
        return result;
      }
      if (!(variable instanceof Leaf)) return undefined;
      const { kind, field, side = 'inside', component = 0, axis } = variable.meaning;
      if (variable.meaning.dimension !== mesh.spaceDimension)
        throw new InputError('An integrand mixes meshes of different dimensions.');
      if (field || axis !== undefined) return geometry.read(variable.meaning);
      if (kind === 'position') return geometry.position()[component];
      if (kind === 'normal') return geometry.normal()[component];
      if (kind === 'edge') {
        const edge = geometry.entity.tangents[Math.floor(component / mesh.spaceDimension)];
        if (edge) return edge[component % mesh.spaceDimension];
        throw new InputError(`The entities of ${domain.name} have fewer edges than the integrand uses.`);
      }
      if (kind === 'thickness') {
        if (dimension === mesh.dimension - 1) return math`1 / norm(${geometry.across(side).duals[dimension]})`;
        throw new InputError(`A cell's thickness is taken across its facets, and ${domain.name} is not made of them.`);
      }
      if (kind === 'size' && dimension === 0 && mesh.dimension === 1)
        return math`norm(${geometry.across('inside').tangents[0]})`;
      if (kind === 'size') return math`abs(${volume})^${1 / Math.max(dimension, 1)}`;
      if (!revolved) return zero;
      if (kind === 'revolved') return one;
      // A point on the axis has no weight, and there the hoop terms must not make 0 · ∞.
      const [radius] = geometry.position();
      return !bare && (rule || dimension < mesh.dimension)
        ? math`select(${radius}, 1 / ${radius}, 0)`
        : math`1 / ${radius}`;
    });
    if (bare) return lowered;
    return math`${lowered} * ${revolved ? math`${2 * Math.PI} * ${geometry.position()[0]} * ${volume}` : volume}`;
  }
}
