// Curved and moving walls, corners, outlets and passive bubbles, each against an exact solution.
import { findRoot } from '@meniscus/core';
import { math } from '@meniscus/expression';
import { langmuir } from '@meniscus/isotherms';
import { twoPhase } from '@meniscus/two-phase';

const { PI, cos, sin, sqrt, hypot, abs, max } = Math;
const stokes = { inner: { density: 0, viscosity: 1 }, outer: 'passive', tension: 1, length: 1 } as const;
const ambient = { density: 0, viscosity: 0.3 };
const last = (flow, end: number) => [...flow.until(end)].at(-1);

describe('a curved wall', () => {
  it.each(['passive', ambient])('holds a ridge on a cylinder at the Young angle, in %j', (outer) => {
    const start = 0.5;
    const problem = {
      ...{ ...stokes, outer },
      sides: [
        { from: [0, 1], kind: 'wall', through: [1, 0], slipLength: 0.1, wetting: { angle: 40 } },
        { from: [0, -1], kind: 'symmetry' },
        { from: [0, -3], kind: 'wall' },
        { from: [3, -3], kind: 'wall' },
        { from: [3, 3], kind: 'wall' },
        { from: [0, 3], kind: 'symmetry' },
      ],
      interfaces: [{ path: (s) => [sin(start) * cos((PI * s) / 2), cos(start) + 0.8 * sin((PI * s) / 2)] }],
    };
    const flow = twoPhase(problem);
    const { volume } = flow.measure();
    const rest = last(flow, 200);
    // A circular cap over the same chord, less the cylinder's own.
    const segment = (angle: number, half: number) => ((half / sin(angle)) ** 2 * (angle - sin(angle) * cos(angle))) / 2;
    const polar = findRoot((at) => segment(at + (40 * PI) / 180, sin(at)) - segment(at, sin(at)) - volume, 0.1, 2);
    expect(hypot(rest.ends[0].x - sin(polar), rest.ends[0].y - cos(polar))).toBeLessThan(1e-3);
    expect(rest.volume / volume).toBeCloseTo(1, 12);
    expect(rest.maxSpeed).toBeLessThan(1e-4);
  });

  it('turns the contents of a drum as a solid', () => {
    const drum = { kind: 'wall', speed: 2 } as const;
    const flow = twoPhase({
      ...{ ...stokes, outer: ambient },
      sides: [
        { ...drum, from: [2, 0], through: [0, 2] },
        { ...drum, from: [-2, 0], through: [0, -2] },
      ],
      interfaces: [{ closed: true, path: (s) => [0.8 + 0.5 * cos(2 * PI * s), 0.5 * sin(2 * PI * s)] }],
    });
    const { centreX, centreY } = last(flow, 1);
    expect(hypot(centreX - 0.8 * cos(1), centreY - 0.8 * sin(1))).toBeLessThan(2e-3);
  });
});

describe('a moving wall', () => {
  const plates = (top: object, bottom: object = {}) => [
    { from: [0, 0], kind: 'wall', slipLength: Infinity, ...bottom },
    { from: [4, 0], kind: 'open' },
    { from: [4, 1], kind: 'wall', slipLength: Infinity, ...top },
    { from: [0, 1], kind: 'axis' },
  ];

  it.each(['passive', ambient])('squeezes a column in pure extension, in %j', (outer) => {
    const flow = twoPhase({
      ...{ ...stokes, outer, geometry: 'axisymmetric', tolerance: 1e-3 },
      sides: plates({ shift: (t) => math`0.5 * sin(${t})` }),
      interfaces: [{ path: (s) => [1, s] }],
    });
    const { ends, volume } = last(flow, 1);
    const gap = 1 - 0.5 * sin(1);
    expect(ends[1].y).toBeCloseTo(gap, 12);
    expect(volume).toBeCloseTo(PI, 12);
    for (const { x } of ends) expect(abs(x - 1 / sqrt(gap))).toBeLessThan(outer === 'passive' ? 1e-3 : 2e-2);
  });

  it('carries a held drop as far as its speed adds up to', () => {
    const flow = twoPhase({
      ...stokes,
      sides: [
        { from: [-5, 0], kind: 'wall', slipLength: 0.1, speed: (t) => math`cos(${t})`, wetting: { hysteresis: 0.3 } },
        ...[
          [5, 0],
          [5, 3],
          [-5, 3],
        ].map((from) => ({ from, kind: 'wall' })),
      ],
      interfaces: [{ path: (s) => [cos(PI * s), sin(PI * s)] }],
    });
    const { ends, centreX } = last(flow, 2);
    expect(ends[0].x).toBeCloseTo(1 + sin(2), 5);
    expect(abs(centreX - sin(2))).toBeLessThan(2e-3);
  });

  it('is refused beside a curved one', () => {
    const sides = plates({ shift: (t) => t, through: [2, 1.2] });
    const problem = {
      ...stokes,
      geometry: 'axisymmetric',
      sides,
      interfaces: [{ closed: true, path: (s) => [2 + cos(7 * s) / 4, 0.5 + sin(7 * s) / 4] }],
    };
    expect(() => twoPhase(problem)).toThrow('sides.2.shift needs a straight wall');
  });
});

