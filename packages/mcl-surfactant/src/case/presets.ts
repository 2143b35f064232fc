import type { Preset } from './api.js';
import { PHYSICS_PRESETS } from './physics-presets.js';
import { preset } from './preset.js';
import { SETUP_PRESETS } from './setup-presets.js';

const PAPER_DROP = `
units: dimensionless
geometry: planar # a ridge between periodic sides; or axisymmetric
domain: { halfWidth: 1, height: 1 }
drop:
  curvatureRadius: 0.4 # or volume, contactRadius or diameter
  angle: 90 # at the start, in degrees through the drop
flow:
  Re: 10 # Reynolds number
  Ca: 0.1 # capillary number
  densityRatio: 0.1 # the ambient fluid's over the drop's
  viscosityRatio: 0.1
wall:
  youngAngle: 60 # of the clean liquid
  slipLength: 0.1
  lineFriction: 0.1 # resists the contact line's motion`;

const SOLUBLE = `
  E: 0.3 # elasticity: how strongly the surfactant lowers the tension
  Bi: 2 # Biot number: how fast it adsorbs
  Da: 0.1 # adsorption depth: how much the interface depletes the bulk
  lambda: 2 # adsorption number: how much it prefers the interface
  PeSurface: 10 # Péclet numbers
  PeBulk: 10
  initial: { surface: 0, bulk: 0.6 } # surface may be equilibrium`;

const LANGMUIR = `
surfactant: # leave it out for a clean drop
  isotherm: { model: langmuir } # or henry, freundlich, volmer, frumkin, vanDerWaals${SOLUBLE}`;

const TIME = `
time:
  end: 1
  every: 0.05 # shapes and fields are written at these times; or list them as outputs`;

const ADAPTIVE = `
scheme:
  name: adaptive
  tolerance: 1e-3 # the error in lengths, as a share of the drop's radius`;

const ROUND_SI = `
units: SI # a bare number is SI; a string carries its unit
geometry: axisymmetric`;

const WATER = `
fluids:
  drop: { density: 997, viscosity: 0.89 mPa s }
  ambient: passive # air hardly matters; or { density: 1.2, viscosity: 0.018 mPa s }
cleanTension: 72 mN/m
temperature: 25 °C
gravity: 9.81`;

const NON_IONIC = `
surfactant:
  isotherm: { model: langmuir } # meniscus fit finds the isotherm, capacity and affinity from measurements
  capacity: 3.6e-6 mol/m2
  affinity: 2000 m3/mol
  desorptionRate: 0.05 1/s # or instant, for diffusion control
  bulkDiffusivity: 5e-10 m2/s`;

const WITH_CMC = `${NON_IONIC}
  cmc: 0.07 mM # the activity stops rising here, and the layer collapses at this tension`;

