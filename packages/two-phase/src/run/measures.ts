import { extent } from '@meniscus/core';
import { endPoint } from '@meniscus/interface-curve';
import type { Mesh } from '@meniscus/mesh';
import { pieceVolumes } from '../events/topology.js';
import { angleAt } from '../problem/ends.js';
import type { CoupledProblem } from './coupled.js';
import type { Discretisation } from './discretisation.js';
import type { StateIntegrals } from './integrals.js';
import { greatestSpeed } from './norms.js';
import { sumLedger, type Ledgers } from './state.js';

/** Integrals of a state. Axisymmetric ones carry 2πr. */
export interface Integrals {
  /** The inner fluid's volume. */
  readonly volume: number;
  /** The area of the interfaces. */
  readonly area: number;
  /** The inner fluid's centre of volume: x. */
  readonly centreX: number;
  /** Its y. */
  readonly centreY: number;
  /** The inner fluid's mean velocity: x. */
  readonly velocityX: number;
  /** Its y. */
  readonly velocityY: number;
  /** ∫Φ + capacity ∫Γ, with any surfactant on walls. It counts all surfactants of a mixture. */
  readonly surfactantTotal: number;
  /** ∫Γ over the interfaces. */
  readonly surfactantAdsorbed: number;
  /** The kinetic energy. */
  readonly kineticEnergy: number;
  /** The kinetic and free energy, with the potential of the inner fluid's excess weight. */
  readonly energy: number;
  /** The rate of loss by viscosity. */
  readonly lossViscous: number;
  /** The rate of loss by diffusion in the fluids. */
  readonly lossBulkDiffusion: number;
  /** The rate of loss by slip on walls. */
  readonly lossWall: number;
  /** The rate of loss by diffusion along the interfaces. */
  readonly lossSurfaceDiffusion: number;
  /** The rate of loss by adsorption: `Infinity` on a bare surface. */
  readonly lossAdsorption: number;
  /** The rate of loss at contact lines. */
  readonly lossContactLine: number;
}

/** An end of an open interface. */
export interface InterfaceEnd {
  /** Its first coordinate. */
  readonly x: number;
  /** Its second coordinate. */
  readonly y: number;
  /** The angle with its side, through the inner fluid, in degrees. */
  readonly angle: number;
  /** The number of its side. On a corner, it is the side that the inner fluid wets. */
  readonly side: number;
}

/** A conserved total. Less `supplied`, it is constant. */
export interface BudgetState {
  /** What its fields hold. */
  readonly total: number;
  /** The part of that which has come from sources and through the sides. */
  readonly supplied: number;
}

/** The numbers that describe one state. */
export interface Measures extends Integrals {
  /** The time. */
  readonly time: number;
  /** The mean tension of the interfaces. */
  readonly meanTension: number;
  /** The volume of each piece of the inner fluid, the largest first. */
  readonly pieces: readonly number[];
  /** The part of `volume` that has come in through the sides and the interfaces, less any pieces that have left. */
  readonly volumeSupplied: number;
  /** The part of `surfactantTotal` that has come in through the sides. */
  readonly surfactantSupplied: number;
  /** The greatest speed at a node. */
  readonly maxSpeed: number;
  /** The least and greatest coverage. */
  readonly surfaceRange: readonly [number, number];
  /** The least and greatest Φ. */
  readonly bulkRange: readonly [number, number];
  /** The least and greatest x of the interfaces. */
  readonly xRange: readonly [number, number];
  /** The least and greatest y of the interfaces. */
  readonly yRange: readonly [number, number];
  /** The first and the last end of each open interface in turn. */
  readonly ends: readonly InterfaceEnd[];
  /** Each budget of the parts, by name. */
  readonly budgets: Readonly<Record<string, BudgetState>>;
  /** The parts' further numbers, by name. */
  readonly outputs: Readonly<Record<string, number>>;
}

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
  /** The parts' further outputs on the interfaces, by name. Present only if there are any. */
  readonly outputs?: Readonly<Record<string, Float64Array>>;
}

/** The fields at the nodes of a mesh of curved triangles, or hexahedra. It shares no array with the simulation. */
export interface Snapshot {
  /** The mesh, with the regions `inner` and `outer`. Nodes on interfaces are doubled, to show jumps, and diffusion layers are included. */
  readonly mesh: Mesh;
  /** A component for each coordinate, at each node. */
  readonly velocity: Float64Array;
  /** The pressure, with its hydrostatic part. */
  readonly pressure: Float64Array;
  /** Φ, or 0 where nothing is dissolved. */
  readonly bulk: Float64Array;
  /** For each cell: 0 in the inner fluid, 1 in the outer. */
  readonly phase: Int32Array;
  /** The parts' further outputs in the fluids, by name. Present only if there are any. */
  readonly outputs?: Readonly<Record<string, Float64Array>>;
}

/** The measures that need no geometry. */
export type CommonMeasures = Omit<Measures, 'pieces' | 'xRange' | 'yRange' | 'ends'>;

export function commonMeasures(
  discretisation: CoupledProblem,
  integrals: StateIntegrals,
  time: number,
  ledgers: Ledgers,
): CommonMeasures {
  const { flow, accounts } = discretisation;
  const { copies } = flow.setting;
  const budgets: Record<string, BudgetState> = Object.fromEntries(
    [...accounts].map(([name, { budget }]) => [
      name,
      { total: copies * budget.total(), supplied: copies * ledgers[name].supplied[0] },
    ]),
  );
  const {
    surfactantAdsorbed = 0,
    lossBulkDiffusion = 0,
    lossSurfaceDiffusion = 0,
    lossAdsorption = 0,
    surfaceMin = 0,
    surfaceMax = 0,
    bulkMin = 0,
    bulkMax = 0,
    ...others
  } = integrals.parts;
  const outputs = { ...others };
  for (const { name, rate } of discretisation.outputs.series)
    if (rate) outputs[name] = copies * (ledgers[sumLedger(name)]?.supplied[0] ?? 0);
  const surfactants = Object.entries(budgets).filter(([name]) => /^surfactant( |$)/.test(name));
  return {
    time,
    ...integrals.flow,
    ...{ surfactantAdsorbed, lossBulkDiffusion, lossSurfaceDiffusion, lossAdsorption, budgets, outputs },
    surfactantTotal: surfactants.reduce((sum, [, { total }]) => sum + total, 0),
    surfactantSupplied: surfactants.reduce((sum, [, { supplied }]) => sum + supplied, 0),
    volumeSupplied: ledgers.volume.supplied[0],
    maxSpeed: greatestSpeed(flow.velocity.values, flow.velocity.components),
    surfaceRange: [surfaceMin, surfaceMax],
    bulkRange: [bulkMin, bulkMax],
  };
}

export function measuresOf(
  discretisation: Discretisation,
  integrals: StateIntegrals,
  time: number,
  ledgers: Ledgers,
): Measures {
  const { flow, contacts } = discretisation;
  const curves = flow.curves();
  return {
    ...commonMeasures(discretisation, integrals, time, ledgers),
    pieces: curves.length === 1 ? [integrals.flow.volume] : pieceVolumes(flow.partition(), flow.setting.revolved),
    xRange: extent(...curves.map((curve) => curve.range(0))),
    yRange: extent(...curves.map((curve) => curve.range(1))),
    ends: flow.setting.ends.map((end) => {
      const [x, y] = endPoint(end, curves);
      const line = time > 0 ? contacts.find((contact) => contact.end === end) : undefined;
      return { x, y, side: end.side, angle: line?.angle(curves) ?? angleAt(end, curves) };
    }),
  };
}
