import fc from 'fast-check';
import { CASE_LIMITS, parseCase, PRESETS, readCase, readCaseData, simulate } from '../src/index.js';
import { example } from './examples.js';

const water = example('water-drop.yaml');
const block = `units: SI
fluids:
  drop: { density: 1000, viscosity: 10 mPa s }
  ambient: passive
cleanTension: 72 mN/m
drop:
  volume: 2 µL
wall:
  youngAngle: 70.5
  slipLength: 1 µm
time:
  end: 0.1
`;
const numbers = ({ model, scales }) => JSON.stringify({ model, scales });

it.each([
  ['centistokes', block.replace('10 mPa s', '10 cSt')],
  ['a kinematic viscosity in SI', block.replace('10 mPa s', '1e-5 m2/s')],
  ['units spelled out', block.replace('mPa s', 'centipoise').replace('µL', 'microlitres')],
  ['units in the wrong letter case', block.replace('1000', '1000 Kg/m3').replace('mN/m', 'mn/m')],
  ['keys in the wrong letter case', block.replace('wall', 'Wall').replace('youngAngle', 'YOUNG_ANGLE')],
  ['a title and a description', `title: 2024\ndescription: |\n  Cafe\u0301: run 2\n${block}`],
  ['Windows-1252', Buffer.from(block.replace('72 mN/m', '\x9372 mN/m\x94'), 'latin1')],
  ['300 aliases', block.replace('end: 0.1', `end: &end 0.1\n  outputs: [${Array(300).fill('*end').join(', ')}]`)],
])('reads a case with %s', (_, source) => {
  const resolved = readCase(source);
  expect(numbers(resolved)).toBe(numbers(readCase(block)));
  expect(numbers(parseCase(resolved.case))).toBe(numbers(resolved));
  expect(resolved.warnings).toEqual([]);
});

it('reads any preset whatever the letter case of its keys', () => {
  const recased = (data, upper) => {
    if (typeof data !== 'object' || Array.isArray(data)) return data;
    const entry = ([key, value]) => [
      upper.next().value ? key.toUpperCase() : key.toLowerCase(),
      ['parameters', 'solutes', 'surfactants'].includes(key) ? value : recased(value, upper),
    ];
    return Object.fromEntries(Object.entries(data).map(entry));
  };
  const property = fc.property(fc.constantFrom(...PRESETS), fc.infiniteStream(fc.boolean()), ({ text }, upper) => {
    expect(parseCase(recased(readCaseData(text), upper)).case).toEqual(readCase(text).case);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

it('changes a key whatever the letter case of the file and of the change', () => {
  const set = ['WALL.youngangle=50', 'Time={ END: 2 }'];
  expect(readCase(block.replace('wall', 'Wall'), { set }).case).toMatchObject({
    wall: { youngAngle: 50 },
    time: { end: 2 },
  });
});

it('takes a name whose accent is composed in one place and not in another', () => {
  const isotherm = { energy: 'coverage*log(coverage) - coverage + e\u0301*coverage^2', parameters: { '\u00e9': 2 } };
  const { model } = readCase(water, { set: { 'surfactant.isotherm': isotherm } });
  expect(model.surfactant.isotherm.at.pressure(0.5)).toBeCloseTo(1, 12);
});

it.each([
  [block.replace('youngAngle: ', 'youngAngle:'), /line 9: YAML needs .* "youngAngle: 70.5"/],
  [block.replace('slipLength: ', 'slipLength:'), /line 10: YAML needs .* "slipLength: 1 µm"/],
  [block.replace('youngAngle: ', 'youngAngle = '), /line 9: YAML needs/],
  [block.replace('end: ', 'end:'), /^time has "end:0.1": YAML needs a space/],
  [block.replace('youngAngle', 'contactAngle'), /did you mean wall\.youngAngle .*drop\.angle/],
  [block.replace('youngAngle', 'angle'), /did you mean wall\.youngAngle/],
  [block.replace('cleanTension', 'surfaceTension'), /did you mean cleanTension\?/],
  [block.replace('volume', 'radius'), /did you mean drop\.diameter, /],
  [block.replace('  slipLength', '  youngangle: 60\n  slipLength'), /wall\.youngAngle is given twice/],
])('names the cause of a slip (%#)', (source, message) => expect(() => readCase(source)).toThrow(message));

it('gives the line of a key in another letter case', () => {
  expect(() => readCase(block.replace('youngAngle: 70.5', 'YoungAngle: 200'))).toThrow(
    expect.objectContaining({ line: 9 }),
  );
});

it('refuses aliases that expand past the limit on values', () => {
  const source = `a: &a [${Array(2000).fill(1).join(', ')}]\nb: [${Array(900).fill('*a').join(', ')}]\n`;
  expect(() => readCase(source)).toThrow(`limit of ${CASE_LIMITS.values} values`);
});

it('has the same least tolerance as the solver', () => {
  expect(() => readCase(block, { set: ['scheme.tolerance=5e-8'] })).toThrow(/^scheme\.tolerance must be at least 1e-7/);
  expect(simulate(block, { set: ['scheme.tolerance=1e-7', 'wall.slipLength=1 mm'] }).state.row.t).toBe(0);
});

it.each([
  ['cleanTension=72.5 N/m', /is mN\/m meant/],
  ['cleanTension=0.0725 mN/m', /is N\/m meant/],
  ['temperature=298 °C', /is K meant/],
  ['fluids.drop.density=997 g/mL', /is kg\/m³ meant/],
  ['fluids.drop.viscosity=0.001 mPa s', /is Pa s meant/],
  ['fluids.ambient={ density: 0.9, viscosity: 5 mPa s }', /write g\/mL/],
  ['surfactant.capacity=3.6', /write µmol\/m2/],
  ['surfactant.capacity=3.6e-10', /write mol\/cm2/],
  ['surfactant.bulkDiffusivity=5e-6', /write cm2\/s/],
  ['gravity=981', /write cm\/s2/],
  ['wall.youngAngle=1.047', /write rad/],
])('warns of the size of %s', (change, message) => {
  expect(readCase(water, { set: [change] }).warnings).toContainEqual(expect.stringMatching(message));
});

it('finds nothing odd in the sizes of mercury in air, a bubble in water, or any preset', () => {
  const air = '{ density: 1.2, viscosity: 0.018 mPa s }';
  const mercury = ['cleanTension=485 mN/m', 'fluids.drop.density=13534', `fluids.ambient=${air}`];
  const bubble = [`fluids={ drop: ${air}, ambient: { density: 997, viscosity: 1 mPa s } }`];
  const cases = [
    ...[mercury, bubble].map((set) => readCase(block, { set })),
    ...PRESETS.map(({ text }) => readCase(text)),
  ];
  expect(cases.flatMap(({ warnings }) => warnings).filter((warning) => /meant/.test(warning))).toEqual([]);
});
