import { Conservation } from './conservation.js';
import type { CoupledProblem } from './coupled.js';
import { stepLimiter } from './forcing.js';
import { compileIntegrals, type StateIntegrals } from './integrals.js';
import type { Snapshot } from './measures.js';
import { StepSolver } from './step.js';
import { compileSnapshots } from './views.js';

/** All that is compiled for one mesh. */
export interface Stage<Problem extends CoupledProblem, View> {
  readonly discretisation: Problem;
  readonly solver: StepSolver;
  readonly conservation: Conservation;
  /** The time at which a planned step must end, so as not to pass over an event in a forcing, if there is one. */
  readonly respectForcing: ((from: number, to: number) => number) | undefined;
  integrals(): StateIntegrals;
  /** The interfaces, with the values on them. */
  profiles(): View;
  snapshot(): Snapshot;
}

function onFirstUse<Result>(compile: () => () => Result): () => Result {
  let compiled: (() => Result) | undefined;
  return () => {
    compiled ??= compile();
    return compiled();
  };
}

/** Call it while the mesh is as it was made, so that a resumed run measures errors as the first one did. */
export function stageOf<Problem extends CoupledProblem, View>(
  discretisation: Problem,
  compileProfiles: (discretisation: Problem) => () => View,
): Stage<Problem, View> {
  return {
    discretisation,
    solver: new StepSolver(discretisation),
    conservation: new Conservation(discretisation),
    respectForcing: stepLimiter(discretisation),
    integrals: compileIntegrals(discretisation),
    profiles: onFirstUse(() => compileProfiles(discretisation)),
    snapshot: onFirstUse(() => compileSnapshots(discretisation)),
  };
}
