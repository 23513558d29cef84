import type { StepTask } from '../model/step.ts';
import { emptyArray } from '../values/batches.ts';
import type { KeyWords } from '../values/key-words.ts';
import { decodeRecords, type EncodedRecords, RecordReader } from '../values/record-reader.ts';
import { RecordWriter } from '../values/record-writer.ts';
import type { ShapeTable } from '../values/shapes.ts';
import { simpleLengthOf, Tag } from '../values/tokens.ts';
import type { PairBatch } from './pair-batch.ts';
import { PlainPairs } from './plain-pairs.ts';

/** The pairs of a frame, left as tokens. Pair `i` is its token, its key from `keyStarts[i]`, and its value. */
export class EncodedPairs implements PairBatch {
  /** With one more entry, so that pair `i` ends at `keyStarts[i + 1] - 1`. */
  readonly keyStarts: Int32Array;
  readonly valueStarts: Int32Array;
  /** Whether every key is a string or an integer, whose tokens serve as its `KeyWords`. */
  private simpleKeys = true;
  private reader?: RecordReader;
  private decodedKeys?: unknown[];

  private constructor(
    readonly records: EncodedRecords,
    private readonly task: StepTask,
  ) {
    const starts = new Int32Array(2 * records.count + 1);
    this.keyStarts = starts.subarray(records.count);
    this.valueStarts = starts.subarray(0, records.count);
  }

  /** Undefined unless all the records are pairs. */
  static of(records: EncodedRecords, task: StepTask): EncodedPairs | undefined {
    const pairs = new EncodedPairs(records, task);
    const { keyStarts, valueStarts } = pairs;
    const { words, count } = records;
    let at = 0;
    for (let i = 0; i < count; at += words[at] >>> 4, i++) {
      if ((words[at] & 15) !== Tag.Pair) return undefined;
      const keyLength = simpleLengthOf(words[at + 1]);
      if (keyLength === 0 || (keyLength === 3 && !isOwnKey(words, at + 1))) pairs.simpleKeys = false;
      keyStarts[i] = at + 1;
      valueStarts[i] = at + 1 + keyLength;
    }
    keyStarts[count] = at + 1;
    // Only reading such keys tells where their values start.
    if (!pairs.simpleKeys) pairs.keys();
    return pairs;
  }

  get length(): number {
    return this.records.count;
  }

  /** The whole frame is held, with the two starts of each pair. */
  get valueBytes(): number {
    return this.records.words.byteLength + 8 * this.length;
  }

  keyWords(): KeyWords {
    if (this.simpleKeys)
      return { words: this.records.words, starts: this.keyStarts.subarray(0, -1), ends: this.valueStarts };
    try {
      return new PlainPairs(this.keys(), [], this.task).keyWords();
    } catch {
      // Again with the values, so that the error shows the whole pair.
      return new PlainPairs(this.keys(), this.values(), this.task).keyWords();
    }
  }

  keyAt(index: number): unknown {
    return this.decodedKeys ? this.decodedKeys[index] : this.readAt(this.keyStarts[index]);
  }

  keys(): unknown[] {
    if (this.decodedKeys) return this.decodedKeys;
    const keys = emptyArray<unknown>(this.length);
    for (let i = 0; i < keys.length; i++) {
      keys[i] = this.readAt(this.keyStarts[i]);
      this.valueStarts[i] = this.reader!.position;
    }
    return (this.decodedKeys = keys);
  }

  values(): unknown[] {
    const values = emptyArray<unknown>(this.length);
    for (let i = 0; i < values.length; i++) values[i] = this.readAt(this.valueStarts[i]);
    return values;
  }

  /** The same pairs, fit to be held: with nothing decoded, and with their shapes numbered as in `shapes`. */
  heldWith(shapes: ShapeTable): EncodedPairs {
    this.reader = this.decodedKeys = undefined;
    if (shapes.adopt(this.records.shapes)) return this;
    const writer = new RecordWriter(shapes);
    writer.reserve(this.records.words.length + 4);
    for (const pair of decodeRecords(this.records)) writer.add(pair);
    return EncodedPairs.of(writer.take(), this.task)!.heldWith(shapes);
  }

  private readAt(position: number): unknown {
    const reader = (this.reader ??= new RecordReader(this.records));
    reader.position = position;
    return reader.read();
  }
}

/** As keys, -0 is 0 and every NaN is the same, so their tokens will not do. Infinities are left out with them. */
function isOwnKey(words: Int32Array, at: number): boolean {
  if ((words[at] & 15) !== Tag.Double) return true;
  const exponent = (words[at + 2] >>> 20) & 0x7ff;
  return exponent !== 0 && exponent !== 0x7ff;
}
