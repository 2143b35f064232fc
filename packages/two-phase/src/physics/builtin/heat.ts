import { checkKeys, extent } from '@meniscus/core';
import { dot, math, type Scalar, type ScalarLike } from '@meniscus/expression';
import { field, grad, P2, type Integral } from '@meniscus/spaces';
import type { Binding, Bound, FieldSpec, FieldSpecs, FluidName, Output, Physics, PhysicsContext } from '../api.js';
import { refuse, requireNumber } from './checks.js';
import { decayTerms, farSides, HOLDING } from './far-field.js';

/** A fluid's thermal properties. */
export interface Conductor {
  /** Its thermal conductivity. */
  readonly conductivity: number;
  /** Its heat capacity per mass. A passive outer fluid has none. */
  readonly capacity?: number;
}

/** Heat in the fluids. */
export interface Heat {
  /** The inner fluid. */
  readonly inner: Required<Conductor>;
  /** The outer fluid. Without it, the interfaces are insulated. */
  readonly outer?: Conductor;
  /** The temperature at the start and far away, at which the tension is the clean one. */
  readonly temperature: number;
  /** The temperature at the start, if that is not uniform. */
  readonly initial?: (x: number, y: number, z?: number) => number;
  /** The temperature of the walls and inflows, by default `temperature`. A function may give `undefined` for an insulated side. */
  readonly wallTemperature?: number | ((x: Scalar, y: Scalar, time: Scalar, side: number) => ScalarLike | undefined);
  /** Whether the outer fluid's far sides are insulated, as above a wall without bound. Otherwise it tends to `temperature` beyond them. */
  readonly insulated?: boolean;
  /** The heat that evaporation takes, per mass. Default 0. */
  readonly latentHeat?: number;
  /** dγ/dT. Default 0. */
  readonly tensionSlope?: number;
  /** The least difference of temperature that matters. By default 1e-4 of `temperature`. */
  readonly scale?: number;
}

const KEYS = [
  'inner',
  'outer',
  'temperature',
  'initial',
  'wallTemperature',
  'insulated',
  'latentHeat',
  'tensionSlope',
  'scale',
];
/** A thermal layer counts as at least this times √tolerance of the reference length. A thinner one holds next to no heat. */
const THINNEST_LAYER = 0.3;

const warming = (fluid: FluidName): string => `${fluid} warming`;
const fluidsOf = ({ outer }: Heat): FluidName[] => (outer ? ['inner', 'outer'] : ['inner']);

/** A fluid's heat capacity per volume; 0 for a passive one. */
function capacityOf(heat: Heat, { problem }: PhysicsContext, name: FluidName): number {
  const fluid = problem[name];
  const { capacity } = heat[name]!;
  if (fluid === 'passive')
    return capacity === undefined
      ? 0
      : refuse('heat.outer.capacity', 'has no meaning for a passive fluid, which conducts quasi-steadily');
  requireNumber(capacity, `heat.${name}.capacity`, 'positive');
  return fluid.density * capacity! || refuse(`heat.${name}`, 'needs a fluid with a density');
}

function fieldsOf(heat: Heat, context: PhysicsContext): FieldSpecs {
  const { temperature, initial, scale = 1e-4 * Math.abs(temperature) || 1 } = heat;
  const specs = fluidsOf(heat).map((on): [string, FieldSpec] => {
    const capacity = capacityOf(heat, context, on);
    const start = initial ? (x: number, y: number, z?: number): number => initial(x, y, z) - temperature : 0;
    const common = { on, initial: start, transfer: 'interpolate' } as const;
    const carried = { diffusivity: heat[on]!.conductivity / capacity, error: { scale } };
    return [warming(on), { ...common, ...(capacity > 0 ? carried : { error: 'follows' }) }];
  });
  return Object.fromEntries(specs);
}

/** The sides that are solid, and not the edge of the domain. */
function solidSides({ problem: { sides } }: PhysicsContext): number[] {
  return [...sides.keys()].filter((side) => ['wall', 'inflow'].includes(sides[side].kind) && !sides[side].exit);
}

/** The warming of each side whose temperature is held. */
function heldSides({ temperature, wallTemperature: given = temperature }: Heat, on: Binding): [number, Scalar][] {
  const [x, y] = on.interfaces.position;
  return solidSides(on).flatMap((side): [number, Scalar][] => {
    const value = typeof given === 'number' ? given : given(x, y, on.time, side);
    return value === undefined ? [] : [[side, math`${value} - ${temperature}`]];
  });
}

