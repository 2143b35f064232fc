import { parseQuantity, unitConverter, unitKind } from 'meniscus/core';
import type { ResolvedCase } from 'meniscus/mcl-surfactant';
import { valueAt } from './case-text.js';
import type { Knob } from './knobs.js';

export const NOTCHES = 100;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const COVERAGE = 'surfactant.initial.surface';
/** The slider of the starting coverage ends at this fraction of the capacity. */
const GREATEST_COVERAGE = 0.9;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** A number as a field shows it. */
export function written(value: number): string {
  const short = rounded(value, 12);
  return short !== 0 && Math.abs(short) < 1e-3 ? short.toExponential() : String(short);
}

/** The nearest of 1, 2 and 5 times a power of ten. */
function roundValue(value: number): number {
  const third = Math.round(3 * Math.log10(value));
  const decade = Math.floor(third / 3);
  return Number(`${[1, 2, 5][third - 3 * decade]}e${decade}`);
}

/** The unit of one control, and the values at its slider's notches. */
export class SliderScale {
  readonly unit: string;
  readonly #knob: Knob;
  readonly #range: readonly [number, number];
  readonly #isLinear: boolean;

  constructor(knob: Knob, resolved: ResolvedCase) {
    const isSI = resolved.units === 'SI';
    const own = /^[\d.e+-]+ ?([^\d.].*)$/.exec(String(valueAt(resolved.case, knob.key)))?.[1] ?? '';
    const usual = isSI || knob.unit === '°' ? (knob.unit ?? '') : '';
    this.unit = usual && !/mol\/m2|m2\/s|m3\/mol/.test(own) && unitKind(own) === unitKind(usual) ? own : usual;
    this.#knob = knob;

    const value = this.numberIn(resolved) || 0;
    const isCoverage = knob.key === COVERAGE;
    const capacity = isSI && isCoverage ? this.numberIn(resolved, 'surfactant.capacity') : 1;
    const fixed = isCoverage ? ([0, GREATEST_COVERAGE * capacity] as const) : knob.range;
    const ratio = knob.ratio ?? 10;
    this.#isLinear = fixed !== undefined || value === 0;
    const [low, high] = fixed ?? (value === 0 ? [0, 1] : [value / ratio, value * ratio]);
    this.#range = [low, knob.isOpen && value > high ? 2 * value : high];
  }

  /** A value of the case in the unit shown; NaN if it is a word or a formula. */
  numberIn(resolved: ResolvedCase, key = this.#knob.key): number {
    const kind = this.unit ? unitKind(this.unit)! : 'number';
    try {
      const value = parseQuantity(valueAt(resolved.case, key) as number | string, kind);
      return this.unit ? value / unitConverter(this.unit, kind)(1) : value;
    } catch {
      return NaN;
    }
  }

  /** A field's text as a value of the case. A bare number is in the unit shown, and text may bring its own. */
  valueOf(typed: string): number | string {
    const text = typed.trim();
    if (this.unit !== '' && this.unit !== '°' && NUMBER.test(text.replace(',', '.'))) return `${text} ${this.unit}`;
    return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
  }

  /** The notch nearest to the case's value. A coverage given as `equilibrium` stands at the value that this has. */
  notchIn(resolved: ResolvedCase): number {
    const coverage = this.#knob.key === COVERAGE ? resolved.model.surfactant?.initialSurface : undefined;
    const value = coverage === undefined ? this.numberIn(resolved) : (coverage * this.#range[1]) / GREATEST_COVERAGE;
    const [low, high] = this.#range;
    const fraction = this.#isLinear ? (value - low) / (high - low) : Math.log(value / low) / Math.log(high / low);
    return Math.round(NOTCHES * Math.max(0, Math.min(1, fraction || 0)));
  }

  /** The number at a notch, as a field shows it. */
  textAt(notch: number): string {
    const [low, high] = this.#range;
    const fraction = notch / NOTCHES;
    if (!this.#isLinear) {
      const value = low * (high / low) ** fraction;
      return written(this.#knob.isRound ? roundValue(value) : rounded(value, 2));
    }
    const value = low + fraction * (high - low);
    return written(high - low >= NOTCHES ? Math.round(value) : rounded(Math.round(value * 1e9) / 1e9, 3));
  }
}
