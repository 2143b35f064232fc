import { InputError } from './errors.js';
import { dimension, inSI, normalise, parseUnit, unitsInAnyCase, type Dimension, type Unit } from './units.js';

/** What a quantity measures. Values are SI, except that an `angle` is in degrees. */
export type QuantityKind =
  | 'number'
  | 'angle'
  | 'length'
  | 'area'
  | 'volume'
  | 'time'
  | 'rate'
  | 'speed'
  | 'acceleration'
  | 'density'
  | 'viscosity'
  | 'tension'
  | 'temperature'
  | 'concentration'
  | 'surfaceConcentration'
  | 'affinity'
  | 'diffusivity'
  | 'flowRate'
  | 'pressure'
  | 'conductivity'
  | 'specificHeat'
  | 'latentHeat'
  | 'tensionSlope'
  | 'surfaceViscosity';

interface Kind {
  readonly dimension: Dimension;
  readonly symbol: string;
  /** The unit that a message suggests. */
  readonly usual: string;
  readonly noun: string;
}

function kind(powers: Dimension, symbol: string, usual: string, noun: string): Kind {
  return { dimension: powers, symbol, usual, noun };
}

const KINDS: Readonly<Record<QuantityKind, Kind>> = {
  number: kind(dimension(), '', '', 'a plain number'),
  angle: kind(dimension(0, 0, 0, 0, 0, 1), '°', '°', 'an angle'),
  length: kind(dimension(1), 'm', 'mm', 'a length'),
  area: kind(dimension(2), 'm2', 'mm2', 'an area'),
  volume: kind(dimension(3), 'm3', 'µL', 'a volume'),
  time: kind(dimension(0, 0, 1), 's', 's', 'a time'),
  rate: kind(dimension(0, 0, -1), '1/s', '1/s', 'a rate'),
  speed: kind(dimension(1, 0, -1), 'm/s', 'm/s', 'a speed'),
  acceleration: kind(dimension(1, 0, -2), 'm/s2', 'm/s2', 'an acceleration'),
  density: kind(dimension(-3, 1), 'kg/m3', 'kg/m3', 'a density'),
  viscosity: kind(dimension(-1, 1, -1), 'Pa s', 'mPa s', 'a viscosity'),
  tension: kind(dimension(0, 1, -2), 'N/m', 'mN/m', 'a tension'),
  temperature: kind(dimension(0, 0, 0, 0, 1), 'K', '°C', 'a temperature'),
  concentration: kind(dimension(-3, 0, 0, 1), 'mol/m3', 'mM', 'a molar concentration'),
  surfaceConcentration: kind(dimension(-2, 0, 0, 1), 'mol/m2', 'mol/m2', 'a surface concentration'),
  affinity: kind(dimension(3, 0, 0, -1), 'm3/mol', 'L/mol', 'an inverse concentration'),
  diffusivity: kind(dimension(2, 0, -1), 'm2/s', 'm2/s', 'a diffusivity'),
  flowRate: kind(dimension(3, 0, -1), 'm3/s', 'µL/s', 'a flow rate'),
  pressure: kind(dimension(-1, 1, -2), 'Pa', 'Pa', 'a pressure'),
  conductivity: kind(dimension(1, 1, -3, 0, -1), 'W/(m K)', 'W/(m K)', 'a thermal conductivity'),
  specificHeat: kind(dimension(2, 0, -2, 0, -1), 'J/(kg K)', 'J/(kg K)', 'a heat capacity per mass'),
  latentHeat: kind(dimension(2, 0, -2), 'J/kg', 'kJ/kg', 'an energy per mass'),
  tensionSlope: kind(dimension(0, 1, -2, 0, -1), 'N/(m K)', 'mN/(m K)', 'a tension per temperature'),
  surfaceViscosity: kind(dimension(0, 1, -1), 'N s/m', 'µN s/m', 'a surface viscosity'),
};

/** People who type these bare mean °C, µL, mN/m, cP and mM, not SI. */
const NEEDS_UNIT: readonly QuantityKind[] = ['temperature', 'volume', 'tension', 'viscosity', 'concentration'];

const MAX_LENGTH = 100;
const NUMBER = /^([+-]?(?:\d+[.,]?\d*|\.\d+))(?:(?:e| ?[x×*·] ?10(?:\^|\*\*|(?=-)))([+-]?\d+))? ?(.*)$/i;

/** A time on a stopwatch, as `h:mm:ss`. */
const CLOCK = /^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;
/** The standard acceleration of gravity, which is what `g` means in an acceleration. */
const STANDARD_GRAVITY = 9.80665;

/** The molar gas constant, in J/(mol K). */
export const GAS_CONSTANT = 8.31446261815324;

/** Whether {@link parseQuantity} refuses a bare number of this kind, other than 0. */
export function needsUnit(kind: QuantityKind): boolean {
  return NEEDS_UNIT.includes(kind);
}

