/* eslint-disable @typescript-eslint/explicit-function-return-type -- The type of a case is inferred from here. */
import * as z from 'zod/mini';
import { _default as withDefault, optional } from 'zod/mini';
import { group, NOT_NEGATIVE, POSITIVE, quantity, quantityOrFormula, quantityOrLaw, text } from '../leaves.js';
import { physicalSpeciesKeys, sharedSurfactantKeys } from './surfactant.js';
import { PHYSICAL, type System } from './system.js';

/** Groups of the same keys, under names that the case gives. */
const named = <Entry extends z.ZodMiniType>(entry: Entry, description: string) =>
  optional(z.record(z.string(), entry).check(z.describe(description)));

export const surfaceViscosityKeys = ({ kind, say }: System) => {
  const coefficient = (what: string) =>
    withDefault(
      quantityOrFormula(
        kind('surfaceViscosity'),
        NOT_NEGATIVE,
        'coverage',
        `The ${what}${say('', ' over η₁L')}, or a formula in \`coverage\`.`,
      ),
      0,
    );
  return group('A viscous interface, by Boussinesq and Scriven’s law.', {
    shear: coefficient('surface shear viscosity'),
    dilatational: coefficient('surface dilatational viscosity'),
  });
};

const { solubleIn, reservoir, partition, cmc, initial } = sharedSurfactantKeys(PHYSICAL);

/** The further physics of SI cases. */
export const physicsKeys = {
  evaporation: optional(
    group('Evaporation that the diffusion of vapour into an unbounded gas limits.', {
      saturation: quantityOrLaw(
        'density',
        POSITIVE,
        'The vapour’s density at the interface, or a formula in `T` and the solutes’ names.',
      ),
      diffusivity: quantity('diffusivity', POSITIVE, 'The vapour’s diffusion coefficient in the gas.'),
      humidity: withDefault(
        quantity(
          'number',
          { minimum: 0, maximum: 1 },
          'The vapour’s density far away, as a fraction of the pure liquid’s saturation at `temperature`.',
        ),
        0,
      ),
    }),
  ),
  heat: optional(
    group('Heat in the drop, and in the ambient fluid.', {
      conductivity: quantity('conductivity', POSITIVE, 'The drop’s thermal conductivity.'),
      capacity: quantity('specificHeat', POSITIVE, 'Its heat capacity per mass.'),
      latentHeat: withDefault(quantity('latentHeat', NOT_NEGATIVE, 'The heat that evaporation takes, per mass.'), 0),
      tensionSlope: withDefault(quantity('tensionSlope', {}, 'dγ/dT, which is negative for most liquids.'), 0),
      wallTemperature: optional(
        quantityOrFormula(
          'temperature',
          POSITIVE,
          '(?:x|y|t)',
          'The temperature of the wall, needle or discs, or a formula in `x`, `y` and `t`. Default: `temperature`.',
        ),
      ),
      ambient: optional(
        group('The ambient fluid’s properties. Without them, the interface is insulated.', {
          conductivity: quantity('conductivity', POSITIVE, 'Its thermal conductivity.'),
          capacity: optional(
            quantity('specificHeat', POSITIVE, 'Its heat capacity per mass. Required unless it is passive.'),
          ),
        }),
      ),
    }),
  ),
  solutes: named(
    group('A solute.', {
      diffusivity: quantity('diffusivity', POSITIVE, 'Its diffusion coefficient.'),
      initial: quantity('concentration', NOT_NEGATIVE, 'Its concentration at the start, and in what is pumped in.'),
    }),
    'What is dissolved in the drop and does not adsorb, each under its name.',
  ),
  surfactants: named(
    group('A surfactant of a mixture.', { ...physicalSpeciesKeys, solubleIn, reservoir, partition, cmc, initial }),
    'Several surfactants in place of `surfactant`, each under its name. They compete for one surface, and share ideal mixed micelles.',
  ),
  mixture: optional(
    group('What the `surfactants` have in common.', {
      energy: optional(
        text(
          'The surface free energy over RT times the first one’s capacity, as a formula in their names, which stand for their coverages. Default: Langmuir’s.',
        ),
      ),
      vacancy: optional(
        text('With `energy`: the factor v in each rate of adsorption, as such a formula. Default: `1`.'),
      ),
      collapseTension: optional(
        quantity(
          'tension',
          POSITIVE,
          'The tension at which the layer collapses. Default: the least of their tensions at their own `cmc`.',
        ),
      ),
    }),
  ),
};
