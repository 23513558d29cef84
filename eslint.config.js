import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Who may import whom. A place may always import its own parts. */
const layers = {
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

function layerRule([place, allowed]) {
  const permitted = [...allowed.map((name) => (name.startsWith('@') ? `${name}(/.*)?` : name))];
  permitted.push(`${place.replace('packages', '@kindling')}(/.*)?`);
  const message = `${place} may import only: ${allowed.join(', ') || 'nothing of ours'}.`;
  const patterns = [
    { regex: `^(?!(${permitted.join('|')})$)(@kindling/|kindling($|/))`, message },
    { regex: '^(\\.\\./)+(packages/|dist/|[a-z]+/src/)', message: 'Import another package by its name.' },
  ];
  return { files: [`${place}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  { ignores: ['dist', 'docs/api', '.bench', '**/.turbo', '**/kernels/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['packages/**/*.ts', 'jobs/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  Object.entries(layers).map(layerRule),
);
