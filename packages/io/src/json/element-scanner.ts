import { lineError } from '../errors.ts';
import { type ByteReader, fill } from '../files/byte-reader.ts';
import { LIMITS } from '../limits.ts';
import { LF } from '../text/line-ends.ts';

const [SPACE, QUOTE, COMMA, BACKSLASH] = [32, 34, 44, 92];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
const END = -1;

/** One value, not yet parsed. Its bytes are valid until the next is asked for. */
export interface Element {
  bytes: Buffer;
  lineNumber: number;
}

/**
 * Cuts a stream of JSON into its records, of which it holds one at a time: the elements of an array, the features of a
 * GeoJSON collection, or values that follow one another. It only matches brackets, and leaves the rest to `JSON.parse`.
 */
export class ElementScanner {
  private buffer = Buffer.allocUnsafeSlow(0);
  private length = 0;
  /** Where the current value begins. The bytes before it are no longer needed. */
  private start = 0;
  private lineNumber = 1;

  constructor(
    private readonly reader: ByteReader,
    private readonly name: string,
    private readonly bufferBytes = 2 ** 18,
  ) {}

  *elements(): Generator<Element> {
    if (this.peek() === 0xef) this.skipByteOrderMark();
    for (let byte; (byte = this.peek()) !== END;) {
      if (byte === OPEN_ARRAY) {
        this.start++;
        yield* this.restOfArray();
        continue;
      }
      const value = this.take(0, true);
      if (value) yield value;
      else {
        yield* this.restOfArray();
        this.take(1, false);
      }
    }
  }

  private *restOfArray(): Generator<Element> {
    for (let byte; (byte = this.peek()) !== CLOSE_ARRAY;) {
      if (byte === END) this.refuse(this.lineNumber, 'the file ends inside an array, so it is cut short');
      yield this.take(0, false)!;
    }
    this.start++;
  }

  /** Passes over white space and commas, and gives the next byte. */
  private peek(): number {
    for (; this.start < this.length || this.readMore(); this.start++) {
      const byte = this.buffer[this.start];
      if (byte > SPACE && byte !== COMMA) return byte;
      if (byte === LF) this.lineNumber++;
    }
    return END;
  }

  /** The bytes up to where `depth` brackets and all later ones are closed. Undefined if it stops at a first feature. */
  private take(depth: number, stopsAtFeatures: boolean): Element | undefined {
    const { lineNumber } = this;
    let taken = 0;
    let isInString = false;
    scan: do {
      const { buffer, start, length } = this;
      let at = start + taken;
      for (; at < length; at++) {
        const byte = buffer[at];
        if (isInString) {
          if (byte === BACKSLASH) at++;
          else if (byte === QUOTE) isInString = false;
        } else if (byte === QUOTE) {
          isInString = true;
        } else if (depth === 0 && at > start && (byte <= SPACE || byte === COMMA || byte === CLOSE_ARRAY)) {
          taken = at - start;
          break scan;
        } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
          if (stopsAtFeatures && depth === 2 && byte === OPEN_OBJECT && this.followsFeatures(at)) {
            this.start = at;
            return undefined;
          }
          depth++;
        } else if ((byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && --depth <= 0) {
          taken = at + 1 - start;
          break scan;
        } else if (byte === LF) {
          this.lineNumber++;
        }
      }
      taken = at - start;
      if (taken > LIMITS.lineBytes) {
        this.refuse(lineNumber, `the value is longer than the limit of ${LIMITS.lineBytes / 2 ** 20} MB`);
      }
    } while (this.readMore());
    if (depth > 0 || isInString) this.refuse(lineNumber, 'the file ends inside this value, so it is cut short');
    return { bytes: this.buffer.subarray(this.start, (this.start += taken)), lineNumber };
  }

  private followsFeatures(at: number): boolean {
    return /"features"\s*:\s*\[\s*$/.test(this.buffer.toString('latin1', Math.max(this.start, at - 200), at));
  }

  private skipByteOrderMark(): void {
    while (this.length - this.start < 3 && this.readMore());
    if (this.buffer.toString('utf8', this.start, this.start + 3) === '\ufeff') this.start += 3;
  }

  private readMore(): boolean {
    const held = this.buffer.subarray(this.start, this.length);
    if (held.length * 2 >= this.buffer.length) this.buffer = Buffer.allocUnsafeSlow(2 * held.length + this.bufferBytes);
    held.copy(this.buffer);
    this.start = 0;
    this.length = held.length + fill(this.reader, this.buffer.subarray(held.length));
    return this.length > held.length;
  }

  private refuse(lineNumber: number, cause: string): never {
    const shown = this.buffer.toString('utf8', this.start, Math.min(this.length, this.start + 1000));
    throw lineError(this.name, lineNumber, shown.replace(/\s+/g, ' '), cause);
  }
}
