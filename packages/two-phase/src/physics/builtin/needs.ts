import type { PhysicsContext, ResolutionNeeds } from '../api.js';
import { startMonomers, type Chemistry } from './chemistry.js';
import type { Solution } from './types.js';

/** The layer is no thinner than this fraction of the depth over which the kinetics can drain the solution. */
const KINETIC_FRACTION = 0.3;
/** Nor than this times √tolerance of the adsorption depth: until then the interface has taken up under a tolerance of its load. */
const IDLE_FRACTION = 0.1;
/** That last limit is at most this fraction of the steady layer. */
const MOST_IDLE = 0.01;
/** A layer need not be resolved while the kinetics can have exchanged only this many tolerances of the interface's load at the start. */
const NEGLIGIBLE = 0.3;
/** That repays a later remesh if it lasts for this fraction of the capillary time. */
const WORTH_REMESH = 0.01;
/** Micelles break up in a front within the layer, which needs cells of this fraction of it. */
const MICELLE_FRONT = 0.2;
/** Errors in Γ count against at least this fraction of the typical coverage. */
export const LEAST_COVERAGE = 0.02;

/** The thickness of a solution's diffusion layer. It grows as √(Dt) until the flow thins it. */
export function diffusionLayer(
  { capacity }: Chemistry,
  { diffusivity: own, initial, micelles }: Solution,
  { length, tolerance }: PhysicsContext,
  coverage: number,
  kineticDepth: number,
): (time: number, speed: number) => number {
  const diffusivity = micelles ? MICELLE_FRONT ** 2 * own : own;
  const idle = (IDLE_FRACTION * Math.sqrt(tolerance) * capacity * coverage) / initial;
  return (time, speed) => {
    const diffusive = Math.sqrt(diffusivity * Math.min(time, length / speed));
    const steady = Math.sqrt((diffusivity * length) / speed);
    const least = Math.max(KINETIC_FRACTION * kineticDepth, Math.min(idle, MOST_IDLE * steady));
    return Math.max(diffusive, Math.min(steady, least));
  };
}

/** A first step in which the interface takes up a tolerance of its load, and the layer of each solution. */
export function surfactantNeeds(chemistry: Chemistry, context: PhysicsContext): ResolutionNeeds {
  const { layer, capacity, rate } = chemistry;
  const { tolerance } = context;
  const coverage = chemistry.typicalCoverage(context);
  const load = Math.max(LEAST_COVERAGE, typeof chemistry.initial === 'number' ? chemistry.initial / coverage : 1);
  const needs = (rate > 0 ? chemistry.solutions : []).map((solution) => {
    const { diffusivity, affinity, initial } = solution;
    const dissolved = startMonomers(solution);
    const drives = [0, coverage].map((start) => Math.abs(layer.at.rate(start, affinity * dissolved)));
    const kineticTime = coverage / (rate * Math.max(...drives));
    const adsorptionDepth = (capacity * coverage) / Math.max(initial, layer.at.activity(coverage) / affinity);
    const kineticDepth = diffusivity / (capacity * rate * Math.max(affinity, drives[0] / (dissolved || 1)));
    const thickness = diffusionLayer(chemistry, solution, context, coverage, kineticDepth);
    const idleTime = NEGLIGIBLE * tolerance * load * kineticTime;
    const coarseTime = idleTime * context.speed > WORTH_REMESH * context.length ? idleTime : 0;
    return {
      fluid: solution.fluid,
      firstStep: Math.max(tolerance * kineticTime || 0, (tolerance * adsorptionDepth) ** 2 / diffusivity),
      thickness: (time: number, speed: number): number =>
        time < coarseTime ? Math.max(context.length, thickness(time, speed)) : thickness(time, speed),
    };
  });
  return {
    firstStep: Math.min(...needs.map(({ firstStep }) => firstStep)),
    layer: (fluid, time, speed) => needs.find((need) => need.fluid === fluid)?.thickness(time, speed) ?? Infinity,
  };
}
