import { InputError } from '@meniscus/core';
import { capMesh, Mesh, type CapCounts, type CapMeshOptions, type CapShape, type Spines } from '@meniscus/mesh';
import { layerRatio } from '../meshing/constants.js';
import type { Pace } from '../meshing/interface-state.js';
import { layeringOf, type Layering } from '../meshing/layers.js';
import type { Resolution } from '../meshing/resolution.js';
import { SPACE } from './constants.js';
import { SIDES, type SpatialSetting } from './setting.js';

/** A mesh as it was made, in plain data. */
export type SpatialLayout = Layering & {
  readonly coordinates: Float64Array;
  readonly cells: Int32Array;
  readonly regions: Readonly<Record<string, Int32Array>>;
  readonly boundaries: Readonly<Record<string, Int32Array>>;
  readonly counts: CapCounts;
  readonly spines: Spines;
  /** The size of the cells at the line that it was made for. */
  readonly rimSize: number;
};

/** What a mesh must resolve. */
export interface SpatialPace extends Pace {
  /** The greatest speed of the contact line. */
  readonly lineSpeed: number;
}

/** The cells that a tolerance asks for away from the line. */
export function coarseOptions(
  { length, reynolds }: Pick<SpatialSetting, 'length' | 'reynolds'>,
  tolerance: number,
): Required<Pick<CapMeshOptions, 'size' | 'sectors' | 'layers' | 'grading'>> {
  const coarseness = Math.min(SPACE.coarsest, (tolerance / SPACE.anchor) ** 0.25);
  const refinement = Math.max(1, Math.min(SPACE.inertial, (reynolds / SPACE.reynolds) ** 0.25));
  return {
    size: (SPACE.size * coarseness * length) / refinement,
    sectors: 2 * Math.round(SPACE.sectors / coarseness / 2),
    layers: Math.round((SPACE.layers * refinement) / coarseness),
    grading: Math.max(0.3, SPACE.grading * coarseness),
  };
}

export function rimSizeFor(resolution: Resolution, { lineSpeed }: SpatialPace): number {
  return SPACE.atLine * resolution.endSize(0, lineSpeed);
}

export function meshOf({ coordinates, cells, regions, boundaries }: SpatialLayout): Mesh {
  return new Mesh({
    cellType: 'hexahedron',
    order: 2,
    spaceDimension: 3,
    coordinates: coordinates.slice(),
    cells,
    regions,
    boundaries,
  });
}

/** Meshes the drop, and the outer fluid if that flows. Throws a `NumericalError` if no mesh fits. */
export function layoutFor(
  setting: SpatialSetting,
  resolution: Resolution,
  shape: CapShape,
  pace: SpatialPace,
): SpatialLayout {
  const { spatial, meshesOuter, tolerance } = setting;
  const options = coarseOptions(setting, tolerance);
  const cylinder = meshesOuter ? { radius: spatial.cylinder!.radius, height: spatial.cylinder!.height } : undefined;
  const reach = Math.max(...Array.from({ length: 32 }, (_, k) => Math.hypot(...shape.meridian((k * Math.PI) / 16)(0))));
  const rimSize = rimSizeFor(resolution, pace);
  const room =
    (SPACE.room * Math.min((cylinder?.radius ?? Infinity) - reach, cylinder?.height ?? Infinity)) /
    Math.ceil(options.layers / 2);
  if (!(room > 0)) throw new InputError('cylinder must hold the drop.', { key: 'cylinder' });
  const { mesh, counts, spines } = capMesh(shape, {
    ...options,
    rimSize: Math.min(rimSize, room),
    mirror: spatial.mirror,
    cylinder,
  });
  const nameOf = (name: string): string => (name in SIDES ? `side ${SIDES[name as keyof typeof SIDES]}` : name);
  // Only whole layers can be cut, so all nodes get those of the highest cells.
  const heights = new Float64Array(mesh.nodeCount).fill(
    shape.meridian(0)(1)[2] / options.layers / layerRatio(tolerance) ** 0.25,
  );
  return {
    coordinates: mesh.coordinates,
    cells: mesh.cells,
    regions: Object.fromEntries(mesh.regions),
    boundaries: Object.fromEntries([...mesh.boundaries].map(([name, facets]) => [nameOf(name), facets])),
    ...{ counts, spines, rimSize },
    ...layeringOf(setting, resolution, pace, heights),
  };
}
