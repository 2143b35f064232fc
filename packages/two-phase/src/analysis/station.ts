import { functionals, problem as compile, saveLevel, type TimeLevel } from '@meniscus/assembly';
import { InputError, NumericalError } from '@meniscus/core';
import { parameter, zero, type Parameter } from '@meniscus/expression';
import { SparseMatrix, type Analysis } from '@meniscus/sparse';
import type { Field, Integral } from '@meniscus/spaces';
import { partStop, shapeStop } from '../events/stops.js';
import { pieceVolumes } from '../events/topology.js';
import { CELL_RULE } from '../flow/flow.js';
import type { InterfaceState } from '../meshing/interface-state.js';
import type { TwoPhaseProblem } from '../physics/api.js';
import { angleAt } from '../problem/ends.js';
import { isCrossed, settingOf, type Setting } from '../problem/setting.js';
import type { Discretisation } from '../run/discretisation.js';
import { startDiscretisation } from '../run/start.js';
import type { TwoPhaseState } from '../run/state.js';
import { Stepper } from '../run/stepper.js';
import { STEADY } from './constants.js';
import { morphed } from './morph.js';
import { inMovingFrame, slidingDirection } from './symmetry.js';

/** Where a station stands. */
export interface Stand {
  readonly state: TwoPhaseState;
  /** The speed of the frame in which the state is given. */
  readonly speed: number;
}

/** The largest change of the free unknowns, by the weights of the iteration. */
export function sizeOf(change: Float64Array, weights: Float64Array): number {
  return weights.reduce((most, weight, k) => Math.max(most, Math.abs(weight * change[k])), 0);
}

/** The totals that a problem starts with. */
function totalsOf({ startVolume }: Setting, start: Discretisation | undefined): Record<string, number> {
  const budgets = [...(start?.accounts ?? [])].map(([name, { budget }]) => [name, budget.total()]);
  return { volume: startVolume, ...Object.fromEntries(budgets) };
}

/** One problem on one mesh, with a state whose history is the state itself. The equations of a step are then the steady ones. */
export class Station {
  readonly problem: TwoPhaseProblem;
  readonly stepper: Stepper;
  /** The speed of the frame. */
  readonly speed: Parameter;
  /** The ordering of the last matrix. */
  analysis: Analysis | undefined;
  #targets: Record<string, number> | undefined;
  #volume: { of: Discretisation; measure: () => { volume: number } } | undefined;

  /** @param from - The station that `stand` comes from, if its sides may lie elsewhere. */
  constructor(problem: TwoPhaseProblem, stand?: Stand, from?: Station, azimuthal?: number) {
    this.problem = problem;
    this.speed = parameter(0);
    const setting: Setting = {
      ...settingOf(inMovingFrame({ ...problem, topology: 'fixed', cutLength: undefined }, this.speed)),
      azimuthal,
      steadyAge: STEADY.age,
    };
    this.speed.value = stand?.speed ?? 0;
    this.analysis = from?.analysis;
    const layout =
      stand &&
      (from ? morphed(stand.state.layout, from.setting.boundary.start, setting.boundary.start) : stand.state.layout);
    this.stepper = new Stepper(setting, stand && { ...stand.state, layout: layout! }, Boolean(azimuthal));
    if (this.stepper.stage.respectForcing)
      throw new InputError('There is no steady state: a force, a wall or a law of the problem varies in time.');
    if (
      this.discretisation.flow.curves().length > 1 &&
      pieceVolumes(this.discretisation.flow.partition(), setting.revolved).length > 1
    )
      throw new InputError('A steady state is found for one body of liquid, and the problem has several.');
    if (!stand) this.#targets = totalsOf(setting, this.discretisation);
    this.keep();
  }

  get discretisation(): Discretisation {
    return this.stepper.stage.discretisation;
  }

  get setting(): Setting {
    return this.stepper.setting;
  }

  /** The reference length over the typical speed. */
  get timeScale(): number {
    return this.setting.length / this.setting.speed;
  }

  get level(): TimeLevel {
    return this.stepper.levels[0];
  }

