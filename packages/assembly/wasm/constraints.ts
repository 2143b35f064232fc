// Between the free unknowns y and all values x of the unknown fields.
import { Ints, Reals } from './arrays';

/** The `Expansion` of src/reduction.ts. */
@unmanaged
class Expansion {
  direct: Ints;
  starts: Ints;
  indices: Ints;
  weights: Reals;
}

/** y from x. */
export function pick(free: Ints, count: i32, x: Reals, y: Reals): void {
  for (let k = 0; k < count; k++) y[k] = x[free[k]];
}

/** x = lift + P y. */
export function expand(expansion: Expansion, total: i32, lift: Reals, y: Reals, x: Reals): void {
  const direct = expansion.direct;
  const starts = expansion.starts;
  for (let value = 0; value < total; value++) {
    let sum = lift[value];
    const unknown = direct[value];
    if (unknown >= 0) sum += y[unknown];
    else for (let k = starts[value]; k < starts[value + 1]; k++) sum += expansion.weights[k] * y[expansion.indices[k]];
    x[value] = sum;
  }
}

/** y += Qᵀ x. */
export function restrict(expansion: Expansion, total: i32, x: Reals, y: Reals): void {
  const direct = expansion.direct;
  const starts = expansion.starts;
  for (let value = 0; value < total; value++) {
    const unknown = direct[value];
    const part = x[value];
    if (unknown >= 0) y[unknown] += part;
    else for (let k = starts[value]; k < starts[value + 1]; k++) y[expansion.indices[k]] += expansion.weights[k] * part;
  }
}
