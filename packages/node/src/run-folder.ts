import { InputError } from '@meniscus/core';
import type { Case } from '@meniscus/mcl-surfactant';
import { join } from 'node:path';
import { namesIn, removeFile, removeIfEmpty } from './disk.js';
import type { Mark } from './journal.js';
import { readStored, writeStored } from './stored.js';

/** The files of a run. The summary is first because it is removed first: it says that the others are complete. */
export const RUN_FILES = {
  summary: 'summary.json',
  checkpoint: 'checkpoint.json',
  series: 'series.csv',
  interface: 'interface.csv',
  fields: 'fields.pvd',
  picture: 'picture.svg',
  report: 'report.html',
} as const;

/** The file that marks a sweep's folder. */
export const PLAN_FILE = 'sweep.json';
export const FIELDS_FOLDER = 'fields';
/** The list of the surfaces of a run in three dimensions. */
export const SURFACES_FILE = 'surface.pvd';
const FIELD_NAME = /^(?:output|surface)-(\d{4,})\.vtu$/;

/** The file of the fields, or of the surface, at the `index`th output, from the run's folder. */
export function fieldFile(index: number, kind: 'output' | 'surface' = 'output'): string {
  return `${FIELDS_FOLDER}/${kind}-${String(index).padStart(4, '0')}.vtu`;
}

function fieldFilesIn(folder: string, from = 0): string[] {
  return namesIn(join(folder, FIELDS_FOLDER))
    .filter((name) => Number(FIELD_NAME.exec(name)?.[1]) >= from)
    .map((name) => `${FIELDS_FOLDER}/${name}`);
}

/** Removes the fields of the outputs numbered `from` and later. */
export function removeFields(folder: string, from: number): void {
  for (const file of fieldFilesIn(folder, from)) removeFile(join(folder, file));
}

/** The files in a folder that a run would write over. */
export function runFilesIn(folder: string): string[] {
  const names = new Set(namesIn(folder).map((name) => name.toLowerCase()));
  const fields = fieldFilesIn(folder);
  const lists = fields.includes(fieldFile(0, 'surface')) ? [SURFACES_FILE] : [];
  return [...[...Object.values(RUN_FILES), ...lists].filter((name) => names.has(name)), ...fields];
}

/** Refuses a folder where a new run would replace something. */
export function checkVacant(folder: string, overwrite = false): void {
  if (namesIn(folder).includes(PLAN_FILE)) throw new InputError(`${folder} holds a sweep. Choose another folder.`);
  const found = runFilesIn(folder);
  if (overwrite || found.length === 0) return;
  throw new InputError(
    found.includes(RUN_FILES.checkpoint)
      ? `${folder} already holds a run. Resume it, choose another folder, or replace it with --overwrite.`
      : `${folder} already holds ${found[0]}. Choose another folder, or replace that file with --overwrite.`,
  );
}

/** Removes the files that a run writes, and no others. */
export function removeRun(folder: string): void {
  for (const file of runFilesIn(folder)) removeFile(join(folder, file));
  removeIfEmpty(join(folder, FIELDS_FOLDER));
}

/** A plugin file as it was when a run started. It is named to the user, and never loaded from here. */
export interface PluginStamp {
  readonly path: string;
  readonly digest: string;
}

/** The contents of `checkpoint.json`: a state of the simulation, and how far each file had come at that state. */
export interface RunRecord {
  readonly plugins: readonly PluginStamp[];
  readonly series: Mark;
  readonly interface: Mark;
  readonly fieldTimes: readonly number[];
  /** The simulation's own checkpoint, in base64. */
  readonly simulation: string;
  /** The case, by which a sweep knows a run that has no summary yet. Older folders lack it. */
  readonly case?: Case;
  /** Where the tables ended when the run left them. A run that is going, or was killed, has none. */
  readonly ends?: { readonly series: Mark; readonly interface: Mark };
}

const FORMAT = 'Meniscus checkpoint';

export function writeRecord(folder: string, record: RunRecord): void {
  writeStored(join(folder, RUN_FILES.checkpoint), FORMAT, record);
}

export function readRecord(folder: string): RunRecord {
  const record = readStored<RunRecord>(join(folder, RUN_FILES.checkpoint), FORMAT);
  if (record) return record;
  throw new InputError(
    namesIn(folder).includes(PLAN_FILE)
      ? `${folder} holds a sweep. To go on with it, give its sweep command again.`
      : `${folder} holds no run: it has no ${RUN_FILES.checkpoint}.`,
  );
}
