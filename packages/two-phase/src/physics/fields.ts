import { InputError } from '@meniscus/core';
import { boundary, field, P2 } from '@meniscus/spaces';
import type { Domain, ScalarField } from '@meniscus/spaces';
import type { Flow } from '../flow/flow.js';
import { layerRatio } from '../meshing/constants.js';
import type { FieldSpec, FluidName } from './api.js';

/** A part's field on one mesh. */
export interface PartField {
  readonly name: string;
  readonly spec: FieldSpec;
  readonly field: ScalarField;
}

/** The fields of all parts on one mesh. All those in a fluid share one domain, which has their boundary layers. */
export class PartFields {
  /** Those whose domain is not empty, which are the unknowns. */
  readonly list: readonly PartField[];
  readonly #all: ReadonlyMap<string, PartField>;
  readonly #fluids = new Map<FluidName, Domain>();

  /** `layers` holds, for each fluid, the number of layers at each vertex; or nothing, if it has no field. */
  constructor(flow: Flow, layers: readonly Int32Array[]) {
    const { setting, mesh, regions, interfaces } = flow;
    const { specs, walls } = setting.physics;
    const wetted = walls.filter((side) => flow.side(side, regions[0].cells).count > 0);
    for (const { phase, cells } of regions) {
      const counts = layers[phase.index];
      const lined = [...flow.interfaceNames, ...(phase.name === 'inner' ? wetted.map((side) => `side ${side}`) : [])];
      const layered = (): Domain =>
        cells.layered(boundary(mesh, ...lined), (vertex) => counts[vertex], layerRatio(setting.tolerance));
      this.#fluids.set(phase.name, counts.length > 0 ? layered() : cells);
    }
    if (flow.gas) this.#fluids.set('outer', flow.gas);
    const make = (name: string, { on, holds }: FieldSpec): ScalarField => {
      if (on === 'lines') return flow.lineField(name, holds !== undefined);
      if (typeof on === 'object') return field(flow.side(on.wall, this.fluid('inner')), P2, name);
      return field(on === 'interfaces' ? interfaces : this.fluid(on), P2, name);
    };
    this.#all = new Map([...specs].map(([name, spec]) => [name, { name, spec, field: make(name, spec) }]));
    this.list = [...this.#all.values()].filter(({ field: { values } }) => values.length > 0);
  }

  get(name: string): PartField {
    const found = this.#all.get(name);
    if (found) return found;
    const known = [...this.#all.keys()].map((other) => `"${other}"`).join(', ') || 'none';
    throw new InputError(`No part has a field "${name}". The fields are: ${known}.`, { key: 'physics' });
  }

  fluid(name: FluidName): Domain {
    const domain = this.#fluids.get(name);
    if (domain) return domain;
    throw new InputError(
      `There is no meshed fluid "${name}": a passive one has no cells, unless a field lives in it.`,
      { key: 'physics' },
    );
  }
}

/** Gives a field its start values. */
export function setInitial({ field: target, spec: { initial } }: PartField): void {
  if (typeof initial === 'number') target.values.fill(initial);
  else target.set((x, y, z) => initial(x, y, z));
}
