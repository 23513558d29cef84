// Analyses by source text, so that each function is parsed once, and with a file to keep them in, once ever.
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Analysis } from '../analyse/analysis.ts';
import { ownRequire } from '../loaders.ts';
import { isKindlingBundle } from '../places.ts';
import { Unsendable } from './unsendable.ts';
import { Wait } from './wait.ts';

/** The file is read at each start, so it must stay small. */
const KEPT_CHARACTERS = 256 * 1024;

/** In order of last use. */
const analyses = new Map<string, Analysis>();
let analyse: ((source: string) => Analysis) | undefined;
let store: { file: string; read: boolean; stale: boolean } | undefined;

/** Keeps analyses in `file` between runs. It holds code that workers run, so only the user should be able to write it. */
export function rememberAnalysesIn(file: string): void {
  store = { file, read: false, stale: analyses.size > 0 };
}

export function analysisOf(source: string): Analysis {
  readStore();
  const analysis = analyses.get(source) ?? analyseAnew(source);
  analyses.delete(source);
  analyses.set(source, analysis);
  return analysis;
}

function analyseAnew(source: string): Analysis {
  if (isKindlingBundle(import.meta.filename)) analyse ??= ownRequire('./closure-analyse.cjs').analyse;
  if (!analyse) throw new Wait(import('@kindling/closure/analyse').then((module) => (analyse = module.analyse)));
  if (store) store.stale = true;
  try {
    return analyse(source);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Unsendable(`a function whose source cannot be parsed (${error.message})`, 'Write it in standard syntax.');
  }
}

/** Another build of Kindling may analyse differently. */
function buildStamp(): string {
  const { size, mtimeMs } = statSync(import.meta.filename);
  return `${size} ${mtimeMs}`;
}

function readStore(): void {
  if (!store || store.read) return;
  store.read = true;
  try {
    const { build, entries } = JSON.parse(readFileSync(store.file, 'utf8'));
    if (build === buildStamp()) for (const [source, analysis] of entries) analyses.set(source, analysis);
  } catch {
    // A missing or damaged file only means that the functions are parsed again.
  }
}

export function saveAnalyses(): void {
  if (!store?.stale) return;
  store.stale = false;
  let room = KEPT_CHARACTERS;
  const entries = [...analyses]
    .reverse()
    .map((entry) => JSON.stringify(entry))
    .filter((entry) => entry.length <= room && (room -= entry.length) >= 0)
    .reverse();
  try {
    // Written beside it and renamed, because another run may be reading it.
    const draft = `${store.file}.${process.pid}`;
    mkdirSync(dirname(store.file), { recursive: true, mode: 0o700 });
    writeFileSync(draft, `{"build":"${buildStamp()}","entries":[${entries.join(',')}]}`, { mode: 0o600 });
    renameSync(draft, store.file);
  } catch {
    // A cache that cannot be written must not stop a job.
  }
}
