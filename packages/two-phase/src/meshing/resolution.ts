import { extent } from '@meniscus/core';
import { endPoint, type Arc, type Gap, type QuadraticCurve } from '@meniscus/interface-curve';
import { youngCosineAt } from '../contact/pattern.js';
import { edgesBeside } from '../events/corners.js';
import { isMoving } from '../problem/boundary.js';
import { angleAt } from '../problem/ends.js';
import { isCrossed, slipLengthOf, type Phase, type Setting } from '../problem/setting.js';
import {
  CALM,
  cornerDistance,
  CUT,
  END,
  fineness,
  GRADING,
  grading,
  LAYER,
  SEGMENT,
  WAVES,
  waveSegment,
  waveStep,
} from './constants.js';
import { gradedSize, type SizeFunction, type SizeSource } from './graded-size.js';
import type { Front, InterfaceState, Pace } from './interface-state.js';

/** At each segment, the greatest second derivative by the parameter among some fields, each over its size. */
function frontBends(fronts: readonly Front[], curve: QuadraticCurve, index: number): Float64Array {
  const bends = new Float64Array(curve.segments);
  for (const { values, scale, ceiling = Infinity } of fronts) {
    const capped = values[index].map((value) => Math.min(value, ceiling));
    const [least, most] = extent(capped);
    const size = Math.max(SEGMENT.frontScale * scale, most, -least);
    for (let segment = 0; segment < bends.length; segment++)
      bends[segment] = Math.max(bends[segment], Math.abs(curve.interpolate(capped, segment, 1, 0, 2)) / size);
  }
  return bends;
}

/** The share of the stress that the outer fluid bears. It counts in full where it may drive the flow, brake it alone, or carry a field. */
function outerShare({ phases: [inner, outer], problem, ends, topology, physics }: Setting): number {
  const isIdle =
    outer !== undefined &&
    problem.sides.every((side) => !isCrossed(side) && !isMoving(side)) &&
    topology.cavities.every((_, curve) =>
      ends.some(
        (end) =>
          end.curve === curve && (end.corner !== undefined || (end.wall && slipLengthOf(end.wall, inner) < Infinity)),
      ),
    ) &&
    [...physics.specs.values()].every(({ on }) => on !== 'outer');
  return isIdle ? Math.min(1, Math.max(outer.viscosity / inner.viscosity, outer.inertia / inner.inertia || 0)) : 1;
}

/** What `tolerance` asks of the mesh. */
export class Resolution {
  /** How much longer cells get per unit distance. */
  readonly grading: number;
  /** The same into the outer fluid. */
  readonly outerGrading: number;
  readonly #setting: Setting;
  readonly #fineness: number;

  constructor(setting: Setting) {
    const { tolerance, length, ends, reynolds } = setting;
    this.#setting = setting;
    this.#fineness = fineness(tolerance);
    const decades = Math.max(1, ...ends.map((_, index) => Math.log10(length / this.endSize(index)) - 1));
    this.grading = grading(tolerance, decades, reynolds);
    this.outerGrading = Math.max(
      this.grading,
      Math.min(GRADING.faint, this.grading / Math.cbrt(GRADING.faintWeight * outerShare(setting))),
    );
  }

