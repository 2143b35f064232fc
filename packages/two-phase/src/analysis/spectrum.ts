// The search for the least damped modes of a steady state.
import type { PlanePoint } from '@meniscus/interface-curve';
import { surveyEigenpairs, type SparseMatrix } from '@meniscus/sparse';
import { bordered, withoutZeros } from './bordered.js';
import { MODES } from './constants.js';
import { Linearisation } from './newton.js';
import { sizeOf, type Station } from './station.js';
import { freeDirections, isUnheld } from './symmetry.js';

/** An eigenvalue, with the real and imaginary parts of its vector of free unknowns. */
export interface Eigenpair {
  readonly growth: number;
  readonly frequency: number;
  readonly parts: readonly [real: Float64Array, imaginary: Float64Array];
}

/** A rate below this fraction of the first shift is that of a conserved total. */
const CONSERVED = 1e-5;
/** Eigenvalues that differ by less than this fraction are one, and a smaller imaginary part is none. */
const SAME = 2e-5;
/** One that another shift has found differs by less than this. */
const FOUND_AGAIN = 1e-3;
/** A mode shifts the drop if it moves the interfaces so nearly as a shift does, at under the second fraction of the capillary rate. */
const SHIFT = { likeness: 0.98, rate: 0.05 };

const modulus = ({ growth, frequency }: Eigenpair): number => Math.hypot(growth, frequency);

/** The move of the interfaces across themselves at each node, times the root of the area that it stands for. */
function normalMoves(station: Station, move: (node: number) => PlanePoint): number[] {
  const { flow } = station.discretisation;
  return flow.curves().flatMap((curve, index) =>
    Array.from(flow.shapeNodes[index], (node, place) => {
      const [[x, y], [normalX, normalY]] = [move(node), curve.normal(place / 2)];
      const area =
        Math.hypot(...curve.at(place / 2, 1)) * (flow.setting.revolved ? Math.abs(curve.at(place / 2)[0]) : 1);
      return (x * normalX + y * normalY) * Math.sqrt(area);
    }),
  );
}

/** Tells the modes that only shift or turn the drop from the others. */
class RigidModes {
  readonly #station: Station;
  readonly #weights: Float64Array;
  readonly #shifts: number[][];
  /** Whether nothing brakes the drop, so that its momentum is conserved too. */
  readonly #isAdrift: boolean;

  constructor(station: Station) {
    const { discretisation, setting } = station;
    const sideways: PlanePoint[] = setting.azimuthal === 1 && isUnheld(discretisation) ? [[1, 0]] : [];
    const directions = setting.azimuthal ? sideways : freeDirections(discretisation);
    this.#station = station;
    this.#weights = station.weights();
    this.#shifts = directions.map((direction) => normalMoves(station, () => direction));
    this.#isAdrift = directions.length > 0 && setting.phases.length === 1 && setting.ends.every(({ wall }) => !wall);
  }

  #isShift({ parts }: Eigenpair): boolean {
    const station = this.#station;
    const dot = (a: readonly number[], b: readonly number[]): number =>
      a.reduce((sum, value, k) => sum + value * b[k], 0);
    let [along, whole] = [0, 0];
    for (const part of parts) {
      const change = station.derivative(part, this.#weights, () => station.discretisation.flow.shape.values);
      const moves = normalMoves(station, (node) => [change[2 * node], change[2 * node + 1]]);
      whole += dot(moves, moves);
      for (const shift of this.#shifts) along += dot(moves, shift) ** 2 / dot(shift, shift);
    }
    return along > SHIFT.likeness * whole;
  }

  /** Whether a mode is of the flow alone, and slower than both tension and viscosity would leave it. */
  #isCoasting(pair: Eigenpair): boolean {
    const { discretisation, setting, timeScale } = this.#station;
    const [{ inertia, viscosity }] = setting.phases;
    const time = Math.max(timeScale, (0.1 * inertia * setting.length ** 2) / viscosity);
    const ofFlow = this.#weights.slice();
    for (const { field } of discretisation.partFields.list) ofFlow.fill(0, ...discretisation.problem.rangeOf(field));
    const [flow, all] = [ofFlow, this.#weights].map((weights) =>
      Math.max(...pair.parts.map((part) => sizeOf(part, weights))),
    );
    return modulus(pair) * time < SHIFT.rate / 10 && flow === all;
  }

