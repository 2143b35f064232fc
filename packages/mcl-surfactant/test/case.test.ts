import { InputError } from '@meniscus/core';
import { compileFunction, math, toScalar } from '@meniscus/expression';
import { defineIsotherm, frumkin } from '@meniscus/isotherms';
import fc from 'fast-check';
import { caseJsonSchema, parseCase, PRESETS, readCase, readCaseData } from '../src/index.js';
import { example, near, twins } from './examples.js';

const [adsorption, water, soluble, insoluble] = [
  'adsorption.json',
  'water-drop.yaml',
  'soluble.json',
  'insoluble.json',
].map(example);
const change = (text, ...set) => readCase(text, { set });
const valueOf = (expression) => compileFunction(expression, [])();
const numbers = ({ model, scales }) => JSON.parse(JSON.stringify({ model, scales }));

function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error('Nothing was refused.');
}

describe('a good case', () => {
  const both = [
    'surfactant.solubleIn=both',
    'surfactant.partition=0.3',
    'surfactant.reservoir=fixed',
    'wall.adsorption={capacity: 1e-6}',
  ];
  test.each([
    ...PRESETS.map(({ name, text }) => [name, text, []]),
    ['water in both fluids', water, both],
    ['insoluble', insoluble, []],
  ])('%s warns of nothing, and gives the same model once filled in', (_, text, set) => {
    const resolved = change(text, ...set);
    const again = readCase(JSON.stringify(resolved.case));
    expect(resolved.warnings).toEqual([]);
    expect(numbers(again)).toEqual(numbers(resolved));
    expect(again.case).toEqual(resolved.case);
  });

  test('defaults follow the other keys', () => {
    const { model, case: filled } = change(
      water,
      'geometry=null',
      'gravity=null',
      'surfactant.surfaceDiffusivity=null',
    );
    expect(filled).toMatchObject({
      geometry: 'axisymmetric',
      gravity: 9.81,
      scheme: { name: 'adaptive', tolerance: 1e-3 },
    });
    expect(filled.surfactant).toMatchObject({
      solubleIn: 'drop',
      reservoir: 'closed',
      surfaceDiffusivity: 5e-10,
      ions: 1,
    });
    expect(model.wall.frictionRatio).toBe(model.flow.viscosityRatio);
    expect(model.domain.height).toEqual(near(20, 0.01));
    expect(change(water, 'surfactant.solubleIn=ambient').model.surfactant).toMatchObject({
      reservoir: 'fixed',
      drop: undefined,
    });
    expect(readCase(insoluble).model.surfactant).toMatchObject({ Bi: 0, Da: 1, drop: undefined });
    expect(change(soluble, 'surfactant.Bi=0').model.surfactant.drop).toBeDefined();
    expect(change(water, 'surfactant.desorptionRate=instant').model.surfactant.Bi).toBe(Infinity);
    expect(change(water, 'surfactant.initial.surface=equilibrium').model.surfactant.initialSurface).toEqual(
      near(60 / 61),
    );
  });

  test.each(['planar', 'axisymmetric'])('the four sizes of a %s drop agree', (geometry) => {
    const capOf = (size) => readCase(adsorption, { set: { geometry, drop: { ...size, angle: 60 } } }).model.drop;
    const cap = capOf({ curvatureRadius: 0.5 });
    const volume = geometry === 'planar' ? (Math.PI / 3 - Math.sqrt(3) / 4) / 4 : (5 * Math.PI) / 192;
    const diameter = geometry === 'planar' ? Math.sqrt((4 * volume) / Math.PI) : Math.cbrt((6 * volume) / Math.PI);
    expect(cap.volume).toEqual(near(volume));
    for (const size of [{ volume }, { diameter }, { contactRadius: Math.sqrt(3) / 4 }]) {
      expect(capOf(size).curvatureRadius).toEqual(near(0.5));
    }
  });

  test('an SI case has its twin’s groups', () => {
    const { groups, scales, model } = parseCase(twins.SI);
    const [length, speed] = [scales.length / twins.scales.length, scales.speed / twins.scales.speed];
    const bulk = scales.bulk / twins.scales.concentration;
    expect(groups).toMatchObject({
      Re: near(10 * length * speed),
      Ca: near(0.1 * speed),
      Bo: near(parseCase(twins.dimensionless).groups.Bo),
      densityRatio: near(0.1),
      viscosityRatio: near(0.1),
      slipLength: near(0.1 / length),
      lineFriction: near(0.1),
      E: near(0.3),
      Bi: near((2 * length) / speed),
      Da: near(0.1 / (length * bulk)),
      lambda: near(2 * bulk),
      PeBulk: near(10 * length * speed),
      PeSurface: near(10 * length * speed),
    });
    expect(model.time.end).toEqual(near((0.02 * speed) / length));
    expect(parseCase(twins.SI, { set: ['surfactant.ions=2'] }).groups.E).toEqual(near(0.6));
  });

  test('tilt turns gravity toward +x, and adds to the acceleration', () => {
    const at = (tilt) => change(adsorption, 'gravity=2', `wall.tilt=${tilt}`, 'flow.acceleration.1=0.5').model.flow;
    expect(at(30).acceleration).toEqual([near(1), near(0.5 - Math.sqrt(3))]);
    expect(at(180)).toMatchObject({ acceleration: [0, 2.5], sideways: false, steady: true });
  });

  test('formulas see the case’s units', () => {
    const { model, scales } = change(
      water,
      'wall.youngAngle=60 + 10*x/mm',
      'acceleration=[0, 3*t]',
      'wall.lineFriction=null',
      'wall.frictionLaw=speed*x/mm',
    );
    const position = 3e-3 / scales.length;
    expect(valueOf(model.wall.youngCosineAt(position))).toBeCloseTo(0, 12);
    expect(valueOf(model.wall.youngCosineAt(100 * position))).toBe(-1);
    expect(valueOf(model.flow.accelerationAt(2 / scales.time)[1])).toEqual(
      near(((6 - 9.81) * scales.time) / scales.speed),
    );
    expect(
      valueOf(model.wall.frictionLaw.force(toScalar(2), { position: toScalar(position), tension: toScalar(1) })),
    ).toEqual(near(6));
  });

  test('output times are sorted, distinct and closed by the end', () => {
    expect(change(adsorption, 'time={end: 0.45, every: 0.1, outputs: [0.3, 0, 0.05, 9]}').outputs).toEqual([
      0.05, 0.1, 0.2, 0.3, 0.4, 0.45,
    ]);
    expect(change(adsorption, 'time={end: 0.3, every: 0.1}').outputs).toEqual([0.1, 0.2, 0.3]);
  });

  test('changes replace, remove and make keys, and leave the original alone', () => {
    const data = readCaseData(soluble);
    const { case: filled } = parseCase(data, {
      set: ['scheme={name: adaptive}', 'surfactant=null', 'time.outputs[0]=0.2', 'domain=null', 'domain.height=3'],
    });
    expect([filled.scheme, filled.surfactant, filled.time.outputs, filled.domain.height]).toEqual([
      { name: 'adaptive', tolerance: 1e-3 },
      undefined,
      [0.2, 0.5],
      3,
    ]);
    expect(data).toEqual(JSON.parse(soluble));
  });

  test.each([
    [adsorption, ['scheme={name: paper, segments: 8, step: 0.1}', 'surfactant.cmc=0.2'], /3 times the CMC/],
    [water, ['surfactant.solubleIn=ambient'], /real detergents roll oil up/],
    [water, ['geometry=planar'], /ridge/],
    [water, ['wall.youngAngle=110'], /bead up/],
    [water, ['wall.youngAngle=0'], /no equilibrium angle.*film/],
    [water, ['wall.youngAngle=20'], /no equilibrium angle at the start concentration/],
    [water, ['fluids.drop.density=0.997'], /g\/mL/],
    [adsorption, ['surfactant.isotherm={energy: coverage^2}', 'surfactant.E=0.1'], /bare surface/],
    [adsorption, ['time.end=0.2'], /after time.end/],
  ])('warning %#', (text, set, message) => {
    expect(change(text, ...set).warnings).toEqual([expect.stringMatching(message)]);
  });

  test('the JSON Schema describes every key', () => {
    const walk = (schema) => {
      for (const option of schema.anyOf ?? []) walk(option);
      for (const [name, child] of Object.entries(schema.properties ?? {})) {
        expect([name, typeof child.description]).toEqual([name, 'string']);
        walk(child);
      }
    };
    const schema = caseJsonSchema();
    walk(schema);
    expect(schema.anyOf.map(({ required }) => required.toSorted().join())).toEqual([
      'flow,time',
      'cleanTension,fluids,time',
    ]);
  });
});

