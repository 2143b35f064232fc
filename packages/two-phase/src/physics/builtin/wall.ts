import { cellAxes } from '@meniscus/ale';
import { checkKeys, InputError } from '@meniscus/core';
import { dot, frozen, math, vectorMath, type Scalar } from '@meniscus/expression';
import { surfaceGrad, type Integral } from '@meniscus/spaces';
import type { Binding, Physics } from '../api.js';
import { BUDGET, Chemistry, monomers, requireIsotherm, startMonomers } from './chemistry.js';
import { requireNumber } from './checks.js';
import { diffusionLayer } from './needs.js';
import { spikeDamping } from './spikes.js';
import { AT_NODES } from './tangents.js';
import type { Solution, Surfactant, WallAdsorption } from './types.js';

const LUMPED = { rule: 'simpson' } as const;
/** Upwinding on the wall: its fraction of speed × cell size, and the relative and absolute changes of activity that are rough. */
const UPWIND = { strength: 0.25, relativeSquared: 0.1, absolute: 1e-3 };

/**
 * Surfactant on a wall moves with the wall, and is in equilibrium with the solution beside it. Nothing smooths it, and near
 * full coverage a small overshoot is a large one in Φ. So it is lumped at the nodes, and upwinded where Φ is rough.
 */
function wallTerms(
  on: Binding,
  side: number,
  adsorption: WallAdsorption,
  solution: Solution,
  load: number,
): Integral[] {
  const coverage = on.field(`wall coverage ${side}`);
  const concentration = on.field('inner concentration');
  const { domain: wall } = coverage;
  const { test } = concentration;
  const given = on.problem.sides[side];
  const { speed = 0 } = given.kind === 'wall' ? given : {};
  // The wall's facets have the fluid on their left, so their tangent runs as the side does.
  const own =
    speed === 0
      ? wall.position.map(() => 0)
      : vectorMath`${typeof speed === 'number' ? speed : speed(on.time)} * ${wall.tangent}`;
  const relative = vectorMath`${own} - ${on.meshVelocity}`;
  const activity: Scalar = math`${adsorption.affinity} * ${monomers(solution, concentration)}`;
  const flux = cellAxes(wall).reduce(
    (rest, { size, direction, part }) => {
      const change = math`(${size} * ${dot(surfaceGrad(activity), direction)})^2`;
      const roughness = math`${change} / (${change} + ${UPWIND.relativeSquared} * ${activity}^2 + ${UPWIND.absolute ** 2})`;
      const upwind = math`${UPWIND.strength} * ${frozen(math`${size} * abs(${part(relative)})`)} * ${roughness}`;
      return vectorMath`${rest} - ${upwind} * ${dot(surfaceGrad(coverage), direction)} * ${direction}`;
    },
    vectorMath`${coverage} * ${relative}`,
  );
  return [
    ...on.clock.rateOfIntegral(wall, (at) => math`${load} * ${at(coverage)} * ${test}`, LUMPED),
    wall.integral(math`-${load} * dot(${flux}, ${surfaceGrad(test)})`, on.rule(wall)),
    wall.integral(math`${adsorption.isotherm.rate(coverage, activity)} * ${coverage.test}`, AT_NODES),
  ];
}

/**
 * Surfactant on the wetted part of a wall, in local equilibrium with the solution in the inner fluid. Its surface pressure
 * adds to the wall's pull on the contact line. Its field is `wall coverage` and the number of the side.
 * @param options - Those that the `surfactant` part was given.
 * @param side - The number of the wall among the problem's sides.
 */
export function wallAdsorption(options: Surfactant, side: number, adsorption: WallAdsorption): Physics {
  const key = `sides.${side}.wetting.adsorption`;
  checkKeys(key, adsorption, ['isotherm', 'capacity', 'affinity'], { aliases: { ratio: 'capacity' } });
  const { isotherm, capacity, affinity } = adsorption;
  const chemistry = new Chemistry(options);
  const solution = chemistry.solutions.find(({ fluid }) => fluid === 'inner');
  if (!solution) throw new InputError(`${key} needs surfactant.inner.`, { key });
  requireIsotherm(isotherm, `${key}.isotherm`);
  requireNumber(capacity, `${key}.capacity`, 'or zero');
  requireNumber(affinity, `${key}.affinity`, 'positive');
  const name = `wall coverage ${side}`;
  const load = chemistry.capacity * capacity;
  const strength = chemistry.elasticity * capacity;
  const coverageBeside = (bulk: number): number =>
    isotherm.at.coverage(affinity * Math.min(bulk, solution.cmc ?? Infinity));
  // Beside a spike of micelles, an error in Φ that is nothing to the solution can be the wall's whole load.
  const followsSolution = solution.cmc === undefined;
  return {
    name: `adsorption on side ${side}`,
    dissipative: true,
    fields: {
      [name]: {
        on: { wall: side },
        initial: coverageBeside(startMonomers(solution)),
        transfer: followsSolution ? 'reset' : 'interpolate',
        error: followsSolution ? 'follows' : { scale: coverageBeside(Infinity) },
        bounds: [0, isotherm.max],
        holds: { budget: BUDGET, weight: load },
      },
    },
    resolution(context) {
      const thickness = diffusionLayer(chemistry, solution, context, chemistry.typicalCoverage(context), 0);
      return { layer: (fluid, time, speed) => (fluid === 'inner' ? thickness(time, speed) : Infinity) };
    },
    laws: (on) => ({ wetting: { [side]: math`${strength} * ${isotherm.pressure(on.field(name))}` } }),
    bind(on) {
      const coverage = on.field(name);
      const density = math`${isotherm.energy(coverage)} + ${coverage} * ${Math.log(solution.affinity / affinity)}`;
      return {
        // With instant kinetics, the surfactant's own part damps spikes.
        terms: [
          wallTerms(on, side, adsorption, solution, load),
          chemistry.rate < Infinity ? spikeDamping(on, 'inner', solution) : [],
        ],
        energy: coverage.domain.integral(math`${on.cleanTension} * ${strength} * ${density}`, LUMPED),
        azimuthal: () => [],
        // A moving line fills or drains the solution beside it without limit.
        ranges: () => ({ 'inner concentration': [0, Infinity] }),
        afterTransfer() {
          if (followsSolution)
            coverage.values.set(coverage.set(on.field('inner concentration')).values.map(coverageBeside));
        },
      };
    },
  };
}
