// Runs our programs and the peers', one at a time, each on one core.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { isOnPath, PROGRAMS, provideProgram, providePython, provideRelease, SetupError, type Peer } from './install.js';

export const ROOT = resolve(import.meta.dirname, '..');
const CACHE = join(ROOT, '.cache/benchmarks');
const DEBIAN_PLUGINS = '/usr/lib/freefem++';

export type Figures = Record<string, number>;

/** The last core that this process may use, where the system can pin a process to it. */
function lastCore(): string | undefined {
  if (!isOnPath('taskset') || !existsSync('/proc/self/status')) return undefined;
  return /Cpus_allowed_list:.*?(\d+)\n/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1];
}

function environment(): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  // OpenBLAS is to choose its own best kernels, and Node is to run as it comes.
  for (const name of ['OPENBLAS_CORETYPE', 'OPENBLAS_L2_SIZE', 'NODE_OPTIONS', 'NODE_EXTRA_CA_CERTS']) delete env[name];
  if (existsSync(DEBIAN_PLUGINS)) env.FF_LOADPATH ??= DEBIAN_PLUGINS;
  return { ...env, PYTHONDONTWRITEBYTECODE: '1' };
}

type Argument = string | number;

export interface CommandOptions {
  readonly pinned?: boolean;
  /** Accepts a run that stops early, as a drop does that dries. */
  readonly mayStop?: boolean;
  /** Runs the first release in place of the present code. */
  readonly release?: boolean;
}

export class Bench {
  readonly core = lastCore();
  private readonly folder: string;
  private readonly pythonPath: string;
  private readonly releasePath: string;
  private readonly kept = new Map<string, unknown>();

  /** Installs the peers and builds both sides. A `small` bench tries the rows out at sizes that take a moment. */
  constructor(
    peers: ReadonlySet<Peer>,
    readonly small: boolean,
    readonly repeats: number,
  ) {
    mkdirSync(CACHE, { recursive: true });
    for (const peer of ['freefem', 'gmsh', 'evolver', 'chromium'] as const) if (peers.has(peer)) provideProgram(peer);
    this.pythonPath = peers.has('python') ? providePython(join(CACHE, 'peers')) : '';
    this.releasePath = peers.has('release') ? provideRelease(ROOT, join(CACHE, 'release')) : '';
    const build = spawnSync(process.execPath, ['scripts/build.js', '--quick'], { cwd: ROOT, stdio: 'inherit' });
    if (build.status !== 0) throw new SetupError('The packages do not build.');

    // A copy of the built package, installed as a user has it, which a later build leaves alone.
    this.folder = mkdtempSync(join(CACHE, 'run-'));
    writeFileSync(this.path('package.json'), '{ "type": "module" }');
    for (const name of ['dist', 'package.json']) {
      cpSync(join(ROOT, name), this.path(`node_modules/meniscus/${name}`), { recursive: true });
    }
    const source = join(ROOT, 'benchmarks/ours');
    buildSync({
      entryPoints: readdirSync(source).map((name) => join(source, name)),
      external: ['meniscus/*', 'playwright-core'],
      tsconfigRaw: {},
      bundle: true,
      format: 'esm',
      platform: 'node',
      outdir: this.folder,
    });
    // The command stores its compiled code on first use.
    this.command(['run', '--help']);
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** A scratch file. */
  path(name: string): string {
    return join(this.folder, name);
  }

  /** Runs a program to its end, and returns what it printed. */
  run(command: Argument[], { pinned = true, mayStop = false } = {}): string {
    const [program, ...args] = [...(pinned && this.core ? ['taskset', '-c', this.core] : []), ...command.map(String)];
    const options = { cwd: this.folder, env: environment(), encoding: 'utf8', maxBuffer: 2 ** 26 } as const;
    const { status, signal, stdout, stderr, error } = spawnSync(program, args, options);
    if (status === 0 || (mayStop && status === 3)) return stdout;
    throw new Error(
      `${command.join(' ')} failed (${error ?? signal ?? status}):\n${`${stdout}${stderr}`.slice(-2000)}`,
    );
  }

  /** The last line of JSON that a program prints. */
  figures<Result = Figures>(command: Argument[], options?: { pinned: boolean; mayStop: boolean }): Result {
    const lines = this.run(command, options).split('\n');
    return JSON.parse(lines.findLast((line) => line.startsWith('{')) ?? '') as Result;
  }

  ours<Result = Figures>(program: string, ...args: Argument[]): Result {
    return this.figures([process.execPath, `${program}.js`, ...args]);
  }

  /** The whole `meniscus` command, with its CPU `seconds`, its `elapsed` seconds and its `peak` of memory. */
  command(args: Argument[], { pinned = true, release = false, mayStop = false }: CommandOptions = {}): Figures {
    const program = release ? this.releasePath : 'node_modules/meniscus/dist/bin.js';
    return this.figures([process.execPath, '--import', './usage.js', program, ...args], { pinned, mayStop });
  }

  python<Result = Figures>(program: string, ...args: Argument[]): Result {
    return this.figures([this.pythonPath, join(ROOT, `benchmarks/peers/${program}.py`), ...args]);
  }

  freefem(...args: Argument[]): Figures {
    return this.figures([PROGRAMS.freefem, '-v', '0', join(ROOT, 'benchmarks/peers/step.edp'), ...args]);
  }

  /**
   * Runs several sides in turn, `repeats` times, and keeps for each the least of the figures named in `times`. A `brief`
   * measurement gets three times the turns, since a shared processor can be slow for all of a few.
   */
  best<Side extends string>(
    times: string[],
    sides: Record<Side, () => Figures>,
    { brief = false } = {},
  ): Record<Side, Figures> {
    const best = {} as Record<Side, Figures>;
    for (let round = 0; round < this.repeats * (brief && !this.small ? 3 : 1); round++) {
      for (const side in sides) {
        const figures = sides[side]();
        const kept: Figures = (best[side] ??= figures);
        for (const name of times) if (name in figures) kept[name] = Math.min(kept[name], figures[name]);
      }
    }
    return best;
  }

  /** A measurement that two rows share is made once in a run. */
  once<Result>(name: string, measure: () => Result): Result {
    if (!this.kept.has(name)) this.kept.set(name, measure());
    return this.kept.get(name) as Result;
  }
}
