import { excerpt, lineError, type InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { countLineEnds, lineEnd, lineStart } from './line-ends.ts';

export interface Reporting {
  /** Told of what was passed over or assumed. */
  notice?(message: string): void;
  /** Told of a line or row that is left out although it is well formed. */
  onLeftOut?(why: string, asError: () => InputError): void;
  /** When given, a malformed line goes here and is left out, instead of stopping the reader. */
  onBadLine?(error: InputError): void;
  /** Told of each line that `skipHeader` passes over. */
  onHeaderLine?(): void;
  /** Told how many more bytes of the split have been read. */
  onRead?(bytes: number): void;
}

/** Where a chunk lies in its file. Finding out means reading, so each answer waits until it is asked for. */
export interface ChunkPlace {
  file: string;
  startsFile: boolean;
  /** The lines before the chunk. A count of `enough` or more need not be exact. */
  linesBefore(enough?: number): number;
  /** The file's first lines: more than `LIMITS.headerLines` that are not blank, or all. */
  leadingLines(): string[];
}

/** Some whole lines of a file. */
export class TextChunk {
  /** Valid UTF-8 in NFC, each line ended by LF. The memory may be reused once the next chunk is asked for. */
  readonly bytes: Uint8Array;
  /** The file's name, for messages. */
  readonly file: string;
  readonly startsFile: boolean;
  readonly #buffer: Buffer;
  readonly #place: ChunkPlace;
  readonly #reporting: Reporting;
  /** Bad lines come in order, so counting goes on from the last one. */
  #counted = { offset: 0, lines: 0 };
  #firstOfTooManyTitles: number | undefined;

  /** @internal */
  constructor(bytes: Uint8Array, place: ChunkPlace, reporting: Reporting) {
    this.bytes = bytes;
    this.file = place.file;
    this.startsFile = place.startsFile;
    this.#buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#place = place;
    this.#reporting = reporting;
  }

  /** The text from `byteOffset` on, with its line ends. */
  text(byteOffset = 0): string {
    return this.#buffer.toString('utf8', byteOffset);
  }

  /** The lines from `byteOffset` on, blank ones too, without their ends. */
  lines(byteOffset = 0): string[] {
    const lines = this.text(byteOffset).split('\n');
    lines.pop();
    return lines;
  }

  /** The line that holds this byte. */
  lineAt(byteOffset: number): string {
    return this.#buffer.toString('utf8', lineStart(this.bytes, byteOffset), lineEnd(this.bytes, byteOffset));
  }

  /** The number in the file, from 1, of the line that holds this byte. Slow at first, so it is meant for errors. */
  lineNumberAt(byteOffset: number): number {
    const known = this.#counted.offset <= byteOffset ? this.#counted : { offset: 0, lines: 0 };
    this.#counted = { offset: byteOffset, lines: known.lines + countLineEnds(this.#buffer, known.offset, byteOffset) };
    return this.#place.linesBefore() + this.#counted.lines + 1;
  }

  /** Throws an error that names the line with this byte, or, when bad lines are skipped, reports it and returns. */
  reject(byteOffset: number, cause: string): void {
    const lineNumber = this.lineNumberAt(byteOffset);
    const doubt =
      lineNumber === this.#firstOfTooManyTitles
        ? `. More lines than the limit of ${LIMITS.headerLines} are not records, so none was skipped as a title`
        : '';
    report(lineError(this.file, lineNumber, this.lineAt(byteOffset), cause + doubt), this.#reporting);
  }

  /** Counts a line that the caller leaves out. `why` completes a notice such as "Left out 3 rows …". */
  leaveOut(byteOffset: number, why: string): void {
    this.#reporting.onLeftOut?.(why, () =>
      lineError(this.file, this.lineNumberAt(byteOffset), this.lineAt(byteOffset), `a row ${why}`),
    );
  }

  /**
   * The byte offset at which this chunk's records begin. Lines at the top of the file for which `isHeader` holds are
   * passed over, each with a notice. If there are more than `LIMITS.headerLines`, they are not a header, and none is.
   */
  skipHeader(isHeader: (line: string) => boolean): number {
    const leading = this.#place.leadingLines();
    const headerLength = lengthOfHeader(leading, isHeader);
    if (headerLength === Infinity) this.#firstOfTooManyTitles = leading.findIndex((line) => !isBlank(line)) + 1;
    if (headerLength === 0 || headerLength === Infinity) return 0;
    let offset = 0;
    for (
      let index = this.#place.linesBefore(headerLength);
      index < headerLength && offset < this.bytes.length;
      index++
    ) {
      if (!isBlank(leading[index])) {
        this.#reporting.onHeaderLine?.();
        this.#reporting.notice?.(`${this.file}, line ${index + 1}: skipped as a header: ${excerpt(leading[index])}`);
      }
      offset = lineEnd(this.bytes, offset) + 1;
    }
    return offset;
  }
}

export function report(error: InputError, { onBadLine }: Reporting): void {
  if (onBadLine === undefined) throw error;
  onBadLine(error);
}

export function isBlank(line: string): boolean {
  return line.trim() === '';
}

/** In lines, with the blank ones above and between. Infinity if it is over the limit. */
function lengthOfHeader(lines: string[], isHeader: (line: string) => boolean): number {
  let length = 0;
  let headers = 0;
  for (const [index, line] of lines.entries()) {
    if (isBlank(line)) continue;
    if (!isHeader(line)) break;
    if (++headers > LIMITS.headerLines) return Infinity;
    length = index + 1;
  }
  return length;
}
