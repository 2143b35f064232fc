import { endPoint, type Arc, type CurveEnd, type PlanePoint, type QuadraticCurve } from '@meniscus/interface-curve';
import type { Boundary } from './boundary.js';
import type { Side, WallSide } from './types.js';

/** Where an end lies, in plain data. */
export type Anchor = {
  readonly curve: number;
  readonly isLast: boolean;
  /** Its side. On a corner, it is the one that the inner fluid wets. */
  readonly side: number;
  /** The corner that holds it, if one does. */
  readonly corner?: number;
};

/** How the interfaces lie in the domain, in plain data. */
export type Topology = {
  readonly anchors: readonly Anchor[];
  /** For each interface, the body of outer fluid on its right: from 0 up if it is a passive bubble, or else below 0. */
  readonly cavities: readonly number[];
};

/** An end of an open interface. */
export interface End extends Anchor, CurveEnd {
  /** Its side, at time 0. */
  readonly arc: Arc;
  /** 1 if the side runs out of the inner fluid there, and -1 if into it. */
  readonly sense: 1 | -1;
  /** The wall on which it is a contact line. It is none while a corner holds it. */
  readonly wall: WallSide | undefined;
}

export function anchorOf({ curve, isLast, side, corner }: Anchor): Anchor {
  return { curve, isLast, side, ...(corner !== undefined && { corner }) };
}

export function endOf(anchor: Anchor, sides: readonly Side[], boundary: Boundary): End {
  const side = sides[anchor.side];
  return {
    ...anchor,
    arc: boundary.start[anchor.side],
    sense: anchor.isLast ? -1 : 1,
    wall: side.kind === 'wall' && anchor.corner === undefined ? side : undefined,
  };
}

/** An end that a corner holds. */
export function onCorner({ curve, isLast }: Omit<CurveEnd, 'side'>, corner: number, boundary: Boundary): Anchor {
  return { curve, isLast, side: isLast ? corner : boundary.before(corner), corner };
}

/** Whether a contact line can move on a side. */
export function isSlippery(side: Side): side is WallSide {
  return side.kind === 'wall' && !side.wetting?.pinned && [side.slipLength ?? 0].flat()[0] > 0;
}

/** The unit vector along an end's side at a point, out of the inner fluid. */
export function outwardAt({ arc, sense }: End, point: PlanePoint): PlanePoint {
  const [x, y] = arc.tangent(arc.turn === 0 ? 0 : arc.place(point)[0]);
  return [sense * x, sense * y];
}

/** The angle through the inner fluid between an interface and its side, in degrees. */
export function angleAt(end: End, curves: readonly QuadraticCurve[]): number {
  return (curves[end.curve].contactAngle(end.isLast, outwardAt(end, endPoint(end, curves))) * 180) / Math.PI;
}

/** The outward normal of a side that runs in this direction. */
export function outwardNormal([x, y]: PlanePoint): PlanePoint {
  return [y, -x];
}
