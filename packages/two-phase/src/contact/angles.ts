import { endPoint, type QuadraticCurve } from '@meniscus/interface-curve';
import { outwardAt, type End } from '../problem/ends.js';

const DEGREE = Math.PI / 180;
/** The least angle at a slow line is never set above this. */
const GREATEST_PRECURSOR_ANGLE = 3 * DEGREE;
/** Viscous bending adds about 9 Ca ln(R/slip) to the cube of the angle; this is a low value of the factor on Ca. */
const BENDING = 30;
/** By Tanner's law the radius grows as the tenth root of the time, so it errs by a tenth of the error in the speed. */
const TANNER_EXPONENT = 10;
/** The slope at which a surface starts to roll, at tolerance 1e-2. */
const ROLLING_SLOPE = 8 * DEGREE;
/** A drop without an angle of rest lifts off once its surface is this flat at the line. */
export const LIFT_OFF_SLOPE = 1.5 * DEGREE;

/**
 * The least angle at a line, in radians. By the Cox-Voinov law the speed goes as the difference of the cubes of the apparent
 * angle and this one, so the radius errs by a tolerance. The apparent angle is the steepest slope of the interface.
 * At a high `capillary` number of the line, a smaller angle would only draw out a thin foot that the drop does not feel.
 */
export function precursorAngle(tolerance: number, steepestSine: number, capillary: number): number {
  return Math.min(
    Math.max(GREATEST_PRECURSOR_ANGLE, Math.cbrt(BENDING * tolerance * capillary)),
    Math.cbrt(Math.min(TANNER_EXPONENT * tolerance, 0.1)) * Math.asin(Math.min(1, steepestSine)),
  );
}

/** The sine of the steepest slope of an end's interface against its side. */
export function steepestSine(end: End, curves: readonly QuadraticCurve[]): number {
  const { curve } = end;
  const [x, y] = outwardAt(end, endPoint(end, curves));
  let sine = 0;
  for (let parameter = 0.5; parameter < curves[curve].segments; parameter++) {
    const normal = curves[curve].normal(parameter);
    sine = Math.max(sine, Math.abs(normal[0] * x + normal[1] * y));
  }
  return sine;
}

/**
 * The slope in radians below which a surface rolls onto the wall. It shrinks with the tolerance, and leaves room for the
 * angle at which the line would rest.
 */
export function rollingSlope(tolerance: number, restingAngle: number): number {
  return Math.max(LIFT_OFF_SLOPE, Math.min(usualSlope(tolerance), (Math.PI - restingAngle) / 2));
}

function usualSlope(tolerance: number): number {
  return ROLLING_SLOPE * (tolerance / 1e-2) ** 0.25;
}

/**
 * The cosine of the greatest angle at a line, where the topology is free. A drop without an angle of rest then recedes at
 * this one, and does not stop the run. It leaves room for the wall's own angle.
 */
export function greatestAngleCosine(tolerance: number, youngCosine: number): number {
  return Math.min(-Math.cos(usualSlope(tolerance)), Math.max(youngCosine, -Math.cos(2 * LIFT_OFF_SLOPE)));
}
