/* eslint-disable @typescript-eslint/explicit-function-return-type -- The type of a case is inferred from here. */
import type { Isotherm } from '@meniscus/isotherms';
import type { FrictionLaw, Physics } from '@meniscus/two-phase';
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import { group, POSITIVE, quantity, text } from '../leaves.js';

const constants = (description: string) =>
  optional(z.record(z.string(), quantity('number', {}, 'A constant.')).check(z.describe(description)));

export const isothermKeys = (description: string) =>
  group(description, {
    model: optional(
      text(
        'A built-in isotherm (`henry`, `freundlich`, `langmuir`, `volmer`, `frumkin` or `vanDerWaals`), or the name of a plugin’s. Required unless `energy` is given.',
      ),
    ),
    interaction: optional(
      quantity(
        'number',
        {},
        'The lateral interaction K between adsorbed molecules, positive for attraction. Required for `frumkin` and `vanDerWaals`.',
      ),
    ),
    exponent: optional(
      quantity('number', POSITIVE, 'The exponent m of Freundlich’s power law. Required for `freundlich`.'),
    ),
    energy: optional(
      text('Your own isotherm, in place of `model`: the surface free energy (g − 1)/E, as a formula in `coverage`.'),
    ),
    vacancy: optional(
      text(
        'With `energy`: the factor v in the adsorption rate S = Bi v (λΦ − exp(g′/E)), as a formula in `coverage`. Default: `1`.',
      ),
    ),
    rate: optional(
      text('In place of `vacancy`: the whole adsorption rate S/Bi, as a formula in `coverage` and `activity` (λΦ).'),
    ),
    max: optional(
      quantity(
        'number',
        POSITIVE,
        'With `energy`: the greatest possible coverage. Default: the coverage at which `energy` stops being finite, if there is one.',
      ),
    ),
    parameters: constants('Named constants for the formulas, or for a plugin’s isotherm.'),
  });

// In the library these keys also take objects, which become plugins before the schema sees them.
export type IsothermKeys = ReturnType<typeof isothermKeys>;
export type IsothermLeaf = z.ZodMiniType<z.output<IsothermKeys>, z.input<IsothermKeys> | Isotherm>;
export type FrictionLeaf = z.ZodMiniType<string, string | FrictionLaw>;

export const partKeys = group('A part of a plugin, with its constants.', {
  name: text('The name under which a plugin exports the part, or a function that makes it.'),
  parameters: constants('Named constants, which are passed to that function.'),
});
export type PartLeaf = z.ZodMiniType<z.output<typeof partKeys>, z.input<typeof partKeys> | string | Physics>;
