/* eslint-disable @typescript-eslint/explicit-function-return-type -- The type of a case is inferred from here. */
import type { QuantityKind } from '@meniscus/core';
import * as z from 'zod/mini';
import { _default as withDefault, optional } from 'zod/mini';
import type { Geometry } from '../model.js';
import { partKeys, type IsothermKeys, type PartLeaf } from './groups/laws.js';
import { dropKeys, setupKeys } from './groups/setup.js';
import { physicsKeys, surfaceViscosityKeys } from './groups/physics.js';
import { physicalSpeciesKeys, sharedSurfactantKeys } from './groups/surfactant.js';
import { DIMENSIONLESS, PHYSICAL, type System } from './groups/system.js';
import { wallKeys } from './groups/wall.js';
import {
  choice,
  group,
  integer,
  NOT_NEGATIVE,
  POSITIVE,
  quantity,
  quantityOrFormula,
  quantityOrLaw,
  remark,
  text,
} from './leaves.js';
import { CASE_LIMITS } from './limits.js';

// A description gives the key's meaning. It ends with "Default: ..." if the default is not a constant of the schema, and
// with "Required ..." if other keys make it required. The case-file reference shows these endings in their own column.

/** The range of `scheme.tolerance`, which is that of the two-phase solver. */
const TOLERANCE = { minimum: 1e-7, maximum: 0.1 };

/** The keys that both systems of units have. */
const sharedKeys = ({ kind, say }: System) => ({
  $schema: optional(text('Where an editor finds the JSON Schema of case files.')),
  version: withDefault(integer({ minimum: 1, maximum: 1 }, 'The version of the file format.'), 1),
  title: optional(remark('A name for the case. It is kept in the summary, and changes no result.')),
  description: optional(remark('Any notes on the case. They are kept in the summary too.')),
  domain: optional(
    group(
      'The computational box. It must be given with scheme `paper`, with a sideways force on a planar ambient fluid, and with a closed reservoir in the ambient fluid.',
      {
        halfWidth: optional(
          quantity(
            kind('length'),
            POSITIVE,
            'Half the period if planar, or the radius of the cylinder. Default: at least 20 radii of the drop.',
          ),
        ),
        height: optional(
          quantity(
            kind('length'),
            POSITIVE,
            'The distance from the wall to the no-slip top. Without a wall, the box reaches this far up and down. Default: at least 20 radii of the drop.',
          ),
        ),
      },
    ),
  ),
  drop: optional(dropKeys({ kind, say })),
  wall: optional(wallKeys({ kind, say })),
  ...setupKeys({ kind, say }),
  surfaceViscosity: optional(surfaceViscosityKeys({ kind, say })),
  physics: optional(
    z
      .array(partKeys as PartLeaf)
      .check(
        z.describe('Physics of your own: parts that plugins export, each as its name or as `{ name, parameters }`.'),
      ),
  ),
  time: group(
    'The end and the output times, which are hit exactly. In scheme `paper` they must be multiples of the step.',
    {
      end: quantity(kind('time'), POSITIVE, 'The end time, which is always an output time.'),
      outputs: optional(
        z
          .array(quantity(kind('time'), NOT_NEGATIVE, 'A time.'))
          .check(z.describe('Times at which the interface and fields are saved.')),
      ),
      every: optional(quantity(kind('time'), POSITIVE, 'The interval between regular output times.')),
    },
  ),
  scheme: optional(
    group('The discretisation.', {
      name: withDefault(
        choice(
          ['adaptive', 'paper'],
          '`adaptive` chooses its mesh and steps for a tolerance. `paper` is the fixed-step scheme of Zhao, Ren and Zhang.',
        ),
        'adaptive',
      ),
      tolerance: optional(
        quantity(
          'number',
          TOLERANCE,
          'For `adaptive`: the target error in lengths, as a fraction of the drop’s radius. Default: `0.001`.',
        ),
      ),
      cutLength: optional(
        quantity(
          kind('length'),
          POSITIVE,
          'With `topology: free`: the width at which a neck is cut or a gap is closed. Default: 0.01 √(1000 `tolerance`) of the drop’s radius, and at most 0.02.',
        ),
      ),
      segments: optional(
        integer(
          { minimum: 4, maximum: CASE_LIMITS.segments },
          'The number of segments on the interface. Required for `paper`.',
        ),
      ),
      step: optional(quantity(kind('time'), POSITIVE, 'The time step. Required for `paper`.')),
    }),
  ),
});

