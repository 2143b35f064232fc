import { valueAt } from './data.js';
import { brief } from './messages.js';
import type { PhysicalValues, Values } from './schema.js';

/** Values of a key that no real material has, or that a usual slip of units gives. */
interface Doubt {
  readonly keys: readonly string[];
  readonly unit: string;
  isDoubtful(value: number, values: PhysicalValues): boolean;
  /** What follows the value in the warning. */
  readonly remark: string;
}

/** Below this density, in kg/m³, a fluid is a gas. */
const GAS_DENSITY = 20;
const isGas = ({ fluids }: PhysicalValues, side: 'drop' | 'ambient'): boolean => {
  const fluid = fluids[side];
  return fluid === 'passive' || fluid.density < GAS_DENSITY;
};
const eitherFluid = (name: string): string[] => [`fluids.drop.${name}`, `fluids.ambient.${name}`];
const CAPACITIES = ['surfactant.capacity', 'wall.adsorption.capacity'];

const DOUBTS: readonly Doubt[] = [
  {
    keys: ['cleanTension'],
    unit: 'N/m',
    isDoubtful: (value) => value > 3,
    remark: ', more than any molten metal has: is mN/m meant?',
  },
  {
    keys: ['cleanTension'],
    unit: 'N/m',
    isDoubtful: (value, values) => value < 1e-3 && (isGas(values, 'drop') || isGas(values, 'ambient')),
    remark: ', far less than that of water or an oil against a gas: is N/m meant in place of mN/m?',
  },
  { keys: ['temperature'], unit: 'K', isDoubtful: (value) => value < 200, remark: ': is °C meant?' },
  {
    keys: ['temperature'],
    unit: 'K',
    isDoubtful: (value, { cleanTension }) => value > 500 && cleanTension < 0.1,
    remark: ', too hot for an ordinary solution: is K meant in place of °C?',
  },
  {
    keys: ['fluids.drop.density'],
    unit: 'kg/m³',
    isDoubtful: (_, values) => isGas(values, 'drop') && isGas(values, 'ambient'),
    remark: ', that of a gas: a bare number is SI, so write g/mL if that is meant.',
  },
  {
    keys: ['fluids.ambient.density'],
    unit: 'kg/m³',
    isDoubtful: (value, { fluids: { ambient } }) =>
      value > 0 && value < GAS_DENSITY && ambient !== 'passive' && ambient.viscosity > 2e-4,
    remark:
      ', that of a gas, but its viscosity is that of a liquid: a bare number is SI, so write g/mL if that is meant.',
  },
  {
    keys: eitherFluid('density'),
    unit: 'kg/m³',
    isDoubtful: (value) => value > 25_000,
    remark: ', more than any metal has: is kg/m³ meant in place of g/mL?',
  },
  {
    keys: ['fluids.drop.viscosity'],
    unit: 'Pa s',
    isDoubtful: (value, values) => value < (isGas(values, 'drop') ? 1e-6 : 2e-5),
    remark: ', less than that of any ordinary fluid of its density: is Pa s meant in place of mPa s?',
  },
  {
    keys: ['fluids.ambient.viscosity'],
    unit: 'Pa s',
    isDoubtful: (value, values) => value < (isGas(values, 'ambient') ? 1e-6 : 2e-5),
    remark: ', less than that of any ordinary fluid of its density: is Pa s meant in place of mPa s?',
  },
  {
    keys: CAPACITIES,
    unit: 'mol/m²',
    isDoubtful: (value) => value > 1e-3,
    remark: ', and a monolayer holds under 1e-5: a bare number is SI, so write µmol/m2 if that is meant.',
  },
  {
    keys: ['surfactant.capacity'],
    unit: 'mol/m²',
    isDoubtful: (value) => value < 2e-9,
    remark: ', and a monolayer holds over 1e-7: a bare number is SI, so write mol/cm2 if that is meant.',
  },
  {
    keys: ['surfactant.bulkDiffusivity'],
    unit: 'm²/s',
    isDoubtful: (value, values) =>
      value > 1e-7 && !isGas(values, values.surfactant?.solubleIn === 'ambient' ? 'ambient' : 'drop'),
    remark: ', and no molecule in a liquid passes 1e-8: a bare number is SI, so write cm2/s if that is meant.',
  },
  {
    keys: ['surfactant.initial.bulk', 'surfactant.cmc'],
    unit: 'mol/m³',
    isDoubtful: (value) => value > 20_000,
    remark: ', more than a pure alcohol holds: is mM meant in place of M?',
  },
  {
    keys: ['evaporation.diffusivity'],
    unit: 'm²/s',
    isDoubtful: (value) => value > 1e-2,
    remark: ', and a vapour in air has about 1e-5: a bare number is SI, so write cm2/s or mm2/s if that is meant.',
  },
  {
    keys: ['evaporation.saturation'],
    unit: 'kg/m³',
    isDoubtful: (value) => value > 10,
    remark: ', which is a vapour at many atmospheres: a bare number is SI, so write g/m3 if that is meant.',
  },
  {
    keys: ['heat.capacity', 'heat.ambient.capacity'],
    unit: 'J/(kg K)',
    isDoubtful: (value) => value < 20,
    remark: ': a bare number is SI, so write kJ/(kg K) if that is meant.',
  },
  {
    keys: ['heat.latentHeat'],
    unit: 'J/kg',
    isDoubtful: (value) => value > 0 && value < 1e4,
    remark: ': a bare number is SI, so write kJ/kg if that is meant.',
  },
  {
    keys: ['heat.tensionSlope'],
    unit: 'N/(m K)',
    isDoubtful: (value) => Math.abs(value) > 5e-3,
    remark: ', and water has −1.5e-4: a bare number is SI, so write mN/(m K) if that is meant.',
  },
  {
    keys: ['gravity'],
    unit: 'm/s²',
    isDoubtful: (value) => value > 975 && value < 985,
    remark: ': a bare number is SI, so write cm/s2 if that is meant.',
  },
  {
    keys: ['drop.impactSpeed'],
    unit: 'm/s',
    isDoubtful: (value) => value > 100,
    remark: ', at which compressibility matters: a bare number is SI, so write cm/s or mm/s if that is meant.',
  },
];

const ANGLE_KEYS = ['drop.angle', 'wall.youngAngle', 'wall.advancingAngle', 'wall.recedingAngle', 'wall.solutionAngle'];

/** Whether an angle is under π and has two decimals or more, as one in radians would. */
const looksLikeRadians = (angle: number): boolean =>
  angle > 0.2 && angle < Math.PI && Number(angle.toFixed(1)) !== angle;

/** Warnings for values whose size suggests another unit than the one that they have. */
export function* magnitudeWarnings(values: Values): Generator<string> {
  for (const key of ANGLE_KEYS) {
    const angle = valueAt(values, key.split('.'));
    if (typeof angle === 'number' && looksLikeRadians(angle)) {
      yield `${key} is ${brief(angle)}°: a bare angle is in degrees, so write rad if that is meant.`;
    }
  }
  if (values.units !== 'SI') return;
  for (const { keys, unit, isDoubtful, remark } of DOUBTS) {
    for (const key of keys) {
      const value = valueAt(values, key.split('.'));
      if (typeof value === 'number' && isDoubtful(value, values)) yield `${key} is ${brief(value)} ${unit}${remark}`;
    }
  }
}
