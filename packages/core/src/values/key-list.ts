import type { KeyBatch } from './key-words.ts';
import { emptyArray } from './batches.ts';
import { RecordReader } from './record-reader.ts';
import { ShapeTable } from './shapes.ts';
import { sizeOfAll } from './size.ts';
import { Tag } from './tokens.ts';
import { WordBuffer } from './word-buffer.ts';

const NO_SHAPES = new ShapeTable(0);

/**
 * The keys of a table, by number. A string is kept only as its words, and made again when it is asked for: millions of
 * strings would keep the collector busy, and each could hold on to the whole chunk of input that it was cut from.
 */
export class KeyList extends WordBuffer {
  /** For each key, where its words start if it is a string, and otherwise `~index` in `others`. */
  private readonly places = new WordBuffer();
  private readonly others = emptyArray<unknown>(0);
  private reader?: RecordReader;

  get count(): number {
    return this.places.length;
  }

  get heldBytes(): number {
    return 4 * (this.length + this.count) + sizeOfAll(this.others);
  }

  /** Adds a key of the batch, whose words are these. They are kept from the present `length` on. */
  add(batch: KeyBatch, index: number, words: Int32Array, start: number, end: number): void {
    const tag: Tag = words[start] & 15;
    if (tag === Tag.Latin1 || tag === Tag.Utf16) this.places.writeWord(this.length);
    else this.addOther(batch.keyAt(index));
    this.copy(words, start, end);
    this.reader = undefined;
  }

  /** Adds a key whose words are not needed. */
  addOther(key: unknown): void {
    this.places.writeWord(~(this.others.push(key) - 1));
  }

  /** Quickest when the keys are asked for in order. */
  at(number: number): unknown {
    const place = this.places.words[number];
    if (place < 0) return this.others[~place];
    this.reader ??= new RecordReader({ count: this.count, words: this.words, shapes: NO_SHAPES });
    this.reader.position = place;
    return this.reader.read();
  }
}
