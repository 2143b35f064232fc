/** The most differences that are kept. */
const DEPTH = 8;
/** A difference serves its own sequence and so many after it. */
const LIFETIME = 2;
/** A difference is left out if newer ones span all but this fraction of its square. One of an earlier sequence is less exact. */
const LEAST_NEW = { present: 1e-10, earlier: 1e-2 };

/** The change of the weighted update from one round to the next, with the matching change of the result. */
interface Difference {
  readonly update: Float64Array;
  readonly result: Float64Array;
  /** The products of its update with itself, and then with those of the older differences. */
  readonly products: Float64Array;
  /** The product of its update with the latest one. */
  overlap: number;
  sequence: number;
}

/**
 * Anderson mixing of a fixed-point iteration x ← x − update, in a weighted Euclidean norm. The guesses of successive time
 * steps err in much the same directions, so a sequence starts with the differences of those just before it.
 */
export class AndersonMixing {
  /** Newest first. Those from `#kept` on are spare. */
  readonly #history: Difference[] = [];
  readonly #weights: Float64Array;
  /** The weighted update and the result of the round before. */
  readonly #lastUpdate: Float64Array;
  readonly #lastResult: Float64Array;
  #kept = 0;
  #sequence = 0;

  constructor(size: number) {
    this.#weights = new Float64Array(size);
    this.#lastUpdate = new Float64Array(size);
    this.#lastResult = new Float64Array(size);
  }

  /** Drops all differences, since the updates will be found in another way. */
  forget(): void {
    this.#kept = 0;
  }

  /** Begins a new sequence with its first update, and improves the result of that. Kept differences keep their weights. */
  start(update: Float64Array, result: Float64Array, weights: Float64Array): void {
    const history = this.#history;
    this.#sequence++;
    while (this.#kept > 0 && history[this.#kept - 1].sequence < this.#sequence - LIFETIME) this.#kept--;
    if (this.#kept === 0) this.#weights.set(weights);
    multiply(this.#lastUpdate, update, this.#weights);
    this.#lastResult.set(result);
    for (let k = 0; k < this.#kept; k++) history[k].overlap = dot(history[k].update, this.#lastUpdate);
    this.#improve(result);
  }

  /** Takes the next update and its result, and replaces that by the best combination of all results so far. */
  mix(update: Float64Array, result: Float64Array): void {
    const { length } = update;
    const history = this.#history;
    this.#kept = Math.min(this.#kept + 1, DEPTH);
    const fresh = history.splice(this.#kept - 1, 1)[0] ?? {
      update: new Float64Array(length),
      result: new Float64Array(length),
      products: new Float64Array(DEPTH),
      overlap: 0,
      sequence: 0,
    };
    history.unshift(fresh);
    fresh.sequence = this.#sequence;
    fresh.products[0] = this.#takeDifferences(update, result, fresh);
    for (let k = 0; k < this.#kept; k++) {
      const overlap = dot(history[k].update, this.#lastUpdate);
      if (k > 0) fresh.products[k] = overlap - history[k].overlap;
      history[k].overlap = overlap;
    }
    this.#improve(result);
  }

  /** Least squares by Cholesky's factors of the products, newest first, so that it is an older difference which is left out. */
  #improve(result: Float64Array): void {
    const history = this.#history;
    const used: number[] = [];
    const rows: number[][] = [];
    const shares: number[] = [];
    for (let k = 0; k < this.#kept; k++) {
      const { products, overlap, sequence } = history[k];
      const row: number[] = [];
      let square = products[0];
      let share = overlap;
      for (let i = 0; i < used.length; i++) {
        let entry = history[used[i]].products[k - used[i]];
        for (let j = 0; j < i; j++) entry -= rows[i][j] * row[j];
        row.push(entry / rows[i][i]);
        square -= row[i] * row[i];
        share -= row[i] * shares[i];
      }
      if (!(square > (sequence === this.#sequence ? LEAST_NEW.present : LEAST_NEW.earlier) * products[0])) continue;
      row.push(Math.sqrt(square));
      used.push(k);
      rows.push(row);
      shares.push(share / Math.sqrt(square));
    }
    for (let i = used.length - 1; i >= 0; i--) {
      const share = shares[i] / rows[i][i];
      for (let j = 0; j < i; j++) shares[j] -= rows[i][j] * share;
      subtractMultiple(result, share, history[used[i]].result);
    }
  }

  /** Gives the squared norm of the change of the update. */
  #takeDifferences(update: Float64Array, result: Float64Array, difference: Difference): number {
    const { update: updateChange, result: resultChange } = difference;
    const weights = this.#weights;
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

function multiply(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = a[k] * b[k];
}

/** In two sums, which do not wait for each other. */
function dot(a: Float64Array, b: Float64Array): number {
  const end = a.length & ~1;
  let even = end < a.length ? a[end] * b[end] : 0;
  let odd = 0;
  for (let k = 0; k < end; k += 2) {
    even += a[k] * b[k];
    odd += a[k + 1] * b[k + 1];
  }
  return even + odd;
}

export function subtractMultiple(target: Float64Array, factor: number, other: Float64Array): void {
  for (let k = 0; k < target.length; k++) target[k] -= factor * other[k];
}
