// The boundary layers of dissolved fields on one mesh.
import type { Setting } from '../problem/setting.js';
import { LAYER, layerRatio, REMESH } from './constants.js';
import type { Pace } from './interface-state.js';
import type { Resolution } from './resolution.js';

/** What a mesh has for the fields in its fluids, in plain data. */
export type Layering = {
  /** For each phase, the number of layers at each vertex. */
  readonly layers: readonly Int32Array[];
  /** For each phase, the thickness that its layers were made for; 0 if it has no field. */
  readonly thicknesses: readonly number[];
  /** For each phase, whether advection is strong enough to need the corrected velocity. */
  readonly corrected: readonly boolean[];
  /** Whether it was made for a flow that is all but at rest. States of version 1 lack this. */
  readonly isCalm?: boolean;
};

/** @param heights - For each node, the height of its cells across the interfaces. */
export function layeringOf(
  { phases, tolerance }: Setting,
  resolution: Resolution,
  pace: Pace,
  heights: Float64Array,
): Layering {
  const thicknesses = phases.map((phase) => resolution.layerThickness(phase, pace));
  const countsFor = (thickness: number): Int32Array =>
    Int32Array.from(heights, (height) =>
      Math.max(0, Math.ceil(Math.log(height / thickness) / Math.log(layerRatio(tolerance)))),
    );
  return {
    thicknesses,
    layers: thicknesses.map((thickness) => (thickness > 0 ? countsFor(thickness) : new Int32Array(0))),
    corrected: phases.map((phase) => resolution.isAdvective(phase, pace.speed)),
  };
}

/** Whether the layers are too thick, or far thinner than they need be; or advection has come to need the corrected velocity. */
export function needsNewLayers(
  { phases, length }: Setting,
  { thicknesses, layers, corrected }: Layering,
  resolution: Resolution,
  pace: Pace,
  mayCoarsen: boolean,
): boolean {
  return phases.some((phase) => {
    const thickness = thicknesses[phase.index];
    if (thickness === 0) return false;
    const excess = thickness / resolution.layerThickness(phase, pace);
    if (excess > REMESH.layerExcess && thickness < LAYER.thickest * length) return true;
    if (mayCoarsen && excess < 1 / REMESH.layerSurplus && layers[phase.index].some((count) => count > 1)) return true;
    return !corrected[phase.index] && resolution.isAdvective(phase, pace.speed / REMESH.pecletExcess);
  });
}
