/** Adds each output, summed over a batch of `count` entities, to its total. */
export function sumOutputs(totals: usize, count: usize, batch: usize, stride: usize): void {
  const end = batch + (count >> 1) * stride;
  for (let slot: usize = 0; slot < stride; slot += 16, totals += 8) {
    let from = batch + slot;
    let sum = f64x2.splat(0);
    for (; from < end; from += stride) sum = f64x2.add(sum, v128.load(from));
    const last = count & 1 ? load<f64>(from) : 0;
    store<f64>(totals, load<f64>(totals) + (f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + last));
  }
}

/** Copies out the outputs of each entity in turn. */
export function listOutputs(to: usize, count: usize, batch: usize, stride: usize): void {
  for (let k: usize = 0; k < count; k++) {
    for (let from = batch + (k >> 1) * stride + ((k & 1) << 3), end = from + stride; from < end; from += 16, to += 8) {
      store<f64>(to, load<f64>(from));
    }
  }
}

/** Whether all of `count` numbers are finite: only then is x − x always 0. */
export function allFinite(values: usize, count: usize): bool {
  const end = values + 8 * count;
  let bits = f64x2.splat(0);
  for (; values + 32 <= end; values += 32) {
    const a = v128.load(values);
    const b = v128.load(values, 16);
    bits = v128.or(bits, v128.or(f64x2.sub(a, a), f64x2.sub(b, b)));
  }
  for (; values < end; values += 8) {
    const a = v128.load64_zero(values);
    bits = v128.or(bits, f64x2.sub(a, a));
  }
  return !v128.any_true(bits);
}
