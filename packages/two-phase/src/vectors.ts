/** sum += weight (a − b). */
export function addDifference(sum: Float64Array, weight: number, a: Float64Array, b: Float64Array): void {
  for (let k = 0; k < sum.length; k++) sum[k] += weight * (a[k] - b[k]);
}

/** out = a x + b (y − x). */
export function combine(out: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = a * x[k] + b * (y[k] - x[k]);
}

/** √Σ shares (a − b)², where a node has one share and `components` values. */
export function weightedDistance(shares: Float64Array, components: number, a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += shares[(k / components) | 0] * (a[k] - b[k]) ** 2;
  return Math.sqrt(total);
}

/** The values of some nodes in turn, `stride` for each. */
export function picked(values: Float64Array, nodes: ArrayLike<number>, stride: number): Float64Array {
  const out = new Float64Array(stride * nodes.length);
  for (let k = 0; k < out.length; k++) out[k] = values[stride * nodes[(k / stride) | 0] + (k % stride)];
  return out;
}
