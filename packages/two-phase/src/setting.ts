import { nearestSide, QuadraticCurve } from '@meniscus/ale';
import type { PlanePoint } from '@meniscus/ale';
import { compileFunction, variable } from '@meniscus/expression';
import type { Scalar, ScalarLike } from '@meniscus/expression';
import { checkProblem, demand } from './check.js';
import type { Fluid, Side, Solution, TwoPhaseProblem, WallSide } from './problem.js';

/** A fluid that has a mesh. */
export interface Phase extends Fluid {
  readonly name: 'inner' | 'outer';
  readonly index: 0 | 1;
  /** The density that counts in the acceleration. */
  readonly inertia: number;
  readonly solution: Solution | undefined;
}

/** An end of an open interface. */
export interface End {
  readonly curve: number;
  readonly isLast: boolean;
  readonly side: number;
  /** The unit vector along the side, out of the inner fluid. */
  readonly outward: PlanePoint;
  readonly wall: WallSide | undefined;
}

/** A function of position as plain numbers. */
export function onNumbers(build: number | ((x: Scalar, y: Scalar) => ScalarLike)): (x: number, y: number) => number {
  if (typeof build === 'number') return () => build;
  const [x, y] = [variable('x'), variable('y')];
  return compileFunction(build(x, y), [x, y]);
}

export function slipLengthOf({ slipLength = 0 }: WallSide, phase: Phase): number {
  return typeof slipLength === 'number' ? slipLength : slipLength[phase.index];
}

export function youngCosineOf({ wetting }: WallSide): number | ((x: Scalar, y: Scalar) => ScalarLike) {
  return wetting?.cosine ?? Math.sin(((90 - (wetting?.angle ?? 90)) * Math.PI) / 180);
}

/** Enough for a smooth path's volume to be right to about 1e-12. */
const startSegments = 1024;

/** A checked problem, with what follows from it and never changes: its phases, ends and scales. */
export class Setting {
  readonly problem: TwoPhaseProblem;
  readonly revolved: boolean;
  readonly tolerance: number;
  /** Each layer of cells for Φ is this much thinner than the one before. */
  readonly layerRatio: number;
  readonly phases: readonly Phase[];
  readonly corners: readonly PlanePoint[];
  /** The unit vector along each side. Turned clockwise, it points out of the domain. */
  readonly directions: readonly PlanePoint[];
  readonly startCurves: readonly QuadraticCurve[];
  readonly ends: readonly End[];
  readonly periodic:
    { readonly sides: readonly [number, number]; readonly period: PlanePoint; readonly floats: boolean } | undefined;
  /** The period, if fluid can flow all the way round it. */
  readonly loop: PlanePoint | undefined;
  readonly length: number;
  /** The clean tension, where the first interface starts. */
  readonly tension: number;
  /** The speed at which tension or a boundary can drive the fluids. */
  readonly speed: number;
  /** The Reynolds number at that speed. */
  readonly reynolds: number;
  /** The coverage and the concentrations that the surfactant may reach. */
  readonly coverage: number;
  /** Whether fluid crosses a side. */
  readonly isOpen: boolean;
  /** Whether nothing outside does work or supplies surfactant, so that the energy cannot rise. */
  readonly isDissipative: boolean;
  readonly #cosines = new Map<WallSide, (x: number, y: number) => number>();

