import { InputError } from '@meniscus/core';
import {
  Coefficient,
  differential,
  dot,
  math,
  partialDerivatives,
  substitute,
  sum,
  variablesOf,
  zero,
} from '@meniscus/expression';
import type { Scalar, Variable, Vector } from '@meniscus/expression';
import { Field, grad, Leaf, leaf, meshPosition, surfaceDiv, surfaceGrad } from '@meniscus/spaces';
import type { AnyField, Domain, Integral } from '@meniscus/spaces';
import { flatten } from './functional.js';
import type { Terms } from './functional.js';

/** The test function that is the variation of a leaf, if it belongs to one of the fields. */
function testOf(variable: Variable, fields: readonly AnyField[]): Scalar {
  if (!(variable instanceof Leaf)) return zero;
  const { meaning } = variable;
  return meaning.kind === 'field' && fields.includes(meaning.field!) ? leaf({ ...meaning, kind: 'test' }) : zero;
}

/** The variation of a domain's position, unless it stays where it is. */
function motionOf({ placedAt, mesh }: Domain, fields: readonly AnyField[]): Vector | undefined {
  const { entries } = meshPosition(mesh);
  const position = (placedAt ?? entries).map((part) =>
    substitute(part, (variable) =>
      variable instanceof Leaf && variable.meaning.kind === 'position'
        ? entries[variable.meaning.component!]
        : undefined,
    ),
  );
  const motion = differential(position, true)((variable) => testOf(variable, fields));
  return motion.some((part) => part !== zero) ? motion : undefined;
}

/** How a variable changes when the domain moves by V, and carries the values at its nodes along. */
function shapeRate(variable: Variable, domain: Domain, motion: Vector): Scalar {
  const refusal = (what: string): InputError =>
    new InputError(`variation cannot follow ${what} as the shape of ${domain.name} varies: write that term yourself.`);
  if (variable instanceof Coefficient) throw refusal('a plain function, which has no gradient,');
  if (!(variable instanceof Leaf)) return zero;
  const { meaning } = variable;
  const { kind, field, component = 0, axis, dimension } = meaning;
  if (field?.space.shapes.mapped || meaning.earlierAxes || meaning.side || kind === 'thickness' || kind === 'edge') {
    throw refusal(variable.name);
  }
  if (axis === undefined) {
    if (kind === 'position') return motion[component];
    if (kind === 'hoop') return math`-${variable}^2 * ${motion[0]}`;
    if (kind === 'size') {
      const stretch = sum(surfaceGrad(motion).rows.map((row, k) => row[k]));
      if (domain.dimension === 0) throw refusal(variable.name);
      return math`${variable} * ${stretch} / ${domain.dimension}`;
    }
    if (kind !== 'normal') return zero;
    if (domain.dimension !== dimension - 1) throw refusal('the normal at the end of a curve or surface');
    // δn = −(∇ₛV)ᵀ n
    return math`-dot(${domain.normal}, ${surfaceGrad(motion).rows.map((row) => row[component])})`;
  }
  const gradient = meaning.tangential ? surfaceGrad : grad;
  const { rows } = gradient(motion);
  const slopes = rows.map((_, other) => leaf({ ...meaning, axis: other }));
  // δ∇u = −(∇V)ᵀ ∇u, and on a surface the gradient also tilts, by (I − P) (∇V) ∇u for its projection P.
  const stretched = math`-dot(${slopes}, ${rows.map((row) => row[axis])})`;
  const span = meaning.tangential ? domain.dimension : field!.domain.dimension;
  if (span === dimension) return stretched;
  if (span !== domain.dimension) throw refusal(variable.name);
  const tilt = rows.map((row) => dot(row, slopes));
  return math`${stretched} + ${tilt[axis]} - dot(${surfaceGrad(domain.position).rows[axis]}, ${tilt})`;
}

function varied(energy: Integral, fields: readonly AnyField[]): Integral {
  const { domain, integrand, imaginary = zero } = energy;
  if (!domain || !integrand) throw new InputError('An energy must be an integral: write domain.integral(density).');
  if (imaginary !== zero) throw new InputError('An energy must be real: take re(...) of it.');
  const variables = variablesOf([integrand]);
  if (variables.some((variable) => variable instanceof Leaf && variable.meaning.kind === 'test')) {
    throw new InputError('An energy cannot hold a test function.');
  }
  const motion = motionOf(domain, fields);
  const rates = variables.map((variable) =>
    sum([testOf(variable, fields), motion ? shapeRate(variable, domain, motion) : zero]),
  );
  const slopes = partialDerivatives(
    integrand,
    variables.filter((_, k) => rates[k] !== zero),
  );
  const parts = rates.filter((rate) => rate !== zero).map((rate, k) => math`${slopes[k]} * ${rate}`);
  if (motion) parts.push(math`${integrand} * ${surfaceDiv(motion)}`);
  return { ...energy, integrand: sum(parts), imaginary: undefined };
}

/**
 * The first variation of an energy by some fields: the terms of the problem that makes it stationary. If a field places
 * the domain, as {@link meshPosition} or that of `domain.at` does, the variation includes that of the shape.
 * @example
 * ```ts
 * const energy = cells(mesh).integral(math`sqrt(1 + dot(${grad(u)}, ${grad(u)}))`);
 * problem({ unknowns: { u }, terms: variation(energy, u), constraints }).solve();
 * ```
 */
export function variation(energy: Terms, ...fields: readonly AnyField[]): Integral[] {
  if (fields.length === 0 || !fields.every((field) => field instanceof Field)) {
    throw new InputError('variation takes an energy, and then each field that varies.', { key: 'fields' });
  }
  const terms = flatten(energy).map((term) => varied(term, fields));
  const tested = variablesOf(terms.map(({ integrand }) => integrand)).filter((variable) => variable instanceof Leaf);
  const idle = fields.find(
    (field) => !tested.some(({ meaning }) => meaning.kind === 'test' && meaning.field === field),
  );
  if (idle) throw new InputError(`The energy does not depend on field ${idle.name}.`, { key: 'fields' });
  return terms.filter(({ integrand }) => integrand !== zero);
}
