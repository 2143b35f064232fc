import type { Preset } from './api.js';
import { accuracy, liquid, preset, WATER } from './preset.js';

/** The presets of the laboratory's set-ups. */
export const SETUP_PRESETS: readonly Preset[] = [
  preset(
    'pendant',
    'A tensiometer: a drop of a surfactant solution hangs from a needle, ages, and is pumped in and out.',
    `
units: SI
setup: pendant
needle: { radius: 0.8 mm }
drop:
  volume: 10 µL
  start: rest # the Young-Laplace shape
dosing: { rate: "2e-10 * cos(2*pi*t/20)" } # a formula is in m³/s`,
    WATER,
    `
temperature: 25 °C
surfactant:
  capacity: 2.9 µmol/m2
  affinity: 1500 m3/mol
  desorptionRate: 0.033 1/s
  bulkDiffusivity: 2.6e-10 m2/s
  initial: { bulk: 0.01 mM }
time: { end: 60 s, every: 5 s }`,
    accuracy('3e-3'),
  ),
  preset(
    'goniometer',
    'Water is pumped in through the wall and out again, to read the advancing and the receding angle.',
    `
units: SI
drop: { volume: 5 µL, angle: 85, start: rest }
dosing:
  rate: "1e-9 * sin(2*pi*t/60)" # a formula is in m³/s
  radius: 0.2 mm # of the hole`,
    WATER,
    `
wall: { advancingAngle: 100, recedingAngle: 70, slipLength: 1 µm, lineFriction: 50 mPa s }
time: { end: 55 s, every: 5 s }`,
    accuracy('1e-3'),
  ),
  preset(
    'drip',
    'A tap drips: the drop necks, falls, and leaves a satellite.',
    `
units: SI
setup: pendant
topology: free # the run goes on after the pinch-off
needle: { radius: 1.25 mm }
drop: { volume: 36 µL, start: rest }
dosing: { rate: 20 µL/s }`,
    liquid(1100, '5 mPa s', '70 mN/m'),
    'time: { end: 0.35 s }',
    accuracy('1e-2'),
  ),
  preset(
    'bounce',
    'Water falls onto a superhydrophobic wall, and bounces.',
    `
units: SI
topology: free # it may touch down and lift off
drop:
  diameter: 2 mm
  gap: 0.2 mm # above the wall
  impactSpeed: 0.4 m/s`,
    WATER,
    `
wall: { youngAngle: 160, slipLength: 1 µm }
time: { end: 20 ms, every: 1 ms }`,
    accuracy('1e-2'),
  ),
  preset(
    'bridge',
    'A bridge of oil between two discs is pulled apart until it breaks.',
    `
units: SI
setup: bridge
topology: free
bridge:
  radius: 1 mm
  gap: "1*mm + 0.02*t" # a formula is in m`,
    liquid(960, '20 mPa s', '21 mN/m'),
    'time: { end: 0.15 s, every: 10 ms }',
    accuracy('3e-3'),
  ),
  preset(
    'free',
    'Two weightless drops collide, merge and ring.',
    `
units: SI
setup: free
topology: free
drops: # their centres and velocities are along the axis
  - { diameter: 1 mm, center: -0.6 mm, velocity: 0.2 m/s }
  - { diameter: 0.7 mm, center: 0.4 mm, velocity: -0.4 m/s }`,
    liquid(1100, '5 mPa s', '70 mN/m'),
    'time: { end: 6 ms, every: 0.25 ms }',
    accuracy('3e-3'),
  ),
  preset(
    'custom',
    'A domain of your own: a drop spreads over the top of a ball.',
    `
units: dimensionless
geometry: axisymmetric
setup: custom
sides: # counter-clockwise; each starts at its corner
  - from: [0, 0]
    kind: wall
    through: [1.2, -0.4] # a circular arc
    wall: { youngAngle: 50, slipLength: 0.05 }
  - { from: [2, -2], kind: wall }
  - { from: [4, -2], kind: symmetry }
  - { from: [4, 3], kind: wall }
  - { from: [0, 3], kind: axis }
interfaces: # the drop is on their left
  - points: [[0.56, -0.08], [1, 1.2], [0, 1.2]]
flow: { Re: 1, Ca: 1, ambient: passive }
time: { end: 30, every: 2 }`,
    accuracy('1e-3'),
  ),
  preset(
    'dip-coating',
    'A plate is drawn from a bath at capillary number 0.01, and carries a film out through the top.',
    `
units: dimensionless # lengths are in capillary lengths, and speeds in that of the plate
geometry: planar
setup: custom
sides:
  - { from: [0, -3], kind: open, pressure: "-100 * y", reservoir: true } # the bath's own pressure
  - { from: [6, -3], kind: symmetry }
  - { from: [6, 4], kind: open } # the outlet
  - { from: [0, 4], kind: wall, speed: -1 } # this side runs downward
interfaces:
  - points: [[6, 0], [0.05, 0], [0.05, 4]]
    rounding: 1.3
custom: { length: 1, inertia: false }
flow: { Re: 1, Ca: 0.01, ambient: passive }
gravity: 100
time: { end: 20, every: 1 }`,
    accuracy('1e-3'),
  ),
  preset(
    'tube',
    'A long bubble is pushed through a tube at capillary number 0.01, seen from a frame that moves with the liquid.',
    `
units: dimensionless # lengths are in radii of the tube, and speeds in the mean speed
geometry: axisymmetric
setup: custom
sides:
  - { from: [0, -5], kind: open }
  - { from: [1, -5], kind: wall, speed: -1 }
  - { from: [1, 6], kind: inflow, velocity: [0, "1 - 2*x^2"] } # Poiseuille flow, less its mean
  - { from: [0, 6], kind: axis }
interfaces:
  - points: [[0, 3], [0.94, 3], [0.94, -3], [0, -3]]
    bubble: true # the passive gas keeps its volume
custom: { length: 1, inertia: false }
flow: { Re: 1, Ca: 0.01, ambient: passive }
time: { end: 10, every: 0.5 }`,
    accuracy('1e-3'),
  ),
];
