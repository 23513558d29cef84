import { CONVERSIONS } from './conversions.ts';
import { unpackValue } from './msgpack.ts';
import { setField } from './shape-code.ts';
import type { Shape, ShapeTable } from './shapes.ts';
import { TextWindow } from './text-window.ts';
import { CONSTANTS, Tag, wordsFor } from './tokens.ts';
import { bytesOf } from './typed-arrays.ts';

/** Records as tokens, one after another. */
export interface EncodedRecords {
  count: number;
  words: Int32Array;
  shapes: ShapeTable;
}

const FRACTIONS = [0.5];
while (FRACTIONS.length < 256) FRACTIONS.push(0.5);

/** Decodes values from tokens. Each is a new copy. */
export class RecordReader {
  /** The word at which the next value starts. */
  position = 0;
  private readonly words: Int32Array;
  private readonly shapes: Shape[];
  private readonly bytes: Buffer;
  private dataView?: DataView;
  private readonly narrow: TextWindow;
  private wide?: TextWindow;

  constructor({ words, shapes }: EncodedRecords) {
    this.words = words;
    this.shapes = shapes.shapes;
    this.bytes = bytesOf(words);
    this.narrow = new TextWindow(this.bytes, 'latin1');
  }

  private get view(): DataView {
    return (this.dataView ??= new DataView(this.words.buffer, this.words.byteOffset, this.words.byteLength));
  }

  /** The next `count` values. */
  readArray(count: number): unknown[] {
    if (count > this.words.length - this.position) throw new RangeError('the records are cut short');
    const values = new Array<unknown>(count);
    for (let i = 0; i < count; i++) values[i] = this.read();
    return values;
  }

  /** Short, so that V8 inlines the commonest cases. */
  read(): unknown {
    const token = this.words[this.position++];
    const tag: Tag = token & 15;
    if (tag === Tag.Integer) return token >> 4;
    return tag === Tag.Latin1
      ? this.narrow.slice(this.pass(token >>> 4), token >>> 4)
      : this.readOther(tag, token >>> 4);
  }

  private readOther(tag: Tag, count: number): unknown {
    switch (tag) {
      case Tag.Int32:
        return this.words[this.position++];
      case Tag.Double:
        return this.view.getFloat64(this.pass(8), true);
      case Tag.Utf16:
        return (this.wide ??= new TextWindow(this.bytes, 'utf16le')).slice(this.pass(2 * count) / 2, count);
      case Tag.Constant:
        return CONSTANTS[count];
      case Tag.Pair:
        return [this.read(), this.read()];
      case Tag.Array:
        return this.readArray(count);
      case Tag.Doubles:
        return this.readDoubles(count);
      case Tag.Shaped:
        return this.shapes[count].code.read(this);
      case Tag.Fields:
        return this.readFields(count);
      case Tag.Date:
        return new Date(this.read() as number);
      case Tag.Converted:
        return CONVERSIONS[count].fromPlain(this.read() as never);
      case Tag.Packed: {
        const length = this.words[this.position++];
        const start = this.pass(length);
        return unpackValue(this.bytes.subarray(start, start + length));
      }
      default:
        throw new RangeError(`no value starts at word ${this.position - 1}`);
    }
  }

  /** Moves past that many bytes, and returns where they start. */
  private pass(bytes: number): number {
    const start = 4 * this.position;
    this.position += wordsFor(bytes);
    return start;
  }

  /** A copy of an array of fractions holds its numbers unboxed from the start, where a new array is converted. */
  private readDoubles(count: number): number[] {
    const { view } = this;
    const start = this.pass(8 * count);
    const values = count <= FRACTIONS.length ? FRACTIONS.slice(0, count) : new Array<number>(count);
    for (let i = 0; i < count; i++) values[i] = view.getFloat64(start + 8 * i, true);
    return values;
  }

  private readFields(count: number): object {
    const object = {};
    for (let i = 0; i < count; i++) setField(object, this.read() as string, this.read());
    return object;
  }
}

export function decodeRecords(records: EncodedRecords): unknown[] {
  const reader = new RecordReader(records);
  const decoded = reader.readArray(records.count);
  if (reader.position !== records.words.length) throw new RangeError('the records do not fill their frame');
  return decoded;
}
