// The search for a steady state: Newton's method, damped by pseudo-steps where it must be, and by real ones where those fail.
import { NumericalError, StoppedError } from '@meniscus/core';
import type { TwoPhaseProblem } from '../physics/api.js';
import { twoPhase } from '../run/simulation.js';
import { STEADY } from './constants.js';
import { combination, Linearisation, multiples } from './newton.js';
import { sizeOf, Station } from './station.js';

/** One iteration. Gives the size of its change, and the force or drift that held the drop. */
function iterate(station: Station, step?: number): { change: number; restraint: number } {
  const system = new Linearisation(station, step);
  const base = system.cancelling(system.residual);
  const [own, ...columns] = [base, ...system.refills].map((along) => station.derivative(along, system.weights, () => station.surpluses()));
  const update = combination(base, system.refills, multiples(columns, station.surpluses().map((surplus, k) => -surplus - own[k])));
  const change = sizeOf(update, system.weights);
  station.moveTo(system.after(update), change);
  station.speed.value += system.speedChange(update);
  return { change, restraint: system.restraint(update) };
}

/** Frees the held lines whose force has passed its limit. Says if there was one. */
export function freeLines({ discretisation: { contacts } }: Station): boolean {
  return contacts.map((contact) => contact.motion.value === 0 && contact.switchState()).includes(true);
}

/** Holds the lines of a converged state that rest, or that move against their state. Says if one of the latter was found. */
export function holdLines(station: Station): boolean {
  const { contacts, flow } = station.discretisation;
  const { speed, tolerance } = flow.setting;
  station.discretisation.load(station.level);
  const wrong = contacts.map(({ end, motion }) => {
    const advance = -motion.value * end.sense * flow.setting.boundary.speeds[end.side].at(0);
    if (advance <= 1e-6 * tolerance * speed) motion.value = 0;
    return advance < -1e-3 * tolerance * speed;
  });
  return wrong.includes(true);
}

function noSteadyState(reason: StoppedError['reason'], cause: string): StoppedError {
  return new StoppedError(reason, `There is no steady state. ${cause}`);
}

/**
 * Brings a station to a steady state. Throws a `NumericalError` if the iteration fails.
 * @param mayRemesh - Whether the mesh is adapted on the way.
 */
export function relax(station: Station, mayRemesh = true): void {
  const { timeScale, setting } = station;
  let step = Infinity;
  let [newtons, meshes] = [0, 0];
  let lastChange = Infinity;
  /** Where Newton's method has started. */
  let trusted = station.stand();
  for (let iteration = 0; iteration < STEADY.mostIterations; iteration++) {
    let result;
    try {
      if (newtons === 0) [trusted, lastChange] = [station.stand(), Infinity];
      if (step === Infinity) newtons++;
      result = iterate(station, step < Infinity ? step * timeScale : undefined);
      if (newtons > STEADY.mostNewton || result.change > Math.max(lastChange, STEADY.settled)) throw new NumericalError("Newton's method does not converge.");
      lastChange = result.change;
    } catch (error) {
      if (!(error instanceof NumericalError) || step < STEADY.leastStep) throw error;
      station.stepper.levels = [...trusted.state.levels];
      station.speed.value = trusted.speed;
      step = step < Infinity ? step / STEADY.shrinkage : STEADY.firstStep;
      newtons = 0;
      continue;
    }
    const { change, restraint } = result;
    station.checkStops();
    const hasConverged = step === Infinity && change < STEADY.converged * setting.tolerance;
    if (step < Infinity) step = Math.min(STEADY.longestStep, step * Math.max(0.5, Math.min(STEADY.growth, STEADY.change / change)));
    if (step > STEADY.lastStep && change < STEADY.settled) step = Infinity;
    if (change < STEADY.settled && freeLines(station)) newtons = 0;
    else if (mayRemesh && meshes < STEADY.mostMeshes && station.needsMesh(hasConverged)) {
      station.remesh();
      newtons = 0;
      meshes += Number(hasConverged);
    } else if (hasConverged && holdLines(station)) newtons = 0;
    else if (hasConverged) {
      if (restraint < setting.tolerance) return;
      throw noSteadyState('touchedWall', 'The drop moves as a whole, and only a planar one between periodic sides has a frame of its own.');
    }
  }
  throw new NumericalError(`It has not converged in ${STEADY.mostIterations} iterations.`);
}

/** A line on a moving wall cannot be held. */
function withMovingLines(station: Station): Station {
  const { contacts, flow } = station.discretisation;
  for (const { end, motion } of contacts)
    if (end.wall!.wetting?.hysteresis) motion.value ||= -Math.sign(end.sense * flow.setting.boundary.speeds[end.side].at(0)) + 0;
  return station;
}

/**
 * The steady state that a problem tends to, or that it starts at.
 * @throws StoppedError that says whether there is none, or whether the iteration has failed.
 */
export function steadyStation(given: TwoPhaseProblem): Station {
  const problem: TwoPhaseProblem = { ...given, topology: 'fixed', cutLength: undefined };
  let station = new Station(problem);
  const { timeScale } = station;
  let run: ReturnType<typeof twoPhase> | undefined;
  for (let end = STEADY.firstRun * timeScale; ; end *= STEADY.longerRun) {
    try {
      withMovingLines(station).remesh();
      relax(station);
      return station;
    } catch (error) {
      if (!(error instanceof NumericalError) || /^There is no steady/.test(error.message)) throw error;
      if (error instanceof StoppedError && error.reason === 'dried') throw noSteadyState(error.reason, error.message);
      if ((run?.counts.steps ?? 0) >= STEADY.mostSteps || end > STEADY.age * timeScale)
        throw new StoppedError('numerical', `The iteration for a steady state has failed, though there may be one. ${error.message}`);
    }
    try {
      run ??= twoPhase(problem);
      while (run.time < end && run.counts.steps < STEADY.mostSteps) run.advance(end);
    } catch (error) {
      if (!(error instanceof StoppedError)) throw error;
      if (error.reason !== 'numerical') throw noSteadyState(error.reason, `In time, the flow comes to an end. ${error.message}`);
      throw new StoppedError('numerical', `The iteration for a steady state has failed, and so has a run toward one. ${error.message}`);
    }
    station = new Station(problem, { state: run.save(), speed: 0 });
  }
}
