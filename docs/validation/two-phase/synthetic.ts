// Noisy measurements of `calibration.yaml`, and guesses that are three times off.
import { run } from 'meniscus/mcl-surfactant';
import { readFileSync } from 'node:fs';

export const CALIBRATION_CASE = 'examples/cases/calibration.yaml';
export const TRUTH: Readonly<Record<string, number>> = {
  'wall.slipLength': 1e-6,
  'wall.lineFriction': 0.3,
  'surfactant.desorptionRate': 5,
};
export const GUESSES = ['wall.slipLength=3 µm', 'wall.lineFriction=0.1 Pa s', 'surfactant.desorptionRate=15'];

/** A table of 60 radii with a noise of 2 µm, from a run at a finer tolerance than the case's; with heights, if asked. */
export function noisyRadii(seed: number, withHeights = false): string {
  const uniform = (): number => ((seed = (seed * 1664525 + 1013904223) % 2 ** 32) + 1) / 2 ** 32;
  const gaussian = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const times = Array.from({ length: 60 }, (_, k) => 0.5 * 200 ** (k / 59 - 1));
  const { rows } = run(readFileSync(CALIBRATION_CASE), { set: { 'time.outputs': times, 'scheme.tolerance': 3e-4 } });
  const lines = times.map((time) => {
    const { contactRadius, height } = rows.find(({ t }) => t > time * (1 - 1e-9))!;
    return [
      time,
      ...[contactRadius, ...(withHeights ? [height] : [])].map((value) => value + 2e-6 * gaussian()),
    ].join();
  });
  return [`time (s),radius (m)${withHeights ? ',height (m)' : ''}`, ...lines].join('\n');
}