  /** The kept state. */
  stand(): Stand {
    const { layout, motions } = this.discretisation;
    return {
      speed: this.speed.value,
      state: { version: 2, layout, motions, levels: [this.level], progress: { ...this.stepper.progress } },
    };
  }

  /** The kept state as the start of a run of the problem, in its own frame. */
  asStart(): TwoPhaseState {
    const { state, speed } = this.stand();
    const direction = slidingDirection(this.problem) ?? [0, 0];
    const { velocity: own, flowing } = this.discretisation.flow;
    const velocity = this.level.values.velocity.slice();
    for (const node of own.nodesOn(flowing))
      direction.forEach((part, axis) => (velocity[2 * node + axis] += speed * part));
    this.discretisation.load(this.level);
    const progress = {
      ...state.progress,
      age: 0,
      steps: 0,
      step: STEADY.firstStep * this.timeScale,
      ledgers: this.stepper.stage.conservation.open(),
    };
    return { ...state, progress, levels: [{ time: 0, values: { ...this.level.values, velocity } }] };
  }

  /** Makes the fields' present values the kept state. */
  keep(): void {
    this.stepper.levels = [saveLevel(this.discretisation.unknowns, this.timeScale)];
  }

  /** Sets up a backward Euler step of some length from the kept state, which the fields then hold. */
  freeze(step: number = STEADY.longestStep * this.timeScale): void {
    const { bound, problem } = this.discretisation;
    this.stepper.stage.solver.prepare([this.level], this.level.time + step, 1);
    for (const part of bound) part.linearise?.(true);
    problem.constrain();
  }

  /** The weights of the iteration. A rate counts by what it does in one time scale at most. */
  weights(): Float64Array {
    const { step } = this.discretisation.flow.clock;
    const kept = step.value;
    step.value = Math.min(kept, this.timeScale);
    const weights = this.stepper.stage.solver.weights(this.level).slice();
    step.value = kept;
    return weights;
  }

  /** K and M in K x + M dx/dt = 0, about the kept state. */
  pencil(): { stiffness: SparseMatrix; mass: SparseMatrix } {
    const { problem, flow } = this.discretisation;
    const jacobianAt = (rate: number): Float64Array => {
      [rate, -rate].forEach((weight, k) => (flow.clock.weights[k].value = weight));
      return problem.jacobian().values.slice();
    };
    this.freeze();
    // Beside so large a multiple of M, the difference loses no digits of it.
    const rate = 2 ** 40 / this.timeScale;
    const fast = jacobianAt(rate);
    const steady = jacobianAt(0);
    const { pattern } = problem.jacobian();
    return {
      stiffness: new SparseMatrix(pattern, steady),
      mass: new SparseMatrix(
        pattern,
        fast.map((value, k) => (value - steady[k]) / rate),
      ),
    };
  }

  /** Some linear forms, each in the test functions of one field, as a vector over the free unknowns. */
  load(forms: readonly (readonly [Field, Integral])[]): Float64Array {
    const { problem, unknowns } = this.discretisation;
    const vectors = forms.map(([unknown, terms]) => compile({ unknowns: { unknown }, terms }).residual());
    const kept = saveLevel(unknowns, 0);
    for (const { values } of Object.values(unknowns)) values.fill(0);
    forms.forEach(([{ values }], k) => values.set(vectors[k]));
    const load = problem.read();
    for (const [name, { values }] of Object.entries(unknowns)) values.set(kept.values[name]);
    return load;
  }

  /** The names of the totals that nothing adds to. */
  conserved(): string[] {
    const { flow, materials, accounts } = this.discretisation;
    const isOpen = this.problem.sides.some(
      (side, index) => isCrossed(side) && flow.side(index, flow.regions[0].cells).count > 0,
    );
    const budgets = [...accounts].flatMap(([name, { isClosed }]) => (isClosed ? name : []));
    return isOpen || materials.volumeFlux !== zero ? budgets : ['volume', ...budgets];
  }

