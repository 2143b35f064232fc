// What a new mesh must hold of each total and of the momentum.
import { functionals } from '@meniscus/assembly';
import { math } from '@meniscus/expression';
import type { QuadraticCurve } from '@meniscus/interface-curve';
import type { Change } from '../events/change.js';
import type { FlowFields } from '../flow/fields.js';
import { CELL_RULE } from '../flow/flow.js';
import type { Account } from '../physics/budgets.js';
import type { Discretisation } from '../run/discretisation.js';
import { MESH } from './constants.js';

function nearestCurve(curves: readonly QuadraticCurve[], x: number, y: number): number {
  const distances = curves.map((curve) => {
    const [footX, footY] = curve.at(curve.nearest(x, y));
    return Math.hypot(footX - x, footY - y);
  });
  return distances.indexOf(Math.min(...distances));
}

/** What each field of a budget holds, by its name. */
export function amountsOf(account: Account | undefined): Map<string, number> {
  const amounts = account?.budget.amounts() ?? [];
  return new Map(account?.members.map(({ name }, store) => [name, amounts[store]]));
}

/** The same, outside a piece that has left. */
export function keptAmounts(
  { flow, accounts }: Discretisation,
  name: string,
  change: Change | undefined,
): Map<string, number> {
  const members = accounts.get(name)?.members ?? [];
  const departed = change?.departed;
  const affected = members.filter(({ spec }) => departed && (spec.on === 'interfaces' || spec.on === departed.fluid));
  const whole = affected.map(({ field }) => field.values.slice());
  for (const { field } of affected) {
    const curves = flow.curves();
    const positions = field.nodePositions();
    for (let node = 0; node < field.values.length; node++)
      if (departed!.curves.includes(nearestCurve(curves, positions[2 * node], positions[2 * node + 1])))
        field.values[node] = 0;
  }
  const amounts = amountsOf(accounts.get(name));
  affected.forEach(({ field }, k) => field.values.set(whole[k]));
  return amounts;
}

/**
 * Gives each field of a budget its amount, and returns the relative size of the correction. At a change of topology, walls
 * keep the load per area that they were given, and the first field in a fluid makes up the difference.
 */
export function restoreAmounts(account: Account, amounts: ReadonlyMap<string, number>, isNewTopology: boolean): number {
  const { budget, members } = account;
  const wanted = members.map(({ name }) => amounts.get(name) ?? 0);
  if (isNewTopology) {
    const present = budget.amounts();
    const inFluid = members.findIndex(({ spec }) => spec.on === 'inner' || spec.on === 'outer');
    if (inFluid >= 0)
      members.forEach(({ spec }, store) => typeof spec.on === 'object' && (wanted[store] = present[store]));
    const sumOf = (values: Iterable<number>): number => [...values].reduce((a, b) => a + b, 0);
    wanted[Math.max(0, inFluid)] += sumOf(amounts.values()) - sumOf(wanted);
  }
  const ceilings = members.map(({ spec }) => spec.bounds?.[1] ?? Infinity);
  return budget.restoreEach(
    wanted,
    isNewTopology ? Number.MAX_VALUE : MESH.greatestDefect,
    ceilings,
    account.leastScale(),
  );
}

function momentumOf({ regions, velocity }: FlowFields): Record<'x' | 'y', number> {
  const [x, y] = velocity.symbol.map((part) =>
    regions.map(({ phase, cells }) => cells.integral(math`${phase.inertia} * ${part}`, CELL_RULE)),
  );
  return functionals({ x, y })();
}

/** Adds the uniform velocity to the inner fluid that gives both fluids the momentum that they had. */
export function restoreMomentum(from: FlowFields, to: FlowFields): void {
  if (to.setting.phases.every(({ inertia }) => inertia === 0)) return;
  const wanted = momentumOf(from);
  const { values } = to.velocity;
  const nodes = to.velocity.nodesOn(to.regions[0].cells);
  const add = (x: number, y: number): void =>
    nodes.forEach((node) => values.set([values[2 * node] + x, values[2 * node + 1] + y], 2 * node));
  const present = momentumOf(to);
  add(0, 1);
  // The nodes on the interfaces move some of the outer fluid too.
  const mass = momentumOf(to).y - present.y;
  add(to.setting.revolved ? 0 : (wanted.x - present.x) / mass, (wanted.y - present.y) / mass - 1);
}
