title: A ridge of a surfactant solution slides down a slope
units: SI
geometry: planar
drop: { curvatureRadius: 1 mm, angle: 80 }
fluids:
  drop: { density: 1050, viscosity: 2 mPa s }
  ambient: passive
cleanTension: 70 mN/m
temperature: 25 °C
wall: { youngAngle: 80, slipLength: 1 µm, tilt: 5 }
surfactant:
  capacity: 3e-6
  affinity: 300 m3/mol
  desorptionRate: 0.2 1/s
  bulkDiffusivity: 4e-10
  surfaceDiffusivity: 4e-10
  initial: { surface: 0, bulk: 0.01 mM }
time: { end: 100 s }
