/* eslint-disable @typescript-eslint/explicit-function-return-type -- The type of a case is inferred from here. */
import { _default as withDefault, optional } from 'zod/mini';
import { choice, group, NOT_NEGATIVE, POSITIVE, quantity } from '../leaves.js';
import { isothermKeys, type IsothermLeaf } from './laws.js';
import type { System } from './system.js';

/** The constants of one surfactant in SI. */
export const physicalSpeciesKeys = {
  capacity: quantity(
    'surfaceConcentration',
    POSITIVE,
    'The surface excess Γ∞ at coverage 1, which for Langmuir’s isotherm is a saturated monolayer.',
  ),
  affinity: optional(
    quantity(
      'affinity',
      POSITIVE,
      'The equilibrium adsorption constant. The activity is `affinity` × concentration, so Langmuir’s monolayer is half full at the concentration 1/`affinity`. Required if soluble.',
    ),
  ),
  desorptionRate: optional(
    quantity(
      'rate',
      NOT_NEGATIVE,
      'The desorption rate constant, or `instant` for diffusion-limited adsorption. Required if soluble.',
      ['instant'],
    ),
  ),
  bulkDiffusivity: optional(
    quantity(
      'diffusivity',
      POSITIVE,
      'The diffusion coefficient in the solution; the drop’s if soluble in both. Required if soluble.',
    ),
  ),
  surfaceDiffusivity: optional(
    quantity(
      'diffusivity',
      POSITIVE,
      'The diffusion coefficient along the interface. Default: `bulkDiffusivity` if soluble, else required.',
    ),
  ),
  ambientDiffusivity: optional(
    quantity(
      'diffusivity',
      POSITIVE,
      'If soluble in both: the diffusion coefficient in the ambient fluid. Default: `bulkDiffusivity`.',
    ),
  ),
  ions: withDefault(
    quantity(
      'number',
      { minimum: 1, maximum: 10 },
      'The factor in the Gibbs adsorption equation: 2 for an ionic surfactant without added salt.',
    ),
    1,
  ),
};

export const sharedSurfactantKeys = ({ kind, say }: System) => ({
  isotherm: optional<IsothermLeaf>(
    isothermKeys('The adsorption isotherm of the interface: a model, or formulas. Default: `{ model: langmuir }`.'),
  ),
  solubleIn: optional(
    choice(
      ['drop', 'ambient', 'both', 'none'],
      `The fluid that dissolves the surfactant. Default: \`drop\` if \`${say('desorptionRate', 'Bi')}\` is given, else \`none\`.`,
    ),
  ),
  reservoir: optional(
    choice(
      ['closed', 'fixed'],
      'Whether the total amount is conserved (`closed`), or the far boundary keeps the initial concentration (`fixed`). Default: `fixed` if soluble in the ambient fluid alone, else `closed`.',
    ),
  ),
  partition: optional(
    quantity(
      'number',
      POSITIVE,
      'The partition coefficient: the ambient fluid’s concentration over the drop’s, at equilibrium. Required if soluble in both.',
    ),
  ),
  cmc: optional(
    quantity(
      kind('concentration'),
      POSITIVE,
      `The critical micelle concentration${say('', ' over Φ∞')}, above which the activity stops rising; the drop’s if soluble in both.`,
    ),
  ),
  collapseTension: optional(
    quantity(
      kind('tension'),
      POSITIVE,
      `The tension${say('', ' over γ₀')} at which the monolayer collapses. Default: the tension at \`cmc\`, if that is given, or at twice that with \`micelles\`.`,
    ),
  ),
  micelles: optional(
    group('Micelles with their own diffusion and kinetics, in place of the sharp cap at `cmc`.', {
      size: quantity('number', { minimum: 2, maximum: 1000 }, 'The number of molecules in a micelle.'),
      diffusivity: quantity(kind('diffusivity'), POSITIVE, `Their diffusion coefficient${say('', ', over UL')}.`),
      breakupRate: quantity(kind('rate'), POSITIVE, `The rate at which one breaks up${say('', ', times L/U')}.`),
    }),
  ),
  initial: group('The uniform concentrations at the start.', {
    surface: optional(
      quantity(
        kind('surfaceConcentration'),
        NOT_NEGATIVE,
        `The surface excess Γ₀${say('', ' over Γ∞')}, or \`equilibrium\` for the value in equilibrium with the bulk. Default: \`0\` if soluble, else required.`,
        ['equilibrium'],
      ),
    ),
    bulk: optional(
      quantity(
        kind('concentration'),
        NOT_NEGATIVE,
        `The bulk concentration Φ₀${say('', ' over Φ∞')}; the drop’s if soluble in both. Required if soluble.`,
      ),
    ),
    ambient: optional(
      quantity(
        kind('concentration'),
        NOT_NEGATIVE,
        'If soluble in both: the concentration in the ambient fluid. Default: `partition` × `bulk`.',
      ),
    ),
  }),
});
