// Records that were parsed in TypeScript go to the kernels many at a time, laid out as `addFields` takes them.
import { Block } from 'kindling';
import type { Place } from '../../options.ts';
import type { Fields } from './fields.ts';
import { escapeTerm } from './tokens.ts';

/** For each record: in `text` a line with its id and a line with its terms, and in `numbers` x, y and its bytes in `lines`. */
export type PackedRecords = Block<{ text: Uint8Array; numbers: Float64Array; lines: Uint8Array }>;

const [LINE_FEED, SPACE, POINT, ZERO, TILDE] = [0x0a, 0x20, 0x2e, 0x30, 0x7e];
const ESCAPED_SPACE = Buffer.from(escapeTerm(' '));

class ByteWriter {
  bytes = Buffer.allocUnsafe(0);
  size = 0;

  reserve(more: number): Buffer {
    if (this.size + more > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.size + more) + 1024);
    return this.bytes;
  }

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') {
      this.size += this.reserve(3 * data.length).write(data, this.size);
    } else {
      this.reserve(data.length).set(data, this.size);
      this.size += data.length;
    }
  }

  /** Writes a term and a space. For the usual short one, a loop is much quicker than a call into Node. */
  writeTerm(term: string): void {
    const { length } = term;
    const bytes = this.reserve(3 * length);
    let at = this.size;
    let i = 0;
    for (let code; i < length && (code = term.charCodeAt(i)) >= SPACE && code <= TILDE; i++) {
      if (code === SPACE) for (let j = 0; j < 3; j++) bytes[at++] = ESCAPED_SPACE[j];
      else bytes[at++] = code;
    }
    if (length > 0 && i === length) this.size = at;
    else this.write(escapeTerm(term));
    this.writeByte(SPACE);
  }

  writeWhole(value: number): void {
    if (value >= 10) this.writeWhole((value / 10) | 0);
    this.writeByte(ZERO + (value % 10));
  }

  writeByte(byte: number): void {
    this.reserve(1)[this.size++] = byte;
  }

  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.size);
    this.size = 0;
    return taken;
  }
}

export class RecordPacker {
  private readonly text = new ByteWriter();
  private readonly lines = new ByteWriter();
  private numbers: number[] = [];

  get bytes(): number {
    return this.text.size + this.lines.size;
  }

  addFields({ id, x, y, terms, line }: Fields, keepLine: boolean): void {
    this.text.write(`${id}\n${terms}\n`);
    this.end(x, y, keepLine ? line : '');
  }

  /** Adds a record with the id `partition.index`, whose terms are any strings, with bytes in place of its line. */
  addCarried(partition: number, index: number, place: Place, terms: readonly string[], carried: Uint8Array): void {
    this.text.writeWhole(partition);
    this.text.writeByte(POINT);
    this.text.writeWhole(index);
    this.text.writeByte(LINE_FEED);
    for (let i = 0; i < terms.length; i++) this.text.writeTerm(terms[i]);
    this.text.writeByte(LINE_FEED);
    this.end(place[0], place[1], carried);
  }

  /** The records since the last call. They are valid until the next is added. */
  take(): PackedRecords {
    const numbers = new Float64Array(this.numbers);
    this.numbers = [];
    return new Block(numbers.length / 3, { text: this.text.take(), numbers, lines: this.lines.take() });
  }

  private end(x: number, y: number, line: string | Uint8Array): void {
    const before = this.lines.size;
    if (line.length > 0) this.lines.write(line);
    this.numbers.push(x, y, this.lines.size - before);
  }
}

/** For the views. */
export function* unpackFields({ rows, columns: { text, numbers } }: PackedRecords): Generator<Omit<Fields, 'line'>> {
  const lines = Buffer.from(text).toString().split('\n');
  for (let i = 0; i < rows; i++)
    yield { id: lines[2 * i], terms: lines[2 * i + 1], x: numbers[3 * i], y: numbers[3 * i + 1] };
}
