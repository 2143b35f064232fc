// The sections on threads, merging, films and the cutting length.
import { table } from '../paper/experiment.js';
import { bounce, drip } from './events.js';
import { BRETHERTON, bubbleFilm, GREATEST_THICKENING, LANDAU_LEVICH, plateFilm } from './films.js';
import { chart, percent, power, timed, type Section } from './page.js';
import {
  FASTEST_WAVE,
  HOPPER,
  mergingNecks,
  speedAt,
  THINNING_SPEED,
  threadGrowth,
  threadThinning,
} from './threads.js';

/** The radii at which the table gives the thinning speed. */
const NECKS = [0.1, 0.05, 0.03, 0.02];

export const thread: Section = (page) => {
  const results = [1e-3, 1e-4, 1e-5].map((tolerance) => ({
    tolerance,
    ...timed(() => ({ ...threadGrowth(tolerance), ...threadThinning(tolerance) })),
  }));
  const rows = results.map((result) => [
    ...[power(result.tolerance), result.growth.toFixed(5), percent(result.growth, FASTEST_WAVE.growth)],
    ...NECKS.map((radius) => percent(speedAt(result, radius), THINNING_SPEED)),
    result.seconds,
  ]);
  const { radii, speeds } = results[2];
  const figure = chart('radius of the neck', 'thinning speed', [
    { x: radii, y: speeds, label: 'Meniscus' },
    { x: [0, radii[0]], y: [THINNING_SPEED, THINNING_SPEED], label: 'Papageorgiou', style: 'dashed' },
  ]);
  const speedHeads = NECKS.map((radius) => `Speed at r = ${radius}`);
  return [
    table(['Tolerance', 'Growth rate', `Against ${FASTEST_WAVE.growth}`, ...speedHeads, 'CPU s'], rows),
    page.figure('thread', 'The speed at which the neck thins in Stokes flow, at tolerance 1e-5', figure),
  ];
};

export const merging: Section = () => {
  const rows = [1e-2, 1e-3, 1e-4].map((cutLength) => {
    const { necks, seconds } = timed(() => mergingNecks(cutLength, 1e-3));
    return [power(cutLength), ...necks.flatMap((neck, k) => [neck.toFixed(5), percent(neck, HOPPER[k].neck)]), seconds];
  });
  const heads = HOPPER.flatMap(({ time, neck }) => [`Neck at t = ${time}`, `Against ${neck}`]);
  return [table(['Cutting length', ...heads, 'CPU s'], rows)];
};

export const films: Section = () => {
  const clean = [1e-2, 1e-3, 1e-4].map((Ca) => {
    const { plate, bubble, seconds } = timed(() => ({ plate: plateFilm(Ca, 1e-3), bubble: bubbleFilm(Ca, 1e-3) }));
    return { Ca, plate: plate.factor, bubble: bubble.factor, seconds };
  });
  const cleanRows = clean.map(({ Ca, plate, bubble, seconds }) => [
    ...[
      power(Ca),
      plate.toFixed(4),
      percent(plate, LANDAU_LEVICH),
      bubble.toFixed(4),
      percent(bubble, BRETHERTON),
      seconds,
    ],
  ]);
  const { Ca, plate, bubble } = clean[1];
  const thickened = [0.01, 0.05, 0.1, 0.2].map((E) => [
    E,
    (plateFilm(Ca, 1e-3, E).factor / plate).toFixed(2),
    (bubbleFilm(Ca, 1e-3, E).factor / bubble).toFixed(2),
  ]);
  return [
    table(['Ca', 'Plate', `Against ${LANDAU_LEVICH}`, 'Bubble', `Against ${BRETHERTON}`, 'CPU s'], cleanRows),
    `With surfactant, at Ca = ${power(Ca)}, the film is thicker than the clean one by these factors. The bound is ${GREATEST_THICKENING.toFixed(2)}.`,
    table(['Elasticity E', 'Plate', 'Bubble'], thickened),
  ];
};

export const cutting: Section = () => {
  const results = [1, 0.5, 0.25].map((share) => ({ share, ...timed(() => ({ ...drip(share), ...bounce(share) })) }));
  const rows = results.map(({ share, volume, contact, seconds }, k) => [
    ...[share, (1e9 * volume).toFixed(3), k > 0 ? percent(volume, results[k - 1].volume) : ''],
    ...[contact.toFixed(3), k > 0 ? percent(contact, results[k - 1].contact) : '', seconds],
  ]);
  return [table(['Cutting length over the default', 'Drip, µL', 'Change', 'Contact time', 'Change', 'CPU s'], rows)];
};
