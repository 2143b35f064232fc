import { InputError } from '@meniscus/core';
import { equilibrium, readCase, run, simulate } from '../src/index.js';
import { exampleCase, offBy } from './support/cases.js';

const HEAT = 'heat={conductivity: 0.6, capacity: 4180}';

it.each([
  ['drying', ['evaporation.humidity=1.2'], /evaporation.humidity must be at least 0 and at most 1/],
  ['drying', ['geometry=planar', 'drop={contactRadius: 1 mm}'], /evaporation has no steady rate for a planar drop/],
  ['drying', ['evaporation.saturation=0.02*exp(U)'], /evaporation.saturation: .*U/],
  ['drying', ['evaporation.saturation=0.02*T/300', 'temperature=null'], /temperature is missing/],
  ['drying', ['evaporation.saturation=23 kg/L'], /evaporation.saturation .* between 0 and the drop’s density/],
  ['drying', ['fluids.drop.viscosity=1 mPs'], /fluids.drop.viscosity must be a viscosity/],
  ['drying', ['fluids.drop.viscosity=1e-3'], /fluids.drop.viscosity .*unit/],
  ['drying', ['fluids.drop.viscosity=1e-3*(1 - T)'], /fluids.drop.viscosity must be positive/],
  ['drying', ['surfaceViscosity.shear=1e-6*coverage'], /surfaceViscosity.shear .* no surfactant/],
  [
    'drying',
    [HEAT, 'heat.ambient={conductivity: 0.026, capacity: 1000}'],
    /heat.ambient.capacity has no meaning for a passive gas/,
  ],
  ['drying', [HEAT, 'heat.wallTemperature=40 + 5*t'], /heat.wallTemperature .* gives kelvin/],
  ['drying', ['scheme={name: paper, segments: 16, step: 1}'], /evaporation asks for further physics/],
  ['drying', ['mixture.energy=0'], /mixture needs surfactants/],
  ['enrichment', ['solutes={T: {diffusivity: 1e-9, initial: 1 mM}}'], /solutes.T has a name that already means/],
  ['enrichment', ['solutes={"a,b": {diffusivity: 1e-9, initial: 1 mM}}'], /solutes has the name "a,b"/],
  ['enrichment', ['solutes.dye.difusivity=1'], /did you mean solutes.dye.diffusivity/],
  ['micelles', ['surfactant.cmc=null'], /surfactant.cmc is missing: micelles need it/],
  ['mixture', ['surfactants.trace.affinity=null'], /surfactants.trace.affinity is missing/],
  ['mixture', ['surfactants.trace.isotherm.model=henry'], /surfactants.trace.isotherm is only for a single surfactant/],
  [
    'mixture',
    ['surfactants.main.initial.surface=2e-6', 'surfactants.trace.initial.surface=2e-6'],
    /more on the surface than it holds/,
  ],
  ['mixture', ['wall.carryOver=1'], /wall.carryOver takes one surfactant/],
  ['mixture', ['mixture.collapseTension=60 mN/m'], /mixture.collapseTension must be below/],
  ['mixture', ['mixture.energy=main*log(main) + trace*log(trace) + 9*main*trace'], /mixture.* breaks convexity/],
])('%s with %j is refused with its cause', (name, changes, message) => {
  const start = () => simulate(exampleCase(`physics/${name}.yaml`, ...changes));
  expect(start).toThrow(InputError);
  expect(start).toThrow(message);
});

it('equilibrium says what it cannot count', () => {
  expect(equilibrium(exampleCase('physics/cooling.yaml')).warnings).toHaveLength(2);
  expect(() => equilibrium(exampleCase('physics/mixture.yaml'))).toThrow(/surfactants names several/);
});

it('a filled case gives the same run, and names keep their letter case', () => {
  const given = exampleCase('physics/composed.yaml', 'SOLUTES.NaCl={Diffusivity: 15e-6 cm2/s, initial: 1 mM}');
  const again = readCase(JSON.stringify(given.case));
  expect([again.case, again.scales, again.groups]).toEqual([given.case, given.scales, given.groups]);
  expect(again.case.solutes.NaCl).toEqual({ diffusivity: '15e-6 cm2/s', initial: '1 mM' });
});

it('surfactants that start in equilibrium share the surface', () => {
  const set = ['main', 'trace'].map((name) => `surfactants.${name}.initial.surface=equilibrium`);
  const { species, startTension } = exampleCase('physics/mixture.yaml', ...set).model.mixture;
  expect([species.main.initialSurface, species.trace.initialSurface]).toEqual(
    [5 / 36, 30 / 36].map((share) => expect.closeTo(share, 10)),
  );
  expect(startTension).toBeCloseTo(1 - species.main.E * Math.log(36), 10);
});

it.each([
  [[], 0.80851],
  [['surfaceViscosity={}'], 20 / 19],
])("a drop with a viscous surface, and %j, relaxes at Lamb's rate", (set, rate) => {
  const { rows } = run(exampleCase('physics/viscous-surface.yaml', ...set));
  const [early, late] = [1, 2].map((time) => rows.find(({ t }) => t === time).height - 1);
  expect(offBy(Math.log(early / late), rate)).toBeLessThan(0.01);
});

it('a law of the viscosity that is constant gives the Newtonian drop', () => {
  const common = [
    'evaporation=null',
    'wall={youngAngle: 50, slipLength: 30 µm}',
    'time={end: 50 ms}',
    'scheme.tolerance=0.01',
  ];
  const [newtonian, general] = ['1 Pa s', 'T/298.15 + 1e-12*shearRate'].map(
    (viscosity) =>
      run(exampleCase('physics/drying.yaml', ...common, `fluids.drop.viscosity=${viscosity}`)).rows.at(-1)
        .contactRadius,
  );
  expect(offBy(general, newtonian)).toBeLessThan(1e-4);
});
