import { readdirSync, readFileSync } from 'node:fs';
import typescript from 'typescript-eslint';

const packages = readdirSync(new URL('packages', import.meta.url)).map((name) => {
  const manifest = JSON.parse(readFileSync(new URL(`packages/${name}/package.json`, import.meta.url), 'utf8'));
  return { name, layer: manifest.meniscus.layer, dependencies: manifest.dependencies ?? {} };
});

/** A package imports only the public exports of lower layers that its manifest lists. */
function barredImports({ name, layer, dependencies }) {
  const barred = packages.filter((other) => other.layer >= layer || !(`@meniscus/${other.name}` in dependencies));
  const patterns = [
    {
      group: barred.map((other) => `@meniscus/${other.name}`),
      message: `${name} may import only lower layers that its package.json lists.`,
    },
    {
      regex: '^meniscus(/|$)|^@meniscus/[^/]+/|^(\\.\\./)+[^/]+/src/',
      message: 'Import a sibling by its public name.',
    },
  ];
  if (name !== 'node' && name !== 'cli') {
    patterns.push({ regex: '^node:', message: 'Only the node and cli packages may depend on Node.' });
  }
  return patterns;
}

const restriction = (files, patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default typescript.config(
  { ignores: ['**/dist/', 'site/', 'coverage/', 'runs/', '.cache/'] },
  typescript.configs.recommended,
  { rules: { 'no-eval': 'error', 'no-new-func': 'error', 'no-implied-eval': 'error', eqeqeq: 'error' } },
  {
    files: ['packages/*/src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  packages.map((each) => restriction(`packages/${each.name}/src/**`, barredImports(each))),
  restriction('packages/two-phase/src/physics/builtin/*/*', [
    ...barredImports(packages.find(({ name }) => name === 'two-phase')),
    {
      regex: '^\\.\\./\\.\\./(?!api\\.js$)',
      message: "Built-in physics uses only what a user's own can: ../../api.js.",
    },
  ]),
  restriction('packages/two-phase/src/physics/builtin/*.ts', [
    ...barredImports(packages.find(({ name }) => name === 'two-phase')),
    { regex: '^\\.\\./(?!api\\.js$)', message: "Built-in physics uses only what a user's own can: ../api.js." },
  ]),
);
