import { fittedMesh } from '@meniscus/ale';
import { InputError, NumericalError } from '@meniscus/core';
import type { QuadraticCurve } from '@meniscus/interface-curve';
import { leastJacobian, Mesh } from '@meniscus/mesh';
import type { Topology } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';
import { LAYER, MESH, SEGMENT } from './constants.js';
import type { InterfaceState } from './interface-state.js';
import { layeringOf, type Layering } from './layers.js';
import type { Resolution } from './resolution.js';

/** A mesh as it was made, in plain data: all that a discretisation needs besides the problem. */
export type Layout = Layering & {
  readonly coordinates: Float64Array;
  readonly cells: Int32Array;
  readonly periodic: Int32Array;
  readonly regions: Readonly<Record<string, Int32Array>>;
  readonly boundaries: Readonly<Record<string, Int32Array>>;
  /** How its interfaces lie. States of version 1 lack this, and have the topology of the start. */
  readonly topology?: Topology;
};

/** A new mesh, and where the nodes of its interfaces lie on the old ones. */
export interface Meshing {
  readonly layout: Layout;
  readonly parameters: readonly Float64Array[];
}

/** A mesh of its own for a layout, which may then move. */
export function meshOf({ coordinates, cells, periodic, regions, boundaries }: Layout, axisymmetric: boolean): Mesh {
  const kind = { cellType: 'triangle', order: 2, spaceDimension: 2, axisymmetric } as const;
  return new Mesh({ ...kind, coordinates: coordinates.slice(), cells, periodic, regions, boundaries });
}

function cellHeights({ cells, coordinates, nodeCount, periodic }: Mesh): Float64Array {
  const longest = new Float64Array(nodeCount);
  for (let at = 0; at < cells.length; at += 6) {
    for (let k = 0; k < 3; k++) {
      const a = cells[at + k];
      const b = cells[at + ((k + 1) % 3)];
      const length = Math.hypot(
        coordinates[2 * a] - coordinates[2 * b],
        coordinates[2 * a + 1] - coordinates[2 * b + 1],
      );
      longest[a] = Math.max(longest[a], length);
      longest[b] = Math.max(longest[b], length);
    }
  }
  for (let k = 0; k < periodic.length; k += 2) longest[periodic[k]] = longest[periodic[k + 1]];
  return longest.map((length) => LAYER.cellHeight * length);
}

function layoutOf(mesh: Mesh, setting: Setting, resolution: Resolution, state: InterfaceState): Layout {
  return {
    coordinates: mesh.coordinates,
    cells: mesh.cells,
    periodic: mesh.periodic,
    regions: Object.fromEntries(mesh.regions),
    boundaries: Object.fromEntries(mesh.boundaries),
    ...layeringOf(setting, resolution, state, cellHeights(mesh)),
    isCalm: state.isCalm,
    topology: setting.topology,
  };
}

/** Meshes the domain around the interfaces. If curved cells come out poor, it tries again with shorter segments. */
export function meshAround(
  setting: Setting,
  resolution: Resolution,
  state: InterfaceState,
  curves: readonly QuadraticCurve[] = state.curves,
): Meshing {
  const wanted = resolution.sizeFunction(state);
  let cause = 'its curved cells fold';
  for (const refinement of MESH.refinements) {
    try {
      const size = (x: number, y: number): number => refinement * wanted(x, y);
      const parameters = curves.map((curve) =>
        curve.divide(size, curve.isClosed ? SEGMENT.fewestClosed : SEGMENT.fewestOpen),
      );
      const mesh = fittedMesh({
        corners: state.sides.map(({ from }) => from),
        turns: state.sides.map(({ turn }) => turn),
        curves: curves.map((curve, index) => curve.through(parameters[index], setting.revolved)),
        size,
        grading: resolution.outerGrading,
        periodic: setting.periodic?.sides,
        innerOnly: !setting.meshesOuter,
        axisymmetric: setting.revolved,
        maxCells: MESH.mostCells,
      });
      if (leastJacobian(mesh) < (refinement === MESH.refinements.at(-1) ? MESH.lastJacobian : MESH.leastJacobian))
        continue;
      return { layout: layoutOf(mesh, setting, resolution, state), parameters };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof NumericalError)) throw error;
      cause = error.message.replace(/\.$/, '');
    }
  }
  throw new NumericalError(`No mesh fits the interfaces (${cause}).`);
}
