// Micelles with their own diffusion and kinetics: one step, in which `size` monomers join or part.
import { dot, math, type ScalarLike } from '@meniscus/expression';
import { grad } from '@meniscus/spaces';
import type { Binding, Bound, FieldSpecs } from '../api.js';
import type { Chemistry, Dissolved } from './chemistry.js';

/** Keeps logarithms finite where there are no micelles. Losses count them from the second fraction of the CMC. */
const TINY = 1e-100;
const LEAST = 1e-6;
/** The loss by diffusion divides by m. Below this fraction of the CMC, where ripples behind a front would rule it, m is held. */
const RIPPLE = 0.01;
/** Errors in m count against at least this fraction of the CMC. */
const SCALE = 0.3;

export function micelleFields({ solutions, budget }: Chemistry): FieldSpecs {
  const { fluid, micelles } = solutions[0] ?? {};
  if (!micelles) return {};
  const { initial, diffusivity, cmc } = micelles;
  const scale = Math.max(initial, SCALE * cmc);
  return {
    micelles: {
      on: fluid,
      initial,
      diffusivity,
      transfer: 'interpolate',
      error: { scale, ceiling: 2 * scale },
      bounds: [0, Infinity],
      holds: { budget },
    },
  };
}

/** All that is dissolved in a solution. */
export function totalIn({ fluid, micelles }: Dissolved, on: Binding): ScalarLike {
  const concentration = on.field(`${fluid} concentration`);
  return micelles ? math`${concentration} + ${on.field('micelles')}` : concentration;
}

/** The exchange between monomers c and micelles m, with their free energy and its loss. */
export function micelleKinetics(
  { solutions, elasticity, capacity }: Chemistry,
  on: Binding,
): Pick<Bound, 'terms' | 'energy' | 'outputs'> {
  const { fluid, affinity, micelles } = solutions[0] ?? {};
  if (!micelles) return {};
  const { size, cmc, breakupRate, diffusivity } = micelles;
  const [c, m] = [`${fluid} concentration`, 'micelles'].map((name) => on.field(name));
  const rule = on.rule(c.domain);
  const balanced = math`${cmc} * (max(${c}, ${LEAST * cmc}) / ${cmc})^${size}`;
  const formation = math`${breakupRate} * (${balanced} - ${m})`;

  const unit = math`${on.cleanTension} * ${elasticity / capacity}`;
  const energy = math`${m} * (${Math.log(affinity * cmc)} + (log(max(${m}, ${TINY}) / ${cmc}) - 1) / ${size})`;
  const [monomers, held] = [c, m].map((own) => math`max(${own}, ${LEAST * cmc})`);
  const drive = math`log(${monomers} / ${cmc}) - log(${held} / ${cmc}) / ${size}`;
  const loss = math`max(0, ${formation} * ${drive}) + ${diffusivity / size} * ${dot(grad(m), grad(m))} / max(${m}, ${RIPPLE * cmc})`;
  return {
    terms: c.domain.integral(math`${formation} * (${c.test} - ${m.test})`, rule),
    energy: c.domain.integral(math`${unit} * ${energy}`, rule),
    outputs: [
      { name: 'micelles.total', label: 'amount in micelles', quantity: 'amount', integral: c.domain.integral(m, rule) },
      {
        name: 'lossMicelles',
        label: 'micelles',
        quantity: 'power',
        integral: c.domain.integral(math`${unit} * ${loss}`, rule),
      },
      { name: 'micelles', quantity: 'bulk', fluids: { [fluid]: m } },
    ],
  };
}
