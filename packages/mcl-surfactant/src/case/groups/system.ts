import type { QuantityKind } from '@meniscus/core';

/** What differs between the two systems of units. */
export interface System {
  /** What a key measures: its physical kind, or a plain number. */
  kind(physical: QuantityKind): QuantityKind;
  /** The text for this system. */
  say(physical: string, dimensionless: string): string;
}

export const DIMENSIONLESS: System = { kind: () => 'number', say: (_, dimensionless) => dimensionless };
export const PHYSICAL: System = { kind: (kind) => kind, say: (physical) => physical };
