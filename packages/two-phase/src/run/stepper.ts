import { saveLevel } from '@meniscus/assembly';
import { NumericalError, type StoppedError } from '@meniscus/core';
import type { Change } from '../events/change.js';
import { passesRelease, stepToEdges } from '../events/corners.js';
import { shapeStop } from '../events/stops.js';
import { closingsOf, pieceVolumes, stepToClosings } from '../events/topology.js';
import { isCalm } from '../meshing/calm.js';
import { CALM, CUT } from '../meshing/constants.js';
import { gapsOf, stateAfter, type Front, type InterfaceState } from '../meshing/interface-state.js';
import { withoutKinks } from '../meshing/kinks.js';
import { meshAround } from '../meshing/layout.js';
import { Resolution } from '../meshing/resolution.js';
import { transferLevels } from '../meshing/transfer.js';
import { demand } from '../problem/check.js';
import { withTopology, type Setting } from '../problem/setting.js';
import { Discretisation } from './discretisation.js';
import type { Profile } from './measures.js';
import { typicalSpeed } from './norms.js';
import { stageOf } from './stage.js';
import { firstStep, startDiscretisation } from './start.js';
import { progressOf, type TwoPhaseState } from './state.js';
import { Stepping } from './stepping.js';
import { compileProfiles } from './views.js';

/** The meshes and the changes of topology of a run in two dimensions. */
export class Stepper extends Stepping<Discretisation, Profile[]> {
  resolution: Resolution;

  /** @param isExtended - Whether the setting has other multipliers than the state was saved with. */
  constructor(start: Setting, state?: TwoPhaseState, isExtended = false) {
    let saved = state && { ...state, progress: progressOf(state) };
    const topology = state?.layout.topology;
    const fits = topology?.anchors.every(({ side }) => side < start.problem.sides.length) ?? true;
    demand(fits, 'state', 'was saved for another problem');
    const setting = withTopology(start, topology);
    const resolution = new Resolution(setting);
    const discretisation = state ? new Discretisation(setting, state.layout) : startDiscretisation(setting, resolution);
    if (saved && isExtended) {
      const [{ time, values: known }] = saved.levels;
      const values = Object.entries(saveLevel(discretisation.unknowns, 0).values).map(([name, own]) => [
        name,
        known[name] ?? own,
      ]);
      saved = { ...saved, levels: [{ time, values: Object.fromEntries(values) }] };
    }
    super(
      stageOf(discretisation, compileProfiles),
      firstStep(setting, resolution, discretisation.layout.isCalm === true),
      saved,
    );
    this.resolution = resolution;
    if (state?.version === 1)
      this.progress.ledgers = this.stage.conservation.withInflow(this.progress.ledgers, this.levels);
  }

  shapeStop(margin: number): StoppedError | undefined {
    return shapeStop(this.stage.discretisation, this.interfaceState(), margin);
  }

  /** The interfaces as they are now, and what the next step needs resolved. */
  interfaceState(): InterfaceState {
    const { setting, time } = this;
    const { flow, partFields, contacts, layout } = this.stage.discretisation;
    const partition = flow.partition();
    const { sides, curves } = partition;
    const fronts = partFields.list.flatMap(({ field, spec: { on, error } }): Front[] =>
      on === 'interfaces' && error !== 'follows' ? [{ ...error, values: flow.alongCurves(field.values) }] : [],
    );
    const speed = typicalSpeed(flow);
    const tipSpeeds = setting.ends.map((end) => contacts.find((contact) => contact.end === end)?.speed ?? 0);
    const wasCalm = layout.isCalm === true;
    // A start from rest is slow at first, whatever follows.
    const earliest = Math.max((CALM.earliest * setting.length) / setting.speed, CALM.again * this.progress.stirredTime);
    const mayBeCalm = wasCalm || time > earliest;
    const calm = mayBeCalm && isCalm(setting, curves, Math.max(speed, ...tipSpeeds.map(Math.abs)), wasCalm);
    return {
      now: time,
      time: time + this.progress.step,
      sides,
      curves,
      gaps: gapsOf(setting, sides, curves),
      closings: closingsOf(flow, partition),
      fronts,
      speed: Math.max(speed, calm ? CALM.leastSpeed * setting.speed : Math.min(setting.speed, setting.length / time)),
      tipSpeeds,
      recession: this.integrals.recession,
      isCalm: calm,
    };
  }

  /** Makes a new mesh for the present interfaces, or for those after a change, which have no history. If none fits, kinks are smoothed. */
  remesh(state: InterfaceState, changed?: Change): void {
    try {
      this.#remesh(state, changed);
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      const curves = withoutKinks((changed ?? state).curves, this.setting.revolved);
      if (!curves) throw error;
      this.stage.discretisation.load(this.levels[0]);
      this.#remesh(state, { ...changed, curves });
    }
  }

  #remesh(state: InterfaceState, changed?: Change): void {
    const { progress, integrals } = this;
    const setting = withTopology(this.setting, changed?.topology);
    const resolution = changed?.topology ? new Resolution(setting) : this.resolution;
    const { layout, parameters } = meshAround(
      setting,
      resolution,
      changed ? stateAfter(this.setting, setting, state, changed) : state,
    );
    const stage = stageOf(new Discretisation(setting, layout), compileProfiles);
    const carried = transferLevels(this.stage.discretisation, stage.discretisation, parameters, this.levels, changed);
    if (this.stage.discretisation.layout.isCalm && !layout.isCalm) progress.stirredTime = this.time;
    this.adopt(stage, carried);
    this.resolution = resolution;
    if (changed?.topology) this.#record(changed, this.integrals.flow.energy - integrals.flow.energy);
  }

  /** Notes a change of topology that has just been made, and starts the steps anew. */
  #record({ kind, departed }: Change, energy: number): void {
    const { setting, progress, stage, time } = this;
    const { tension, phases, cutLength, length, tolerance, revolved } = setting;
    progress.changedStep = progress.steps;
    progress.startEnergy += energy;
    if (departed) progress.ledgers = stage.conservation.afterDeparture(progress.ledgers);
    if (kind)
      progress.events = [
        ...progress.events,
        { time, kind, volumes: pieceVolumes(stage.discretisation.flow.partition(), revolved) },
      ];
    if (departed) return;
    const size = kind ? cutLength! : tolerance * length;
    const times = phases.map(
      ({ inertia, viscosity }) => Math.sqrt((inertia * size ** 3) / tension) + (viscosity * size) / tension,
    );
    progress.step = Math.min(progress.step, CUT.firstStep * Math.max(...times));
  }

  renew(): void {
    this.remesh(this.interfaceState());
  }

  /** Takes one step from `state` that does not pass `limit`. If it throws, the fields must be loaded from the latest level. */
  step(limit: number, state: InterfaceState): void {
    const { setting } = this;
    const forWaves = this.stage.discretisation.layout.isCalm ? Infinity : this.resolution.greatestStep(this.time);
    this.stepWithin(limit, Math.min(forWaves, stepToClosings(state.closings), stepToEdges(setting, state)), () => {
      const { held, flow } = this.stage.discretisation;
      return held.length > 0 && passesRelease(setting, held, state.curves, flow.curves());
    });
  }
}
