import { InputError } from '@meniscus/core';
import { referenceCell } from '@meniscus/quadrature';
import { vertexWeights } from './elements.js';
import type { EdgePoints, LocatedPoint, Topology } from './topology.js';

/** A side of a facet. The normal points from `inside` to `outside`. */
export type Side = 'inside' | 'outside';

/** One way in which an entity can lie in a larger one, in the reference coordinates of the larger. */
export interface Placement {
  /** Where each of the entity's vertices lies. */
  readonly corners: readonly (readonly number[])[];
  /** For a facet: a direction out of the larger entity, across the facet. */
  readonly across?: readonly number[];
}

/** How the entities of one domain lie in those of another. */
export interface Embedding {
  /** The entity that holds each one, or -1. */
  readonly hosts: Int32Array;
  /** The index of each entity's placement. */
  readonly kinds: Int32Array;
  /** The placements that occur. */
  readonly placements: readonly Placement[];
  /** Whether every entity has a host. */
  readonly complete: boolean;
  /** Whether some facet had a host on either side, and no side was asked for. */
  readonly ambiguous: boolean;
  /** The side on which all hosts lie, if there is one. */
  readonly side?: Side;
}

/** The host's reference coordinates of a point given in those of the entity. */
export function placed(entity: Topology, { corners }: Placement, point: readonly number[]): number[] {
  const weights = vertexWeights(entity.cellType, point);
  return corners[0].map((_, axis) => corners.reduce((total, corner, k) => total + weights[k] * corner[axis], 0));
}

function identity(topology: Topology, hosts: Int32Array): Embedding {
  const placements = [{ corners: referenceCell(topology.cellType).vertices }];
  return { hosts, kinds: new Int32Array(topology.count), placements, complete: true, ambiguous: false };
}

/** Whole numbers below this make one key together. */
const PAIR = 2 ** 26;

/** The vertices of some entities, as hosts know them. Where the hosts lack the extra ones, those are points between others. */
class Locator {
  readonly #hosts: Topology;
  readonly #extra: EdgePoints | undefined;
  readonly #firstExtra: number;
  readonly #shares: Map<number, number>;
  readonly #pairs = new Map<number, number>();

  constructor(entities: Topology, hosts: Topology) {
    this.#hosts = hosts;
    this.#extra = entities.edgePoints === hosts.edgePoints ? undefined : entities.edgePoints;
    this.#firstExtra = this.#extra ? entities.mesh.nodeCount : entities.vertexLimit;
    this.#shares = new Map([...new Set(this.#extra?.share)].map((share, index) => [share, index]));
  }

  /** Writes the hosts' vertices between which a vertex lies, from a place in a list on, and gives the next place. */
  roots(vertex: number, list: number[], at: number): number {
    const extra = vertex - this.#firstExtra;
    if (extra >= 0) return this.roots(this.#extra!.to[extra], list, this.roots(this.#extra!.from[extra], list, at));
    list[at] = vertex;
    return at + 1;
  }

  #holds(host: number, vertex: number): boolean {
    const extra = vertex - this.#firstExtra;
    if (extra < 0) return this.#hosts.placeOf(host, vertex) >= 0;
    return this.#holds(host, this.#extra!.from[extra]) && this.#holds(host, this.#extra!.to[extra]);
  }

  /** The first of `count` candidates that holds the vertex, or -1. */
  holder(candidates: readonly number[], count: number, vertex: number): number {
    for (let k = 0; vertex >= 0 && k < count; k++) if (this.#holds(candidates[k], vertex)) return candidates[k];
    return -1;
  }

  /** A number of its own for each pair of numbers. It is above any place in a host. */
  #paired(first: number, second: number): number {
    const key = first * PAIR + second;
    if (!this.#pairs.has(key)) this.#pairs.set(key, this.#hosts.width + this.#pairs.size);
    return this.#pairs.get(key)!;
  }

  #placeCode(host: number, vertex: number): number {
    const extra = vertex - this.#firstExtra;
    if (extra < 0) return this.#hosts.placeOf(host, vertex);
    const { from, to, share } = this.#extra!;
    const ends = this.#paired(this.#placeCode(host, from[extra]), this.#placeCode(host, to[extra]));
    return this.#paired(ends, this.#shares.get(share[extra])!);
  }

  /** A key that also says where a vertex lies in a host. */
  extended(key: number, host: number, vertex: number): number {
    const place = this.#placeCode(host, vertex);
    return this.#extra ? this.#paired(key, place) : key * this.#hosts.width + place;
  }

