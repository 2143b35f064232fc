import { checkKeys, InputError, NumericalError } from '@meniscus/core';
import type { AnyField, Field } from '@meniscus/spaces';
import type { Problem } from '../problem.js';
import { Block, type BoundaryResponse } from './block.js';
import { ChordIteration, chordKeys, type ChordOptions } from './iteration.js';

/** The second and later sweeps together must be on course to gain this factor. */
const LEAST_GAIN = 0.09;
/** After a first sweep has proved enough, so many solves go unchecked, while later blocks move by under `TRUSTED_CHANGE` times as much. */
const MOST_UNCHECKED = 15;
const TRUSTED_CHANGE = 4;
/** After a further failure of sweeps, they pause so many times as long. */
const LONGER_PAUSE = 8;

/** How far a {@link BlockIteration} goes with its sweeps. The dearer the whole problem's factors, the further it should. */
export interface BlockOptions {
  /** The most sweeps of one solve, at least 2. Default 3. */
  readonly sweeps?: number;
  /** A sweep whose first block moves by under so many tolerances shows that the one before had converged. Default 3. */
  readonly slack?: number;
  /** After sweeps have failed, so many further solves take the whole problem. Default 32. */
  readonly pause?: number;
  /** If `false`, the whole problem is never factored, and a failure of sweeps is one of the solve. */
  readonly mayCouple?: boolean;
  /** What the first block is to expect of later ones. */
  readonly responses?: readonly BoundaryResponse[];
  /** Fields that only serve the others. A later block of these alone stops at the tolerance, whatever `reduction` asks. */
  readonly auxiliary?: readonly AnyField[];
}

/**
 * A {@link ChordIteration} for a problem whose fields fall into weakly coupled blocks, such as a flow and what it carries.
 * It solves the blocks in turn (nonlinear Gauss-Seidel), and each has its own factors, which are far smaller than those of
 * the whole. A second sweep checks the first. While that keeps finding nothing to change, it is made only in every sixteenth
 * solve. Where sweeps converge slowly or fail, the whole problem is solved at once.
 * @example
 * ```ts
 * const iteration = new BlockIteration(heatedFlow, [[velocity, pressure], [temperature]]);
 * iteration.solve({ weights, tolerance: 1e-8 });
 * ```
 */
export class BlockIteration {
  readonly #problem: Problem;
  readonly #lists: readonly (readonly AnyField[])[];
  readonly #options: Required<BlockOptions>;
  readonly #whole: ChordIteration;
  readonly #guess: Float64Array;
  #blocks?: readonly Block[];
  /** The solves left that take the whole problem, and their number after the next failure. */
  #paused = 0;
  #pause: number;
  /** The solves left that need no second sweep, their number last time, and the change up to which that holds. */
  #trust = { left: 0, granted: 0, change: 0 };

  /** Each unknown must be in a block, and may be in several. A block should depend on later ones only weakly. */
  constructor(problem: Problem, blocks: readonly (readonly AnyField[])[], options: BlockOptions = {}) {
    checkKeys('BlockIteration', options, ['sweeps', 'slack', 'pause', 'mayCouple', 'responses', 'auxiliary']);
    const { sweeps = 3, slack = 3, pause = 32, mayCouple = true, responses = [], auxiliary = [] } = options;
    if (!(sweeps >= 2)) throw new InputError(`sweeps must be at least 2, not ${sweeps}.`, { key: 'sweeps' });
    const { reduction, names, definition } = problem.parts;
    const listed = blocks.flat();
    const missing = reduction.fields.findIndex((field) => !listed.includes(field));
    if (missing >= 0) throw new InputError(`The unknown "${names[missing]}" is in no block.`, { key: 'blocks' });
    const stray = listed.find((field) => !reduction.fields.includes(field as Field));
    if (stray) throw new InputError(`Field ${stray.name} is not an unknown of this problem.`, { key: 'blocks' });
    if (definition.solver && blocks.length > 1)
      throw new InputError('Blocks are factored, so their problem can have no solver of its own.', { key: 'solver' });
    const early = responses.find(({ field }) => blocks[0].includes(field) || !listed.includes(field));
    if (early)
      throw new InputError(`Field ${early.field.name} has a response, so it belongs in a later block.`, {
        key: 'responses',
      });
    this.#options = { sweeps, slack, pause, mayCouple, responses, auxiliary };
    this.#pause = pause;
    this.#problem = problem;
    this.#lists = blocks;
    this.#whole = new ChordIteration(problem);
    this.#guess = new Float64Array(problem.size);
  }