describe('a user’s laws', () => {
  const virial = (B) =>
    defineIsotherm({ name: 'virial', energy: (c) => math`${c} * log(${c}) - ${c} + ${B} * ${c}^2` });
  const [isotherm, law] = [virial(1), { name: 'cubic', force: (speed) => math`${speed}^3` }];

  test.each([
    [{ virial: isotherm }],
    [{ other: isotherm }],
    [{ default: { isotherms: [isotherm] } }],
    [[{}, { default: isotherm }]],
  ])('are found in plugin %#', (plugins) => {
    expect(readCase(adsorption, { set: ['surfactant.isotherm.model=virial'], plugins }).model.surfactant.isotherm).toBe(
      isotherm,
    );
  });

  test('may be made from parameters', () => {
    const set = ['surfactant.isotherm={model: family, parameters: {B: 3}}'];
    const { model } = readCase(adsorption, { set, plugins: { family: ({ B }) => virial(B) } });
    expect(model.surfactant.isotherm.at.pressure(0.5)).toEqual(near(1.25));
  });

  test('may be objects, which the filled case names', () => {
    const own = frumkin(2);
    const resolved = readCase(adsorption, {
      set: { 'surfactant.isotherm': own, 'wall.frictionLaw': law, 'wall.lineFriction': null },
    });
    const text = JSON.stringify(resolved.case);
    for (const plugins of [resolved.plugins, { own, law }]) {
      const { model } = readCase(text, { plugins });
      expect(model.surfactant.isotherm).toBe(own);
      expect(model.wall.frictionLaw.name).toBe('cubic');
    }
    expect(() => readCase(text)).toThrow(/surfactant.isotherm.model/);
  });
});

