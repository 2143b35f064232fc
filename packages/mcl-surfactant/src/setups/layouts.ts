// The sides and interfaces of each set-up.
import type { PlanePoint } from '@meniscus/interface-curve';
import { derivative, math, substitute, variable, type Scalar } from '@meniscus/expression';
import type { TwoPhaseProblem } from '@meniscus/two-phase';
import type { DropModel, SetupModel, StartDrop } from '../model.js';
import { farSide, floor, interfaceOf, sidesOf, SOLID, upsideDown, wallSide, type Half, type Lining } from './box.js';
import { distanceFrom } from './outlines.js';

type Layout = Pick<TwoPhaseProblem, 'sides' | 'interfaces'> & Partial<TwoPhaseProblem>;

const AXIS = { kind: 'axis' } as const;

function startVelocity(drops: readonly StartDrop[]): TwoPhaseProblem['velocity'] {
  if (drops.every(({ velocity }) => velocity === 0)) return undefined;
  const distances = drops.map(distanceFrom);
  return (x, y, fluid) => {
    if (fluid === 'outer') return [0, 0];
    const all = drops.length === 1 ? [0] : distances.map((distance) => distance([x, y]));
    return [0, drops[all.indexOf(Math.min(...all))].velocity];
  };
}

function sessile(model: DropModel, { drops, dosing }: SetupModel): Layout {
  const { halfWidth, height } = model.domain;
  const center = dosing ? model.drop.center : 0;
  const half: Half = [
    ...floor(model, wallSide(model.wall, model.flow), halfWidth),
    [[halfWidth, 0], model.geometry === 'planar' ? { kind: 'periodic' } : farSide(model, 'symmetry')],
    [[halfWidth, height], farSide(model, 'wall', true)],
    [[0, height], AXIS],
  ];
  return {
    sides: sidesOf(model, half, center),
    interfaces: drops.map((drop) => interfaceOf(model, drop)),
    velocity: startVelocity(drops),
  };
}

/** A rod that rises from the bottom of the box to y = 0, and the box as far as its top corner. */
function rod(model: DropModel, upward = 1): Half {
  const { halfWidth, height } = model.domain;
  const radius = model.drop.contactRadius;
  return [
    ...floor(model, SOLID, radius, upward),
    [[radius, 0], SOLID],
    [[radius, -height], farSide(model, 'wall')],
    [[halfWidth, -height], farSide(model, 'symmetry', true)],
    [[halfWidth, height], farSide(model, 'wall')],
  ];
}

function pendant(model: DropModel, { drops: [drop], hangs }: SetupModel): Layout {
  const half: Half = [...rod(model, hangs ? -1 : 1), [[0, model.domain.height], AXIS]];
  const { path } = interfaceOf(model, drop);
  const hanging = (share: number): PlanePoint => [path(1 - share)[0], -path(1 - share)[1]];
  return { sides: sidesOf(model, hangs ? upsideDown(half) : half), interfaces: [{ path: hangs ? hanging : path }] };
}

function bridge(model: DropModel, { drops: [{ outline }], gapAt }: SetupModel): Layout {
  const [radius, gap] = outline(1);
  const t = variable('t');
  const rate = derivative(gapAt!(t), t);
  const moves = gapAt!(t).constant === undefined;
  const shaft: Lining = moves
    ? { ...SOLID, speed: (time): Scalar => math`-${substitute(rate, new Map([[t, time]]))}` }
    : SOLID;
  const disc: Lining = moves ? { ...SOLID, shift: (time): Scalar => math`-${gapAt!(time)}` } : SOLID;
  const half: Half = [...rod(model), [[radius, model.domain.height], shaft], [[radius, gap], disc], [[0, gap], AXIS]];
  const image = (share: number): PlanePoint => [-outline(1 - share)[0], outline(1 - share)[1]];
  return {
    sides: sidesOf(model, half),
    interfaces: [{ path: outline }, ...(model.geometry === 'planar' ? [{ path: image }] : [])],
  };
}

function free(model: DropModel, { drops }: SetupModel): Layout {
  const { halfWidth, height } = model.domain;
  const half: Half = [
    [[0, -height], farSide(model, 'wall')],
    [[halfWidth, -height], farSide(model, 'symmetry')],
    [[halfWidth, height], farSide(model, 'wall')],
    [[0, height], AXIS],
  ];
  return {
    sides: sidesOf(model, half),
    interfaces: drops.map((drop) => interfaceOf(model, drop)),
    velocity: startVelocity(drops),
  };
}

/** What a set-up says of its two-phase problem. */
export function layoutOf(model: DropModel, setup: SetupModel): Layout {
  const { kind, topology, cutLength, custom } = setup;
  return {
    ...(kind === 'custom' ? custom! : { sessile, pendant, bridge, free }[kind](model, setup)),
    topology,
    cutLength,
  };
}
