import { problem, sampler } from '@meniscus/assembly';
import { checkKeys, InputError, NumericalError } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { ScalarLike } from '@meniscus/expression';
import { quadratureRule } from '@meniscus/quadrature';
import { factorCholesky } from '@meniscus/sparse';
import { field, Probe } from '@meniscus/spaces';
import type { Field } from '@meniscus/spaces';
import type { PlanePoint, QuadraticCurve } from '@meniscus/interface-curve';

/** How the meshes of a {@link fieldTransfer} differ. */
export interface TransferOptions {
  /**
   * Curves of the old mesh, each with the one that replaces it. A point beside a new curve is read at the same distance
   * from the old one, so a boundary layer survives even if it is thinner than the gap between the two. A curve that
   * replaces several is listed with each.
   */
  readonly curves?: readonly (readonly [old: QuadraticCurve, replacement: QuadraticCurve])[];
  /** The period of a periodic mesh. A point that the old mesh lacks is looked for one period away. */
  readonly period?: PlanePoint;
}

/** Moves a point that is beside a new curve to the same place beside the old one. */
function moveBesideOldCurve(point: Float64Array, curves: NonNullable<TransferOptions['curves']>): void {
  const x = point[0];
  const y = point[1];
  for (let index = 0; index < curves.length; index++) {
    const replacement = curves[index][1];
    const parameter = replacement.nearest(x, y);
    const foot = replacement.at(parameter);
    const tangent = replacement.at(parameter, 1);
    const squaredGap = (x - foot[0]) ** 2 + (y - foot[1]) ** 2;
    const closeness = 1 - 2 * Math.sqrt(squaredGap / (tangent[0] ** 2 + tangent[1] ** 2));
    if (closeness <= 0) continue;
    const distance = ([footX, footY]: PlanePoint): number => Math.hypot(footX - foot[0], footY - foot[1]);
    const oldFoot = curves
      .flatMap(([old, other]) => (other === replacement ? [old.at(old.nearest(foot[0], foot[1]))] : []))
      .reduce((a, b) => (distance(b) < distance(a) ? b : a));
    point[0] += closeness * (oldFoot[0] - foot[0]);
    point[1] += closeness * (oldFoot[1] - foot[1]);
    return;
  }
}

/** Moves a probe to a point, or else to its image one period away, or else to the nearest cell. */
function moveProbe(probe: Probe, point: Float64Array, period: PlanePoint | undefined): void {
  if (period) {
    if (probe.moveTo(point)) return;
    for (const turns of [1, -1]) {
      if (probe.moveTo(point.map((coordinate, axis) => coordinate + turns * period[axis]))) return;
    }
  }
  probe.moveTo(point, true);
}

/** Maps any values laid out like those of a field, such as its earlier time levels, to values for another mesh. */
export type Transfer = (values: Float64Array) => Float64Array;

/** For each point, the entity that holds it, and the weight there of each of the entity's `size` nodes. */
interface Stencils {
  readonly entities: Int32Array;
  readonly weights: Float64Array;
  readonly size: number;
}

function interpolated(
  { entities, weights, size }: Stencils,
  nodes: Int32Array,
  values: Float64Array,
  components: number,
): Float64Array {
  const results = new Float64Array(entities.length * components);
  for (let point = 0; point < entities.length; point++) {
    const first = entities[point] * size;
    for (let component = 0; component < components; component++) {
      let total = 0;
      for (let k = 0; k < size; k++)
        total += weights[point * size + k] * values[nodes[first + k] * components + component];
      results[point * components + component] = total;
    }
  }
  return results;
}

/** Reads a field at points. They are searched in their own order or in `order`, in which each should lie beside the one before. */
function readerAt(
  from: Field,
  positions: Float64Array,
  { curves = [], period }: TransferOptions,
  order?: Int32Array,
): Transfer {
  const { shapes, nodes, nodeCount } = from.space;
  const size = shapes.nodes.length;
  const { spaceDimension } = from.mesh;
  const count = positions.length / spaceDimension;
  const probe = new Probe(from.domain);
  const entities = new Int32Array(count).fill(-1);
  const weights = new Float64Array(count * size);
  const place = new Float64Array(spaceDimension);
  const row = new Float64Array(size);
  const read = (point: number): void => {
    for (let axis = 0; axis < spaceDimension; axis++) place[axis] = positions[spaceDimension * point + axis];
    moveBesideOldCurve(place, curves);
    moveProbe(probe, place, period);
    entities[point] = probe.entity;
    shapes.evaluate(probe.reference, row);
    weights.set(row, point * size);
  };
  for (let k = 0; k < (order?.length ?? count); k++) {
    const point = order ? order[k] : k;
    if (entities[point] < 0) read(point);
  }
  return (values) => interpolated({ entities, weights, size }, nodes, values, values.length / nodeCount);
}

