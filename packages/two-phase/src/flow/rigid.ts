import { dot, math, toVector } from '@meniscus/expression';
import { cells, globalField } from '@meniscus/spaces';
import type { PlanePoint } from '@meniscus/interface-curve';
import { bodiesOf } from './bodies.js';
import { outwardNormal } from '../problem/ends.js';
import type { Side } from '../problem/types.js';
import type { Equations } from './equations.js';
import type { FlowFields } from './fields.js';
import { CELL_RULE } from './flow.js';

function isFrictionless(side: Side): boolean {
  if (side.kind !== 'wall') return side.kind !== 'open' && side.kind !== 'inflow';
  if (side.through) return false;
  const { friction, hysteresis, pinned, adsorption } = side.wetting ?? {};
  return (
    [side.slipLength].flat().every((length) => length === Infinity) && !(friction || hysteresis || pinned || adsorption)
  );
}

/**
 * Without inertia, nothing sets the rigid motion of a body of fluid that no side holds back. Multipliers make it zero in
 * the mean, as it stays in a fluid that starts at rest.
 */
export function rigidMotionEquations(flow: FlowFields): Equations {
  const { setting, mesh, velocity, meshNodes, interfaces } = flow;
  if (setting.phases.some(({ inertia }) => inertia > 0)) return { terms: [], constraints: [] };
  const gas = new Set(flow.gas && mesh.regions.get('outer'));
  const body = bodiesOf(
    mesh.nodeCount,
    mesh.cells.filter((_, at) => !gas.has(Math.floor(at / 6))),
    mesh.periodic,
  );
  const conditions = [...new Set(meshNodes.map(([node]) => body[node]))].flatMap((root, index) => {
    const { sides } = setting.problem;
    const touched = [...sides.keys()].filter((side) => flow.side(side).vertices.some((node) => body[node] === root));
    const isHeld = setting.ends.some((end) => end.corner !== undefined && body[flow.endNode(end)] === root);
    if (isHeld || !touched.every((side) => isFrictionless(sides[side]))) return [];
    const guides = touched.filter((side) => sides[side].kind !== 'periodic').map((side) => setting.directions[side]);
    if (setting.revolved) guides.push([0, 1]);
    const isAlongAll = (direction: PlanePoint): boolean =>
      guides.map(outwardNormal).every(([x, y]) => Math.abs(x * direction[0] + y * direction[1]) < 1e-12);
    const modes = (
      guides.length > 0
        ? guides.slice(0, 1).filter(isAlongAll)
        : [
            [1, 0],
            [0, 1],
          ]
    ).map((mode) => toVector(mode));
    const [x, y] = interfaces.position;
    if (touched.length === 0 && !setting.revolved)
      modes.push(toVector([math`-${y} / ${setting.length}`, math`${x} / ${setting.length}`]));
    const fluid = cells(mesh).filter((cell) => !gas.has(cell) && body[mesh.cells[6 * cell]] === root);
    return modes.map((mode, k) => {
      const force = globalField(mesh, `rigid ${index} ${k}`);
      const term = fluid.integral(
        math`${force} * ${dot(mode, velocity.test)} + ${force.test} * ${dot(mode, velocity)}`,
        CELL_RULE,
      );
      return { force, term };
    });
  });
  return { terms: conditions.map(({ term }) => term), constraints: [], unknowns: conditions.map(({ force }) => force) };
}
