import { InputError, NumericalError } from '@meniscus/core';

export function dot(x: Float64Array, y: Float64Array): number {
  const size = x.length;
  let even = size & 1 ? x[size - 1] * y[size - 1] : 0;
  let odd = 0;
  for (let i = 1; i < size; i += 2) {
    even += x[i - 1] * y[i - 1];
    odd += x[i] * y[i];
  }
  return even + odd;
}

/** The largest magnitude; NaN if any entry is. */
export function maxNorm(x: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** The Euclidean norm, also where the squares would overflow or underflow. */
export function norm(x: Float64Array): number {
  const square = dot(x, x);
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square);
  const unit = maxNorm(x);
  if (!(unit > 0 && unit < Infinity)) return unit;
  return unit * Math.sqrt(x.reduce((sum, value) => sum + (value / unit) ** 2, 0));
}

/** y += a x */
export function addScaled(y: Float64Array, a: number, x: Float64Array): void {
  const size = y.length;
  if (size & 1) y[size - 1] += a * x[size - 1];
  for (let i = 1; i < size; i += 2) {
    y[i - 1] += a * x[i - 1];
    y[i] += a * x[i];
  }
}

/** x *= a */
export function scale(x: Float64Array, a: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= a;
}

/** Refuses a vector with an entry that is NaN or infinite. */
export function checkFinite(vector: ArrayLike<number>, key: string): void {
  for (let i = 0; i < vector.length; i++) {
    if (!Number.isFinite(vector[i])) throw new NumericalError(`Entry ${i} of "${key}" is ${vector[i]}.`);
  }
}

/** Refuses a relative tolerance that is not between 0 and 1. */
export function checkTolerance(tolerance: number): void {
  if (!(tolerance >= 0 && tolerance < 1)) {
    throw new InputError(`"tolerance" must be at least 0 and less than 1, not ${tolerance}.`, { key: 'tolerance' });
  }
}

/** Refuses an option that is not a positive whole number. */
export function checkCount(count: number, key: string): void {
  if (!(Number.isInteger(count) && count > 0)) {
    throw new InputError(`"${key}" must be a positive whole number, not ${count}.`, { key });
  }
}
