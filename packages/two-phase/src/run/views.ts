import { math, type ScalarLike } from '@meniscus/expression';
import { Mesh } from '@meniscus/mesh';
import { field, P2, vectorField } from '@meniscus/spaces';
import { bodyForce } from '../flow/navier-stokes.js';
import { evaluateInto } from '../physics/outputs.js';
import type { CoupledProblem } from './coupled.js';
import type { Discretisation } from './discretisation.js';
import type { Profile, Snapshot } from './measures.js';

export function ifAny(outputs: Record<string, Float64Array>): Pick<Profile, 'outputs'> {
  return Object.keys(outputs).length > 0 ? { outputs } : {};
}

/** Compiles the profiles of the interfaces. The result takes them as they then are. */
export function compileProfiles({ flow, materials, outputs }: Discretisation): () => Profile[] {
  const sampled = field(flow.interfaces, P2);
  const sample = (value: ScalarLike): Float64Array[] => flow.alongCurves(evaluateInto(sampled, value));
  return () => {
    const [x, y] = flow.shape.symbol.map(sample);
    const tension = sample(math`${flow.cleanTension} * ${materials.relativeTension}`);
    const declared = outputs.interface.map((output) => [output.name, sample(output.interface)] as const);
    return x.map(({ length }, k) => {
      const own = Object.fromEntries(declared.map(([name, values]) => [name, values[k]]));
      const { surface = new Float64Array(length), bulk = new Float64Array(length), ...others } = own;
      return { x: x[k], y: y[k], surface, bulk, tension: tension[k], ...ifAny(others) };
    });
  };
}

function joined(lists: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  let start = 0;
  for (const list of lists) {
    all.set(list, start);
    start += list.length;
  }
  return all;
}

/** Compiles snapshots. Each fluid has nodes of its own, and is shown with its boundary layers. */
export function compileSnapshots({ flow, partFields, outputs }: CoupledProblem): () => Snapshot {
  let nodeCount = 0;
  let cellCount = 0;
  const gas = { phase: { name: 'outer', index: 1, density: 0 }, pressure: 0 } as const;
  const fluids = [...flow.regions, ...(flow.gas ? [gas] : [])].map(({ phase, pressure }) => {
    const domain = partFields.fluid(phase.name);
    const scalar = field(domain, P2);
    const fluid = {
      phase,
      scalar,
      vector: vectorField(domain, P2),
      pressure: math`${pressure} + ${phase.density} * ${bodyForce(flow).potential}`,
      cells: scalar.space.nodes.map((node) => nodeCount + node),
      region: Int32Array.from({ length: domain.count }, (_, cell) => cellCount + cell),
    };
    nodeCount += scalar.space.nodeCount;
    cellCount += domain.count;
    return fluid;
  });
  const all = (valuesOf: (fluid: (typeof fluids)[number]) => ArrayLike<number>): Float64Array =>
    joined(fluids.map(valuesOf));
  return () => {
    const declared = outputs.fluids.map(
      (output) =>
        [output.name, all(({ scalar, phase }) => evaluateInto(scalar, output.fluids[phase.name] ?? 0))] as const,
    );
    const { bulk = new Float64Array(nodeCount), ...others } = Object.fromEntries(declared);
    return {
      mesh: new Mesh({
        cellType: flow.mesh.cellType,
        order: 2,
        spaceDimension: flow.mesh.spaceDimension,
        axisymmetric: flow.mesh.axisymmetric,
        regions: new Map(fluids.map(({ phase, region }) => [phase.name, region.slice()])),
        coordinates: all(({ vector }) => vector.set(flow.position).values),
        cells: new Int32Array(all(({ cells }) => cells)),
      }),
      velocity: all(({ vector, phase }) =>
        phase === gas.phase ? vector.values.fill(0) : vector.set(flow.velocity).values,
      ),
      pressure: all(({ scalar, pressure }) => scalar.set(pressure).values),
      bulk,
      phase: new Int32Array(all(({ region, phase }) => region.map(() => phase.index))),
      ...ifAny(others),
    };
  };
}
