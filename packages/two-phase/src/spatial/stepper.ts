import type { StoppedError } from '@meniscus/core';
import { END, REMESH, WEIGHT } from '../meshing/constants.js';
import { needsNewLayers } from '../meshing/layers.js';
import { Resolution } from '../meshing/resolution.js';
import { stageOf } from '../run/stage.js';
import { firstStep, startParts } from '../run/start.js';
import { Stepping, type Resumption } from '../run/stepping.js';
import { PATTERN } from './constants.js';
import { SpatialDiscretisation } from './discretisation.js';
import { coarseOptions, layoutFor, rimSizeFor, type SpatialLayout, type SpatialPace } from './layout.js';
import { checkMemory } from './memory.js';
import type { SpatialSetting } from './setting.js';
import { spatialStop } from './stops.js';
import { carryLevels } from './transfer.js';
import { compileViews, type SpatialViews } from './views.js';

/** The meshes of a run in three dimensions. */
export class SpatialStepper extends Stepping<SpatialDiscretisation, SpatialViews> {
  readonly #resolution: Resolution;

  constructor(setting: SpatialSetting, saved?: Resumption & { readonly layout: SpatialLayout }) {
    const resolution = new Resolution(setting);
    const step = firstStep(setting, resolution, false);
    if (!saved) checkMemory(setting);
    const { spatial, speed, startSpeed, startVolume, copies } = setting;
    const pace = { time: step, speed: Math.max(speed, startSpeed), recession: 0, lineSpeed: END.ejection * startSpeed };
    const discretisation = new SpatialDiscretisation(
      setting,
      saved?.layout ?? layoutFor(setting, resolution, spatial.shape, pace),
    );
    const stage = stageOf(discretisation, compileViews);
    if (!saved) {
      const { flow } = discretisation;
      flow.inflate(startVolume / copies - flow.volume());
      for (const { phase, cells } of spatial.velocity ? flow.regions.toReversed() : [])
        flow.velocity.set((x, y, z) => spatial.velocity!(x, y, z, phase.name), cells);
      startParts(discretisation);
    }
    super(stage, step, saved);
    this.#resolution = resolution;
  }

  override get setting(): SpatialSetting {
    return this.stage.discretisation.flow.setting;
  }

  #pace(): SpatialPace {
    const { setting, time, progress } = this;
    const { flow, contact } = this.stage.discretisation;
    return {
      time: time + progress.step,
      speed: Math.max(
        WEIGHT.typicalSpeed * flow.meanSize(flow.velocity.values),
        Math.min(setting.speed, setting.length / time),
      ),
      recession: 0,
      lineSpeed: Math.max(...contact.speeds().map(Math.abs)),
    };
  }

  shapeStop(margin: number): StoppedError | undefined {
    const { surface, mesh } = this.stage.discretisation.flow;
    return spatialStop(this.setting.length, this.setting.spatial.cylinder, surface, mesh.coordinates, margin);
  }

  renew(): void {
    const { setting } = this;
    const old = this.stage.discretisation;
    const layout = layoutFor(setting, this.#resolution, old.flow.surface, this.#pace());
    const stage = stageOf(new SpatialDiscretisation(setting, layout), compileViews);
    this.adopt(stage, carryLevels(old, stage.discretisation, this.levels));
  }

  #needsNewMesh(): boolean {
    const { setting, progress } = this;
    const { quality, layout } = this.stage.discretisation;
    if (quality.isWorn(coarseOptions(setting, setting.tolerance).sectors)) return true;
    if (progress.age < REMESH.settledAge) return false;
    const pace = this.#pace();
    const excess = layout.rimSize / rimSizeFor(this.#resolution, pace);
    const mayCoarsen = progress.age >= REMESH.layerAge;
    if (excess > REMESH.youngExcess || (mayCoarsen && excess < 1 / REMESH.layerSurplus)) return true;
    return needsNewLayers(setting, layout, this.#resolution, pace, mayCoarsen);
  }

  /** Takes one step that does not pass `limit`, on a new mesh if it needs one. */
  step(limit: number): void {
    if (this.#needsNewMesh()) this.renew();
    const { isOnPattern } = this.stage.discretisation.contact;
    this.stepWithin(limit, isOnPattern ? (PATTERN.stride * this.setting.length) / this.#pace().lineSpeed : Infinity);
  }
}
