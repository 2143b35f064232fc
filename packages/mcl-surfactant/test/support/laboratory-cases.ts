import { seededRandom } from './random-cases.js';

/** Constants like those of common surfactants, in SI units. */
export const SURFACTANTS = [
  // SDS, by Langmuir's isotherm and by Frumkin's; CTAB
  { capacity: 3.8e-6, affinity: 0.6, ions: 2, cmc: 8, desorptionRate: 500, bulkDiffusivity: 5e-10 },
  {
    isotherm: { model: 'frumkin', interaction: 1.97 },
    ...{ capacity: 3.83e-6, affinity: 0.262, ions: 2, cmc: 7.93, desorptionRate: 500, bulkDiffusivity: 5e-10 },
  },
  { capacity: 3.4e-6, affinity: 7, ions: 2, cmc: 0.95, desorptionRate: 100, bulkDiffusivity: 4e-10 },
  // Triton X-100, C12E6, C10E8
  { capacity: 2.9e-6, affinity: 1500, cmc: 0.23, desorptionRate: 0.033, bulkDiffusivity: 2.6e-10 },
  { capacity: 3.2e-6, affinity: 2000, cmc: 0.07, desorptionRate: 0.05, bulkDiffusivity: 4e-10 },
  { capacity: 2.1e-6, affinity: 900, cmc: 1, desorptionRate: 1, bulkDiffusivity: 4.5e-10 },
];

/**
 * A seeded drop of a real solution: from 0.01 to 10 times the CMC, fresh or aged, set down at 90° to 170° or thrown at up to
 * 2 m/s, with a slip length from 1 nm to 10 µm.
 */
export function laboratoryCase(seed: number) {
  const { random, between, decades } = seededRandom(seed);
  const constants = SURFACTANTS[seed % SURFACTANTS.length];
  const isThrown = random() < 0.4;
  const angle = between(50, 110);
  const wetting = random() < 0.3 ? { advancingAngle: angle + 10, recedingAngle: angle - 10 } : { youngAngle: angle };
  return {
    units: 'SI',
    drop: {
      diameter: between(1e-3, 2.2e-3),
      ...(isThrown ? { angle: between(155, 170), impactSpeed: between(0.1, 2) } : { angle: between(90, 170) }),
    },
    fluids: { drop: { density: 998, viscosity: `${random() < 0.7 ? 1 : decades(1, 20)} mPa s` }, ambient: 'passive' },
    cleanTension: '72 mN/m',
    temperature: '25 °C',
    wall: {
      ...wetting,
      slipLength: decades(1e-9, 1e-5),
      lineFriction: `${random() < 0.5 ? 0 : decades(5, 200)} mPa s`,
      carryOver: random() < 0.3 ? 1 : 0,
    },
    surfactant: {
      ...constants,
      cmc: `${constants.cmc} mM`,
      ...(random() < 0.35 && { desorptionRate: 'instant' }),
      initial: { surface: random() < 0.6 ? 'equilibrium' : 0, bulk: `${constants.cmc * decades(0.01, 10)} mM` },
    },
    time: { end: isThrown ? 0.005 : 10 },
    scheme: { name: 'adaptive', tolerance: 1e-2 },
  };
}
