import { extrapolateLevels, sampler, type TimeLevel } from '@meniscus/assembly';
import { extent } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { Domain, Field } from '@meniscus/spaces';
import type { FlowFields } from '../flow/fields.js';
import { WEIGHT } from '../meshing/constants.js';
import type { ErrorScale } from '../physics/api.js';
import type { PartField } from '../physics/fields.js';
import type { CoupledProblem } from './coupled.js';

export function greatestSpeed(velocity: Float64Array, components: number): number {
  let most = 0;
  for (let k = 0; k < velocity.length; k += components)
    most = Math.max(most, velocity[k] ** 2 + velocity[k + 1] ** 2 + (components > 2 ? velocity[k + 2] ** 2 : 0));
  return Math.sqrt(most);
}

/** The speed of the fastest large part of the interfaces. */
export function typicalSpeed({ velocity, meshNodes, mesh: { coordinates } }: FlowFields): number {
  let squares = 0;
  let length = 0;
  for (const nodes of meshNodes) {
    for (let k = 1; k < nodes.length; k += 2) {
      const from = 2 * nodes[k - 1];
      const to = 2 * nodes[k + 1];
      const chord = Math.hypot(coordinates[to] - coordinates[from], coordinates[to + 1] - coordinates[from + 1]);
      squares += chord * (velocity.values[2 * nodes[k]] ** 2 + velocity.values[2 * nodes[k] + 1] ** 2);
      length += chord;
    }
  }
  return WEIGHT.typicalSpeed * Math.sqrt(squares / length);
}

/** Adds to each of a field's nodes on a domain about the planar measure that it stands for, times a density. */
function addMeasures(measures: Float64Array, { space }: Field, domain: Domain, density: number): Float64Array {
  const { dimension } = domain;
  if (dimension === 0) return measures.fill(1);
  const sizes = sampler(domain, [math`${domain.cellSize}^${dimension}`], [new Array<number>(dimension).fill(1 / 3)])();
  const { hosts } = domain.embeddingIn(space.domain);
  const count = space.shapes.nodes.length;
  sizes.forEach((size, entity) => {
    for (let k = 0; k < count; k++)
      measures[space.nodes[hosts[entity] * count + k]] +=
        (density * size) / (count * (domain.cellType === 'triangle' ? 2 : 1));
  });
  return measures;
}

/** The size against which errors in a field are measured, where it is below its ceiling. */
function sizeOf(values: Float64Array, { scale, ceiling = Infinity }: ErrorScale): number {
  const [least, most] = extent(values);
  return Math.max(scale, Math.min(ceiling, Math.max(most, -least)));
}

/** Measures changes of the unknowns as fractions of the reference length, so that one tolerance serves for all of them. */
export class Norms {
  readonly #discretisation: CoupledProblem;
  readonly #controlled: readonly (PartField & { readonly error: ErrorScale })[];
  readonly #weights: Float64Array;
  readonly #guess: Float64Array;
  readonly #predictions: Record<string, Float64Array> = {};
  /** What each node of a field stands for, on the mesh as it was made. */
  readonly #measures = new Map<Field, Float64Array>();
  readonly #free = new Map<Field, Float64Array>();
  /** How long an error in the velocity goes on moving the fluid. */
  readonly #memory: number;

