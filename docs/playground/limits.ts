// How far a slider may take a case. Typed values are not held to this.
import { equilibrium, parseCase, readCase, type Equilibrium, type ResolvedCase } from 'meniscus/mcl-surfactant';

/** The least tension, as a fraction of the clean one. A moving contact line compresses the layer and lowers it further. */
const LEAST_TENSION = 0.3;
/** The greatest fraction of its box that a drop may fill, which leaves room for it to overshoot. */
const BOX_FILL = 0.8;
/** The angles of rest, in degrees, beyond which a drop that overshoots lifts off. */
const GREATEST_ANGLE = 150;
/** Scheme paper never remeshes, so its angles must stay within this range, in degrees. */
const PAPER_ANGLES = [35, 130];
/** The greatest splashing parameter of an impact, √We Re^¼. Past it, the drop flattens into a sheet that breaks. */
const GREATEST_SPLASH = 45;
/** A cap that starts below this angle, in degrees, is punched through at its middle past both of these numbers. */
const PUNCTURE = { angle: 150, weber: 3.5, reynolds: 500 };
const DEGREE = Math.PI / 180;

/** The greatest coverage, and its tension over the clean one: at the start, or in equilibrium with the undepleted solution. */
export function leastTension({ model: { surfactant, mixture } }: ResolvedCase): { tension: number; coverage: number } {
  if (!surfactant)
    return { tension: mixture ? Math.min(mixture.startTension, mixture.restingTension) : 1, coverage: 0 };
  const { isotherm, E, initialSurface, collapseTension = -Infinity } = surfactant;
  const solution = surfactant.drop ?? surfactant.ambient;
  const activity = solution ? solution.lambda * Math.min(solution.initial, solution.cmc ?? Infinity) : 0;
  const coverage = Math.max(initialSurface, isotherm.at.coverage(activity));
  return { tension: Math.max(collapseTension, 1 - E * isotherm.at.pressure(coverage)), coverage };
}

/** `equilibrium` takes no mixture. A pendant drop of one hangs like a clean drop at the mixture's least tension. */
function standInOf(resolved: ResolvedCase): ResolvedCase {
  const { model, scales } = resolved;
  if (!model.mixture || model.setup?.kind !== 'pendant') return resolved;
  const cleanTension = `${leastTension(resolved).tension * scales.tension} N/m`;
  return parseCase(resolved.case, { set: { surfactants: null, mixture: null, 'drop.start': 'cap', cleanTension } });
}

/** The state of rest, unless the case has none that can be computed, as under a force that changes. */
function restOf(resolved: ResolvedCase): Equilibrium | undefined {
  try {
    return equilibrium(standInOf(resolved));
  } catch {
    return undefined;
  }
}

/** The reasons why a valid case is likely to stop before its end, as clauses. */
export function obstaclesOf(resolved: ResolvedCase): string[] {
  const { drop, domain, flow, scheme, wall, surfactant, setup } = resolved.model;
  const { length } = resolved.scales;
  const rest = restOf(resolved);
  const startWidth = drop.angle > Math.PI / 2 ? drop.curvatureRadius : drop.contactRadius;
  const width = Math.abs(drop.center) + Math.max(startWidth, (rest?.contactRadius ?? 0) / length);
  const height = Math.max(drop.curvatureRadius * (1 - Math.cos(drop.angle)), (rest?.height ?? 0) / length);
  const angles = [drop.angle / DEGREE, rest?.angle ?? 90];
  const weber = flow.We * drop.impactSpeed ** 2 * 2 * drop.radius;
  const reynolds = flow.Re * drop.impactSpeed * 2 * drop.radius;
  const mayBreak = setup?.topology === 'free';
  const isPunctured = angles[0] < PUNCTURE.angle && weber > PUNCTURE.weber && reynolds > PUNCTURE.reynolds;
  const obstacles = {
    'the tension comes near zero': !(leastTension(resolved).tension >= LEAST_TENSION),
    'the drop spreads to a film': rest?.state === 'film',
    'the drop falls or slides away': rest?.state === 'falls' && !mayBreak,
    'the drop lifts off the wall': rest?.state === 'liftOff' || (!mayBreak && (rest?.angle ?? 0) > GREATEST_ANGLE),
    'the impact is violent enough to break the drop':
      isPunctured || Math.sqrt(weber * Math.sqrt(reynolds)) > GREATEST_SPLASH,
    'micelles beside an adsorbing wall slow the run to a crawl':
      wall.adsorption !== undefined && (surfactant?.drop?.initial ?? 0) > (surfactant?.drop?.cmc ?? Infinity),
    'the drop outgrows its box': width > BOX_FILL * domain.halfWidth || height > BOX_FILL * domain.height,
    'the mesh of scheme paper folds':
      scheme.name === 'paper' && angles.some((angle) => angle < PAPER_ANGLES[0] || angle > PAPER_ANGLES[1]),
  };
  return Object.entries(obstacles).flatMap(([clause, applies]) => (applies ? [clause] : []));
}

/**
 * The notch nearest to `target`, on the way from `start`, whose case is valid and can be expected to finish. An obstacle
 * that the present case already has, by a typed value, does not count.
 *
 * @param caseAt - The case's text with the slider at a notch.
 * @returns No notch if the slider cannot move that way at all, and the error or the obstacle if it stops short.
 */
export function reachableNotch(
  present: ResolvedCase,
  start: number,
  target: number,
  caseAt: (notch: number) => string,
): { notch?: number; obstacle?: unknown } {
  const accepted = obstaclesOf(present);
  const obstacleAt = (notch: number): unknown => {
    try {
      return obstaclesOf(readCase(caseAt(notch))).find((clause) => !accepted.includes(clause));
    } catch (error) {
      return error;
    }
  };
  let obstacle = obstacleAt(target);
  if (obstacle === undefined) return { notch: target };
  let near = start;
  let far = target;
  while (Math.abs(far - near) > 1) {
    const middle = Math.round((near + far) / 2);
    const found = obstacleAt(middle);
    if (found === undefined) near = middle;
    else far = middle;
    obstacle = found ?? obstacle;
  }
  return { notch: near === start ? undefined : near, obstacle };
}
