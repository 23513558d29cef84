// Tells what a file is from its first bytes.
import { fill, openFile, withReader } from '../files/byte-reader.ts';
import type { InputFile } from '../files/list-files.ts';
import { isBlank } from '../text/text-chunk.ts';
import { readChunks } from '../text/read-chunks.ts';
import { TextFile } from '../text/text-file.ts';
import type { TableFormat } from './table-form.ts';

const SAMPLE_LINES = 100;
const SAMPLE_BYTES = 2 ** 16;

/** An object with a quoted name in it, or an array of objects or of arrays. RS comes before a text in a JSON sequence. */
// eslint-disable-next-line no-control-regex
const JSON_START = /^[\s\x1e]*(?:\{\s*["}]|\[\s*(?:\{\s*["}]|\[\s*["\d-]|\]\s*$))/;

/** Text that is not JSON counts as `csv`, though it may be a job's own lines. */
export function formatOf(file: InputFile): TableFormat {
  const head = Buffer.allocUnsafe(4096);
  const magic = head.toString(
    'latin1',
    0,
    withReader(openFile(file), (reader) => fill(reader, head.subarray(0, 5))),
  );
  if (/^PAR[1E]\p{Cc}/u.test(magic)) return 'parquet';
  const length = withReader(TextFile.of(file).open(), (reader) => fill(reader, head));
  return JSON_START.test(head.toString('utf8', 0, length)) ? 'json' : 'csv';
}

/** The first lines, of which up to 100 are not blank. One that cannot be decoded is blank here, and left to the reader. */
export function firstLinesOf(file: InputFile): string[] {
  const lines: string[] = [];
  let [filled, bytes] = [0, 0];
  let undecodable: Error | undefined;
  const onBadLine = (error: Error): void => void (undecodable ??= error);
  for (const chunk of readChunks({ file, start: 0, end: file.size }, { chunkBytes: 2 ** 13, onBadLine })) {
    for (const line of chunk.lines()) {
      lines.push(line);
      if (!isBlank(line) && ++filled === SAMPLE_LINES) return lines;
    }
    if ((bytes += chunk.bytes.length) > SAMPLE_BYTES && filled > 20) return lines;
  }
  if (undecodable && filled === 0) throw undecodable;
  return lines;
}
