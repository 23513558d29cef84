import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Who may import whom. A place may always import its own parts. */
const packages = {
  'packages/closure': [],
  'packages/io': [],
  'packages/core': ['@kindling/io', '@kindling/closure'],
  'packages/trace': ['@kindling/core'],
  'packages/inline': ['@kindling/core'],
  'packages/local': ['@kindling/core'],
  'packages/spark': ['@kindling/core'],
  'packages/explain': ['@kindling/core', '@kindling/trace'],
  'packages/api': ['@kindling/core', '@kindling/inline', '@kindling/local', '@kindling/spark'],
  'packages/tables': ['kindling'],
  'packages/joins': ['kindling', 'kindling/tables'],
  'packages/bench': ['kindling', 'kindling/tables', 'kindling/joins'],
  'packages/build': [],
  jobs: ['kindling', 'kindling/tables', 'kindling/joins'],
};

/** The folders of a package, from the ground up. Each may import only those before it. `a b` are side by side. */
const folders = {
  'packages/core/src': ['values', 'model', 'shared', 'spill', 'steps', 'task scheduler', 'rdd', 'context'],
  'packages/closure/src': ['analyse', 'pack unpack'],
  'packages/io/src': ['disk', 'files', 'text output', 'table', 'csv json parquet'],
  'packages/tables/src': ['columns', 'rows', 'open'],
  'packages/explain/src': ['model', 'terminal report'],
  'packages/joins/src/similarity': ['input', 'token-ordering', 'rid-pairs', 'record-join'],
};

function packageRule([place, allowed]) {
  const permitted = [...allowed.map((name) => (name.startsWith('@') ? `${name}(/.*)?` : name))];
  permitted.push(`${place.replace('packages', '@kindling')}(/.*)?`);
  const message = `${place} may import only: ${allowed.join(', ') || 'nothing of ours'}.`;
  const patterns = [
    { regex: `^(?!(${permitted.join('|')})$)(@kindling/|kindling($|/))`, message },
    { regex: '^(\\.\\./)+(packages/|dist/|[a-z]+/src/)', message: 'Import another package by its name.' },
  ];
  return { files: [`${place}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function folderZones([parent, levels]) {
  return levels.flatMap((level, height) =>
    level.split(' ').flatMap((folder) =>
      levels
        .slice(height)
        .flatMap((above) => above.split(' '))
        .filter((other) => other !== folder)
        .map((other) => ({
          target: `${parent}/${folder}`,
          from: `${parent}/${other}`,
          message: 'Folders look only down.',
        })),
    ),
  );
}

export default typescript.config(
  { ignores: ['dist', 'docs/api', '.bench', '**/.turbo', '**/kernels/', 'packages/bench/yardstick'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['packages/**/*.ts', 'jobs/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: Object.entries(folders).flatMap(folderZones) }],
    },
  },
  Object.entries(packages).map(packageRule),
);
