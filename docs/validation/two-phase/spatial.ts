// The sections on drops in three dimensions.
import { equilibrium } from 'meniscus/mcl-surfactant';
import { table } from '../paper/experiment.js';
import { percent, power, type Section } from './page.js';
import { onSlope, REID, ringing, ROUND, roundErrors, slope } from './solids.js';

const TOLERANCES = [1e-2, 2e-3];

export const roundDrops: Section = () => [
  table(
    ['Case', 'Tolerance', 'Contact radius', 'Height', 'Out of round'],
    Object.keys(ROUND).flatMap((name) =>
      roundErrors(name, TOLERANCES).map(({ radius, height, roundness }, k) => [
        ...[k === 0 ? name : '', power(TOLERANCES[k])],
        ...[radius, height, roundness].map((error) => (error / TOLERANCES[k]).toFixed(2)),
      ]),
    ),
  ),
];

export const threeDimensions: Section = () => [
  table(
    ['Tolerance', 'Frequency', `Against ${REID.frequency}`, 'Growth', `Against ${REID.growth}`],
    [2e-3, 5e-4].map((tolerance) => {
      const { frequency, growth } = ringing(tolerance);
      return [
        power(tolerance),
        frequency.toFixed(4),
        percent(frequency, REID.frequency),
        growth.toFixed(4),
        percent(-growth, -REID.growth),
      ];
    }),
  ),
  table(
    ['Tilt', 'Speed at the end', 'Force of the line over the weight', '`equilibrium`'],
    [20, 30, 40, 50].map((tilt) => {
      const { speed, held } = slope(tilt, 2e-3);
      return [`${tilt}°`, Math.abs(speed).toFixed(5), held.toFixed(4), equilibrium(onSlope(tilt, 2e-3)).state];
    }),
  ),
];
