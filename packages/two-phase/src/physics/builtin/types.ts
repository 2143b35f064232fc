import type { Isotherm, Mixture } from '@meniscus/isotherms';

/** Surfactant dissolved in one fluid. */
export interface Solution {
  /** Its diffusivity. */
  readonly diffusivity: number;
  /** The activity is this times Φ, or times `cmc` if that is less. */
  readonly affinity: number;
  /** The uniform concentration Φ at the start. */
  readonly initial: number;
  /** The critical micelle concentration. Whatever is dissolved beyond it is in micelles, which diffuse alike. */
  readonly cmc?: number;
  /** Gives the micelles their own diffusion and kinetics, in place of the sharp cap at `cmc`. `initial` counts them too. */
  readonly micelles?: Micelles;
}

/** Micelles that hold the concentration m beside the monomers c. They form at the rate `breakupRate` (cmc (c/cmc)^size − m). */
export interface Micelles {
  /** The number of molecules in one. */
  readonly size: number;
  /** Their diffusivity. */
  readonly diffusivity: number;
  /** The rate at which one breaks up. */
  readonly breakupRate: number;
}

/** A surfactant. Γ is a coverage, and the amount is ∫Φ + `capacity` ∫Γ. */
export interface Surfactant {
  /** Its isotherm on the interface. */
  readonly isotherm: Isotherm;
  /** E in γ = γ₀ (1 − E `isotherm.pressure(Γ)`). */
  readonly elasticity: number;
  /** Its diffusivity along the interface. */
  readonly diffusivity: number;
  /** The coverage at the start. */
  readonly initial: number | ((x: number, y: number, z?: number) => number);
  /** The amount per area at coverage 1. Default 1. */
  readonly capacity?: number;
  /** Each solution adds `rate` × `isotherm.rate(Γ, affinity Φ)` to dΓ/dt. `Infinity`, the default, is diffusion control. */
  readonly rate?: number;
  /** The tension at which the layer collapses, over γ₀. By default it is the tension at a solution's `cmc`, if there is one. */
  readonly collapseTension?: number;
  /** The solution in the inner fluid. */
  readonly inner?: Solution;
  /** The solution in the outer fluid. */
  readonly outer?: Solution;
}

/** Several surfactants that compete for one surface, and share ideal mixed micelles. */
export interface SurfactantMixture {
  /** Each by its name, with the keys of a single one. None has `micelles`. */
  readonly species: Readonly<Record<string, Omit<Surfactant, 'isotherm' | 'collapseTension'>>>;
  /** Their free energy, whose capacities are their elasticities over the first one's. By default it is Langmuir's. */
  readonly isotherm?: Mixture;
  /** The tension at which the layer collapses, over γ₀. By default it is the least of their tensions at their own `cmc`. */
  readonly collapseTension?: number;
}

/** Surfactant on the part of a wall that the inner fluid wets, in local equilibrium with that fluid's Φ. */
export interface WallAdsorption {
  /** The wall's isotherm. */
  readonly isotherm: Isotherm;
  /** The wall's capacity over the interface's. */
  readonly capacity: number;
  /** The wall's activity is this times the concentration of monomers. */
  readonly affinity: number;
}
