import { startsAtRest } from '../meshing/calm.js';
import { CALM, END, STEP } from '../meshing/constants.js';
import { gapsOf, type Front, type InterfaceState } from '../meshing/interface-state.js';
import { meshAround } from '../meshing/layout.js';
import type { Resolution } from '../meshing/resolution.js';
import { setInitial } from '../physics/fields.js';
import { demand } from '../problem/check.js';
import { angleAt } from '../problem/ends.js';
import { sidesAround } from '../problem/outline.js';
import type { Setting } from '../problem/setting.js';
import type { BoundParts } from './coupled.js';
import { Discretisation } from './discretisation.js';

/** Gaps and fronts at the start are found on curves of so many segments, which are still far shorter than cells will be. */
const SURVEY_SEGMENTS = 128;

/** A step in which the fastest thing known at the start hardly moves. The error estimate takes over after three. */
export function firstStep(setting: Setting, resolution: Resolution, isCalm: boolean): number {
  const { ends, phases, tension, length, tolerance, physics } = setting;
  const tipSpeed = END.ejection * setting.startSpeed;
  const atLines = ends.map(({ wall }, index) => {
    if (!wall || isCalm) return Infinity;
    const friction = wall.wetting?.friction;
    const capillarySpeed = tension / (phases[0].viscosity + (typeof friction === 'number' ? friction : 0));
    return (STEP.firstLineMove * resolution.endSize(index, tipSpeed)) / (tipSpeed + capillarySpeed);
  });
  const overall = (STEP.firstMove * tolerance * length) / Math.max(setting.speed, setting.startSpeed);
  return Math.min(overall, physics.firstStep, ...atLines);
}

function startState(setting: Setting, resolution: Resolution, isCalm: boolean): InterfaceState {
  const nodes = Array.from({ length: 2 * SURVEY_SEGMENTS + 1 }, (_, node) => node / 2);
  const curves = setting.startCurves.map((curve) =>
    curve.through(
      nodes.map((place) => (place * curve.segments) / SURVEY_SEGMENTS),
      setting.revolved,
    ),
  );
  const fronts = [...setting.physics.specs.values()].flatMap(({ on, initial, error }): Front[] => {
    if (on !== 'interfaces' || error === 'follows' || typeof initial === 'number') return [];
    return [
      { ...error, values: curves.map((curve) => Float64Array.from(nodes, (place) => initial(...curve.at(place)))) },
    ];
  });
  const sides = sidesAround(setting, curves, 0);
  const state: InterfaceState = {
    isCalm,
    now: 0,
    sides,
    closings: [],
    recession: 0,
    time: firstStep(setting, resolution, isCalm),
    curves,
    gaps: gapsOf(setting, sides, curves),
    fronts,
    speed: isCalm ? CALM.leastSpeed * setting.speed : Math.max(setting.speed, setting.startSpeed),
    tipSpeeds: setting.ends.map(() => END.ejection * setting.startSpeed),
  };
  if (setting.steadyAge === undefined) return state;
  const speed = setting.speed / setting.steadyAge;
  const tipSpeeds = setting.ends.map(({ side }) => setting.boundary.speeds[side].at(0));
  return { ...state, time: setting.length / speed, speed, tipSpeeds };
}

/** The first mesh, with the start values in its fields. */
export function startDiscretisation(setting: Setting, resolution: Resolution): Discretisation {
  if (setting.steadyAge === undefined && startsAtRest(setting)) {
    const calm = withStartValues(setting, resolution, true);
    // The parts may have upset the balance of the clean lines.
    const isBalanced = calm.contacts.every((contact) => {
      const { adhesion, tension } = contact.balance();
      const cosine = Math.cos((angleAt(contact.end, setting.startCurves) * Math.PI) / 180);
      return Math.abs(adhesion / tension - cosine) < CALM.enter * setting.tolerance;
    });
    if (isBalanced) return calm;
  }
  return withStartValues(setting, resolution, false);
}

function withStartValues(setting: Setting, resolution: Resolution, isCalm: boolean): Discretisation {
  const { layout } = meshAround(setting, resolution, startState(setting, resolution, isCalm), setting.startCurves);
  const discretisation = new Discretisation(setting, layout);
  const { velocity, regions, mesh } = discretisation.flow;
  const given = setting.problem.velocity;
  for (const { phase, cells } of given ? regions.toReversed() : []) {
    for (const node of velocity.nodesOn(cells))
      velocity.values.set(given!(mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1], phase.name), 2 * node);
  }
  startParts(discretisation);
  return discretisation;
}

/** Gives the parts' fields their start values. */
export function startParts({ partFields }: BoundParts): void {
  for (const own of partFields.list) {
    setInitial(own);
    const [least, most] = own.spec.bounds ?? [-Infinity, Infinity];
    const isWithin = own.field.values.every((value) => value >= least && value <= most);
    demand(isWithin, `The field "${own.name}"`, `starts outside its bounds, ${least} and ${most}`);
  }
}
