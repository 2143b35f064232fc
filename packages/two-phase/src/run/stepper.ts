import { saveLevel, StepController, type TimeLevel } from '@meniscus/assembly';
import { NumericalError } from '@meniscus/core';
import type { Change } from '../events/change.js';
import { passesRelease, stepToEdges } from '../events/corners.js';
import { closingsOf, pieceVolumes, stepToClosings } from '../events/topology.js';
import { isCalm } from '../meshing/calm.js';
import { CALM, CUT, REMESH, STEP, WEIGHT } from '../meshing/constants.js';
import { gapsOf, stateAfter, type Front, type InterfaceState } from '../meshing/interface-state.js';
import { withoutKinks } from '../meshing/kinks.js';
import { meshAround } from '../meshing/layout.js';
import { Resolution } from '../meshing/resolution.js';
import { transferLevels } from '../meshing/transfer.js';
import { widenedRanges } from '../physics/budgets.js';
import { demand } from '../problem/check.js';
import { withTopology, type Setting } from '../problem/setting.js';
import { Discretisation } from './discretisation.js';
import type { StateIntegrals } from './integrals.js';
import { typicalSpeed } from './norms.js';
import { stageOf, type Stage } from './stage.js';
import { firstStep, startDiscretisation } from './start.js';
import { correctionsOf, progressOf, type Progress, type TwoPhaseState } from './state.js';
import { orderFor } from './step-error.js';
import type { StepEstimate } from './step.js';

/** What follows failed tries at one step: each is shorter by a factor; then come a new mesh, backward Euler, and the end. */
const FAILURES = { shortening: 1 / 3, beforeRemesh: 3, beforeEuler: 4, most: 14 };
/** After so many tries, a step is kept whatever its estimated error. */
const MOST_TRIES = 3 * FAILURES.most;
/** A step is halved at most so many times to end where a corner lets its line go. */
const MOST_HALVINGS = 6;
/** A step under this fraction of the time is lost in round-off. */
const LEAST_STEP = 1e-13;
/** Backward Euler may raise the energy by this multiple of what the step of higher order did. */
const EULER_RISE = 1.5;

/** The accepted state of a run, and the steps and remeshes that carry it on. */
export class Stepper {
  readonly progress: Progress;
  resolution: Resolution;
  stage: Stage;
  /** The accepted levels, latest first. */
  levels: readonly TimeLevel[];
  integrals: StateIntegrals;

  /** @param isExtended - Whether the setting has other multipliers than the state was saved with. */
  constructor(start: Setting, state?: TwoPhaseState, isExtended = false) {
    const saved = state && progressOf(state);
    const topology = state?.layout.topology;
    const fits = topology?.anchors.every(({ side }) => side < start.problem.sides.length) ?? true;
    demand(fits, 'state', 'was saved for another problem');
    const setting = withTopology(start, topology);
    this.resolution = new Resolution(setting);
    const discretisation = state
      ? new Discretisation(setting, state.layout)
      : startDiscretisation(setting, this.resolution);
    this.stage = stageOf(discretisation);
    this.levels = state?.levels ?? [saveLevel(discretisation.unknowns, 0)];
    if (isExtended) {
      const { values } = saveLevel(discretisation.unknowns, 0);
      const [{ time, values: known }] = this.levels;
      this.levels = [
        { time, values: Object.fromEntries(Object.entries(values).map(([name, own]) => [name, known[name] ?? own])) },
      ];
    }
    const sizes = (lists: [string, { length: number }][]): string =>
      lists
        .map(([name, { length }]) => `${name} ${length}`)
        .sort()
        .join();
    const needed = Object.entries(discretisation.unknowns).map(([name, { values }]): [string, Float64Array] => [
      name,
      values,
    ]);
    const hasLedgers = !saved || [...discretisation.accounts.keys()].every((name) => name in saved.ledgers);
    demand(
      sizes(needed) === sizes(Object.entries(this.levels[0].values)) && hasLedgers,
      'state',
      'was saved for another problem',
    );
    discretisation.load(this.levels[0]);
    if (state) discretisation.motions = state.motions;
    this.integrals = this.stage.integrals();
    this.progress = saved ?? {
      step: firstStep(setting, this.resolution, discretisation.layout.isCalm === true),
      steps: 0,
      remeshes: 0,
      age: 0,
      cautiousSteps: 0,
      isSmooth: false,
      isCoupled: false,
      stirredTime: 0,
      ledgers: this.stage.conservation.open(),
      startEnergy: this.integrals.flow.energy,
      ranges: {},
      watchedTime: 0,
      events: [],
      changedStep: 0,
    };
    if (state?.version === 1)
      this.progress.ledgers = this.stage.conservation.withInflow(this.progress.ledgers, this.levels);
    this.stage.solver.reset(this.progress.isCoupled);
  }

  get setting(): Setting {
    return this.stage.discretisation.flow.setting;
  }

  get time(): number {
    return this.levels[0].time;
  }

