// The outputs that physics parts and set-ups add to a run.
import type { ExtraOutput, Row, Summary } from '../simulation/api.js';

/** The outputs of one kind that a run has beyond the standard ones. The number of a set-up's curve is none to draw. */
export function extrasOf({ outputs = [], events }: Summary, on: ExtraOutput['on']): ExtraOutput[] {
  return outputs.filter((output) => output.on === on && !(events && output.name === 'curve'));
}

/** A row's value in any column; NaN if it has none. */
export function cell(row: Row, column: string): number {
  return (row as Row & Readonly<Record<string, number | undefined>>)[column] ?? NaN;
}

/**
 * Whether a part's field is to be drawn in the drop, and in the ambient fluid. It is 0 in a fluid where it does not live,
 * which must not stretch its colour scale.
 */
export function phasesOf(values: Float64Array, cells: Int32Array, phase: Int32Array): boolean[] {
  const nodesPerCell = cells.length / phase.length;
  const lives = [false, false];
  for (let index = 0; index < phase.length; index++) {
    const nodes = cells.subarray(index * nodesPerCell, (index + 1) * nodesPerCell);
    lives[phase[index]] ||= nodes.every((node) => values[node] !== 0);
  }
  // A part's field is more often in the drop, so that is drawn if the field is zero everywhere.
  return [lives[0] || !lives[1], lives[1]];
}