test.each(['passive', ambient])(
  "a pumped line pins on an edge, and passes it both ways by Gibbs's criterion, in %j",
  (outer) => {
    const wall = { kind: 'wall', slipLength: 0.1, wetting: { angle: 50 } } as const;
    const flow = twoPhase({
      ...{ ...stokes, outer, tolerance: 3e-3 },
      sides: [
        {
          from: [0, 0],
          kind: 'inflow',
          velocity: (x, _, t) => [0, math`1.3e-3 * sin(${t} / 2000) * (1 - (${x} / 0.4)^2)`],
        },
        { ...wall, from: [0.4, 0] },
        // The wall falls away by 45° at x = 1.
        { ...wall, from: [1, 0] },
        { from: [4, -3], kind: 'open' },
        { from: [4, 4], kind: 'wall' },
        { from: [0, 4], kind: 'symmetry' },
      ],
      interfaces: [{ path: (s) => [sin((5 / 18) * PI * (1 - s)), cos((5 / 18) * PI * (1 - s)) - cos((5 / 18) * PI)] }],
    });
    const lines = [...flow.until(4000 * PI)].map(({ ends: [line] }) => line);
    const phases = lines.map(({ x }) => Math.sign(x - 1)).filter((phase, k, all) => phase !== all[k - 1]);
    expect(phases).toEqual([-1, 0, 1, 0, -1]);
    const held = lines.filter(({ x }) => x === 1).map(({ angle }) => angle);
    expect(abs(max(...held) - 95)).toBeLessThan(1.5);
    expect(abs(Math.min(...held) - 50)).toBeLessThan(1.5);
    expect(lines.at(-1).x).toBeCloseTo(sin((5 / 18) * PI), 2);
  },
);

test('a film on a moving fibre passes its outlet undisturbed, with its surfactant', () => {
  const flow = twoPhase({
    ...{ ...stokes, geometry: 'axisymmetric' },
    sides: [
      { from: [1, 0], kind: 'open' },
      { from: [3, 0], kind: 'wall' },
      { from: [3, 2], kind: 'open' },
      { from: [1, 2], kind: 'wall', speed: -0.5 },
    ],
    interfaces: [{ path: (s) => [1.3, 2 * s] }],
    surfactant: { isotherm: langmuir, elasticity: 0.2, diffusivity: 0.01, initial: 0.4 },
  });
  const first = flow.measure();
  const { xRange, surfaceRange, surfactantTotal, surfactantSupplied } = last(flow, 3);
  for (const radius of xRange) expect(radius).toBeCloseTo(1.3, 6);
  for (const coverage of surfaceRange) expect(coverage).toBeCloseTo(0.4, 6);
  expect((surfactantTotal - surfactantSupplied) / first.surfactantTotal).toBeCloseTo(1, 12);
});

test('passive bubbles keep their volumes in a drop, and become round', () => {
  const ellipse = (x: number, a: number, b: number) => (s) => [x + a * cos(2 * PI * s), b * sin(2 * PI * s)];
  const flow = twoPhase({
    ...stokes,
    sides: [
      [-5, -5],
      [5, -5],
      [5, 5],
      [-5, 5],
    ].map((from) => ({ from, kind: 'wall' })),
    interfaces: [
      { closed: true, path: ellipse(0, 3, 3) },
      { closed: true, bubble: true, path: ellipse(-1.2, 0.5, -0.8) },
      { closed: true, bubble: true, path: ellipse(1.2, 0.3, -0.3) },
    ],
  });
  last(flow, 20);
  const [, large, small] = flow.profiles().map(({ y }) => (max(...y) - Math.min(...y)) / 2);
  expect(abs(large - sqrt(0.4))).toBeLessThan(5e-3);
  expect(abs(small - 0.3)).toBeLessThan(5e-3);
});
