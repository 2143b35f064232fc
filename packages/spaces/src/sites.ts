import { InputError } from '@meniscus/core';
import { Coefficient, evaluateBatch, Parameter, variablesOf } from '@meniscus/expression';
import type { Scalar } from '@meniscus/expression';
import { referenceCell, type CellType } from '@meniscus/quadrature';
import type { Domain } from './domain.js';
import { vertexWeights } from './elements.js';
import { placed } from './embedding.js';
import type { Field } from './field.js';
import type { Space } from './space.js';
import { Leaf } from './symbols.js';

/** Nodes of a space, each as a point of one entity of a domain. */
export interface Sites {
  readonly domain: Domain;
  readonly nodes: Int32Array;
  readonly entities: Int32Array;
  /** Each site's index into `points`. */
  readonly places: Int32Array;
  readonly points: readonly (readonly number[])[];
}

/** Vertices come first, then nodes on edges, and so on; among those, the last coordinate counts most. */
function compareSites(type: CellType, a: readonly number[], b: readonly number[]): number {
  const rank = (point: readonly number[]): number =>
    vertexWeights(type, point).filter((weight) => weight > 1e-12).length;
  return rank(a) - rank(b) || (a.map((value, axis) => value - b[axis]).findLast((gap) => Math.abs(gap) > 1e-12) ?? 0);
}

function findSites(space: Space, where: Domain, repeated: boolean): Sites {
  const own = space.domain;
  let domain = where;
  if (where.topology.edgePoints !== own.topology.edgePoints && where.dimension > 0) {
    if (!own.topology.edgePoints)
      throw new InputError('The nodes of a plain mesh cannot be picked by a layered domain.');
    domain = (where.dimension < own.dimension ? own.boundary : own).on(where);
  } else if (where.dimension > own.dimension) domain = own.on(where);
  const { hosts, kinds, placements } = domain.embeddingIn(own);
  const { vertices } = referenceCell(domain.cellType);
  const points: number[][] = [];
  const locals = placements.map(({ corners }) => {
    const hostVertices = corners.map((corner) => vertexWeights(own.cellType, corner).indexOf(1));
    const found = space.shapes.nodes.flatMap((node, local) => {
      const weights = vertexWeights(own.cellType, node);
      if (weights.some((weight, vertex) => weight !== 0 && !hostVertices.includes(vertex))) return [];
      const point = vertices[0].map((_, axis) =>
        vertices.reduce((total, v, k) => total + weights[hostVertices[k]] * v[axis], 0),
      );
      return [{ local, place: points.push(point) - 1 }];
    });
    // The order must not depend on how the entity lies in its host, so that two spaces list the same places alike.
    return found.sort((a, b) => compareSites(domain.cellType, points[a.place], points[b.place]));
  });
  const seen = new Uint8Array(space.nodeCount);
  const [nodes, entities, places]: number[][] = [[], [], []];
  for (let entity = 0; entity < domain.count; entity++) {
    if (hosts[entity] < 0) continue;
    for (const { local, place } of locals[kinds[entity]]) {
      const node = space.nodes[hosts[entity] * space.shapes.nodes.length + local];
      if (seen[node] && !repeated) continue;
      seen[node] = 1;
      nodes.push(node);
      entities.push(entity);
      places.push(place);
    }
  }
  return {
    domain,
    nodes: Int32Array.from(nodes),
    entities: Int32Array.from(entities),
    places: Int32Array.from(places),
    points,
  };
}

const cache = new WeakMap<Space, WeakMap<object, Sites>>();

/** The nodes of a space that lie on a domain, in the order in which its entities meet them; once for each entity if `repeated`. */
export function sitesOf(space: Space, where: Domain, repeated = false): Sites {
  if (!where?.topology)
    throw new InputError('A place must be a domain, such as boundary(mesh, name).', { key: 'where' });
  if (repeated) return findSites(space, where, true);
  if (!cache.has(space)) cache.set(space, new WeakMap());
  const known = cache.get(space)!;
  if (!known.has(where.topology)) known.set(where.topology, findSites(space, where, false));
  return known.get(where.topology)!;
}

/** For each site: where its host's nodes start in a space's list, and where their weights start in `weights`. */
interface Stencils {
  readonly firstNodes: Int32Array;
  readonly firstWeights: Int32Array;
  readonly weights: Float64Array;
}