  /** Whether sweeps have failed lately, so that the next solve will take the whole problem at once. */
  get isCoupled(): boolean {
    return this.#paused > 0;
  }

  /** Forgets all that it has learnt, so that what follows does not depend on what came before. With `isCoupled`, it starts on the whole problem. */
  reset(isCoupled = false): void {
    this.#whole.reset();
    for (const { iteration } of this.#blocks ?? []) iteration.reset();
    const { pause } = this.#options;
    this.#pause = isCoupled ? LONGER_PAUSE * pause : pause;
    this.#paused = isCoupled ? pause : 0;
    this.#trust = { left: 0, granted: 0, change: 0 };
  }

  /** Solves in place, from the fields' present values. Throws a `NumericalError` if the iteration does not converge. */
  solve(options: ChordOptions): void {
    checkKeys('BlockIteration.solve', options, chordKeys);
    if (this.#lists.length === 1 || this.isCoupled || options.weights?.length !== this.#problem.size) {
      this.#paused = Math.max(0, this.#paused - 1);
      return this.#whole.solve(options);
    }
    this.#problem.read(this.#guess);
    if (this.#converges(options)) return;
    this.#problem.write(this.#guess);
    if (!this.#options.mayCouple) throw new NumericalError('The sweeps over the blocks did not converge.');
    this.#paused = this.#pause;
    this.#pause = LONGER_PAUSE * this.#options.pause;
    this.#whole.solve({ ...options, refresh: true });
  }

  #converges(options: ChordOptions): boolean {
    try {
      return this.#sweep(options);
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  #sweep(options: ChordOptions): boolean {
    const { sweeps: most, slack, responses, auxiliary } = this.#options;
    const [first, ...others] = (this.#blocks ??= this.#lists.map((fields, k) =>
      // What a later block solves again follows the responses only roughly in the first, so its change there says nothing.
      k === 0 && responses.length > 0
        ? new Block(this.#problem, fields, responses, this.#lists.slice(1).flat())
        : new Block(this.#problem, fields),
    ));
    const isAuxiliary = (k: number): boolean => this.#lists[k + 1].every((field) => auxiliary.includes(field));
    const solveOthers = (given: ChordOptions): number =>
      Math.max(...others.map((block, k) => block.solve(isAuxiliary(k) ? { ...given, reduction: 1 } : given)));
    const trust = this.#trust;
    let moved = first.solve(options);
    const change = solveOthers(options);
    moved = Math.max(moved, change);
    if (trust.left-- > 0 && change <= trust.change) return true;
    const again = { ...options, refresh: false, reduction: 1 };
    for (let sweeps = 2; sweeps <= most; sweeps++) {
      const before = moved;
      moved = first.solve(again);
      const isSettled = moved <= slack * options.tolerance;
      // With a response, the first sweep has not yet seen the error of the guess in its field.
      const isJudged = sweeps > 2 || responses.length === 0;
      if (!isSettled && isJudged && moved > LEAST_GAIN ** (1 / (most - 1)) * before) break;
      solveOthers(again);
      const granted = isSettled && sweeps === 2 ? Math.min(MOST_UNCHECKED, 2 * trust.granted + 1) : 0;
      this.#trust = { left: granted, granted, change: TRUSTED_CHANGE * change };
      if (isSettled || (moved * moved) / before <= options.tolerance) return true;
    }
    return false;
  }
}
