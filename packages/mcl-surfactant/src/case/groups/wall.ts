/* eslint-disable @typescript-eslint/explicit-function-return-type -- The type of a case is inferred from here. */
import { _default as withDefault, optional } from 'zod/mini';
import { flag, group, NOT_NEGATIVE, POSITIVE, quantity, quantityOrFormula, text } from '../leaves.js';
import { isothermKeys, type FrictionLeaf, type IsothermLeaf } from './laws.js';
import type { System } from './system.js';

const ANGLE = { minimum: 0, maximum: 180 };

export const wallKeys = ({ kind, say }: System) =>
  group('The wall and its contact lines. Angles are measured through the drop.', {
    youngAngle: optional(
      quantityOrFormula(
        'angle',
        ANGLE,
        '(?:x|y)',
        'The equilibrium contact angle of the clean liquid, or a formula for it in the position `x`, and in `3d` also `y`. Required unless the line is pinned or has advancing and receding angles.',
      ),
    ),
    advancingAngle: optional(
      quantity(
        'angle',
        ANGLE,
        'Contact angle hysteresis, in place of `youngAngle`: the clean liquid’s advancing angle. Required with `recedingAngle`.',
      ),
    ),
    recedingAngle: optional(
      quantity('angle', ANGLE, 'The clean liquid’s receding angle. Required with `advancingAngle`.'),
    ),
    pinned: withDefault(
      flag(
        'Whether the contact lines stay where they start. The edge of a drop that has dried to a film still recedes.',
      ),
      false,
    ),
    slipLength: quantity(kind('length'), POSITIVE, 'The Navier slip length of the drop’s liquid on the wall.'),
    frictionRatio: optional(
      quantity(
        'number',
        NOT_NEGATIVE,
        'The ambient fluid’s wall friction coefficient over the drop’s, β₂. Default: the viscosity ratio, so that both have the same slip length.',
      ),
    ),
    lineFriction: optional(
      quantity(
        kind('viscosity'),
        NOT_NEGATIVE,
        `The contact line friction β*: force per length of line, over the line’s speed${say('', ', in units of the drop’s viscosity')}. Default: \`0\`.`,
      ),
    ),
    frictionLaw: optional<FrictionLeaf>(
      text(
        'In place of `lineFriction`: a plugin’s name, or a formula for the force against the line over γ₀. It may use `speed` (the line’s capillary number, positive when advancing), `tension` (over γ₀) and `x`.',
      ),
    ),
    tilt: withDefault(
      quantity(
        'angle',
        { minimum: -360, maximum: 360 },
        'The wall’s inclination, which turns gravity toward +x. At 180 the drop hangs.',
      ),
      0,
    ),
    adsorption: optional(
      group('Surfactant adsorbed on the wetted wall: a `ratio`, or a `capacity` with an isotherm and an affinity.', {
        ratio: optional(
          quantity('number', NOT_NEGATIVE, 'The wall’s surface excess over the interface’s, at equilibrium.'),
        ),
        isotherm: optional<IsothermLeaf>(isothermKeys('The wall’s isotherm. Default: the interface’s.')),
        capacity: optional(
          quantity(
            kind('surfaceConcentration'),
            NOT_NEGATIVE,
            `The wall’s surface excess at coverage 1${say('', ', over Γ∞')}. Required unless \`ratio\` is given.`,
          ),
        ),
        affinity: optional(
          quantity(
            kind('affinity'),
            POSITIVE,
            `The wall’s ${say('equilibrium adsorption constant', 'adsorption number λ')}. Default: the interface’s.`,
          ),
        ),
      }),
    ),
    carryOver: optional(
      quantity(
        'number',
        { minimum: 0, maximum: 1 },
        'The fraction of the interface’s surface excess that an advancing line deposits on the wall that it wets. Default: `0`.',
      ),
    ),
    solutionAngle: optional(
      quantity(
        'angle',
        { exclusiveMinimum: 0, exclusiveMaximum: 180 },
        'In place of `adsorption`: the measured contact angle of the solution at rest. The adsorption is derived from it and `youngAngle`.',
      ),
    ),
  });
