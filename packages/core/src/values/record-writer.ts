import { conversionOf, CONVERSIONS } from './conversions.ts';
import type { Fields } from './instances.ts';
import { prototypeOf } from './kinds.ts';
import { checkDepth, escape, packEscaped } from './msgpack.ts';
import type { EncodedRecords } from './record-reader.ts';
import { ShapeTable } from './shapes.ts';
import { classToEncode } from './storing.ts';
import { CONSTANTS, MAX_COUNT, Tag, tokenOf, wordsFor } from './tokens.ts';
import { WordBuffer } from './word-buffer.ts';

/** Encodes records as tokens. What has no tag of its own, such as a RegExp, is left to MessagePack, or refused there. */
export class RecordWriter extends WordBuffer {
  count = 0;

  constructor(readonly shapes = new ShapeTable()) {
    super();
  }

  add(record: unknown): void {
    this.write(record, 0);
    this.count++;
  }

  /** Hands over the records, and starts again. Their words are valid until the next is added. */
  take(): EncodedRecords {
    const records = { count: this.count, words: this.words.subarray(0, this.length), shapes: this.shapes };
    this.count = this.length = 0;
    return records;
  }

  write(value: unknown, depth: number): void {
    if (typeof value === 'number') this.writeNumber(value);
    else if (typeof value === 'string' && value.length <= MAX_COUNT) this.writeString(value);
    else this.writeOther(value, depth);
  }

  private writeOther(value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) {
      const constant = CONSTANTS.indexOf(value as undefined);
      return constant < 0 ? this.writeConverted(value, depth) : this.writeToken(Tag.Constant, constant);
    }
    checkDepth(depth);
    // Asking for the constructor is several times as fast as asking for the prototype.
    if (Array.isArray(value) && value.constructor === Array) return this.writeArray(value, depth + 1);
    const prototype = prototypeOf(value);
    if (prototype === Object.prototype) return this.writeObject(value as Fields, depth + 1);
    if (prototype !== Date.prototype) return this.writeConverted(value, depth);
    this.writeToken(Tag.Date, 0);
    this.writeNumber((value as Date).getTime());
  }

  /** Elements are read with `at`, for the reason that `keyOf` gives. */
  private writeArray(array: unknown[], depth: number): void {
    const count = array.length;
    if (count === 2) return this.writePair(array, depth);
    if (count > MAX_COUNT) return this.writePacked(array, depth);
    if (count > 2 && typeof array.at(0) === 'number' && this.writeDoubles(array)) return;
    this.writeToken(Tag.Array, count);
    for (let i = 0; i < count; i++) this.write(array.at(i), depth);
  }

  private writePair(pair: unknown[], depth: number): void {
    const start = this.length;
    this.writeToken(Tag.Array, 2);
    this.write(pair.at(0), depth);
    this.write(pair.at(1), depth);
    if (this.length - start <= MAX_COUNT) this.words[start] = tokenOf(Tag.Pair, this.length - start);
  }

  /** Writes an array that holds only numbers, and not only integers. Says whether this was one. */
  private writeDoubles(array: unknown[]): boolean {
    let whole = true;
    for (let i = 0; i < array.length; i++) {
      const value = array.at(i);
      if (typeof value !== 'number') return false;
      if ((value | 0) !== value) whole = false;
    }
    if (whole) return false;
    this.writeToken(Tag.Doubles, array.length);
    this.reserve(2 * array.length);
    const { view, length } = this;
    for (let i = 0; i < array.length; i++) view.setFloat64(4 * length + 8 * i, array.at(i) as number, true);
    this.length += 2 * array.length;
    return true;
  }

  /** Writes an object as its shape's number and its values, unless the table takes no such shape. */
  private writeShaped(classId: number | string | null, object: Fields, depth: number): boolean {
    const number = this.shapes.numberOf(classId, Object.keys(object));
    if (number < 0) return false;
    this.writeToken(Tag.Shaped, number);
    this.shapes.shapes[number].code.write(object, this, depth);
    return true;
  }

  private writeConverted(value: unknown, depth: number): void {
    const number = conversionOf(value);
    const plain = number < 0 ? undefined : CONVERSIONS[number].toPlain(value as never);
    if (plain === undefined) return this.writeInstance(value, depth);
    this.writeToken(Tag.Converted, number);
    this.write(plain, depth);
  }

  private writeInstance(instance: unknown, depth: number): void {
    const kind = typeof instance === 'object' ? classToEncode(instance!) : undefined;
    if (!kind?.plain || !this.writeShaped(kind.id, instance as Fields, depth + 1)) this.writePacked(instance, depth);
  }

  private writeObject(object: Fields, depth: number): void {
    if (this.writeShaped(null, object, depth)) return;
    const names = Object.keys(object);
    this.writeToken(Tag.Fields, names.length);
    for (const name of names) {
      this.writeString(name);
      this.write(object[name], depth);
    }
  }

  private writePacked(value: unknown, depth: number): void {
    const packed = packEscaped(escape(value, depth));
    const count = wordsFor(packed.length);
    this.writeToken(Tag.Packed, 0);
    this.reserve(1 + count);
    this.words[this.length++] = packed.length;
    this.words[this.length + count - 1] = 0;
    this.bytes.set(packed, 4 * this.length);
    this.length += count;
  }
}
