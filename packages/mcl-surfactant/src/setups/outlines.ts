// The shapes in which drops start.
import { Arc, QuadraticCurve, type PlanePoint } from '@meniscus/interface-curve';
import { findRoot } from '@meniscus/core';
import { dimensionOf } from '../cap.js';
import type { Geometry, StartDrop } from '../model.js';

export type Outline = StartDrop['outline'];

/** Enough segments for a volume to round-off, and enough to place a point. */
const EXACT_SEGMENTS = 1024;
const SURVEY_SEGMENTS = 64;

function volumeOf(geometry: Geometry, outline: Outline): number {
  const round = geometry === 'axisymmetric';
  return (round ? 1 : 2) * QuadraticCurve.along(outline, EXACT_SEGMENTS).volume(round);
}

/** The area of the whole interface. */
export function areaOf(geometry: Geometry, outline: Outline): number {
  const curve = QuadraticCurve.along(outline, EXACT_SEGMENTS);
  const ones = curve.nodes.map(() => 1);
  return geometry === 'axisymmetric' ? curve.integral(ones, true) : 2 * curve.integral(ones, false);
}

/** The area of a body of revolution that is stretched by a factor along x, and by its inverse along y. */
export function stretchedArea(outline: Outline, elongation: number): number {
  const curve = QuadraticCurve.along(outline, SURVEY_SEGMENTS);
  const stretches = Float64Array.from({ length: 2 * SURVEY_SEGMENTS + 1 }, (_, node) => {
    const [radial, axial] = curve.normal(node / 2);
    const around = Array.from({ length: SURVEY_SEGMENTS }, (_, k) => ((k + 0.5) * Math.PI) / (2 * SURVEY_SEGMENTS));
    const sizes = around.map((angle) =>
      Math.hypot((radial * Math.cos(angle)) / elongation, radial * Math.sin(angle) * elongation, axial),
    );
    return sizes.reduce((a, b) => a + b) / SURVEY_SEGMENTS;
  });
  return curve.integral(stretches, true);
}

/** The factor on widths when a shape is stretched to an aspect ratio at the same volume. */
export function narrowing(geometry: Geometry, aspect: number): number {
  return aspect ** (-1 / dimensionOf(geometry));
}

/** A shape stretched to an aspect ratio, with its point y = 0 at the height `level`. */
export function stretched(geometry: Geometry, outline: Outline, aspect: number, level = 0): Outline {
  const factor = narrowing(geometry, aspect);
  return (share) => {
    const [x, y] = outline(share);
    return [factor * x, level + factor * aspect * y];
  };
}

/** Half a circle about the origin. */
export function sphere(radius: number): Outline {
  return (share) => [share === 1 ? 0 : radius * Math.sin(Math.PI * share), -radius * Math.cos(Math.PI * share)];
}

/** A computed cap, with its ends exactly on the rim and the axis, and exactly this volume. */
export function trued(geometry: Geometry, outline: Outline, radius: number, volume: number): Outline {
  const [[footX, footY], [apexX]] = [outline(0), outline(1)];
  const anchored: Outline = (share) => {
    const [x, y] = outline(share);
    return [x + (1 - share) * (radius - footX) - share * apexX, y - (1 - share) * footY];
  };
  const factor = volume / volumeOf(geometry, anchored);
  return (share) => [anchored(share)[0], factor * anchored(share)[1]];
}

/** The circular arc between two rims that holds a volume, or nothing if none does. */
export function barrel(geometry: Geometry, radius: number, gap: number, volume: number): Outline | undefined {
  const round = geometry === 'axisymmetric';
  const arc = (turn: number): Arc => new Arc([radius, 0], [radius, gap], Math.abs(turn) < 1e-9 ? 0 : turn);
  const excess = (turn: number): number => (round ? 1 : 2) * arc(turn).volume(round) - volume;
  // It stays between the discs, and keeps a waist of a fiftieth of their radius.
  const least = -Math.min(0.98 * Math.PI, 4 * Math.atan((2 * 0.98 * radius) / gap));
  const most = 1.5 * Math.PI;
  if (excess(least) > 0 || excess(most) < 0) return undefined;
  const found = arc(Math.abs(excess(0)) < 1e-13 * volume ? 0 : findRoot(excess, least, most));
  return (share) => found.at(share);
}

/** How far a point lies outside a drop; negative inside it. */
export function distanceFrom({ outline, center }: StartDrop): (point: PlanePoint) => number {
  const curve = QuadraticCurve.along(outline, SURVEY_SEGMENTS);
  return ([x, y]) => {
    const across = Math.abs(x - center);
    const parameter = curve.nearest(across, y);
    const [footX, footY] = curve.at(parameter);
    const [normalX, normalY] = curve.normal(parameter);
    const isInside = (across - footX) * normalX + (y - footY) * normalY < 0;
    return (isInside ? -1 : 1) * Math.hypot(across - footX, y - footY);
  };
}

/** Points all round a drop. */
export function pointsAround({ outline, center }: StartDrop): PlanePoint[] {
  return Array.from({ length: 4 * SURVEY_SEGMENTS + 1 }, (_, k) => outline(k / (4 * SURVEY_SEGMENTS))).flatMap(
    ([x, y]): PlanePoint[] => [
      [center + x, y],
      [center - x, y],
    ],
  );
}
