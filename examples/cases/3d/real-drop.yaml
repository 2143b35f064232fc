# 20 µL of a surfactant solution in 80% glycerol slides down a wall, and across a wettable stripe.
# The surfactant has constants like those of SDS in water, with a diffusivity that is lower by the ratio of viscosities.
units: SI
geometry: 3d
drop: { volume: 20 µL, angle: 80, start: cap }
fluids:
  drop: { density: 1209, viscosity: 50 mPa s }
  ambient: passive
cleanTension: 66 mN/m
temperature: 25 °C
wall:
  youngAngle: '90 - 25 * exp(-((x - 11*mm) / (1.5*mm))^4)' # a stripe 3 mm wide, at 65°
  slipLength: 1 µm
  tilt: 40
surfactant:
  capacity: 5e-6 mol/m2
  affinity: 1 m3/mol
  cmc: 8 mM
  desorptionRate: 100 1/s
  bulkDiffusivity: 1e-11
  initial: { surface: equilibrium, bulk: 2 mM }
time: { end: 1.5 s, every: 0.25 s }
scheme: { name: adaptive, tolerance: 5e-3 }