  /** By how much the fields exceed each of those totals, as the problem starts with it. */
  surpluses(): number[] {
    const { discretisation, setting, stepper } = this;
    const names = this.conserved();
    const hasBudgets = names.some((name) => name !== 'volume');
    this.#targets ??= totalsOf(setting, hasBudgets ? startDiscretisation(setting, stepper.resolution) : undefined);
    if (this.#volume?.of !== discretisation)
      this.#volume = {
        of: discretisation,
        measure: functionals({ volume: discretisation.flow.regions[0].cells.integral(1, CELL_RULE) }),
      };
    return names.map(
      (name) =>
        (discretisation.accounts.get(name)?.budget.total() ?? this.#volume!.measure().volume) - this.#targets![name],
    );
  }

  /** Takes the totals of another station of the same problem. */
  shareTotals(other: Station): void {
    this.#targets = other.#targets;
  }

  /** The derivative of some numbers along a vector of free unknowns, with the fields left as they are. */
  derivative<Numbers extends ArrayLike<number>>(
    along: Float64Array,
    weights: Float64Array,
    read: () => Numbers,
  ): Float64Array {
    const { problem } = this.discretisation;
    const here = problem.read();
    const size = STEADY.difference / (sizeOf(along, weights) || Infinity);
    const [ahead, behind] = [size, -size].map((share) => {
      problem.write(here.map((value, k) => value + share * along[k]));
      return Float64Array.from(read());
    });
    problem.write(here);
    return ahead.map((value, k) => (value - behind[k]) / (2 * size) || 0);
  }

  /**
   * Gives the fields new free unknowns, and keeps them. Throws a `NumericalError`, and keeps nothing, if they cannot be trusted.
   * @returns The size of the change, with that of the tension: a saturated layer moves it while nothing else moves.
   */
  moveTo(unknowns: Float64Array, change: number): number {
    const { problem, flow, partFields } = this.discretisation;
    const { ends, length } = this.setting;
    const before = flow.curves();
    const tensions = this.discretisation.relativeTensions().slice();
    problem.constrain();
    problem.write(unknowns);
    for (const { name, field, spec } of partFields.list) {
      const [least, most] = spec.bounds ?? [-Infinity, Infinity];
      const floor = change > STEADY.change / 100 ? least : -Infinity;
      this.level.values[name].forEach(
        (last, node) => (field.values[node] = Math.max(floor, Math.min(field.values[node], 0.1 * last + 0.9 * most))),
      );
    }
    const after = flow.curves();
    const moved = flow.shape.values.reduce(
      (most, value, k) => Math.max(most, Math.abs(value - this.level.values.shape[k])),
      0,
    );
    const turns = ends.map((end) => Math.abs(angleAt(end, after) - angleAt(end, before)));
    if (!(moved <= STEADY.greatestChange * length) || Math.max(0, ...turns) > STEADY.greatestTurn)
      throw new NumericalError('A step of the iteration is too large to trust.');
    this.stepper.stage.solver.checkResult();
    this.keep();
    const tensed = this.discretisation
      .relativeTensions()
      .reduce((most, value, k) => Math.max(most, Math.abs(value - tensions[k])), 0);
    return Math.max(change, Math.min(tensed, STEADY.settled / 2));
  }

  #interfaceState(age: number): InterfaceState {
    const { stepper } = this;
    const { level } = this;
    this.discretisation.load(level);
    stepper.levels = [{ ...level, time: STEADY.age * this.timeScale }];
    const state = stepper.interfaceState();
    stepper.levels = [level];
    return { ...state, time: age, isCalm: false };
  }

  /** Whether the kept state needs another mesh: one of the right sizes if it has `converged`, or else a usable one. */
  needsMesh(converged: boolean): boolean {
    const state = this.#interfaceState(STEADY.age * this.timeScale);
    return this.discretisation.quality.needsNewMesh(
      this.stepper.resolution,
      state,
      converged ? Infinity : STEADY.mostNewton,
      0,
    );
  }

  /** Makes a mesh for the kept state, with the layers that grow in a time. */
  remesh(age: number = STEADY.age * this.timeScale): void {
    this.stepper.remesh(this.#interfaceState(age));
  }

  /** Throws the physical end that the kept state shows, if any. */
  checkStops(): void {
    const state = this.#interfaceState(STEADY.age * this.timeScale);
    const stop = partStop(this.discretisation, 1) ?? shapeStop(this.discretisation, state, 1);
    if (stop) throw stop;
  }
}
