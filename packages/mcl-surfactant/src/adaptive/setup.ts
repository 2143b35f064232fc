// What a run of a set-up reports.
import { StoppedError } from '@meniscus/core';
import { compileFunction } from '@meniscus/expression';
import type { InterfaceEnd, Measures, OutputDescription, TwoPhaseFlow, TwoPhaseProblem } from '@meniscus/two-phase';
import type { DropModel } from '../model.js';
import type { DropScheme, InterfaceProfile } from '../scheme.js';
import { commonColumns, crossings, type Placement } from './columns.js';

/** The outputs that every set-up adds. */
export const SETUP_OUTPUTS: readonly OutputDescription[] = [
  { name: 'pieces', label: 'number of pieces', on: 'series' },
  { name: 'centerHeight', label: 'height of the centre', quantity: 'length', on: 'series' },
  { name: 'interfaceArea', label: 'area of the interface', quantity: 'area', on: 'series' },
  { name: 'tension', label: 'mean tension', quantity: 'tension', on: 'series' },
  { name: 'volumeSupplied', label: 'volume supplied', quantity: 'volume', on: 'series' },
  { name: 'curve', label: 'number of the curve', on: 'interface' },
];

/** A drop that stops with less than this fraction of its first volume, while liquid is withdrawn, has been emptied. */
const EMPTIED = 0.3;

function placement(
  { geometry, setup }: DropModel,
  { sides }: TwoPhaseProblem,
  flow: TwoPhaseFlow,
  { ends, yRange, centreX }: Measures,
): Placement {
  const { kind } = setup!;
  const round = geometry === 'axisymmetric';
  const onSolids = ends.filter(({ side }) => ['wall', 'inflow'].includes(sides[side].kind));
  // A bridge is measured on its lower disc.
  const contacts = onSolids.filter(({ y }) => kind !== 'bridge' || y === 0).sort((a, b) => a.x - b.x);
  const right: InterfaceEnd | undefined = contacts.at(-1);
  const left = round ? right && { ...right, x: -right.x } : contacts[0];
  const middle = kind === 'sessile' && right ? (left!.x + right.x) / 2 : centreX;
  const onAxis = round
    ? ends.filter(({ side }) => sides[side].kind === 'axis').map(({ y }) => y)
    : flow.profiles().flatMap((profile) => crossings(profile, middle));
  const heights = kind === 'bridge' ? onSolids.map(({ y }) => y) : [...onAxis, ...(kind === 'pendant' ? [0] : [])];
  const base = (values: readonly number[]): number => (kind === 'sessile' ? 0 : Math.min(...values));
  return {
    left: left?.x ?? NaN,
    right: right?.x ?? NaN,
    height: yRange[1] - base(yRange),
    axisHeight: heights.length > (kind === 'sessile' ? 0 : 1) ? Math.max(...heights) - base(heights) : NaN,
    angleLeft: left?.angle ?? NaN,
    angleRight: right?.angle ?? NaN,
  };
}

/** All interfaces in one profile, each run clockwise, with its number in the output `curve`. */
function joinedProfile(flow: TwoPhaseFlow, tensionScale: number): InterfaceProfile {
  const profiles = flow.profiles();
  const joined = (of: (profile: (typeof profiles)[number], index: number) => Float64Array): Float64Array =>
    Float64Array.from(profiles.flatMap((profile, index) => [...of(profile, index)].reverse()));
  const own = Object.keys(profiles[0].outputs ?? {}).map((name) => [name, joined(({ outputs }) => outputs![name])]);
  return {
    x: joined(({ x }) => x),
    y: joined(({ y }) => y),
    surface: joined(({ surface }) => surface),
    bulk: joined(({ bulk }) => bulk),
    tension: joined(({ tension }) => tension.map((value) => value * tensionScale)),
    outputs: { curve: joined(({ x }, index) => x.map(() => index)), ...Object.fromEntries(own) },
  };
}

/** Names the pump as the cause, if it has emptied the drop. */
function explained({ setup, drop }: DropModel, flow: TwoPhaseFlow, error: unknown): unknown {
  if (!(error instanceof StoppedError) || !setup!.dosing) return error;
  const left = flow.measure().volume / drop.volume;
  if (left > EMPTIED || compileFunction(setup!.dosing.rateAt(flow.time), [])() >= 0) return error;
  const share = Number((100 * left).toPrecision(2));
  return new StoppedError(
    'film',
    `dosing.rate withdraws more than there is: ${share}% of the drop is left, as a film that the pump cannot draw off.`,
  );
}

/** The readings of a set-up. A column that has no value is NaN. */
export function setupReadings(
  model: DropModel,
  problem: TwoPhaseProblem,
  flow: TwoPhaseFlow,
): Pick<DropScheme, 'outputs' | 'advance' | 'measure' | 'interface' | 'fields'> {
  const { We } = model.flow;
  const evaporates = model.parts?.some(({ name }) => name === 'evaporation');
  return {
    outputs: [...SETUP_OUTPUTS, ...flow.outputs],
    advance(limit): void {
      try {
        flow.advance(limit);
      } catch (error) {
        throw explained(model, flow, error);
      }
    },
    measure() {
      const measures = flow.measure();
      const { pieces, centreY, area, meanTension, volumeSupplied } = measures;
      const own = {
        pieces: pieces.length,
        centerHeight: centreY,
        interfaceArea: area,
        tension: meanTension * We,
        volumeSupplied: volumeSupplied + (evaporates ? measures.outputs.evaporated : 0),
      };
      return { ...placement(model, problem, flow, measures), ...commonColumns(measures, 1), ...own };
    },
    interface: () => joinedProfile(flow, We),
    fields: () => flow.fields(),
  };
}
