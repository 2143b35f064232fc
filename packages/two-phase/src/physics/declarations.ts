import { checkKeys } from '@meniscus/core';
import { demand } from '../problem/check.js';
import type { FieldSpec, FluidName, Physics, PhysicsContext } from './api.js';

/** The names of the flow's own unknowns. */
const RESERVED =
  /^(velocity|swirl|position|shape|(inner|outer) (pressure|correction)|(hold|speed|end|loop|rigid|corner|bubble|arc|arc mesh) [\d ]+)$/;
const MOST_FIELDS = 200;

/** What the parts declare before there is a mesh. */
export interface Declarations {
  readonly parts: readonly Physics[];
  readonly specs: ReadonlyMap<string, FieldSpec>;
  /** The longest first step that all parts allow. */
  readonly firstStep: number;
  /** The largest cells at a contact line that they allow. */
  readonly line: number;
  /** The longest time in which they let the interfaces come to rest. */
  readonly relaxation: number;
  /** The sides along which the inner fluid has boundary layers. */
  readonly walls: readonly number[];
  /** The thinnest boundary layer in a fluid; `Infinity` if it has none. */
  layer(fluid: FluidName, time: number, speed: number): number;
  /** The least diffusivity of a field that the flow carries in a fluid; `Infinity` if there is none. */
  leastDiffusivity(fluid: FluidName): number;
}

function checkPlace({ on, diffusivity }: FieldSpec, key: string, { problem }: PhysicsContext): void {
  const isWall = typeof on === 'object' && problem.sides[on?.wall]?.kind === 'wall';
  const isNamed = typeof on === 'string' && ['interfaces', 'inner', 'outer', 'lines'].includes(on);
  demand(
    isWall || isNamed,
    `${key}.on`,
    'must be "interfaces", "inner", "outer", "lines", or { wall } with the number of a wall',
  );
  demand(
    on !== 'outer' || problem.outer !== 'passive' || diffusivity === undefined,
    `${key}.on`,
    'is the outer fluid, which is passive and carries nothing: leave out diffusivity, and give its terms',
  );
  if (diffusivity === undefined) return;
  demand(!isWall && on !== 'lines', `${key}.diffusivity`, 'is only for a field on the interfaces or in a fluid');
  demand(
    diffusivity >= 0 && diffusivity < Infinity,
    `${key}.diffusivity`,
    `must be a number of at least 0, but is ${diffusivity}`,
  );
}

function checkField(spec: FieldSpec, key: string, context: PhysicsContext): void {
  checkKeys(key, spec, ['on', 'initial', 'diffusivity', 'transfer', 'error', 'bounds', 'holds'], {
    aliases: { budget: 'holds' },
  });
  checkPlace(spec, key, context);
  const { initial, transfer, error, bounds, holds } = spec;
  demand(
    typeof initial === 'function' || Number.isFinite(initial),
    `${key}.initial`,
    'must be a number, or a function of position',
  );
  demand(transfer === 'interpolate' || transfer === 'reset', `${key}.transfer`, 'must be "interpolate" or "reset"');
  demand(
    transfer === 'interpolate' || spec.diffusivity === undefined,
    `${key}.transfer`,
    'must be "interpolate" for a field that the flow carries',
  );
  if (error !== 'follows') {
    checkKeys(`${key}.error`, error, ['scale', 'ceiling']);
    demand(
      error?.scale > 0 && error.scale < Infinity,
      `${key}.error`,
      'must be "follows", or { scale } with a positive number',
    );
    demand((error.ceiling ?? 1) > 0, `${key}.error.ceiling`, 'must be positive');
  }
  demand(!bounds || bounds[0] < bounds[1], `${key}.bounds`, 'must be [least, most]');
  if (!holds) return;
  checkKeys(`${key}.holds`, holds, ['budget', 'weight']);
  demand(
    typeof holds.budget === 'string' && holds.budget !== 'volume',
    `${key}.holds`,
    'must be { budget }, with a name other than "volume"',
  );
  demand(Number.isFinite(holds.weight ?? 1), `${key}.holds.weight`, 'must be a number');
}

function leastDiffusivityOf(specs: Iterable<FieldSpec>, fluid: FluidName): number {
  return Math.min(...[...specs].map(({ on, diffusivity = Infinity }) => (on === fluid ? diffusivity : Infinity)));
}

/** Checks the parts, and gathers what they declare. */
export function declarationsOf(parts: readonly Physics[], context: PhysicsContext): Declarations {
  const specs = new Map<string, FieldSpec>();
  const needs = parts.map((part) => {
    demand(typeof part?.name === 'string', 'physics', 'must list parts, each an object with a name');
    const key = `physics "${part.name}"`;
    const aliases = Object.fromEntries(
      ['terms', 'sources', 'outputs', 'energy', 'stop'].map((name) => [name, 'return it from bind']),
    );
    checkKeys(key, part, ['name', 'fields', 'laws', 'bind', 'resolution', 'dissipative'], { aliases });
    const fields = (typeof part.fields === 'function' ? part.fields(context) : part.fields) ?? {};
    for (const [name, spec] of Object.entries(fields)) {
      demand(!specs.has(name) && !RESERVED.test(name), `${key}: ${name}`, 'is already the name of another field');
      checkField(spec, `${key}: ${name}`, context);
      specs.set(name, spec);
    }
    const own = part.resolution?.(context) ?? {};
    checkKeys(`${key}: resolution`, own, ['firstStep', 'layer', 'walls', 'line', 'relaxation']);
    const diffusionLayer = (fluid: FluidName, time: number, speed: number): number =>
      Math.sqrt(leastDiffusivityOf(Object.values(fields), fluid) * Math.min(time, context.length / speed)) || Infinity;
    return { ...own, firstStep: own.firstStep ?? Infinity, layer: own.layer ?? diffusionLayer };
  });
  demand(specs.size <= MOST_FIELDS, 'physics', `may have at most ${MOST_FIELDS} fields`);
  return {
    parts,
    specs,
    firstStep: Math.min(...needs.map(({ firstStep }) => firstStep)),
    line: Math.min(...needs.map(({ line = Infinity }) => line)),
    relaxation: Math.max(0, ...needs.map(({ relaxation = 0 }) => relaxation)),
    walls: [
      ...new Set([
        ...[...specs.values()].flatMap(({ on }) => (typeof on === 'object' ? [on.wall] : [])),
        ...needs.flatMap(({ walls = [] }) => walls),
      ]),
    ],
    layer: (fluid, time, speed) => Math.min(...needs.map(({ layer }) => layer(fluid, time, speed))),
    leastDiffusivity: (fluid) => leastDiffusivityOf(specs.values(), fluid),
  };
}
