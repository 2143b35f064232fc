import { fieldProjection, fieldTransfer, restoreAmount } from '@meniscus/ale';
import type { QuadraticCurve } from '@meniscus/ale';
import { leastJacobian } from '@meniscus/mesh';
import { cells, field, P0, P2, vectorField } from '@meniscus/spaces';
import type { Discretisation } from './discretisation.js';
import { pinnedPressure } from './flow.js';
import { straightEdges } from './motion.js';
import type { Level, Unknowns } from './unknowns.js';

/** Interpolation changes an amount by far less than the tolerance; a change above this share of the whole is a fault. */
const greatestDefect = 0.02;

/**
 * Gives each wall its amount by a shift in its chemical potential, since scaling could take it past full coverage. What
 * that cannot place, beside a front between a full and a bare part, is spread over the vacancies.
 */
function restoreWalls({ unknowns, conservation }: Discretisation, wanted: Record<string, number>): void {
  for (const { side, adsorption, coverage } of unknowns.solutes.flatMap(({ walls }) => walls)) {
    const [name, { max }] = [`wall coverage ${side}`, adsorption.isotherm];
    const adjust = (change: (value: number) => number, least: number): void => {
      const start = coverage.values.slice();
      const amountAfter = (share: number): number => {
        coverage.values.set(start.map((value) => value + share * change(value)));
        return conservation.amounts()[name];
      };
      const [present, most] = [0, 1].map(amountAfter);
      amountAfter(Math.max(least, Math.min(0.5, (wanted[name] - present) / (most - present) || 0)));
    };
    if (max === Infinity) continue;
    adjust((value) => value * (1 - value / max), -1);
    adjust((value) => max - value, 0);
  }
}

/**
 * Gives the inner fluid the velocity of the old inner fluid alone. The sliver that a jumping line takes over held outer
 * fluid that was being squeezed out, and at the inner density its speed would be new kinetic energy.
 */
function keepInnerVelocity(from: Unknowns, to: Unknowns): void {
  const [before, after] = [from, to].map(({ regions }) => vectorField(regions[0].cells, P2));
  const projection = fieldProjection(before, after, 1, { period: to.setting.periodic?.period });
  after.values.set(projection(before.set(from.velocity).values));
  to.velocity.set(after, after.domain);
}

/** Values at the nodes of one curve, read at the points nearest to the nodes of another. */
export function carriedAlong(values: Float64Array, from: QuadraticCurve, to: QuadraticCurve): Float64Array {
  return Float64Array.from({ length: 2 * to.segments + 1 }, (_, node) =>
    from.interpolate(values, from.nearest(...to.at(node / 2))),
  );
}

/**
 * Carries every time level to a new mesh, so that the steps go on at second order. A new node takes the history of the
 * point of the old mesh at which it now lies. Each level keeps its volume segment by segment, and the amount of surfactant
 * in each field. Earlier levels at which the new mesh would be folded are dropped, and so are all of them if
 * the interfaces have `changed`.
 */
export function transferLevels(
  old: Discretisation,
  fresh: Discretisation,
  parameters: readonly Float64Array[],
  levels: readonly Level[],
  changed?: readonly QuadraticCurve[],
): Level[] {
  const [from, to] = [old.unknowns, fresh.unknowns];
  const { setting } = to;
  from.load(levels[0]);
  const options = {
    period: setting.periodic?.period,
    curves: from.curves().map((curve, index) => [curve, to.curves()[index]] as const),
  };
  const onMesh = fieldTransfer(from.velocity, to.velocity, { period: options.period });
  const heaviest = Math.max(...setting.phases.map(({ inertia }) => inertia));
  const density = field(cells(to.mesh), P0);
  for (const { phase, cells: region } of to.regions)
    density.set(Math.max(1e-3, heaviest > 0 ? phase.inertia / heaviest : 1), region);
  const velocity = fieldProjection(from.velocity, to.velocity, density, { period: options.period });
  const pressures = to.regions.map(({ pressure }, index) =>
    fieldTransfer(from.regions[index].pressure, pressure, { period: options.period }),
  );
  const concentrations = to.solutes.map(({ concentration }, index) =>
    fieldTransfer(from.solutes[index].concentration, concentration, options),
  );
  const edges = straightEdges(to);
  const carried: Level[] = [];

  for (const level of changed ? levels.slice(0, 1) : levels) {
    const { values } = level;
    from.load(level);
    const curves = changed ?? from.curves();
    const moved = onMesh(values.position.map((value, k) => value - levels[0].values.position[k]));
    const { coordinates } = to.mesh;
    for (let k = 0; k < moved.length; k++) coordinates[k] = to.reference.values[k] + moved[k];
    to.setCurves(curves.map((curve, index) => curve.through(parameters[index], setting.revolved)));
    for (const [middle, a, b] of edges)
      for (const axis of [0, 1])
        coordinates[2 * middle + axis] = (coordinates[2 * a + axis] + coordinates[2 * b + axis]) / 2;
    if (carried.length > 0 && leastJacobian(to.mesh) <= 0) break;

    to.velocity.values.set(velocity(values.velocity));
    if (changed && to.regions.length > 1) keepInnerVelocity(from, to);
    to.regions.forEach(({ pressure }, index) =>
      pressure.values.set(pressures[index](from.regions[index].pressure.values)),
    );
    const datum = pinnedPressure(to)?.[0] ?? 0;
    for (const { pressure } of to.regions) pressure.values.set(pressure.values.map((value) => value - datum));
    for (const [name, unknown] of Object.entries(to.fields)) {
      if (unknown.space === to.shape.space && unknown !== to.shape) {
        from
          .alongCurves(values[name])
          .map((along, index) => (changed ? carriedAlong(along, options.curves[index][0], changed[index]) : along))
          .forEach((along, index) =>
            to.shapeNodes[index].forEach(
              (node, place) => (unknown.values[node] = curves[index].interpolate(along, parameters[index][place])),
            ),
          );
      } else if (unknown.values.length === 1) unknown.values.set(values[name]);
    }
    to.solutes.forEach(({ concentration, walls }, index) => {
      concentration.values.set(
        concentrations[index](from.solutes[index].concentration.values).map((value) => Math.max(0, value)),
      );
      for (const { adsorption, coverage } of walls) {
        coverage.values.set(
          coverage
            .set(concentration)
            .values.map((value) => adsorption.isotherm.at.coverage(adsorption.affinity * Math.max(0, value))),
        );
      }
    });
    if (to.coverage) {
      const top = Math.max(...values.coverage);
      const ceiling = Math.min(2 * top, (top + setting.problem.surfactant!.isotherm.max) / 2);
      to.coverage.values.set(to.coverage.values.map((value) => Math.max(0, Math.min(ceiling, value))));
    }
    const wanted = old.conservation.amounts();
    restoreWalls(fresh, wanted);
    const present = fresh.conservation.amounts();
    for (const [name, store] of Object.entries(fresh.conservation.stores)) {
      restoreAmount([store.values], present[name], wanted[name], greatestDefect, old.conservation.total(wanted));
    }
    carried.push(to.level(level.time));
  }
  fresh.contacts.forEach(({ motion }, index) => (motion.value = old.contacts[index].motion.value));
  from.load(levels[0]);
  to.load(carried[0]);
  return carried;
}
