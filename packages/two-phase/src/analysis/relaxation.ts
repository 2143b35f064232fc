// The search for a steady state: Newton's method, damped by pseudo-steps where it must be, and by real ones where those fail.
import { NumericalError, StoppedError } from '@meniscus/core';
import type { TwoPhaseProblem } from '../physics/api.js';
import { isCrossed } from '../problem/setting.js';
import { twoPhase, type TwoPhaseFlow } from '../run/simulation.js';
import { EASIER, STEADY } from './constants.js';
import { easier, guessFrom } from './easier.js';
import { combination, Linearisation, multiples } from './newton.js';
import { sizeOf, Station } from './station.js';

/** One iteration. Gives the size of its change, and the force or drift that held the drop. */
function iterate(station: Station, step?: number): { change: number; restraint: number } {
  const system = new Linearisation(station, step);
  const base = system.cancelling(system.residual);
  const [own, ...columns] = [base, ...system.refills].map((along) =>
    station.derivative(along, system.weights, () => station.surpluses()),
  );
  const update = combination(
    base,
    system.refills,
    multiples(
      columns,
      station.surpluses().map((surplus, k) => -surplus - own[k]),
    ),
  );
  const change = station.moveTo(system.after(update), sizeOf(update, system.weights));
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

const NONE = 'There is no steady state.';

function noSteadyState(reason: StoppedError['reason'], cause: string): StoppedError {
  return new StoppedError(reason, `${NONE} ${cause}`);
}

/** Throws if a drop has become a film, and its wall still pulls every line outward. */
function checkSpreading({ discretisation: { flow, contacts }, setting }: Station): void {
  const extent = Math.max(
    ...flow
      .curves()
      .flatMap((curve) => ([0, 1] as const).map((axis) => curve.range(axis)).map(([least, most]) => most - least)),
  );
  const isThin = setting.startVolume < STEADY.film * (setting.revolved ? Math.PI * extent ** 3 : extent ** 2 / 2);
  if (!isThin || contacts.length === 0 || setting.problem.sides.some(isCrossed)) return;
  const isPulled = contacts.every((contact) => {
    const { adhesion, tension } = contact.balance();
    return adhesion - (contact.end.wall!.wetting?.hysteresis ?? 0) >= (1 - 1e-9) * tension;
  });
  if (isPulled) throw noSteadyState('film', 'The drop wets the wall completely, and spreads into a film.');
}

/**
 * `brief` gives up early, because there is a better first guess to be had. `rough` is for such a guess, whose mesh only has to be
 * usable. `fixed` keeps the mesh.
 */
type Effort = 'full' | 'brief' | 'rough' | 'fixed';

/**
 * Brings a station to a steady state. Throws a `NumericalError` if the iteration fails.
 */
export function relax(station: Station, effort: Effort): void {
  const isBrief = effort === 'brief';
  const [leastStep, mostIterations] = isBrief
    ? [STEADY.firstStep, EASIER.patience]
    : [STEADY.leastStep, STEADY.mostIterations];
  const { timeScale, setting } = station;
  let step = Infinity;
  /** The pseudo-step to go on with, if Newton's method fails. */
  let fallback: number = STEADY.firstStep;
  let [newtons, meshes] = [0, 0];
  let lastChange = Infinity;
  /** Where Newton's method has started. */
  let trusted = station.stand();
  for (let iteration = 0; iteration < mostIterations; iteration++) {
    let result;
    try {
      if (newtons === 0) [trusted, lastChange] = [station.stand(), Infinity];
      if (step === Infinity) newtons++;
      result = iterate(station, step < Infinity ? step * timeScale : undefined);
      if (newtons > STEADY.mostNewton || result.change > Math.max(lastChange, STEADY.settled))
        throw new NumericalError("Newton's method does not converge.");
      lastChange = result.change;
    } catch (error) {
      step = step < Infinity ? step / STEADY.shrinkage : fallback;
      if (!(error instanceof NumericalError) || step < leastStep) throw error;
      station.stepper.levels = [...trusted.state.levels];
      station.speed.value = trusted.speed;
      newtons = 0;
      continue;
    }
    const { change, restraint } = result;
    station.checkStops();
    checkSpreading(station);
    if (isBrief && change > (step < Infinity ? STEADY.change : EASIER.change)) break;
    const hasConverged = step === Infinity && change < (effort === 'rough' ? 1 : STEADY.converged) * setting.tolerance;
    if (step < Infinity)
      step = Math.min(STEADY.longestStep, step * Math.max(0.5, Math.min(STEADY.growth, STEADY.change / change)));
    if (step < Infinity && step > Math.max(STEADY.lastStep, 2 * fallback) && change < STEADY.settled)
      [fallback, step] = [step, Infinity];
    if (change < STEADY.settled && freeLines(station)) newtons = 0;
    else if (
      effort !== 'fixed' &&
      meshes < STEADY.mostMeshes &&
      station.needsMesh(hasConverged && effort !== 'rough')
    ) {
      station.remesh();
      newtons = 0;
      meshes += Number(hasConverged);
    } else if (hasConverged && holdLines(station)) newtons = 0;
    else if (hasConverged) {
      if (restraint < setting.tolerance) return;
      throw noSteadyState(
        'touchedWall',
        'The drop moves as a whole, and only a planar one between periodic sides has a frame of its own.',
      );
    }
  }
  throw new NumericalError(`It has not converged in ${mostIterations} iterations.`);
}

/** A line on a moving wall cannot be held. */
function freeDraggedLines(station: Station): void {
  const { contacts, flow } = station.discretisation;
  for (const { end, motion } of contacts)
    if (end.wall!.wetting?.hysteresis)
      motion.value ||= -Math.sign(end.sense * flow.setting.boundary.speeds[end.side].at(0)) + 0;
}

const isVerdict = (error: unknown): boolean => error instanceof StoppedError && error.message.startsWith(NONE);

/** Relaxes a station. Gives the error if the iteration fails, and throws one that shows that there is no steady state. */
function failureOf(station: Station, effort: Effort = 'full', isTransferred = true): NumericalError | undefined {
  try {
    freeDraggedLines(station);
    if (isTransferred) station.remesh();
    return void relax(station, effort);
  } catch (error) {
    if (!(error instanceof NumericalError) || isVerdict(error)) throw error;
    if (error instanceof StoppedError && error.reason === 'dried') throw noSteadyState(error.reason, error.message);
    return error;
  }
}

/** The steady state that the iteration finds from a run, which is made longer until it does. */
function afterRun(problem: TwoPhaseProblem, timeScale: number): Station {
  let run: TwoPhaseFlow | undefined;
  for (let end = STEADY.firstRun * timeScale; ; end *= STEADY.longerRun) {
    try {
      run ??= twoPhase(problem);
      while (run.time < end && run.counts.steps < STEADY.mostSteps) run.advance(end);
    } catch (error) {
      if (!(error instanceof StoppedError)) throw error;
      if (error.reason !== 'numerical')
        throw noSteadyState(error.reason, `In time, the flow comes to an end. ${error.message}`);
      throw new StoppedError(
        'numerical',
        `The iteration for a steady state has failed, and so has a run toward one. ${error.message}`,
      );
    }
    const station = new Station(problem, { state: run.save(), speed: 0 });
    const failure = failureOf(station);
    if (!failure) return station;
    if (run.counts.steps >= STEADY.mostSteps || end > STEADY.age * timeScale)
      throw new StoppedError(
        'numerical',
        `The iteration for a steady state has failed, though there may be one. ${failure.message}`,
      );
  }
}

/**
 * The steady state that a problem tends to, or that it starts at. The first guess is the start, then the steady state of an easier
 * problem, and last a run.
 * @throws StoppedError that says whether there is none, or whether the iteration has failed.
 */
export function steadyStation(given: TwoPhaseProblem, isGuess = false): Station {
  const problem: TwoPhaseProblem = { ...given, topology: 'fixed', cutLength: undefined };
  const station = new Station(problem);
  const { setting, timeScale } = station;
  const other = isGuess ? undefined : easier(problem, setting);
  if (!failureOf(station, isGuess ? 'rough' : other ? 'brief' : 'full', false)) return station;
  try {
    const guessed = other && new Station(problem, guessFrom(steadyStation(other, true), setting));
    guessed?.shareTotals(station);
    if (guessed && !failureOf(guessed)) return guessed;
  } catch (error) {
    // Where nothing drives the flow, the easier problem has the same resting states. It also dries if this one does.
    const isShared = setting.isDissipative || (error instanceof StoppedError && error.reason === 'dried');
    if (!(error instanceof NumericalError) || (isVerdict(error) && isShared)) throw error;
  }
  return afterRun(problem, timeScale);
}
