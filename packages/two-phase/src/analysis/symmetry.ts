// The directions in which a drop can be shifted at no cost, and the frame of one that slides.
import type { Terms } from '@meniscus/assembly';
import { Coefficient, math, toScalar, variablesOf, type Parameter, type Scalar } from '@meniscus/expression';
import { endPoint, type PlanePoint } from '@meniscus/interface-curve';
import type { Integral } from '@meniscus/spaces';
import type { TwoPhaseProblem } from '../physics/api.js';
import type { Discretisation } from '../run/discretisation.js';

const PARALLEL = 1e-9;

const cross = ([ax, ay]: PlanePoint, [bx, by]: PlanePoint): number => ax * by - ay * bx;

/** The direction of a periodic box between two plain walls or mirrors. */
export function slidingDirection({ sides }: TwoPhaseProblem): PlanePoint | undefined {
  const others = sides.filter(({ kind }) => kind !== 'periodic');
  const arePlain = others.every((side) => side.kind === 'symmetry' || (side.kind === 'wall' && !side.through));
  if (sides.length !== 4 || others.length !== 2 || !arePlain) return undefined;
  const [x, y] = spanOf(sides, sides.indexOf(others[0]));
  const size = Math.hypot(x, y) * Math.sign(x || y);
  return [x / size, y / size];
}

function spanOf(sides: TwoPhaseProblem['sides'], side: number): PlanePoint {
  const [from, to] = [side, (side + 1) % sides.length].map((k) => sides[k].from);
  return [to[0] - from[0], to[1] - from[1]];
}

/** The problem as seen from a frame that moves along its periodic box, if it has one. */
export function inMovingFrame(problem: TwoPhaseProblem, speed: Parameter): TwoPhaseProblem {
  const direction = slidingDirection(problem);
  if (!direction) return problem;
  const sides = problem.sides.map((side, index) => {
    if (side.kind !== 'wall') return side;
    const [x, y] = spanOf(problem.sides, index);
    const sense = Math.sign(x * direction[0] + y * direction[1]);
    const { speed: own = 0 } = side;
    return {
      ...side,
      speed: (time: Scalar) => math`${typeof own === 'number' ? own : own(time)} - ${sense} * ${speed}`,
    };
  });
  return { ...problem, sides };
}

/** Whether a law of the wall, the tension or a part depends on the place along a direction. */
function dependsOnPlace({ flow, materials, contacts, bound }: Discretisation, direction: PlanePoint): boolean {
  const terms: Terms = [contacts.map((contact) => contact.terms), bound.map(({ terms: own = [] }) => own)];
  const laws = [
    ...([terms].flat(Infinity as 1) as Integral[]).map(({ integrand }) => integrand),
    ...bound.flatMap(({ sources = [] }) => sources.map(({ rate }) => toScalar(rate))),
    ...[flow.cleanTension, materials.relativeTension, materials.massFlux, ...materials.viscosities],
  ];
  const used = variablesOf(laws);
  const { position } = flow.interfaces;
  return used.some(
    (leaf) => leaf instanceof Coefficient || position.some((own, axis) => own === leaf && direction[axis] !== 0),
  );
}

/** Whether no line is held in its place. */
export function isUnheld({ flow, contacts }: Discretisation): boolean {
  const isHeld = ({ end, motion }: (typeof contacts)[number]): boolean =>
    motion.value === 0 && Boolean(end.wall!.wetting?.pinned || end.wall!.wetting?.hysteresis);
  return !contacts.some(isHeld) && flow.setting.ends.every(({ corner }) => corner === undefined);
}

/** The directions in which the interfaces can be shifted as a whole, at the same volume and against no force. */
export function freeDirections(discretisation: Discretisation): PlanePoint[] {
  const { flow } = discretisation;
  const { ends, directions, revolved, length, problem } = flow.setting;
  if (
    !isUnheld(discretisation) ||
    ends.some(({ arc, side }) => arc.turn !== 0 || problem.sides[side].kind === 'periodic')
  )
    return [];
  const guides: PlanePoint[] = [...ends.map(({ side }) => directions[side]), ...(revolved ? [[0, 1] as const] : [])];
  const curves = flow.curves();
  const keepsVolume = (direction: PlanePoint): boolean => {
    const width = ends.reduce((sum, end) => sum + (end.isLast ? 1 : -1) * cross(endPoint(end, curves), direction), 0);
    return Math.abs(width) < 1e-6 * length;
  };
  const axes: PlanePoint[] = [
    [1, 0],
    [0, 1],
  ];
  return (guides.length > 0 ? guides.slice(0, 1) : axes).filter(
    (direction) =>
      guides.every((guide) => Math.abs(cross(guide, direction)) < PARALLEL) &&
      keepsVolume(direction) &&
      !dependsOnPlace(discretisation, direction),
  );
}

/** Whether two directions lie along one line. */
export function areParallel(first: PlanePoint, second: PlanePoint | undefined): boolean {
  return second !== undefined && Math.abs(cross(first, second)) < PARALLEL;
}
