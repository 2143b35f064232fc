import type { ResolvedCase } from 'meniscus/mcl-surfactant';
import { valueAt } from './case-text.js';

/** A number of the case that has a control. It is shown whenever the case has that key. */
export interface Knob {
  readonly key: string;
  readonly label: string;
  /** The unit in an SI case, unless the case gives the value in another. Angles are always in degrees. */
  readonly unit?: string;
  /** The ends of a linear slider. Without them it is logarithmic, about the value that the case came with. */
  readonly range?: readonly [number, number];
  /** Whether a value above `range` widens it, to twice that value. */
  readonly isOpen?: boolean;
  /** The factor by which a logarithmic slider reaches to each side; 10 by default. */
  readonly ratio?: number;
  /** Whether the slider gives only 1, 2 and 5 times a power of ten, which divide other round times. */
  readonly isRound?: boolean;
  /** Whether it is shown only if the case's own text has the key, and not for its default. */
  readonly isOptional?: boolean;
}

const knob = (key: string, label: string, unit?: string, range?: Knob['range']): Knob => ({ key, label, unit, range });
const size = (key: string, label: string): Knob => ({ key, label, unit: 'mm', ratio: 2 });
const angle = (key: string, label: string): Knob => knob(key, label, '°', [20, 160]);

/** The controls, by the id of the element that holds them. */
export const KNOBS: Readonly<Record<string, readonly Knob[]>> = {
  'surfactant-knobs': [
    knob('surfactant.isotherm.interaction', 'Interaction, K', '', [-4, 4]),
    knob('surfactant.isotherm.exponent', 'Exponent, m', '', [0.2, 2]),
    knob('surfactant.E', 'Strength, E', '', [0, 0.6]),
    knob('surfactant.initial.bulk', 'Concentration, Φ₀', 'mM'),
    knob('surfactant.initial.surface', 'On the surface at first, Γ₀', 'µmol/m²'),
    knob('surfactant.Bi', 'Adsorption rate, Bi'),
    knob('surfactant.capacity', 'Capacity, Γ∞', 'µmol/m²'),
    knob('surfactant.desorptionRate', 'Desorption rate', '1/s'),
  ],
  'transport-knobs': [
    knob('surfactant.lambda', 'Affinity, λ'),
    knob('surfactant.affinity', 'Affinity', 'm³/mol'),
    knob('surfactant.cmc', 'Critical micelle concentration', 'mM'),
    { ...knob('surfactant.collapseTension', 'Collapse tension', 'mN/m'), ratio: 1.5, isOptional: true },
    knob('surfactant.Da', 'Adsorption depth, Da'),
    knob('surfactant.PeBulk', 'Bulk Péclet number'),
    knob('surfactant.PeSurface', 'Surface Péclet number'),
    knob('surfactant.bulkDiffusivity', 'Diffusivity', 'm²/s'),
  ],
  'wall-knobs': [
    angle('wall.youngAngle', 'Young angle, clean'),
    angle('wall.solutionAngle', 'Resting angle of the solution'),
    angle('wall.advancingAngle', 'Advancing angle'),
    angle('wall.recedingAngle', 'Receding angle'),
    knob('wall.slipLength', 'Slip length', 'µm'),
    knob('wall.lineFriction', 'Line friction', 'mPa s'),
    knob('wall.carryOver', 'Surfactant carried onto the wall', '', [0, 1]),
  ],
  'drop-knobs': [
    knob('drop.volume', 'Volume', 'µL'),
    size('drop.diameter', 'Diameter'),
    size('drop.curvatureRadius', 'Radius of curvature'),
    size('drop.contactRadius', 'Contact radius'),
    angle('drop.angle', 'Angle at first'),
    knob('drop.impactSpeed', 'Impact speed', 'm/s', [0, 5]),
    size('needle.radius', 'Radius of the needle'),
    size('bridge.radius', 'Radius of the discs'),
    { ...knob('dosing.rate', 'Dosing rate', 'µL/s'), ratio: 4 },
    knob('flow.Re', 'Reynolds number'),
    knob('flow.Ca', 'Capillary number'),
    knob('flow.densityRatio', 'Density ratio'),
    knob('flow.viscosityRatio', 'Viscosity ratio'),
    knob('cleanTension', 'Clean tension', 'mN/m'),
    knob('fluids.drop.density', 'Density', 'kg/m³'),
    knob('fluids.drop.viscosity', 'Viscosity', 'mPa s'),
    knob('evaporation.humidity', 'Humidity', '', [0, 0.95]),
    knob('solutes.coffee.diffusivity', 'Diffusivity of the coffee', 'm²/s'),
    knob('surfaceViscosity.shear', 'Surface shear viscosity', 'µN s/m'),
    knob('surfaceViscosity.dilatational', 'Surface dilatational viscosity', 'µN s/m'),
    { ...knob('gravity', 'Gravity', 'm/s²', [0, 20]), isOpen: true },
    { ...size('domain.halfWidth', 'Half-width of the box'), isOptional: true },
    { ...size('domain.height', 'Height of the box'), isOptional: true },
  ],
  'run-knobs': [
    knob('time.end', 'End time', 's'),
    { ...knob('time.every', 'Output interval', 's'), isRound: true },
    knob('scheme.tolerance', 'Tolerance'),
    knob('scheme.segments', 'Segments', '', [8, 108]),
    { ...knob('scheme.step', 'Time step', 's'), isRound: true },
  ],
};

/** Keys whose defaults are the only values that scheme paper takes. */
const NOT_IN_PAPER = ['drop.impactSpeed', 'wall.carryOver'];

/** Whether a key of the drop has a default that the case's set-up does not let it leave. */
function isIdle({ model: { setup } }: ResolvedCase, key: string): boolean {
  if (key === 'drop.angle') return setup !== undefined && (setup.kind !== 'sessile' || setup.drops[0].isLoose);
  return key === 'drop.impactSpeed' && setup !== undefined && setup.kind !== 'sessile';
}

/** The knobs that a case has. `written` is its data without defaults. */
export function knobsOf(resolved: ResolvedCase, written: unknown): Knob[] {
  return Object.values(KNOBS)
    .flat()
    .filter(({ key }) => !(resolved.model.scheme.name === 'paper' && NOT_IN_PAPER.includes(key)))
    .filter(({ key }) => !(key.startsWith('drop.') && isIdle(resolved, key)))
    .filter(({ key, isOptional }) => (valueAt(isOptional ? written : resolved.case, key) ?? null) !== null);
}
