/* eslint-disable @typescript-eslint/explicit-function-return-type -- The type of a case is inferred from here. */
import type { QuantityKind } from '@meniscus/core';
import * as z from 'zod/mini';
import { _default as withDefault, optional } from 'zod/mini';
import { choice, flag, group, NOT_NEGATIVE, POSITIVE, quantity, quantityOrFormula } from '../leaves.js';
import type { System } from './system.js';
import { wallKeys } from './wall.js';

const PLACE = '(?:x|y)';
const PLACE_AND_TIME = '(?:x|y|t)';

const ASPECT = { minimum: 0.02, maximum: 50 };
const semiAxis = quantity('number', POSITIVE, 'A semi-axis, in any unit.');

const listOf = <Entry extends z.ZodMiniType>(entry: Entry, description: string) =>
  optional(z.array(entry).check(z.describe(description)));

const point = (kind: QuantityKind, description: string) => {
  const part = quantity(kind, {}, 'A coordinate.');
  return z.tuple([part, part]).check(z.describe(description));
};

const formulas = (kind: QuantityKind, variables: string, description: string) => {
  const part = quantityOrFormula(kind, {}, variables, 'A constant, or a formula.');
  return optional(z.tuple([part, part]).check(z.describe(description)));
};

export const dropKeys = ({ kind }: System) =>
  group('The drop at the start. Exactly one of the first four keys gives its size.', {
    volume: optional(quantity(kind('volume'), POSITIVE, 'The drop’s volume; per unit of length if planar.')),
    curvatureRadius: optional(quantity(kind('length'), POSITIVE, 'The cap’s radius of curvature.')),
    contactRadius: optional(quantity(kind('length'), POSITIVE, 'The radius, or half the width, of the wetted area.')),
    diameter: optional(
      quantity(kind('length'), POSITIVE, 'The diameter of a sphere (or circle) of the drop’s volume.'),
    ),
    angle: withDefault(
      quantity(
        'angle',
        { minimum: 0.1, exclusiveMaximum: 180 },
        'The contact angle at the start, measured through the drop.',
      ),
      90,
    ),
    center: withDefault(
      quantity(
        kind('length'),
        {},
        'The position of the middle of its base along x, unless it is axisymmetric; or that of a `free` drop along the axis.',
      ),
      0,
    ),
    impactSpeed: withDefault(quantity(kind('speed'), NOT_NEGATIVE, 'Its initial speed toward the wall.'), 0),
    velocity: optional(
      quantity(kind('speed'), {}, 'The initial velocity of a `free` drop along the axis. Default: `0`.'),
    ),
    start: optional(
      choice(
        ['cap', 'rest'],
        'A spherical or circular `cap`, or the shape of `rest` under gravity on a level wall or the needle. Default: `cap`.',
      ),
    ),
    aspect: optional(
      z
        .union([quantity('number', ASPECT, 'A ratio.'), z.tuple([semiAxis, semiAxis, semiAxis])])
        .check(
          z.describe(
            'Stretches the shape along the axis, at the same volume: the ratio of its semi-axes. In `3d` it may be three numbers, for x, y and z. Default: `1`.',
          ),
        ),
    ),
    gap: optional(
      quantity(
        kind('length'),
        POSITIVE,
        'The drop starts as a sphere this far above the wall. It needs `topology: free`.',
      ),
    ),
  });

const sideKeys = ({ kind, say }: System) =>
  group('A side of the domain.', {
    from: point(kind('length'), 'The corner [x, y] where it starts. It ends where the next side starts.'),
    kind: choice(['wall', 'inflow', 'open', 'symmetry', 'axis', 'periodic'], 'The kind of side.'),
    through: optional(point(kind('length'), 'A point between the corners of a wall, which makes it a circular arc.')),
    speed: optional(
      quantityOrFormula(
        kind('speed'),
        {},
        't',
        'A wall’s speed along itself, toward the next corner, or a formula in `t`. Default: `0`.',
      ),
    ),
    shift: optional(
      quantityOrFormula(
        kind('length'),
        {},
        't',
        'How far a wall has moved along its normal, into the domain, as a formula in `t`.',
      ),
    ),
    wall: optional(wallKeys({ kind, say })),
    velocity: formulas(
      kind('speed'),
      PLACE_AND_TIME,
      'The two components of the velocity, each a constant or a formula in `x`, `y` and `t`. Required for an `inflow`.',
    ),
    pressure: optional(
      quantityOrFormula(
        kind('pressure'),
        {},
        PLACE_AND_TIME,
        `The pressure outside an \`open\` side${say('', ', over ρ₁U²')}, with its hydrostatic part, or a formula in \`x\`, \`y\` and \`t\`. Default: \`0\`.`,
      ),
    ),
    reservoir: optional(flag('Whether what is dissolved keeps its start concentration here. Default: `false`.')),
    exit: optional(flag('With `topology: free`: whether a piece that comes here leaves the domain. Default: `false`.')),
  });

