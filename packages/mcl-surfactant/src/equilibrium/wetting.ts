import type { RestingDrop } from '@meniscus/two-phase';
import type { DropModel } from '../model.js';
import type { Equilibrium } from './api.js';
import { capShape, restingShape } from './shape.js';
import type { Bond, Shape } from './young-laplace.js';

/** How a drop lies on the wall at a given tension. */
export interface Wetting {
  readonly state: Equilibrium['state'];
  /** The shape at rest, or the one in which the drop lifts off. Otherwise the interface grows without bound. */
  readonly shape?: Shape;
  /** The middle of the base. */
  readonly center: number;
  /** The shape in full, if it is not round. */
  readonly drop?: RestingDrop;
  /** Why a drop that is not round does not rest. */
  readonly cause?: string;
}

/** A dimensionless state of rest. */
export interface Rest extends Wetting, Forces {
  readonly surface: number;
  readonly bulk: number;
}

/** With hysteresis: the line has just stopped advancing or receding, or has come from its start by the least move. */
export type Branch = 'advancing' | 'receding' | 'nearest';

/** What acts on a drop, in units of the clean tension. */
export interface Forces {
  readonly tension: number;
  /** What surfactant on the wall adds to the Young cosine. */
  readonly pull: number;
  /** The body force per volume. */
  readonly weight: readonly [number, number];
}

/** Angles within 0.1° of 0° or 180° count as complete wetting or dewetting. This is their cosine. */
const EDGE = Math.cos(Math.PI / 1800);

function bondOf({ weight, tension }: Forces): Bond {
  return [weight[0] / tension, weight[1] / tension];
}

/** The drop whose lines are free, on a wall that pulls them outward by `adhesion` on average. */
function free({ geometry, drop }: DropModel, forces: Forces, adhesion: number): Wetting {
  const { tension, weight } = forces;
  const { center, volume } = drop;
  const imbalance = (Math.abs(weight[0]) * volume) / 2;
  if (adhesion >= 0 && adhesion + imbalance >= tension * EDGE) return { state: 'film', center };
  if (imbalance - adhesion >= tension * EDGE) {
    if (weight[1] >= 0) return { state: 'liftOff', shape: capShape(geometry, volume, Math.PI), center };
    const shape = tension > 0 ? restingShape(geometry, volume, { cosine: -EDGE }, [0, weight[1] / tension]) : undefined;
    return { state: 'liftOff', shape, center };
  }
  const shape = restingShape(geometry, volume, { cosine: adhesion / tension }, bondOf(forces));
  return { state: shape ? 'resting' : 'falls', shape, center };
}

/** The drop on a base of the given half width. */
export function pinned({ geometry, drop }: DropModel, forces: Forces, radius = drop.contactRadius): Wetting {
  const shape = forces.tension > 0 ? restingShape(geometry, drop.volume, { radius }, bondOf(forces)) : undefined;
  return { state: shape ? 'resting' : 'falls', shape, center: drop.center };
}

function onUniformWall(model: DropModel, forces: Forces, branch: Branch): Wetting {
  const { wall, drop } = model;
  // A sideways force uses up part of the hysteresis.
  const play = wall.hysteresis - (Math.abs(forces.weight[0]) * drop.volume) / 2;
  if (play < 0) return { state: 'falls', center: drop.center };
  const moved = (direction: 1 | -1): Wetting => {
    const wetting = free(model, forces, wall.youngCosine + forces.pull - direction * play);
    // Only the front line advances downhill, and only the rear one recedes.
    const growth = (wetting.shape?.contactRadius ?? 0) - drop.contactRadius;
    return { ...wetting, center: drop.center + direction * Math.sign(forces.weight[0]) * growth };
  };
  if (branch !== 'nearest' || play === 0) return moved(branch === 'receding' ? -1 : 1);
  const radiusOf = ({ state, shape }: Wetting): number =>
    state === 'film' ? Infinity : state === 'resting' ? shape!.contactRadius : 0;
  const advanced = moved(1);
  if (radiusOf(advanced) >= drop.contactRadius) return advanced;
  const receded = moved(-1);
  return radiusOf(receded) <= drop.contactRadius ? receded : pinned(model, forces);
}

/** How the drop comes to lie on a wall that pins it, or that is the same everywhere. */
export function wettingAt(model: DropModel, forces: Forces, branch: Branch): Wetting {
  return model.wall.pinned ? pinned(model, forces) : onUniformWall(model, forces, branch);
}
