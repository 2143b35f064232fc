import type { Physics } from '@meniscus/two-phase';
import type { DropModel } from '../model.js';
import type { AnyCase, Case } from './schema.js';

/**
 * A user's module, or any object, that holds isotherms, friction laws and physics parts. A case names one by its export name or by its
 * own `name`. They may also stand in `default`, or in lists or records called `isotherms`, `frictionLaws` and
 * `physics`. An exported function is called with the `parameters` that the case gives, and returns the isotherm or the part.
 * One that makes a part also receives the case's {@link Scales}, since parts work in dimensionless terms.
 */
export type Plugin = object;

/** How to read a case. */
export interface CaseOptions {
  /**
   * Changes made before the case is checked, in order: strings `path.to.key=value` whose value is YAML, or a record of
   * paths and values. `null` removes a key, and an object replaces the whole old one.
   */
  readonly set?: readonly string[] | Readonly<Record<string, unknown>>;
  /** Isotherms, friction laws and physics parts that the case may name. */
  readonly plugins?: Plugin | readonly Plugin[];
  /** Parts that are added to those in the case's own `physics`. */
  readonly physics?: readonly Physics[];
}

/** What one dimensionless unit is in the case's units. All are 1 in a dimensionless case. */
export interface Scales {
  /** L: the radius of the sphere (or circle) of the drop's volume. */
  readonly length: number;
  /** U: the lesser of γ₀/η₁ and √(γ₀/ρ₁L). */
  readonly speed: number;
  /** L/U. */
  readonly time: number;
  /** ρ₁U². */
  readonly pressure: number;
  /** γ₀. */
  readonly tension: number;
  /** Γ∞. */
  readonly surface: number;
  /** Φ∞: the start concentration, or 1/affinity where that is 0, or Γ∞/L if insoluble. */
  readonly bulk: number;
}

/** The dimensionless groups of a case, by the names that a dimensionless case gives them. Only finite ones are listed. */
export type Groups = Readonly<Record<string, number>>;

/** A checked case. */
export interface ResolvedCase {
  /** The units of the case and of its results. */
  readonly units: 'dimensionless' | 'SI';
  /** The case as plain data with every default filled in. With `plugins`, it resolves to the same model. Set-ups other than `sessile` have no `wall`, and some no `drop`. */
  readonly case: Case;
  /** The plugins given, and one for any law that the case held as an object. */
  readonly plugins: readonly Plugin[];
  /** The dimensionless model. */
  readonly model: DropModel;
  /** What one dimensionless unit is in the case's units. */
  readonly scales: Scales;
  /** The dimensionless groups. */
  readonly groups: Groups;
  /** The output times in the case's units. The last is the end. */
  readonly outputs: readonly number[];
  /** Where the model may not apply, as sentences. */
  readonly warnings: readonly string[];
}

/** A case as an object, as the text or bytes of a JSON or YAML file, or already checked. */
export type CaseSource = AnyCase | ResolvedCase | string | Uint8Array;

/** A commented case file to start from. */
export interface Preset {
  /** The name that `meniscus init` takes. */
  readonly name: string;
  /** What the case shows, in one line. */
  readonly description: string;
  /** The YAML text. */
  readonly text: string;
}
