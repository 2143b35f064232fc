import { math } from '@meniscus/expression';
import { Mesh } from '@meniscus/mesh';
import { field, P2, vectorField } from '@meniscus/spaces';
import { bodyForce } from './flow.js';
import type { Unknowns } from './unknowns.js';

/** Values at the nodes of one interface, in its own direction. Every other node is the middle of a parabolic segment. */
export interface Profile {
  /** The first coordinate. */
  readonly x: Float64Array;
  /** The second coordinate. */
  readonly y: Float64Array;
  /** The coverage Γ. */
  readonly surface: Float64Array;
  /** Φ beside the interface: the inner fluid's, if it dissolves surfactant. */
  readonly bulk: Float64Array;
  /** The tension γ. */
  readonly tension: Float64Array;
}

/** The fields at the nodes of a mesh of curved triangles. It shares no array with the simulation. */
export interface Snapshot {
  /** The mesh, with the regions `inner` and `outer`. Nodes on interfaces are doubled, to show jumps, and diffusion layers are included. */
  readonly mesh: Mesh;
  /** Two components for each node. */
  readonly velocity: Float64Array;
  /** The pressure, with its hydrostatic part. */
  readonly pressure: Float64Array;
  /** Φ, or 0 where nothing is dissolved. */
  readonly bulk: Float64Array;
  /** For each cell: 0 in the inner fluid, 1 in the outer. */
  readonly phase: Int32Array;
}

/** Prepares the profiles of the interfaces. The result takes them as they then are. */
export function profiler(unknowns: Unknowns): () => Profile[] {
  const { interfaces, shape, coverage, solutes, cleanTension, relativeTension } = unknowns;
  const sampled = field(interfaces, P2);
  const columns = [
    ...shape.symbol,
    coverage ?? 0,
    solutes[0]?.concentration ?? 0,
    math`${cleanTension} * ${relativeTension}`,
  ];
  return () => {
    const [x, y, surface, bulk, tension] = columns.map((value) => unknowns.alongCurves(sampled.set(value).values));
    return x.map((_, k) => ({ x: x[k], y: y[k], surface: surface[k], bulk: bulk[k], tension: tension[k] }));
  };
}

function joined(lists: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  lists.reduce((start, list) => (all.set(list, start), start + list.length), 0);
  return all;
}

/** Prepares snapshots. Each fluid has nodes of its own, and one that dissolves surfactant is shown with its layers. */
export function photographer(unknowns: Unknowns): () => Snapshot {
  let [nodeCount, cellCount] = [0, 0];
  const parts = unknowns.regions.map(({ phase, cells, pressure }) => {
    const dissolved = unknowns.solutes.find((solute) => solute.phase === phase)?.concentration;
    const domain = dissolved?.domain ?? cells;
    const [scalar, vector] = [field(domain, P2), vectorField(domain, P2)];
    const part = {
      scalar,
      vector,
      pressure: math`${pressure} + ${phase.density} * ${bodyForce(unknowns).potential}`,
      bulk: dissolved?.values ?? new Float64Array(scalar.values.length),
      cells: scalar.space.nodes.map((node) => nodeCount + node),
      phase: new Int32Array(domain.count).fill(phase.index),
      region: [phase.name, Int32Array.from({ length: domain.count }, (_, cell) => cellCount + cell)] as const,
    };
    [nodeCount, cellCount] = [nodeCount + scalar.space.nodeCount, cellCount + domain.count];
    return part;
  });
  const all = (valuesOf: (part: (typeof parts)[number]) => ArrayLike<number>): Float64Array =>
    joined(parts.map(valuesOf));
  return () => ({
    mesh: new Mesh({
      cellType: 'triangle',
      order: 2,
      spaceDimension: 2,
      axisymmetric: unknowns.mesh.axisymmetric,
      regions: new Map(parts.map(({ region: [name, cells] }) => [name, cells.slice()])),
      coordinates: all(({ vector }) => vector.set(unknowns.position).values),
      cells: new Int32Array(all(({ cells }) => cells)),
    }),
    velocity: all(({ vector }) => vector.set(unknowns.velocity).values),
    pressure: all(({ scalar, pressure }) => scalar.set(pressure).values),
    bulk: all(({ bulk }) => bulk),
    phase: new Int32Array(all(({ phase }) => phase)),
  });
}
