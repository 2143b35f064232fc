// The sections on steady states, modes and moduli.
import { table } from '../paper/experiment.js';
import * as direct from './direct.js';
import { percent, power, timed, type Section } from './page.js';

export const limits: Section = () => {
  const rows = direct.LIMITS.map(({ name, exact, find }) => {
    const { value, seconds } = timed(() => ({ value: find() }));
    return [name, exact.toPrecision(6), value.toPrecision(6), percent(value, exact), seconds];
  });
  return [table(['Limit', 'Exact', 'Meniscus', 'Error', 'CPU s'], rows)];
};

export const plate: Section = () => {
  const rows = [0, 0.1, 0.3].flatMap((E) =>
    [1e-3, 1e-4].map((tolerance) => {
      const { Ca, height, seconds } = timed(() => direct.criticalSpeed(E, tolerance));
      return [E ? String(E) : 'clean', power(tolerance), Ca.toFixed(5), height.toFixed(3), seconds];
    }),
  );
  return [table(['E', 'Tolerance', 'Critical Ca', 'Height of the line', 'CPU s'], rows)];
};

export const spectra: Section = () => {
  const free = [0, 1, 2, 3].flatMap((m) => {
    const { found, seconds } = timed(() => ({ found: direct.freeDropModes(m) }));
    return direct.REID.slice(Number(m === 3)).map(({ growth, frequency }, k, { length }) => [
      ...[String(m), String(4 - length + k)],
      ...[
        found[k].growth.toFixed(5),
        percent(-found[k].growth, -growth),
        found[k].frequency.toFixed(5),
        percent(found[k].frequency, frequency),
        seconds,
      ],
    ]);
  });
  const pinned = direct.HEMISPHERE.flatMap((exact, m) =>
    direct
      .hemisphereFrequencies(m)
      .frequencies.map((all, k) => [
        String(m),
        ...all.map((value) => value.toFixed(4)),
        String(exact[k]),
        percent(all[2], exact[k]),
      ]),
  );
  return [
    table(['m', 'Mode', 'Growth rate', 'Error', 'Frequency', 'Error', 'CPU s'], free),
    table(['m', 'Hemisphere at Oh = 2e-3', 'At 5e-4', 'Extrapolated', 'Inviscid', 'Error'], pinned),
  ];
};

export const againstRuns: Section = () => {
  const pumped = direct.pumpedModulus(1);
  const [linear] = direct.computedModuli([1]);
  const pairs = {
    'Speed of `sliding.yaml`, in m/s': direct.slidingSpeeds(),
    'Slowest rate of `adsorption-axisymmetric.json` at Bi = 0.2': direct.slowestRates(),
    'Elastic modulus at 1 Hz, in N/m': { direct: linear.elastic, timed: pumped.elastic },
    'Viscous modulus at 1 Hz, in N/m': { direct: linear.viscous, timed: pumped.viscous },
  };
  const rows = Object.entries(pairs).map(([name, own]) => [
    name,
    own.direct.toPrecision(5),
    own.timed.toPrecision(5),
    percent(Math.abs(own.direct), Math.abs(own.timed)),
  ]);
  return [table(['Quantity', 'Directly', 'From a run', 'Difference'], rows)];
};

export const moduli: Section = () => {
  const frequencies = [0.01, 0.1, 1, 10];
  const rows = direct
    .computedModuli(frequencies)
    .map((found, k) => [
      String(frequencies[k]),
      ...(['elastic', 'viscous'] as const).flatMap((part) => [
        (1e3 * found[part]).toFixed(4),
        percent(found[part], direct.lucassen(frequencies[k])[part]),
      ]),
    ]);
  return [
    table(['Frequency (Hz)', 'Elastic (mN/m)', 'Against the formula', 'Viscous (mN/m)', 'Against the formula'], rows),
  ];
};
