import { SpineMotion } from '@meniscus/ale';
import { functionals } from '@meniscus/assembly';
import { dot, math, toVector, vectorMath, type Vector } from '@meniscus/expression';
import { CapSurface } from '@meniscus/interface-curve';
import { field, P2, type Domain, type Field, type ScalarField } from '@meniscus/spaces';
import { CELL_RULE, Flow } from '../flow/flow.js';
import { WEIGHT } from '../meshing/constants.js';
import type { Line } from '../physics/api.js';
import { meshOf, type SpatialLayout } from './layout.js';
import { SIDES, type SpatialSetting } from './setting.js';

/** The secant method gives the volume to round-off in so many rounds. */
const INFLATIONS = 4;
/** Nodes within this fraction of the reference length of the top count alike. */
const NEAR_TOP = 0.1;

/** The unit vector along the wall and out of the drop, at a point of a line that runs counter-clockwise. */
export function outwardOf(line: Domain): Vector {
  const [[x, y]] = line.cellEdges;
  return vectorMath`${toVector([y, math`-${x}`, 0])} / sqrt(${x}^2 + ${y}^2)`;
}

/** A flow on a mesh of hexahedra, which follows the drop's surface along spines. */
export class SpatialFields extends Flow {
  declare readonly setting: SpatialSetting;
  readonly line: Domain;
  readonly motion: SpineMotion;
  /** The interface where it now is. Its nodes are the mesh's first. */
  readonly surface: CapSurface;
  readonly volume: () => number;
  readonly #directions: Float64Array;
  /** What each node of the interface counts in a mean. As on a meridian, the top counts more than its area, since waves focus there. */
  readonly #areas: Float64Array;

  constructor(setting: SpatialSetting, layout: SpatialLayout) {
    super(setting, meshOf(layout), ['surface']);
    const { coordinates } = this.mesh;
    this.line = this.interfaces.boundary.on(this.side(SIDES.wall));
    this.motion = new SpineMotion(this.interfaces, this.line, layout.spines, {
      shifts: layout.counts.mirror ? [0] : [0, 1],
    });
    this.surface = new CapSurface(layout.counts, coordinates);
    const measure = functionals({ volume: this.regions[0].cells.integral(1, CELL_RULE) });
    this.volume = () => measure().volume;
    this.#directions = layout.spines.directions;
    const areas = new Float64Array(this.surface.grid.nodeCount);
    const { vertices } = this.interfaces;
    const top = this.surface.grid.coreNode(layout.counts.columns, 0);
    const apart = (a: number, b: number): number =>
      Math.hypot(...[0, 1, 2].map((axis) => coordinates[3 * a + axis] - coordinates[3 * b + axis]));
    for (let at = 0; at < vertices.length; at += 4) {
      const area = apart(vertices[at], vertices[at + 1]) * apart(vertices[at], vertices[at + 3]);
      for (const vertex of vertices.subarray(at, at + 4))
        areas[vertex] += area / (apart(vertex, top) + NEAR_TOP * setting.length);
    }
    const total = areas.reduce((a, b) => a + b);
    this.#areas = areas.map((area) => area / total);
  }

  get shapes(): readonly Field[] {
    return [this.motion.travel, ...this.motion.shifts];
  }

  get lines(): Line[] {
    return [{ side: SIDES.wall, domain: this.line, speed: dot(this.meshVelocity, outwardOf(this.line)) }];
  }

  lineField(name: string): ScalarField {
    return field(this.line, P2, name);
  }

  /** The root mean square over the interface of a vector at the mesh's nodes. */
  meanSize(vectors: Float64Array): number {
    return Math.sqrt(
      this.#areas.reduce(
        (sum, area, node) => sum + area * Math.hypot(...vectors.subarray(3 * node, 3 * node + 3)) ** 2,
        0,
      ),
    );
  }

  /** Along the spines. */
  shapeDistance(prediction: (name: string) => Float64Array): number {
    const predicted = prediction(this.position.name);
    const { values } = this.position;
    let [most, squares] = [0, 0];
    this.#areas.forEach((area, node) => {
      let across = 0;
      for (let axis = 0; axis < 3; axis++)
        across += (values[3 * node + axis] - predicted[3 * node + axis]) * this.#directions[6 * node + axis];
      most = Math.max(most, Math.abs(across));
      squares += area * across * across;
    });
    return Math.max(Math.sqrt(squares), WEIGHT.greatestAcross * most);
  }

  /** Each node travels in proportion to its height, so the line stays. */
  inflate(gain: number): void {
    const heights = Float64Array.from(this.motion.meshNodes, (node) => this.mesh.coordinates[3 * node + 2]);
    let volume = this.volume();
    const wanted = volume + gain;
    for (
      let round = 0, slope = volume;
      round < INFLATIONS && Math.abs(wanted - volume) > 4 * Number.EPSILON * wanted;
      round++
    ) {
      const [factor, before] = [(wanted - volume) / slope, volume];
      this.motion.advance(heights.map((height) => factor * height));
      volume = this.volume();
      if (Math.abs(factor) > 1e-13) slope = (volume - before) / factor;
    }
  }
}
