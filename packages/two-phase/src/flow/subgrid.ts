import type { Mesh } from '@meniscus/mesh';
import { field, P0, cells, type ScalarField, type VectorField } from '@meniscus/spaces';
import { CUT } from '../meshing/constants.js';
import type { Setting } from '../problem/setting.js';

/** What the viscosity is taken from. */
interface Flow {
  readonly setting: Setting;
  readonly mesh: Mesh;
  readonly velocity: VectorField;
}

/**
 * Where the topology is free, a cavity that collapses onto an axis throws a jet that is thinner than the cutting length, and
 * whose speed has no bound on any mesh. This added viscosity spreads such a jet over its cells. It is 0 wherever the velocity
 * differs across a cell by less than a few times the speed at which tension moves a feature of the cutting length.
 */
export class SubgridViscosity {
  readonly field: ScalarField;
  readonly #flow: Flow;
  readonly #threshold: number;

  /** Whether a flow needs it. */
  static isNeeded({ setting }: Flow): boolean {
    return setting.cutLength !== undefined && setting.phases.some(({ inertia }) => inertia > 0);
  }

  constructor(flow: Flow) {
    const { tension, phases, cutLength, startSpeed } = flow.setting;
    const inertia = Math.max(...phases.map((phase) => phase.inertia));
    this.field = field(cells(flow.mesh), P0, 'subgrid viscosity');
    this.#flow = flow;
    this.#threshold = CUT.roughSpeed * Math.max(startSpeed, Math.sqrt(tension / (inertia * cutLength!)));
  }

  /** Sets the kinematic viscosity of each cell from the present velocity. */
  update(): void {
    const { mesh, velocity } = this.#flow;
    const { cells: nodes, coordinates } = mesh;
    const spread = (values: Float64Array, first: number): number => {
      let most = 0;
      for (let a = 0; a < 3; a++) {
        const from = 2 * nodes[first + a];
        for (let b = a + 1; b < 6; b++) {
          const to = 2 * nodes[first + b];
          most = Math.max(most, (values[to] - values[from]) ** 2 + (values[to + 1] - values[from + 1]) ** 2);
        }
      }
      return Math.sqrt(most);
    };
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const excess = spread(velocity.values, 6 * cell) - this.#threshold;
      this.field.values[cell] = excess > 0 ? CUT.roughViscosity * excess * spread(coordinates, 6 * cell) : 0;
    }
  }
}
