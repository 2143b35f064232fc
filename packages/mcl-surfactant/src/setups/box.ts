// The pieces from which a set-up's sides and interfaces are made.
import { Arc, type PlanePoint } from '@meniscus/interface-curve';
import { dot, math, type Scalar } from '@meniscus/expression';
import type { Interface, Side, WallSide } from '@meniscus/two-phase';
import { baseArea } from '../cap.js';
import { inAmbient } from '../equilibrium/surfactant.js';
import type { DropModel, FlowModel, StartDrop, WallModel } from '../model.js';

type Unplaced<Placed> = Placed extends unknown ? Omit<Placed, 'from'> : never;
/** A side without its corner. */
export type Lining = Unplaced<Side>;

/** The right half of a symmetric domain, counter-clockwise from the axis back to it: each corner, with the side that starts there. */
export type Half = readonly (readonly [corner: PlanePoint, side: Lining])[];

/** A curved wall is drawn in pieces that turn by this angle, in radians. */
const DRAWN_TURN = 0.1;

export const SOLID = { kind: 'wall' } as const;

/** A wall with the case's slip and wetting. */
export function wallSide(wall: WallModel, flow: FlowModel): Omit<WallSide, 'from'> {
  return {
    kind: 'wall',
    slipLength: [
      wall.slipLength,
      flow.passive ? Infinity : (wall.slipLength * flow.viscosityRatio) / wall.frictionRatio,
    ],
    wetting: {
      cosine: (x) => wall.youngCosineAt(x),
      friction: wall.frictionLaw ?? wall.lineFriction / flow.Re,
      ...{ hysteresis: wall.hysteresis, pinned: wall.pinned, adsorption: wall.adsorption },
      carryOver: wall.carryOver,
    },
  };
}

/** A far side. A piece of liquid leaves there, and so does ambient fluid if it `breathes` and the set-up displaces any. */
export function farSide({ flow, setup, ...chemistry }: DropModel, kind: 'wall' | 'symmetry', breathes = false): Lining {
  const common = { reservoir: inAmbient(chemistry)?.reservoir === 'fixed', exit: true };
  const displaces =
    setup!.dosing !== undefined ||
    (setup!.gapAt !== undefined && setup!.gapAt(0).constant !== setup!.gapAt(1).constant);
  if (!breathes || !displaces || flow.passive) return { ...common, kind };
  const pressure = (x: Scalar, y: Scalar, time: Scalar): Scalar =>
    math`${flow.densityRatio} * ${dot(flow.accelerationAt(time), [x, y])}`;
  return { ...common, kind: 'open', pressure };
}

/** The solid under a drop, from the axis to a radius, with the pump's bore in it. The flow there is Poiseuille's, and runs `upward` (1) or downward (−1). */
export function floor({ geometry, drop, setup }: DropModel, solid: Lining, radius: number, upward = 1): Half {
  const { dosing } = setup!;
  if (!dosing) return [[[0, 0], solid]];
  const peak = (upward * (geometry === 'axisymmetric' ? 2 : 1.5)) / baseArea(geometry, dosing.radius);
  const bore: Lining = {
    kind: 'inflow',
    velocity: (x, _, time) => [
      0,
      math`${peak} * ${dosing.rateAt(time)} * (1 - ((${x} - ${drop.center}) / ${dosing.radius})^2)`,
    ],
  };
  const hasRing = dosing.radius < radius * (1 - 1e-9);
  return [[[0, 0], bore], ...(hasRing ? [[[dosing.radius, 0], solid] as const] : [])];
}

/** The same side, run the other way. */
function reversed(side: Lining): Lining {
  if (side.kind !== 'wall' || !side.speed) return side;
  const { speed } = side;
  return { ...side, speed: typeof speed === 'number' ? -speed : (time) => math`-${speed(time)}` };
}

/** A half, turned upside down. */
export function upsideDown(half: Half): Half {
  const count = half.length;
  return half.map((_, k) => {
    const [[x, y]] = half[count - 1 - k];
    return [[x, -y], k + 1 < count ? reversed(half[count - 2 - k][1]) : half[k][1]];
  });
}

/** The sides of a whole domain: a half with its axis, or with its mirror image about x = `center`. */
export function sidesOf({ geometry }: DropModel, half: Half, center = 0): Side[] {
  if (geometry === 'axisymmetric') return half.map(([from, side]) => ({ ...side, from }));
  const right = half.slice(1, -1).map(([[x, y], side]): Side => ({ ...side, from: [center + x, y] }));
  const left = half
    .slice(1, -1)
    .map(([[x, y]], k): Side => ({ ...(k === 0 ? half[0][1] : reversed(half[k][1])), from: [center - x, y] }));
  return [left[0], ...right, ...left.slice(1).reverse()];
}

/** The line of a side, given the next one. */
export function arcOf(side: Side, { from: to }: Side): Arc {
  return side.kind === 'wall' && side.through ? Arc.through(side.from, side.through, to) : new Arc(side.from, to);
}

/** Points along each wall among some sides, for drawing, as their x and y times a length. */
export function wallLines(sides: readonly Side[], length: number): [x: number[], y: number[]][] {
  return sides.flatMap((side, index): [number[], number[]][] => {
    if (side.kind !== 'wall') return [];
    const arc = arcOf(side, sides[(index + 1) % sides.length]);
    const count = Math.max(1, Math.ceil(Math.abs(arc.turn) / DRAWN_TURN));
    const points = Array.from({ length: count + 1 }, (_, k) => arc.at(k / count));
    return [[points.map(([x]) => x * length), points.map(([, y]) => y * length)]];
  });
}

/** The interface of a drop: its outline, with the mirror image if it is planar. */
export function interfaceOf({ geometry }: DropModel, { outline, center, isLoose }: StartDrop): Interface {
  if (geometry === 'axisymmetric') return { path: outline };
  const path = (share: number): PlanePoint => {
    const [x, y] = outline(1 - Math.abs(1 - 2 * share));
    return [center + (share < 0.5 ? x : -x), y];
  };
  return { path, closed: isLoose };
}