const acceleration = (kind: QuantityKind) => {
  const part = quantityOrFormula(kind, {}, 't', 'A constant, or a formula in the time t.');
  const description =
    'The body force per mass, along the wall and away from it, in addition to gravity. In `3d` it may have three entries: x, y and z. Each entry may be a formula in the time `t`.';
  return withDefault(
    z.tuple([part, part, optional(part)]).check(z.describe(description)),
    () => [0, 0] as [number, number],
  );
};

const geometry = choice(
  ['planar', 'axisymmetric', '3d'],
  '`planar` is a two-dimensional ridge between periodic sides. `axisymmetric` is a round drop in a free-slip cylinder. `3d` is a sessile drop of any shape in that cylinder, on the wall z = 0.',
);
const passive = choice(
  ['passive'],
  'In place of the two ratios: the ambient fluid exerts no stress, so the interface is a free surface.',
);

export const dimensionlessSchema = group(
  'A drop on a wall, in dimensionless groups. Index 1 is the drop and 2 the ambient fluid. L, U and Φ∞ are any reference length, speed and concentration, and γ₀ is the clean tension. Lengths are in units of L, and times of L/U.',
  {
    units: withDefault(choice(['dimensionless'], 'The system of units.'), 'dimensionless'),
    geometry: withDefault(geometry, 'planar'),
    ...sharedKeys(DIMENSIONLESS),
    flow: group('The fluids.', {
      Re: quantity('number', POSITIVE, 'The Reynolds number ρ₁UL/η₁.'),
      Ca: quantity('number', POSITIVE, 'The capillary number η₁U/γ₀.'),
      densityRatio: optional(
        quantity(
          'number',
          NOT_NEGATIVE,
          'The ambient fluid’s density over the drop’s, ρ₂/ρ₁. Required unless the ambient is passive.',
        ),
      ),
      viscosityRatio: optional(
        quantity(
          'number',
          POSITIVE,
          'The ambient fluid’s viscosity over the drop’s, η₂/η₁. Required unless the ambient is passive.',
        ),
      ),
      ambient: optional(passive),
      acceleration: acceleration('number'),
    }),
    gravity: withDefault(
      quantity('number', NOT_NEGATIVE, 'The acceleration of gravity, gL/U². It points toward a level wall.'),
      0,
    ),
    surfactant: optional(
      group('The surfactant. Without it, the drop is clean.', {
        E: quantity(
          'number',
          NOT_NEGATIVE,
          'The elasticity number RTΓ∞/γ₀, where Γ∞ is the surface excess at coverage 1.',
        ),
        PeSurface: quantity('number', POSITIVE, 'The surface Péclet number: UL over the surface diffusivity.'),
        Bi: optional(
          quantity(
            'number',
            NOT_NEGATIVE,
            'The Biot number: the desorption rate constant × L/U, or `instant` for diffusion-limited adsorption. Required if soluble.',
            ['instant'],
          ),
        ),
        Da: optional(quantity('number', POSITIVE, 'The adsorption depth over L, Γ∞/(LΦ∞). Required if soluble.')),
        lambda: optional(
          quantity(
            'number',
            POSITIVE,
            'The adsorption number λ: the equilibrium adsorption constant × Φ∞. Required if soluble.',
          ),
        ),
        PeBulk: optional(
          quantity(
            'number',
            POSITIVE,
            'The bulk Péclet number: UL over the bulk diffusivity; the drop’s if soluble in both. Required if soluble.',
          ),
        ),
        PeAmbient: optional(
          quantity(
            'number',
            POSITIVE,
            'If soluble in both: the Péclet number in the ambient fluid. Default: `PeBulk`.',
          ),
        ),
        ...sharedSurfactantKeys(DIMENSIONLESS),
      }),
    ),
  },
);

const density = quantity('density', NOT_NEGATIVE, 'The fluid’s density.');
const fluid = (description: string) =>
  group(description, {
    density,
    viscosity: quantity(
      'viscosity',
      POSITIVE,
      'Its dynamic viscosity. A kinematic one, as in `10 cSt`, is multiplied by the density.',
    ),
  });

