import { Arc, closeNeck, cuspsOf, innerVolume, necksOf, QuadraticCurve, regionsOf } from '@meniscus/interface-curve';
import fc from 'fast-check';

const { PI, cos, sin, hypot } = Math;
const SEED = { seed: 17, numRuns: 25 };
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const box = Arc.around([
  [0, 0],
  [8, 0],
  [8, 8],
  [0, 8],
]);
const circle = (x: number, y: number, radius: number, start = 0) =>
  QuadraticCurve.along((s) => [x + radius * cos(start + 2 * PI * s), y + radius * sin(start + 2 * PI * s)], 60, true);
const endsOn = (curve: number, first: number, last: number) => [
  { curve, isLast: false, side: first },
  { curve, isLast: true, side: last },
];
const closed = (partition, revolved = false) =>
  closeNeck(partition, necksOf(partition)[0], { cutWidth: () => 0.02, revolved })!;
const pieces = (partition, revolved = false) => regionsOf(partition, revolved).filter(({ isInner }) => isInner);

test('an arc passes through its three points, and finds the foot of any point', () => {
  const property = fc.property(between(-5.5, 5.5), between(0.1, 0.9), between(-0.2, 0.2), (turn, share, height) => {
    fc.pre(Math.abs(turn) > 0.01);
    const arc = Arc.through([1, 2], new Arc([1, 2], [3, 1], turn).at(0.3), [3, 1]);
    const [[x, y], [alongX, alongY]] = [arc.at(share), arc.tangent(share)];
    const found = arc.place([x - height * alongY, y + height * alongX]);
    expect(hypot(arc.turn - turn, found[0] - share, found[1] - height)).toBeLessThan(1e-10);
  });
  fc.assert(property, SEED);
  expect(new Arc([0, -1], [0, 1], PI).volume(true)).toBeCloseTo((4 * PI) / 3, 12);
});

test('the regions of a drop with a bubble in it fill the domain', () => {
  const partition = { sides: box, curves: [circle(4, 4, 2), circle(4.5, 4, 1).reversed()], ends: [] };
  const areas = regionsOf(partition, false).map(({ isInner, area }) => [isInner, Number((area / PI).toFixed(4))]);
  expect(areas).toEqual([
    [true, 3],
    [false, 1],
    [false, Number((64 / PI - 4).toFixed(4))],
  ]);
});

test('two circles become one, of the same area, wherever their seams are', () => {
  const property = fc.property(
    between(0.4, 1.2),
    between(0, 7),
    between(0, 7),
    between(0.005, 0.02),
    (radius, way, seam, gap) => {
      const apart = 1 + radius + gap / 2;
      const partition = {
        sides: box,
        curves: [circle(4, 4, 1, seam), circle(4 + apart * cos(way), 4 + apart * sin(way), radius)],
        ends: [],
      };
      const merged = closed(partition);
      expect(merged.curves.map(({ isClosed }) => isClosed)).toEqual([true]);
      expect(merged.origins[0].toSorted()).toEqual([0, 1]);
      expect(innerVolume(merged, false) / innerVolume(partition, false)).toBeCloseTo(1, 13);
    },
  );
  fc.assert(property, SEED);
});

test('a thread breaks at its neck into the volumes on either side', () => {
  const property = fc.property(between(0.3, 0.7), (neck) => {
    const radius = (s: number) => 0.01 + 4 * (s - neck) ** 2;
    const thread = QuadraticCurve.along((s) => [radius(s), 8 * s], 200);
    const partition = { sides: box, curves: [thread], ends: endsOn(0, 0, 2) };
    const volumes = pieces(closed(partition, true), true).map(({ volume }) => volume);
    expect(volumes[0] + volumes[1]).toBeCloseTo(thread.volume(true), 11);
    expect(volumes[0]).toBeCloseTo(thread.volume(true, 0, 200 * neck), 3);
  });
  fc.assert(property, SEED);
});

test('a circle that touches a wall meets it at right angles, and a wedge is no neck', () => {
  const landed = closed({ sides: box, curves: [circle(4, 1.01, 1, -PI / 2)], ends: [] });
  expect(landed.ends).toEqual(endsOn(0, 0, 0));
  expect(landed.curves[0].contactAngle(false, [1, 0])).toBeCloseTo(PI / 2, 1);
  const lens = QuadraticCurve.along((s) => [5 - 2 * s, 0.04 * s * (1 - s)], 40);
  expect(necksOf({ sides: box, curves: [lens], ends: endsOn(0, 0, 0) }).filter(({ width }) => width < 1)).toEqual([]);
});

test('a cusp is rounded off, and the area is kept', () => {
  const heart = QuadraticCurve.along(
    (s) => {
      const radius = 1 - 0.98 * cos(2 * PI * s);
      return [5 + radius * cos(2 * PI * s), 4 + radius * sin(2 * PI * s)];
    },
    400,
    true,
  );
  const partition = { sides: box, curves: [heart], ends: [] };
  const blunt = closeNeck(partition, cuspsOf(partition, 0.002, 0.02)[0], { cutWidth: () => 0.02, revolved: false })!;
  expect(cuspsOf(blunt, 0.002, 0.02)).toEqual([]);
  expect(innerVolume(blunt, false)).toBeCloseTo(heart.volume(false), 12);
});
