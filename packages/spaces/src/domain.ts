import { checkKeys, InputError } from '@meniscus/core';
import { isComplex, math, toComplex, toScalar, toVector } from '@meniscus/expression';
import type { ComplexLike, Scalar, ScalarLike, Vector, VectorLike } from '@meniscus/expression';
import type { Mesh } from '@meniscus/mesh';
import type { CellType, QuadratureRule } from '@meniscus/quadrature';
import { embed } from './embedding.js';
import type { Embedding, Side } from './embedding.js';
import { facetsOf, orientedFacets } from './facets.js';
import { layeredTopology } from './layers.js';
import { locatedPoints } from './located.js';
import { withSeams } from './seams.js';
import { leaf, leafVector } from './symbols.js';
import { meshTopology, Topology } from './topology.js';

/** How an integral is taken. */
export interface IntegralOptions {
  /** The degree that the rule integrates exactly. By default it is estimated from the integrand. */
  readonly degree?: number;
  /** A rule in place of Gauss's: `lumped` uses the vertices (the trapezoidal rule), and `simpson` also the midpoints. */
  readonly rule?: 'lumped' | 'simpson' | QuadratureRule;
  /** Leaves out the weight $2\pi r$ and the hoop terms of an axisymmetric mesh. */
  readonly planar?: boolean;
}

/** An integral, not yet taken: a term of a weak form if it holds a test function, else a functional. */
export interface Integral extends IntegralOptions {
  /** Where it is taken. */
  readonly domain: Domain;
  /** What is integrated, or its real part. */
  readonly integrand: Scalar;
  /** The imaginary part of a complex integrand. A term has no use for it, as its test function tests both parts. */
  readonly imaginary?: Scalar;
}

const integralKeys = {
  aliases: { order: 'degree', quadrature: 'rule', lumped: "write rule: 'lumped'" },
  // An integral may lend its options to another.
  ignored: ['domain', 'integrand', 'imaginary'],
};

/**
 * A set of cells, facets or points of a mesh, on which fields live and integrals are taken. Get one from {@link cells},
 * {@link boundary}, {@link interiorFacets} or {@link points}.
 */
export class Domain {
  /** The name used in messages. */
  readonly name: string;
  /** The position that stands in for the mesh's own in integrals, if {@link Domain.at} gave one. */
  readonly placedAt: Vector | undefined;
  /** @internal */
  readonly topology: Topology;
  #boundary?: Domain;
  #interior?: Domain;

  /** @internal */
  constructor(name: string, topology: Topology, placedAt?: Vector) {
    this.name = name;
    this.topology = topology;
    this.placedAt = placedAt;
  }

  /** The mesh. */
  get mesh(): Mesh {
    return this.topology.mesh;
  }
  /** The kind of its entities. */
  get cellType(): CellType {
    return this.topology.cellType;
  }
  /** The dimension of its entities. */
  get dimension(): number {
    return this.topology.dimension;
  }
  /** The number of its entities. */
  get count(): number {
    return this.topology.count;
  }
  /** The vertices of each entity in turn, as the mesh numbers them. Vertices made by {@link Domain.layered} come after those. */
  get vertices(): Int32Array {
    return this.topology.vertices;
  }

  /** The position of a point, as a vector of expressions: `const [x, y] = domain.position`. */
  get position(): Vector {
    return leafVector({ kind: 'position', dimension: this.mesh.spaceDimension });
  }
  /**
   * The unit normal, for integrals over this domain. It points out of a boundary, and along a curve at its ends. On an
   * inner curve or a mesh of lines it is the direction of travel turned clockwise.
   */
  get normal(): Vector {
    return leafVector({ kind: 'normal', dimension: this.mesh.spaceDimension });
  }
  /** The unit tangent of a curve in the plane: the normal turned counter-clockwise. */
  get tangent(): Vector {
    if (this.mesh.spaceDimension !== 2) throw new InputError('Only a curve in the plane has a tangent.');
    return [math`-${this.normal[1]}`, this.normal[0]];
  }
  /** The local size $h$ of the entity: the root of its Jacobian, which is the side of a square cell or the length of an edge. A point of a mesh of lines has that of the line inside it. */
  get cellSize(): Scalar {
    return leaf({ kind: 'size', dimension: this.mesh.spaceDimension });
  }