function findStencils({ space, name }: Field, sites: Sites, axis: number | undefined): Stencils {
  const { hosts, kinds, placements } = sites.domain.embeddingIn(space.domain);
  const size = space.shapes.nodes.length;
  const tableFor = (kind: number, place: number): Float64Array => {
    const inHost = (point: readonly number[]): number[] => placed(sites.domain.topology, placements[kind], point);
    const [point, table, slopes] = [inHost(sites.points[place]), new Float64Array(size), new Float64Array(size)];
    if (axis === undefined) space.shapes.evaluate(point, table);
    else {
      inHost(sites.points[place].map((value, other) => value + (other === axis ? 1 : 0))).forEach((ahead, hostAxis) => {
        space.shapes.evaluate(point, slopes, hostAxis);
        slopes.forEach((slope, k) => (table[k] += (ahead - point[hostAxis]) * slope));
      });
    }
    return table;
  };
  const [firstNodes, firstWeights] = [new Int32Array(sites.nodes.length), new Int32Array(sites.nodes.length)];
  const [starts, weights]: number[][] = [[], []];
  for (let site = 0; site < firstNodes.length; site++) {
    const entity = sites.entities[site];
    if (hosts[entity] < 0) throw new InputError(`Field ${name} does not live on all of ${sites.domain.name}.`);
    const key = kinds[entity] * sites.points.length + sites.places[site];
    firstNodes[site] = hosts[entity] * size;
    firstWeights[site] = starts[key] ??= weights.push(...tableFor(kinds[entity], sites.places[site])) - size;
  }
  return { firstNodes, firstWeights, weights: new Float64Array(weights) };
}

/** By sites, by space, and by 1 + the axis of a derivative. */
const stencils = new WeakMap<Sites, WeakMap<Space, Stencils[]>>();

/** One component of a field at each site, or its derivative along a reference axis of the sites' domain. */
export function fieldAtSites(field: Field, component: number, sites: Sites, axis?: number): Float64Array {
  if (!stencils.has(sites)) stencils.set(sites, new WeakMap());
  const known = stencils.get(sites)!;
  if (!known.has(field.space)) known.set(field.space, []);
  return applied((known.get(field.space)![1 + (axis ?? -1)] ??= findStencils(field, sites, axis)), field, component);
}

function applied(
  { firstNodes, firstWeights, weights }: Stencils,
  { space, values, components }: Field,
  component: number,
): Float64Array {
  const { nodes } = space;
  const size = space.shapes.nodes.length;
  const results = new Float64Array(firstNodes.length);
  for (let site = 0; site < results.length; site++) {
    for (let k = 0; k < size; k++) {
      const weight = weights[firstWeights[site] + k];
      if (weight !== 0) results[site] += weight * values[nodes[firstNodes[site] + k] * components + component];
    }
  }
  return results;
}

/** An expression of position, parameters, plain functions and the values of fields, at each site. */
export function expressionAtSites(expression: Scalar, sites: Sites, position: Field): Float64Array {
  const inputs = new Map<Scalar, Float64Array>();
  const coordinates: Float64Array[] = [];
  const coordinate = (axis: number): Float64Array =>
    (coordinates[axis] ??=
      axis < position.components ? fieldAtSites(position, axis, sites) : new Float64Array(sites.nodes.length));
  for (const variable of variablesOf([expression])) {
    if (variable instanceof Parameter) continue;
    if (variable instanceof Coefficient) {
      const [x, y, z] = [0, 1, 2].map(coordinate);
      inputs.set(
        variable,
        x.map((_, site) => variable.evaluate(x[site], y[site], z[site])),
      );
      continue;
    }
    const {
      kind,
      field,
      component = 0,
      axis,
    } = variable instanceof Leaf ? variable.meaning : ({} as Partial<Leaf['meaning']>);
    if (axis !== undefined || (kind !== 'field' && kind !== 'position')) {
      const what = axis === undefined ? `"${variable.name}"` : 'a gradient';
      throw new InputError(
        `A value at nodes may use position, parameters and fields, but not ${what}: project it instead.`,
      );
    }
    inputs.set(variable, field ? fieldAtSites(field, component, sites) : coordinate(component));
  }
  const results = inputs.get(expression) ?? evaluateBatch(expression, inputs, sites.nodes.length);
  const isFinite = !results.includes(NaN) && !results.includes(Infinity) && !results.includes(-Infinity);
  const bad = isFinite ? -1 : results.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    const place = Array.from({ length: position.components }, (_, axis) => coordinate(axis)[bad]);
    throw new InputError(`A value given on ${sites.domain.name} is ${results[bad]} at (${place.join(', ')}).`);
  }
  return results;
}
