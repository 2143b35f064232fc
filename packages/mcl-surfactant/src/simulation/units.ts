import { InputError } from '@meniscus/core';
import { Mesh } from '@meniscus/mesh';
import type { FlowEvent, OutputDescription } from '@meniscus/two-phase';
import { SETUP_OUTPUTS } from '../adaptive/setup.js';
import { capAngle } from '../cap.js';
import type { ResolvedCase } from '../case/api.js';
import { DEGREE } from '../case/scales.js';
import type { FieldSnapshot, InterfaceProfile, SchemeRow } from '../scheme.js';
import type { Column, ExtraOutput, Row, RunEvent } from './api.js';

type Kind =
  | 'time'
  | 'length'
  | 'angle'
  | 'area'
  | 'volume'
  | 'amount'
  | 'adsorbed'
  | 'surface'
  | 'bulk'
  | 'speed'
  | 'energy'
  | 'power'
  | 'force'
  | 'tension'
  | 'pressure'
  | 'temperature'
  | 'viscosity';

const SERIES: Readonly<Record<Column, Kind>> = {
  t: 'time',
  left: 'length',
  right: 'length',
  contactRadius: 'length',
  height: 'length',
  axisHeight: 'length',
  angleLeft: 'angle',
  angleRight: 'angle',
  apparentAngle: 'angle',
  volume: 'volume',
  surfactantTotal: 'amount',
  surfactantAdsorbed: 'adsorbed',
  surfaceMin: 'surface',
  surfaceMax: 'surface',
  bulkMin: 'bulk',
  bulkMax: 'bulk',
  maxSpeed: 'speed',
  kineticEnergy: 'energy',
  energy: 'energy',
  lossViscous: 'power',
  lossBulkDiffusion: 'power',
  lossWall: 'power',
  lossSurfaceDiffusion: 'power',
  lossAdsorption: 'power',
  lossContactLine: 'power',
  surfactantSupplied: 'amount',
};

const OTHERS: Readonly<Record<string, Kind>> = {
  x: 'length',
  y: 'length',
  surface: 'surface',
  bulk: 'bulk',
  tension: 'tension',
  velocity: 'speed',
  pressure: 'pressure',
};

/** A row with its extra columns. */
export type FullRow = Row & Readonly<Record<string, number>>;

/** The standard columns of `series.csv`, in order. A run's extra outputs follow them. */
export const COLUMNS: readonly Column[] = Object.keys(SERIES) as Column[];

/** The columns that have no value while nothing touches a wall, or the axis. */
const MAY_BE_EMPTY = ['left', 'right', 'contactRadius', 'axisHeight', 'angleLeft', 'angleRight', 'apparentAngle'];

/** The first column that is no number. A loss may be infinite, as that of adsorption is on a bare surface. */
export function brokenColumn(row: FullRow, isSetup = false): string | undefined {
  const isMeant = (name: string): boolean =>
    row[name] === Infinity ? SERIES[name as Column] === 'power' : isSetup && MAY_BE_EMPTY.includes(name);
  return Object.keys(row).find((name) => !Number.isFinite(row[name]) && !isMeant(name));
}

/** Turns a scheme's dimensionless results into the case's units. */
export class Converter {
  /** The unit of each column and field. */
  readonly units: Readonly<Record<string, string>>;
  readonly outputs: readonly ExtraOutput[];
  private readonly factors: Readonly<Record<Kind, number>>;
  private readonly extraFactors: Readonly<Record<string, number>>;

