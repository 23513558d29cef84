// Compiled jobs, kept between runs. Each job has a folder, with its code and a manifest that holds the text of its sources.
// To compare that text is exact, and quicker than to load a hash function. Files appear by renaming, the manifest last,
// and code is named by its content, so runs at the same time cannot see a part of each other's work.
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cacheFolder, markUsed, pruneOlderThan, shortHash, temporaryFolder } from './cache-folder.ts';
import type { Compiled } from './compile.ts';
import { readSource, type Sources } from './sources.ts';

const KEEP_JOBS_DAYS = 30;
/** An earlier version of a job may still be running, and reads its source map only when it fails. */
const KEEP_VERSIONS_DAYS = 2;

interface Manifest {
  compiler: string;
  job: string;
  name: string;
  bytes: number;
  sources: Sources;
}

function writeWhole(path: string, text: string): void {
  const draft = `${path}.${process.pid}.draft`;
  writeFileSync(draft, text, { mode: 0o600 });
  renameSync(draft, path);
}

export class JobCache {
  private readonly folder: string;
  private readonly compiler = `${import.meta.filename} ${statSync(import.meta.filename).mtimeMs} ${process.version}`;

  constructor(private readonly job: string) {
    const name = `${basename(job).slice(0, 40)}-${shortHash(job + import.meta.dirname)}`;
    this.folder = join(cacheFolder() ?? temporaryFolder(), name);
  }

  /** The path of the compiled job, unless it is missing, damaged or out of date. */
  find(): string | undefined {
    try {
      const manifest: Manifest = JSON.parse(readFileSync(join(this.folder, 'manifest.json'), 'utf8'));
      const path = join(this.folder, manifest.name);
      if (manifest.compiler !== this.compiler || manifest.job !== this.job) return undefined;
      if (statSync(path).size !== manifest.bytes || !existsSync(`${path}.map`)) return undefined;
      if (Object.entries(manifest.sources).some(([source, text]) => readSource(source) !== text)) return undefined;
      markUsed([this.folder, path, `${path}.map`]);
      return path;
    } catch {
      return undefined;
    }
  }

  /** Gives the path of the compiled job. If the cache cannot be written, it is a temporary one. */
  save(compiled: Compiled): string {
    try {
      const path = this.write(this.folder, compiled);
      pruneOlderThan(KEEP_VERSIONS_DAYS, this.folder);
      pruneOlderThan(KEEP_JOBS_DAYS, dirname(this.folder));
      return path;
    } catch {
      return this.write(temporaryFolder(), compiled);
    }
  }

  private write(folder: string, { name, code, map, sources }: Compiled): string {
    const manifest: Manifest = {
      compiler: this.compiler,
      job: this.job,
      name,
      bytes: Buffer.byteLength(code),
      sources,
    };
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeWhole(join(folder, `${name}.map`), map);
    writeWhole(join(folder, name), code);
    writeWhole(join(folder, 'manifest.json'), JSON.stringify(manifest));
    return join(folder, name);
  }
}
