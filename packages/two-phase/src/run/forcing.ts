import { forcingLimiter, type Terms } from '@meniscus/assembly';
import { warn } from '@meniscus/core';
import {
  Coefficient,
  nodesOf,
  Parameter,
  substitute,
  toScalar,
  variable,
  Variable,
  variablesOf,
} from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import type { Integral } from '@meniscus/spaces';
import type { Setting } from '../problem/setting.js';
import type { CoupledProblem } from './coupled.js';

/** Gives the time at which a planned step must end, so as not to pass over an event. */
type Limiter = (from: number, to: number) => number;

/** A function of time and position is followed at so many points of its side. */
const SIDE_SAMPLES = 9;
/** A part's function of time has no known scale, so changes in it count from this size. */
const UNKNOWN_SCALE = 1e-30;

/** The problem's own functions of time, each with the size at which it rivals tension. */
function ownForcings(
  { problem: { sides }, acceleration, boundary, tension, length, speed, phases }: Setting,
  time: Variable,
): [ScalarLike, number][] {
  const density = Math.max(...phases.map((phase) => phase.density));
  const forcings: [ScalarLike, number][] = [];
  if (typeof acceleration === 'function' && density > 0)
    for (const part of acceleration(time)) forcings.push([part, tension / (density * length ** 2)]);
  sides.forEach((side, index) => {
    forcings.push(
      [boundary.speeds[index].of(time), UNKNOWN_SCALE * speed],
      [boundary.shifts[index].of(time), UNKNOWN_SCALE * length],
    );
    for (let sample = 0.5; sample < SIDE_SAMPLES; sample++) {
      const [x, y] = boundary.start[index].at(sample / SIDE_SAMPLES).map(toScalar);
      if (side.kind === 'open' && typeof side.pressure === 'function')
        forcings.push([side.pressure(x, y, time), tension / length]);
      // However slow an inflow is, it adds up.
      if (side.kind === 'inflow')
        for (const part of side.velocity(x, y, time)) forcings.push([part, UNKNOWN_SCALE * speed]);
    }
  });
  return forcings;
}

const flattened = (terms: Terms): Integral[] => (Array.isArray(terms) ? terms.flatMap(flattened) : [terms as Integral]);

/** The largest subexpressions of the parts' equations that depend on time alone. */
function partForcings({ flow, bound, materials }: CoupledProblem): Scalar[] {
  const { time, weights, step } = flow.clock;
  const roots = [
    ...[materials.relativeTension, materials.massFlux, ...materials.viscosities],
    ...flow.setting.problem.sides.map((_, side) => materials.wetting(side)),
    ...bound.flatMap(({ terms = [], sources = [] }) => [
      ...flattened(terms).map(({ integrand }) => integrand),
      ...sources.map(({ rate }) => toScalar(rate)),
    ]),
  ];
  const timed = new Set<Scalar>([time]);
  const varying = new Set<Scalar>([...weights, step]);
  const found = new Set<Scalar>();
  for (const node of nodesOf(roots)) {
    if (node instanceof Variable && !(node instanceof Parameter)) varying.add(node);
    if (node.operands.some((operand) => varying.has(operand))) varying.add(node);
    if (node.operands.some((operand) => timed.has(operand))) timed.add(node);
    if (!varying.has(node) || !timed.has(node)) continue;
    for (const operand of node.operands) if (timed.has(operand) && !varying.has(operand)) found.add(operand);
    if (
      !['add', 'subtract', 'multiply', 'divide', 'negate', 'frozen'].includes(node.operation) &&
      timed.has(node.operands[0])
    ) {
      warn(
        'A physics part has a function of both time and place, so a short event in it may be missed: give maxStep, or write it as a product.',
      );
    }
  }
  return [...found, ...roots.filter((root) => timed.has(root) && !varying.has(root))];
}

/** Keeps steps from passing over an event in anything that the problem or its parts give as a function of time, if there is any. */
export function stepLimiter(discretisation: CoupledProblem): Limiter | undefined {
  const { setting, clock } = discretisation.flow;
  const time = variable('time');
  const ofParts = partForcings(discretisation).map((forcing): [ScalarLike, number] => [
    substitute(forcing, new Map([[clock.time, time]])),
    UNKNOWN_SCALE,
  ]);
  const limiters = [...ownForcings(setting, time), ...ofParts].flatMap(([forcing, scale]) => {
    // A plain function of position is only a factor here.
    const expression = substitute(forcing, (other) => (other instanceof Coefficient ? 1 : undefined));
    return variablesOf([expression]).includes(time) ? [forcingLimiter(expression, time, setting.tolerance, scale)] : [];
  });
  if (limiters.length === 0) return undefined;
  return (from, to) => {
    // A cut for one function can leave another with an excursion.
    for (let end = to; ;) {
      const earlier = limiters.reduce((least, limiter) => limiter(from, least), end);
      if (earlier === end) return end;
      end = earlier;
    }
  };
}