/** The points of a rule on each entity, from a sampler's values of x, y and the measure: their positions and weights. */
function weightedPoints(samples: Float64Array, rule: Float64Array): { positions: Float64Array; weights: Float64Array } {
  const count = rule.length;
  const weights = new Float64Array(samples.length / 3);
  const positions = new Float64Array(2 * weights.length);
  for (let first = 0, point = 0; first < samples.length; first += 3 * count) {
    for (let own = 0; own < count; own++, point++) {
      positions[2 * point] = samples[first + own];
      positions[2 * point + 1] = samples[first + count + own];
      weights[point] = rule[own] * samples[first + 2 * count + own];
    }
  }
  return { positions, weights };
}

/** The integral of each shape function times a component of some values at weighted points. `table` is node-major. */
function loadOf(
  { nodes, nodeCount, shapes }: Field['space'],
  table: Float64Array,
  weights: Float64Array,
  values: Float64Array,
  component: number,
): Float64Array {
  const size = shapes.nodes.length;
  const count = table.length / size;
  const components = values.length / weights.length;
  const load = new Float64Array(nodeCount);
  for (let at = 0; at < nodes.length; at++) {
    const row = (at % size) * count;
    const first = Math.floor(at / size) * count;
    let total = load[nodes[at]];
    for (let own = 0; own < count; own++) {
      total += weights[first + own] * values[(first + own) * components + component] * table[row + own];
    }
    load[nodes[at]] = total;
  }
  return load;
}

/** Interpolation from a field on one mesh to a field on another, with both meshes where they are now. */
export function fieldTransfer(from: Field, to: Field, options: TransferOptions = {}): Transfer {
  checkKeys('fieldTransfer', options, ['curves', 'period']);
  return readerAt(from, to.nodePositions(), options, to.space.nodes);
}

/**
 * The same by projection in the norm $\int \rho u^2$, for a positive density $\rho$ on the new mesh. Up to quadrature it keeps
 * momentum, and changes kinetic energy only by the square of what the new mesh cannot represent.
 */
export function fieldProjection(
  from: Field,
  to: Field,
  density: ScalarLike = 1,
  options: TransferOptions = {},
): Transfer {
  checkKeys('fieldProjection', options, ['curves', 'period']);
  const { domain, shapes, nodeCount, element } = to.space;
  if (domain.dimension !== 2 || domain.mesh.spaceDimension !== 2)
    throw new InputError('fieldProjection takes fields on the cells of plane meshes: use fieldTransfer.');
  const rule = quadratureRule(domain.cellType, 2 * shapes.degree + 4);
  const [count, size] = [rule.weights.length, shapes.nodes.length];
  const points = Array.from(rule.weights, (_, point) => [...rule.points.subarray(2 * point, 2 * point + 2)]);
  const table = new Float64Array(size * count);
  const row = new Float64Array(size);
  points.forEach((point, own) => {
    shapes.evaluate(point, row);
    row.forEach((value, k) => (table[k * count + own] = value));
  });
  const [x, y] = domain.position;
  const samples = sampler(
    domain,
    [x, y, math`${density} * ${domain.cellSize}^2 * ${domain.mesh.axisymmetric ? math`2 * pi * ${x}` : 1}`],
    points,
  )();
  const { positions, weights } = weightedPoints(samples, rule.weights);
  const read = readerAt(from, positions, options);
  const scalar = field(domain, element);
  const mass = factorCholesky(
    problem({
      unknowns: { scalar },
      terms: domain.integral(math`${density} * ${scalar} * ${scalar.test}`, { rule }),
    }).jacobian(),
  );
  return (values) => {
    const [components, found] = [values.length / from.space.nodeCount, read(values)];
    const results = new Float64Array(nodeCount * components);
    for (let component = 0; component < components; component++) {
      const load = loadOf(to.space, table, weights, found, component);
      mass.solve(load, load);
      for (let node = 0; node < nodeCount; node++) results[node * components + component] = load[node];
    }
    return results;
  };
}

/**
 * Scales concentrations whose amount is `present` so that it is `wanted`: of all fields with that amount, the nearest in
 * relative entropy, and positive where it was. Interpolation and iteration leave a small, bounded defect; one above
 * `limit`, as a share of `scale`, would be a leak, and throws a `NumericalError` instead of being hidden.
 */
export function restoreAmount(
  concentrations: readonly Float64Array[],
  present: number,
  wanted: number,
  limit: number,
  scale: number = Math.abs(wanted),
): void {
  if (present === wanted) return;
  if (!(Math.abs(present - wanted) <= limit * scale)) {
    throw new NumericalError(
      `A conserved amount changed from ${wanted} to ${present}, by more than the discretisation explains.`,
    );
  }
  const factor = present > 0 && wanted >= 0 ? wanted / present : 1;
  for (const values of concentrations) for (let k = 0; k < values.length; k++) values[k] *= factor;
}
