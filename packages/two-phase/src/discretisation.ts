import { ChordIteration, problem } from '@meniscus/assembly';
import type { Problem } from '@meniscus/assembly';
import { parameter } from '@meniscus/expression';
import type { Parameter } from '@meniscus/expression';
import { Mesh } from '@meniscus/mesh';
import { Conservation } from './conservation.js';
import { ContactLine } from './contact.js';
import { compileIntegrals } from './diagnostics.js';
import { flowEquations } from './flow.js';
import { interfaceEquations, meshEquations } from './motion.js';
import { Norms } from './norms.js';
import type { Setting } from './setting.js';
import { bulkEquations, surfaceEquations } from './transport.js';
import { Unknowns } from './unknowns.js';
import { photographer, profiler } from './views.js';
import type { Profile, Snapshot } from './views.js';

/** A mesh as it was made, in plain data: all that a discretisation needs besides the problem. */
export type Layout = {
  readonly coordinates: Float64Array;
  readonly cells: Int32Array;
  readonly periodic: Int32Array;
  readonly regions: Readonly<Record<string, Int32Array>>;
  readonly boundaries: Readonly<Record<string, Int32Array>>;
  /** For each phase, the number of layers at each vertex. */
  readonly layers: readonly Int32Array[];
  /** For each phase, the thickness that its layers were made for; 0 if it dissolves nothing. */
  readonly thicknesses: readonly number[];
  /** For each phase, whether advection is strong enough to need the corrected velocity. */
  readonly corrected: readonly boolean[];
};

/** The coupled problem of one time step, on one mesh. */
export class Discretisation {
  readonly layout: Layout;
  readonly unknowns: Unknowns;
  /** The cells that have an edge on an interface. All others are straight. */
  readonly curvedCells: Int32Array;
  readonly contacts: readonly ContactLine[];
  /** The mean of each solution's Φ. */
  readonly means: readonly Parameter[];
  readonly problem: Problem;
  readonly iteration: ChordIteration;
  readonly conservation: Conservation;
  readonly norms: Norms;
  readonly integrals: ReturnType<typeof compileIntegrals>;
  #profiles?: () => Profile[];
  #snapshot?: () => Snapshot;

  constructor(setting: Setting, layout: Layout) {
    this.layout = layout;
    const mesh = new Mesh({
      ...layout,
      coordinates: layout.coordinates.slice(),
      cellType: 'triangle',
      order: 2,
      spaceDimension: 2,
      axisymmetric: setting.revolved,
    });
    const unknowns = (this.unknowns = new Unknowns(setting, mesh, layout.layers));
    const onCurves = new Set(unknowns.meshNodes.flatMap((nodes) => [...nodes]));
    const isCurved = (cell: number): boolean => [3, 4, 5].some((middle) => onCurves.has(mesh.cells[6 * cell + middle]));
    this.curvedCells = Int32Array.from(Array(mesh.cellCount).keys()).filter(isCurved);
    this.contacts = setting.ends.flatMap((end, index) => (end.wall ? [new ContactLine(unknowns, end, index)] : []));
    this.means = unknowns.solutes.map(() => parameter(0));
    const laws = [
      flowEquations(unknowns),
      meshEquations(unknowns),
      interfaceEquations(unknowns),
      ...(unknowns.coverage ? [surfaceEquations(unknowns)] : []),
      ...unknowns.solutes.map((solute, index) =>
        bulkEquations(unknowns, solute, this.means[index], layout.corrected[solute.phase.index]),
      ),
    ];
    this.problem = problem({
      unknowns: unknowns.fields,
      terms: [laws.map(({ terms }) => terms), this.contacts.map(({ terms }) => terms)],
      constraints: laws.flatMap(({ constraints }) => constraints),
    });
    this.iteration = new ChordIteration(this.problem);
    this.conservation = new Conservation(unknowns);
    this.norms = new Norms(unknowns, this.problem);
    this.integrals = compileIntegrals(unknowns, this.contacts);
  }

  profiles(): Profile[] {
    return (this.#profiles ??= profiler(this.unknowns))();
  }

  snapshot(): Snapshot {
    return (this.#snapshot ??= photographer(this.unknowns))();
  }
}