  /** The interfaces as they are now, and what the next step needs resolved. */
  interfaceState(): InterfaceState {
    const { setting, time } = this;
    const { flow, partFields, contacts, layout } = this.stage.discretisation;
    const partition = flow.partition();
    const { sides, curves } = partition;
    const fronts = partFields.list.flatMap(({ field, spec: { on, error } }): Front[] =>
      on === 'interfaces' && error !== 'follows' ? [{ ...error, values: flow.alongCurves(field.values) }] : [],
    );
    const speed = typicalSpeed(flow);
    const tipSpeeds = setting.ends.map((end) => contacts.find((contact) => contact.end === end)?.speed ?? 0);
    const wasCalm = layout.isCalm === true;
    // A start from rest is slow at first, whatever follows.
    const earliest = Math.max((CALM.earliest * setting.length) / setting.speed, CALM.again * this.progress.stirredTime);
    const mayBeCalm = wasCalm || time > earliest;
    const calm = mayBeCalm && isCalm(setting, curves, Math.max(speed, ...tipSpeeds.map(Math.abs)), wasCalm);
    return {
      now: time,
      time: time + this.progress.step,
      sides,
      curves,
      gaps: gapsOf(setting, sides, curves),
      closings: closingsOf(flow, partition),
      fronts,
      speed: Math.max(speed, calm ? CALM.leastSpeed * setting.speed : Math.min(setting.speed, setting.length / time)),
      tipSpeeds,
      recession: this.integrals.recession,
      isCalm: calm,
    };
  }

  /** Makes a new mesh for the present interfaces, or for those after a change, which have no history. If none fits, kinks are smoothed. */
  remesh(state: InterfaceState, changed?: Change): void {
    try {
      this.#remesh(state, changed);
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      const { curves } = changed ?? state;
      const smoothed = curves.map((curve) => withoutKinks(curve, this.setting.revolved) ?? curve);
      if (smoothed.every((curve, index) => curve === curves[index])) throw error;
      this.stage.discretisation.load(this.levels[0]);
      this.#remesh(state, { ...changed, curves: smoothed });
    }
  }

