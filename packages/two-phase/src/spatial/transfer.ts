import { fieldTransfer, type Transfer } from '@meniscus/ale';
import { saveLevel, type TimeLevel } from '@meniscus/assembly';
import { extent } from '@meniscus/core';
import { field, P2, type Domain, type ScalarField } from '@meniscus/spaces';
import { isPressurePinned } from '../flow/navier-stokes.js';
import { amountsOf, restoreAmounts } from '../meshing/balance.js';
import { setInitial, type PartField } from '../physics/fields.js';
import type { Carried } from '../run/stepping.js';
import type { SpatialDiscretisation } from './discretisation.js';
import type { SpatialFields } from './fields.js';

/** Interpolation between the quadratic fields on two domains of cells. The points are looked for once for all of them. */
type Interpolations = (from: Domain, to: Domain) => Transfer;

function interpolations(): Interpolations {
  const known = new Map<Domain, Transfer>();
  return (from, to) => {
    if (!known.has(to)) known.set(to, fieldTransfer(field(from, P2), field(to, P2)));
    return known.get(to)!;
  };
}

/** A field on faces is read through the cells behind them. The new nodes were put on the old faces, so it needs no more. */
function onFaces(
  old: ScalarField,
  fresh: ScalarField,
  [from, to]: readonly Domain[],
  between: Interpolations,
): () => void {
  const interpolate = between(from, to);
  const behind = field(from, P2);
  const [sources, targets] = [behind.nodesOn(old.domain), field(to, P2).nodesOn(fresh.domain)];
  const [oldNodes, freshNodes] = [old, fresh].map((own) => own.nodesOn(own.domain));
  return () => {
    behind.values.fill(old.values[0]);
    sources.forEach((node, k) => (behind.values[node] = old.values[oldNodes[k]]));
    const values = interpolate(behind.values);
    targets.forEach((node, k) => (fresh.values[freshNodes[k]] = values[node]));
  };
}

function partTransfer(
  old: SpatialDiscretisation,
  fresh: SpatialDiscretisation,
  own: PartField,
  between: Interpolations,
): () => void {
  const { on, transfer, bounds: [least, most] = [-Infinity, Infinity] } = own.spec;
  if (transfer === 'reset') return () => setInitial(own);
  const source = old.partFields.get(own.name).field;
  const { values } = own.field;
  let carry = (): void => values.set(between(source.domain, own.field.domain)(source.values));
  if (on === 'inner' || on === 'outer') between(source.domain, own.field.domain);
  else {
    const hosts = [old, fresh].map(({ partFields, flow }) =>
      typeof on === 'object' ? partFields.fluid('inner') : flow.velocity.domain,
    );
    carry = onFaces(source, own.field, hosts, between);
  }
  return () => {
    carry();
    const ceiling = (extent(source.values)[1] + most) / 2;
    values.set(values.map((value) => Math.max(least, Math.min(ceiling, value))));
  };
}

/** Gives the spines the travel that best explains a displacement of the mesh. It serves only to predict the next steps. */
function travelFitter({
  flow: { motion, surface },
  layout: { spines },
}: SpatialDiscretisation): (moved: Float64Array) => void {
  const normals: number[][] = [];
  for (const patch of surface.grid.patches)
    for (let a = 0; a <= 2 * patch.cells[0]; a++)
      for (let b = 0; b <= 2 * patch.cells[1]; b++) normals[patch.node(a, b)] ??= surface.normal([patch, a / 2, b / 2]);
  return (moved) => {
    const travels: number[] = [];
    // The nodes of the line come first, and drag the others along.
    normals.forEach((normal, node) => {
      const across = (part: (axis: number) => number): number =>
        normal.reduce((sum, own, axis) => sum + own * part(axis), 0);
      const dragged = travels[spines.leaders[2 * node + 1]] ?? 0;
      const rest = (axis: number): number =>
        moved[3 * node + axis] -
        (motion.shifts[axis]?.values[0] ?? 0) -
        dragged * spines.directions[6 * node + 3 + axis];
      travels[node] = across(rest) / across((axis) => spines.directions[6 * node + axis]);
    });
    motion.travel.values.set(Array.from(motion.meshNodes, (node) => travels[node]));
  };
}

function pressureTransfer(from: SpatialFields, to: SpatialFields): () => void {
  const transfers = to.regions.map(({ pressure }, index) => fieldTransfer(from.regions[index].pressure, pressure));
  return () => {
    const carried = transfers.map((interpolate, index) => interpolate(from.regions[index].pressure.values));
    const datum = isPressurePinned(to) ? carried[1][0] : 0;
    to.regions.forEach(({ pressure }, index) => pressure.values.set(carried[index].map((value) => value - datum)));
  };
}

/**
 * Carries every time level to a new mesh, so that the steps keep their order. A new node takes the displacement, since the
 * latest level, of the point of the old mesh at which it lies. Each level keeps its volume, and the amount in each field.
 */
export function carryLevels(
  old: SpatialDiscretisation,
  fresh: SpatialDiscretisation,
  levels: readonly TimeLevel[],
): Carried {
  const [from, to] = [old.flow, fresh.flow];
  old.load(levels[0]);
  const between = interpolations();
  const meshes = [from, to].map(({ velocity }) => velocity.domain);
  const interpolate = between(meshes[0], meshes[1]);
  const fitTravel = travelFitter(fresh);
  const [held, freshHeld] = [old.contact.held, fresh.contact.held];
  const carriers = [
    () => to.velocity.values.set(interpolate(from.velocity.values)),
    pressureTransfer(from, to),
    ...fresh.partFields.list.map((own) => partTransfer(old, fresh, own, between)),
    ...(held ? [onFaces(held.hold, freshHeld!.hold, meshes, between)] : []),
  ];
  if (held) {
    onFaces(held.motion, freshHeld!.motion, meshes, between)();
    fresh.motions = fresh.motions.map((motion) => (Math.abs(motion) > 0.5 ? Math.sign(motion) : 0));
  }
  const latest = levels[0].values;
  const carried: TimeLevel[] = [];
  const corrections: Record<string, number> = {};
  for (const level of levels) {
    old.load(level);
    to.clock.time.value = level.time;
    const moved = interpolate(from.position.values.map((value, k) => value - latest.position[k]));
    to.position.values.set(to.motion.reference.values.map((value, k) => value + moved[k]));
    to.motion.shifts.forEach(({ name, values }) => (values[0] = level.values[name][0] - latest[name][0]));
    fitTravel(moved);
    if (carried.length > 0 && fresh.quality.hasFolded()) break;
    const [volume, gain] = [from.volume(), from.volume() - to.volume()];
    to.inflate(gain);
    corrections.volume ??= Math.abs(gain) / volume;
    for (const carry of carriers) carry();
    for (const part of fresh.bound) part.afterTransfer?.();
    for (const [name, account] of fresh.accounts) {
      const correction = restoreAmounts(account, amountsOf(old.accounts.get(name)), false);
      corrections[name] ??= correction;
    }
    carried.push(saveLevel(fresh.unknowns, level.time));
  }
  old.load(levels[0]);
  fresh.load(carried[0]);
  return { levels: carried, corrections };
}
