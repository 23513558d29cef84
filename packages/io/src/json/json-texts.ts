// The records of a JSON file as texts, in either of its layouts: one on each line, or anywhere in a document.
import { isAscii, isUtf8 } from 'node:buffer';
import { lineError } from '../errors.ts';
import { type ByteReader, fill, withReader } from '../files/byte-reader.ts';
import type { InputFile } from '../files/list-files.ts';
import { type Split, splitFiles, type SplitOptions } from '../files/split-files.ts';
import { linesOf } from '../table/line-cells.ts';
import type { RowTexts } from '../table/string-cells.ts';
import { decodeAs } from '../text/clean.ts';
import { inUtf8 } from '../text/encoding.ts';
import { readChunks, type ReadOptions } from '../text/read-chunks.ts';
import { report } from '../text/text-chunk.ts';
import { TextFile } from '../text/text-file.ts';
import { signAgainstWindows1252 } from '../text/windows-1252.ts';
import { ElementScanner } from './element-scanner.ts';

export interface JsonSplit extends Split {
  /** A document is read from its start, by one task. */
  isDocument: boolean;
}

/** Small enough that the objects of a batch are garbage before the collector first looks at them. */
const BATCH_BYTES = 2 ** 16;

export function splitJson(
  files: readonly InputFile[],
  minPartitions: number,
  options: SplitOptions,
  isDocument: (file: InputFile) => boolean,
): JsonSplit[][] {
  const documents = new Set(files.filter(isDocument));
  const partitions = splitFiles(files, minPartitions, { ...options, isWhole: (file) => documents.has(file) });
  return partitions.map((splits) => splits.map((split) => ({ ...split, isDocument: documents.has(split.file) })));
}

export function* jsonTexts(split: JsonSplit, options: ReadOptions): Generator<RowTexts> {
  if (split.isDocument) return yield* elementTexts(split.file, options);
  for (const chunk of readChunks(split, { chunkBytes: BATCH_BYTES, ...options })) yield linesOf(chunk, 0);
}

function openAsUtf8(file: InputFile, { onRead }: ReadOptions = {}): ByteReader {
  const text = TextFile.of(file);
  return inUtf8(text.open(0, file.size, onRead), text.encoding === 'utf-8' ? undefined : text.encoding, file.name);
}

function* elementTexts(file: InputFile, options: ReadOptions): Generator<RowTexts> {
  const reader = openAsUtf8(file, options);
  let [texts, lineNumbers, size]: [string[], number[], number] = [[], [], 0];
  function take(): RowTexts {
    const numbers = lineNumbers;
    const taken = { file: file.name, texts, lineNumber: (index: number) => numbers[index] };
    [texts, lineNumbers, size] = [[], [], 0];
    return taken;
  }

  try {
    for (const { bytes, lineNumber } of new ElementScanner(reader, file.name, options.chunkBytes).elements()) {
      const text = decode(bytes, file, options);
      if (text !== undefined) {
        texts.push(text);
        lineNumbers.push(lineNumber);
      }
      if (text === undefined || (size += bytes.length) >= BATCH_BYTES) yield take();
      if (text === undefined) report(lineError(file.name, lineNumber, bytes.toString(), NOT_UTF8), options);
    }
  } catch (error) {
    // The records above come first, since one of them may be bad too.
    if (texts.length > 0) yield take();
    throw error;
  } finally {
    reader.close();
  }
  yield take();
}

const NOT_UTF8 = 'the value is not valid UTF-8. Save the file as UTF-8, or name its --encoding';

function decode(bytes: Buffer, file: InputFile, { notice }: ReadOptions): string | undefined {
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString().normalize();
  if (file.encoding !== undefined || signAgainstWindows1252([bytes]) !== undefined) return undefined;
  notice?.(`${file.name} is not UTF-8, and was read as Windows-1252.`);
  return decodeAs('windows-1252', bytes);
}

/**
 * How a file is laid out: a value on each line, a document with line breaks inside its values, or one line that holds
 * all the records, as an array or a GeoJSON collection.
 */
export function layoutOf(file: InputFile): 'lines' | 'document' | 'one line' {
  const head = Buffer.allocUnsafe(2 ** 18);
  const length = withReader(openAsUtf8(file), (reader) => fill(reader, head));
  const [first, second] = head
    .toString('utf8', 0, length)
    .trim()
    .split(/\s*[\r\n]\s*/, 2);
  if (/^(?:\[\s*[[{\]]|\{.*"features"\s*:\s*\[\s*\{|\{\s*"type"\s*:\s*"FeatureCollection")/.test(first)) {
    if (!second || isJson(first)) return 'one line';
  }
  if (isJson(first) || !/^(?:[[{]|\p{Cc})/u.test(first)) return 'lines';
  // A first line that is bad, or longer than what was read, does not make a document.
  const endsOpen = /[[{,:]$/.test(first) && (second !== undefined || length < head.length);
  return !endsOpen && first.startsWith('{') && (!second || second.startsWith('{')) ? 'lines' : 'document';
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
