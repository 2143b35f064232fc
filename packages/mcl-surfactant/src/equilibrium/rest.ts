import { baseArea, capArea } from '../cap.js';
import type { DropModel, SurfactantModel } from '../model.js';
import { stretchedArea } from '../setups/outlines.js';
import { restOnPattern } from './pattern.js';
import { findRoot } from '@meniscus/core';
import { capShape } from './shape.js';
import { activityOf, layerOf, tensionAt, wallLoad } from './surfactant.js';
import { pinned, wettingAt, type Branch, type Forces, type Rest, type Wetting } from './wetting.js';

type RestAt = (surface: number, bulk: number) => Rest;

/** A coverage that stands for one without bound. */
const THICKEST_LAYER = 1e12;

const TRIAL_SHARES = [0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 0.99];

/**
 * The state in which a pool of surfactant is all accounted for. `surplus` is what a state holds beyond the pool, and
 * rises with the concentration from 0 to `most`. An interface without bound holds any amount, so where the balance
 * would need more than the last drop that rests can hold, the drop does not rest.
 */
function balance(stateAt: (concentration: number) => Rest, surplus: (rest: Rest) => number, most: number): Rest {
  const states = new Map<number, Rest>();
  const excess = (concentration: number): number => {
    const rest = states.get(concentration) ?? stateAt(concentration);
    states.set(concentration, rest);
    return rest.shape ? surplus(rest) : Infinity;
  };
  // A drop that falls when it is clean may hang on once surfactant has spread it.
  const fallsClean = excess(0) === Infinity && states.get(0)!.state === 'falls';
  const start = most * (fallsClean ? (TRIAL_SHARES.find((share) => excess(share * most) < 0) ?? 0) : 0);
  let [below, above] = [start, most];
  /** The state without a shape that the bracket has closed on. Shapes are dear there, and need few digits. */
  const edge = (): Rest | undefined => {
    const beyond = states.get(above);
    const closed = above - below <= (beyond?.state === 'falls' ? 1e-4 : 1e-9) * above;
    return closed && !beyond?.shape ? beyond : undefined;
  };
  const residual = (concentration: number): number => {
    const value = excess(concentration);
    if (value < 0) below = Math.max(below, concentration);
    else above = Math.min(above, concentration);
    return edge() ? 0 : value;
  };
  const root = findRoot(residual, start, most, 1e-13);
  return edge() ?? states.get(root)!;
}

function startArea(model: DropModel): number {
  const { geometry, drop, spatial } = model;
  if (spatial && spatial.elongation !== 1) return stretchedArea(model.setup!.drops[0].outline, spatial.elongation);
  return drop.area ?? capArea(geometry, drop.curvatureRadius, drop.angle);
}

/** What the wall holds in a state of rest, and at the start, per Da. */
function onWall(model: DropModel, bulk: number, contactRadius: number): number {
  return wallLoad(model, bulk).excess * baseArea(model.geometry, contactRadius);
}

/** The interface keeps its own surfactant, and the drop shares its own with the wall. */
function withoutExchange(model: DropModel, surfactant: SurfactantModel, restAt: RestAt): Rest {
  const { geometry, drop, wall } = model;
  const adsorbed = surfactant.initialSurface * startArea(model);
  // No interface is smaller than the hemisphere's.
  const most = Math.min(
    adsorbed / capShape(geometry, drop.volume, Math.PI / 2).area,
    layerOf(surfactant).max * (1 - 1e-14),
  );
  const beside = (bulk: number): Rest =>
    balance(
      (surface) => restAt(surface, bulk),
      (rest) => rest.surface * rest.shape!.area - adsorbed,
      most,
    );
  const initial = (surfactant.drop ?? surfactant.ambient)?.initial ?? 0;
  if (!wall.adsorption || (surfactant.reservoir === 'fixed' && !surfactant.ambient)) return beside(initial);
  const held = (bulk: number, radius: number): number =>
    drop.volume * bulk + surfactant.Da * onWall(model, bulk, radius);
  const total = held(initial, drop.contactRadius);
  return balance(beside, (rest) => held(rest.bulk, rest.shape!.contactRadius) - total, total / drop.volume);
}

