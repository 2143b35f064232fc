import type { Scalar } from '@meniscus/expression';
import type { Domain } from '@meniscus/spaces';

/** The material laws, with what all parts add to them. */
export interface Materials {
  /** γ/γ₀. */
  readonly relativeTension: Scalar;
  /** The viscosity of each meshed fluid. */
  readonly viscosities: readonly Scalar[];
  /** The same in the viscous stress, where a subgrid viscosity may add to it. */
  readonly stressViscosities: readonly Scalar[];
  /** The cells on which each viscosity is defined. A part's law needs the boundary layers in which its fields live. */
  readonly viscousCells: readonly Domain[];
  /** The mass that leaves the inner fluid per area and time. */
  readonly massFlux: Scalar;
  /** The same as a volume: the speed at which the interface recedes into the inner fluid. */
  readonly volumeFlux: Scalar;
  /** What is added to cos θ_Y on a side. */
  wetting(side: number): Scalar;
}
