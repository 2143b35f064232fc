// The outputs that physics parts and set-ups add to a run.
import type { ExtraOutput, Row, Summary } from '../simulation/api.js';

/** The columns of the standard losses, with their names. */
const LOSSES: Readonly<Record<string, string>> = {
  lossViscous: 'viscous',
  lossWall: 'wall slip',
  lossContactLine: 'contact line',
  lossAdsorption: 'adsorption',
  lossBulkDiffusion: 'bulk diffusion',
  lossSurfaceDiffusion: 'surface diffusion',
};

/** The outputs of one kind that a run has beyond the standard ones. The number of a set-up's curve is none to draw. */
export function extrasOf({ outputs = [], events }: Summary, on: ExtraOutput['on']): ExtraOutput[] {
  return outputs.filter((output) => output.on === on && !(events && output.name === 'curve'));
}

/** The columns of a run's losses, with their names: the standard ones, and each further one whose name opens with `loss`. */
export function lossesOf(summary: Summary): Record<string, string> {
  const own = extrasOf(summary, 'series').filter(
    ({ name, unit }) => /^loss\p{Lu}/u.test(name) && unit === summary.units.lossViscous,
  );
  return { ...LOSSES, ...Object.fromEntries(own.map(({ name, label }) => [name, label])) };
}

/** The further columns that get a chart, in groups that share one: a greatest and a least value, or one column alone. */
export function extraHistories(summary: Summary): { label: string; columns: Record<string, string> }[] {
  const losses = lossesOf(summary);
  const all = extrasOf(summary, 'series').filter(({ name }) => !(name in losses));
  const renamed = (name: string, from: RegExp, to: string): string | undefined =>
    all.find((other) => from.test(name) && other.name === name.slice(0, -2) + to)?.name;
  return all.flatMap(({ name, label }) => {
    if (renamed(name, /(\.m|M)in$/, 'ax')) return [];
    const least = renamed(name, /(\.m|M)ax$/, 'in');
    return least
      ? { label: label.replace(/^greatest /, ''), columns: { [name]: 'greatest', [least]: 'least' } }
      : { label, columns: { [name]: '' } };
  });
}

/** For each of a run's surfactants, the fluid that dissolves it. */
export function solventsOf({ case: given }: Summary): string[] {
  const all = given.surfactant ? [given.surfactant] : Object.values((given.units === 'SI' && given.surfactants) || {});
  return all.map(({ solubleIn = 'none' }) => solubleIn);
}

/** Whether the drop dissolves a surfactant, and whether the ambient fluid does. */
export function dissolvesOf(summary: Summary): [drop: boolean, ambient: boolean] {
  const has = (fluid: string): boolean => solventsOf(summary).some((own) => own === fluid || own === 'both');
  return [has('drop'), has('ambient')];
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
