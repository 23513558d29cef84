import { Tag, tokenOf, wordsFor } from './tokens.ts';

/** From this length on, one call into Node copies a string faster than a loop does. */
export const LONG_STRING = 28;

/** A growing row of words, to which numbers and strings are written as tokens. Equal strings give equal words. */
export class WordBuffer {
  words = new Int32Array(16);
  length = 0;
  /** Views of the same memory. They are made on demand: a shuffle may have thousands of buffers that stay small. */
  private byteView?: Buffer;
  private dataView?: DataView;

  protected get bytes(): Buffer {
    return (this.byteView ??= Buffer.from(this.words.buffer));
  }

  protected get view(): DataView {
    return (this.dataView ??= new DataView(this.words.buffer));
  }

  reserve(count: number): void {
    if (this.length + count > this.words.length) this.grow(count);
  }

  writeWord(word: number): void {
    this.reserve(1);
    this.words[this.length++] = word;
  }

  writeToken(tag: Tag, count: number): void {
    this.writeWord(tokenOf(tag, count));
  }

  writeNumber(value: number): void {
    this.reserve(3);
    const { words, length } = this;
    if ((value | 0) !== value || (value === 0 && 1 / value < 0)) {
      words[length] = Tag.Double;
      this.view.setFloat64(4 * length + 4, value, true);
      this.length = length + 3;
    } else if ((value << 4) >> 4 === value) {
      words[length] = tokenOf(Tag.Integer, value);
      this.length = length + 1;
    } else {
      words[length] = Tag.Int32;
      words[length + 1] = value;
      this.length = length + 2;
    }
  }

  writeString(text: string): void {
    const count = text.length;
    this.reserve(3 + (count >>> 2));
    if ((count >= LONG_STRING && this.copyAscii(text, count)) || this.copyLatin1(text, count)) {
      this.words[this.length] = tokenOf(Tag.Latin1, count);
      this.length += 1 + wordsFor(count);
    } else this.writeUtf16(text, count);
  }

  /** Appends words that were written elsewhere. */
  copy(from: Int32Array, start: number, end: number): void {
    this.reserve(end - start);
    copyWords(from, start, end, this.words, this.length);
    this.length += end - start;
  }

  /** Only ASCII takes as many bytes of UTF-8 as it has characters. */
  private copyAscii(text: string, count: number): boolean {
    this.words[this.length + 1 + (count >>> 2)] = 0;
    return this.bytes.write(text, 4 * this.length + 4, count + 4) === count;
  }

  private copyLatin1(text: string, count: number): boolean {
    const { words } = this;
    let at = this.length + 1;
    let i = 0;
    for (; i + 4 <= count; i += 4) {
      const even = text.charCodeAt(i) | (text.charCodeAt(i + 2) << 16);
      const odd = text.charCodeAt(i + 1) | (text.charCodeAt(i + 3) << 16);
      if (((even | odd) & 0xff00ff00) !== 0) return false;
      words[at++] = even | (odd << 8);
    }
    let word = 0;
    for (let shift = 0; i < count; i++, shift += 8) {
      const code = text.charCodeAt(i);
      if (code > 0xff) return false;
      word |= code << shift;
    }
    words[at] = word;
    return true;
  }

  private writeUtf16(text: string, count: number): void {
    this.writeToken(Tag.Utf16, count);
    this.reserve(1 + (count >>> 1));
    // Past the end a code is NaN, which shifts to 0.
    for (let i = 0; i < count; i += 2) this.words[this.length++] = text.charCodeAt(i) | (text.charCodeAt(i + 1) << 16);
  }

  private grow(count: number): void {
    const words = new Int32Array(Math.max(2 * this.words.length, this.length + count));
    words.set(this.words.subarray(0, this.length));
    this.words = words;
    this.byteView = this.dataView = undefined;
  }
}

/** A loop, since most stretches are too short to repay `set` and the view that it needs. */
export function copyWords(from: Int32Array, start: number, end: number, to: Int32Array, at: number): void {
  for (let i = start; i < end; i++) to[at++] = from[i];
}
