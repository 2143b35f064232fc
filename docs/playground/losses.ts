import type { Row, Summary } from 'meniscus/mcl-surfactant';
import { cell, LEAST_LOSS, lossesOf, unitOf } from './display.js';

/**
 * The total rate of loss in a row, in the unit that suits it. The loss by adsorption on a bare surface is unbounded, so
 * there the others are given as a lower bound.
 *
 * @param greatest - The greatest finite loss of the run, beside which a very small one is negligible.
 */
export function lossText(summary: Summary, row: Row, greatest: number): string {
  const columns = Object.keys(lossesOf(summary));
  const losses = columns.map((column) => cell(row, column));
  const total = losses.filter(Number.isFinite).reduce((sum, loss) => sum + loss, 0);
  const isNegligible = total <= LEAST_LOSS * greatest;
  const text = unitOf(summary, columns[0], total).text(total, 3);
  if (losses.includes(Infinity)) return isNegligible ? 'adsorption starts' : `over ${text}`;
  return isNegligible ? 'negligible' : text;
}
