import type { Scalar } from '@meniscus/expression';
import type { Solution, TwoPhaseProblem } from '@meniscus/two-phase';
import type { DropModel, SolutionModel } from '../model.js';
import { wallSide } from '../setups/box.js';
import { layoutOf } from '../setups/layouts.js';

/** Whether only the right half of the drop is computed: it is round, or a ridge with nothing to tell left from right. */
export function isHalved({ geometry, flow, wall, physics }: DropModel): boolean {
  return geometry === 'axisymmetric' || (!flow.sideways && wall.uniform && !wall.frictionLaw && !physics);
}

function solutionOf(solution: SolutionModel | undefined): Solution | undefined {
  return (
    solution && {
      diffusivity: 1 / solution.Pe,
      affinity: solution.lambda,
      initial: solution.initial,
      cmc: solution.cmc,
    }
  );
}

/** One cap on a wall. */
function capLayout(model: DropModel): Pick<TwoPhaseProblem, 'sides' | 'interfaces' | 'velocity'> {
  const { geometry, domain, drop, flow, wall, surfactant } = model;
  const [halved, revolved] = [isHalved(model), geometry === 'axisymmetric'];
  const [left, right] = [drop.center - (halved ? 0 : domain.halfWidth), drop.center + domain.halfWidth];
  const reservoir = surfactant?.reservoir === 'fixed';
  const sweep = (halved ? 1 : 2) * drop.angle;
  return {
    sides: [
      { from: [left, 0], ...wallSide(wall, flow) },
      { from: [right, 0], kind: halved ? 'symmetry' : 'periodic', reservoir: reservoir && revolved },
      { from: [right, domain.height], kind: 'wall', reservoir },
      { from: [left, domain.height], kind: revolved ? 'axis' : halved ? 'symmetry' : 'periodic' },
    ],
    interfaces: [
      {
        path: (share) => {
          const angle = drop.angle - share * sweep;
          return [
            drop.center + drop.curvatureRadius * Math.sin(angle),
            drop.curvatureRadius * (Math.cos(angle) - Math.cos(drop.angle)),
          ];
        },
      },
    ],
    velocity: drop.impactSpeed > 0 ? (_x, _y, fluid) => [0, fluid === 'inner' ? -drop.impactSpeed : 0] : undefined,
  };
}

/**
 * A case's model as a two-phase problem, in the paper's dimensionless groups. A symmetric cap on a wall is given as its
 * right half. Change the result before you pass it to `twoPhase`, for what a case file cannot say.
 */
export function dropProblem(model: DropModel): TwoPhaseProblem {
  const { geometry, drop, flow, surfactant, scheme, setup } = model;
  return {
    geometry,
    inner: { density: 1, viscosity: 1 / flow.Re },
    outer: flow.passive ? 'passive' : { density: flow.densityRatio, viscosity: flow.viscosityRatio / flow.Re },
    tension: 1 / flow.We,
    acceleration: flow.steady ? flow.acceleration : (time: Scalar) => flow.accelerationAt(time),
    surfactant: surfactant && {
      ...{ isotherm: surfactant.isotherm, elasticity: surfactant.E, diffusivity: 1 / surfactant.PeSurface },
      ...{ initial: surfactant.initialSurface, capacity: surfactant.Da, rate: surfactant.Bi },
      ...{ inner: solutionOf(surfactant.drop), outer: solutionOf(surfactant.ambient) },
      collapseTension: surfactant.collapseTension,
    },
    physics: model.physics,
    tolerance: scheme.name === 'adaptive' ? scheme.tolerance : undefined,
    length: drop.radius,
    ...(setup ? layoutOf(model, setup) : capLayout(model)),
  };
}
