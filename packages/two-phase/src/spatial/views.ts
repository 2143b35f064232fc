import { functionals } from '@meniscus/assembly';
import { math, type ScalarLike } from '@meniscus/expression';
import type { CapSurface } from '@meniscus/interface-curve';
import { facetMesh, Mesh } from '@meniscus/mesh';
import { field, P2 } from '@meniscus/spaces';
import { CELL_RULE } from '../flow/flow.js';
import { evaluateInto } from '../physics/outputs.js';
import type { CommonMeasures } from '../run/measures.js';
import { ifAny } from '../run/views.js';
import type { Footprint, SpatialMeasures, SurfaceSnapshot } from './api.js';
import type { SpatialDiscretisation } from './discretisation.js';
import { SIDES } from './setting.js';

/** What is read off the interface of one mesh, as it is at each call. */
export interface SpatialViews {
  surface(): SurfaceSnapshot;
  /** Completes the measures. */
  measures(common: CommonMeasures): SpatialMeasures;
}

export function footprintOf(surface: CapSurface, wettedArea: number): Footprint {
  const [left, right, front, back] = [
    [-1, 0],
    [1, 0],
    [0, -1],
    [0, 1],
  ].map((direction) => surface.rimExtreme(direction));
  return {
    xRange: [left.point[0], right.point[0]],
    yRange: [front.point[1], back.point[1]],
    angles: [(180 * left.angle) / Math.PI, (180 * right.angle) / Math.PI],
    wettedArea,
    height: surface.height(),
  };
}

function compileSurface({ flow, materials, outputs, layout }: SpatialDiscretisation): () => SurfaceSnapshot {
  const { mesh, interfaces, surface, motion } = flow;
  const sampled = field(interfaces, P2);
  const faces = facetMesh(mesh, interfaces.vertices);
  const sample = (value: ScalarLike): Float64Array => {
    const values = new Float64Array(surface.grid.nodeCount);
    evaluateInto(sampled, value).forEach((own, node) => (values[motion.meshNodes[node]] = own));
    return values;
  };
  return () => {
    const declared = Object.fromEntries(outputs.interface.map((output) => [output.name, sample(output.interface)]));
    const { surface: coverage = sample(0), bulk = sample(0), ...others } = declared;
    return {
      mesh: new Mesh({ ...faces, coordinates: mesh.coordinates.slice(0, 3 * surface.grid.nodeCount) }),
      counts: layout.counts,
      surface: coverage,
      bulk,
      tension: sample(math`${flow.cleanTension} * ${materials.relativeTension}`),
      ...ifAny(others),
    };
  };
}

export function compileViews(discretisation: SpatialDiscretisation): () => SpatialViews {
  const { flow, contact } = discretisation;
  const [{ cells: drop }] = flow.regions;
  const { copies } = flow.setting;
  const measure = functionals({
    wetted: flow.side(SIDES.wall, drop).integral(copies, CELL_RULE),
    moment: drop.integral(math`${copies} * ${drop.position[2]}`, CELL_RULE),
    retention: contact.retention,
  });
  const views: SpatialViews = {
    surface: compileSurface(discretisation),
    measures(common) {
      const { wetted, moment, retention } = measure();
      const footprint = footprintOf(flow.surface, wetted);
      return {
        ...common,
        ...(copies > 1 && { centreY: 0, velocityY: 0 }),
        ...footprint,
        centreZ: moment / common.volume,
        axisHeight: flow.surface.heightAbove(
          [footprint.xRange, footprint.yRange].map(([least, most]) => (least + most) / 2),
        ),
        lineForce: copies * retention,
      };
    },
  };
  return () => views;
}