  /** The reference coordinates of a vertex in a host. */
  corner(host: number, vertex: number): number[] {
    const extra = vertex - this.#firstExtra;
    if (extra < 0) return [...referenceCell(this.#hosts.cellType).vertices[this.#hosts.placeOf(host, vertex)]];
    const { from, to, share } = this.#extra!;
    const [a, b] = [from[extra], to[extra]].map((end) => this.corner(host, end));
    return a.map((start, axis) => start + share[extra] * (b[axis] - start));
  }
}

function search(entities: Topology, hostList: Topology, side: Side | undefined): Embedding {
  const { count, width, vertices, inner, outer, images } = entities;
  const locator = new Locator(entities, hostList);
  const [hosts, kinds] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  const placements: Placement[] = [];
  const known = new Map<number, number>();
  const wanted: number[] = [];
  const holders: number[] = [];
  const beyondSeam: number[] = [];
  const sides = new Set<Side | undefined>();
  const isFacet = hostList.dimension === entities.dimension + 1 && hostList.edgePoints === entities.edgePoints;
  let [complete, ambiguous] = [true, false];

  const holdersOf = (list: Int32Array, entity: number, out: number[]): number => {
    let length = 0;
    for (let at = entity * width; at < (entity + 1) * width; at++) length = locator.roots(list[at], wanted, length);
    return hostList.holders(wanted, length, out);
  };

  for (let entity = 0; entity < count; entity++) {
    const found = holdersOf(vertices, entity, holders);
    /** The entity's vertices, as its host numbers them. */
    let seen = vertices;
    let host = found > 0 ? holders[0] : -1;
    /** A vertex of the host that is off the facet. */
    let behind = -1;
    if (inner && outer && hostList.dimension > entities.dimension) {
      const inside = locator.holder(holders, found, inner[entity]);
      let beyond = outer[entity];
      let outside = images
        ? locator.holder(beyondSeam, holdersOf(images, entity, beyondSeam), beyond)
        : locator.holder(holders, found, beyond);
      ambiguous ||= !side && inside >= 0 && outside >= 0;
      if (beyond < 0 && isFacet && found > (inside < 0 ? 0 : 1)) {
        // The boundary of a region knows no cell beyond it, but the hosts may have one.
        outside = holders[0] === inside ? holders[1] : holders[0];
        const own = vertices.subarray(entity * width, (entity + 1) * width);
        beyond = hostList.vertices.subarray(outside * hostList.width).find((vertex) => !own.includes(vertex))!;
      }
      const taken = side ?? (inside >= 0 ? 'inside' : outside >= 0 ? 'outside' : undefined);
      if (taken) host = taken === 'inside' ? inside : outside;
      if (taken) behind = taken === 'inside' ? inner[entity] : beyond;
      if (taken === 'outside' && images) seen = images;
      sides.add(taken);
    }
    complete &&= host >= 0;
    if (host < 0) continue;
    let key = behind < 0 ? 0 : locator.extended(1, host, behind);
    for (let k = 0; k < width; k++) key = locator.extended(key, host, seen[entity * width + k]);
    if (!known.has(key)) {
      const corners = Array.from({ length: width }, (_, k) => locator.corner(host, seen[entity * width + k]));
      const centre = (axis: number): number => corners.reduce((total, corner) => total + corner[axis], 0) / width;
      const across = behind < 0 ? undefined : locator.corner(host, behind).map((start, axis) => centre(axis) - start);
      known.set(key, placements.push({ corners, across }) - 1);
    }
    hosts[entity] = host;
    kinds[entity] = known.get(key)!;
  }
  return { hosts, kinds, placements, complete, ambiguous, side: sides.size === 1 ? [...sides][0] : undefined };
}

/** Each point has a placement of its own. */
function searchPoints(points: readonly LocatedPoint[], hostList: Topology): Embedding {
  const corners = referenceCell(hostList.cellType).vertices;
  const holders: number[] = [];
  const hosts = Int32Array.from(points, ({ vertices }) =>
    hostList.holders(vertices, vertices.length, holders) > 0 ? holders[0] : -1,
  );
  const placements = points.map(({ vertices, weights }, point) => {
    const own = vertices.map((vertex) => corners[hostList.placeOf(hosts[point], vertex)] ?? corners[0]);
    return { corners: [own[0].map((_, axis) => own.reduce((x, corner, k) => x + weights[k] * corner[axis], 0))] };
  });
  return { hosts, kinds: hosts.map((_, point) => point), placements, complete: !hosts.includes(-1), ambiguous: false };
}

const cache = new WeakMap<Topology, WeakMap<Topology, Map<Side | undefined, Embedding>>>();

/** Finds, by their vertices, the host of each entity. */
export function embed(entities: Topology, hosts: Topology, side?: Side): Embedding {
  if (entities.mesh !== hosts.mesh)
    throw new InputError('A field and a domain of different meshes cannot be combined.');
  if (!cache.has(entities)) cache.set(entities, new WeakMap());
  const byHosts = cache.get(entities)!;
  if (!byHosts.has(hosts)) byHosts.set(hosts, new Map());
  const bySide = byHosts.get(hosts)!;
  if (!bySide.has(side)) {
    if (entities !== hosts && entities.cells && hosts.cells) {
      const places = new Int32Array(hosts.mesh.cellCount).fill(-1);
      for (let place = 0; place < hosts.count; place++) places[hosts.cells[place]] = place;
      const found = new Int32Array(entities.count);
      for (let entity = 0; entity < found.length; entity++) found[entity] = places[entities.cells[entity]];
      bySide.set(side, { ...identity(entities, found), complete: !found.includes(-1) });
    } else if (entities === hosts) {
      bySide.set(side, identity(entities, entities.numbers));
    } else if (entities.located) bySide.set(side, searchPoints(entities.located, hosts));
    else bySide.set(side, search(entities, hosts, side));
  }
  return bySide.get(side)!;
}
