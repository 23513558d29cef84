// Opens the one or two files of a join, each as lines or as a table.
import { statSync } from 'node:fs';
import { type Context, InputError, type RDD } from 'kindling';
import { fewestPartitions } from '../../sizing.ts';
import { showChunk } from '../lesson/show.ts';
import type { Space } from './fields.ts';
import { checkFlags } from './check-flags.ts';
import type { InputOptions } from './options.ts';
import { type Raw, recordsIn } from './raw.ts';
import { type Input, partitionsReadTogether, type Source } from './source.ts';
import { inFewPartitions } from '../../exchange.ts';
import { isTable, openTable } from './table.ts';

export interface OpenedFile {
  records: RDD<Raw>;
  /** The lines that have this id. It reads the file again, so it is for error messages. */
  linesWith(id: string): RDD<{ file: string; lineNumber: number; line: string }>;
}

export async function openRecords(sc: Context, path: string, space: Space, options: InputOptions): Promise<Input> {
  const { records: keepLines = false, skipBadLines } = options;
  const paths = options.with === undefined ? [path] : [path, options.with];
  checkFlags(options);
  const sources: Source[] = [];
  for (const one of paths) {
    const open = !options.inputFormat && isTable(one, paths, options) ? openTable : openLines;
    const file = await open(sc, one, space, options);
    sources.push({
      records: inFewPartitions(sc, file.records, partitionsReadTogether(sc)),
      reportRepeat: (id, count) => reportRepeat(sc, file, id, count, skipBadLines),
    });
  }
  return { sources, space, keepLines };
}

function openLines(sc: Context, path: string, space: Space, { skipBadLines }: InputOptions): OpenedFile {
  const chunks = sc.textChunks(path, { skipBadLines, partitions: fewestPartitions(sc, sizeHint(path)) });
  chunks.showAs((chunk) => showChunk(chunk, space));
  const linesWith: OpenedFile['linesWith'] = (id) =>
    chunks.flatMap(function* (chunk) {
      if (!chunk.text().includes(id)) return;
      for (const { fields, offset } of recordsIn(chunk, space)) {
        if (fields.id === id) yield { file: chunk.file, lineNumber: chunk.lineNumberAt(offset), line: fields.line };
      }
    });
  return { records: chunks, linesWith };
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

/** An id that is used twice stops the job, unless bad lines are skipped: then the first record with it is kept. */
async function reportRepeat(
  sc: Context,
  file: OpenedFile,
  id: string,
  count: number,
  skipBadLines: boolean,
): Promise<void> {
  const [first, second] = await file.linesWith(id).take(2);
  const earlier = `${first.file === second.file ? '' : `${first.file}, `}line ${first.lineNumber}`;
  const lines = [first, second].map(({ line }) => `\n  ${line.slice(0, 200).replace(/(?!\t)\p{Cc}/gu, '?')}`).join('');
  const message = `${second.file}, line ${second.lineNumber}: the id ${id} is used twice, here and on ${earlier}${lines}`;
  if (!skipBadLines) throw new InputError(message);
  sc.notice(`Left out ${count} ${count === 1 ? 'line' : 'lines'} whose id an earlier line has. One is ${message}`);
}
