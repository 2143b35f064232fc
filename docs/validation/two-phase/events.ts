// A drip and a bounce of the laboratory's cases, at fractions of the default cutting length.
import { readFileSync } from 'node:fs';
import { parseCase, readCaseData, run, type Summary } from 'meniscus/mcl-surfactant';

/** The default cutting length over the reference length, at a tolerance. */
const defaultCut = (tolerance: number): number => Math.min(0.02, 0.01 * Math.sqrt(tolerance / 1e-3));

function summaryOf(name: string, share: number): Summary {
  const data = readCaseData(readFileSync(`examples/cases/lab/${name}.yaml`));
  const { scales, case: filled } = parseCase(data);
  const cutLength = share * defaultCut(Number(filled.scheme!.tolerance)) * scales.length;
  const { summary } = run(filled, { set: { 'scheme.cutLength': cutLength } });
  if (summary.status !== 'finished') throw new Error(summary.message);
  return summary;
}

/** The volume of the drop that falls from the tap, in m³. */
export function drip(share: number): { volume: number } {
  return { volume: summaryOf('dripping', share).events!.find(({ kind }) => kind === 'pinchOff')!.volumes[0] };
}

/** The time from touch-down to lift-off, over √(ρR³/γ). */
export function bounce(share: number): { contact: number } {
  const { events, scales } = summaryOf('bounce', share);
  const [landing, leaving] = ['touchDown', 'liftOff'].map((wanted) => events!.find(({ kind }) => kind === wanted)!.t);
  return { contact: (leaving - landing) / scales.time };
}
