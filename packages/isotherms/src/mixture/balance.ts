// The coverages of a mixture in equilibrium with its solution.
import { InputError } from '@meniscus/core';

/** The laws that the search needs. */
interface Laws {
  energy(coverages: readonly number[]): number;
  potentials(coverages: readonly number[]): number[];
  convexity(coverages: readonly number[]): number[][];
}

/** The solution of a symmetric system by elimination, or nothing if its matrix is not positive definite. */
export function solveDefinite(matrix: readonly (readonly number[])[], right: readonly number[]): number[] | undefined {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [i, pivot] of rows.entries()) {
    if (!(pivot[i] > 0)) return undefined;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  }
  return rows.map((row, i) => row.at(-1)! / row[i]);
}

/** Minimises the convex e − Σ wᵢθᵢ ln aᵢ by Newton's method, in steps that keep each coverage positive. */
export function balancedCoverages(
  at: Laws,
  capacities: readonly number[],
  activities: readonly number[],
  held: readonly (number | undefined)[],
): number[] {
  if (activities.some(Number.isNaN)) throw new InputError('An activity is not a number.', { key: 'activity' });
  const free = [...capacities.keys()].filter((i) => held[i] === undefined && activities[i] > 0);
  const objective = (trial: readonly number[]): number =>
    free.reduce((total, i) => total - capacities[i] * trial[i] * Math.log(activities[i]), at.energy(trial));
  let coverages = activities.map((activity, i) => held[i] ?? 1e-6 * Math.max(0, Math.min(activity, 1)));
  for (let iteration = 0; iteration < 500; iteration++) {
    const [potentials, convexity] = [at.potentials(coverages), at.convexity(coverages)];
    const drives = free.map((i) => capacities[i] * (Math.log(activities[i]) - potentials[i]));
    const steps = solveDefinite(
      free.map((i) => free.map((j) => convexity[i][j])),
      drives,
    );
    if (!steps || free.every((i, k) => Math.abs(steps[k]) < 1e-15 * coverages[i] || Math.abs(drives[k]) < 1e-13)) break;
    const moved = (share: number): number[] =>
      coverages.map((coverage, i) => {
        const step = share * (steps[free.indexOf(i)] ?? 0);
        return step >= -coverage / 2 ? coverage + step : coverage ** 2 / (-4 * step);
      });
    let share = 1;
    const least = objective(coverages);
    while (share > 1e-12 && !(objective(moved(share)) <= least + 1e-14 * Math.abs(least))) share /= 2;
    if (share <= 1e-12) break;
    coverages = moved(share);
  }
  return coverages;
}