const interfaceKeys = ({ kind }: System) =>
  group('An interface at the start, with the drop’s fluid on its left.', {
    path: formulas(
      kind('length'),
      's',
      'Its x and y, as formulas in `s`, which runs from 0 to 1. Required unless `points` is given.',
    ),
    points: listOf(point(kind('length'), 'A point [x, y].'), 'In place of `path`: the corners of a polygon.'),
    rounding: optional(
      quantity(
        kind('length'),
        POSITIVE,
        'The radius of the arcs that replace those corners. Default: the greatest that fits at each.',
      ),
    ),
    closed: optional(flag('Whether it returns to its start. Default: `false`.')),
    bubble: optional(
      flag('Whether the passive fluid on its right is a bubble, which keeps its volume. Default: `false`.'),
    ),
  });

/** The keys of the set-ups. They stay out of a filled case unless they are given. */
export const setupKeys = ({ kind, say }: System) => ({
  setup: optional(
    choice(
      ['sessile', 'pendant', 'bridge', 'free', 'custom'],
      'A drop on a wall, on a needle, between two discs, or without support; or a domain of your own. Default: `sessile`.',
    ),
  ),
  topology: optional(
    choice(
      ['fixed', 'free'],
      'If `free`, drops touch down, lift off, break and merge. If `fixed`, a run stops there. Default: `fixed`.',
    ),
  ),
  drops: listOf(dropKeys({ kind, say }), 'Several drops, in place of `drop`, each with its keys.'),
  needle: optional(
    group('The needle of `setup: pendant`. The drop hangs below it, or stands above it if it is the lighter fluid.', {
      radius: quantity(kind('length'), POSITIVE, 'The radius of the rim on which the drop is pinned.'),
    }),
  ),
  bridge: optional(
    group('The two discs of `setup: bridge`. Without `drop`, the liquid between them starts as a cylinder.', {
      radius: quantity(kind('length'), POSITIVE, 'The radius of the rims on which the liquid is pinned.'),
      gap: quantityOrFormula(
        kind('length'),
        POSITIVE,
        't',
        'The distance between the discs, or a formula in `t`. The upper one moves.',
      ),
    }),
  ),
  dosing: optional(
    group(
      'Liquid of the start concentration, pumped through the needle, the lower disc, or a hole under a sessile drop.',
      {
        rate: quantityOrFormula(
          kind('flowRate'),
          {},
          't',
          'The volume per time, or a formula in `t`. A negative rate withdraws.',
        ),
        radius: optional(
          quantity(
            kind('length'),
            POSITIVE,
            'The radius of the bore or the hole. Default: that of the rim, or a fifth of the contact radius.',
          ),
        ),
      },
    ),
  ),
  sides: listOf(
    sideKeys({ kind, say }),
    'The sides of `setup: custom`, counter-clockwise. A wall’s own `wall` has the keys of `wall`; without it, there is no slip.',
  ),
  interfaces: listOf(interfaceKeys({ kind, say }), 'The interfaces of `setup: custom`.'),
  custom: optional(
    group('Further settings of `setup: custom`.', {
      length: optional(
        quantity(
          kind('length'),
          POSITIVE,
          'The length that stands for the drop’s radius. Default: half the greatest extent of the smallest interface.',
        ),
      ),
      inertia: optional(flag('`false` gives Stokes flow. Default: `true`.')),
      velocity: formulas(
        kind('speed'),
        PLACE,
        'The initial velocity of the drop’s fluid: two constants, or formulas in `x` and `y`.',
      ),
      ambientVelocity: formulas(kind('speed'), PLACE, 'The same for the ambient fluid.'),
      tension: optional(
        quantityOrFormula(
          'number',
          POSITIVE,
          PLACE,
          'A factor on the clean tension, as a formula in `x` and `y`. Default: `1`.',
        ),
      ),
    }),
  ),
});
