// A job and the user's own modules become one file. Kindling and npm packages stay outside it, named by their paths.
import { createHash } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { build, stop, type BuildFailure, type Message } from 'esbuild';
import { errorForUser } from '@kindling/api/command-line';
import { withClassNames } from './class-names.ts';
import { externalPackages, type Packages } from './external-packages.ts';
import { ownModules } from './own-modules.ts';
import type { Sources } from './sources.ts';

export interface Compiled {
  /** A file name that follows from the content. It ends in .cjs or .mjs. */
  name: string;
  code: string;
  map: string;
  sources: Sources;
}

const PREAMBLE = {
  cjs: '"use strict";',
  esm: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
};

async function bundle(file: string, format: 'cjs' | 'esm', packages: Packages): Promise<Compiled> {
  const folder = dirname(file);
  const sources: Sources = {};
  const { outputFiles } = await build({
    absWorkingDir: folder,
    entryPoints: [file],
    outfile: 'compiled.js',
    write: false,
    bundle: true,
    format,
    platform: 'node',
    target: `node${process.versions.node}`,
    // Find a package's file as Node does, with none of a bundler's extras.
    mainFields: ['main'],
    conditions: [],
    banner: { js: PREAMBLE[format] },
    sourcemap: 'external',
    logLevel: 'silent',
    plugins: [externalPackages(format, packages, sources), ownModules(sources)],
  });
  const [map, bundled] = ['.map', '.js'].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending))!.text);
  const code = withClassNames(bundled, JSON.parse(map));
  const sourceMap: { sources: string[] } = JSON.parse(map);
  sourceMap.sources = sourceMap.sources.map((source) => resolve(folder, decodeURIComponent(source)));

  const hash = createHash('sha256').update(code).update(map).digest('hex').slice(0, 16);
  const name = `${hash}.${format === 'cjs' ? 'cjs' : 'mjs'}`;
  return { name, code: `${code}//# sourceMappingURL=${name}.map\n`, map: JSON.stringify(sourceMap), sources };
}

function describe({ text, location }: Message, folder: string): string {
  if (!location) return text;
  const { file, line, column, lineText } = location;
  const before = Buffer.from(lineText).subarray(0, column).toString(); // esbuild counts bytes
  const place = `${resolve(folder, file)}:${line}:${before.length + 1}: ${text}`;
  return lineText.length > 200 ? place : `${place}\n  ${lineText}\n  ${before.replace(/[^\t]/g, ' ')}^`;
}

function errorsOf(failure: unknown): Message[] {
  return (failure as Partial<BuildFailure>).errors ?? [];
}

/** CommonJS, which Node loads much sooner, unless the job has a top-level `await` or imports an ES module. */
export async function compile(file: string): Promise<Compiled> {
  const packages: Packages = { includeEsModule: false };
  try {
    const compiled = await bundle(file, 'cjs', packages).catch((failure: unknown) => {
      if (!errorsOf(failure).some(({ text }) => /top-level await/i.test(text))) throw failure;
    });
    return compiled && !packages.includeEsModule ? compiled : await bundle(file, 'esm', packages);
  } catch (failure) {
    const messages = errorsOf(failure).map((message) => describe(message, dirname(file)));
    throw messages.length > 0 ? errorForUser(messages.slice(0, 10).join('\n')) : failure;
  } finally {
    await stop();
  }
}
