// Compiles each file kernels/NAME.wasm.ts to dist/NAME.wasm. Whatever is in a folder called kernels is AssemblyScript.
// Compiling takes seconds, so the result is kept under the hash of its sources.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { readManifest, root } from './workspaces.ts';

// No garbage collector and no checks: kernels lay out their own memory. --debug keeps names, for profiles and traps.
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--use', 'abort=', '--debug'];
const compiler = join(root, 'node_modules/assemblyscript');
const cache = join(root, 'node_modules/.cache/kernels');

function fingerprint(entry: string): string {
  const hash = createHash('sha256').update(`${FLAGS} ${readManifest(compiler).version}`);
  const files = new Set([entry]);
  for (const file of files) {
    const source = readFileSync(file, 'utf8');
    hash.update(source);
    for (const [, path] of source.matchAll(/ from '(\.[^']+)'/g)) files.add(join(dirname(file), `${path}.ts`));
  }
  return hash.digest('hex');
}

function compile(entry: string, target: string): void {
  const unfinished = `${target}.${process.pid}.wasm`;
  const asc = join(compiler, 'bin/asc.js');
  // Warning 201 is about 64-bit memory, which kernels do not use.
  const args = [asc, relative(root, entry), '--outFile', unfinished, '--disableWarning', '201', ...FLAGS];
  execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });
  renameSync(unfinished, target);
}

export function buildKernels(): void {
  const sources = join(root, 'packages/joins/src');
  for (const file of readdirSync(sources, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.wasm.ts')) continue;
    const entry = join(sources, file);
    const compiled = join(cache, `${fingerprint(entry)}.wasm`);
    mkdirSync(cache, { recursive: true });
    if (!existsSync(compiled)) compile(entry, compiled);
    copyFileSync(compiled, join(root, 'dist', basename(entry, '.ts')));
  }
}
