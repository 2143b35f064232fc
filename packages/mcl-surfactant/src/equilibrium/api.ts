/**
 * A drop at rest, in the case's units. Unless `state` is `resting`, there is no shape: the lengths and the adsorbed
 * amount are then `null`, as is the angle of a drop that falls.
 */
export interface Equilibrium {
  /** `film` is complete wetting, `liftOff` complete dewetting, and `falls` a drop that the body force tears or slides away. */
  readonly state: 'resting' | 'film' | 'liftOff' | 'falls';
  /** The contact angle at the right contact point, in degrees. */
  readonly angle: number | null;
  /** The right contact point. */
  readonly right: number | null;
  /** Half the width of the base; in three dimensions, the radius of a circle of the wetted area. */
  readonly contactRadius: number | null;
  /** In three dimensions: the least x of the contact line. */
  readonly left?: number | null;
  /** In three dimensions: the contact angle there, in degrees. */
  readonly angleLeft?: number | null;
  /** In three dimensions: the extent of the contact line in y. */
  readonly width?: number | null;
  /** In three dimensions: x of the drop's centre of volume. */
  readonly centerX?: number | null;
  /** Its y. */
  readonly centerY?: number | null;
  /** The greatest height. */
  readonly height: number | null;
  /** The surface concentration Γ. */
  readonly surface: number;
  /** ∫Γ over the interface. */
  readonly surfactantAdsorbed: number | null;
  /** The bulk concentration Φ: the drop's, if it dissolves surfactant. */
  readonly bulk: number;
  /** The tension γ. */
  readonly tension: number;
  /** With hysteresis, the rest state at the advancing angle. */
  readonly advancing?: Equilibrium;
  /** With hysteresis, the rest state at the receding angle. */
  readonly receding?: Equilibrium;
  /** What the case has and this state leaves out, as sentences. Present only if there is any. */
  readonly warnings?: readonly string[];
}