  /** The flow in an obtuse wedge is the more singular the wider it is, so its cells are smaller. A free topology limits the angle instead. */
  #obtuseFactor(index: number): number {
    const { ends, startCurves, cutLength, tolerance } = this.#setting;
    const { wall } = ends[index];
    if (!wall || wall.wetting?.pinned || cutLength !== undefined || !startCurves[ends[index].curve]) return 1;
    const cosine = Math.min(0, youngCosineAt(wall, endPoint(ends[index], startCurves)));
    return Math.max(END.leastObtuse, Math.min(1, tolerance / END.obtuseTolerance) ** ((END.obtuse * cosine) ** 2));
  }

  /** The size of the cells at an end of an interface: within the slip length, and small enough for tension to rule at that speed. */
  endSize(index: number, speed = 0): number {
    const { length, tolerance, phases, ends, tension, revolved, physics } = this.#setting;
    const { wall, corner } = ends[index];
    if (!wall && corner === undefined) return (revolved ? END.onAxis : 1) * this.#fineness * length;
    const slip = (wall && slipLengthOf(wall, phases[0])) || END.pinnedSlip * length;
    const stress = Math.max(
      ...phases.map(({ inertia, viscosity }) => inertia * speed * speed + (viscosity * speed) / slip),
    );
    const scale = Math.min(slip, END.greatestSlip * length, Math.max(tension / stress, tolerance * length));
    return Math.min(
      physics.line,
      this.#obtuseFactor(index) * scale * Math.min(END.greatestFraction, END.perRootTolerance * Math.sqrt(tolerance)),
    );
  }

  /** Whether short capillary waves from the start are on their way to an axis, and are to be resolved. */
  #hasWaves(time: number): boolean {
    const { focusesWaves, physics, tolerance, speed, length } = this.#setting;
    const areWanted = physics.parts.length === 0 || tolerance < WAVES.greatestTolerance;
    return focusesWaves && areWanted && time * speed < WAVES.lifetime * length;
  }

  /** The longest step that those waves allow. They are too low for the error estimate to see before they focus. */
  greatestStep(time: number): number {
    const { tolerance, reynolds, speed, length } = this.#setting;
    return this.#hasWaves(time) ? (waveStep(tolerance, reynolds) * length) / speed : Infinity;
  }

  /** The size of segments where nothing asks for shorter ones. */
  #usualSize({ speed, time, isCalm }: InterfaceState): number {
    const { phases, length, tolerance, reynolds } = this.#setting;
    if (isCalm) return Math.min(CALM.longestSegment, CALM.segment * this.#fineness) * length;
    // A ringing interface keeps its viscous layer however small the amplitude becomes.
    const fastest = Math.max(speed, this.#setting.speed);
    const viscousLayer = Math.min(
      ...phases.map(({ viscosity, inertia }) => Math.sqrt((viscosity * length) / (inertia * fastest))),
    );
    const usual =
      this.#fineness * Math.min(length, Math.max(SEGMENT.leastViscous * length, SEGMENT.viscous * viscousLayer));
    return this.#hasWaves(time) ? Math.min(usual, waveSegment(tolerance, reynolds) * length) : usual;
  }

  #endSources({ sides, curves, tipSpeeds, isCalm }: InterfaceState, usual: number): SizeSource[] {
    const { ends, meshesOuter, boundary, tolerance, length, cutLength, problem } = this.#setting;
    return ends.map((end, index) => {
      const curve = curves[end.curve];
      const angle = angleAt(end, curves);
      const own = Math.max(this.endSize(index, Math.abs(tipSpeeds[index])), isCalm ? CALM.atLine * usual : 0);
      // A cone on the axis has no curvature in the plane, but sharpens until it is rounded off.
      const cone = cutLength && problem.sides[end.side].kind === 'axis';
      const middle = end.isLast ? curve.segments - 0.5 : 0.5;
      const toAxis = cone ? Math.abs(curve.at(middle)[0] / curve.normal(middle)[0]) : Infinity;
      const toEdge = Math.min(...edgesBeside(this.#setting, end, sides, curves).map(({ distance }) => distance));
      const size = Math.min(
        own,
        Math.max(toEdge, cornerDistance(tolerance) * length),
        Math.max(toAxis, CUT.segment * (cutLength ?? 0)),
      );
      const opening = 180 - (end.corner === undefined ? 0 : (boundary.turnAt(end.corner) * 180) / Math.PI);
      // The first segment must not turn by more than the angle of the wedge that it bounds.
      const wedge = (Math.PI / 180) * Math.min(angle, meshesOuter ? opening - angle : 90);
      const turning = wedge / Math.abs(curve.curvature(end.isLast ? curve.segments : 0));
      return {
        point: endPoint(end, curves),
        normal: curve.normal(end.isLast ? curve.segments : 0),
        size: Math.min(size, Math.max(size / END.wedgeRefinement, turning)),
      };
    });
  }

  /** A curved wall needs cells that follow it, and a narrow inflow cells that resolve its jet. */
  #sideSources(arc: Arc, side: number): SizeSource[] {
    const { problem, length } = this.#setting;
    const isJet = problem.sides[side].kind === 'inflow' && arc.length < length;
    const size = this.#fineness * (isJet ? SEGMENT.inflow * arc.length : SEGMENT.wall / Math.abs(arc.curvature));
    if (size === Infinity) return [];
    const count = Math.ceil(arc.length / size);
    return Array.from({ length: count + 1 }, (_, k) => ({ point: arc.at(k / count), normal: [0, 0], size }));
  }

  /** The width of a gap, unless it needs no cells: it holds a passive fluid, beside a contact line. */
  #meshedWidth({ width, side, region, reach }: Gap): number {
    return region === 'outer' && side >= 0 && reach < Infinity && !this.#setting.meshesOuter ? Infinity : width;
  }

  /** The length of an edge at each point. */
  sizeFunction(state: InterfaceState): SizeFunction {
    const { curves, gaps, fronts, tipSpeeds } = state;
    const { length, ends, cutLength = Infinity } = this.#setting;
    const usual = this.#usualSize(state);
    const least = Math.min(
      usual / SEGMENT.greatestRefinement,
      CUT.segment * cutLength,
      ...ends.map((_, index) => this.endSize(index, Math.abs(tipSpeeds[index]))),
    );
    const sources = [
      ...this.#endSources(state, usual),
      ...state.sides.flatMap((arc, side) => this.#sideSources(arc, side)),
    ];
    curves.forEach((curve, index) => {
      const bends = frontBends(fronts, curve, index);
      for (let segment = 0; segment < curve.segments; segment++) {
        const middle = segment + 0.5;
        const frontWidth = Math.hypot(...curve.at(middle, 1)) / Math.sqrt(bends[segment]);
        const size = Math.min(
          usual,
          Math.max(usual / SEGMENT.frontRefinement, SEGMENT.front * this.#fineness * frontWidth),
          (SEGMENT.curvature * this.#fineness) / Math.abs(curve.curvature(middle)),
          SEGMENT.gap * this.#meshedWidth(gaps[index][segment]),
        );
        sources.push({ point: curve.at(middle), normal: curve.normal(middle), size: Math.max(least, size) });
      }
    });
    const leastExtent = Math.min(
      ...[0, 1].map((axis) => {
        const [low, high] = extent(state.sides.flatMap((arc) => [arc.from[axis], arc.at(0.5)[axis]]));
        return high - low;
      }),
    );
    return gradedSize(
      sources,
      this.grading,
      this.outerGrading,
      Math.max(usual, SEGMENT.far * this.#fineness * Math.max(length, leastExtent)),
    );
  }

  /** The thickness of the first layer of cells for the fields in a fluid; 0 if it has no field. */
  layerThickness({ name }: Phase, { time, speed, recession }: Pace): number {
    const { length, physics } = this.#setting;
    if (![...physics.specs.values()].some(({ on }) => on === name)) return 0;
    // What an evaporating surface leaves behind piles up within this depth.
    const piled = physics.leastDiffusivity(name) / recession || Infinity;
    const thickness = LAYER.first * this.#fineness * Math.min(physics.layer(name, time, speed), piled);
    return Math.min(LAYER.thickest * length, Math.max(LAYER.thinnest * length, thickness));
  }

  /** Whether a flow of this speed carries a field across a cell faster than diffusion does. */
  isAdvective({ name }: Phase, speed: number): boolean {
    const { length, physics } = this.#setting;
    return (speed * length) / physics.leastDiffusivity(name) > LAYER.peclet;
  }
}
