import { parseCase, PRESETS, readCase } from 'meniscus/mcl-surfactant';
import { caseReference } from '../../docs/site/case-reference.js';

test('the reference names every key that a preset resolves to', () => {
  const reference = caseReference();
  const keysOf = (data) =>
    Object.entries(data).flatMap(([key, value]) =>
      ['solutes', 'surfactants'].includes(key)
        ? Object.values(value).flatMap(keysOf)
        : key !== 'parameters' && typeof value === 'object' && !Array.isArray(value)
          ? keysOf(value)
          : [key],
    );
  for (const key of new Set(PRESETS.flatMap(({ text }) => keysOf(readCase(text).case)))) {
    expect(reference).toMatch(new RegExp(`^\\| \`([\\w.]+\\.)?${key}\``, 'm'));
  }
});

describe('the reference of SI cases', () => {
  const sections = caseReference().split('\n## ')[1].split('\n### ');
  const rows = new Map(
    sections.flatMap((section, index) => {
      const prefix = index === 0 ? '' : `${/`([\w.]+)`/.exec(section)[1]}.`;
      return [...section.matchAll(/^\| `(.+?)` \| (.*) \|$/gm)].map(([, key, rest]) => [
        prefix + key,
        rest.split(' | '),
      ]);
    }),
  );
  const least = {
    drop: { diameter: 1e-3 },
    fluids: { drop: { density: 997, viscosity: '1 mPa s' }, ambient: 'passive' },
    cleanTension: '72 mN/m',
    temperature: '25 °C',
    wall: { youngAngle: 70, slipLength: 1e-6 },
    surfactant: {
      capacity: 3e-6,
      affinity: 20,
      desorptionRate: 1,
      bulkDiffusivity: 5e-10,
      initial: { bulk: '0.1 mM' },
    },
    time: { end: 1 },
  };

  it("gives each key's meaning, unit and default in columns", () => {
    expect(rows.get('surfactant.affinity')).toEqual([
      expect.stringMatching(/^The equilibrium adsorption constant/),
      'number >\u00a00',
      'm³/mol',
      'no',
      '**required** if soluble',
    ]);
    expect(rows.get('cleanTension').slice(2)).toEqual(['N/m', '**yes**', '**required**']);
    expect(rows.get('time.outputs')[2]).toBe('s');
    for (const [meaning] of rows.values()) expect(meaning).not.toMatch(/Default:|Required /);
  });

  it('gives constant defaults that, written out, change nothing', () => {
    const { model } = parseCase(least);
    const constants = [...rows].filter(
      ([key, cells]) =>
        /^`[^`]+`$/.test(cells[4]) &&
        !/Diffusivity|vacancy|^(custom|sides|interfaces|evaporation|heat|surfaceViscosity|surfactants|mixture)\./.test(
          key,
        ),
    );
    expect(constants.length).toBeGreaterThan(12);
    for (const [key, cells] of constants) {
      const changed = parseCase(least, { set: [`${key}=${cells[4].slice(1, -1)}`] }).model;
      expect([key, JSON.stringify(changed)]).toEqual([key, JSON.stringify(model)]);
    }
  });

  it('is right that max is where the energy ends', () => {
    const maxOf = (energy) =>
      parseCase(least, { set: { 'surfactant.isotherm': { energy } } }).model.surfactant.isotherm.max;
    expect(rows.get('surfactant.isotherm.max')[4]).toMatch(/stops being finite/);
    expect(maxOf('coverage*log(coverage) + (2-coverage)*log(1-coverage/2)')).toBeCloseTo(2, 9);
    expect(maxOf('coverage*log(coverage) - coverage')).toBe(Infinity);
  });
});
