import { InputError } from '@meniscus/core';
import { Scalar, toScalar, toVector } from '@meniscus/expression';
import type { ScalarLike, Vector, VectorLike } from '@meniscus/expression';
import type { Mesh } from '@meniscus/mesh';
import { cells } from './domain.js';
import type { Domain } from './domain.js';
import type { Element } from './element.js';
import { P0, P1, P2 } from './elements.js';
import { sharedProbe } from './probe.js';
import { expressionAtSites, fieldAtSites, sitesOf } from './sites.js';
import { spaceOf } from './space.js';
import type { Space } from './space.js';
import { leafVector } from './symbols.js';
import type { Leaf } from './symbols.js';

/** What may be assigned to a field of this rank. One scalar given to a vector field goes to every component. */
export type FieldValue<Rank extends Scalar | Vector> = Rank extends Scalar ? ScalarLike : VectorLike | number;

/** The value of a field of this rank at a point. */
export type PointValue<Rank extends Scalar | Vector> = Rank extends Scalar ? number : number[];

/**
 * A finite-element function. In an expression it stands for its own values, so the same object is the unknown of a
 * problem, its first guess and its solution. Make one with {@link field} or {@link vectorField}.
 */
export class Field<Rank extends Scalar | Vector = Scalar | Vector> {
  /** Its element and nodes. */
  readonly space: Space;
  /** The number of values at each node. */
  readonly components: number;
  /** Node-major: component `c` of node `n` is `values[n * components + c]`. */
  readonly values: Float64Array;
  /** The field as an expression. A vector field's components are `const [u, v] = velocity.symbol`. */
  readonly symbol: Rank;
  /** Its test function. */
  readonly test: Rank;
  /** The name used in messages. */
  readonly name: string;
  /** @internal */
  readonly leaves: Map<string, Leaf> = new Map();

  /** @internal `components` is left out for a scalar. */
  constructor(space: Space, name: string, components?: number, values?: Float64Array) {
    this.space = space;
    this.name = name;
    this.components = components ?? 1;
    this.values = values ?? new Float64Array(space.nodeCount * this.components);
    [this.symbol, this.test] = (['field', 'test'] as const).map((kind) => {
      const vector = leafVector({ kind, field: this, dimension: this.mesh.spaceDimension }, this.components);
      return (components === undefined ? vector[0] : vector) as unknown as Rank;
    });
  }

  /** Where it lives. */
  get domain(): Domain {
    return this.space.domain;
  }
  /** The mesh. */
  get mesh(): Mesh {
    return this.space.domain.mesh;
  }

  /** Another field on the same space, with the same values for now. */
  copy(name: string = this.name): Field<Rank> {
    return new Field(
      this.space,
      name,
      this.symbol instanceof Scalar ? undefined : this.components,
      this.values.slice(),
    );
  }

  /** Interpolates a number, a function, another field of the mesh or an expression of them, at all nodes or those on `where`. */
  set(value: FieldValue<Rank>, where?: Domain): this {
    if (!where && value instanceof Field && value.space === this.space && value.components === this.components) {
      this.values.set(value.values);
      return this;
    }
    const sites = sitesOf(this.space, where ?? this.domain);
    const parts = componentsOf(this, value).map((part) => expressionAtSites(part, sites, meshPosition(this.mesh)));
    parts.forEach((part, component) => putAtNodes(part, sites.nodes, this.values, this.components, component));
    return this;
  }

  /** The numbers of its nodes that lie on a domain, in the order in which the domain's entities meet them. */
  nodesOn(where: Domain): Int32Array {
    return sitesOf(this.space, where).nodes.slice();
  }

  /** The position of each of its nodes on the mesh as it is now, node-major. */
  nodePositions(): Float64Array {
    const position = meshPosition(this.mesh);
    return new Field<Vector>(this.space, 'position', position.components).set(position).values;
  }

  /** The value at a point, or `undefined` outside the field's cells. It follows the mesh as it moves. */
  valueAt(point: ArrayLike<number>): PointValue<Rank> | undefined {
    if (this.domain.dimension !== this.mesh.dimension) {
      throw new InputError(`Field ${this.name} lives on facets or points, so it has no value at a point of a cell.`);
    }
    if (this.domain.count === 0) return undefined;
    const probe = sharedProbe(this.domain);
    if (!probe.moveTo(point)) return undefined;
    if (this.symbol instanceof Scalar) return probe.read(this) as PointValue<Rank>;
    return this.symbol.map((_, component) => probe.read(this, component)) as PointValue<Rank>;
  }

