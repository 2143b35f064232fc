import { functionals } from '@meniscus/assembly';
import { dot, math, parameter, zero } from '@meniscus/expression';
import type { Parameter, Scalar, VectorLike } from '@meniscus/expression';
import type { PlanePoint, QuadraticCurve } from '@meniscus/interface-curve';
import { field, P0 } from '@meniscus/spaces';
import type { Constraint, Integral, ScalarField } from '@meniscus/spaces';
import type { Equations } from '../flow/equations.js';
import type { FlowFields } from '../flow/fields.js';
import type { Materials } from '../flow/materials.js';
import { angleAt, outwardAt, type End } from '../problem/ends.js';
import { greatestAngleCosine, precursorAngle, rollingSlope, steepestSine } from './angles.js';
import { holdLaw, lineForces, nextMotion } from './law.js';
import { patternsOf, youngCosine, youngCosineAt } from './pattern.js';
import { RollingConstraint } from './rolling.js';

/** The motion of a line that nothing would free, but whose wedge evaporation has flattened. It recedes at the least angle. */
const DRYING = -2;
/** Cells that resolve a line give its angle to within so many degrees. */
const RESOLVED_ANGLE = 1;

/** The forces on a line, over γ₀. */
export interface LineBalance {
  /** The Young cosine, with what parts add to it. */
  readonly adhesion: number;
  /** γ/γ₀. */
  readonly tension: number;
  /** The force on the line, which the model sets equal to γ cos θ. */
  readonly force: number;
}

/** A point where an interface meets a wall, and the forces on it. */
export class ContactLine implements Equations {
  readonly end: End;
  readonly terms: readonly Integral[];
  readonly constraints: readonly Constraint[] = [];
  readonly unknowns: readonly ScalarField[];
  /** The rate at which friction, hysteresis and a precursor film turn work into heat. */
  readonly loss: Integral;
  readonly balance: () => LineBalance;
  /** 1 while it advances, -1 while it recedes, 0 while it is held, or `DRYING`. It matters only with hysteresis or pinning. */
  readonly motion: Parameter = parameter(0);
  readonly #flow: FlowFields;
  /** The force that holds it, over γ₀. */
  readonly #hold: ScalarField | undefined;
  /** Its speed, if that is not the fluid's. */
  readonly #speed: ScalarField | undefined;
  readonly #rolling: RollingConstraint;
  readonly #precursorCosine: Parameter = parameter(1);
  readonly #greatestAngleCosine: Parameter = parameter(-1);
  readonly #sine: Parameter = parameter(0);

  constructor(flow: FlowFields, materials: Materials, end: End, index: number) {
    this.#flow = flow;
    this.end = end;
    const { setting, velocity, shape, cleanTension, clock } = flow;
    const { wall, side, sense } = end;
    const outward = flow.outward(end);
    const { hysteresis = 0, pinned = false } = wall!.wetting ?? {};
    const point = flow.endPoint(end);
    const hold = pinned || hysteresis > 0 ? field(point, P0, `hold ${index}`) : undefined;
    const tension = materials.relativeTension;
    const cosine = patternsOf(setting)[side]?.cosineAt(point.position) ?? youngCosine(wall!, point.position);
    const adhesion = math`${cosine} + ${materials.wetting(side)}`;
    // With a mass flux, the line does not move with the fluid.
    const own = materials.volumeFlux === zero ? undefined : field(point, P0, `speed ${index}`);
    const over = (motion: VectorLike): Scalar => math`${dot(motion, outward)} - ${flow.wallSpeed(end)}`;
    const speed = own?.symbol ?? over(velocity);

    const { force: usual, work } = lineForces(flow, wall!, {
      adhesion,
      tension,
      speed,
      hold,
      motion: this.motion,
      position: dot(flow.interfaces.position, setting.directions[side]),
      precursorCosine: this.#precursorCosine,
      greatestAngleCosine: setting.cutLength === undefined ? undefined : this.#greatestAngleCosine,
    });
    const isDrying = own && hold ? math`${(DRYING - 1) / 2} - ${this.motion}` : undefined;
    const force = isDrying ? math`select(${isDrying}, ${this.#precursorCosine} * ${tension}, ${usual})` : usual;

    // Held, the end of the interface itself stays with the wall.
    const carried = setting.boundary.speeds[side].over(clock.time, clock.step);
    const travel = math`(dot(${shape} - ${clock.history(shape)[0]}, ${outward}) - ${sense} * ${carried}) / ${setting.length}`;
    const law = hold ? holdLaw(hold, this.motion, hysteresis, travel) : 0;
    this.#rolling = new RollingConstraint(flow, end);
    this.terms = [
      point.integral(math`${law} - ${cleanTension} * ${force} * ${dot(velocity.test, outward)}`),
      pinned ? [] : this.#rolling.term,
      own ? point.integral(math`(${own} - ${over(clock.rate(shape))}) * ${own.test}`) : [],
      // A curved wall's multiplier would spread the pull across the wall over nodes with other normals, and stir the fluid.
      end.arc.turn === 0
        ? []
        : point.integral(
            math`-${cleanTension} * ${tension} * ${this.#sine} * ${dot(velocity.test, flow.sideNormal(side))}`,
          ),
    ].flat();
    this.loss = point.integral(math`${cleanTension} * ${isDrying ? math`select(${isDrying}, 0, ${work})` : work}`);
    let measure: (() => LineBalance) | undefined;
    const here = (value: Scalar): Integral => point.integral(value, { planar: true });
    this.balance = () => {
      measure ??= functionals({ adhesion: here(adhesion), tension: here(tension), force: here(force) });
      return measure();
    };
    this.unknowns = [hold ?? [], own ?? []].flat();
    this.#speed = own;
    this.#hold = hold;
  }

