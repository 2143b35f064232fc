/** The base of every error that Meniscus throws on purpose. Its message is one sentence that names the cause. */
export class MeniscusError extends Error {
  /** The name of the error's class. */
  override readonly name: string = 'MeniscusError';
}

/** Where a piece of bad input stands. */
export interface InputPlace {
  /** The dotted path of a key, or the name of an argument. */
  readonly key?: string;
  /** The line of a file, counted from 1. */
  readonly line?: number;
}

/** Input that is wrong, ambiguous or past a stated limit. */
export class InputError extends MeniscusError {
  /** The name of the error's class. */
  override readonly name: string = 'InputError';
  /** The key or argument at fault, where there is one. */
  readonly key: string | undefined;
  /** The line at fault, counted from 1, where there is one. */
  readonly line: number | undefined;

  /** The message names the place too: `place` repeats it for programs. */
  constructor(message: string, place: InputPlace = {}) {
    super(message);
    this.key = place.key;
    this.line = place.line;
  }
}

/** A computation that cannot go on: a singular matrix, a folded mesh, an iteration that does not converge. */
export class NumericalError extends MeniscusError {
  /** The name of the error's class. */
  override readonly name: string = 'NumericalError';
}

/**
 * The machine refused something that the work needs: memory, disk space, or permission to run WebAssembly. Neither the
 * input nor the numerics is at fault, so the same work may succeed later or elsewhere.
 */
export class ResourceError extends MeniscusError {
  /** The name of the error's class. */
  override readonly name: string = 'ResourceError';
}

/** Why a simulation ended before its end time. `physics` means that a user's physics part ended it. */
export type StopReason =
  'film' | 'liftOff' | 'pinchOff' | 'touchedWall' | 'zeroTension' | 'dried' | 'numerical' | 'physics';

/** A simulation met a physical or numerical end. Its state is still that of the last accepted step. */
export class StoppedError extends NumericalError {
  /** The name of the error's class. */
  override readonly name: string = 'StoppedError';
  /** The kind of end. */
  readonly reason: StopReason;

  /** The message gives the cause and what to try. */
  constructor(reason: StopReason, message: string) {
    super(message);
    this.reason = reason;
  }
}
