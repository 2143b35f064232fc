import { checkKeys } from '@meniscus/core';
import { math, sum, toScalar } from '@meniscus/expression';
import type { Flow } from '../flow/flow.js';
import type { Materials } from '../flow/materials.js';
import { demand } from '../problem/check.js';
import type { Binding, Bound, Kinematics, Laws } from './api.js';
import type { PartFields } from './fields.js';

const LAW_KEYS = ['tension', 'viscosity', 'massFlux', 'wetting'];
const BOUND_KEYS = [
  'sources',
  'terms',
  'constraints',
  'energy',
  'outputs',
  'ranges',
  'linearise',
  'afterTransfer',
  'dilatation',
  'azimuthal',
  'beforeMeasure',
  'greatestStep',
  'stop',
];

function kinematicsOf(flow: Flow, fields: PartFields): Kinematics {
  const { setting, velocity, meshVelocity, clock, interfaces, cleanTension } = flow;
  const { problem, length, speed, tolerance, startVolume } = setting;
  return {
    ...{ problem, length, speed, tolerance, startVolume, velocity, meshVelocity, clock, interfaces, cleanTension },
    time: clock.time,
    field: (name) => fields.get(name).field,
    fluid: (name) => fields.fluid(name),
    side: (index, name) => flow.side(index, fields.fluid(name)),
    rule: (domain) => flow.rule(domain),
    lines: flow.lines,
  };
}

function checkLaws(laws: Laws, key: string, { setting }: Flow): Laws {
  checkKeys(key, laws, LAW_KEYS);
  const { viscosity = {}, wetting = {}, massFlux } = laws;
  const fluids: readonly string[] = setting.phases.map(({ name }) => name);
  const isByFluid = typeof viscosity === 'object' && Object.keys(viscosity).every((name) => fluids.includes(name));
  demand(isByFluid, `${key}.viscosity`, `must give a factor by the name of a meshed fluid: ${fluids.join(' or ')}`);
  const isByWall =
    typeof wetting === 'object' &&
    Object.keys(wetting).every((side) => setting.problem.sides[Number(side)]?.kind === 'wall');
  demand(isByWall, `${key}.wetting`, 'must give an expression by the number of a wall');
  demand(
    massFlux === undefined || setting.phases[0].density > 0,
    `${key}.massFlux`,
    'needs an inner fluid with a density',
  );
  return laws;
}

function materialsOf(flow: Flow, fields: PartFields, all: readonly Laws[]): Materials {
  const massFlux = sum(all.map((laws) => laws.massFlux ?? 0));
  const viscosities = flow.setting.phases.map(({ name, viscosity }) =>
    all.reduce((product, laws) => math`${product} * ${laws.viscosity?.[name] ?? 1}`, toScalar(viscosity)),
  );
  return {
    relativeTension: sum([1, ...all.map((laws) => laws.tension ?? 0)]),
    viscosities,
    stressViscosities: flow.setting.phases.map(
      ({ inertia, index }) => math`${viscosities[index]} + ${inertia} * ${flow.subgrid?.field ?? 0}`,
    ),
    viscousCells: flow.regions.map(({ phase: { name }, cells }) =>
      all.some((laws) => laws.viscosity?.[name] !== undefined) ? fields.fluid(name) : cells,
    ),
    massFlux,
    volumeFlux: math`${massFlux} / ${flow.setting.phases[0].density || 1}`,
    wetting: (side) => sum(all.map((laws) => laws.wetting?.[side] ?? 0)),
  };
}

/** Takes the laws of all parts, and then their equations. */
export function bindParts(flow: Flow, fields: PartFields): { materials: Materials; bound: Bound[] } {
  const { parts } = flow.setting.physics;
  const kinematics = kinematicsOf(flow, fields);
  const laws = parts.map((part) => checkLaws(part.laws?.(kinematics) ?? {}, `physics "${part.name}": laws`, flow));
  const materials = materialsOf(flow, fields, laws);
  const binding: Binding = {
    ...kinematics,
    tension: math`${flow.cleanTension} * ${materials.relativeTension}`,
    viscosity: (name) => materials.viscosities[name === 'inner' ? 0 : 1] ?? toScalar(0),
    massFlux: materials.massFlux,
  };
  const bound = parts.map((part) => {
    const own = part.bind?.(binding) ?? {};
    const aliases = {
      losses: 'give each loss as an output',
      ...Object.fromEntries(LAW_KEYS.map((key) => [key, 'return it from laws'])),
    };
    checkKeys(`physics "${part.name}": bind`, own, BOUND_KEYS, { aliases });
    for (const source of own.sources ?? [])
      checkKeys(`physics "${part.name}": a source`, source, ['field', 'rate', 'on']);
    return own;
  });
  return { materials, bound };
}