/** Commented case files to start from. The first is the default. */
export const PRESETS: readonly Preset[] = [
  preset(
    'spreading',
    'A drop spreads as soluble surfactant reaches its surface.',
    PAPER_DROP,
    LANGMUIR,
    TIME,
    ADAPTIVE,
  ),
  preset(
    'paper',
    'The same drop by the scheme of Zhao, Ren and Zhang.',
    PAPER_DROP,
    LANGMUIR,
    TIME,
    `
scheme:
  name: paper
  segments: 32 # of the interface
  step: 0.001 # output times must be multiples of it`,
  ),
  preset(
    'insoluble',
    'A drop spreads under a layer of insoluble surfactant.',
    PAPER_DROP,
    `
surfactant: # without Bi it is insoluble
  isotherm: { model: langmuir }
  E: 0.4 # elasticity: how strongly the surfactant lowers the tension
  PeSurface: 10 # surface Péclet number
  initial: { surface: 0.5 }`,
    TIME,
    ADAPTIVE,
  ),
  preset(
    'custom-isotherm',
    'A drop whose surfactant has a free energy of your own.',
    PAPER_DROP,
    `
surfactant:
  isotherm: # tension and kinetics follow from the energy, which must be convex
    energy: coverage*log(coverage) + (1-coverage)*log(1-coverage) - K*coverage^2/2 + C*coverage^3
    vacancy: 1-coverage # the share of the interface that is open to adsorption
    max: 1
    parameters: { K: 2, C: 0.3 }${SOLUBLE}`,
    TIME,
    ADAPTIVE,
  ),
  preset(
    'water-drop',
    'A drop of dilute surfactant solution spreads, rings, then creeps as its surface fills.',
    ROUND_SI,
    'drop: { volume: 2 µL, angle: 90 }',
    WATER,
    `
wall:
  youngAngle: 70 # of pure water
  slipLength: 1 µm
  lineFriction: 50 mPa s`,
    `${WITH_CMC}
  initial: { surface: 0, bulk: 0.03 mM }
time: { end: 5000 s, outputs: [1 ms, 10 ms, 0.1 s, 1 s, 10 s, 100 s, 1000 s] }`,
    ADAPTIVE,
  ),
  preset(
    'hydrophobic',
    'A surfactant solution wets a waxy wall by adsorbing on it.',
    ROUND_SI,
    'drop: { volume: 2 µL, angle: 105 }',
    WATER,
    `
wall:
  youngAngle: 105 # of pure water
  solutionAngle: 80 # of the solution at rest; or adsorption: { ratio: 1 }
  slipLength: 1 µm
  lineFriction: 50 mPa s`,
    `${NON_IONIC}
  initial: { surface: 0, bulk: 0.03 mM }
time: { end: 5000 s, outputs: [0.1 s, 1 s, 10 s, 100 s, 1000 s] }`,
    ADAPTIVE,
  ),
  preset(
    'deposited',
    'An aged drop of a slow surfactant is set down on a wall, and leaves part of its layer there.',
    ROUND_SI,
    'drop: { volume: 1 µL, angle: 130 }',
    WATER,
    `
wall:
  youngAngle: 75 # of pure water
  slipLength: 1 µm
  lineFriction: 50 mPa s
  carryOver: 0.5 # the fraction of the layer that an advancing line lays on the wall`,
    `${WITH_CMC}
  initial: { surface: equilibrium, bulk: 0.02 mM }
time: { end: 5000 s, outputs: [1 ms, 3 ms, 10 ms, 0.1 s, 10 s, 100 s, 1000 s] }`,
    ADAPTIVE.replace('1e-3', '1e-2'),
  ),
  preset(
    'sliding',
    'A drop holds on by hysteresis until a growing sideways force slides it.',
    `
units: dimensionless
geometry: planar # a sideways force needs it
drop: { contactRadius: 1, angle: 90 }
flow:
  Re: 1
  Ca: 1
  ambient: passive # a free surface
  acceleration: [0.02*t, 0] # it slides once Re Ca × volume × this passes cos 75° − cos 105°
wall:
  advancingAngle: 105
  recedingAngle: 75
  slipLength: 0.05
  lineFriction: 0.5
time: { end: 25, every: 1 }`,
    ADAPTIVE,
  ),
  preset(
    'impact',
    'A drop hits the wall at Weber number 30 and Reynolds number 200, spreads and recoils.',
    `
units: dimensionless
geometry: axisymmetric
drop:
  diameter: 1
  angle: 160 # it has just touched the wall
  impactSpeed: 1
flow: { Re: 200, Ca: 0.15, ambient: passive } # the Weber number is Re Ca
wall: { youngAngle: 90, slipLength: 0.01 }
time: { end: 5, every: 0.25 }`,
    ADAPTIVE.replace('1e-3', '3e-3'),
  ),
  preset(
    'inkjet',
    'An inkjet drop of 10 pL lands at 5 m/s.',
    ROUND_SI,
    `
drop:
  volume: 10 pL
  angle: 160 # it has just touched the wall
  impactSpeed: 5 m/s
fluids:
  drop: { density: 1050, viscosity: 10 cP }
  ambient: passive
cleanTension: 35 mN/m
wall: { youngAngle: 60, slipLength: 100 nm }
time: { end: 100 µs, every: 5 µs }`,
    ADAPTIVE.replace('1e-3', '3e-3'),
  ),
  preset(
    'slide-3d',
    'In three dimensions: a drop slides down a slope, and sweeps its surfactant to the front.',
    `
units: dimensionless
geometry: 3d
drop: { curvatureRadius: 1, angle: 90 }
flow: { Re: 1, Ca: 1, ambient: passive }
gravity: 1.2 # the Bond number is this times Re Ca
wall: { youngAngle: 90, slipLength: 0.05, tilt: 45 }
surfactant: { E: 0.1, PeSurface: 30, initial: { surface: 0.3 } }
time: { end: 30, every: 5 }`,
    ADAPTIVE.replace('1e-3', '1e-2'),
  ),
  ...SETUP_PRESETS,
  ...PHYSICS_PRESETS,
];
