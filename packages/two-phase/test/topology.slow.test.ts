import { henry, langmuir } from '@meniscus/isotherms';
import { twoPhase } from '@meniscus/two-phase';

const { PI, cos, sin, abs, max } = Math;
const water = {
  inner: { density: 1, viscosity: 0.1 },
  tension: 1,
  length: 1,
  topology: 'free',
  tolerance: 1e-2,
} as const;
const OUTERS = ['passive', { density: 0.1, viscosity: 0.02 }];
const GEOMETRIES = ['planar', 'axisymmetric'];
const BOTH = GEOMETRIES.flatMap((geometry) => OUTERS.map((outer) => ({ geometry, outer })));
const solution = { diffusivity: 0.05, affinity: 1, initial: 0.5 };
const surfactant = { isotherm: langmuir, elasticity: 0.1, diffusivity: 0.05, initial: 0.3, rate: 1, inner: solution };
const wall = (angle: number, more = {}) => ({ kind: 'wall', slipLength: 0.05, wetting: { angle, ...more } });

function half(geometry: string, floor: object, low = 0, top: object = { kind: 'wall', exit: true }) {
  return [
    { from: [0, low], ...floor },
    { from: [6, low], kind: 'symmetry' },
    { from: [6, 6], ...top },
    { from: [0, 6], kind: geometry === 'planar' ? 'symmetry' : 'axis' },
  ];
}
const ball = (y: number, radius = 1) => ({ path: (s) => [radius * sin(PI * s), y - radius * cos(PI * s)] });

/** Runs a problem, and checks that the volume and the surfactant are kept through every step. */
function conserving(problem, end: number) {
  const flow = twoPhase(problem);
  const rows = [flow.measure(), ...flow.until(end)];
  const drift = (net) => max(...rows.map((row) => abs(net(row) / net(rows[0]) - 1)));
  expect(drift((row) => row.volume - row.volumeSupplied)).toBeLessThan(1e-12);
  if (problem.surfactant) expect(drift((row) => row.surfactantTotal - row.surfactantSupplied)).toBeLessThan(1e-12);
  return { flow, rows, kinds: flow.events.map(({ kind }) => kind) };
}

describe.each(BOTH)('$geometry, in $outer', ({ geometry, outer }) => {
  const common = { ...water, geometry, outer, surfactant };

  it('merges two drops', () => {
    const velocity = (_, y, fluid) => [0, fluid === 'outer' ? 0 : y < 1.05 ? 1 : -0.5];
    const { flow, rows, kinds } = conserving(
      { ...common, sides: half(geometry, { kind: 'wall' }, -6), interfaces: [ball(0), ball(1.74, 0.7)], velocity },
      1,
    );
    expect(kinds[0]).toBe('merge');
    expect(rows.at(-1).pieces).toHaveLength(1);
    const after = rows.findIndex(({ time }) => time > flow.events[0].time);
    if (outer === 'passive') expect(abs(rows[after].velocityY - rows[after - 1].velocityY)).toBeLessThan(1e-5);
  });

  it('lands a drop, which takes the Young angle', () => {
    const { rows, kinds } = conserving(
      {
        ...common,
        surfactant: undefined,
        sides: half(geometry, wall(70)),
        interfaces: [ball(1.05)],
        acceleration: [0, -0.5],
      },
      30,
    );
    expect(kinds[0]).toBe('touchDown');
    expect(abs(rows.at(-1).ends[0].angle - 70)).toBeLessThan(1.5);
  });

  it('lifts a drop off a wall', () => {
    const resting = { path: (s) => [0.5 * sin(2.6 * (1 - s)), 0.5 * (cos(2.6 * (1 - s)) - cos(2.6))] };
    const { rows, kinds } = conserving(
      { ...common, sides: half(geometry, wall(160)), interfaces: [resting], acceleration: [0, 4] },
      1.3,
    );
    expect(kinds).toEqual(['liftOff']);
    expect(rows.at(-1).ends.map(({ side }) => side)).toEqual([3, 3]);
  });

  it('opens a thin film on a wall that it does not wet', () => {
    const smooth = { path: (s) => [3 * (1 - s), 0.006 * s + 2 * s * (1 - s) ** 2] };
    const { rows, kinds } = conserving({ ...common, sides: half(geometry, wall(60)), interfaces: [smooth] }, 0.5);
    expect(kinds).toEqual(['dryOut']);
    expect(rows.at(-1).ends.map(({ side }) => side)).toEqual([0, 0]);
  });
});

