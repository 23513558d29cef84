// Compiles each folder packages/*/kernels/NAME, which is AssemblyScript with an index.ts, to dist/NAME.wasm.
// Compiling takes seconds, so the result is kept under the hash of its sources.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readManifest, root } from './workspaces.ts';

// No garbage collector and no checks: kernels lay out their own memory. --debug keeps names, for profiles and traps.
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--use', 'abort=', '--debug'];
const compiler = join(root, 'node_modules/assemblyscript');
const cache = join(root, 'node_modules/.cache/kernels');

function foldersIn(parent: string): string[] {
  if (!existsSync(parent)) return [];
  const entries = readdirSync(parent, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => join(parent, entry.name));
}

function fingerprint(folder: string): string {
  const hash = createHash('sha256').update(`${FLAGS} ${readManifest(compiler).version}`);
  const files = new Set([join(folder, 'index.ts')]);
  for (const file of files) {
    const source = readFileSync(file, 'utf8');
    hash.update(source);
    for (const [, path] of source.matchAll(/ from '(\.[^']+)'/g)) files.add(join(dirname(file), `${path}.ts`));
  }
  return hash.digest('hex');
}

function compile(folder: string, target: string): void {
  const unfinished = `${target}.${process.pid}.wasm`;
  const asc = join(compiler, 'bin/asc.js');
  // Warning 201 is about 64-bit memory, which kernels do not use.
  const args = [asc, 'index.ts', '--outFile', unfinished, '--disableWarning', '201', ...FLAGS];
  execFileSync(process.execPath, args, { cwd: folder, stdio: 'inherit' });
  renameSync(unfinished, target);
}

export function buildKernels(): void {
  for (const folder of foldersIn(join(root, 'packages')).flatMap((workspace) =>
    foldersIn(join(workspace, 'kernels')),
  )) {
    const compiled = join(cache, `${fingerprint(folder)}.wasm`);
    mkdirSync(cache, { recursive: true });
    if (!existsSync(compiled)) compile(folder, compiled);
    copyFileSync(compiled, join(root, 'dist', `${basename(folder)}.wasm`));
  }
}
