import { sampler } from '@meniscus/assembly';
import { math, vectorMath, type Scalar } from '@meniscus/expression';
import {
  field,
  P2,
  surfaceGrad,
  type Domain,
  type Integral,
  type ScalarField,
  type VectorField,
} from '@meniscus/spaces';
import { holdLaw, nextMotion } from '../contact/law.js';
import type { Wetting } from '../problem/types.js';
import { SWITCH } from './constants.js';

/** The nodes of a quadratic edge, in their order. */
const NODES = [[0], [1], [0.5]];

/** Hysteresis or pinning along a line in space, as an active set: each node advances, recedes, or is held by a force of its own. */
export class LineHold {
  readonly hold: ScalarField;
  /** 1 at a node that advances, -1 at one that recedes, and 0 at one that is held. */
  readonly motion: ScalarField;
  readonly term: Integral;
  readonly #wetting: Wetting;
  readonly #tolerance: number;
  readonly #travels: () => Float64Array;

  static isNeeded({ pinned, hysteresis = 0 }: Wetting = {}): boolean {
    return pinned === true || hysteresis > 0;
  }

  /** @param last - The mesh's position before the step. */
  constructor(line: Domain, wetting: Wetting, last: VectorField, length: number, tolerance: number) {
    this.hold = field(line, P2, 'hold 0');
    this.motion = field(line, P2, 'motion');
    this.#wetting = wetting;
    this.#tolerance = tolerance;
    // The area that the line sweeps per length. Nodes may slide along a held line, which sweeps none.
    const [edge] = line.cellEdges;
    const [x, y] = vectorMath`${line.position} - ${last}`;
    const [alongX, alongY] = vectorMath`${edge} + ${surfaceGrad(last)} * ${edge}`;
    const travel: Scalar = math`(${x} * ${alongY} - ${y} * ${alongX}) / (${2 * length} * ${line.cellSize})`;
    this.term = line.integral(holdLaw(this.hold, this.motion, wetting.hysteresis ?? 0, travel), { rule: 'simpson' });
    this.#travels = sampler(line, [travel], NODES);
  }

  /**
   * Frees the nodes whose hold has passed its limit, and holds those that moved the wrong way. Says whether it did.
   * @param switches - How often the step has been solved again for that. Each time costs new factors, so nodes that are
   * nearly right wait. Left out, the step is over, and all of them switch for the next.
   */
  switchNodes(switches?: number): boolean {
    const { hold, motion } = this;
    const travels = new Float64Array(hold.values.length);
    this.#travels().forEach((travel, at) => (travels[hold.space.nodes[at]] += travel / (at % 3 === 2 ? 1 : 2)));
    const mayFree = switches === undefined || switches < SWITCH.freeing;
    const next = motion.values.map((own, node) =>
      own !== 0 || mayFree ? nextMotion(this.#wetting, own, hold.values[node], travels[node]) : 0,
    );
    const isFarOff = (own: number, node: number): boolean =>
      own === 0
        ? Math.abs(hold.values[node]) - this.#wetting.hysteresis! > SWITCH.hold * this.#tolerance
        : Math.abs(travels[node]) > SWITCH.travel * this.#tolerance;
    const isDue = motion.values.some(
      (own, node) => own !== next[node] && (switches === undefined || isFarOff(own, node)),
    );
    if (!isDue || (switches ?? 0) >= SWITCH.most) return false;
    motion.values.set(next);
    return true;
  }
}
