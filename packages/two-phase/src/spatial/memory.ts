import { InputError } from '@meniscus/core';
import { Resolution } from '../meshing/resolution.js';
import { MEMORY, SPACE } from './constants.js';
import { coarseOptions } from './layout.js';
import type { SpatialSetting } from './setting.js';

/** The length of the meridian that the rings cover, over the reference length; the unknowns of a cell; and the shells around a drop. */
const TYPICAL = { reach: 1.4, unknowns: 28, shells: 5 };
/** What each field in a fluid adds with its boundary layers, as a fraction of the flow's memory. */
const PER_FIELD = 0.5;
const COARSEST = 0.02;

/** About the memory that a run takes at a tolerance, in bytes. */
function memoryAt(setting: SpatialSetting, tolerance: number): number {
  const { length, copies, meshesOuter, physics } = setting;
  const { size, sectors, layers, grading } = coarseOptions(setting, tolerance);
  const rimSize = SPACE.atLine * new Resolution({ ...setting, tolerance }).endSize(0) * Math.ceil(layers / 2);
  const [graded, even] = [
    Math.max(0, Math.log(size / rimSize) / Math.log(1 + grading)),
    (TYPICAL.reach * length) / size + sectors / 16,
  ];
  const outside = meshesOuter ? graded * layers + ((even + layers) * TYPICAL.shells) / Math.sqrt(grading) : 0;
  const unknowns = ((TYPICAL.unknowns * sectors) / copies) * ((graded + even) * layers + outside);
  const fields = [...physics.specs.values()].filter(({ on }) => on === 'inner' || on === 'outer').length;
  return MEMORY.fixed + MEMORY.factor * unknowns ** (4 / 3) * (1 + PER_FIELD * fields);
}

/** Refuses a run that would not fit in memory, and names a tolerance at which it would. */
export function checkMemory(setting: SpatialSetting): void {
  const needed = memoryAt(setting, setting.tolerance);
  if (needed <= MEMORY.most) return;
  const round = [-7, -6, -5, -4, -3, -2].flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  const fitting = round.find(
    (own) => own > setting.tolerance && own <= COARSEST && memoryAt(setting, own) <= MEMORY.most,
  );
  throw new InputError(
    `tolerance ${setting.tolerance} would need about ${Number((needed / 1e9).toPrecision(2))} GB in three dimensions, and the limit is ` +
      `${MEMORY.most / 1e9} GB: ${fitting ? `${fitting} would fit` : 'no tolerance fits, so give a longer slip length or fewer fields'}.`,
    { key: 'tolerance' },
  );
}
