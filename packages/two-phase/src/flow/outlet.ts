import { dot, math, parameter, variablesOf, type Parameter, type Scalar, type ScalarLike } from '@meniscus/expression';
import { endPoint, type QuadraticCurve } from '@meniscus/interface-curve';
import {
  Leaf,
  surfaceGrad,
  type Constraint,
  type Domain,
  type Field,
  type Integral,
  type IntegralOptions,
} from '@meniscus/spaces';
import { outwardNormal, type End } from '../problem/ends.js';
import type { Equations } from './equations.js';
import type { FlowFields } from './fields.js';
import { CELL_RULE } from './flow.js';
import type { Materials } from './materials.js';

/** The sine of the interface's angle with the side counts as at least this. */
const LEAST_SINE = 0.1;

/** What a density gains, per measure of a domain. */
export interface Exchange {
  readonly rate: Scalar;
  readonly on: Domain;
  readonly rule?: IntegralOptions;
}

/**
 * A place where an interface leaves through an open side. The film beyond pulls on it with its tension, and if it is round,
 * it holds the inner fluid at a higher pressure than the side's own.
 */
export class Outlet implements Equations {
  readonly terms: readonly Integral[];
  readonly constraints: readonly Constraint[] = [];
  readonly unknowns: readonly Field[] = [];
  readonly #point: Domain;
  /** The speed at which the interface's material leaves. */
  readonly #speed: Scalar;
  /** The part of it that Marangoni stress drives, weighted so that Simpson's rule on the last segment takes its value at the end. */
  readonly #marangoniSpeed: Scalar;
  readonly #flow: FlowFields;
  readonly #end: End;
  /** The sine of the interface's angle with the side. */
  readonly #sine: Parameter = parameter(1);
  /** Its tension times its curvature about the axis. */
  readonly #hoop: Parameter = parameter(0);
  /** The film's thickness over its viscosity. */
  readonly #mobility: Parameter = parameter(0);
  /** How far the last segment reaches from the side. */
  readonly #reach: Parameter = parameter(1);

  constructor(flow: FlowFields, { relativeTension }: Materials, end: End) {
    const { setting, velocity, cleanTension, regions } = flow;
    const normal = outwardNormal(setting.directions[end.side]);
    const outflow = dot(velocity.test, normal);
    this.#flow = flow;
    this.#end = end;
    this.#point = flow.endPoint(end);
    this.#speed = math`${dot(velocity, normal)} / ${this.#sine}`;
    const isEnd = math`${flow.beyond(end.side, flow.shape)} + ${this.#reach} / 4`;
    const atEnd = math`select(${isEnd}, 6 / ${flow.interfaces.cellSize}, 0)`;
    const varies = variablesOf([relativeTension]).some((leaf) => leaf instanceof Leaf);
    const stress = varies ? math`${cleanTension} * ${dot(surfaceGrad(relativeTension), normal)}` : 0;
    this.#marangoniSpeed = math`${atEnd} * ${this.#mobility} * ${stress}`;
    this.terms = [
      this.#point.integral(math`-${cleanTension} * ${relativeTension} * ${this.#sine} * ${outflow}`),
      setting.revolved
        ? [flow.side(end.side, regions[0].cells).integral(math`${this.#hoop} * ${outflow}`, CELL_RULE)]
        : [],
    ].flat();
  }

  /**
   * What a density on the interface gains here. It leaves as from a film without Marangoni stress, so that the tension is
   * level at the outlet; the stress would otherwise have no boundary condition.
   */
  exchange(density: ScalarLike, entering: ScalarLike): Exchange[] {
    return [
      { rate: math`-${this.#speed} * select(${this.#speed}, ${density}, ${entering})`, on: this.#point },
      {
        rate: math`${this.#marangoniSpeed} * ${density}`,
        on: this.#flow.endSegment(this.#end),
        rule: { rule: 'simpson' },
      },
    ];
  }

  /** Before a step, with the last level in the fields. `tensions` are those at the nodes of each interface. */
  prepare(curves: readonly QuadraticCurve[], tensions: readonly Float64Array[]): void {
    const { curve, isLast, side, arc, sense } = this.#end;
    const [x, y] = curves[curve].normal(isLast ? curves[curve].segments : 0);
    const [alongX, alongY] = this.#flow.setting.directions[side];
    this.#sine.value = Math.max(LEAST_SINE, Math.abs(x * alongX + y * alongY));
    const { revolved, phases } = this.#flow.setting;
    const [endX, endY] = endPoint(this.#end, curves);
    const [nextX, nextY] = curves[curve].at(isLast ? curves[curve].segments - 1 : 1);
    const [footX, footY] = arc.at(sense > 0 ? 0 : 1);
    this.#reach.value = Math.max(
      LEAST_SINE * Math.hypot(endX - nextX, endY - nextY),
      Math.abs((endX - nextX) * alongY - (endY - nextY) * alongX),
    );
    this.#mobility.value = Math.hypot(endX - footX, endY - footY) / phases[0].viscosity;
    if (revolved) this.#hoop.value = (tensions[curve].at(isLast ? -1 : 0)! * x) / endX;
  }
}
