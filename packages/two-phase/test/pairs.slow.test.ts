// The built-in parts, alone and in every pair.
import { math } from '@meniscus/expression';
import { langmuir } from '@meniscus/isotherms';
import { carryOver, checkPhysics, evaporation, heat, rheology, solute, surfaceViscosity } from '@meniscus/two-phase';
import { surfactant, surfactantMixture, wallAdsorption } from '@meniscus/two-phase';

const solution = { diffusivity: 0.2, affinity: 1, initial: 0.5 };
const species = { elasticity: 0.1, diffusivity: 0.1, initial: 0.2, rate: 1, inner: solution };
const single = { ...species, isotherm: langmuir };
const micellar = {
  ...single,
  inner: { ...solution, cmc: 0.3, micelles: { size: 10, diffusivity: 0.05, breakupRate: 2 } },
};
const strong = {
  ...species,
  elasticity: 0.07,
  capacity: 0.7,
  inner: { ...solution, affinity: 5, initial: 0.1, cmc: 1 },
};
const onWalls = (options) => [
  surfactant(options),
  wallAdsorption(options, 0, { isotherm: langmuir, capacity: 0.3, affinity: 1 }),
  carryOver(options, [{ side: 0, fraction: 0.5, dissolves: true }]),
];

const LAYERS = {
  surfactant: [surfactant(single)],
  'surfactant on the wall': onWalls(single),
  micelles: [surfactant(micellar)],
  mixture: [surfactantMixture({ species: { weak: species, strong } })],
};
const OTHERS = {
  evaporation: [evaporation({ saturation: 0.05, diffusivity: 0.5, ambient: 0.01 })],
  heat: [
    heat({
      ...{ inner: { conductivity: 1, capacity: 2 }, outer: { conductivity: 0.1 } },
      ...{
        temperature: 300,
        wallTemperature: (_x, _y, t) => math`300 + 5 * tanh(${t})`,
        latentHeat: 100,
        tensionSlope: -0.01,
      },
    }),
  ],
  solute: [solute('dye', { diffusivity: 0.05, initial: (x) => 1 + x })],
  rheology: [rheology({ viscosity: (rate) => math`(1 + ${rate}^2)^-0.25` })],
  'surface viscosity': [surfaceViscosity({ shear: 0.2, dilatational: 0.5 })],
};
const ALL = { ...LAYERS, ...OTHERS };
const pairs = (names: string[]) => names.flatMap((first, k) => names.slice(k + 1).map((second) => [first, second]));

it.each(pairs(Object.keys(ALL)).filter(([, second]) => second in OTHERS))(
  '%s and %s keep the contract',
  (first, second) => {
    expect(checkPhysics([...ALL[first], ...ALL[second]], { steps: 6 })).toEqual([]);
  },
);

it('so do micelles beside an adsorbing wall, and all parts together in an ambient fluid', () => {
  expect(checkPhysics(onWalls(micellar), { steps: 6 })).toEqual([]);
  const warm = heat({
    inner: { conductivity: 1, capacity: 2 },
    outer: { conductivity: 0.1, capacity: 1 },
    temperature: 300,
    latentHeat: 100,
  });
  const parts = [...LAYERS.mixture, ...Object.values({ ...OTHERS, heat: [warm] }).flat()];
  expect(checkPhysics(parts, { steps: 6, problem: { outer: { density: 0.1, viscosity: 0.1 } } })).toEqual([]);
});

it.each(pairs(Object.keys(LAYERS)))(
  '%s and %s are refused by name, as two layers on one interface',
  (first, second) => {
    expect(() => checkPhysics([...LAYERS[first], ...LAYERS[second]])).toThrow(
      /surfactant.*(mixture|name of another field)/,
    );
  },
);
