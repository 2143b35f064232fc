// What the commands that analyse a case share: their flags, and their folder.
import { InputError } from '@meniscus/core';
import { csvRow, writeVtu } from '@meniscus/io';
import type { CaseOptions, FieldSnapshot, SteadyState } from '@meniscus/mcl-surfactant';
import { loadPlugin } from '@meniscus/node';
import type { Command } from 'commander';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { outputPath, takeCase, type CaseFlags } from './case-options.js';
import { causeOf, writeOutput } from './files.js';

export interface AnalysisFlags extends CaseFlags {
  readonly out?: string;
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

/** The names of the files that any analysis writes. */
const WRITTEN =
  /^(report\.html|summary\.json|(branch|interface|modes|moduli)\.csv|branch\.pvd|(steady|(mode|state)-\d+)\.vtu)$/i;

/** Adds the case, `--json`, `--out` and `--overwrite`. */
export function takeAnalysis(command: Command, needsFolder = false): Command {
  return takeCase(command)
    .option('--json', 'print the result as JSON')
    [needsFolder ? 'requiredOption' : 'option'](
      '-o, --out <dir>',
      'the folder for the page and the other files',
      outputPath,
    )
    .option('--overwrite', 'replace the files of an earlier analysis in that folder');
}

export async function caseOptions({ set, plugin = [] }: CaseFlags): Promise<CaseOptions> {
  return { set, plugins: await Promise.all(plugin.map(loadPlugin)) };
}

/** The folder of `--out`. It is checked at once, and an earlier analysis stays in it until there is something to write. */
export class Folder {
  #earlier: string[];

  private constructor(
    readonly path: string,
    overwrite: boolean,
  ) {
    if (['checkpoint.json', 'sweep.json'].some((name) => existsSync(join(path, name))))
      throw new InputError(`${path} holds a run or a sweep. Choose another folder.`);
    try {
      this.#earlier = existsSync(path) ? readdirSync(path).filter((name) => WRITTEN.test(name)) : [];
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw new InputError(`Cannot use "${path}" as a folder: ${causeOf(error)}.`);
    }
    if (this.#earlier.length > 0 && !overwrite)
      throw new InputError(`${path} already holds ${this.#earlier[0]}. Choose another folder, or add --overwrite.`);
  }

  static of({ out, overwrite = false }: AnalysisFlags): Folder | undefined {
    return out === undefined ? undefined : new Folder(out, overwrite);
  }

  write(name: string, content: string): void {
    for (const earlier of this.#earlier.splice(0)) rmSync(join(this.path, earlier), { force: true });
    writeOutput(join(this.path, name), content, true);
  }

  /** Writes some records as a table. A value that is missing leaves its cell empty. */
  table(name: string, records: readonly Readonly<Record<string, number | boolean>>[]): void {
    const columns = Object.keys(records[0] ?? {});
    const cellOf = (value: number | boolean): string | number | undefined =>
      typeof value === 'boolean' ? String(value) : Number.isNaN(value) ? undefined : value;
    this.write(
      name,
      csvRow(columns) + records.map((record) => csvRow(columns.map((column) => cellOf(record[column])))).join(''),
    );
  }

  /** Writes fields for ParaView. */
  fields(name: string, fields: FieldSnapshot, nodes = nodeFields(fields)): void {
    this.write(name, writeVtu(fields.mesh, { nodes, cells: { phase: fields.phase } }));
  }

  /** Writes a steady state's fields and interface. */
  state(state: SteadyState): void {
    const {
      fields,
      interface: { outputs, ...profile },
    } = state.frame();
    const columns = Object.entries({ ...profile, ...outputs });
    this.fields('steady.vtu', fields);
    this.table(
      'interface.csv',
      Array.from(profile.x, (_, node) => Object.fromEntries(columns.map(([name, values]) => [name, values[node]]))),
    );
  }

  /** Writes `summary.json` and the page, and gives the line that names the page. */
  finish(summary: object, page: string): string {
    this.write('summary.json', `${JSON.stringify(summary, null, 2)}\n`);
    this.write('report.html', page);
    return `Report: ${join(this.path, 'report.html')}`;
  }
}

export function nodeFields({ velocity, pressure, bulk, outputs }: FieldSnapshot): Record<string, Float64Array> {
  return { velocity, pressure, bulk, ...outputs };
}

/** A steady state as one row. */
export function rowOf({ row, speed, stable }: SteadyState): Record<string, number | boolean> {
  return { ...row, speed, stable };
}
