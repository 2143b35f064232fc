import { functionals, problem, surfaceTension, type Problem } from '@meniscus/assembly';
import { dot, math, parameter, type Parameter } from '@meniscus/expression';
import { field, grad, P2, surfaceDiv, type Constraint, type Integral, type ScalarField } from '@meniscus/spaces';
import type { Equations } from '../flow/equations.js';
import { CURVE_RULE } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import { outwardOf, type SpatialFields } from './fields.js';

/**
 * Takes from the capillary force the part that no pressure can balance. On a smooth surface,
 * $R(v) = \int \nabla_s\cdot v - \int \kappa\,n\cdot v - \oint \cos\theta\,m\cdot v$ is 0. The kinks between cells leave a rest
 * along the surface, which would stir a drop of water at centimetres per second. So κ is chosen to make $R$ vanish along the
 * spines, and the mean tension times $R$ is subtracted. $R$ is small and does not move the surface, so it lags by a step.
 */
export class CapillaryBalance implements Equations {
  readonly terms: readonly Integral[];
  readonly constraints: readonly Constraint[] = [];
  readonly #flow: SpatialFields;
  readonly #curvature: ScalarField;
  readonly #cosine: ScalarField;
  readonly #tension: Parameter = parameter(0);
  readonly #projection: Problem;
  readonly #sums: () => Record<'area' | 'tension', number>;

  constructor(flow: SpatialFields, { relativeTension }: Materials) {
    const { interfaces, line, velocity, motion, clock, position, cleanTension } = flow;
    const [curvature, cosine] = [field(interfaces, P2, 'curvature'), field(line, P2, 'cosine')];
    const [{ normal }, outward, { direction }, { test }] = [interfaces, outwardOf(line), motion, curvature];
    const [last] = clock.history(position);
    this.terms = [
      { ...surfaceTension(velocity, math`-${this.#tension}`, interfaces.at(last)), ...CURVE_RULE },
      interfaces.at(last).integral(math`${this.#tension} * ${curvature} * ${dot(velocity.test, normal)}`, CURVE_RULE),
      line.at(last).integral(math`${this.#tension} * ${cosine} * ${dot(velocity.test, outward)}`, CURVE_RULE),
    ];
    const stretching = math`${test} * ${surfaceDiv(direction)} + ${dot(direction, grad(test))}`;
    this.#projection = problem({
      unknowns: { curvature },
      terms: [
        interfaces.integral(math`${curvature} * ${dot(direction, normal)} * ${test} - ${stretching}`, CURVE_RULE),
        line.integral(math`${cosine} * ${dot(direction, outward)} * ${test}`, CURVE_RULE),
      ],
    });
    this.#sums = functionals({
      area: interfaces.integral(1, CURVE_RULE),
      tension: interfaces.integral(math`${cleanTension} * ${relativeTension}`, CURVE_RULE),
    });
    this.#flow = flow;
    this.#curvature = curvature;
    this.#cosine = cosine;
  }

  /** Before a step, with the last level in the fields. */
  prepare(): void {
    const { line, position, surface } = this.#flow;
    const own = this.#cosine.nodesOn(line);
    position.nodesOn(line).forEach((node, k) => (this.#cosine.values[own[k]] = Math.cos(surface.rimAngle(node / 2))));
    this.#curvature.values.fill(0);
    this.#projection.solve();
    const { area, tension } = this.#sums();
    this.#tension.value = tension / area;
  }
}
