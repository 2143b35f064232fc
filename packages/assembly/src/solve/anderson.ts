/** Anderson mixing of a fixed-point iteration x ← x − update, in a weighted Euclidean norm. */
export class AndersonMixing {
  /** Weighted differences of successive updates, kept orthogonal, with their squared norms and the matching differences of results. */
  readonly #history: { update: Float64Array; result: Float64Array; square: number }[] = [];
  /** The weighted update and the result of the round before. */
  readonly #lastUpdate: Float64Array;
  readonly #lastResult: Float64Array;
  #kept = 0;

  constructor(size: number) {
    this.#lastUpdate = new Float64Array(size);
    this.#lastResult = new Float64Array(size);
  }

  /** Begins a new sequence with its first update, and the result of that. */
  start(update: Float64Array, result: Float64Array, weights: Float64Array): void {
    const weighted = this.#lastUpdate;
    for (let k = 0; k < weighted.length; k++) weighted[k] = update[k] * weights[k];
    this.#lastResult.set(result);
    this.#kept = 0;
  }

  /** Takes the next update and its result, and replaces that by the best combination of all results so far. */
  mix(update: Float64Array, result: Float64Array, weights: Float64Array): void {
    const { length } = update;
    const fresh = (this.#history[this.#kept] ??= {
      update: new Float64Array(length),
      result: new Float64Array(length),
      square: 0,
    });
    const before = this.#takeDifferences(update, result, weights, fresh.update, fresh.result);
    for (const past of this.#history.slice(0, this.#kept)) {
      const overlap = dot(past.update, fresh.update) / past.square;
      subtractMultiple(fresh.update, overlap, past.update);
      subtractMultiple(fresh.result, overlap, past.result);
    }
    fresh.square = this.#kept > 0 ? dot(fresh.update, fresh.update) : before;
    // Differences that hold nothing new are dropped.
    if (fresh.square > 1e-12 * before) this.#kept++;
    for (const past of this.#history.slice(0, this.#kept))
      subtractMultiple(result, dot(past.update, this.#lastUpdate) / past.square, past.result);
  }

  /** Gives the squared norm of the change of the update. */
  #takeDifferences(
    update: Float64Array,
    result: Float64Array,
    weights: Float64Array,
    updateChange: Float64Array,
    resultChange: Float64Array,
  ): number {
    const lastUpdate = this.#lastUpdate;
    const lastResult = this.#lastResult;
    let square = 0;
    for (let k = 0; k < update.length; k++) {
      const weighted = update[k] * weights[k];
      const change = weighted - lastUpdate[k];
      square += change * change;
      updateChange[k] = change;
      resultChange[k] = result[k] - lastResult[k];
      lastUpdate[k] = weighted;
    }
    lastResult.set(result);
    return square;
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function subtractMultiple(target: Float64Array, factor: number, other: Float64Array): void {
  for (let k = 0; k < target.length; k++) target[k] -= factor * other[k];
}
