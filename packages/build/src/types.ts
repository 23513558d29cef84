// Writes the public types to dist/types. Users have no workspaces, so imports between them become relative paths.
import { rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { entryFor, root } from './workspaces.ts';

const packages = join(root, 'packages');
const outDir = join(root, 'dist/types');

function withRelativeImports(file: string, text: string): string {
  return text.replace(/^(?!\s*\*)(.*(?:from |import\())['"]([^'"]+)['"]/gm, (_, lead: string, specifier: string) => {
    const entry = entryFor(specifier);
    const path = entry ? `./${relative(dirname(file), join(outDir, relative(packages, entry.source)))}` : specifier;
    return `${lead}'${path.replaceAll('\\', '/').replace(/\.ts$/, '.js')}'`;
  });
}

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const program = ts.createProgram(
  [
    'kindling',
    'kindling/tables',
    'kindling/joins',
    '@kindling/core',
    '@kindling/io',
    '@kindling/io/csv',
    '@kindling/closure',
  ].map((name) => entryFor(name)!.source),
  { ...options, noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: packages, outDir },
);

rmSync(outDir, { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, (file, text) =>
  ts.sys.writeFile(file, withRelativeImports(file, text)),
);
if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exitCode = 1;
}
