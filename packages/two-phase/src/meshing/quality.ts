import { leastJacobian, type Mesh } from '@meniscus/mesh';
import type { FlowFields } from '../flow/fields.js';
import type { Setting } from '../problem/setting.js';
import { REMESH } from './constants.js';
import type { InterfaceState } from './interface-state.js';
import { needsNewLayers } from './layers.js';
import type { Layout } from './layout.js';
import type { Resolution } from './resolution.js';

/** Twice the area of a straight triangle over the sum of its squared sides, scaled to be 1 if it is equilateral. */
function quality(coordinates: Float64Array, a: number, b: number, c: number): number {
  const ux = coordinates[2 * b] - coordinates[2 * a];
  const uy = coordinates[2 * b + 1] - coordinates[2 * a + 1];
  const vx = coordinates[2 * c] - coordinates[2 * a];
  const vy = coordinates[2 * c + 1] - coordinates[2 * a + 1];
  return (Math.sqrt(3) * (ux * vy - uy * vx)) / (ux * ux + uy * uy + vx * vx + vy * vy - ux * vx - uy * vy);
}

/** Watches how far a moving mesh has come from the one that was made. */
export class MeshQuality {
  readonly #setting: Setting;
  readonly #mesh: Mesh;
  readonly #layout: Layout;
  /** The cells that have an edge on an interface or a curved wall. All others are straight. */
  readonly #curvedCells: Int32Array;

  constructor({ setting, mesh, position, curvedEdges }: FlowFields, layout: Layout) {
    this.#setting = setting;
    this.#mesh = mesh;
    this.#layout = layout;
    const onCurves = new Set(position.nodesOn(curvedEdges));
    const isCurved = (cell: number): boolean => [3, 4, 5].some((middle) => onCurves.has(mesh.cells[6 * cell + middle]));
    this.#curvedCells = Int32Array.from(Array(mesh.cellCount).keys()).filter(isCurved);
  }

  /** The least fraction of its first quality that a cell has kept. It is negative once a straight cell has folded. */
  #leastKept(): number {
    const { cells, coordinates } = this.#mesh;
    let least = Infinity;
    for (let at = 0; at < cells.length; at += 6) {
      const now = quality(coordinates, cells[at], cells[at + 1], cells[at + 2]);
      least = Math.min(least, now / quality(this.#layout.coordinates, cells[at], cells[at + 1], cells[at + 2]));
    }
    return least;
  }

  hasFolded(): boolean {
    return leastJacobian(this.#mesh, this.#curvedCells) <= 0 || this.#leastKept() <= 0;
  }

  /** Whether cells have lost their shape, or no longer have the size that the state asks for. */
  needsNewMesh(resolution: Resolution, state: InterfaceState, age: number, step: number): boolean {
    if (this.#leastKept() < REMESH.quality) return true;
    if (this.#layout.isCalm && !state.isCalm) return true;
    if (age < REMESH.settledAge) return false;
    if (leastJacobian(this.#mesh, this.#curvedCells) < REMESH.jacobian) return true;
    const size = resolution.sizeFunction(state);
    let present = 0;
    let needed = 0;
    for (const curve of state.curves) {
      for (let middle = 0.5; middle < curve.segments; middle++) {
        const excess = Math.hypot(...curve.at(middle, 1)) / size(...curve.at(middle));
        if (excess > (age < REMESH.matureAge ? REMESH.youngExcess : REMESH.excess)) return true;
        present++;
        needed += excess;
      }
    }
    const mayCoarsen = step < REMESH.lateStep * state.time;
    const isDue =
      (mayCoarsen && age >= REMESH.coarsenAge) || (state.isCalm && !this.#layout.isCalm && age >= REMESH.matureAge);
    if (isDue && present > REMESH.surplus * needed + REMESH.spareSegments) return true;
    return needsNewLayers(this.#setting, this.#layout, resolution, state, mayCoarsen && age >= REMESH.layerAge);
  }
}
