import { isAscii, isUtf8 } from 'node:buffer';
import { countLineEnds, lineEnd } from './line-ends.ts';
import { normalize } from './normalize.ts';
import { decodeWindows1252 } from './windows-1252.ts';

export interface Repairs {
  /** Why the file as a whole cannot be Windows-1252, if it cannot. */
  signAgainstWindows1252(): string | undefined;
  onWindows1252(): void;
  /** Throws, or returns to have the line left blank. */
  reject(linesBefore: number, line: string, cause: string): void;
}

/** Makes valid, normalised UTF-8 of a block of whole lines. A block that is so already is returned as it is. */
export function clean(block: Buffer, repairs: Repairs): Buffer {
  if (!block.includes(0)) {
    if (isAscii(block)) return block;
    if (isUtf8(block)) return normalize(block);
    if (repairs.signAgainstWindows1252() === undefined) {
      const text = decodeWindows1252(block);
      if (!text.includes('\ufffd')) {
        repairs.onWindows1252();
        return Buffer.from(text);
      }
    }
  }
  return normalize(repairLineByLine(block, repairs));
}

function repairLineByLine(block: Buffer, repairs: Repairs): Buffer {
  const pieces: Uint8Array[] = [];
  let copiedTo = 0;
  let linesBefore = 0;
  for (let start = 0, end; start < block.length; start = end + 1) {
    end = lineEnd(block, start);
    const line = block.subarray(start, end);
    if (isUtf8(line) && !line.includes(0)) continue;
    linesBefore += countLineEnds(block, copiedTo, start);
    const fault = faultOf(line, repairs);
    if (fault === undefined) repairs.onWindows1252();
    else repairs.reject(linesBefore, line.toString('utf8', 0, 1000), fault);
    pieces.push(block.subarray(copiedTo, start), Buffer.from(fault === undefined ? decodeWindows1252(line) : ''));
    copiedTo = end;
  }
  return Buffer.concat([...pieces, block.subarray(copiedTo)]);
}

function faultOf(line: Buffer, repairs: Repairs): string | undefined {
  if (line.includes(0)) return 'the line holds a zero byte, so this is binary data or text in an unknown encoding';
  const meaningless = decodeWindows1252(line).includes('\ufffd');
  const sign = repairs.signAgainstWindows1252() ?? (meaningless ? 'it is not Windows-1252 either' : undefined);
  return sign && `the line is not valid UTF-8, and ${sign}. Save the file as UTF-8`;
}