function kindOf(unit: Unit): QuantityKind | undefined {
  const kinds = Object.keys(KINDS) as QuantityKind[];
  return kinds.find((name) => KINDS[name].dimension.every((power, index) => power === unit.dimension[index]));
}

/**
 * The unit of a kind that a text stands for. Its letter case is put right only if the text is no unit of another kind
 * as it stands, and only one size is possible.
 */
function unitOfKind(text: string, kind: QuantityKind): Unit | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const { dimension: powers } = KINDS[kind];
  if (kind === 'acceleration' && text === 'g')
    return { multiplier: STANDARD_GRAVITY, decade: 0, offset: 0, dimension: powers };
  if (kind === 'number' && text === '%') return { multiplier: 1, decade: -2, offset: 0, dimension: powers };
  const exact = parseUnit(text);
  const exactKind = exact && kindOf(exact);
  if (exactKind) return exactKind === kind ? exact : undefined;
  const recased = unitsInAnyCase(text).filter((unit) => kindOf(unit) === kind);
  return new Set(recased.map((unit) => inSI(1, unit))).size === 1 ? recased[0] : undefined;
}

/** Whether {@link unitConverter} takes a text as a unit of this kind, as it does `Kg/m3` for a density. */
export function isUnitOf(unit: string, kind: QuantityKind): boolean {
  return unitOfKind(unit, kind) !== undefined;
}

/** What a unit such as `mN/m` or `µM` measures, or `undefined` if the text is no known unit. */
export function unitKind(unit: string): QuantityKind | undefined {
  const parsed = unit.length > MAX_LENGTH ? undefined : parseUnit(unit);
  return parsed && kindOf(parsed);
}

/**
 * The function that turns values in `unit` into SI.
 * @param key - The name that an error gives to the quantity.
 * @throws InputError if the unit is unknown or of another kind.
 */
export function unitConverter(unit: string, kind: QuantityKind, key = 'The value'): (value: number) => number {
  const meant = unitOfKind(unit, kind);
  if (meant) return (value) => inSI(value, meant);
  const parsed = unit.length > MAX_LENGTH ? undefined : parseUnit(unit);
  const found = parsed && kindOf(parsed);
  const { noun, usual } = KINDS[kind];
  const cause = !parsed ? 'is not a known unit' : found ? `is the unit of ${KINDS[found].noun}` : 'is of another kind';
  const wanted = usual ? `${noun}, in a unit such as ${usual}` : noun;
  throw new InputError(`${key} must be ${wanted}, but "${unit.slice(0, MAX_LENGTH)}" ${cause}.`, { key });
}

function splitQuantity(text: string, kind: QuantityKind, key: string): [number, string] {
  // A raised exponent keeps its caret, or 10³ would become 103.
  const clean = text.length > MAX_LENGTH ? '' : normalise(text.replace(/10(?=[⁻⁰¹²³⁴-⁹])/, '10^'));
  const clock = kind === 'time' ? CLOCK.exec(clean) : null;
  if (clock) return [3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3].replace(',', '.')), 's'];
  const match = NUMBER.exec(clean);
  if (!match) {
    throw new InputError(`${key} must be ${KINDS[kind].noun}, not "${text.slice(0, MAX_LENGTH)}".`, { key });
  }
  const [, digits, exponent = '0', unit] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const readings = `${digits.replace(',', '.')} or ${digits.replace(',', '')}`;
    throw new InputError(`${key} is "${text}", where the comma is ambiguous: write ${readings}.`, { key });
  }
  return [Number(`${digits.replace(',', '.')}e${exponent}`), unit];
}

/**
 * The SI value of a number, or of a string that carries its unit. A bare number is SI, but a temperature, volume,
 * tension, viscosity or concentration other than 0 must carry a unit.
 * @param key - The name that an error gives to the quantity.
 * @throws InputError if the value is no finite quantity of that kind.
 * @example
 * ```ts
 * import { parseQuantity } from 'meniscus/core';
 *
 * console.log(parseQuantity('0.89 mPa·s', 'viscosity')); // 0.00089
 * ```
 */
export function parseQuantity(value: number | string, kind: QuantityKind, key = 'The value'): number {
  const [amount, unit] = typeof value === 'number' ? [value, ''] : splitQuantity(value, kind, key);
  const result = unit === '' ? amount : unitConverter(unit, kind, key)(amount);
  if (!Number.isFinite(result)) throw new InputError(`${key} must be finite, not ${value}.`, { key });
  if (unit === '' && amount !== 0 && needsUnit(kind)) {
    const { usual, symbol } = KINDS[kind];
    throw new InputError(`${key} needs a unit: write "${amount} ${usual}" or "${amount} ${symbol}".`, { key });
  }
  return result;
}

/** An SI value with its unit, at full precision: `parseQuantity` reads it back to the same number. */
export function formatQuantity(value: number, kind: QuantityKind): string {
  return `${value} ${KINDS[kind].symbol}`.trim();
}
