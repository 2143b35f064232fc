import { InputError } from '@meniscus/core';
import { Coefficient, math, one, Variable, zero } from '@meniscus/expression';
import type { Scalar } from '@meniscus/expression';
import type { Side } from './embedding.js';
// A leaf names its field, and a field is made of leaves. This import is of a type only, so it loads nothing.
import type { Field } from './field.js';

/** What a {@link Leaf} of a form stands for. */
export interface Meaning {
  /**
   * A `field`'s value or its `test` function; a coordinate of the `position` or the `normal`; the `size` of the cell or
   * facet, or a coordinate of an `edge` of it; the `thickness` of the cell across a facet; `hoop`, which is 1/r on an axisymmetric measure and 0 on any other;
   * or `revolved`, which is 1 or 0 likewise.
   */
  readonly kind: 'field' | 'test' | 'position' | 'normal' | 'size' | 'edge' | 'thickness' | 'hoop' | 'revolved';
  /** The dimension of the space around the mesh. */
  readonly dimension: number;
  /** The field, for kinds `field` and `test`. */
  readonly field?: Field;
  /** The entry of a vector or a tensor. Those of a complex field are its real parts, then its imaginary ones. */
  readonly component?: number;
  /** The axis of a derivative, if the leaf is one. */
  readonly axis?: number;
  /** For a higher derivative: the axes of those taken before that along `axis`. */
  readonly earlierAxes?: readonly number[];
  /** Whether the derivatives are taken within the domain of integration. */
  readonly tangential?: boolean;
  /** The side of a facet on which the leaf is read. */
  readonly side?: Side;
}

/** The field of a leaf. */
export type LeafField = NonNullable<Meaning['field']>;

/** The axes of all derivatives, in the order in which they are taken. */
export function axesOf({ axis, earlierAxes = [] }: Meaning): number[] {
  return axis === undefined ? [] : [...earlierAxes, axis];
}

/** A variable that an assembler gives a value at each quadrature point. Forms hold them; few users need to look. */
export class Leaf extends Variable {
  /** What it stands for. */
  readonly meaning: Meaning;

  /** @internal */
  constructor(meaning: Meaning) {
    super(nameOf(meaning));
    this.meaning = meaning;
  }

  /** @internal Fields vary with a coordinate of the position. */
  override rateOf(other: Variable): Scalar {
    const { kind, axis, component = 0 } = this.meaning;
    return kind === 'position' && axis === undefined ? slopeOf(other, component, false) : super.rateOf(other);
  }

  /** @internal */
  override get revolved(): Scalar | undefined {
    const { kind, dimension } = this.meaning;
    return kind === 'hoop' || kind === 'revolved' ? leaf({ kind: 'revolved', dimension }) : undefined;
  }

  /** @internal */
  override get isImaginaryTest(): boolean {
    const { kind, field, component = 0 } = this.meaning;
    return kind === 'test' && field!.isComplex && 2 * component >= field!.arrangement.size;
  }
}

function nameOf(meaning: Meaning): string {
  const { kind, field, component = 0, side, tangential } = meaning;
  let name = kind === 'position' ? 'xyz'[component] : (field?.name ?? kind);
  if (kind === 'test') name = `test(${name})`;
  if (kind === 'normal' || kind === 'edge' || (field && field.arrangement.size > 1)) name += `[${component}]`;
  for (const axis of axesOf(meaning)) name = `d${'xyz'[axis]}${tangential ? 's' : ''}(${name})`;
  return side ? `${side}(${name})` : name;
}

const geometric = new Map<string, Leaf>();

/** @internal The one leaf with this meaning. */
export function leaf(meaning: Meaning): Leaf {
  const { kind, dimension, field, component = 0, axis, earlierAxes, tangential = false, side } = meaning;
  const known = field?.leaves ?? geometric;
  const key = [kind, dimension, component, tangential, side, axis, earlierAxes].join();
  if (!known.has(key)) known.set(key, new Leaf({ ...meaning, component }));
  return known.get(key)!;
}

/** The leaves of each component. */
export function leafVector(meaning: Meaning, length: number = meaning.dimension): Leaf[] {
  return Array.from({ length }, (_, component) => leaf({ ...meaning, component }));
}

/** The derivative of a variable along an axis of space. */
export function slopeOf(variable: Variable, axis: number, tangential: boolean): Scalar {
  if (variable instanceof Coefficient) {
    throw new InputError('A plain function has no gradient: write it as an expression of `domain.position`.');
  }
  if (!(variable instanceof Leaf)) return zero;
  const { meaning } = variable;
  const { kind, field, dimension } = meaning;
  if (kind === 'revolved') return zero;
  if (kind === 'position' && meaning.axis === undefined && !tangential) return meaning.component === axis ? one : zero;
  if (kind === 'hoop')
    return math`-${variable}^2 * ${slopeOf(leaf({ kind: 'position', dimension }), axis, tangential)}`;
  if (kind !== 'position' && !field) {
    throw new InputError(`The ${kind} of a cell or facet has no derivative: integrate by parts, or project it first.`);
  }
  if (field?.space.shapes.rule) {
    throw new InputError(`Field ${field.name} lives at quadrature points and has no derivative: project it first.`);
  }
  if (meaning.axis === undefined) return leaf({ ...meaning, axis, tangential });
  if (Boolean(meaning.tangential) !== tangential) {
    throw new InputError('A surface derivative cannot be mixed with a full one: use surfaceGrad or grad for both.');
  }
  const axes = [...axesOf(meaning), axis];
  // Derivatives commute, except within a curved surface.
  if (!tangential && field!.domain.dimension === dimension) axes.sort();
  return leaf({ ...meaning, axis: axes.at(-1), earlierAxes: axes.slice(0, -1) });
}