/** All but the transport of T, which the solver writes. Each fluid's equation is divided by its capacity per volume, if it has one. */
function heatTerms(heat: Heat, on: Binding, fluid: FluidName): Integral[] {
  const { interfaces, massFlux, length } = on;
  const T = on.field(warming(fluid));
  const capacity = capacityOf(heat, on, fluid);
  const { conductivity } = heat[fluid]!;
  const per = 1 / (capacity || 1);
  const hold = (side: number, value: ScalarLike): Integral =>
    on.side(side, fluid).integral(math`${(per * HOLDING * conductivity) / length} * (${T} - ${value}) * ${T.test}`);

  // The heat that leaves the inner fluid: by conduction into the other, with the mass that evaporates, and as its latent heat.
  const contact = (HOLDING * Math.min(...fluidsOf(heat).map((name) => heat[name]!.conductivity))) / length;
  const conducted = heat.outer ? math`${contact} * (${on.field(warming('inner'))} - ${on.field(warming('outer'))})` : 0;
  const carried = math`${capacity} * ${T} * ${massFlux} / ${on.problem.inner.density}`;
  const loss =
    fluid === 'inner'
      ? math`${conducted} + ${carried} + ${heat.latentHeat ?? 0} * ${massFlux}`
      : math`-${conducted} - ${carried}`;

  const isOpen = fluid === 'outer' && !heat.insulated;
  const isRound = on.problem.geometry === 'axisymmetric';
  return [
    ...(capacity > 0
      ? []
      : [T.domain.integral(math`${conductivity} * ${dot(grad(T), grad(T.test))}`, on.rule(T.domain))]),
    interfaces.integral(math`${per} * ${loss} * ${T.test}`, on.rule(interfaces)),
    ...heldSides(heat, on).map(([side, value]) => hold(side, value)),
    ...(!isOpen ? [] : isRound ? decayTerms(on, T, per * conductivity, 0) : farSides(on).map((side) => hold(side, 0))),
  ];
}

/** Without latent heat, T stays between its values at the start and on the walls. */
function maximumPrinciple(heat: Heat, on: Binding): Bound['ranges'] {
  if (heat.initial || (heat.latentHeat && on.massFlux.constant !== 0)) return undefined;
  const walls = heldSides(heat, on).flatMap(([side, value]) =>
    fluidsOf(heat).map((fluid) => ({ value, nodes: field(on.side(side, fluid), P2) })),
  );
  const held = walls.filter(({ nodes }) => nodes.values.length > 0);
  return () => {
    const range = extent([0], ...held.map(({ nodes, value }) => nodes.set(value).values));
    return Object.fromEntries(fluidsOf(heat).map((fluid) => [warming(fluid), range]));
  };
}

function outputsOf(heat: Heat, on: Binding): Output[] {
  const quantity = 'temperature';
  const absolute = (fluid: FluidName): Scalar => math`${heat.temperature} + ${on.field(warming(fluid))}`;
  const extreme = (end: number) => (): number => heat.temperature + extent(on.field(warming('inner')).values)[end];
  return [
    { name: 'temperatureMin', label: 'least temperature', quantity, value: extreme(0) },
    { name: 'temperatureMax', label: 'greatest temperature', quantity, value: extreme(1) },
    { name: 'surfaceTemperature', label: 'temperature', quantity, interface: absolute('inner') },
    {
      name: 'temperature',
      quantity,
      fluids: Object.fromEntries(fluidsOf(heat).map((fluid) => [fluid, absolute(fluid)])),
    },
  ];
}

/**
 * Heat that the flow carries and that is conducted, with latent heat and thermal Marangoni flow. Its fields `inner warming`
 * and `outer warming` are the temperature less `temperature`.
 * @example
 * ```ts
 * const warm = heat({ inner: { conductivity: 1, capacity: 2 }, temperature: 300, wallTemperature: 310, tensionSlope: -0.002 });
 * twoPhase({ ...problem, physics: [warm] });
 * ```
 */
export function heat(options: Heat): Physics {
  checkKeys('heat', options, KEYS, { aliases: { ambient: 'outer', conductivity: 'give it under inner' } });
  const { temperature, latentHeat = 0, tensionSlope = 0, wallTemperature = temperature } = options;
  for (const fluid of fluidsOf(options)) {
    checkKeys(`heat.${fluid}`, options[fluid] ?? {}, ['conductivity', 'capacity']);
    requireNumber(options[fluid]?.conductivity, `heat.${fluid}.conductivity`, 'positive');
  }
  requireNumber(latentHeat, 'heat.latentHeat', 'or zero');
  const numbers = {
    temperature,
    tensionSlope,
    wallTemperature: typeof wallTemperature === 'function' ? 0 : wallTemperature,
  };
  for (const [key, value] of Object.entries(numbers))
    if (!Number.isFinite(value)) refuse(`heat.${key}`, 'must be a number');
  return {
    name: 'heat',
    fields: (context) => fieldsOf(options, context),
    resolution: (context) => ({
      walls: wallTemperature === temperature ? [] : solidSides(context),
      layer(fluid, time, speed) {
        const { length, tolerance } = context;
        const diffusivity = options[fluid]
          ? options[fluid].conductivity / capacityOf(options, context, fluid)
          : Infinity;
        return Math.max(
          Math.sqrt(diffusivity * Math.min(time, length / speed)) || 0,
          THINNEST_LAYER * Math.sqrt(tolerance) * length,
        );
      },
    }),
    laws: (on) => ({ tension: math`${tensionSlope} * ${on.field(warming('inner'))} / ${on.cleanTension}` }),
    bind: (on) => ({
      terms: fluidsOf(options).map((fluid) => heatTerms(options, on, fluid)),
      azimuthal({ number, radius, change }) {
        if (!options.outer || capacityOf(options, on, 'outer') > 0) return [];
        const T = on.field(warming('outer'));
        return T.domain.integral(
          math`${options.outer.conductivity * number ** 2} / ${radius}^2 * ${change(T)} * ${T.test}`,
        );
      },
      ranges: maximumPrinciple(options, on),
      outputs: outputsOf(options, on),
    }),
  };
}
