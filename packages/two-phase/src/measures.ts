import type { Integrals } from './diagnostics.js';
import type { Discretisation } from './discretisation.js';
import { greatestSpeed, rangeOf } from './norms.js';
import { angleAt } from './stops.js';

/** An end of an open interface. */
export interface InterfaceEnd {
  /** Its first coordinate. */
  readonly x: number;
  /** Its second coordinate. */
  readonly y: number;
  /** The angle with its side, through the inner fluid, in degrees. */
  readonly angle: number;
}

/** The numbers that describe one state. */
export interface Measures extends Integrals {
  /** The time. */
  readonly time: number;
  /** The part of `surfactantTotal` that has come in through the sides. */
  readonly surfactantSupplied: number;
  /** The greatest speed at a node. */
  readonly maxSpeed: number;
  /** The least and greatest coverage. */
  readonly surfaceRange: readonly [number, number];
  /** The least and greatest Φ. */
  readonly bulkRange: readonly [number, number];
  /** The least and greatest x of the interfaces. */
  readonly xRange: readonly [number, number];
  /** The least and greatest y of the interfaces. */
  readonly yRange: readonly [number, number];
  /** The first and the last end of each open interface in turn. */
  readonly ends: readonly InterfaceEnd[];
}

export function measuresOf(
  discretisation: Discretisation,
  integrals: Omit<Integrals, 'surfactantTotal'>,
  time: number,
  surfactantSupplied: number,
): Measures {
  const { unknowns, conservation } = discretisation;
  const curves = unknowns.curves();
  return {
    time,
    surfactantTotal: conservation.total(),
    surfactantSupplied,
    maxSpeed: greatestSpeed(unknowns.velocity.values),
    surfaceRange: rangeOf(unknowns.coverage ? [unknowns.coverage.values] : []),
    bulkRange: rangeOf(unknowns.solutes.map(({ concentration }) => concentration.values)),
    xRange: rangeOf(curves.map((curve) => curve.range(0))),
    yRange: rangeOf(curves.map((curve) => curve.range(1))),
    ends: unknowns.setting.ends.map((end) => {
      const [x, y] = curves[end.curve].at(end.isLast ? curves[end.curve].segments : 0);
      return { x, y, angle: angleAt(end, curves) };
    }),
    ...integrals,
  };
}
