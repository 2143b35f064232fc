title: A drop of squalane spreads
units: SI
drop: { volume: 4.19 µL, angle: 170 }
fluids:
  drop: { density: 809, viscosity: 34 mPa s }
  ambient: passive
cleanTension: 32 mN/m
gravity: 0
wall: { youngAngle: 41, slipLength: 10 nm, lineFriction: 0.1 Pa s }
time: { end: 3 s }
