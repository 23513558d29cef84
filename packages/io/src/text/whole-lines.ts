import { fill, type ByteReader } from '../files/byte-reader.ts';
import { LIMITS } from '../limits.ts';
import { CR, LF, lineEnd, lineStart } from './line-ends.ts';

/** Thrown without a place, which the caller knows. */
export class LineTooLong extends Error {
  readonly beginning: string;

  constructor(beginning: string) {
    super(`the line is longer than the limit of ${LIMITS.lineBytes / 2 ** 20} MB`);
    this.beginning = beginning;
  }
}

/**
 * Cuts a stream into blocks of whole lines, of about `blockBytes` each, and ends a last line that has no end.
 * The blocks share one buffer, which grows when a line does not fit.
 */
export function* wholeLines(reader: ByteReader, blockBytes: number, endLastLine = true): Generator<Buffer> {
  // One byte is kept free for that last LF.
  let buffer = Buffer.allocUnsafeSlow(Math.min(blockBytes, LIMITS.lineBytes) + 1);
  let held = 0;
  for (;;) {
    const capacity = buffer.length - 1;
    held += fill(reader, buffer.subarray(held, capacity));
    if (held > LIMITS.lineBytes && lineEnd(buffer, 0) > LIMITS.lineBytes) {
      throw new LineTooLong(buffer.toString('utf8', 0, 1000));
    }
    if (held < capacity) break;
    // A CR in the last place may be half of a CRLF, so its line waits for the next block.
    const cut = lineStart(buffer, buffer[held - 1] === CR ? held - 1 : held);
    if (cut > 0) {
      yield buffer.subarray(0, cut);
      buffer.copyWithin(0, cut, held);
      held -= cut;
    } else {
      const larger = Buffer.allocUnsafeSlow(Math.min(capacity * 4, LIMITS.lineBytes + 2) + 1);
      buffer.copy(larger);
      buffer = larger;
    }
  }
  if (held === 0) return;
  if (endLastLine && buffer[held - 1] !== LF && buffer[held - 1] !== CR) buffer[held++] = LF;
  yield buffer.subarray(0, held);
}
