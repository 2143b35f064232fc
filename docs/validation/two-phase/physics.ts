// The sections on evaporation, heat and rheology.
import { table } from '../paper/experiment.js';
import { lifetime, outwardFlow, popovLifetime } from './drying.js';
import { powerLawChannel, thermalMigration } from './materials.js';
import { chart, percent, timed, type Section } from './page.js';

export const lifetimes: Section = () => {
  const rows = [10, 30, 90, 150].map((angle) => {
    const [free, pinned] = [false, true].map((isPinned) => popovLifetime(angle, isPinned));
    const held = [1e-3, 1e-6].map((slipLength) => percent(lifetime(angle, true, slipLength), pinned));
    return [`${angle}°`, free.toFixed(1), percent(lifetime(angle, false, 1e-6), free), pinned.toFixed(1), ...held];
  });
  return [table(['Angle', 'Free: Popov, s', 'Slip 1 µm', 'Pinned: Popov, s', 'Slip 1 mm', 'Slip 1 µm'], rows)];
};

export const thinDrop: Section = (page) => {
  const results = [20, 10, 5].map((angle) => ({ angle, ...timed(() => outwardFlow(angle)) }));
  const rows = results.map(({ angle, found, exact, seconds }) => {
    const worst = Math.max(...found.map((speed, k) => Math.abs(speed / exact[k] - 1)));
    return [`${angle}°`, `${(100 * worst).toFixed(1)}%`, seconds];
  });
  const { places, found, exact } = results[2];
  const figure = chart('r/R', 'radial velocity of the surface (m/s)', [
    { x: places, y: found, label: 'Meniscus' },
    { x: places, y: exact, label: 'lubrication', style: 'dashed' },
  ]);
  return [
    table(['Angle', 'Greatest difference', 'CPU s'], rows),
    page.figure('thin-drop', 'The outward flow at 5°', figure),
  ];
};

export const migration: Section = () => {
  const ratios = [
    [1, 0.1],
    [1, 10],
    [0.1, 4],
    [10, 0.25],
  ];
  const rows = ratios.map(([viscosity, conductivity]) => {
    const { speed, exact, seconds } = timed(() => thermalMigration(viscosity, conductivity));
    return [viscosity, conductivity, exact.toPrecision(4), percent(speed, exact), seconds];
  });
  return [table(['λ', 'k', 'Formula', 'Error', 'CPU s'], rows)];
};

export const channel: Section = () => {
  const rows = [0.3, 0.5, 1.5].map((n) => {
    const { speed, exact, error, seconds } = timed(() => powerLawChannel(n));
    return [n, exact.toFixed(4), percent(speed, exact), `${(100 * error).toFixed(2)}%`, seconds];
  });
  return [table(['n', 'Speed in the middle', 'Its error', 'Greatest error at a node', 'CPU s'], rows)];
};