  /**
   * The derivative of the position along each reference axis of the entity: its edges, if it is a parallelepiped. They give
   * the sizes of a stretched cell, and the tangent of a curve in space.
   */
  get cellEdges(): Vector[] {
    const dimension = this.mesh.spaceDimension;
    const entries = leafVector({ kind: 'edge', dimension }, dimension * this.dimension);
    return Array.from({ length: this.dimension }, (_, axis) => entries.slice(axis * dimension, (axis + 1) * dimension));
  }

  /**
   * For integrals over facets: the thickness of the cell across each, which is its height over that facet. Between two
   * cells it is that of the one inside, unless {@link outside} or {@link mean} says otherwise.
   */
  get cellThickness(): Scalar {
    return leaf({ kind: 'thickness', dimension: this.mesh.spaceDimension });
  }

  /** The name, for messages. */
  toString(): string {
    return this.name;
  }

  /** An integral over this domain. On an axisymmetric mesh it carries the weight $2\pi r$; over points it is a sum. */
  integral(integrand: ComplexLike, options: IntegralOptions = {}): Integral {
    if (typeof options !== 'object') {
      throw new InputError(`The options of an integral are an object, such as { degree: 4 }, not ${String(options)}.`);
    }
    checkKeys('integral', options, ['degree', 'rule', 'planar'], integralKeys);
    const { degree, rule, planar } = options ?? {};
    const given = { degree, rule, planar, domain: this };
    if (!isComplex(integrand)) return { ...given, integrand: toScalar(integrand as ScalarLike) };
    const { re, im } = toComplex(integrand);
    return { ...given, integrand: toScalar(re as Scalar), imaginary: toScalar(im as Scalar) };
  }

  /**
   * The same entities in another position: an earlier one, or an unknown. Measure, normal and gradients in integrals all
   * follow it, and so does the Jacobian.
   */
  at(position: VectorLike): Domain {
    const vector = toVector(position);
    if (vector.length !== this.mesh.spaceDimension) {
      throw new InputError(`A position needs ${this.mesh.spaceDimension} components, but has ${vector.length}.`);
    }
    return new Domain(this.name, this.topology, vector);
  }

  /** The facets that belong to only one of its entities, with the normal outward. Those of a curve are its ends. */
  get boundary(): Domain {
    if (this.dimension === 0) throw new InputError('Points have no boundary.');
    return (this.#boundary ??= new Domain(
      `the boundary of ${this.name}`,
      facetsOf(this.topology, 'boundary'),
      this.placedAt,
    ));
  }

  /**
   * The facets that two of its entities share, those across periodic sides included. Forms read either side with
   * {@link jump} and {@link mean}.
   */
  get interiorFacets(): Domain {
    if (this.dimension === 0) throw new InputError('Points have no facets.');
    if (!this.#interior) {
      const inner = facetsOf(this.topology, 'interior');
      const all = this.mesh.periodic.length > 0 ? withSeams(inner, this.boundary.topology) : inner;
      this.#interior = new Domain(`the interior facets of ${this.name}`, all, this.placedAt);
    }
    return this.#interior;
  }

  /** @internal The same entities, at the mesh's own position. */
  get unplaced(): Domain {
    return this.placedAt ? new Domain(this.name, this.topology) : this;
  }

  /** The entities for whose number the test holds. */
  filter(keep: (entity: number) => boolean): Domain {
    const kept = [];
    for (let entity = 0; entity < this.count; entity++) if (keep(entity)) kept.push(entity);
    return new Domain(`part of ${this.name}`, this.topology.subset(kept), this.placedAt);
  }

  /** The entities at whose centre (the mean of the vertices) the test holds. */
  where(keep: (x: number, y: number, z: number) => boolean): Domain {
    const { topology } = this;
    return this.filter((entity) =>
      keep(topology.centre(entity, 0), topology.centre(entity, 1), topology.centre(entity, 2)),
    );
  }

  /** The entities that lie in, or on the edge of, another domain. */
  on(other: Domain): Domain {
    const { hosts } = this.embeddingIn(other);
    return this.filter((entity) => hosts[entity] >= 0);
  }

  /** The facets that touch a region, in the same order, with the normal pointing out of it. */
  outOf(region: Domain): Domain {
    if (!region.topology.cells || this.dimension !== region.dimension - 1 || this.topology.edgePoints) {
      throw new InputError('Only facets of a mesh can be turned out of a region of its cells.');
    }
    return new Domain(
      this.name,
      orientedFacets(region.topology, this.vertices, cells(this.mesh).topology),
      this.placedAt,
    );
  }

  /**
   * The same triangles, with those that touch a curve cut into thin layers along it, each `ratio` times thinner than the
   * one before. A field on the result resolves a boundary layer, and may be coupled to fields on the plain mesh, whose
   * motion the layers follow. `layers` may differ from vertex to vertex of the curve. Hexahedra are cut likewise
   * along a surface, all by the greatest number.
   */
  layered(curve: Domain, layers: number | ((vertex: number) => number), ratio = 3): Domain {
    if (!(ratio > 1))
      throw new InputError(`The ratio between layers must be above 1, but is ${ratio}.`, { key: 'ratio' });
    const count = typeof layers === 'number' ? (): number => layers : layers;
    return new Domain(this.name, layeredTopology(this.topology, curve.topology, count, ratio), this.placedAt);
  }

  /** How its entities lie in those of another domain of the mesh. Assemblers use it to read a field on any domain. */
  embeddingIn(hosts: Domain, side?: Side): Embedding {
    return embed(this.topology, hosts.topology, side);
  }
}

