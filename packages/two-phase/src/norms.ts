import type { Problem } from '@meniscus/assembly';
import { sampler } from '@meniscus/assembly';
import { math } from '@meniscus/expression';
import type { Domain, Field } from '@meniscus/spaces';
import type { Level, Unknowns } from './unknowns.js';
import { weightedDistance } from './vectors.js';

export function greatest(values: Float64Array): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, Math.abs(values[k]));
  return most;
}

export function greatestSpeed(velocity: Float64Array): number {
  let most = 0;
  for (let k = 0; k < velocity.length; k += 2) most = Math.max(most, velocity[k] ** 2 + velocity[k + 1] ** 2);
  return Math.sqrt(most);
}

export function rangeOf(lists: readonly ArrayLike<number>[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const list of lists)
    for (let k = 0; k < list.length; k++) {
      least = Math.min(least, list[k]);
      most = Math.max(most, list[k]);
    }
  return lists.length > 0 ? [least, most] : [0, 0];
}

/** Adds a rough share of the planar measure of some entities to each of a field's nodes on them. */
function addShares(shares: Float64Array, { space }: Field, domain: Domain, density: number): Float64Array {
  const measures = sampler(
    domain,
    [math`${domain.cellSize}^${domain.dimension}`],
    [new Array<number>(domain.dimension).fill(1 / 3)],
  )();
  const { hosts } = domain.embeddingIn(space.domain);
  const size = space.shapes.nodes.length;
  measures.forEach((measure, entity) => {
    for (let k = 0; k < size; k++)
      shares[space.nodes[hosts[entity] * size + k]] += (density * measure) / (size * domain.dimension);
  });
  return shares;
}

/** Measures changes of the unknowns as shares of the reference length, so that one tolerance serves for all of them. */
export class Norms {
  readonly #unknowns: Unknowns;
  readonly #ranges = new Map<Field, [number, number]>();
  readonly #weights: Float64Array;
  /** For the velocity and each concentration: what each node stands for, on the mesh as it was made. */
  readonly #shares = new Map<Field, Float64Array>();
  /** How long an error in the velocity goes on moving the fluid. */
  readonly #memory: number;