test('a planar sheet that is pulled thin is cut', () => {
  const sheet = { path: (s) => [0.003 + 0.6 * (2 * s - 1) ** 2, 6 * s] };
  const { flow, kinds } = conserving(
    { ...water, outer: 'passive', sides: half('planar', wall(90), 0, wall(90)), interfaces: [sheet] },
    0.3,
  );
  expect(kinds).toEqual(['pinchOff']);
  expect(flow.events[0].volumes[0] / flow.events[0].volumes[1]).toBeCloseTo(1, 3);
});

test('a dimpled drop traps a bubble on the wall, which keeps its volume', () => {
  // Its lowest point is a ring at r = 0.6.
  const outline = (s) => [sin(PI * s), 0.79 - cos(PI * s) + 0.55 * Math.exp(-((PI * s) ** 4) / 0.06)];
  const problem = {
    ...water,
    geometry: 'axisymmetric',
    outer: 'passive',
    sides: half('axisymmetric', wall(60)),
    velocity: () => [0, -2],
  };
  const { flow, kinds } = conserving({ ...problem, interfaces: [{ path: outline }] }, 0.05);
  expect(kinds).toEqual(['touchDown']);
  const bubble = () => {
    const { x, y } = flow.profiles().reduce((a, b) => (max(...b.y) < max(...a.y) ? b : a));
    return x.reduce(
      (sum, radius, k) =>
        k > 0 ? sum + (PI / 3) * (radius ** 2 + radius * x[k - 1] + x[k - 1] ** 2) * (y[k - 1] - y[k]) : 0,
      0,
    );
  };
  const first = bubble();
  while (flow.time < 0.25) flow.advance(0.25);
  expect(first).toBeGreaterThan(0.02);
  expect(abs(bubble() / first - 1)).toBeLessThan(0.03);
});

test.each([
  { name: 'an inert deposit', wetting: { carryOver: 0.5 } },
  { name: 'adsorption', wetting: { adsorption: { isotherm: henry, capacity: 0.2, affinity: 1 } } },
])('a bounce keeps the surfactant with $name on the wall, and resumes to the bit at any step', ({ wetting }) => {
  const problem = {
    ...{ ...water, inner: { density: 1, viscosity: 0.02 }, geometry: 'axisymmetric', outer: 'passive', surfactant },
    ...{ sides: half('axisymmetric', wall(150, wetting)), interfaces: [ball(1.05)], velocity: () => [0, -1.2] },
  };
  const { kinds } = conserving(problem, 4);
  expect(kinds).toEqual(['touchDown', 'liftOff']);

  const alone = twoPhase(problem);
  for (const count of [0, 1, 2]) {
    while (alone.events.length < count) alone.advance(4);
    const resumed = twoPhase(problem, structuredClone(alone.save()));
    for (let step = 0; step < 12; step++) for (const flow of [alone, resumed]) flow.advance(4);
    expect([resumed.measure(), resumed.events]).toEqual([alone.measure(), alone.events]);
  }
});

test('a piece that reaches an exit takes its own volume and surfactant with it', () => {
  const insoluble = { isotherm: langmuir, elasticity: 0.1, diffusivity: 0.05, initial: 0.3 };
  const { rows, flow } = conserving(
    {
      ...{
        ...water,
        geometry: 'axisymmetric',
        outer: 'passive',
        surfactant: insoluble,
        sides: half('axisymmetric', wall(90), -6),
      },
      ...{ interfaces: [ball(0), ball(3, 0.5)], velocity: (_, y) => [0, y > 2 ? 2 : 0] },
    },
    3,
  );
  expect(flow.events).toEqual([
    { time: expect.any(Number), kind: 'leave', volumes: [expect.closeTo((4 * PI) / 3, 5)] },
  ]);
  expect(rows.at(-1).surfactantSupplied).toBeCloseTo(-0.3 * PI, 3);
});