  /** The speed at which it advances over the wall. */
  get speed(): number {
    if (this.#speed) return this.#speed.values[0];
    const { velocity, setting, clock } = this.#flow;
    const node = this.#flow.endNode(this.end);
    const [x, y] = this.#outward;
    const wallSpeed = this.end.sense * setting.boundary.speeds[this.end.side].at(clock.time.value);
    return velocity.values[2 * node] * x + velocity.values[2 * node + 1] * y - wallSpeed;
  }

  get #point(): PlanePoint {
    const { values } = this.#flow.shape;
    return [values[2 * this.#node], values[2 * this.#node + 1]];
  }

  get #outward(): PlanePoint {
    return outwardAt(this.end, this.#point);
  }

  /** Before a step, with the last level in the fields: sets the limits of the angle. `speed` is the greatest in the flow. */
  prepare(curves: readonly QuadraticCurve[], speed: number): void {
    const { tolerance, phases, tension, cutLength } = this.#flow.setting;
    const capillary = (phases[0].viscosity * this.speed) / tension;
    this.#precursorCosine.value = Math.cos(precursorAngle(tolerance, steepestSine(this.end, curves), capillary));
    const { hysteresis = 0 } = this.end.wall!.wetting ?? {};
    if (cutLength)
      this.#greatestAngleCosine.value = greatestAngleCosine(
        tolerance,
        youngCosineAt(this.end.wall!, this.#point) - hysteresis,
      );
    const angle = angleAt(this.end, curves);
    this.#sine.value = Math.sin((angle * Math.PI) / 180);
    this.#rolling.prepare(rollingSlope(tolerance, angle > 90 ? this.#advancingAngle() : 0), speed);
  }

  /**
   * The contact angle in degrees. At a fast line the surface bends to the model's angle in a hook that is smaller than any
   * cell, so the slope of the last segment is taken no further from that angle than the mesh explains.
   */
  angle(curves: readonly QuadraticCurve[]): number {
    const slope = angleAt(this.end, curves);
    if (!(this.speed > 0) || this.end.wall!.wetting?.pinned) return slope;
    const { force, tension } = this.balance();
    return Math.min(slope, (Math.acos(Math.max(-1, Math.min(1, force / tension))) * 180) / Math.PI + RESOLVED_ANGLE);
  }

  /** The angle at which it starts to advance, in radians. */
  #advancingAngle(): number {
    const { adhesion, tension } = this.balance();
    const { hysteresis = 0 } = this.end.wall!.wetting ?? {};
    return Math.acos(Math.max(this.#greatestAngleCosine.value, Math.min(1, (adhesion - hysteresis) / tension)));
  }

  /** Its node among those of the interfaces. */
  get #node(): number {
    return this.#flow.shapeNodes[this.end.curve].at(this.end.isLast ? -1 : 0)!;
  }

  /** How far it has advanced over the wall in the step in hand. */
  #travel(): number {
    const { shape, clock, setting } = this.#flow;
    const [last] = clock.history(shape);
    const at = 2 * this.#node;
    return this.#outward.reduce(
      (total, part, axis) => total + part * (shape.values[at + axis] - last.values[at + axis]),
      -this.end.sense * setting.boundary.speeds[this.end.side].overAt(clock.time.value, clock.step.value),
    );
  }

  /** After the last solve of a step: takes back what the iteration has left of a held line's creep, or of its height above a curved wall. */
  keepPlace(): void {
    const { arc } = this.end;
    if (this.#hold && this.motion.value === 0) {
      const travel = this.#travel();
      const [x, y] = this.#point;
      const [alongX, alongY] = this.#outward;
      this.#flow.moveEnd(this.end, [x - alongX * travel, y - alongY * travel]);
    }
    if (arc.turn !== 0) this.#flow.moveEnd(this.end, arc.at(arc.place(this.#point)[0]));
  }

  /** After a solve: frees a line whose hold has passed its limit, and holds one that moved the wrong way. Says if it did. */
  switchState(): boolean {
    if (!this.#hold) return false;
    const before = this.motion.value;
    const [hold] = this.#hold.values;
    const isFlat = (): boolean =>
      Math.cos((angleAt(this.end, this.#flow.curves()) * Math.PI) / 180) > this.#precursorCosine.value;
    this.motion.value = nextMotion(this.end.wall!.wetting!, before, hold, this.#travel());
    if (before === 0 && this.motion.value === 0 && this.#speed && isFlat()) this.motion.value = DRYING;
    return this.motion.value !== before;
  }
}
