import { lineError } from '../errors.ts';
import { fill, openFile, piecesOf, withReader, type ByteReader } from '../files/byte-reader.ts';
import type { InputFile } from '../files/list-files.ts';
import { LIMITS } from '../limits.ts';
import { detectUtf16, inUtf8, HEAD_BYTES, type Utf16 } from './encoding.ts';
import { countLineEnds, CR, LF } from './line-ends.ts';
import { LineTooLong, wholeLines } from './whole-lines.ts';
import { signAgainstWindows1252 } from './windows-1252.ts';

let lastOpened: TextFile | undefined;

/** What a reader of one range needs to know about the whole file. */
export class TextFile {
  readonly file: InputFile;
  readonly utf16: Utf16 | undefined;
  /** The encoding of the bytes that `open` gives, if it is known. */
  readonly encoding: string | undefined;
  #survey: { sign: string | undefined } | undefined;
  #counted = { position: 0, lines: 0 };

  /** A thread mostly reads one range of a file after another, so what it learned of the last file is kept. */
  static of(file: InputFile): TextFile {
    if (JSON.stringify(lastOpened?.file) !== JSON.stringify(file)) lastOpened = new TextFile(file);
    return lastOpened!;
  }

  private constructor(file: InputFile) {
    const head = Buffer.allocUnsafe(HEAD_BYTES);
    const length = withReader(openFile(file), (reader) => fill(reader, head));
    this.file = file;
    this.utf16 = detectUtf16(head.subarray(0, length), file.name, file.encoding);
    const isUtf8 = this.utf16 !== undefined || head.toString('utf8', 0, Math.min(3, length)) === '\ufeff';
    this.encoding = file.encoding && (isUtf8 ? 'utf-8' : file.encoding);
  }

  open(start = 0, end = this.file.size, onRead?: (bytes: number) => void): ByteReader {
    return inUtf8(openFile(this.file, start, end, onRead), this.utf16, this.file.name);
  }

  /** Where the first line at or after `position` begins. Two ranges that meet agree on this, so no line is lost. */
  nextLineStart(position: number): number {
    if (position === 0 || position >= this.file.size) return Math.min(position, this.file.size);
    const width = this.utf16 ? 2 : 1;
    const from = Math.ceil(position / width) * width - width;
    return withReader(openFile(this.file, from), (reader) => {
      let at = from;
      let previous = 0;
      for (const piece of piecesOf(reader, 4096)) {
        for (let i = 0; i + width <= piece.length; i += width, at += width) {
          const unit = this.#unitAt(piece, i);
          if (unit === LF) return at + width;
          if (previous === CR) return at;
          previous = unit;
        }
        if (at - from > (LIMITS.lineBytes + 2) * width) this.#refuseLongLine();
      }
      return this.file.size;
    });
  }

  /** How many lines end before `position`, a line's start. Slow: it reads them. */
  linesBefore(position: number): number {
    const known = this.#counted.position <= position ? this.#counted : { position: 0, lines: 0 };
    if (known.position === position) return known.lines;
    this.#counted = { position, lines: known.lines + this.countLines(known.position, position) };
    return this.#counted.lines;
  }

  /** Counts the lines of a range, or of its first `bytes` as decoded. It may stop once it has seen `enough`. */
  countLines(start: number, end: number, { bytes = Infinity, enough = Infinity } = {}): number {
    return withReader(this.open(start, end), (reader) => {
      let lines = 0;
      let endedWithReturn = false;
      for (const whole of piecesOf(reader)) {
        const piece = whole.subarray(0, Math.min(bytes, whole.length));
        lines += countLineEnds(piece) - (endedWithReturn && piece[0] === LF ? 1 : 0);
        endedWithReturn = piece.at(-1) === CR;
        bytes -= piece.length;
        if (bytes === 0 || lines >= enough) break;
      }
      return lines;
    });
  }

  /** Judged on the whole file, so that every range is decoded alike. */
  signAgainstWindows1252(): string | undefined {
    this.#survey ??= { sign: signAgainstWindows1252(this.blocks()) };
    return this.#survey.sign;
  }

  /** The whole file in blocks of whole lines, not yet cleaned. */
  *blocks(): Generator<Buffer> {
    const reader = this.open();
    let bytes = 0;
    try {
      for (const block of wholeLines(reader, 2 ** 18)) {
        bytes += block.length;
        yield block;
      }
    } catch (error) {
      if (!(error instanceof LineTooLong)) throw error;
      throw lineError(
        this.file.name,
        this.countLines(0, this.file.size, { bytes }) + 1,
        error.beginning,
        error.message,
      );
    } finally {
      reader.close();
    }
  }

  /** Reading from the start meets the long line, and knows its number. */
  #refuseLongLine(): void {
    const blocks = this.blocks();
    while (!blocks.next().done);
  }

  #unitAt(piece: Buffer, i: number): number {
    if (!this.utf16) return piece[i];
    return this.utf16 === 'utf-16le' ? piece.readUInt16LE(i) : piece.readUInt16BE(i);
  }
}