  /** The pairs of one shift, without those. */
  others(pairs: readonly Eigenpair[]): Eigenpair[] {
    const slow = pairs
      .filter((pair) => modulus(pair) * this.#station.timeScale < SHIFT.rate)
      .sort((a, b) => modulus(a) - modulus(b));
    const shifts = this.#shifts.length === 0 ? [] : slow.filter((pair) => this.#isShift(pair));
    const rigid = this.#isAdrift
      ? [...shifts, ...slow.filter((pair) => this.#isCoasting(pair))]
      : shifts.slice(0, this.#station.setting.azimuthal ?? 0);
    return pairs.filter((pair) => !rigid.includes(pair));
  }
}

/**
 * The pencil without the neutral modes V, whose eigenvalue 0 is defective, so that rounding would scatter it. With their conditions C,
 * (K + λM) x + M V μ = 0 and C x = 0 have the other eigenvalues, and x + V μ / λ are their vectors.
 */
function reducedPencil(station: Station): {
  stiffness: SparseMatrix;
  mass: SparseMatrix;
  restored(pair: Eigenpair): Eigenpair;
} {
  const neutral = station.setting.azimuthal ? [] : new Linearisation(station).neutralModes();
  const { stiffness, mass } = station.pencil();
  const size = stiffness.rows;
  const none = new Float64Array(size);
  return {
    stiffness: bordered(
      stiffness,
      neutral.map(({ vector, row }) => ({ column: mass.multiply(vector), row })),
    ),
    mass: bordered(
      withoutZeros(mass),
      neutral.map(() => ({ column: none, row: none })),
    ),
    restored({ growth, frequency, parts }): Eigenpair {
      const [real, imaginary] = parts.map((part) => part.slice(0, size));
      neutral.forEach(({ vector, isFrame }, k) => {
        // A sliding drop's modes are shown in its own frame.
        if (isFrame) return;
        const [a, b] = parts.map((part) => part[size + k] / (growth ** 2 + frequency ** 2));
        vector.forEach((value, at) => {
          real[at] += (a * growth + b * frequency) * value;
          imaginary[at] += (b * growth - a * frequency) * value;
        });
      });
      return { growth, frequency, parts: [real, imaginary] };
    },
  };
}

/** The real shifts: from below the slowest diffusion to the capillary rate. */
function realShifts({ setting, timeScale }: Station): number[] {
  const { physics, length, phases } = setting;
  const diffusivities = [...physics.specs.values()].map(({ diffusivity }) => diffusivity || Infinity);
  const least = Math.min(...diffusivities, ...phases.map(({ viscosity, inertia }) => viscosity / inertia));
  const shifts = [Math.min(MODES.firstShift / timeScale, (MODES.diffusiveShift * least) / length ** 2)];
  while (shifts.at(-1)! * timeScale < 1 / Math.sqrt(MODES.shiftFactor)) shifts.push(MODES.shiftFactor * shifts.at(-1)!);
  return shifts;
}

/**
 * The least damped eigenpairs about a station's kept state. Real shifts cover the decades of slow rates. Imaginary ones then
 * climb the capillary waves, until Lamb's damping of those passes that of the last mode wanted.
 * @param leastFrequencies - So many imaginary shifts are taken in any case.
 * @param mostFrequencies - And no more than this.
 * @param steps - The steps of Arnoldi's method at each shift.
 */
export function leastDamped(
  station: Station,
  count: number,
  leastFrequencies: number,
  mostFrequencies: number,
  steps: number = MODES.steps + MODES.stepsPerMode * count,
): Eigenpair[] {
  const { stiffness, mass, restored } = reducedPencil(station);
  const { phases, tension, length } = station.setting;
  const rigid = new RigidModes(station);
  const shifts = realShifts(station);
  const found: Eigenpair[] = [];
  const search = (growth: number, frequency: number): void => {
    const { values, imaginaryValues, vectors, imaginaryVectors } = surveyEigenpairs(stiffness, mass, steps, {
      near: [-growth, -frequency],
    });
    const pairs = Array.from(values, (value, k): Eigenpair => {
      const isReal = Math.abs(imaginaryValues[k]) < SAME * Math.abs(value);
      const sign = imaginaryValues[k] > 0 ? -1 : 1;
      return restored({
        growth: -value,
        frequency: isReal ? 0 : Math.abs(imaginaryValues[k]),
        parts: [vectors[k], imaginaryVectors[k].map((part) => sign * part)],
      });
    });
    // A far shift finds small eigenvalues only roughly.
    const least = growth === shifts[0] ? CONSERVED * growth : (0.5 * Math.hypot(growth, frequency)) / MODES.shiftFactor;
    const [earlier, own] = [[...found], new Array<Eigenpair>()];
    for (const pair of rigid.others(pairs)) {
      const apart = (other: Eigenpair): number =>
        Math.hypot(other.growth - pair.growth, other.frequency - pair.frequency) / modulus(pair);
      if (modulus(pair) <= least || own.some((other) => apart(other) < SAME)) continue;
      own.push(pair);
      const [twin] = earlier.sort((a, b) => apart(a) - apart(b));
      if (twin && apart(twin) < FOUND_AGAIN) earlier.shift();
      else found.push(pair);
    }
    found.sort((a, b) => b.growth - a.growth);
  };
  for (const shift of shifts) search(shift, 0);
  const [inertia, viscosity] = (['inertia', 'viscosity'] as const).map((key) =>
    phases.reduce((sum, phase) => sum + phase[key], 0),
  );
  for (let k = 0; k < mostFrequencies && inertia > 0; k++) {
    const frequency =
      Math.min(1 / station.timeScale, Math.sqrt(tension / (inertia * length ** 3))) *
      MODES.frequencyFactor ** (k + 1.5);
    const lowest = frequency / MODES.frequencyFactor;
    const damping = (viscosity / inertia) * ((inertia * lowest ** 2) / tension) ** (2 / 3);
    if (k >= leastFrequencies && (damping > 3 * lowest || -damping < (found[count - 1]?.growth ?? -Infinity))) break;
    search(frequency / 10, frequency);
  }
  return found.slice(0, count);
}
