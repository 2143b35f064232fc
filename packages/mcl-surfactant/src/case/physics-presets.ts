import type { Preset } from './api.js';
import { accuracy, liquid, preset, WATER } from './preset.js';

const EVAPORATION = `
evaporation:
  saturation: 0.023 kg/m3 # or a formula in T and the solutes
  diffusivity: 2.6e-5 m2/s # of the vapour
  humidity: 0.4`;

/** The presets of the further physics. */
export const PHYSICS_PRESETS: readonly Preset[] = [
  preset(
    'drying',
    'Water dries with a pinned line until it reaches its receding angle, and then shrinks.',
    `
units: SI
drop: { volume: 1 µL, angle: 80, start: rest }`,
    WATER,
    'wall: { advancingAngle: 85, recedingAngle: 40, slipLength: 1 µm }',
    EVAPORATION,
    'time: { end: 700 s, every: 50 s } # a longer run stops when 1% is left',
    accuracy('1e-3'),
  ),
  preset(
    'coffee-ring',
    'A pinned drop dries, and its outward flow carries a solute to the edge.',
    `
units: SI
drop: { volume: 1 µL, angle: 40, start: rest }`,
    WATER,
    'wall: { pinned: true, slipLength: 1 µm }',
    EVAPORATION,
    `
solutes:
  coffee: { diffusivity: 2e-10 m2/s, initial: 1 mM }
time: { end: 425 s, every: 25 s }`,
    accuracy('3e-3'),
  ),
  preset(
    'heat',
    'A drop evaporates on a warm wall, and its cool top drives a Marangoni vortex.',
    `
units: SI
drop: { volume: 1 µL, angle: 70, start: rest }`,
    WATER,
    `
temperature: 25 °C
wall: { pinned: true, slipLength: 1 µm }`,
    EVAPORATION.replace(
      '0.023 kg/m3 # or a formula in T and the solutes',
      '"0.023 * exp(0.056 * (T - 298.15))" # kg/m³, with T in K',
    ),
    `
heat:
  conductivity: 0.6 W/(m K)
  capacity: 4180 J/(kg K)
  latentHeat: 2440 kJ/kg
  tensionSlope: -0.15 mN/(m K)
  wallTemperature: 27 °C
  ambient: { conductivity: 0.026 W/(m K) }
time: { end: 300 s, every: 25 s }`,
    accuracy('3e-3'),
  ),
  preset(
    'mixture',
    'A fast surfactant covers a pendant drop, and a trace of a stronger one slowly displaces it.',
    `
units: SI
setup: pendant
needle: { radius: 0.8 mm }
drop: { volume: 8 µL, start: rest }`,
    WATER,
    `
temperature: 25 °C
surfactants: # each under a name of your own
  main:
    capacity: 3.6 µmol/m2
    affinity: 5 m3/mol
    desorptionRate: 50 1/s
    bulkDiffusivity: 5e-10 m2/s
    initial: { bulk: 1 mM }
  trace:
    capacity: 3 µmol/m2
    affinity: 3000 m3/mol
    desorptionRate: 0.2 1/s
    bulkDiffusivity: 4e-10 m2/s
    initial: { bulk: 0.01 mM }
time: { end: 1000 s, outputs: [0.1 s, 1 s, 10 s, 100 s] }`,
    accuracy('3e-3'),
  ),
  preset(
    'micelles',
    'Micelles feed the fresh surface of a pendant drop, as fast as they diffuse and break up.',
    `
units: SI
setup: pendant
needle: { radius: 0.8 mm }
drop: { volume: 5 µL, start: rest }`,
    WATER,
    `
temperature: 25 °C
surfactant:
  capacity: 3.6 µmol/m2
  affinity: 2000 m3/mol
  cmc: 0.07 mM
  micelles: { size: 50, diffusivity: 1e-10 m2/s, breakupRate: 100 1/s }
  desorptionRate: 5 1/s
  bulkDiffusivity: 4e-10 m2/s
  initial: { bulk: 0.35 mM } # monomers and micelles together
time: { end: 2 s, outputs: [10 ms, 0.1 s, 1 s] }`,
    accuracy('3e-3'),
  ),
  preset(
    'viscous-surface',
    'A viscous surface damps the ringing of a free drop.',
    `
units: SI
setup: free
drop: { diameter: 2 mm, aspect: 1.3 }`,
    WATER,
    `
surfaceViscosity: { shear: 2 µN s/m, dilatational: 10 µN s/m } # with a surfactant, each may be a formula in coverage
time: { end: 40 ms, every: 2 ms }`,
    accuracy('3e-3'),
  ),
  preset(
    'shear-thinning',
    'A drop of a polymer solution spreads. It is thinnest at the contact line, where the shear is greatest.',
    `
units: SI
drop: { volume: 2 µL, angle: 120 }`,
    liquid(1000, '"1e-3 + 2 * (1 + shearRate^2)^-0.3"', '70 mN/m'),
    `
wall: { youngAngle: 40, slipLength: 1 µm }
time: { end: 1 s, outputs: [1 ms, 10 ms, 0.1 s] }`,
    accuracy('3e-3'),
  ),
];
