import { resume, run, simulate } from '../src/index.js';
import { conserving, exampleCase, offBy } from './support/cases.js';
import { topologyCase } from './support/topology-cases.js';

const isLong = process.env.MENISCUS_TESTS === 'long';
const SOLUTION = [
  'temperature=25 °C',
  'surfactant={capacity: 3.6e-6 mol/m2, affinity: 20 m3/mol, desorptionRate: 5 1/s, bulkDiffusivity: 5e-10, cmc: 2 mM, initial: {surface: equilibrium, bulk: 0.03 mM}}',
];
const GROUPS = [
  'surfactant={E: 0.1, PeSurface: 100, PeBulk: 100, Bi: 1, Da: 0.5, lambda: 1, initial: {surface: 0.3, bulk: 0.5}}',
];

describe('the laboratory cases', () => {
  it('pendant: the drop has the length of the Young-Laplace shape', () => {
    expect(offBy(conserving('lab/pendant.yaml').last.height, 3.19017e-3)).toBeLessThan(2e-3);
  });

  it('dripping: the drop that falls is as Harkins and Brown found, whatever the cutting length', () => {
    const [usual, halved] = [[], ['scheme.cutLength=16 µm']].map(
      (set) => conserving('lab/dripping.yaml', ...set).summary.events[0],
    );
    expect(usual.kind).toBe('pinchOff');
    expect(offBy(usual.volumes[0], 40.5e-9)).toBeLessThan(0.05);
    expect(offBy(halved.volumes[0], usual.volumes[0])).toBeLessThan(5e-3);
  });

  if (isLong) {
    it('goniometer: it shows the advancing and the receding angle, and holds what was pumped', () => {
      const { rows, last } = conserving('lab/goniometer.yaml');
      expect(Math.abs(rows.find(({ t }) => t === 25).angleRight - 100)).toBeLessThan(1);
      expect(Math.abs(last.angleRight - 70)).toBeLessThan(1);
      expect(offBy(last.volume, 5e-9 + (30e-9 / Math.PI) * (1 - Math.cos((2 * Math.PI * 55) / 60)))).toBeLessThan(1e-6);
    });
  }

  it('bounce: the contact time is that measured, whatever the cutting length, and free flight follows', () => {
    const runs = [[], ['scheme.cutLength=10 µm']].map((set) => conserving('lab/bounce.yaml', ...set));
    const [usual, halved] = runs.map(({ summary: { events, scales }, kinds }) => {
      expect(kinds.slice(0, 2)).toEqual(['touchDown', 'liftOff']);
      return (events[1].t - events[0].t) / scales.time;
    });
    expect(Math.abs(usual - 2.55)).toBeLessThan(0.35);
    expect(offBy(halved, usual)).toBeLessThan(0.02);
    const [a, b, c] = [0.012, 0.016, 0.02].map((time) => runs[0].rows.find(({ t }) => Math.abs(t - time) < 1e-12));
    expect(offBy((2 * b.centerHeight - a.centerHeight - c.centerHeight) / 0.004 ** 2, 9.81)).toBeLessThan(0.1);
    expect(c.angleRight).toBeNaN();
  });

  it('merging: one circular cap is left', () => {
    const { last, kinds } = conserving('lab/merging.yaml');
    expect([kinds, last.pieces]).toEqual([['merge'], 1]);
    expect(offBy(last.contactRadius, 1.9005)).toBeLessThan(3e-3);
  });

  it("bridge: it holds just short of Plateau's limit, and breaks just beyond", () => {
    const shaken = (gap: number) =>
      run(exampleCase('lab/bridge.yaml', `bridge.gap=${gap}`, 'flow.acceleration=[0, "1e-4*exp(-t)"]', 'time.end=1e5'));
    expect(shaken(2 * Math.PI * 0.995).summary.status).toBe('finished');
    expect(shaken(2 * Math.PI * 1.005).summary.reason).toBe('pinchOff');
  });

  it("free-drop: it rings at Reid's frequency", () => {
    const { rows } = conserving('lab/free-drop.yaml');
    const zeros = rows.slice(1).flatMap(({ t, height }, k) => {
      const before = rows[k];
      return (height - 2) * (before.height - 2) < 0
        ? [t - ((t - before.t) * (height - 2)) / (height - before.height)]
        : [];
    });
    expect(offBy((2 * Math.PI) / (zeros[3] - zeros[1]), 2.75123)).toBeLessThan(0.015);
  });

  it.each([
    ['pendant', SOLUTION],
    ['merging', GROUPS],
    ['bridge', GROUPS],
    ['free-drop', GROUPS],
    ...(isLong ? ['dripping', 'goniometer', 'bounce'].map((name) => [name, SOLUTION]) : []),
  ])('%s keeps a soluble surfactant', (name, set) => {
    expect(conserving(`lab/${name}.yaml`, ...set).last.surfactantAdsorbed).toBeGreaterThan(0);
  });
});

it.each(isLong ? [2, 10, 30] : [30])('a 2 mm water drop bounces at Weber number %d', (weber) => {
  const speed = Math.sqrt((weber * 0.072) / (998 * 2e-3));
  const { kinds, last } = conserving('lab/bounce.yaml', `drop.impactSpeed=${speed}`, 'time={end: 13 ms}');
  expect(kinds).toContain('liftOff');
  expect(last.centerHeight).toBeGreaterThan(1e-3);
});

it('a drip resumes to the bit from every checkpoint, with its events', () => {
  const simulation = simulate(exampleCase('lab/dripping.yaml', 'scheme.tolerance=0.02'));
  const checkpoints = [];
  for (const { isCheckpoint } of simulation) if (isCheckpoint) checkpoints.push(simulation.checkpoint());
  expect(simulation.summary().events.map(({ kind }) => kind)).toContain('leave');
  for (const checkpoint of checkpoints.slice(1, -1)) {
    const resumed = resume(checkpoint.bytes);
    expect([[...resumed].at(-1).row, resumed.summary().events]).toEqual([
      simulation.state.row,
      simulation.summary().events,
    ]);
  }
});

it('random impacts and drips reach their end', () => {
  const seeds = isLong ? Array.from({ length: 50 }, (_, k) => k + 1) : [27, 29, 32, 40];
  const failed = seeds.filter((seed) => run(topologyCase(seed)).summary.status !== 'finished');
  expect(failed.length).toBeLessThanOrEqual(isLong ? 2 : 0);
}, 3_600_000);

it('a pump that starts at once and varies in time does not stall the first steps', () => {
  const set = {
    dosing: { rate: '2e-9 * cos(6 * t)' },
    'drop.volume': '20 µL',
    'time.end': '1 ms',
    'scheme.tolerance': 1e-4,
  };
  const surfactant = {
    capacity: 4e-6,
    affinity: '10 m3/mol',
    desorptionRate: 1e4,
    bulkDiffusivity: 5e-10,
    initial: { surface: 'equilibrium', bulk: '0.1 mM' },
  };
  const { summary } = run(exampleCase('lab/pendant.yaml'), { set: { ...set, temperature: '25 °C', surfactant } });
  expect(summary.status).toBe('finished');
  expect(summary.steps).toBeLessThan(150);
});
