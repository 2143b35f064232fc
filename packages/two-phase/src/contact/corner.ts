import { functionals } from '@meniscus/assembly';
import { dot, math, type Scalar } from '@meniscus/expression';
import { globalField, surfaceGrad, type Constraint, type Integral, type ScalarField } from '@meniscus/spaces';
import { componentAlong, type Equations } from '../flow/equations.js';
import type { FlowFields } from '../flow/fields.js';
import { CURVE_RULE } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import type { End } from '../problem/ends.js';
import type { WallSide } from '../problem/types.js';
import { youngCosine } from './pattern.js';

const FLAT = { ...CURVE_RULE, planar: true };

/**
 * A contact line that a corner holds. The fluid there moves with the corner, at any angle of the interface. The end's own
 * kinematic condition is shared with its neighbour, so the volume is still kept.
 */
export class CornerLine implements Equations {
  readonly end: End;
  readonly terms: readonly Integral[];
  readonly constraints: readonly Constraint[];
  readonly unknowns: readonly ScalarField[];
  readonly #flow: FlowFields;
  readonly #materials: Materials;
  readonly #cosines = new Map<number, () => Record<'advancing' | 'receding', number>>();

  constructor(flow: FlowFields, materials: Materials, end: End, index: number) {
    const { setting, mesh, shape, velocity, clock } = flow;
    const [along, across] = shape.test;
    const segment = flow.endSegment(end);
    const spacing = globalField(mesh, `corner ${index} 0`);
    const transfer = globalField(mesh, `corner ${index} 1`);
    const [x, y] = setting.boundary
      .corner(end.corner!, clock.time)
      .map((target, axis) => math`(${shape.symbol[axis]} - ${target}) / ${setting.length}`);
    this.end = end;
    this.#flow = flow;
    this.#materials = materials;
    this.unknowns = [spacing, transfer];
    this.terms = [
      flow.endPoint(end).integral(math`${spacing} * ${along} + ${x} * ${spacing.test} + ${y} * ${transfer.test}`, FLAT),
      segment.integral(math`${transfer} * ${dot(surfaceGrad(across), segment.tangent)}`, FLAT),
    ];
    this.constraints = [0, 1].map((axis) =>
      componentAlong(velocity, [flow.endNode(end)], [1 - axis, axis], () =>
        flow.rateOf((time) => setting.boundary.cornerAt(end.corner!, time)[axis]),
      ),
    );
  }

  /** After the last solve of a step: puts the end exactly on the corner. */
  keepPlace(): void {
    const { setting, clock } = this.#flow;
    this.#flow.moveEnd(this.end, setting.boundary.cornerAt(this.end.corner!, clock.time.value));
  }

  /** The angles in radians at which a line here would start to advance and to recede on one of the corner's walls. */
  limitsOn(side: number): Record<'advancing' | 'receding', number> {
    if (!this.#cosines.has(side)) {
      const point = this.#flow.endPoint(this.end);
      const wall = this.#flow.setting.problem.sides[side] as WallSide;
      const { hysteresis = 0 } = wall.wetting ?? {};
      const adhesion = math`${youngCosine(wall, point.position)} + ${this.#materials.wetting(side)}`;
      const cosine = (pull: Scalar): Integral =>
        point.integral(math`max(-1, min(1, ${pull} / ${this.#materials.relativeTension}))`, { planar: true });
      this.#cosines.set(
        side,
        functionals({
          advancing: cosine(math`${adhesion} - ${hysteresis}`),
          receding: cosine(math`${adhesion} + ${hysteresis}`),
        }),
      );
    }
    const { advancing, receding } = this.#cosines.get(side)!();
    return { advancing: Math.acos(advancing), receding: Math.acos(receding) };
  }
}