  constructor(problem: TwoPhaseProblem) {
    checkProblem(problem);
    const { sides, surfactant, acceleration = [0, 0] } = (this.problem = problem);
    this.revolved = problem.geometry === 'axisymmetric';
    this.tolerance = problem.tolerance ?? 1e-3;
    this.layerRatio = Math.min(3, 1 + (this.tolerance / 1e-3) ** 0.25);
    this.phases = (['inner', 'outer'] as const).flatMap((name, index) => {
      const fluid = problem[name];
      if (fluid === 'passive') return [];
      return [
        {
          ...fluid,
          name,
          index: index as 0 | 1,
          inertia: problem.inertia === false ? 0 : fluid.density,
          solution: surfactant?.[name],
        },
      ];
    });
    this.corners = sides.map((side) => side.from);
    const spans = this.corners.map(([x, y], k): PlanePoint => [
      this.corners[(k + 1) % sides.length][0] - x,
      this.corners[(k + 1) % sides.length][1] - y,
    ]);
    this.directions = spans.map(([x, y]) => [x / Math.hypot(x, y), y / Math.hypot(x, y)]);
    this.startCurves = problem.interfaces.map(({ path, closed }) => QuadraticCurve.along(path, startSegments, closed));
    const extents = this.startCurves.map((curve) =>
      Math.max(...([0, 1] as const).map((axis) => curve.range(axis)[1] - curve.range(axis)[0])),
    );
    this.length = problem.length ?? Math.min(...extents) / 2;
    this.ends = this.startCurves.flatMap((curve, index) =>
      curve.isClosed ? [] : [false, true].map((isLast) => this.#end(index, isLast)),
    );
    this.periodic = this.#periodicPair(spans);
    this.loop =
      this.periodic?.floats && problem.outer === 'passive' && this.#isEnclosed(this.periodic.period)
        ? undefined
        : this.periodic?.period;

    this.tension = onNumbers(problem.tension)(...this.startCurves[0].at(0));
    demand(this.tension > 0, 'tension', 'must be positive along the interfaces');
    const [viscosity, inertia] = (['viscosity', 'inertia'] as const).map((key) =>
      Math.max(...this.phases.map((phase) => phase[key])),
    );
    const capillary = Math.min(this.tension / viscosity, Math.sqrt(this.tension / (inertia * this.length)));
    this.speed = Math.max(capillary, ...sides.map((side) => (side.kind === 'wall' ? Math.abs(side.speed ?? 0) : 0)));
    this.reynolds = (inertia * this.speed * this.length) / viscosity;
    const starts = this.startCurves.flatMap((curve) =>
      Array.from({ length: 65 }, (_, k) => this.startCoverage(...curve.at((k * startSegments) / 64))),
    );
    const most = surfactant?.isotherm.max ?? Infinity;
    demand(
      starts.every((start) => start >= 0 && start < most),
      'surfactant.initial',
      `must be at least 0 and below the isotherm's limit ${most}`,
    );
    const balanced = this.phases.map(({ solution }) =>
      solution && surfactant!.rate !== 0 ? surfactant!.isotherm.at.coverage(solution.affinity * solution.initial) : 0,
    );
    this.coverage = Math.max(...starts, ...balanced) || 1;

    this.isOpen = sides.some(({ kind }) => kind === 'open' || kind === 'inflow');
    const drives = (side: Side): boolean => Boolean(side.reservoir || (side.kind === 'wall' && side.speed));
    const period = this.loop ?? [0, 0];
    const isSteady =
      typeof acceleration !== 'function' && acceleration[0] * period[0] + acceleration[1] * period[1] === 0;
    this.isDissipative = isSteady && !this.isOpen && !sides.some(drives) && typeof problem.tension === 'number';
  }

  startCoverage(x: number, y: number): number {
    const initial = this.problem.surfactant?.initial ?? 0;
    return typeof initial === 'number' ? initial : initial(x, y);
  }

  /** Finds the side of an end, and puts the end exactly on it. */
  #end(curve: number, isLast: boolean): End {
    const { nodes, segments } = this.startCurves[curve];
    const [side, share, distance] = nearestSide(this.corners, this.startCurves[curve].at(isLast ? segments : 0));
    const [key, found] = [`interfaces.${curve}`, this.problem.sides[side]];
    demand(
      distance < 1e-6 * this.length && share > 0 && share < 1,
      key,
      'must be closed, or start and end on sides, away from corners',
    );
    demand(found.kind !== 'inflow' && found.kind !== 'open', key, `cannot end on side ${side}, which fluid crosses`);
    const wall = found.kind === 'wall' ? found : undefined;
    const slips = !wall || wall.wetting?.pinned || slipLengthOf(wall, this.phases[0]) > 0;
    demand(slips, `sides.${side}.slipLength`, 'must be positive under a contact line that is not pinned');
    const [from, to] = [this.corners[side], this.corners[(side + 1) % this.corners.length]];
    nodes.set(
      [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])],
      isLast ? nodes.length - 2 : 0,
    );
    const [x, y] = this.directions[side];
    return { curve, isLast, side, outward: isLast ? [-x, -y] : [x, y], wall };
  }

  #periodicPair(spans: readonly PlanePoint[]): Setting['periodic'] {
    const pair = this.problem.sides.flatMap(({ kind }, side) => (kind === 'periodic' ? [side] : []));
    if (pair.length === 0) return undefined;
    const [a, b] = pair;
    const matches =
      pair.length === 2 &&
      Math.hypot(spans[a][0] + spans[b][0], spans[a][1] + spans[b][1]) < 1e-12 * Math.hypot(...spans[a]);
    demand(matches, 'sides', 'may have one pair of periodic sides, of which one is the other shifted');
    const period: PlanePoint = [
      this.corners[b][0] + spans[b][0] - this.corners[a][0],
      this.corners[b][1] + spans[b][1] - this.corners[a][1],
    ];
    const [first, second] = pair.map((side) => this.ends.filter((end) => end.side === side).length);
    demand(first === second, 'interfaces', 'must meet both periodic sides alike');
    // Between two parallel sides, the box may slide along with interfaces that do not cross it.
    return { sides: [a, b], period, floats: first === 0 && spans.length === 4 };
  }

  /** Whether the inner fluid is drops, and not what lies around them, between two sides that run in this direction. */
  #isEnclosed([alongX, alongY]: PlanePoint): boolean {
    let area = 0;
    for (const { nodes } of this.startCurves) {
      for (let at = 0; at + 2 < nodes.length; at += 2) {
        const along = (nodes[at] + nodes[at + 2]) * alongX + (nodes[at + 1] + nodes[at + 3]) * alongY;
        area += along * ((nodes[at + 3] - nodes[at + 1]) * alongX - (nodes[at + 2] - nodes[at]) * alongY);
      }
    }
    return area > 0;
  }

  /** The corners of the box for these interfaces: a floating box is centred on them. */
  cornersAround(curves: readonly QuadraticCurve[]): readonly PlanePoint[] {
    if (!this.periodic?.floats) return this.corners;
    const { period, sides } = this.periodic;
    const [[x, y], [alongX, alongY]] = [this.corners[sides[0]], this.directions[sides[0]]];
    const shares = curves.flatMap(({ nodes }) =>
      Array.from(
        { length: nodes.length / 2 },
        (_, k) =>
          ((nodes[2 * k] - x) * alongY - (nodes[2 * k + 1] - y) * alongX) / (period[0] * alongY - period[1] * alongX),
      ),
    );
    const shift = (Math.min(...shares) + Math.max(...shares) - 1) / 2;
    return this.corners.map(([cornerX, cornerY]) => [cornerX + shift * period[0], cornerY + shift * period[1]]);
  }

  /** cos θ_Y at a point of a wall. */
  youngCosineAt(wall: WallSide, x: number, y: number): number {
    if (!this.#cosines.has(wall)) this.#cosines.set(wall, onNumbers(youngCosineOf(wall)));
    return this.#cosines.get(wall)!(x, y);
  }
}
