import { problem, type Terms } from '@meniscus/assembly';
import { checkKeys, extent, NumericalError } from '@meniscus/core';
import { dot, math, sum } from '@meniscus/expression';
import type { Physics, TwoPhaseProblem } from '../physics/api.js';
import { settingOf } from '../problem/setting.js';
import type { Discretisation } from './discretisation.js';
import { twoPhase, type TwoPhaseFlow } from './simulation.js';
import { Stepper } from './stepper.js';

/** What {@link checkPhysics} tests. */
export type PhysicsCheck = 'run' | 'jacobian' | 'budget' | 'remesh' | 'resume';

/** One way in which a part breaks the contract. */
export interface PhysicsFailure {
  /** The test that found it. */
  readonly check: PhysicsCheck;
  /** What was found, and its likely cause. */
  readonly message: string;
}

/** Where a part is tested. */
export interface PhysicsCheckOptions {
  /** Changes to the test problem, a drop of unit radius, density, viscosity and tension that spreads on side 0. */
  readonly problem?: Partial<TwoPhaseProblem>;
  /** The number of steps before the tests, and after them. Default 10. */
  readonly steps?: number;
}

const TEST_DROP: TwoPhaseProblem = {
  geometry: 'axisymmetric',
  sides: [
    { from: [0, 0], kind: 'wall', slipLength: 0.1, wetting: { angle: 65 } },
    { from: [4, 0], kind: 'symmetry', exit: true },
    { from: [4, 3], kind: 'wall', exit: true },
    { from: [0, 3], kind: 'axis' },
  ],
  interfaces: [{ path: (s) => [Math.cos((s * Math.PI) / 2), Math.sin((s * Math.PI) / 2)] }],
  inner: { density: 1, viscosity: 1 },
  outer: 'passive',
  tension: 1,
  tolerance: 3e-3,
};
/** The steps of the tests aim at a time this many capillary times away. */
const HORIZON = 100;
/** The relative size of a finite difference, and the error that is allowed against it. A `frozen` upwind coefficient leaves less. */
const DIFFERENCE = 1e-6;
const JACOBIAN_ERROR = 1e-3;
const GREATEST_DRIFT = 1e-12;
/** The corrections of all steps, in tolerances. */
const STEP_CORRECTIONS = 0.01;
/** A remesh may change a number by this many tolerances of the greatest size that it has had. */
const REMESH_CHANGE = 10;

/** The parts' terms, and a term for each of their laws. */
function termsUnderTest({ flow, materials, bound, partFields }: Discretisation): Terms[] {
  const { interfaces, velocity } = flow;
  const push = dot(velocity.test, [1, 1]);
  return [
    ...bound.flatMap(({ terms = [], sources = [] }) => [
      terms,
      ...sources.map(({ field: name, rate, on }) => {
        const { field } = partFields.get(name);
        return (on ?? field.domain).integral(math`${rate} * ${field.test}`);
      }),
    ]),
    interfaces.integral(math`${sum([materials.relativeTension, materials.volumeFlux])} * ${push}`),
    materials.viscousCells.map((cells, index) => cells.integral(math`${materials.viscosities[index]} * ${push}`)),
    flow.setting.ends.map((end) => flow.endPoint(end).integral(math`${materials.wetting(end.side)} * ${push}`)),
  ];
}

/** Compares the Jacobian with central differences, along one direction in each field that a part can read. */
function* jacobianFailures(discretisation: Discretisation): Generator<string> {
  const { flow, partFields } = discretisation;
  for (const terms of termsUnderTest(discretisation)) {
    if ([terms].flat(Infinity as 1).length === 0) continue;
    const system = problem({ unknowns: discretisation.unknowns, terms });
    const state = system.read();
    const jacobian = system.jacobian();
    const [least, most] = extent(system.residual());
    for (const field of [flow.velocity, ...partFields.list.map((own) => own.field)]) {
      const [start, end] = system.rangeOf(field);
      const [low, high] = extent(field.values);
      const size = DIFFERENCE * (Math.max(high, -low) || 1);
      const direction = state.map((_, k) => (k >= start && k < end ? size * (1 + Math.sin(k) / 2) : 0));
      const [ahead, behind] = [1, -1].map((sign) => {
        system.write(state.map((value, k) => value + sign * direction[k]));
        return system.residual();
      });
      system.write(state);
      const differences = ahead.map((value, k) => (value - behind[k]) / 2);
      const errors = jacobian.multiply(direction).map((value, k) => Math.abs(value - differences[k]));
      const scale = extent(differences.map(Math.abs))[1] + DIFFERENCE ** 1.5 * Math.max(most, -least);
      const error = extent(errors)[1] / scale;
      if (error > JACOBIAN_ERROR) {
        yield `The Jacobian by "${field.name}" is off by ${error.toPrecision(2)} of its size: is a factor frozen, or read by a plain function?`;
      }
    }
  }
}

