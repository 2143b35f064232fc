# A pinned drop of water dries, with two surfactants, a solute, heat and a viscous surface.
units: SI
drop: { volume: 1 µL, angle: 60, start: rest }
fluids:
  drop: { density: 997, viscosity: '0.89e-3 * exp(-0.022 * (T - 298.15)) * (1 + sugar / 1000)' }
  ambient: passive
cleanTension: 72 mN/m
temperature: 25 °C
wall: { pinned: true, slipLength: 1 µm }
evaporation:
  { saturation: '0.023 * exp(0.058 * (T - 298.15)) / (1 + sugar / 55000)', diffusivity: 2.6e-5, humidity: 0.4 }
heat: { conductivity: 0.6, capacity: 4180, latentHeat: 2.44e6, tensionSlope: -0.15 mN/(m K) }
solutes:
  sugar: { diffusivity: 5e-10, initial: 1 mM }
surfactants:
  main:
    {
      capacity: 3.6e-6,
      affinity: 5 m3/mol,
      cmc: 8 mM,
      desorptionRate: 50 1/s,
      bulkDiffusivity: 5e-10,
      initial: { surface: equilibrium, bulk: 0.5 mM },
    }
  trace:
    {
      capacity: 3e-6,
      affinity: 1500 m3/mol,
      cmc: 0.07 mM,
      desorptionRate: 0.2 1/s,
      bulkDiffusivity: 4e-10,
      initial: { surface: equilibrium, bulk: 0.002 mM },
    }
surfaceViscosity: { shear: '1e-7 * coverage', dilatational: '1e-6 * coverage' }
time: { end: 1000 s, every: 50 s }
scheme: { name: adaptive, tolerance: 3e-3 }