  #remesh(state: InterfaceState, changed?: Change): void {
    const { progress, integrals } = this;
    const setting = withTopology(this.setting, changed?.topology);
    const resolution = changed?.topology ? new Resolution(setting) : this.resolution;
    const { layout, parameters } = meshAround(
      setting,
      resolution,
      changed ? stateAfter(this.setting, setting, state, changed) : state,
    );
    const stage = stageOf(new Discretisation(setting, layout));
    const { levels, corrections } = transferLevels(
      this.stage.discretisation,
      stage.discretisation,
      parameters,
      this.levels,
      changed,
    );
    if (this.stage.discretisation.layout.isCalm && !layout.isCalm) progress.stirredTime = this.time;
    this.integrals = stage.integrals();
    stage.solver.reset(progress.isCoupled);
    this.stage = stage;
    this.resolution = resolution;
    this.levels = levels;
    progress.ledgers = Object.fromEntries(
      Object.entries(progress.ledgers).map(([name, ledger]) => [
        name,
        { ...ledger, remeshes: ledger.remeshes + (corrections[name] ?? 0) },
      ]),
    );
    progress.remeshes++;
    progress.age = 0;
    if (levels.length < 3) progress.step /= REMESH.restart;
    if (changed?.topology) this.#record(changed, this.integrals.flow.energy - integrals.flow.energy);
  }

  /** Notes a change of topology that has just been made, and starts the steps anew. */
  #record({ kind, departed }: Change, energy: number): void {
    const { setting, progress, stage, time } = this;
    const { tension, phases, cutLength, length, tolerance, revolved } = setting;
    progress.changedStep = progress.steps;
    progress.startEnergy += energy;
    if (departed) progress.ledgers = stage.conservation.afterDeparture(progress.ledgers);
    if (kind)
      progress.events = [
        ...progress.events,
        { time, kind, volumes: pieceVolumes(stage.discretisation.flow.partition(), revolved) },
      ];
    if (departed) return;
    const size = kind ? cutLength! : tolerance * length;
    const times = phases.map(
      ({ inertia, viscosity }) => Math.sqrt((inertia * size ** 3) / tension) + (viscosity * size) / tension,
    );
    progress.step = Math.min(progress.step, CUT.firstStep * Math.max(...times));
  }

  /** Takes one step from `state` that does not pass `limit`. If it throws, the fields must be loaded from the latest level. */
  step(limit: number, state: InterfaceState): void {
    const { setting, progress } = this;
    const control = new StepController(progress.step);
    const atStart = progress.steps === 0 ? (limit - this.time) / STEP.fewestAtStart : Infinity;
    const forWaves = this.stage.discretisation.layout.isCalm ? Infinity : this.resolution.greatestStep(this.time);
    const toChanges = Math.min(
      stepToClosings(state.closings),
      stepToEdges(setting, state),
      ...this.stage.discretisation.bound.map((part) => part.greatestStep?.() ?? Infinity),
    );
    const greatestStep = Math.min(setting.problem.maxStep ?? Infinity, atStart, forWaves, toChanges);
    const { motions } = this.stage.discretisation;
    let failures = 0;
    /** The energy that a try of higher order made, while backward Euler is tried in its place. */
    let refusedRise = 0;
    for (let tries = 0; ; tries++) {
      const planned = control.endOfStep(this.time, limit, greatestStep);
      const time = this.stage.respectForcing?.(this.time, planned) ?? planned;
      control.size = time - this.time;
      const isEuler = refusedRise > 0 || failures >= FAILURES.beforeEuler || this.levels.length < 2;
      const mayBlend = progress.isSmooth && failures === 0 && this.levels.length > STEP.greatestOrder;
      const usualOrder = mayBlend ? orderFor(setting, control.size) : 2;
      const order = isEuler ? 1 : usualOrder;
      try {
        const { error, isSmooth } = this.#solve(time, order);
        if (tries < MOST_TRIES && control.rejects(error, order)) continue;
        const { held, flow } = this.stage.discretisation;
        if (tries < MOST_HALVINGS && held.length > 0 && passesRelease(setting, held, state.curves, flow.curves())) {
          control.shorten(1 / 2);
          continue;
        }
        const usual = this.levels.length < 3 ? STEP.blindGrowth : Infinity;
        const growth = progress.cautiousSteps > 0 ? STEP.cautiousGrowth : usual;
        const rise = this.#accept(time, order > 1 ? 0 : EULER_RISE * refusedRise || Infinity);
        if (rise === 0) {
          control.accept(error, order, growth);
          progress.step = control.size * (time < planned ? STEP.afterEvent : 1);
          progress.isSmooth = isSmooth;
          progress.isCoupled = this.stage.solver.isCoupled;
          progress.cautiousSteps = failures > 0 ? STEP.cautiousSteps : Math.max(0, progress.cautiousSteps - 1);
          return;
        }
        // Backward Euler cures a rise in viscous flow. Where it does worse, as in free fall, the step was too long.
        refusedRise = order > 1 ? rise : 0;
        if (order === 1) control.shorten(1 / 2);
      } catch (error) {
        failures++;
        if (!(error instanceof NumericalError) || failures > FAILURES.most || control.size < LEAST_STEP * time)
          throw error;
        control.shorten(FAILURES.shortening);
        refusedRise = 0;
        if (failures === FAILURES.beforeRemesh && progress.age > 0) {
          this.stage.discretisation.load(this.levels[0]);
          this.remesh(this.interfaceState());
        }
      } finally {
        if (this.time < time) this.stage.discretisation.motions = motions;
      }
    }
  }

  #solve(time: number, order: number): StepEstimate {
    const { progress, levels, stage } = this;
    // A new mesh makes the state jump once, to its own discrete solution, and no shorter step would lessen that.
    const isSettled = progress.remeshes === 0 || progress.age >= Math.max(REMESH.settledAge, Math.ceil(order) + 1);
    stage.solver.solve(levels, time, order, correctionsOf(progress.ledgers).steps);
    const memory = progress.events.length > 0 ? WEIGHT.stepMemory : Infinity;
    const estimate = stage.solver.estimate(levels, isSettled ? memory : 0, stage.respectForcing !== undefined);
    if (isSettled) return estimate;
    return {
      error: Math.max(estimate.error / STEP.unsettledAllowance, STEP.unsettledError),
      isSmooth: progress.isSmooth,
    };
  }

  /** The rise of the energy in one step that the discretisation explains. */
  #energyNoise({ flow: { energy, area } }: StateIntegrals): number {
    const { tolerance, tension } = this.setting;
    const fall = this.progress.startEnergy - energy;
    // A law that is followed only by its tangents keeps the balance of energy less closely.
    if (this.stage.discretisation.bound.some((part) => part.linearise))
      return STEP.tangentEnergyRise * tolerance * Math.max(fall, STEP.leastFall * tension * area);
    return Math.max(STEP.energyRise * tolerance * fall, STEP.energyRoundOff * Math.abs(energy));
  }

  /** Closes the step that the fields hold, and keeps it. Gives 0; or the energy that it made, if that is above `allowedRise` too. */
  #accept(time: number, allowedRise: number): number {
    const { setting, progress, stage } = this;
    const ranges = widenedRanges(progress.ranges, stage.discretisation.bound);
    const ledgers = stage.conservation.close(progress.ledgers, ranges, stage.solver.greatestDefect);
    const integrals = stage.integrals();
    const rise = integrals.flow.energy - this.integrals.flow.energy;
    if (setting.isDissipative && rise > Math.max(this.#energyNoise(integrals), allowedRise)) return rise;
    // A level with no history may break the constraints, so no later step looks back at it.
    const earlier = this.levels.length === 1 && progress.age === 0 ? [] : this.levels.slice(0, STEP.greatestOrder);
    this.levels = [saveLevel(stage.discretisation.unknowns, time), ...earlier];
    this.integrals = integrals;
    progress.ledgers = ledgers;
    progress.ranges = ranges;
    progress.steps++;
    progress.age++;
    return 0;
  }
}
