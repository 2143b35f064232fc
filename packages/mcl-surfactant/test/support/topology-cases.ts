import { SURFACTANTS } from './laboratory-cases.js';
import { seededRandom } from './random-cases.js';

const AIR = { density: 1.2, viscosity: '0.018 mPa s' };
const TENSION = 0.072;

function solution(seed: number, { random, decades }: ReturnType<typeof seededRandom>) {
  const constants = SURFACTANTS[(seed >> 1) % SURFACTANTS.length];
  const initial = { surface: random() < 0.6 ? 'equilibrium' : 0, bulk: `${constants.cmc * decades(0.03, 3)} mM` };
  return { temperature: '25 °C', surfactant: { ...constants, cmc: `${constants.cmc} mM`, initial } };
}

/** A drop of 0.5 to 3 mm that falls onto a wall of 40° to 165°, at a Weber number from 1 to 60, for five capillary times. */
function impact({ random, between, decades }: ReturnType<typeof seededRandom>) {
  const diameter = between(0.5e-3, 3e-3);
  const angle = random() < 0.6 ? between(130, 165) : between(40, 130);
  const wetting = random() < 0.3 ? { advancingAngle: angle + 5, recedingAngle: angle - 10 } : { youngAngle: angle };
  return {
    geometry: random() < 0.15 ? 'planar' : 'axisymmetric',
    drop: {
      diameter,
      gap: diameter * between(0.03, 0.3),
      impactSpeed: Math.sqrt((decades(1, 60) * TENSION) / (998 * diameter)),
    },
    fluids: {
      drop: { density: 998, viscosity: `${random() < 0.5 ? 1 : decades(1, 100)} mPa s` },
      ambient: random() < 0.15 ? AIR : 'passive',
    },
    wall: { ...wetting, slipLength: decades(1e-7, 1e-5) },
    time: { end: 5 * Math.sqrt((998 * (diameter / 2) ** 3) / TENSION) },
    scheme: { tolerance: 1e-2 },
  };
}

/** A needle of 0.3 to 2.5 mm that is fed more than Tate's law lets it hold, in air or in oil. */
function drip({ random, decades }: ReturnType<typeof seededRandom>) {
  const radius = decades(0.3e-3, 2.5e-3);
  const place = random();
  const ambient = place < 0.7 ? 'passive' : place < 0.8 ? AIR : { density: 700, viscosity: `${decades(1, 50)} mPa s` };
  const held = (2 * Math.PI * radius * TENSION) / (9.81 * (998 - (typeof ambient === 'string' ? 0 : ambient.density)));
  const end = decades(0.5, 20);
  return {
    setup: 'pendant',
    needle: { radius },
    drop: { volume: `${0.2 * held} m3`, start: 'rest' },
    dosing: { rate: (0.9 * held) / end },
    fluids: { drop: { density: 998, viscosity: `${random() < 0.4 ? 1 : decades(1, 500)} mPa s` }, ambient },
    time: { end },
    scheme: { tolerance: random() < 0.5 ? 1e-2 : 3e-3 },
  };
}

/** A seeded impact or drip with free topology. A third of them have a real surfactant. */
export function topologyCase(seed: number) {
  const draw = seededRandom(seed);
  return {
    units: 'SI',
    topology: 'free',
    cleanTension: `${TENSION} N/m`,
    ...(seed % 2 === 0 ? impact(draw) : drip(draw)),
    ...(draw.random() < 1 / 3 && solution(seed, draw)),
  };
}