  constructor(discretisation: CoupledProblem) {
    const { flow, partFields, problem } = discretisation;
    const { setting, velocity, regions } = flow;
    const { length, phases } = setting;
    this.#discretisation = discretisation;
    this.#controlled = partFields.list.flatMap((own) =>
      own.spec.error === 'follows' ? [] : [{ ...own, error: own.spec.error }],
    );
    this.#weights = new Float64Array(problem.size);
    this.#guess = new Float64Array(problem.size);
    const heaviest = phases.reduce((a, b) => (b.inertia > a.inertia ? b : a));
    const masses = new Float64Array(velocity.space.nodeCount);
    for (const { phase, cells } of regions)
      addMeasures(masses, velocity, cells, phase.inertia / (heaviest.inertia || 1) / length ** cells.dimension);
    this.#measures.set(velocity, masses);
    this.#memory = Math.min(
      (WEIGHT.capillaryMemory * length) / setting.speed,
      (WEIGHT.viscousMemory * heaviest.inertia * length ** 2) / heaviest.viscosity,
    );
    for (const { field } of partFields.list) {
      const { domain, values } = field;
      if (this.#controlled.some((own) => own.field === field) || domain.dimension === flow.mesh.dimension)
        this.#measures.set(
          field,
          addMeasures(new Float64Array(values.length), field, domain, length ** -domain.dimension),
        );
    }
  }

  /** About the mean of a field in a fluid. It is exact for a uniform one. */
  mean(field: Field, values: Float64Array): number {
    const measures = this.#measures.get(field)!;
    let excess = 0;
    let total = 0;
    for (let node = 0; node < values.length; node++) {
      excess += measures[node] * (values[node] - values[0]);
      total += measures[node];
    }
    return values[0] + excess / total;
  }

  /** A vector over the free unknowns, which holds in a field's range how much each of its nodes counts in the iteration. */
  #sharesOf(field: Field): Float64Array {
    if (!this.#free.has(field)) {
      const kept = field.values.slice();
      const least = WEIGHT.leastIterationSize ** field.domain.dimension;
      field.values.set(this.#measures.get(field)!.map((measure) => Math.min(1, Math.sqrt(measure / least))));
      this.#free.set(field, this.#discretisation.problem.read());
      field.values.set(kept);
    }
    return this.#free.get(field)!;
  }

  /** The weight of each free unknown in the iteration's test. Pressures, fluxes and multipliers follow from the rest. */
  iterationWeights(last: TimeLevel): Float64Array {
    const { flow, problem, transport } = this.#discretisation;
    const { setting, velocity, clock } = flow;
    const weights = this.#weights;
    for (const shape of flow.shapes) weights.fill(1 / setting.length, ...problem.rangeOf(shape));
    const speed = Math.max(setting.speed, greatestSpeed(last.values.velocity, velocity.components));
    weights.fill(WEIGHT.velocityIteration / speed, ...problem.rangeOf(velocity));
    for (const correction of transport.unknowns ?? [])
      weights.fill(
        (WEIGHT.correctionIteration * clock.step.value) / setting.length ** 2,
        ...problem.rangeOf(correction),
      );
    const guess = problem.read(this.#guess);
    for (const { name, field, spec, error } of this.#controlled) {
      const weight = spec.on === 'interfaces' ? WEIGHT.surfaceIteration : WEIGHT.otherIteration;
      const size = sizeOf(last.values[name], error);
      const [start, end] = problem.rangeOf(field);
      weights.fill(weight / size, start, end);
      if (error.ceiling === undefined) continue;
      // A spike of negligible mass must not hold up the iteration.
      const shares = this.#sharesOf(field);
      for (let k = start; k < end; k++) weights[k] = (weight * shares[k]) / Math.max(size, guess[k]);
    }
    return weights;
  }

  /** The root mean square of a field's distance from other values, relative where either is beyond a ceiling, as in a spike or the ripples beside it. */
  #fieldDistance(field: Field, other: Float64Array, ceiling = Infinity): number {
    const measures = this.#measures.get(field)!;
    const { values, components } = field;
    let total = 0;
    for (let k = 0; k < values.length; k++) {
      const size = Math.max(1, Math.abs(values[k]) / ceiling, Math.abs(other[k]) / ceiling);
      total += measures[(k / components) | 0] * ((values[k] - other[k]) / size) ** 2;
    }
    return Math.sqrt(total);
  }

  /** How far the fields are from the extrapolation of some levels to their time. An error in the velocity acts for at most `longest`. */
  distance(levels: readonly TimeLevel[], time: number, longest: number): number {
    const { flow } = this.#discretisation;
    const { setting, velocity } = flow;
    const predicted = (name: string): Float64Array =>
      (this.#predictions[name] = extrapolateLevels(levels, time, name, this.#predictions[name]));
    const memory = Math.min(this.#memory, 2 * time, longest);
    return Math.max(
      flow.shapeDistance(predicted) / setting.length,
      memory && (this.#fieldDistance(velocity, predicted('velocity')) * memory) / setting.length,
      ...this.#controlled.map(({ name, field, spec, error }) => {
        const weight = spec.on === 'interfaces' ? WEIGHT.surfaceField : WEIGHT.otherField;
        const distance = this.#fieldDistance(field, predicted(name), error.ceiling);
        return (weight * distance) / sizeOf(levels[0].values[name], error);
      }),
    );
  }
}
