// Necks that close and pieces that leave, where the topology is free.
import { closeNeck, cuspsOf, endPoint, necksOf, regionsOf, withoutCurves } from '@meniscus/interface-curve';
import type { CurvePoint, Neck, Partition, Region, Surgery } from '@meniscus/interface-curve';
import type { FlowFields } from '../flow/fields.js';
import { CUT } from '../meshing/constants.js';
import { anchorOf, angleAt, isSlippery, type Topology } from '../problem/ends.js';
import type { Setting } from '../problem/setting.js';
import type { Change, EventKind } from './change.js';

/** A neck at which the topology can change. */
export interface Closing {
  readonly neck: Neck;
  /** The width at which it does. */
  readonly limit: number;
  /** The speed at which it narrows. */
  readonly speed: number;
  /** The piece that then leaves the domain, if the neck is at an exit. */
  readonly departing?: Region;
}

function isMirror({ problem }: Setting, side: number): boolean {
  return ['axis', 'symmetry'].includes(problem.sides[side].kind);
}

/** The width at which a neck is cut. A mirror line halves it. */
function cutWidth(setting: Setting, side: number | undefined): number {
  return setting.cutLength! * (side !== undefined && isMirror(setting, side) ? 0.5 : 1);
}

function closingSpeed({ velocity, meshNodes, setting, clock }: FlowFields, { curves }: Partition, neck: Neck): number {
  const speedAt = ({ curve, parameter }: CurvePoint): number => {
    const speeds = Array.from(
      meshNodes[curve],
      (node) => velocity.values[2 * node] * neck.across[0] + velocity.values[2 * node + 1] * neck.across[1],
    );
    return curves[curve].interpolate(speeds, parameter);
  };
  const { facing } = neck;
  return (
    speedAt(neck) +
    (typeof facing === 'number' ? setting.boundary.shifts[facing].rateAt(clock.time.value) : -speedAt(facing))
  );
}

/** The necks at which the topology may change, narrowest first. */
export function closingsOf(flow: FlowFields, partition: Partition): Closing[] {
  const { setting } = flow;
  if (setting.cutLength === undefined) return [];
  let regions: Region[] | undefined;
  return necksOf(partition).flatMap((neck): Closing[] => {
    const speed = closingSpeed(flow, partition, neck);
    const { facing, curve, isInner } = neck;
    if (typeof facing !== 'number') return [{ neck, speed, limit: cutWidth(setting, undefined) }];
    const side = setting.problem.sides[facing];
    if (side.exit || side.kind === 'open') {
      regions ??= regionsOf(partition, false);
      const piece = regions.find((region) => region.isInner !== isInner && region.curves.includes(curve));
      const isLoose =
        piece?.sides.every((other) => isMirror(setting, other)) && piece.curves.length < partition.curves.length;
      return isLoose ? [{ neck, speed, limit: CUT.exit * setting.length, departing: piece }] : [];
    }
    return isSlippery(side) || isMirror(setting, facing) ? [{ neck, speed, limit: cutWidth(setting, facing) }] : [];
  });
}

/** The longest step in which no neck closes by much more than is left to its cut. */
export function stepToClosings(closings: readonly Closing[]): number {
  const steps = closings.map(
    ({ neck, limit, speed }) => (CUT.approach * Math.max(neck.width - limit / 2, limit / 4)) / Math.max(0, speed),
  );
  return Math.min(...steps);
}

/** Passive fluid that a change has shut in becomes a bubble: of the parts of one body, only the largest and the open ones stay free. */
function cavitiesAfter({ topology, phases, problem, revolved }: Setting, surgery: Surgery): number[] {
  const cavities = surgery.curves.map(() => -1);
  if (phases.length > 1) return cavities;
  const regions = regionsOf(surgery, revolved).filter(({ isInner }) => !isInner);
  const taken = new Set<number>();
  regions
    .sort((a, b) => b.volume - a.volume)
    .forEach(({ curves, sides }, index) => {
      const earlier = curves.flatMap((curve) => surgery.origins[curve].map((origin) => topology.cavities[origin]));
      const free = earlier.filter((cavity) => cavity < 0);
      const isOpen = sides.some(
        (side) => problem.sides[side].exit || ['open', 'periodic'].includes(problem.sides[side].kind),
      );
      const staysFree = free.length > 0 && (isOpen || free.some((cavity) => !taken.has(cavity)));
      for (const cavity of free) taken.add(cavity);
      for (const curve of curves) cavities[curve] = staysFree ? Math.max(...free) : index;
    });
  return cavities;
}

