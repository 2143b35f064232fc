import { fieldProjection, fieldTransfer, type TransferOptions } from '@meniscus/ale';
import { extent } from '@meniscus/core';
import type { Arc } from '@meniscus/interface-curve';
import type { ScalarField } from '@meniscus/spaces';
import type { Change } from '../events/change.js';
import type { FlowFields } from '../flow/fields.js';
import { setInitial, type PartField } from '../physics/fields.js';
import { carriedOnto } from './interface-state.js';

/** Two meshes, and how the new one's interfaces lie on the old one's. */
export interface MeshChange {
  readonly from: FlowFields;
  readonly to: FlowFields;
  /** Where the new nodes lie on the old interfaces, or on the `changed` ones. */
  readonly parameters: readonly Float64Array[];
  /** The sudden change of the interfaces, if there is one. */
  readonly changed: Change | undefined;
  readonly options: TransferOptions;
}

/** A field that holds an amount keeps it segment by segment. Any other is interpolated. */
function alongInterfaces(
  { from, to, parameters, changed }: MeshChange,
  old: ScalarField,
  { field, spec }: PartField,
): void {
  const before = from.curves();
  const after = to.curves();
  const along = from.alongCurves(old.values);
  (changed?.curves ?? before).forEach((source, index) => {
    const values = changed ? carriedOnto(along, before, changed, index) : along[index];
    const carried = spec.holds
      ? source.remap(values, after[index], parameters[index], to.setting.revolved)
      : parameters[index].map((parameter) => source.interpolate(values, parameter));
    to.shapeNodes[index].forEach((node, place) => (field.values[node] = carried[place]));
  });
}

/** Quadratic interpolation along a wall. Beyond the old wetted part, the nearest value holds. */
function alongWall(old: ScalarField, fresh: ScalarField, arc: Arc): () => void {
  const [sources, targets] = [old, fresh].map((field) => {
    const positions = field.nodePositions();
    return field.values.map((_, node) => arc.place([positions[2 * node], positions[2 * node + 1]])[0]);
  });
  // Each segment lists its two vertices, and then its middle node.
  const { nodes } = old.space;
  const stencils = Array.from(targets, (place) => {
    let best = { at: 0, fraction: 0, distance: Infinity };
    for (let at = 0; at < nodes.length; at += 3) {
      const start = sources[nodes[at]];
      const length = sources[nodes[at + 1]] - start;
      const fraction = Math.max(0, Math.min(1, (place - start) / length));
      const distance = Math.abs(start + fraction * length - place);
      if (distance < best.distance) best = { at, fraction, distance };
    }
    return best;
  });
  return () =>
    stencils.forEach(({ at, fraction: s }, node) => {
      const [start, end, middle] = [0, 1, 2].map((k) => old.values[nodes[at + k]]);
      fresh.values[node] = start * (1 - s) * (1 - 2 * s) + end * s * (2 * s - 1) + middle * 4 * s * (1 - s);
    });
}

/** Lowers the middle node of each segment on which a field passes `most` between its nodes, so that it stays below `ceiling`. */
function keepPeaksBelow({ values, space: { nodes } }: ScalarField, most: number, ceiling: number): void {
  for (let at = 0; at < nodes.length; at += 3) {
    const [start, end, middle] = [0, 1, 2].map((k) => values[nodes[at + k]]);
    const bulge = middle - (start + end) / 2;
    const hasPeak = Math.abs(end - start) < 4 * bulge;
    if (hasPeak && middle + (end - start) ** 2 / (16 * bulge) >= most)
      values[nodes[at + 2]] = (ceiling + (start + end) / 2) / 2;
  }
}

/** Prepares the transfer of a part's field, with both meshes where they are now. The result carries its values at any level. */
export function partFieldTransfer(change: MeshChange, old: ScalarField, fresh: PartField): () => void {
  const { on, transfer, bounds: [least, most] = [-Infinity, Infinity] } = fresh.spec;
  const { values } = fresh.field;
  if (transfer === 'reset' || old.values.length === 0) return () => setInitial(fresh);
  if (on === 'lines') {
    const mean = (): number => old.values.reduce((a, b) => a + b) / old.values.length;
    return () => values.set(values.length === old.values.length ? old.values : values.map(mean));
  }
  let carry = (): void => alongInterfaces(change, old, fresh);
  if (typeof on === 'object') carry = alongWall(old, fresh.field, change.to.setting.boundary.start[on.wall]);
  else if (on !== 'interfaces') {
    // Projection keeps an amount far better than interpolation does, where a boundary layer is barely resolved.
    const map = fresh.spec.holds
      ? fieldProjection(old, fresh.field, 1, change.options)
      : fieldTransfer(old, fresh.field, change.options);
    carry = () => values.set(map(old.values));
  }
  return () => {
    carry();
    const ceiling = (extent(old.values)[1] + most) / 2;
    values.set(values.map((value) => Math.max(least, Math.min(ceiling, value))));
    if (on === 'interfaces' && most < Infinity) keepPeaksBelow(fresh.field, most, ceiling);
  };
}