const domains = new WeakMap<Mesh, Map<string, Domain>>();

function cached(mesh: Mesh, key: readonly string[], make: () => Domain): Domain {
  if (!domains.has(mesh)) domains.set(mesh, new Map());
  const [known, text] = [domains.get(mesh)!, JSON.stringify(key)];
  if (!known.has(text)) known.set(text, make());
  return known.get(text)!;
}

function groups(all: ReadonlyMap<string, Int32Array>, names: readonly string[], kind: string): number[] {
  return names.flatMap((name) => {
    const group = all.get(name);
    if (group) return [...group];
    const known = all.size > 0 ? `it has ${[...all.keys()].map((other) => `"${other}"`).join(', ')}` : 'it has none';
    throw new InputError(`The mesh has no ${kind} "${name}": ${known}.`, { key: name });
  });
}

const quoted = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(' and ');

/** All cells of a mesh, or those of the named regions. */
export function cells(mesh: Mesh, ...regions: readonly string[]): Domain {
  return cached(mesh, ['cells', ...regions], () =>
    regions.length === 0
      ? new Domain('the mesh', meshTopology(mesh))
      : new Domain(quoted(regions), cells(mesh).topology.subset([...new Set(groups(mesh.regions, regions, 'region'))])),
  );
}

/** The whole outer boundary of a mesh, or the named boundaries, which may be inner ones. */
export function boundary(mesh: Mesh, ...names: readonly string[]): Domain {
  if (names.length === 0) return cells(mesh).boundary;
  return cached(mesh, ['boundary', ...names], () => {
    const tuples = Int32Array.from(groups(mesh.boundaries, names, 'boundary'));
    return new Domain(quoted(names), orientedFacets(cells(mesh).topology, tuples));
  });
}

/** The facets between two cells of the mesh, or of the named regions. Forms read either side with {@link jump} and {@link mean}. */
export function interiorFacets(mesh: Mesh, ...regions: readonly string[]): Domain {
  return cells(mesh, ...regions).interiorFacets;
}

/**
 * Points of a mesh: a named group of vertices, a list of their numbers, or a list of coordinates anywhere in the cells.
 * An integral over them is a sum. They move with the mesh.
 * @example
 * ```ts
 * const wells = points(mesh, [[0.3, 0.4], [0.8, 0.1]]);
 * ```
 */
export function points(mesh: Mesh, which: string | ArrayLike<number> | readonly ArrayLike<number>[]): Domain {
  if (typeof which[0] === 'object') {
    return new Domain('the points', locatedPoints(cells(mesh).topology, which as ArrayLike<number>[]));
  }
  const given = typeof which === 'string' ? groups(mesh.points, [which], 'point') : Array.from(which as number[]);
  const [vertices, { topology }] = [Int32Array.from(given), cells(mesh)];
  const stray = given.find(
    (vertex) => !Number.isInteger(vertex) || vertex < 0 || topology.holders([vertex], 1, []) === 0,
  );
  if (stray !== undefined)
    throw new InputError(`Node ${stray} is not a vertex of the mesh. Coordinates go in a list of their own: [[x, y]].`);
  return new Domain(
    typeof which === 'string' ? quoted([which]) : 'the points',
    new Topology({ mesh, cellType: 'point', vertices }),
  );
}
