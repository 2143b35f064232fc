title: A drop of a viscous surfactant solution spreads
units: SI
drop: { volume: 2 µL, angle: 110 }
fluids:
  drop: { density: 1200, viscosity: 60 mPa s }
  ambient: passive
cleanTension: 64 mN/m
temperature: 25 °C
wall: { youngAngle: 65, slipLength: 1 µm, lineFriction: 0.3 Pa s }
surfactant:
  capacity: 4e-6
  affinity: 1 m3/mol
  desorptionRate: 5 1/s
  bulkDiffusivity: 1e-10
  surfaceDiffusivity: 1e-10
  initial: { surface: 0, bulk: 4 mM }
time: { end: 0.5 s }