/** The solutions, the interface and the wall come to one activity. */
function withExchange(model: DropModel, surfactant: SurfactantModel, restAt: RestAt): Rest {
  const { geometry, drop, domain } = model;
  const { Da, ambient } = surfactant;
  const solution = (surfactant.drop ?? ambient)!;
  const { lambda } = solution;
  const stateAt = (bulk: number): Rest => {
    const coverage = layerOf(surfactant).at.coverage(activityOf(solution, bulk));
    // A collapsed layer has a greatest activity, and takes up whatever would raise the solution's beyond it.
    return restAt(Math.min(coverage, THICKEST_LAYER), bulk);
  };
  if (surfactant.reservoir === 'fixed') {
    const far = (ambient ?? surfactant.drop)!;
    return stateAt(far.initial * (far.lambda / lambda));
  }
  const beyondRim =
    model.setup?.kind === 'pendant' ? baseArea(geometry, domain.halfWidth) - baseArea(geometry, drop.contactRadius) : 0;
  const ambientVolume = (baseArea(geometry, domain.halfWidth) + beyondRim) * domain.height - drop.volume;
  const room = (surfactant.drop ? drop.volume : 0) + (ambient ? (ambientVolume * lambda) / ambient.lambda : 0);
  const initial = surfactant.drop?.initial ?? 0;
  const adsorbed = surfactant.initialSurface * startArea(model) + onWall(model, initial, drop.contactRadius);
  const total = drop.volume * initial + ambientVolume * (ambient?.initial ?? 0) + Da * adsorbed;
  const surplus = ({ bulk, surface, shape }: Rest): number =>
    room * bulk + Da * (surface * shape!.area + onWall(model, bulk, shape!.contactRadius)) - total;
  return balance(stateAt, surplus, total / room);
}

/** How a drop lies under a steady acceleration normal to the wall, with the surfactant as it is at the start. */
export function startRest(model: DropModel, acceleration: number): Wetting {
  const { flow, surfactant, wall } = model;
  const surface = surfactant?.initialSurface ?? 0;
  const bulk = surfactant?.drop?.initial ?? 0;
  const weight = [0, flow.We * (1 - flow.densityRatio) * acceleration] as const;
  const forces = {
    tension: model.mixture?.startTension ?? tensionAt(model, surface),
    pull: wallLoad(model, bulk).pull,
    weight,
  };
  if (wall.uniform || wall.pinned) return wettingAt(model, forces, 'nearest');
  return restOnPattern(model, (radius) => ({ ...pinned(model, forces, radius), ...forces, surface, bulk }));
}

/** The state in which the surfactant is all accounted for, given how the drop lies under any forces. */
export function balancedRest(model: DropModel, weight: Forces['weight'], lie: (forces: Forces) => Wetting): Rest {
  const { surfactant } = model;
  const restAt: RestAt = (surface, bulk) => {
    const forces = { tension: tensionAt(model, surface), pull: wallLoad(model, bulk).pull, weight };
    return { ...lie(forces), ...forces, surface, bulk };
  };
  if (!surfactant) return restAt(0, 0);
  return (surfactant.Bi > 0 ? withExchange : withoutExchange)(model, surfactant, restAt);
}

/** The state in which a drop comes to rest under a steady acceleration. */
export function restState(model: DropModel, acceleration: readonly [number, number], branch: Branch = 'nearest'): Rest {
  const { flow, wall } = model;
  // Periodic sides leave no pressure gradient along the wall, so there is no buoyancy that way.
  const weight = [flow.We * acceleration[0], flow.We * (1 - flow.densityRatio) * acceleration[1]] as const;
  if (wall.uniform || wall.pinned) return balancedRest(model, weight, (forces) => wettingAt(model, forces, branch));
  return restOnPattern(model, (radius) => balancedRest(model, weight, (forces) => pinned(model, forces, radius)));
}
