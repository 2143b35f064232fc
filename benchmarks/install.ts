// Finds the peers, and installs those that are missing.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';

export type Peer = 'freefem' | 'gmsh' | 'evolver' | 'chromium' | 'python' | 'release';

/** The commit of the first release. */
export const RELEASE = 'ee46a2c';

/** A fault in the set-up or the arguments, whose message is all that the user needs. */
export class SetupError extends Error {}

const DEBIAN = {
  freefem: ['freefem++', 'libfreefem++', 'libopenblas0'],
  gmsh: ['gmsh'],
  evolver: ['evolver-nox'],
  chromium: ['chromium'],
};
const MAKERS = {
  freefem: 'freefem.org',
  gmsh: 'gmsh.info',
  evolver: 'kenbrakke.com/evolver',
  chromium: 'chromium.org',
};
const CONDA = ['scikit-fem', 'scikit-umfpack', 'python-mumps', 'pyamg'];
const IMPORTS = 'import skfem, scikits.umfpack, mumps, pyamg';

export const PROGRAMS = { freefem: 'FreeFem++-nw', gmsh: 'gmsh', evolver: 'evolver', chromium: 'chromium' };

export const isOnPath = (program: string): boolean => spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;

/** The version of an installed Debian package. */
export function debianVersion(name: string): string | undefined {
  const { stdout } = spawnSync('dpkg-query', ['-W', '-f', '${db:Status-Status} ${Version}', name], {
    encoding: 'utf8',
  });
  return /^installed (?:\d+:)?([\d.]+)/.exec(stdout ?? '')?.[1];
}

function succeeds([program, ...args]: string[]): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(program, args, { stdio: 'inherit', env }).status === 0;
}

/** Installs FreeFEM, Gmsh, Surface Evolver or Chromium, if it is missing. */
export function provideProgram(peer: keyof typeof PROGRAMS): void {
  const program = PROGRAMS[peer];
  if (!isOnPath('apt-get')) {
    if (isOnPath(program)) return;
    throw new SetupError(
      `${program} is missing, and there is no apt-get to install it. Install it from ` +
        `${MAKERS[peer]} and put it on the PATH, or name only rows that do not need it.`,
    );
  }
  // Debian's FreeFEM needs its plug-ins for MUMPS, and would be slow on the reference BLAS.
  const missing = DEBIAN[peer].filter((name) => !debianVersion(name));
  if (missing.length === 0 || (isOnPath(program) && !debianVersion(DEBIAN[peer][0]))) return;
  const apt = process.getuid?.() === 0 ? ['apt-get'] : ['sudo', ...(process.stdin.isTTY ? [] : ['-n']), 'apt-get'];
  console.log(`Installing ${missing.join(', ')} with ${apt.join(' ')}...`);
  if (succeeds([...apt, 'update']) && succeeds([...apt, 'install', '-y', '--no-install-recommends', ...missing]))
    return;
  throw new SetupError(`The installation failed. As root, run: apt-get install ${missing.join(' ')}`);
}

/** Builds the first release from the repository's history, in `folder`. Gives the path of its command. */
export function provideRelease(repository: string, folder: string): string {
  const command = join(folder, 'dist/bin.js');
  if (existsSync(command)) return command;
  mkdirSync(folder, { recursive: true });
  const archive = join(folder, 'release.tar');
  const isBuilt =
    succeeds(['git', '-C', repository, 'archive', '--output', archive, RELEASE]) &&
    succeeds(['tar', '-xf', archive, '-C', folder]) &&
    spawnSync(process.execPath, ['scripts/build.js', '--quick'], { cwd: folder, stdio: 'inherit' }).status === 0;
  if (isBuilt) return command;
  throw new SetupError(`Release ${RELEASE} could not be built. A shallow clone lacks it: run git fetch --unshallow.`);
}

/** The Python that has the peers: that of the environment MENISCUS_PEERS, or of one made in `folder`. */
export function providePython(folder: string): string {
  const named = process.env.MENISCUS_PEERS;
  const python = join(named || folder, 'bin/python');
  const works = (): boolean => spawnSync(python, ['-c', IMPORTS]).status === 0;
  if (works()) return python;
  const advice = `an environment with ${CONDA.join(', ')} from conda-forge`;
  if (named) throw new SetupError(`MENISCUS_PEERS must name ${advice}, but ${python} fails on "${IMPORTS}".`);
  if (!isOnPath('micromamba')) {
    throw new SetupError(
      `The Python peers are missing, and there is no micromamba to install them. Install it (mamba.readthedocs.io), ` +
        `or make ${advice} by conda or pixi, and set MENISCUS_PEERS to its folder.`,
    );
  }
  console.log(`Installing ${CONDA.join(', ')} in ${folder}...`);
  succeeds(['micromamba', 'create', '-y', '-q', '-p', folder, '--override-channels', '-c', 'conda-forge', ...CONDA]);
  if (works()) return python;
  throw new SetupError(`micromamba could not make ${advice}. Make one, and set MENISCUS_PEERS to its folder.`);
}
