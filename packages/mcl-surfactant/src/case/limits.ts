/** The limits of a case. Anything past one is refused before work starts. */
export const CASE_LIMITS = {
  /** The size of a case file, in bytes. */
  fileSize: 1_000_000,
  /** The levels of nesting in a case file. */
  nesting: 32,
  /** The uses of YAML aliases, counting those inside other aliases. */
  aliases: 1000,
  /** The values in a case, once its aliases are expanded. */
  values: 1_000_000,
  /** The segments of scheme `paper`. */
  segments: 512,
  /** The steps of a run. */
  steps: 10_000_000,
  /** The drops, or the interfaces of a custom set-up. */
  drops: 100,
  /** The points of one such interface. */
  points: 1000,
  /** The solutes, and the surfactants of a mixture. */
  species: 12,
  /** The output times. */
  outputs: 10_000,
  /** The domain's half width and height, in radii of the drop. */
  domainSize: 10_000,
} as const;