  /** The value at a point. Throws an `InputError` outside the field's cells. */
  at(point: ArrayLike<number>): PointValue<Rank> {
    const value = this.valueAt(point);
    if (value !== undefined) return value;
    throw new InputError(`The point (${Array.from(point).join(', ')}) lies outside ${this.domain.name}.`);
  }

  /**
   * The values at the mesh's own nodes, node-major, for pictures and files. Where the field jumps they are averaged, and
   * a node outside its domain holds NaN.
   */
  atNodes(): Float64Array {
    const { components, domain, mesh } = this;
    const results = new Float64Array(mesh.nodeCount * components);
    const geometry = meshPosition(mesh);
    if (domain.topology.edgePoints) {
      const { hosts } = domain.embeddingIn(cells(mesh));
      const own = new Set(hosts);
      results.fill(NaN);
      const probe = sharedProbe(domain);
      for (const node of geometry.nodesOn(cells(mesh).filter((cell) => own.has(cell)))) {
        probe.moveTo(mesh.coordinates.subarray(node * mesh.spaceDimension, (node + 1) * mesh.spaceDimension), true);
        for (let component = 0; component < components; component++)
          results[node * components + component] = probe.read(this, component);
      }
      return results;
    }
    const sites = sitesOf(geometry.space, domain, this.space.element.continuity !== 'continuous');
    const counts = new Int32Array(mesh.nodeCount);
    for (const node of sites.nodes) counts[node]++;
    for (let component = 0; component < components; component++) {
      fieldAtSites(this, component, sites).forEach(
        (value, site) => (results[sites.nodes[site] * components + component] += value),
      );
    }
    return results.map((total, index) => total / counts[(index / components) | 0]);
  }
}

function putAtNodes(part: Float64Array, nodes: Int32Array, values: Float64Array, stride: number, offset: number): void {
  for (let site = 0; site < part.length; site++) values[nodes[site] * stride + offset] = part[site];
}

/** A field with one value at each point. */
export type ScalarField = Field<Scalar>;
/** A field with a vector at each point. */
export type VectorField = Field<Vector>;

/** One expression for each component of a field. */
export function componentsOf(target: Field, value: ScalarLike | VectorLike): Vector {
  if (target.symbol instanceof Scalar) return [toScalar(value as ScalarLike)];
  const parts = typeof value === 'number' ? target.symbol.map(() => toScalar(value)) : toVector(value as VectorLike);
  if (parts.length === target.components) return parts;
  throw new InputError(`Field ${target.name} has ${target.components} components, but was given ${parts.length}.`);
}

/**
 * A scalar field, zero at first.
 * @example
 * ```ts
 * const temperature = field(cells(rectangle({ cells: 8 })), P2).set((x, y) => x * y);
 * temperature.at([0.3, 0.5]); // 0.15
 * ```
 */
export function field(domain: Domain, element: Element, name?: string): ScalarField {
  return new Field(spaceOf(domain, element), name ?? `${element.name} on ${domain.name}`);
}

/** A vector field, zero at first, with one component for each coordinate unless told otherwise. */
export function vectorField(domain: Domain, element: Element, name?: string, components?: number): VectorField {
  const space = spaceOf(domain, element);
  components ??= domain.mesh.spaceDimension;
  if (!(Number.isInteger(components) && components > 0))
    throw new InputError(`A vector field cannot have ${components} components.`, { key: 'components' });
  return new Field(space, name ?? `vector ${element.name} on ${domain.name}`, components);
}

/** A single number that can be an unknown, such as a Lagrange multiplier. It has its one value all over the mesh. */
export function globalField(mesh: Mesh, name = 'a global unknown'): ScalarField {
  const element: Element = { name: 'global', continuity: 'continuous', on: (cellType) => P0.on(cellType) };
  const shapes = element.on(mesh.cellType);
  return new Field({ domain: cells(mesh), element, shapes, nodeCount: 1, nodes: new Int32Array(mesh.cellCount) }, name);
}

const positions = new WeakMap<Mesh, VectorField>();

/**
 * The mesh's coordinates as a field. It shares their memory, so setting it moves the mesh; and as the unknown of a
 * problem it makes the Jacobian include how every integral varies with the shape.
 */
export function meshPosition(mesh: Mesh): VectorField {
  if (!positions.has(mesh)) {
    const element = mesh.order === 2 ? P2 : P1;
    const space = {
      domain: cells(mesh),
      element,
      shapes: element.on(mesh.cellType),
      nodeCount: mesh.nodeCount,
      nodes: mesh.cells,
    };
    positions.set(mesh, new Field(space, 'position', mesh.spaceDimension, mesh.coordinates));
  }
  return positions.get(mesh)!;
}
