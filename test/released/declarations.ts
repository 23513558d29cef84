// Writes the declarations of a release, so that the compiler can compare them with today's.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { root } from '../support/command.ts';
import { checkOut } from './releases.ts';

export const ENTRIES = { kindling: 'cli/src/index', 'kindling/joins': 'joins/src/index' };

export const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts', 'lib.es2024.string.d.ts'],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  typeRoots: [join(root, 'node_modules/@types')],
  types: ['node'],
  strict: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
};

/** Where each `@kindling/…` of the release leads, as a path under its packages/ with no ending. */
function workspacesOf(packages: string): Map<string, string> {
  return new Map(
    readdirSync(packages).flatMap((name) => {
      const { exports = {} } = JSON.parse(readFileSync(join(packages, name, 'package.json'), 'utf8'));
      return Object.entries<string>(exports).map(([path, source]) => [
        `@kindling/${name}${path.slice(1)}`,
        join(name, source).replace(/\.ts$/, ''),
      ]);
    }),
  );
}

const JOIN_HANDLES = ['PointSet', 'Rectangles', 'RowBuffer'];
const CORE_HANDLES = ['Context', 'RDD', 'Block', 'Broadcast', 'Accumulator', 'Funnel', 'TextChunk', 'SpillFile'];

/** The classes whose instances users get from Kindling, and hand back to it. */
export const HANDLES = [...CORE_HANDLES, ...JOIN_HANDLES];

/**
 * A class with private members matches only itself, so those go, as do the members marked as internal.
 * A released program gets today's RDD, so `RDD` comes to mean that, and the released class is renamed `ReleasedRDD`.
 */
function comparable(declarations: string): string {
  const handle = new RegExp(`^export declare class (${HANDLES.join('|')})\\b`, 'gm');
  return declarations.replace(/^ +(#private|(private|protected) .*);\n/gm, '').replace(handle, (_, name) => {
    const entry = JOIN_HANDLES.includes(name) ? 'kindling/joins' : 'kindling';
    return `import type { ${name} } from '${entry}';\nexport type { ${name} };\nexport declare class Released${name}`;
  });
}

/** The folder of a release's .d.ts files. They take seconds to write and never change, so they are kept. */
export function declarationsOf(commit: string): string {
  const recipe = createHash('sha256')
    .update(readFileSync(new URL(import.meta.url)))
    .digest('hex')
    .slice(0, 8);
  const kept = join(root, 'node_modules/.cache/released', `${commit}-${recipe}`);
  if (existsSync(kept)) return kept;

  const packages = join(checkOut(commit, ['packages']), 'packages');
  const workspaces = workspacesOf(packages);
  const outDir = `${kept}.${process.pid}`;
  const sources = [...workspaces].map(([name, path]) => [name, [join(packages, `${path}.ts`)]] as const);
  const paths = Object.fromEntries([...sources, ['kindling', [join(packages, `${ENTRIES.kindling}.ts`)]]]);
  const options = {
    ...OPTIONS,
    paths,
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    stripInternal: true,
  };
  const roots = Object.values(ENTRIES).map((path) => join(packages, `${path}.ts`));
  ts.createProgram(roots, { ...options, rootDir: packages, outDir }).emit(undefined, (file, text) => {
    const relativeImports = text.replace(/(from |import\()['"](@kindling[^'"]*)['"]/g, (_, lead, name) => {
      const target = join(outDir, workspaces.get(name)!);
      return `${lead}'./${relative(dirname(file), target).replaceAll('\\', '/')}.js'`;
    });
    ts.sys.writeFile(file, comparable(relativeImports));
  });
  renameSync(outDir, kept);
  return kept;
}
