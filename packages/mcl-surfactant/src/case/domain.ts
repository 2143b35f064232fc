import { capRadius } from '../cap.js';
import { inAmbient, undepleted } from '../equilibrium/surfactant.js';
import type { DomainModel, DropModel } from '../model.js';
import { pointsAround } from '../setups/outlines.js';
import { scheduleOf } from './formulas.js';
import { CASE_LIMITS } from './limits.js';
import { brief, refuse } from './messages.js';
import { DEGREE, sizeKey } from './scales.js';
import type { Values } from './schema.js';

type Contents = Omit<DropModel, 'domain'>;

/** The default distance to the sides and the top, in radii of the drop. Graded meshes make it cheap. */
const CLEARANCE = 20;
/** The same for a drop that may have no angle of rest, and then goes on spreading. */
const FILM_CLEARANCE = 100;

function whyRequired({ scheme, flow, spatial, ...chemistry }: Contents): string | undefined {
  if (scheme.name === 'paper') return 'scheme paper';
  if (flow.sideways && !flow.passive && !spatial) return 'a sideways force';
  if (inAmbient(chemistry)?.reservoir === 'closed') return 'a closed reservoir in the ambient fluid';
  return undefined;
}

/** A distance from the drop at which walls matter neither to the flow nor to diffusion, however it spreads. */
function clearance({ geometry, drop, wall, surfactant, mixture, time }: Contents): number {
  const advancing = Math.max(5 * DEGREE, Math.acos(Math.max(-1, wall.youngCosine - wall.hysteresis)));
  const spread = capRadius(geometry, drop.volume, advancing) * Math.sin(advancing);
  const diffusion = 4 * Math.sqrt(time.end / (inAmbient({ surfactant, mixture })?.ambient!.Pe ?? Infinity));
  const { tension, pull } = undepleted({ wall, surfactant, mixture });
  const mayWetFully = !wall.pinned && wall.youngCosine - wall.hysteresis + pull > tension * Math.cos(5 * DEGREE);
  const flow = Math.max((mayWetFully ? FILM_CLEARANCE : CLEARANCE) * drop.radius, 4 * spread, 4 * drop.contactRadius);
  return Math.max(flow, Math.min(diffusion, 1000 * drop.radius));
}

/** How far the drops reach from the middle of the box, and from its level 0. */
function reachOf(values: Values, length: number, { drop, setup, spatial }: Contents): DomainModel {
  if (!setup) {
    const halfWidth = Math.abs(drop.center) + (drop.angle > Math.PI / 2 ? drop.curvatureRadius : drop.contactRadius);
    return { halfWidth, height: drop.curvatureRadius * (1 - Math.cos(drop.angle)) };
  }
  const gaps = values.bridge ? scheduleOf(values, values.bridge.gap, 'bridge.gap').samples : [];
  const points = [...setup.drops.flatMap(pointsAround), ...gaps.map(([, gap]) => [0, gap / length])];
  const [halfWidth, height] = [0, 1].map((axis) =>
    points.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0),
  );
  const elongation = spatial?.elongation ?? 1;
  return { halfWidth: halfWidth * Math.max(elongation, 1 / elongation), height };
}

/** The box, which must hold the drop. Fills its defaults into `values`. */
export function domainModel(values: Values, length: number, contents: Contents): DomainModel {
  const { drop, setup } = contents;
  if (setup?.custom) {
    const [halfWidth, height] = [0, 1].map((axis) =>
      Math.max(...setup.custom!.sides.map(({ from }) => Math.abs(from[axis]))),
    );
    return { halfWidth, height };
  }
  const needed = reachOf(values, length, contents);
  const reason = whyRequired(contents);
  if (reason && (!values.domain?.halfWidth || !values.domain.height)) {
    const key = !values.domain ? 'domain' : values.domain.height ? 'domain.halfWidth' : 'domain.height';
    refuse(key, `is missing: with ${reason}, its halfWidth and height are part of the answer`);
  }
  const domain = (values.domain ??= {});
  const least = (name: keyof DomainModel): number => (setup ? 2 * needed[name] : 0);
  domain.halfWidth ??= Number(
    (Math.max(least('halfWidth'), Math.abs(drop.center) + clearance(contents)) * length).toPrecision(3),
  );
  domain.height ??= Number((Math.max(least('height'), clearance(contents)) * length).toPrecision(3));
  const model = { halfWidth: domain.halfWidth / length, height: domain.height / length };
  for (const name of ['halfWidth', 'height'] as const) {
    if (model[name] <= needed[name] * (1 + 1e-9)) {
      const keys = `drop.${sizeKey(values.drop)}${name === 'halfWidth' && drop.center ? ' and drop.center' : ''}`;
      refuse(
        `domain.${name}`,
        `is ${brief(domain[name]!)}, but ${setup ? 'the liquid' : `the drop of ${keys}`} reaches ${brief(needed[name] * length)}: it is larger than its box`,
      );
    }
    if (model[name] > CASE_LIMITS.domainSize * drop.radius) {
      refuse(
        `domain.${name}`,
        `is ${brief(model[name] / drop.radius)} times the drop’s radius, and the limit is ${CASE_LIMITS.domainSize}`,
      );
    }
  }
  return model;
}
