import { dot, math, parameter, type Parameter, type Scalar } from '@meniscus/expression';
import type { Constraint, Field, Integral, IntegralOptions } from '@meniscus/spaces';
import { precursorAngle } from '../contact/angles.js';
import { lineForces } from '../contact/law.js';
import type { Equations } from '../flow/equations.js';
import { CURVE_RULE } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import { PATTERN } from './constants.js';
import { outwardOf, type SpatialFields } from './fields.js';
import { LineHold } from './hold.js';
import { sampledCosine } from './pattern.js';
import { SIDES } from './setting.js';

/** The closed line on which a drop meets the wall, and the forces on it. */
export class SpatialLine implements Equations {
  readonly terms: readonly Integral[];
  readonly constraints: readonly Constraint[] = [];
  readonly unknowns: readonly Field[];
  readonly held: LineHold | undefined;
  /** The rate at which friction, hysteresis and a precursor film turn work into heat. */
  readonly loss: Integral;
  /** The force with which it holds the drop back along x. */
  readonly retention: Integral;
  readonly isOnPattern: boolean;
  readonly #flow: SpatialFields;
  readonly #precursorCosine: Parameter = parameter(1);

  constructor(flow: SpatialFields, materials: Materials) {
    const { setting, line, velocity, cleanTension, clock, position } = flow;
    const { wall, length, tolerance } = setting;
    const outward = outwardOf(line);
    const cosine: Scalar = sampledCosine(wall.wetting, PATTERN.spacing * tolerance * length, line.position);
    this.isOnPattern = cosine.constant === undefined;
    const rule: IntegralOptions = this.isOnPattern ? { degree: PATTERN.degree } : CURVE_RULE;
    const held = LineHold.isNeeded(wall.wetting)
      ? new LineHold(line, wall.wetting!, clock.history(position)[0], length, tolerance)
      : undefined;
    const { force, work } = lineForces(flow, wall, {
      adhesion: math`${cosine} + ${materials.wetting(SIDES.wall)}`,
      tension: materials.relativeTension,
      speed: dot(velocity, outward),
      hold: held?.hold,
      motion: held?.motion ?? 1,
      position: line.position[0],
      precursorCosine: this.#precursorCosine,
    });
    this.#flow = flow;
    this.held = held;
    this.terms = [
      line.integral(math`-${cleanTension} * ${force} * ${dot(velocity.test, outward)}`, rule),
      ...(held ? [held.term] : []),
    ];
    this.unknowns = held ? [held.hold] : [];
    this.loss = line.integral(math`${cleanTension} * ${work}`, rule);
    this.retention = line.integral(math`-${cleanTension} * ${force} * ${outward[0]}`, rule);
  }

  /** The speed of each of its nodes along its spine. */
  speeds(): number[] {
    const { surface, velocity, mesh } = this.#flow;
    const [x, y] = surface.centre;
    return Array.from({ length: surface.grid.meridians }, (_, node) => {
      const [dx, dy] = [mesh.coordinates[3 * node] - x, mesh.coordinates[3 * node + 1] - y];
      return (velocity.values[3 * node] * dx + velocity.values[3 * node + 1] * dy) / Math.hypot(dx, dy);
    });
  }

  /** Before a step, with the last level in the fields: sets the least angle. */
  prepare(): void {
    const { setting, surface } = this.#flow;
    const { tolerance, phases, tension } = setting;
    const [rings] = surface.grid.patches;
    let sine = 0;
    for (let sector = 0; sector < rings.cells[0]; sector++)
      for (let ring = 0.5; ring < rings.cells[1]; ring++)
        sine = Math.max(sine, Math.hypot(...surface.normal([rings, sector, ring]).slice(0, 2)));
    const capillary = (phases[0].viscosity * Math.max(...this.speeds())) / tension;
    this.#precursorCosine.value = Math.cos(precursorAngle(tolerance, sine, capillary));
  }
}
