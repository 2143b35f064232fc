import { csvRow, writePvd, writeVtu } from '@meniscus/io';
import { COLUMNS, type Checkpoint, type ExtraOutput, type SimulationState } from '@meniscus/mcl-surfactant';
import { join } from 'node:path';
import { makeFolder, writeAtomically } from './disk.js';
import { Journal } from './journal.js';
import {
  fieldFile,
  FIELDS_FOLDER,
  removeFields,
  RUN_FILES,
  SURFACES_FILE,
  writeRecord,
  type RunRecord,
} from './run-folder.js';

const PROFILE_COLUMNS = ['x', 'y', 'surface', 'bulk', 'tension'] as const;

/** Writes the states of a run into its folder, going on from a record. */
export class Recorder {
  readonly #folder: string;
  readonly #series: Journal;
  readonly #profiles: Journal;
  readonly #columns: readonly string[];
  readonly #extraProfiles: readonly string[];
  readonly #fieldTimes: number[];
  /** The latest checkpoint, and the latest that is on the disk. */
  #latest: RunRecord;
  #saved: RunRecord | undefined;
  /** How many of the field files `fields.pvd` lists. */
  #listed: number | undefined;

  /** Checks the folder's files against the record. Nothing is written until {@link open}. */
  constructor(folder: string, { ends, ...record }: RunRecord, outputs: readonly ExtraOutput[]) {
    const extras = (place: ExtraOutput['on']): string[] =>
      outputs.filter(({ on }) => on === place).map(({ name }) => name);
    this.#columns = [...COLUMNS, ...extras('series')];
    this.#extraProfiles = extras('interface');
    const profileHeader = csvRow(['t', ...PROFILE_COLUMNS, ...this.#extraProfiles]);
    this.#folder = folder;
    this.#series = new Journal(join(folder, RUN_FILES.series), csvRow(this.#columns), record.series, ends?.series);
    this.#profiles = new Journal(join(folder, RUN_FILES.interface), profileHeader, record.interface, ends?.interface);
    this.#fieldTimes = [...record.fieldTimes];
    this.#latest = record;
  }

  /** Saves the record, and winds every file back to it. */
  open(): void {
    this.#writeRecord();
    this.#series.open();
    this.#profiles.open();
    makeFolder(join(this.#folder, FIELDS_FOLDER));
    this.#listFields();
    removeFields(this.#folder, this.#fieldTimes.length);
  }

  /** Writes a state's row, and its interface and fields at an output time. */
  add(state: SimulationState): void {
    this.#series.append(
      csvRow(this.#columns.map((column) => (Number.isNaN(state.row[column]) ? undefined : state.row[column]))),
    );
    if (state.isOutput) this.addShape(state);
  }

  /** Writes a state's interface and fields, unless they are there already. */
  addShape(state: SimulationState): void {
    const time = state.row.t;
    if (this.#fieldTimes.at(-1) === time) return;
    const profile = state.interface();
    const columns = [
      ...PROFILE_COLUMNS.map((name) => profile[name]),
      ...this.#extraProfiles.map((name) => profile.outputs![name]),
    ];
    const rows = Array.from(profile.x, (_, node) => csvRow([time, ...columns.map((values) => values[node])]));
    this.#profiles.append(rows.join(''));
    const { mesh, velocity, pressure, bulk, phase, outputs, interface: faces } = state.fields();
    const text = writeVtu(mesh, { nodes: { velocity, pressure, bulk, ...outputs }, cells: { phase }, time });
    writeAtomically(join(this.#folder, fieldFile(this.#fieldTimes.length)), text);
    if (faces) {
      const nodes = { surface: faces.surface, bulk: faces.bulk, tension: faces.tension, ...faces.outputs };
      writeAtomically(
        join(this.#folder, fieldFile(this.#fieldTimes.length, 'surface')),
        writeVtu(faces.mesh, { nodes, time }),
      );
    }
    this.#fieldTimes.push(time);
  }

  /** Notes that what has been added so far belongs with this checkpoint. */
  mark(checkpoint: Checkpoint): void {
    this.#latest = {
      ...this.#latest,
      series: this.#series.mark(),
      interface: this.#profiles.mark(),
      fieldTimes: [...this.#fieldTimes],
      simulation: Buffer.from(checkpoint.bytes).toString('base64'),
    };
  }

  /** Brings `fields.pvd` up to date, and puts the latest checkpoint on the disk after the rows that it counts on. */
  save(): void {
    this.#listFields();
    if (this.#saved === this.#latest) return;
    this.#series.flush();
    this.#profiles.flush();
    this.#writeRecord();
  }

  /** Saves, and notes where the tables end, so that any later edit of them is noticed. */
  finish(): void {
    this.#latest = { ...this.#latest, ends: { series: this.#series.mark(), interface: this.#profiles.mark() } };
    this.save();
  }

  close(): void {
    this.#series.close();
    this.#profiles.close();
  }

  #writeRecord(): void {
    writeRecord(this.#folder, this.#latest);
    this.#saved = this.#latest;
  }

  #listFields(): void {
    if (this.#listed === this.#fieldTimes.length) return;
    const list = (name: string, kind: 'output' | 'surface'): void =>
      writeAtomically(
        join(this.#folder, name),
        writePvd(this.#fieldTimes.map((time, index) => ({ time, file: fieldFile(index, kind) }))),
      );
    list(RUN_FILES.fields, 'output');
    if (this.#fieldTimes.length > 0 && this.#latest.case?.geometry === '3d') list(SURFACES_FILE, 'surface');
    this.#listed = this.#fieldTimes.length;
  }
}
