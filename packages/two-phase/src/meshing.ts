import { fittedMesh } from '@meniscus/ale';
import type { QuadraticCurve } from '@meniscus/ale';
import { MeniscusError, NumericalError } from '@meniscus/core';
import { leastJacobian } from '@meniscus/mesh';
import type { Mesh } from '@meniscus/mesh';
import type { Discretisation, Layout } from './discretisation.js';
import type { Resolution, Shape } from './resolution.js';
import type { Phase, Setting } from './setting.js';
import type { Progress } from './state.js';

const mostCells = 60_000;

/** A new mesh, and where the nodes of its interfaces lie on the old ones. */
export interface Meshing {
  readonly layout: Layout;
  readonly parameters: readonly Float64Array[];
}

/** Whether the flow carries Φ across a cell faster than diffusion does. */
function isAdvective(setting: Setting, { solution }: Phase, speed: number): boolean {
  return solution !== undefined && (speed * setting.length) / solution.diffusivity > 50;
}

function layerCounts(mesh: Mesh, thickness: number, layerRatio: number): Int32Array {
  const { cells, coordinates } = mesh;
  const longest = new Float64Array(mesh.nodeCount);
  for (let at = 0; at < cells.length; at += 6) {
    for (let k = 0; k < 3; k++) {
      const [a, b] = [cells[at + k], cells[at + ((k + 1) % 3)]];
      const length = Math.hypot(
        coordinates[2 * a] - coordinates[2 * b],
        coordinates[2 * a + 1] - coordinates[2 * b + 1],
      );
      longest[a] = Math.max(longest[a], length);
      longest[b] = Math.max(longest[b], length);
    }
  }
  return Int32Array.from(longest, (length) =>
    Math.max(0, Math.ceil(Math.log((0.7 * length) / thickness) / Math.log(layerRatio))),
  );
}

/** Meshes the domain around the interfaces. If curved cells come out poor, it tries again with shorter segments. */
export function meshAround(
  setting: Setting,
  resolution: Resolution,
  shape: Shape,
  curves: readonly QuadraticCurve[] = shape.curves,
): Meshing {
  let cause = 'its curved cells fold';
  for (const refinement of [1, 0.75, 0.5, 0.3]) {
    try {
      const size = resolution.sizeFunction(shape, refinement);
      const parameters = curves.map((curve) => curve.divide(size, curve.isClosed ? 8 : 4));
      const mesh = fittedMesh({
        corners: setting.cornersAround(shape.curves),
        curves: curves.map((curve, index) => curve.through(parameters[index], setting.revolved)),
        size,
        grading: resolution.grading,
        periodic: setting.periodic?.sides,
        innerOnly: setting.phases.length === 1,
        axisymmetric: setting.revolved,
        maxCells: mostCells,
      });
      if (leastJacobian(mesh) < (refinement > 0.3 ? 0.25 : 0.02)) continue;
      const thicknesses = setting.phases.map((phase) =>
        phase.solution ? Math.min(resolution.layerThickness(phase, shape), 1e6 * setting.length) : 0,
      );
      const layout = {
        ...{ coordinates: mesh.coordinates, cells: mesh.cells, periodic: mesh.periodic, thicknesses },
        regions: Object.fromEntries(mesh.regions),
        boundaries: Object.fromEntries(mesh.boundaries),
        layers: thicknesses.map((thickness) =>
          thickness > 0 ? periodicCounts(mesh, layerCounts(mesh, thickness, setting.layerRatio)) : new Int32Array(0),
        ),
        corrected: setting.phases.map((phase) => isAdvective(setting, phase, shape.speed)),
      };
      return { layout, parameters };
    } catch (error) {
      if (!(error instanceof MeniscusError)) throw error;
      cause = error.message.replace(/\.$/, '');
    }
  }
  throw new NumericalError(`No mesh fits the interfaces (${cause}).`);
}

function periodicCounts({ periodic }: Mesh, counts: Int32Array): Int32Array {
  for (let k = 0; k < periodic.length; k += 2) counts[periodic[k]] = counts[periodic[k + 1]];
  return counts;
}

/** Twice the area of a straight triangle over the sum of its squared sides, scaled to be 1 if it is equilateral. */
function quality(coordinates: Float64Array, a: number, b: number, c: number): number {
  const ux = coordinates[2 * b] - coordinates[2 * a];
  const uy = coordinates[2 * b + 1] - coordinates[2 * a + 1];
  const vx = coordinates[2 * c] - coordinates[2 * a];
  const vy = coordinates[2 * c + 1] - coordinates[2 * a + 1];
  return (Math.sqrt(3) * (ux * vy - uy * vx)) / (ux * ux + uy * uy + vx * vx + vy * vy - ux * vx - uy * vy);
}

/** The least share of its first quality that a cell has kept. It is negative once a straight cell has folded. */
export function leastQuality({ unknowns, layout }: Discretisation): number {
  const { cells, coordinates } = unknowns.mesh;
  let least = Infinity;
  for (let at = 0; at < cells.length; at += 6) {
    const now = quality(coordinates, cells[at], cells[at + 1], cells[at + 2]);
    least = Math.min(least, now / quality(layout.coordinates, cells[at], cells[at + 1], cells[at + 2]));
  }
  return least;
}

/** Whether cells have lost their shape, or no longer have the size that the state asks for. */
export function needsNewMesh(
  discretisation: Discretisation,
  resolution: Resolution,
  shape: Shape,
  { age, step }: Progress,
): boolean {
  const { unknowns, layout, curvedCells } = discretisation;
  const { mesh, setting } = unknowns;
  if (leastQuality(discretisation) < 0.45 || (age >= 3 && leastJacobian(mesh, curvedCells) < 0.15)) return true;
  // A young mesh is given time: its first steps smooth out what the transfer left rough.
  const size = resolution.sizeFunction(shape);
  let [present, needed] = [0, 0];
  for (const curve of shape.curves) {
    for (let segment = 0; segment < curve.segments; segment++) {
      const excess = Math.hypot(...curve.at(segment + 0.5, 1)) / size(...curve.at(segment + 0.5));
      if (excess > (age >= 10 ? 1.8 : 3) && age >= 3) return true;
      [present, needed] = [present + 1, needed + excess];
    }
  }
  // Once the steps are a good share of the time, few are left, and a coarser mesh would save less than it disturbs.
  const mayCoarsen = step < 0.02 * shape.time;
  if (mayCoarsen && age >= 60 && present > 2 * needed + 8) return true;
  for (const phase of setting.phases) {
    if (!phase.solution || age < 3) continue;
    const excess =
      layout.thicknesses[phase.index] / Math.min(resolution.layerThickness(phase, shape), 1e6 * setting.length);
    if (excess > 4 && layout.thicknesses[phase.index] < 1e6 * setting.length) return true;
    if (mayCoarsen && excess < 1 / 9 && age >= 40 && layout.layers[phase.index].some((count) => count > 1)) return true;
    if (!layout.corrected[phase.index] && isAdvective(setting, phase, shape.speed / 4)) return true;
  }
  return false;
}
