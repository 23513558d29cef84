// Opens the one or two files of a join, each as lines or as a table.
import { statSync } from 'node:fs';
import type { Context, RDD } from 'kindling';
import { fewestPartitions, type Raw, type ReadSettings, recordsIn, showChunk, type Space } from 'kindling/joins';
import { inFewPartitions } from './exchange.ts';
import { type ColumnOptions, isTable, openTable } from './table.ts';

export interface Source {
  path: string;
  records: RDD<Raw>;
  /** The lines that have this id. It reads the file again, so it is for error messages. */
  linesWith(id: string): RDD<{ file: string; lineNumber: number; line: string }>;
}

export interface Input extends ReadSettings {
  /** One for a join of a file with itself, or two. */
  sources: Source[];
  skipBadLines: boolean;
}

export interface InputOptions extends ColumnOptions {
  with?: string;
  records: boolean;
  skipBadLines: boolean;
}

export async function openInput(sc: Context, path: string, space: Space, options: InputOptions): Promise<Input> {
  const { records: keepLines, skipBadLines } = options;
  const paths = options.with === undefined ? [path] : [path, options.with];
  // Each partition builds a dictionary of much the same terms, so where memory allows, several are read as one.
  const together = Math.max(1, Math.min(4, sc.taskMemory / 2 ** 23));
  const sources: Source[] = [];
  for (const one of paths) {
    const open = isTable(one, paths, options) ? openTable : openLines;
    const source = await open(sc, one, space, options);
    sources.push({ ...source, records: inFewPartitions(sc, source.records, together) });
  }
  return { sources, space, keepLines, skipBadLines };
}

export function openLines(
  sc: Context,
  path: string,
  space: Space,
  { skipBadLines }: { skipBadLines: boolean },
): Source {
  const chunks = sc.textChunks(path, { skipBadLines, partitions: fewestPartitions(sc, sizeHint(path)) });
  chunks.showAs((chunk) => showChunk(chunk, space));
  const linesWith: Source['linesWith'] = (id) =>
    chunks.flatMap(function* (chunk) {
      if (!chunk.text().includes(id)) return;
      for (const { fields, offset } of recordsIn(chunk, space)) {
        if (fields.id === id) yield { file: chunk.file, lineNumber: chunk.lineNumberAt(offset), line: fields.line };
      }
    });
  return { path, records: chunks, linesWith };
}

/** The size of a plain file. Only the engine can tell that of anything else. */
function sizeHint(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : Infinity;
  } catch {
    return Infinity;
  }
}
