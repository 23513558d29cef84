import { isAscii, isUtf8 } from 'node:buffer';
import { countLineEnds, lineEnd } from './line-ends.ts';
import { normalize } from './normalize.ts';
import { decodeWindows1252 } from './windows-1252.ts';

export interface Repairs {
  /** The encoding, if the user named it. */
  encoding?: string;
  /** Why the file as a whole cannot be Windows-1252, if it cannot. */
  signAgainstWindows1252(): string | undefined;
  /** `what` follows the file's name. */
  notice(what: string): void;
  /** The line is left blank. */
  reject(linesBefore: number, line: string, cause: string): void;
}

/** Makes valid, normalised UTF-8 of a block of whole lines. A block that is so already is returned as it is. */
export function clean(block: Buffer, repairs: Repairs): Buffer {
  if (isAscii(block) && !block.includes(0) && repairs.encoding !== 'iso-2022-jp') return block;
  return normalize(toUtf8(block, repairs) ?? repairLineByLine(block, repairs));
}

/** Undefined if the bytes are not text in the file's encoding. */
function toUtf8(bytes: Buffer, repairs: Repairs): Buffer | undefined {
  const { encoding } = repairs;
  if (bytes.includes(0)) return undefined;
  if (encoding === undefined || encoding === 'utf-8') {
    if (isUtf8(bytes)) return bytes;
    if (encoding !== undefined || repairs.signAgainstWindows1252() !== undefined) return undefined;
  } else if (bytes.length > 200 && !isAscii(bytes) && isUtf8(bytes)) {
    repairs.notice(`looks like UTF-8, but was read as ${encoding}, as asked.`);
  }
  const text = decodeAs(encoding ?? 'windows-1252', bytes);
  if (text === undefined) return undefined;
  if (encoding === undefined) repairs.notice('is not UTF-8, and was read as Windows-1252.');
  return Buffer.from(text);
}

export function decodeAs(encoding: string, bytes: Buffer): string | undefined {
  if (encoding === 'windows-1252') {
    const text = decodeWindows1252(bytes);
    return text.includes('\ufffd') ? undefined : text;
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function repairLineByLine(block: Buffer, repairs: Repairs): Buffer {
  const pieces: Uint8Array[] = [];
  let copiedTo = 0;
  let linesBefore = 0;
  for (let start = 0, end; start < block.length; start = end + 1) {
    end = lineEnd(block, start);
    const line = block.subarray(start, end);
    const repaired = toUtf8(line, repairs);
    if (repaired === line) continue;
    linesBefore += countLineEnds(block, copiedTo, start);
    if (repaired === undefined) repairs.reject(linesBefore, line.toString('utf8', 0, 1000), faultOf(line, repairs));
    pieces.push(block.subarray(copiedTo, start), repaired ?? Buffer.alloc(0));
    copiedTo = end;
  }
  return Buffer.concat([...pieces, block.subarray(copiedTo)]);
}

function faultOf(line: Buffer, repairs: Repairs): string {
  if (line.includes(0)) return 'the line holds a zero byte, so this is binary data or text in an unknown encoding';
  if (repairs.encoding !== undefined) return `the line is not valid ${repairs.encoding}`;
  const sign = repairs.signAgainstWindows1252() ?? 'it is not Windows-1252 either';
  return `the line is not valid UTF-8, and ${sign}. Save the file as UTF-8, or name its --encoding`;
}
