import type { Scalar } from '@meniscus/expression';
import { surfactantMixture, type Solution, type Surfactant, type TwoPhaseProblem } from '@meniscus/two-phase';
import { refuse } from '../case/messages.js';
import { inAmbient } from '../equilibrium/surfactant.js';
import type { DropModel, SolutionModel, SurfactantModel } from '../model.js';
import { wallSide } from '../setups/box.js';
import { layoutOf } from '../setups/layouts.js';

/** Whether only the right half of the drop is computed: it is round, or a ridge with nothing to tell left from right. */
export function isHalved({ geometry, flow, wall, physics, parts, mixture, surfactant }: DropModel): boolean {
  const hasOutputs = physics ?? parts ?? mixture ?? (surfactant?.drop ?? surfactant?.ambient)?.micelles;
  return geometry === 'axisymmetric' || (!flow.sideways && wall.uniform && !wall.frictionLaw && !hasOutputs);
}

function solutionOf(solution: SolutionModel | undefined): Solution | undefined {
  return (
    solution && {
      diffusivity: 1 / solution.Pe,
      affinity: solution.lambda,
      initial: solution.initial,
      cmc: solution.cmc,
      micelles: solution.micelles,
    }
  );
}

function speciesOf(surfactant: SurfactantModel): Omit<Surfactant, 'isotherm'> {
  return {
    ...{ elasticity: surfactant.E, diffusivity: 1 / surfactant.PeSurface },
    ...{ initial: surfactant.initialSurface, capacity: surfactant.Da, rate: surfactant.Bi },
    ...{ inner: solutionOf(surfactant.drop), outer: solutionOf(surfactant.ambient) },
  };
}

function physicsOf({ mixture, parts, physics }: DropModel): TwoPhaseProblem['physics'] {
  if (!mixture && !parts) return physics;
  const species = Object.fromEntries(
    Object.entries(mixture?.species ?? {}).map(([name, each]) => [name, speciesOf(each)]),
  );
  const mixed =
    mixture && surfactantMixture({ species, isotherm: mixture.isotherm, collapseTension: mixture.collapseTension });
  return [mixed ?? [], parts ?? [], physics ?? []].flat();
}

/** One cap on a wall. */
function capLayout(model: DropModel): Pick<TwoPhaseProblem, 'sides' | 'interfaces' | 'velocity'> {
  const { geometry, domain, drop, flow, wall } = model;
  const [halved, revolved] = [isHalved(model), geometry === 'axisymmetric'];
  const [left, right] = [drop.center - (halved ? 0 : domain.halfWidth), drop.center + domain.halfWidth];
  const reservoir = (model.surfactant ?? inAmbient(model))?.reservoir === 'fixed';
  const sweep = (halved ? 1 : 2) * drop.angle;
  return {
    sides: [
      { from: [left, 0], ...wallSide(wall, flow) },
      { from: [right, 0], kind: halved ? 'symmetry' : 'periodic', reservoir: reservoir && revolved, exit: revolved },
      { from: [right, domain.height], kind: 'wall', reservoir, exit: true },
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

/** What a case's model says of its problem in any geometry. */
export function fluidsAndParts(model: DropModel): Pick<
  TwoPhaseProblem,
  'inner' | 'outer' | 'surfactant' | 'physics' | 'tolerance' | 'length'
> & {
  readonly tension: number;
} {
  const { drop, flow, surfactant, scheme } = model;
  return {
    inner: { density: 1, viscosity: 1 / flow.Re },
    outer: flow.passive ? 'passive' : { density: flow.densityRatio, viscosity: flow.viscosityRatio / flow.Re },
    tension: 1 / flow.We,
    surfactant: surfactant && {
      ...speciesOf(surfactant),
      isotherm: surfactant.isotherm,
      collapseTension: surfactant.collapseTension,
    },
    physics: physicsOf(model),
    tolerance: scheme.name === 'adaptive' ? scheme.tolerance : undefined,
    length: drop.radius,
  };
}

/**
 * A case's model as a two-phase problem, in the paper's dimensionless groups. A symmetric cap on a wall is given as its
 * right half. Change the result before you pass it to `twoPhase`, for what a case file cannot say.
 * @throws InputError for a drop in three dimensions, which has {@link spatialProblem}.
 */
export function dropProblem(model: DropModel): TwoPhaseProblem {
  const { geometry, flow, setup } = model;
  if (model.spatial)
    refuse(
      'geometry',
      'is 3d, which has runs and equilibria, but no problem in the plane for steady states and their modes',
    );
  return {
    geometry,
    ...fluidsAndParts(model),
    acceleration: flow.steady ? flow.acceleration : (time: Scalar) => flow.accelerationAt(time),
    ...(setup ? layoutOf(model, setup) : capLayout(model)),
  };
}
