import { dot, math, parameter, type Parameter, type Scalar } from '@meniscus/expression';
import { endPoint, type QuadraticCurve } from '@meniscus/interface-curve';
import type { Constraint, Domain, Field, Integral } from '@meniscus/spaces';
import { outwardNormal, type End } from '../problem/ends.js';
import type { Equations } from './equations.js';
import { CELL_RULE, type FlowFields } from './fields.js';
import type { Materials } from './materials.js';

/** The sine of the interface's angle with the side counts as at least this. */
const LEAST_SINE = 0.1;

/**
 * A place where an interface leaves through an open side. The film beyond pulls on it with its tension, and if it is round,
 * it holds the inner fluid at a higher pressure than the side's own.
 */
export class Outlet implements Equations {
  readonly terms: readonly Integral[];
  readonly constraints: readonly Constraint[] = [];
  readonly unknowns: readonly Field[] = [];
  readonly point: Domain;
  /** The speed at which the interface's material leaves. */
  readonly speed: Scalar;
  readonly #flow: FlowFields;
  readonly #end: End;
  /** The sine of the interface's angle with the side. */
  readonly #sine: Parameter = parameter(1);
  /** Its tension times its curvature about the axis. */
  readonly #hoop: Parameter = parameter(0);

  constructor(flow: FlowFields, { relativeTension }: Materials, end: End) {
    const { setting, velocity, cleanTension, regions } = flow;
    const normal = outwardNormal(setting.directions[end.side]);
    const outflow = dot(velocity.test, normal);
    this.#flow = flow;
    this.#end = end;
    this.point = flow.endPoint(end);
    this.speed = math`${dot(velocity, normal)} / ${this.#sine}`;
    this.terms = [
      this.point.integral(math`-${cleanTension} * ${relativeTension} * ${this.#sine} * ${outflow}`),
      setting.revolved
        ? [flow.side(end.side, regions[0].cells).integral(math`${this.#hoop} * ${outflow}`, CELL_RULE)]
        : [],
    ].flat();
  }

  /** Before a step, with the last level in the fields. `tensions` are those at the nodes of each interface. */
  prepare(curves: readonly QuadraticCurve[], tensions: readonly Float64Array[]): void {
    const { curve, isLast, side } = this.#end;
    const [x, y] = curves[curve].normal(isLast ? curves[curve].segments : 0);
    const [alongX, alongY] = this.#flow.setting.directions[side];
    this.#sine.value = Math.max(LEAST_SINE, Math.abs(x * alongX + y * alongY));
    if (this.#flow.setting.revolved)
      this.#hoop.value = (tensions[curve].at(isLast ? -1 : 0)! * x) / endPoint(this.#end, curves)[0];
  }
}
