import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { require as tsxRequire } from 'tsx/cjs/api';
import { listFiles, readChunks, Scratch, splitFiles, type PlanOptions, type ReadOptions } from '@kindling/io';
import { planCsv, readCsv, type CsvReadOptions } from '@kindling/io/csv';

// These tests run the sources, in which `require` loads the parts that are bundles of their own.
globalThis.require ??= (name) => tsxRequire(name, import.meta.url);

export const scratch = new Scratch();

/** A new folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(scratch.path, 'test-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function fileWith(content: string | Uint8Array) {
  return join(folderWith({ 'in.txt': content }), 'in.txt');
}

export function* chunksIn(path: string, { maxBytes, ...options }: ReadOptions & { maxBytes?: number } = {}) {
  for (const split of splitFiles(listFiles(path, scratch), 1, { maxBytes }).flat()) yield* readChunks(split, options);
}

export function linesIn(path: string, options: ReadOptions & { maxBytes?: number } = {}) {
  return Array.from(chunksIn(path, options), (chunk) => chunk.lines()).flat();
}

export function* batchesIn(path: string, options: PlanOptions & CsvReadOptions = {}) {
  for (const split of planCsv(listFiles(path, scratch), 1, options).partitions.flat()) yield* readCsv(split, options);
}

export function rowsIn(path: string, options: PlanOptions & CsvReadOptions = {}) {
  return [...batchesIn(path, options)].flatMap((batch) => batch.rows);
}

export const utf16le = (text: string) => Buffer.from(text, 'utf16le');
export const utf16be = (text: string) => utf16le(text).swap16();
export const latin1 = (text: string) => Buffer.from(text, 'latin1');

export function contentsOf(folder: string) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}