export const physicalSchema = group('A drop on a wall, described by physical properties.', {
  units: withDefault(choice(['SI'], 'The system of units. A case that has `fluids` is in SI.'), 'SI'),
  geometry: withDefault(geometry, 'axisymmetric'),
  ...sharedKeys(PHYSICAL),
  fluids: group('The fluids.', {
    drop: group('The fluid inside the drop.', {
      density,
      viscosity: quantityOrLaw(
        'viscosity',
        POSITIVE,
        'Its dynamic viscosity, or a formula in `shearRate`, `T` and the solutes’ names. A kinematic one, as in `10 cSt`, is multiplied by the density.',
      ),
    }),
    ambient: z
      .union([fluid('The surrounding fluid.'), choice(['passive'], 'A fluid that exerts no stress.')])
      .check(
        z.describe(
          'The surrounding fluid, or `passive` for one that exerts no stress, so that the interface is a free surface.',
        ),
      ),
  }),
  cleanTension: quantity('tension', POSITIVE, 'The surface or interfacial tension γ₀ without surfactant.'),
  temperature: optional(
    quantity(
      'temperature',
      POSITIVE,
      'The temperature T in the equation of state, at the start and far away. Required with a surfactant or `heat`.',
    ),
  ),
  gravity: withDefault(
    quantity(
      'acceleration',
      NOT_NEGATIVE,
      'The acceleration of gravity. It points toward a level wall, or down the axis. In `setup: free` it is 0 unless given.',
    ),
    9.81,
  ),
  acceleration: acceleration('acceleration'),
  surfactant: optional(
    group('The surfactant. Without it, the drop is clean.', {
      ...physicalSpeciesKeys,
      ...sharedSurfactantKeys(PHYSICAL),
    }),
  ),
  ...physicsKeys,
});

type WithDropAndWall<Keys> = Keys extends { drop?: infer Drop; wall?: infer Wall }
  ? Keys & { drop: NonNullable<Drop>; wall: NonNullable<Wall> }
  : never;

/**
 * The description of one drop on a wall: a plain object with the same keys as a JSON or YAML case file. It is either in
 * SI, where a quantity may be a string with its unit, or dimensionless. {@link simulate}, {@link run} and
 * {@link equilibrium} take it, and {@link parseCase} checks it and fills in its defaults.
 *
 * @example
 * ```ts
 * import { equilibrium, type Case } from 'meniscus/mcl-surfactant';
 *
 * const water: Case = {
 *   units: 'SI',
 *   drop: { volume: '2 µL' },
 *   fluids: { drop: { density: 997, viscosity: '0.89 mPa s' }, ambient: 'passive' },
 *   cleanTension: '72 mN/m',
 *   wall: { youngAngle: 70, slipLength: '1 µm' },
 *   time: { end: '10 ms' },
 * };
 * console.log(equilibrium(water).angle); // 70
 * ```
 */
export type Case = WithDropAndWall<AnyCase>;

/** A case of any set-up. It is a {@link Case} that may lack `drop` and `wall`. */
export type AnyCase = z.input<typeof dimensionlessSchema> | z.input<typeof physicalSchema>;

/** A case whose keys are each valid, with quantities as SI numbers. */
export type GivenValues = GivenDimensionless | GivenPhysical;
/** A case in `3d` counts as axisymmetric, for its drop at the start and its domain, and has a mark of its own. */
type Sectioned<Keys> = Keys & { geometry: Geometry; isSpatial?: true };
type GivenDimensionless = Sectioned<z.output<typeof dimensionlessSchema>>;
export type DimensionlessValues = WithDropAndWall<GivenDimensionless>;
/** In place of a law of the viscosity, these have a typical value of it. */
export type PhysicalValues = WithDropAndWall<GivenPhysical> & {
  fluids: { drop: { viscosity: number } };
};
export type GivenPhysical = Sectioned<z.output<typeof physicalSchema>>;
/** The same, with stand-ins for a `drop` and a `wall` that its set-up does not have. */
export type Values = DimensionlessValues | PhysicalValues;
export type IsothermValues = z.output<IsothermKeys>;
