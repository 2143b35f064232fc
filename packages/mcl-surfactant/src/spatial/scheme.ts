import { InputError } from '@meniscus/core';
import { CapSurface } from '@meniscus/interface-curve';
import { spatialDrop } from '@meniscus/two-phase';
import type { Corrections, OutputDescription, SpatialDrop, SpatialState, SurfaceSnapshot } from '@meniscus/two-phase';
import { commonColumns } from '../adaptive/columns.js';
import { SETUP_OUTPUTS } from '../adaptive/setup.js';
import type { DropModel } from '../model.js';
import type { DropScheme, InterfaceProfile, SchemeState } from '../scheme.js';
import { wholeFields } from './mirror.js';
import { spatialProblem } from './problem.js';

/** The outputs that three dimensions add to those of a set-up. */
const SPATIAL_OUTPUTS: readonly OutputDescription[] = [
  { name: 'width', label: 'width of the footprint', quantity: 'length', on: 'series' },
  { name: 'centerX', label: 'x of the centre', quantity: 'length', on: 'series' },
  { name: 'centerY', label: 'y of the centre', quantity: 'length', on: 'series' },
  { name: 'lineForce', label: 'force of the line against x', quantity: 'force', on: 'series' },
  { name: 'z', label: 'height', quantity: 'length', on: 'interface' },
];

/** A profile has so many meridians for each edge of the line, and on each, so many points within the core of the mesh. */
const SAMPLES = { perSector: 4, core: 4 };

/** The surface along meridians all round it, each from the line to the top. */
function profileOf({ mesh, counts, surface, bulk, tension, outputs = {} }: SurfaceSnapshot): InterfaceProfile {
  const shape = new CapSurface(counts, mesh.coordinates);
  const { patches, sectors } = shape.grid;
  const [centreX, centreY] = shape.centre;
  const own = SAMPLES.perSector * sectors;
  const shares = [
    ...Array.from({ length: 2 * counts.rings }, (_, ring) => ring / 2),
    ...Array.from({ length: SAMPLES.core + 1 }, (_, k) => counts.rings + k / SAMPLES.core),
  ].map((ring) => ring / (counts.rings + 1));
  const points = Array.from({ length: counts.mirror ? 2 * own : own }, (_, curve) => {
    const [x, y] = shape.read([patches[0], Math.min(curve, 2 * own - curve) / SAMPLES.perSector, 0]);
    const section = shape.section(Math.atan2(y - centreY, x - centreX));
    return shares.map((share) => ({ curve, place: section(share), side: curve > own ? -1 : 1 }));
  }).flat();
  const sampled = (values: Float64Array): Float64Array =>
    Float64Array.from(points, ({ place }) => shape.read(place, values, 1)[0]);
  const positions = points.map(({ place }) => shape.read(place));
  return {
    x: Float64Array.from(positions, ([x]) => x),
    y: Float64Array.from(positions, ([, y], k) => 0 + points[k].side * y),
    surface: sampled(surface).map((value) => Math.max(0, value)),
    bulk: sampled(bulk).map((value) => Math.max(0, value)),
    tension: sampled(tension),
    outputs: {
      curve: Float64Array.from(points, ({ curve }) => curve),
      z: Float64Array.from(positions, ([, , z], k) => (k % shares.length === 0 ? 0 : z)),
      ...Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, sampled(values)])),
    },
  };
}

function started(model: DropModel, state?: SchemeState): SpatialDrop {
  try {
    return spatialDrop(spatialProblem(model), state as SpatialState | undefined);
  } catch (error) {
    if (!(error instanceof InputError) || error.key !== 'tolerance') throw error;
    throw new InputError(`scheme.${error.message}`, { key: 'scheme.tolerance' });
  }
}

/** Scheme `adaptive` in three dimensions. */
export function createSpatialScheme(model: DropModel, state?: SchemeState): DropScheme {
  const drop = started(model, state);
  const { We } = model.flow;
  const taken = drop.outputs.find(({ name }) =>
    [...SETUP_OUTPUTS, ...SPATIAL_OUTPUTS].some((own) => own.name === name),
  );
  if (taken) throw new InputError(`The output "${taken.name}" has the name of a standard one.`, { key: 'physics' });
  const surface = (): SurfaceSnapshot => {
    const own = drop.surface();
    return { ...own, tension: own.tension.map((value) => value * We) };
  };
  return {
    outputs: [...SETUP_OUTPUTS, ...SPATIAL_OUTPUTS, ...drop.outputs],
    events: [],
    get time(): number {
      return drop.time;
    },
    get cells(): number {
      return drop.counts.cells;
    },
    get unknowns(): number {
      return drop.counts.unknowns;
    },
    get corrections(): Corrections {
      return drop.corrections;
    },
    advance: (limit) => drop.advance(limit),
    measure() {
      const measures = drop.measure();
      const { xRange, yRange, angles, height, axisHeight, lineForce, volumeSupplied } = measures;
      const own = {
        ...{ pieces: 1, interfaceArea: measures.area, tension: measures.meanTension * We, volumeSupplied, lineForce },
        ...{
          width: yRange[1] - yRange[0],
          centerX: measures.centreX,
          centerY: measures.centreY,
          centerHeight: measures.centreZ,
        },
      };
      return {
        ...{ left: xRange[0], right: xRange[1], angleLeft: angles[0], angleRight: angles[1], height, axisHeight },
        contactRadius: Math.sqrt(measures.wettedArea / Math.PI),
        ...commonColumns(measures, 1),
        ...own,
      };
    },
    interface: () => profileOf(surface()),
    fields() {
      const fields = { ...drop.fields(), interface: surface() };
      return model.spatial!.mirror ? wholeFields(fields) : fields;
    },
    save: () => drop.save(),
  };
}