describe('a bad case', () => {
  test.each(
    [
      [adsorption, 'wall.youngAngel=60', 'wall.youngAngel', /did you mean wall.youngAngle\?/],
      [adsorption, 'youngAngle=60', 'youngAngle', /did you mean wall.youngAngle\?/],
      [adsorption, 'wall.slipLenght=null', 'wall.slipLenght', /did you mean/],
      [water, 'fluids.ambient.viscocity=1 cP', 'fluids.ambient.viscocity', /fluids.ambient.viscosity/],
      [water, 'surfactant.Bi=1', 'surfactant.Bi', /belongs to units: dimensionless/],
      [water, 'fluids.ambient=air', 'fluids.ambient', /passive/],
      [water, 'fluids.drop.viscosity=-1 cP', 'fluids.drop.viscosity', /above 0/],
      [water, 'fluids.ambient.viscosity=1', 'fluids.ambient.viscosity', /needs a unit/],
      [water, 'temperature=25', 'temperature', /needs a unit/],
      [water, 'temperature=null', 'temperature', /missing/],
      [water, 'drop.volume=2 mm', 'drop.volume', /unit of a length/],
      [water, 'wall.tilt=20', 'wall.tilt', /planar/],
      [water, 'surfactant.initial.surface=4e-6', 'surfactant.initial.surface', /below/],
      [adsorption, 'version=2', 'version', /update/],
      [adsorption, 'flow.Re=.nan', 'flow.Re', /finite/],
      [adsorption, 'flow.Re=null', 'flow.Re', /missing/],
      [adsorption, 'flow.Re=true', 'flow.Re', /number/],
      [adsorption, 'flow.viscosityRatio=-1', 'flow.viscosityRatio', /above 0/],
      [adsorption, 'flow.ambient=passive', 'flow.densityRatio', /passive/],
      [adsorption, 'flow.acceleration=[1]', 'flow.acceleration', /two entries/],
      [adsorption, 'flow.acceleration=[1/t, 0]', 'flow.acceleration.0', /not finite/],
      [adsorption, 'wall.youngAngle=200', 'wall.youngAngle', /at most 180°/],
      [adsorption, 'wall.youngAngle=x + y', 'wall.youngAngle', /unknown name "y"/],
      [adsorption, 'wall.slipLength=1 mm', 'wall.slipLength', /plain number/],
      [adsorption, 'wall.advancingAngle=70', 'wall.youngAngle', /take its place/],
      [adsorption, 'wall={advancingAngle: 50, recedingAngle: 60, slipLength: 1}', 'wall.recedingAngle', /at most/],
      [adsorption, 'wall={youngAngle: 50, frictionLaw: -speed, slipLength: 1}', 'wall.frictionLaw', /sign/],
      [adsorption, 'wall={youngAngle: 50, frictionLaw: mine, slipLength: 1}', 'wall.frictionLaw', /--plugin/],
      [adsorption, 'wall.solutionAngle=80', 'wall.solutionAngle', /at most 53.22°/],
      [adsorption, 'drop.volume=1', 'drop.curvatureRadius', /keep one/],
      [adsorption, 'drop.curvatureRadius=1.2', 'domain.halfWidth', /drop.curvatureRadius.*larger than its box/],
      [adsorption, 'domain.height=0.3', 'domain.height', /larger than its box/],
      [adsorption, 'surfactant.initial.surface=1', 'surfactant.initial.surface', /below 1/],
      [adsorption, 'surfactant.isotherm.model=langmiur', 'surfactant.isotherm.model', /did you mean langmuir/],
      [adsorption, 'surfactant.isotherm.model=frumkin', 'surfactant.isotherm.interaction', /needs/],
      [adsorption, 'surfactant.isotherm={energy: process.exit(1)}', 'surfactant.isotherm.energy', /formula/],
      [adsorption, 'surfactant.isotherm=langmuir', 'surfactant.isotherm', /group of keys \(model/],
      [adsorption, 'surfactant.solubleIn=both', 'surfactant.partition', /missing/],
      [adsorption, 'time.every=1e-9', 'time.every', /limit/],
      [adsorption, 'time.outputs=0.1', 'time.outputs', /list/],
      [adsorption, 'scheme.segments=32', 'scheme.segments', /scheme paper/],
      [adsorption, '__proto__.polluted=1', '__proto__.polluted', /not a path/],
      [insoluble, 'surfactant.Da=1', 'surfactant.Da', /insoluble/],
      [insoluble, 'surfactant.initial.bulk=1', 'surfactant.initial.bulk', /insoluble/],
      [insoluble, 'wall.adsorption={ratio: 1}', 'wall.adsorption', /soluble in the drop/],
      [soluble, 'domain=null', 'domain', /scheme paper/],
      [soluble, 'scheme.segments=1e6', 'scheme.segments', /at most 512/],
      [soluble, 'scheme.step=1e-12', 'scheme.step', /limit/],
      [soluble, 'time.outputs=[0.1002]', 'time.outputs', /multiple/],
      [soluble, 'geometry=axisymmetric', 'geometry', /scheme adaptive/],
      [soluble, 'drop.impactSpeed=1', 'drop.impactSpeed', /scheme adaptive/],
      [soluble, 'wall.pinned=true', 'wall.pinned', /scheme adaptive/],
      [soluble, 'wall.adsorption={ratio: 1}', 'wall.adsorption', /scheme adaptive/],
      [soluble, 'surfactant.Bi=instant', 'surfactant.Bi', /scheme adaptive/],
      [soluble, 'surfactant.solubleIn=ambient', 'surfactant.solubleIn', /scheme adaptive/],
    ].map(([text, ...rest]) => [...rest, text]),
  )('%s is refused', (set, key, message, text) => {
    const error = errorOf(() => change(text, set));
    expect(error).toMatchObject({ key, message: expect.stringMatching(message) });
    expect(error.message).toContain(key);
  });

  test('needs a domain where its size is part of the answer', () => {
    for (const set of [['flow.acceleration=[t, 0]'], ['surfactant.solubleIn=ambient', 'surfactant.reservoir=closed']]) {
      expect(errorOf(() => change(adsorption, 'domain=null', ...set)).key).toBe('domain');
    }
  });

  test('any value at any key gives finite groups or an InputError', () => {
    const paths = (schema, prefix) =>
      Object.entries(schema.properties ?? {}).flatMap(([name, child]) => [
        prefix + name,
        ...paths(child, `${prefix}${name}.`),
      ]);
    const odd = fc.constantFrom(
      null,
      0,
      -1,
      1e-30,
      1e30,
      0.5,
      179.999,
      '1 mM',
      '1 cP',
      'x',
      'instant',
      'equilibrium',
      'both',
      'passive',
      [],
      {},
      [[]],
      true,
    );
    caseJsonSchema().anyOf.forEach((schema, index) => {
      const data = readCaseData([adsorption, water][index]);
      const changes = fc.dictionary(fc.constantFrom(...paths(schema, '')), odd, { maxKeys: 2 });
      const isHandled = (set) => {
        try {
          const { model, scales } = parseCase(data, { set });
          return !/null/.test(JSON.stringify([model.flow, model.drop, model.domain, model.time, scales]));
        } catch (error) {
          if (error instanceof InputError) return true;
          throw error;
        }
      };
      fc.assert(fc.property(changes, isHandled), { seed: 3, numRuns: 500 });
    });
  });
});

describe('a file', () => {
  test.each([
    ['with a BOM and CRLF', Buffer.from(`\ufeff${water.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\ufeff${water}`, 'utf16le')],
    ['in big-endian UTF-16 without a BOM', Buffer.from(water, 'utf16le').swap16()],
    ['in Windows-1252', Buffer.from(water, 'latin1')],
    ['in a Markdown fence', `\`\`\`yaml\n${water}\`\`\`\n`],
    ['with CR alone', water.replaceAll('\n', '\r')],
    ['with no-break spaces', water.replaceAll(' ', '\u00a0')],
    ['with other letter case in its words', water.replace('SI', 'si').replace('langmuir', 'Langmuir')],
    ['with a decimal comma', water.replace('gravity: 9.81', 'gravity: 9,81')],
    [
      'as JSON with tabs, comments and a last comma',
      `// A drop\n${JSON.stringify(readCaseData(water), null, '\t').replace(/\n}$/, ', /* end */\n}')}`,
    ],
  ])('reads the same %s', (_, source) => {
    expect(numbers(readCase(source))).toEqual(numbers(readCase(water)));
  });

  const aliases = Array.from(
    { length: 9 },
    (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`).join(', ')}]`,
  );
  test.each([
    ['', /empty/],
    ['t,right\n0,1', /must be JSON or YAML/],
    [`${water}gravity: 0\n`, /line 22: gravity is given twice/],
    [water.replace('0.89 mPa', '0,89 mPa'), /line 7: fluids.drop.viscosity has a decimal comma/],
    [water.replace('0.1 s', '0,1 s'), /time.outputs has an ambiguous comma/],
    [water.replace('  capacity', '\tcapacity'), /line 15.*tab/],
    [`${water}---\n${water}`, /one case/],
    [adsorption.slice(0, 200), /line \d+/],
    ['drop: !!js/function "f()"', /tag/],
    [`a0: &a0 1\n${aliases.join('\n')}`, /aliases/],
    ['drop: &self { again: *self }', /nests deeper/],
    [`drop: ${'['.repeat(5000)}${']'.repeat(5000)}`, /nests deeper/],
    [' '.repeat(1_000_001), /limit/],
  ])('is refused, %#', (text, message) => {
    expect(errorOf(() => readCase(text)).message).toMatch(message);
  });

  test('gives the line of a bad key', () => {
    expect(errorOf(() => readCase(water.replace('capacity', 'capacty')))).toMatchObject({
      key: 'surfactant.capacty',
      line: 15,
    });
  });
});
