import { SpineMotion } from '@meniscus/ale';
import {
  ChordIteration,
  functionals,
  problem,
  saveLevel,
  loadLevel,
  surfaceTension,
  type Problem,
} from '@meniscus/assembly';
import { extent, NumericalError } from '@meniscus/core';
import { dot, math, parameter, vectorMath, type Parameter } from '@meniscus/expression';
import { CapSurface } from '@meniscus/interface-curve';
import { capMesh, type CapShape } from '@meniscus/mesh';
import { boundary, cells, globalField, meshPosition, type Field, type VectorField } from '@meniscus/spaces';
import { CELL_RULE, CURVE_RULE } from '../flow/flow.js';
import type { RestingForces, RestingProblem } from './api.js';
import { PATTERN, REST } from './constants.js';
import { outwardOf } from './fields.js';
import { LineHold } from './hold.js';
import { coarseOptions } from './layout.js';
import { sampledCosine } from './pattern.js';
import { rimAngles } from './quality.js';

/** What stays the same from mesh to mesh. */
export interface RestSetting extends RestingProblem {
  readonly volume: number;
  readonly length: number;
  readonly tolerance: number;
}

type Sums = Record<'area' | 'wetted' | 'volume' | 'x' | 'y' | 'z', number>;

/** One mesh of a drop's surface alone, which moves down the gradient of its energy at a fixed volume. */
export class RestingSurface {
  readonly surface: CapSurface;
  readonly motion: SpineMotion;
  readonly held: LineHold | undefined;
  /** The areas, the volume and its moments, of the whole drop. */
  readonly sums: () => Sums;
  readonly #setting: RestSetting;
  readonly #last: VectorField;
  readonly #parameters: Record<'tension' | 'pull' | 'drag', Parameter> = {
    tension: parameter(1),
    pull: parameter(0),
    drag: parameter(1),
  };
  readonly #unknowns: Record<string, Field>;
  readonly #iteration: ChordIteration;
  readonly #weights: Float64Array;

  constructor(setting: RestSetting, shape: CapShape) {
    const { wetting, weight = [0, 0, 0], mirror = false, volume, length, tolerance } = setting;
    const { size, sectors, grading } = coarseOptions({ length, reynolds: 0 }, tolerance);
    // Under weight, the surface bends within a capillary length of the line.
    const rimSize = (size / 2) * Math.min(1, 1 / (length * Math.sqrt(Math.hypot(...weight))));
    const { mesh, counts, spines } = capMesh(shape, { size, rimSize, sectors, grading, layers: 0, mirror });
    const [faces, line, position] = [cells(mesh), boundary(mesh, 'rim'), meshPosition(mesh)];
    const motion = new SpineMotion(faces, line, spines, { shifts: mirror ? [0] : [0, 1], isVariational: true });
    const last = position.copy('last position');
    const held = LineHold.isNeeded(wetting) ? new LineHold(line, wetting, last, length, tolerance) : undefined;
    const pressure = globalField(mesh, 'pressure');
    const { tension, pull, drag } = this.#parameters;
    const [x, y, z] = faces.position;
    const [normal, outward, moved] = [faces.normal, outwardOf(line), vectorMath`${position} - ${last}`];
    const copies = mirror ? 2 : 1;
    const integral = (value: Parameters<typeof faces.integral>[0]): ReturnType<typeof faces.integral> =>
      faces.integral(value, CURVE_RULE);
    const column = math`${copies} * ${z} * ${normal[2]}`;
    this.sums = functionals({
      area: integral(copies),
      wetted: integral(math`${copies} * ${normal[2]}`),
      volume: integral(column),
      x: integral(math`${x} * ${column}`),
      y: mirror ? [] : integral(math`${y} * ${column}`),
      z: integral(math`${z} * ${column} / 2`),
    });

    const cosine = sampledCosine(wetting, PATTERN.spacing * tolerance * length, line.position);
    const resisted = math`${cosine} + ${pull} - ${held?.hold ?? 0} - ${drag} * ${dot(moved, outward)}`;
    const sliding = math`min(${resisted}, ${Math.cos((REST.leastAngle * Math.PI) / 180)} * ${tension})`;
    const force = held ? math`select(abs(${held.motion}), ${sliding}, ${resisted})` : sliding;
    const load = math`${pressure} + ${dot(weight, faces.position)} - ${REST.surfaceDrag / length} * ${drag} * ${dot(moved, normal)}`;
    this.#unknowns = { ...motion.unknowns, pressure, ...(held && { hold: held.hold }) };
    const equations: Problem = problem({
      unknowns: this.#unknowns,
      terms: [
        { ...surfaceTension(position, tension, faces), ...CELL_RULE },
        faces.integral(math`${pressure.test} * ${column} - ${load} * ${dot(position.test, normal)}`, CELL_RULE),
        faces
          .at(motion.reference)
          .integral(math`${(-copies * volume) / this.sums().area} * ${pressure.test}`, CURVE_RULE),
        line.integral(
          math`-${force} * ${dot(position.test, outward)}`,
          cosine.constant === undefined ? { degree: PATTERN.degree } : CURVE_RULE,
        ),
        motion.centring,
        held?.term ?? [],
      ],
      constraints: [motion.constraint],
    });
    const { wetted, area } = this.sums();
    pressure.values[0] =
      (2 * (area - wetted * Math.cos(rimAngles(new CapSurface(counts, mesh.coordinates))[0]))) / (3 * volume);
    this.surface = new CapSurface(counts, mesh.coordinates);
    this.motion = motion;
    this.held = held;
    this.#setting = setting;
    this.#last = last;
    this.#iteration = new ChordIteration(equations);
    this.#weights = new Float64Array(equations.size);
    for (const own of [motion.travel, ...motion.shifts]) this.#weights.fill(1 / length, ...equations.rangeOf(own));
  }

  /**
   * Takes a step, and gives the greatest move of a node over the reference length.
   * @throws NumericalError, with nothing changed, if it fails or moves further than `limit`.
   */
  step(size: number, forces: RestingForces, limit: number): number {
    const { length, tolerance } = this.#setting;
    const { held, surface } = this;
    const { tension, pull, drag } = this.#parameters;
    const { coordinates } = this.#last.mesh;
    const [before, motions] = [saveLevel(this.#unknowns, 0), held?.motion.values.slice()];
    [tension.value, pull.value, drag.value] = [forces.tension, forces.pull, 1 / (size * length)];
    this.#last.values.set(coordinates);
    try {
      let switches = 0;
      do this.#iteration.solve({ weights: this.#weights, tolerance: REST.settled ** 1.5 * tolerance, refresh: true });
      while (held?.switchNodes(switches++));
      const [back, forth] = extent(coordinates.map((value, k) => value - this.#last.values[k]));
      const [flattest, steepest] = extent(rimAngles(surface));
      const move = Math.max(-back, forth) / length;
      if (move > limit || flattest <= 0 || steepest >= Math.PI)
        throw new NumericalError('The surface moves too far in a step.');
      return move;
    } catch (error) {
      loadLevel(this.#unknowns, before);
      held?.motion.values.set(motions!);
      throw error;
    }
  }
}