function* budgetFailures(flow: TwoPhaseFlow, start: TwoPhaseFlow, tolerance: number): Generator<string> {
  const first = start.measure().budgets;
  for (const [name, { total, supplied }] of Object.entries(flow.measure().budgets)) {
    const drift = Math.abs(total - supplied - first[name].total);
    if (drift > GREATEST_DRIFT * Math.max(Math.abs(total), Math.abs(first[name].total)))
      yield `The total "${name}" has drifted by ${drift}.`;
  }
  const { steps } = flow.corrections;
  if (steps > STEP_CORRECTIONS * tolerance)
    yield `A total needed corrections of ${steps.toPrecision(2)}: a term adds to it that is not declared as a source.`;
}

/** The least and greatest value of each controlled field. */
function rangesOf({ partFields }: Discretisation): [name: string, range: readonly number[], scale: number][] {
  return partFields.list.flatMap(({ name, field, spec: { error } }) =>
    error === 'follows' ? [] : [[name, extent(field.values), error.scale]],
  );
}

function* remeshFailures(stepper: Stepper): Generator<string> {
  const before = rangesOf(stepper.stage.discretisation);
  stepper.remesh(stepper.interfaceState());
  const after = rangesOf(stepper.stage.discretisation);
  for (const [index, [name, range, scale]] of before.entries()) {
    const change = Math.max(...range.map((value, k) => Math.abs(after[index][1][k] - value)));
    if (change > REMESH_CHANGE * stepper.setting.tolerance * Math.max(scale, ...range.map(Math.abs)))
      yield `A remesh changes the range of "${name}" by ${change.toPrecision(2)}: is its transfer right?`;
  }
}

/**
 * Tests a part against what the solver expects of it, on a short run, and gives what it found; nothing for a sound part.
 * - `jacobian`: the Jacobian of its terms, sources and laws agrees with finite differences.
 * - `budget`: its totals change only by its sources, and need next to no correction.
 * - `remesh`: a forced remesh keeps its fields.
 * - `resume`: a run that is saved and taken up is the same to the bit, which fails if the part keeps state of its own.
 * @param parts - The part, or a list with the others whose fields it reads.
 * @throws InputError if a declaration is wrong.
 * @example
 * ```ts
 * expect(checkPhysics(myPart)).toEqual([]);
 * ```
 */
export function checkPhysics(parts: Physics | readonly Physics[], options: PhysicsCheckOptions = {}): PhysicsFailure[] {
  checkKeys('checkPhysics', options, ['problem', 'steps']);
  const { steps = 10 } = options;
  const given = { ...TEST_DROP, ...options.problem, physics: [options.problem?.physics ?? [], parts].flat() };
  const setting = settingOf(given);
  const limit = (HORIZON * setting.length) / setting.speed;
  const advance = (flow: TwoPhaseFlow): TwoPhaseFlow => {
    for (let step = 0; step < steps && flow.time < limit; step++) flow.advance(limit);
    return flow;
  };
  const failures: PhysicsFailure[] = [];
  const record = (check: PhysicsCheck, messages: Iterable<string>): void => {
    for (const message of new Set(messages)) failures.push({ check, message });
  };
  try {
    const flow = advance(twoPhase(given));
    record('budget', budgetFailures(flow, twoPhase(given), setting.tolerance));
    const saved = flow.save();
    const stepper = new Stepper(setting, saved);
    stepper.step(2 * limit, stepper.interfaceState());
    record('jacobian', jacobianFailures(stepper.stage.discretisation));
    record('remesh', remeshFailures(stepper));

    const [alone, resumed] = [flow, twoPhase(given, saved)].map((each) => {
      advance(each).remesh();
      return JSON.stringify([advance(each).measure(), each.save().levels]);
    });
    if (alone !== resumed)
      record('resume', ['A resumed run differs from one left alone: the part keeps state outside its fields.']);
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
    record(/The total/.test(error.message) ? 'budget' : 'run', [error.message]);
  }
  return failures;
}