  constructor(unknowns: Unknowns, problem: Problem) {
    const { setting, velocity, regions, solutes, coverage } = (this.#unknowns = unknowns);
    for (const unknown of Object.values(unknowns.fields)) this.#ranges.set(unknown, problem.rangeOf(unknown));
    this.#weights = new Float64Array(problem.size);
    const heaviest = setting.phases.reduce((a, b) => (b.inertia > a.inertia ? b : a));
    const masses = new Float64Array(velocity.space.nodeCount);
    for (const { phase, cells } of regions)
      addShares(masses, velocity, cells, phase.inertia / (heaviest.inertia || 1) / setting.length ** 2);
    this.#shares.set(velocity, masses);
    this.#memory = Math.min(
      (0.05 * setting.length) / setting.speed,
      (0.02 * heaviest.inertia * setting.length ** 2) / heaviest.viscosity,
    );
    for (const store of [...(coverage ? [coverage] : []), ...solutes.map(({ concentration }) => concentration)]) {
      this.#shares.set(
        store,
        addShares(
          new Float64Array(store.space.nodeCount),
          store,
          store.domain,
          setting.length ** -store.domain.dimension,
        ),
      );
    }
  }

  /** The speed of the fastest large part of the interfaces: half as much again as the root mean square along them. */
  typicalSpeed(): number {
    const { velocity, meshNodes, mesh } = this.#unknowns;
    let [squares, length] = [0, 0];
    for (const nodes of meshNodes) {
      for (let k = 1; k < nodes.length; k += 2) {
        const share = Math.hypot(
          ...[0, 1].map(
            (axis) => mesh.coordinates[2 * nodes[k + 1] + axis] - mesh.coordinates[2 * nodes[k - 1] + axis],
          ),
        );
        squares += share * (velocity.values[2 * nodes[k]] ** 2 + velocity.values[2 * nodes[k] + 1] ** 2);
        length += share;
      }
    }
    return 1.5 * Math.sqrt(squares / length);
  }

  /** About the mean of a solution's concentration. */
  mean(solute: number, values: Float64Array): number {
    const shares = this.#shares.get(this.#unknowns.solutes[solute].concentration)!;
    let [excess, measure] = [0, 0];
    for (let node = 0; node < values.length; node++) {
      excess += shares[node] * (values[node] - values[0]);
      measure += shares[node];
    }
    return values[0] + excess / measure;
  }

  /** The sizes against which Γ and each Φ are measured. */
  #concentrationScales({ values }: Level): [string, Field, number][] {
    const { setting, coverage, solutes } = this.#unknowns;
    if (!coverage) return [];
    const { isotherm, capacity = 1 } = setting.problem.surfactant!;
    return [
      ['coverage', coverage, Math.max(greatest(values.coverage), 0.02 * setting.coverage)],
      ...solutes.map(({ phase: { name, solution }, concentration }): [string, Field, number] => {
        const reachable = Math.min(
          isotherm.at.activity(setting.coverage) / solution!.affinity,
          (capacity * setting.coverage) / setting.length,
        );
        return [
          `${name} concentration`,
          concentration,
          Math.max(greatest(values[`${name} concentration`]), solution!.initial, 0.1 * reachable),
        ];
      }),
    ];
  }

  /** The weight of each free unknown in the iteration's test. Pressures, fluxes and multipliers follow from the rest. */
  iterationWeights(last: Level): Float64Array {
    const { setting, shape, velocity } = this.#unknowns;
    const fill = (unknown: Field, weight: number): unknown => this.#weights.fill(weight, ...this.#ranges.get(unknown)!);
    fill(shape, 1 / setting.length);
    fill(velocity, 0.01 / Math.max(setting.speed, greatestSpeed(last.values.velocity)));
    for (const [name, store, scale] of this.#concentrationScales(last))
      fill(store, (name === 'coverage' ? 0.2 : 0.02) / scale);
    return this.#weights;
  }

  /** How far the fields are from a prediction: the interfaces across themselves, and the rest in the mean. */
  distance(predicted: Level, last: Level, withVelocity: boolean): number {
    const { setting, shape, velocity, shapeNodes } = this.#unknowns;
    const rootMeanSquare = (unknown: Field, other: Float64Array): number =>
      weightedDistance(this.#shares.get(unknown)!, unknown.components, unknown.values, other);
    let [most, squares, length] = [0, 0, 0];
    this.#unknowns.curves().forEach((curve, index) =>
      shapeNodes[index].forEach((node, place) => {
        const dx = shape.values[2 * node] - predicted.values.shape[2 * node];
        const dy = shape.values[2 * node + 1] - predicted.values.shape[2 * node + 1];
        const tangent = curve.at(place / 2, 1);
        const share = Math.hypot(tangent[0], tangent[1]);
        const across = Math.abs(dx * tangent[1] - dy * tangent[0]) / share;
        const isEnd = (place === 0 || place === 2 * curve.segments) && !curve.isClosed;
        most = Math.max(most, isEnd ? Math.hypot(dx, dy) : across);
        squares += share * across * across;
        length += share;
      }),
    );
    const memory = withVelocity ? Math.min(this.#memory, 2 * predicted.time) : 0;
    const parts = [
      Math.max(Math.sqrt(squares / length), 0.1 * most) / setting.length,
      (rootMeanSquare(velocity, predicted.values.velocity) * memory) / setting.length,
      ...this.#concentrationScales(last).map(
        ([name, store, scale]) =>
          ((name === 'coverage' ? 0.05 : 0.02) * rootMeanSquare(store, predicted.values[name])) / scale,
      ),
    ];
    return Math.max(...parts);
  }
}