  constructor(
    private readonly resolved: ResolvedCase,
    extras: readonly OutputDescription[] = [],
  ) {
    const { length, speed, time, pressure, tension, surface, bulk } = resolved.scales;
    const planar = resolved.model.geometry === 'planar';
    const volume = length ** (planar ? 2 : 3);
    const per = planar ? '/m' : '';
    const table: Record<Kind, [number, string]> = {
      time: [time, 's'],
      length: [length, 'm'],
      angle: [1, '°'],
      area: [volume / length, `m²${per}`],
      volume: [volume, `m³${per}`],
      amount: [bulk * volume, `mol${per}`],
      adsorbed: [(surface * volume) / length, `mol${per}`],
      surface: [surface, 'mol/m²'],
      bulk: [bulk, 'mol/m³'],
      speed: [speed, 'm/s'],
      energy: [pressure * volume, `J${per}`],
      power: [(pressure * volume) / time, `W${per}`],
      force: [(pressure * volume) / length, `N${per}`],
      tension: [tension, 'N/m'],
      pressure: [pressure, 'Pa'],
      temperature: [1, 'K'],
      viscosity: [pressure * time, 'Pa s'],
    };
    const unitOf = (kind: Kind): string => (resolved.units === 'SI' || kind === 'angle' ? table[kind][1] : '1');
    this.factors = Object.fromEntries(Object.entries(table).map(([kind, [factor]]) => [kind, factor])) as Record<
      Kind,
      number
    >;
    const standard = [
      ...Object.keys({ ...SERIES, ...OTHERS }),
      'phase',
      ...(resolved.model.setup ? SETUP_OUTPUTS : []).map(({ name }) => name),
    ];
    const taken = extras.find((output) => !SETUP_OUTPUTS.includes(output) && standard.includes(output.name));
    if (taken) throw new InputError(`The output "${taken.name}" has the name of a standard one.`, { key: 'physics' });
    this.outputs = extras.map(({ name, label, on, quantity, unit = '1' }) => ({
      name,
      label,
      on,
      unit: quantity ? unitOf(quantity) : unit,
    }));
    this.extraFactors = Object.fromEntries(
      extras.map(({ name, quantity }) => [name, quantity ? this.factors[quantity] : 1]),
    );
    this.units = Object.fromEntries([
      ...Object.entries({ ...SERIES, ...OTHERS }).map(([name, kind]) => [name, unitOf(kind)]),
      ...this.outputs.map(({ name, unit }) => [name, unit]),
    ]);
  }

  /** A whole row. `t` is already in the case's units. */
  row(measured: SchemeRow, t: number): FullRow {
    const { geometry, setup, spatial } = this.resolved.model;
    const contactRadius = (spatial && measured.contactRadius) ?? (measured.right - measured.left) / 2;
    const isCap =
      !setup ||
      (['sessile', 'pendant'].includes(setup.kind) && Reflect.get(measured, 'pieces') === 1 && contactRadius > 0);
    const apparentAngle = isCap ? capAngle(geometry, measured.volume, contactRadius) / DEGREE : NaN;
    const derived: Partial<Row> = {
      contactRadius,
      apparentAngle,
      surfactantSupplied: measured.surfactantSupplied ?? 0,
    };
    const row = {} as Record<Column, number> & Record<string, number>;
    for (const name of COLUMNS) {
      row[name] = name === 't' ? t : (derived[name] ?? measured[name as keyof SchemeRow]!) * this.factors[SERIES[name]];
    }
    for (const { name, on } of this.outputs) {
      if (on === 'series') row[name] = Reflect.get(measured, name) * this.extraFactors[name];
    }
    return row;
  }

  /** Changes of topology, in the case's units. */
  events(events: readonly FlowEvent[]): RunEvent[] {
    return events.map(({ time, kind, volumes }) => ({
      t: time * this.factors.time,
      kind,
      volumes: volumes.map((volume) => volume * this.factors.volume),
    }));
  }

  private extras({ outputs }: Pick<InterfaceProfile, 'outputs'>): Pick<InterfaceProfile, 'outputs'> {
    if (!outputs) return {};
    const entries = Object.entries(outputs).map(([name, values]) => [
      name,
      values.map((value) => value * this.extraFactors[name]),
    ]);
    return { outputs: Object.fromEntries(entries) };
  }

  private scaled(values: Float64Array, kind: Kind): Float64Array {
    const factor = this.factors[kind];
    return values.map((value) => value * factor);
  }

  profile(profile: InterfaceProfile): InterfaceProfile {
    return { x: this.scaled(profile.x, 'length'), y: this.scaled(profile.y, 'length'), ...this.onInterface(profile) };
  }

  private mesh(mesh: Mesh): Mesh {
    return new Mesh({ ...mesh, coordinates: this.scaled(mesh.coordinates, 'length') });
  }

  private onInterface(profile: Omit<InterfaceProfile, 'x' | 'y'>): Omit<InterfaceProfile, 'x' | 'y'> {
    const { surface, bulk, tension } = profile;
    return {
      surface: this.scaled(surface, 'surface'),
      bulk: this.scaled(bulk, 'bulk'),
      tension: this.scaled(tension, 'tension'),
      ...this.extras(profile),
    };
  }

  fields(snapshot: FieldSnapshot): FieldSnapshot {
    if (this.resolved.units !== 'SI') return snapshot;
    const { mesh, velocity, pressure, bulk, phase, interface: surface } = snapshot;
    return {
      mesh: this.mesh(mesh),
      velocity: this.scaled(velocity, 'speed'),
      pressure: this.scaled(pressure, 'pressure'),
      bulk: this.scaled(bulk, 'bulk'),
      phase,
      ...this.extras(snapshot),
      ...(surface && { interface: { mesh: this.mesh(surface.mesh), ...this.onInterface(surface) } }),
    };
  }
}