function topologyAfter(setting: Setting, surgery: Surgery): Topology {
  return { anchors: surgery.ends.map(anchorOf), cavities: cavitiesAfter(setting, surgery) };
}

/** What tells one topology from another. */
function signature(partition: Partition): string {
  const regions = regionsOf(partition, false).map(({ isInner, curves, sides }) => [
    isInner,
    curves.length,
    sides.toSorted(),
  ]);
  return regions.map(String).sort().join(' ');
}

/** The event that a surgery is. One that only trims a sliver or a cusp is none. */
function kindOf(
  setting: Setting,
  partition: Partition,
  { facing, isInner }: Neck,
  surgery: Surgery,
): EventKind | undefined {
  if (signature(partition) === signature(surgery)) return undefined;
  const { ends } = surgery;
  const isOnWall = ({ side }: { side: number }): boolean => setting.problem.sides[side].kind === 'wall';
  if (typeof facing === 'number' && isOnWall({ side: facing })) return isInner ? 'dryOut' : 'touchDown';
  if (!isInner) return 'merge';
  if (ends.filter(isOnWall).length >= setting.ends.filter(isOnWall).length) return 'pinchOff';
  const loose = (of: Partition): number =>
    regionsOf(of, false).filter((region) => region.isInner && !region.sides.some((side) => isOnWall({ side }))).length;
  return loose(surgery) > loose(partition) ? 'liftOff' : 'dryOut';
}

function departure(setting: Setting, partition: Partition, piece: Region): Change {
  const origins = [...partition.curves.keys()].filter((curve) => !piece.curves.includes(curve)).map((curve) => [curve]);
  const rest = { ...withoutCurves(partition, piece.curves), origins };
  return {
    curves: rest.curves,
    origins,
    topology: topologyAfter(setting, rest),
    kind: 'leave',
    departed: { fluid: piece.isInner ? 'inner' : 'outer', curves: piece.curves },
  };
}

/** The change at the first of some necks that can be closed, if any can. */
export function changeAt(
  setting: Setting,
  partition: Partition,
  closings: readonly Pick<Closing, 'neck' | 'departing'>[],
): Change | undefined {
  const options = {
    cutWidth: (side: number | undefined): number => cutWidth(setting, side),
    revolved: setting.revolved,
  };
  for (const { neck, departing } of closings) {
    if (departing) return departure(setting, partition, departing);
    const surgery = closeNeck(partition, neck, options);
    if (!surgery) continue;
    const { curves, origins } = surgery;
    return {
      curves,
      origins,
      topology: topologyAfter(setting, surgery),
      kind: kindOf(setting, partition, neck, surgery),
    };
  }
  return undefined;
}

/** The change that rounds off a cusp far finer than the cutting length, which no step could follow. Those at contact lines are left to them. */
export function blunting(setting: Setting, partition: Partition, margin: number): Change | undefined {
  const { cutLength, ends } = setting;
  if (cutLength === undefined) return undefined;
  const { curves } = partition;
  const lines = ends.filter(({ side }) => !isMirror(setting, side)).map((end) => endPoint(end, curves));
  const spikes = ends.flatMap((end): Neck[] => {
    const angle = angleAt(end, curves);
    if (!isMirror(setting, end.side) || Math.abs(angle - 90) < CUT.spikeAngle) return [];
    const parameter = end.isLast ? curves[end.curve].segments : 0;
    const across = curves[end.curve].normal(parameter);
    return [{ curve: end.curve, parameter, width: 0, across, isInner: angle < 90, facing: end.side }];
  });
  const cusps = [...cuspsOf(partition, margin * CUT.cusp * cutLength, cutLength), ...spikes].filter(
    ({ curve, parameter }) => {
      const [x, y] = curves[curve].at(parameter);
      return lines.every(([lineX, lineY]) => Math.hypot(x - lineX, y - lineY) > CUT.besideLine * cutLength);
    },
  );
  return changeAt(
    setting,
    partition,
    cusps.map((neck) => ({ neck })),
  );
}

/** The volumes of the pieces of inner fluid, the largest first. */
export function pieceVolumes(partition: Partition, revolved: boolean): number[] {
  const pieces = regionsOf(partition, revolved).filter(({ isInner }) => isInner);
  return pieces.map(({ volume }) => volume).sort((a, b) => b - a);
}
