import { checkKeys, InputError } from '@meniscus/core';
import { math } from '@meniscus/expression';
import type { Spines } from '@meniscus/mesh';
import { field, globalField, meshPosition, P2, vectorField } from '@meniscus/spaces';
import type { Constraint, Domain, Integral, ScalarField, Share, VectorField } from '@meniscus/spaces';

/** How a {@link SpineMotion} enters a problem. */
export interface SpineOptions {
  /** The axes, of 0 and 1, along which the whole mesh shifts with the rim. Default: both. */
  readonly shifts?: readonly number[];
  /**
   * Whether terms in the test function of the mesh's position act on `travel`, as the variation of an energy does. By
   * default they are dropped, and the equations of `travel` are those in its own test function.
   */
  readonly isVariational?: boolean;
}

/**
 * Moves a mesh with a surface whose nodes each travel along a fixed direction, a spine. Every node's position is a linear
 * function of two such travels and of a shift of the whole, so the mesh has no equation to solve, thin cells stay in
 * register, and a surface that only slides keeps its mesh for ever.
 * @example
 * ```ts
 * const motion = new SpineMotion(surface, rim, capMesh(shape, options).spines);
 * problem({ unknowns: motion.unknowns, terms: [motion.centring, kinematics], constraints: [motion.constraint] });
 * ```
 */
export class SpineMotion {
  /** How far each node of the surface has travelled along its spine. */
  readonly travel: ScalarField;
  /** The unit vector along each spine. */
  readonly direction: VectorField;
  /** The shift along each axis that has one. */
  readonly shifts: readonly ScalarField[];
  /** The mesh's position, the travel and the shifts, by their names. */
  readonly unknowns: Readonly<Record<string, ScalarField | VectorField>>;
  /** The position as a function of the others. */
  readonly constraint: Constraint;
  /** The equations of the shifts: they are such that the rim's own travel has no mean along their axes. */
  readonly centring: readonly Integral[];
  /** The mesh's position when this was made. */
  readonly reference: VectorField;
  /** For each node of `travel`, its number in the mesh. */
  readonly meshNodes: Int32Array;
  readonly #spines: Spines;
  /** The spines' leaders, as `travel` numbers them. */
  readonly #leaders: Int32Array;

  /** Starts from the mesh as it is, which must be as the spines were made for it. */
  constructor(surface: Domain, rim: Domain, spines: Spines, options: SpineOptions = {}) {
    checkKeys('SpineMotion', options, ['shifts', 'isVariational']);
    const { shifts: axes = [0, 1], isVariational = false } = options;
    const { mesh } = surface;
    if (mesh.order !== 2 || mesh.spaceDimension !== 3 || spines.carried.length !== mesh.nodeCount)
      throw new InputError('These spines were made for another mesh.', { key: 'spines' });
    const position = meshPosition(mesh);
    const reference = (this.reference = position.copy('reference position'));
    const travel = (this.travel = field(surface, P2, 'travel'));
    this.direction = vectorField(surface, P2, 'spine');
    this.shifts = axes.map((axis) => globalField(mesh, `shift ${axis}`));
    this.unknowns = Object.fromEntries([position, travel, ...this.shifts].map((own) => [own.name, own]));
    this.#spines = spines;

    const own = travel.nodesOn(surface);
    const numbers = new Int32Array(mesh.nodeCount).fill(-1);
    this.meshNodes = new Int32Array(own.length);
    position.nodesOn(surface).forEach((node, k) => {
      numbers[node] = own[k];
      this.meshNodes[own[k]] = node;
      this.direction.values.set(spines.directions.subarray(6 * node, 6 * node + 3), 3 * own[k]);
    });
    const leaders = (this.#leaders = spines.leaders.map((node) => numbers[node] ?? -1));

    const leads = !isVariational;
    const relations = Array.from(reference.values, (_, index): Share[] => {
      const [node, axis] = [Math.floor(index / 3), index % 3];
      const shares = [
        ...[2 * node, 2 * node + 1].map((at) => ({
          field: travel,
          index: leaders[at],
          weight: -spines.directions[3 * at + axis],
          leads,
        })),
        {
          field: this.shifts[axes.indexOf(axis)],
          index: 0,
          weight: axes.includes(axis) ? -spines.carried[node] : 0,
          leads: true,
        },
      ];
      return [{ field: position, index, weight: 1 }, ...shares.filter(({ weight }) => Math.abs(weight) > 1e-14)];
    });
    this.constraint = { relations, targets: () => reference.values };
    this.centring = axes.map((axis, k) =>
      rim
        .at(reference)
        .integral(math`${travel} * ${this.direction.symbol[axis]} * ${this.shifts[k].test}`, { degree: 5 }),
    );
  }

  /** Lets the surface's nodes travel further by these amounts, and moves the mesh with them. */
  advance(amounts: ArrayLike<number>): void {
    const { coordinates } = this.travel.mesh;
    const { directions } = this.#spines;
    this.travel.values.forEach((value, node, values) => (values[node] = value + amounts[node]));
    this.#leaders.forEach((leader, at) => {
      if (leader < 0) return;
      for (let axis = 0; axis < 3; axis++)
        coordinates[3 * (at >> 1) + axis] += amounts[leader] * directions[3 * at + axis];
    });
  }
}
