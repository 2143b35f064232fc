import { fieldProjection, fieldTransfer, straightEdges } from '@meniscus/ale';
import { loadLevel, saveLevel, type TimeLevel } from '@meniscus/assembly';
import { leastJacobian } from '@meniscus/mesh';
import { cells, field, P0, P2, vectorField } from '@meniscus/spaces';
import type { Change } from '../events/change.js';
import type { FlowFields } from '../flow/fields.js';
import { isPressurePinned } from '../flow/navier-stokes.js';
import type { Discretisation } from '../run/discretisation.js';
import { keptAmounts, restoreAmounts, restoreMomentum } from './balance.js';
import { MESH } from './constants.js';
import { partFieldTransfer, type MeshChange } from './field-transfer.js';
import { earlierEnds } from './interface-state.js';

/**
 * Gives the inner fluid the velocity of the old inner fluid alone. The sliver that a jumping line takes over held outer
 * fluid that was being squeezed out, and at the inner density its speed would be new kinetic energy.
 */
function keepInnerVelocity(from: FlowFields, to: FlowFields): void {
  const [before, after] = [from, to].map(({ regions }) => vectorField(regions[0].cells, P2));
  const projection = fieldProjection(before, after, 1, { period: to.setting.periodic?.period });
  after.values.set(projection(before.set(from.velocity).values));
  to.velocity.set(after, after.domain);
}

/** A new node takes the displacement, since the latest level, of the point of the old mesh at which it now lies. */
function positionTransfer({ from, to, parameters, changed }: MeshChange): () => void {
  const latest = from.position.values.slice();
  const interpolate = fieldTransfer(from.velocity, to.velocity, { period: to.setting.periodic?.period });
  const { relations } = straightEdges(to.mesh, to.curvedEdges);
  const { coordinates } = to.mesh;
  return () => {
    const moved = interpolate(from.position.values.map((value, k) => value - latest[k]));
    for (let k = 0; k < moved.length; k++) coordinates[k] = to.reference.values[k] + moved[k];
    to.setCurves(
      (changed?.curves ?? from.curves()).map((curve, index) => curve.through(parameters[index], to.setting.revolved)),
    );
    for (const [middle, a, b] of relations)
      coordinates[middle.index] = (coordinates[a.index] + coordinates[b.index]) / 2;
  };
}

/** The velocity is projected in the norm of kinetic energy, and the pressures are interpolated. */
function flowTransfer({ from, to, changed }: MeshChange): () => void {
  const options = { period: to.setting.periodic?.period };
  const heaviest = Math.max(...to.setting.phases.map(({ inertia }) => inertia));
  const density = field(cells(to.mesh), P0);
  for (const { phase, cells: region } of to.regions)
    density.set(Math.max(MESH.leastDensity, heaviest > 0 ? phase.inertia / heaviest : 1), region);
  const velocity = to.gas ? undefined : fieldProjection(from.velocity, to.velocity, density, options);
  const pressures = to.regions.map(({ pressure }, index) =>
    fieldTransfer(from.regions[index].pressure, pressure, options),
  );
  return () => {
    if (velocity) to.velocity.values.set(velocity(from.velocity.values));
    if (!velocity || (changed && to.regions.length > 1)) keepInnerVelocity(from, to);
    if (changed?.topology && !changed.departed) restoreMomentum(from, to);
    const carried = pressures.map((interpolate, index) => interpolate(from.regions[index].pressure.values));
    const datum = isPressurePinned(to) ? carried[1][0] : 0;
    to.regions.forEach(({ pressure }, index) => pressure.values.set(carried[index].map((value) => value - datum)));
  };
}

/**
 * Carries every time level to a new mesh, so that the steps keep their order. Each level keeps its volume segment by
 * segment, and the amount in each field that holds one. Earlier levels at which the new mesh would be folded are dropped,
 * and so are all of them if the interfaces have `changed`. Also gives the correction that each budget needed at the latest level.
 */
export function transferLevels(
  old: Discretisation,
  fresh: Discretisation,
  parameters: readonly Float64Array[],
  levels: readonly TimeLevel[],
  changed?: Change,
): { levels: TimeLevel[]; corrections: Record<string, number> } {
  const from = old.flow;
  const to = fresh.flow;
  old.load(levels[0]);
  const earlier = from.curves();
  const curves = to
    .curves()
    .flatMap((curve, index) =>
      (changed?.origins?.[index] ?? [index]).map((origin) => [earlier[origin], curve] as const),
    );
  const change = { from, to, parameters, changed, options: { period: to.setting.periodic?.period, curves } };
  const carryPosition = positionTransfer(change);
  const carriers = [
    flowTransfer(change),
    ...fresh.partFields.list.map((own) => partFieldTransfer(change, old.partFields.get(own.name).field, own)),
  ];
  const carried: TimeLevel[] = [];
  const corrections: Record<string, number> = {};
  for (const level of changed ? levels.slice(0, 1) : levels) {
    loadLevel(old.unknowns, level);
    to.clock.time.value = level.time;
    carryPosition();
    if (carried.length > 0 && leastJacobian(to.mesh) <= 0) break;
    for (const carry of carriers) carry();
    for (const { name, values } of fresh.multipliers)
      if (values.length === 1 && !changed?.origins && level.values[name]) values.set(level.values[name]);
    for (const part of fresh.bound) part.afterTransfer?.();
    for (const [name, account] of fresh.accounts) {
      const wanted = keptAmounts(old, name, changed);
      const correction = restoreAmounts(account, wanted, changed?.topology !== undefined);
      corrections[name] ??= correction;
    }
    carried.push(saveLevel(fresh.unknowns, level.time));
  }
  const ends = earlierEnds(from.setting, to.setting, changed ?? { curves: earlier }, earlier);
  fresh.motions = fresh.contacts.map(({ end }) => {
    const before = from.setting.ends[ends[to.setting.ends.indexOf(end)]];
    return old.contacts.find((contact) => contact.end === before)?.motion.value ?? 0;
  });
  old.load(levels[0]);
  fresh.load(carried[0]);
  return { levels: carried, corrections };
}
