// Compiles each folder packages/*/kernels/NAME, which is AssemblyScript with an index.ts, to dist/NAME.wasm.
// Compiling takes seconds, so the result is kept under the hash of its sources.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readManifest, root } from './workspaces.ts';

// No garbage collector and no checks: kernels lay out their own memory. --debug keeps names, for profiles and traps.
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert', '--use', 'abort=', '--debug'];
const cache = join(root, 'node_modules/.cache/kernels');

function foldersIn(parent: string): string[] {
  if (!existsSync(parent)) return [];
  const entries = readdirSync(parent, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => join(parent, entry.name));
}

function fingerprint(folder: string): string {
  const hash = createHash('sha256').update(`${FLAGS} ${readManifest(join(root, 'node_modules/assemblyscript')).version}`);
  for (const name of readdirSync(folder).sort()) hash.update(name).update(readFileSync(join(folder, name)));
  return hash.digest('hex');
}

async function compile(folder: string, target: string): Promise<void> {
  const { main } = await import('assemblyscript/asc');
  const unfinished = `${target}.${process.pid}.wasm`;
  const { error, stderr } = await main(['index.ts', '--baseDir', folder, '--outFile', unfinished, '--disableWarning', '201', ...FLAGS]);
  if (error) throw new Error(`${folder} does not compile:\n${stderr.toString()}`);
  renameSync(unfinished, target);
}

export async function buildKernels(): Promise<void> {
  for (const folder of foldersIn(join(root, 'packages')).flatMap((workspace) => foldersIn(join(workspace, 'kernels')))) {
    const compiled = join(cache, `${fingerprint(folder)}.wasm`);
    mkdirSync(cache, { recursive: true });
    if (!existsSync(compiled)) await compile(folder, compiled);
    copyFileSync(compiled, join(root, 'dist', `${basename(folder)}.wasm`));
  }
}
