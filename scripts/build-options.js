// What the builds have in common. Paths are relative to the package that is being built.
import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';

/** Dependencies with no CommonJS build, which `require` cannot load before Node 20.19. Every build bundles them. */
const MODULES_ONLY = ['robust-predicates'];

/** The files that Node starts by their path, for a package's `src` folder. They lie beside the other built files. */
export function programsIn(source) {
  const found = ['bin', 'sweep-task', 'plugin-hooks'].map((name) => [name, `${source}/${name}.ts`]);
  return Object.fromEntries(found.filter(([, path]) => existsSync(path)));
}

/** The root package: every workspace bundled, as `meniscus/NAME`. */
export function rootPackage() {
  const workspaces = readdirSync('packages').map((name) => [name, `packages/${name}/src/index.ts`]);
  return {
    libraries: { index: 'index.ts', ...Object.fromEntries(workspaces) },
    programs: { ...programsIn('packages/node/src'), ...programsIn('packages/cli/src') },
    // A bundler keeps or drops the statements with side effects of a whole chunk. As entries, these modules get chunks
    // of their own, so a page that does not use them leaves them out. Nothing imports the entries themselves.
    apart: {
      'apart/gl-matrix': 'node_modules/gl-matrix/esm/index.js',
      'apart/predicates': 'node_modules/robust-predicates/index.js',
      'apart/units': 'packages/core/src/units.ts',
      'apart/quantities': 'packages/core/src/quantities.ts',
    },
    // Loaded file by file, yaml, zod and gl-matrix would add 0.15 s to every command.
    bundled: [...MODULES_ONLY, 'yaml', 'zod', 'gl-matrix'],
    // The same libraries as ES modules, which need nothing of Node, and of which only what is used is kept.
    alias: {
      yaml: resolve('node_modules/yaml/browser/index.js'),
      'gl-matrix': resolve('node_modules/gl-matrix/esm/index.js'),
    },
  };
}

/** tsup's options for ESM, CommonJS and types. Code is split, so that each class exists once across all entries. */
export function tsupOptions({ libraries, programs, apart, alias, repository = '.' }) {
  return {
    entry: { ...libraries, ...programs, ...apart },
    format: ['esm', 'cjs'],
    // `npm run typecheck` checks the types. Doing it again here would take most of the build's time.
    dts: { entry: libraries, compilerOptions: { baseUrl: repository, noCheck: true } },
    noExternal: MODULES_ONLY,
    target: 'es2022',
    splitting: true,
    clean: true,
    removeNodeProtocol: false,
    esbuildOptions(options, { format }) {
      options.alias = alias;
      if (format === 'cjs') options.define = { ...options.define, 'import.meta.url': '__filename' };
    },
  };
}

/** The dependencies that only the script of `meniscus run` bundles. */
export const IN_RUN_SCRIPT = ['commander'];

/** esbuild's options for `meniscus run`, `equilibrium`, `steady` and `modes` as one script, which `packages/cli/src/bin.ts` loads in place of the modules. */
export function runScriptOptions() {
  return {
    entryPoints: ['packages/cli/src/program.ts'],
    outfile: 'dist/run-script.cjs',
    alias: rootPackage().alias,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'es2022',
    minifyWhitespace: true,
    lineLimit: 200,
    define: { 'import.meta.url': '__filename' },
    supported: { 'dynamic-import': false },
    plugins: [
      {
        name: 'only-run',
        setup(build) {
          build.onResolve({ filter: /^\.\/commands\// }, ({ path }) => ({
            external: !/\/(run|equilibrium|steady|modes)\.js$/.test(path),
          }));
        },
      },
    ],
  };
}
