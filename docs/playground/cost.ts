import type { ResolvedCase } from 'meniscus/mcl-surfactant';

/** A slip length below this fraction of the drop's radius needs a mesh that is graded toward the contact line. */
const SHORT_SLIP = 0.03;
/** Below this tolerance, even the paper's drop takes seconds. */
const FINE_TOLERANCE = 5e-5;
/** The same for a drop in three dimensions. */
const SPATIAL_TOLERANCE = 1e-2;
/** The steps times the squared segments of scheme paper that take about five seconds. */
const PAPER_WORK = 2e6;

/** Whether a case can be expected to take more than a few seconds. */
export function isSlow({ model: { scheme, wall, drop, time, setup, spatial } }: ResolvedCase): boolean {
  if (scheme.name === 'paper') return (time.end / scheme.step) * scheme.segments ** 2 > PAPER_WORK;
  return (
    (spatial !== undefined && scheme.tolerance < SPATIAL_TOLERANCE) ||
    setup?.topology === 'free' ||
    setup?.kind === 'custom' ||
    wall.slipLength < SHORT_SLIP * drop.radius ||
    scheme.tolerance < FINE_TOLERANCE
  );
}

/** What makes a case faster. */
export function speedAdvice({ model: { scheme } }: ResolvedCase): string {
  const change = scheme.name === 'paper' ? 'use fewer segments' : 'raise the tolerance';
  return `For a faster run, ${change} or shorten the end time, under “Time and accuracy”.`;
}
