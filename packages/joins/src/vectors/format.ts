// GloVe's files are lines of `word number number …`. word2vec's and fastText's text files put a line `words dimensions`
// above those, and word2vec's binary ones follow that line with each word, a space, and its floats as bytes.
import { isUtf8 } from 'node:buffer';
import { InputError, parseDecimal } from 'kindling';

export interface VectorFormat {
  dimensions: number;
  /** How many words the first line announces, if it does. */
  announced?: number;
}

const MOST_DIMENSIONS = 10_000;
const FASTTEXT_MODEL = 793712314;
const HEADER = /^\s*(\d+)[ \t]+(\d+)\s*$/;

/** A word may hold any other kind of space. Where a blank begins the line and only numbers follow, the word is a space. */
export function fieldsOf(line: string, dimensions?: number): string[] {
  const fields = line.match(/[^ \t]+/g) ?? [];
  const lacksWord = dimensions === undefined ? /^ [ \t]/.test(line) : /^ /.test(line) && fields.length === dimensions;
  return lacksWord && !Number.isNaN(parseDecimal(fields[0] ?? '')) ? [' ', ...fields] : fields;
}

export function isVectorHeader(line: string, { announced, dimensions }: VectorFormat): boolean {
  const [, words, width] = HEADER.exec(line) ?? [];
  return Number(words) === announced && Number(width) === dimensions;
}

/** From the first line that is not blank. */
export function formatOfLine(name: string, line: string): VectorFormat {
  const [, words, width] = HEADER.exec(line) ?? [];
  const fields = fieldsOf(line);
  const lastOfWord = Math.max(
    0,
    fields.findLastIndex((field) => Number.isNaN(parseDecimal(field))),
  );
  const dimensions = width === undefined ? fields.length - 1 - lastOfWord : Number(width);
  if (dimensions < 1) {
    throw new InputError(
      `${name} is not a file of word vectors: expected "words dimensions", or a word and its numbers, on its first line.`,
    );
  }
  if (dimensions > MOST_DIMENSIONS) {
    throw new InputError(`${name} has ${dimensions} dimensions, which is over the limit of ${MOST_DIMENSIONS}.`);
  }
  return { dimensions, announced: words === undefined ? undefined : Number(words) };
}

/** From a file's first bytes. Null if it is not in word2vec's binary format. */
export function binaryFormatOf(name: string, head: Buffer): VectorFormat | null {
  if (head.length >= 4 && head.readInt32LE(0) === FASTTEXT_MODEL) {
    throw new InputError(`${name} is a whole fastText model. Use the .vec file that is published beside it.`);
  }
  const [header, next = ''] = head.toString('latin1', 0, 2 ** 18).split(/\r\n?|\n/, 2);
  if (!HEADER.test(header)) return null;
  const format = formatOfLine(name, header);
  const numbers = fieldsOf(next).slice(1);
  if (numbers.length >= format.dimensions && numbers.every((field) => !Number.isNaN(parseDecimal(field)))) return null;

  // A text file whose first vector is mistyped should get the error for that line.
  const body = head.subarray(0, 4096);
  const isText = isUtf8(body.subarray(0, body.lastIndexOf(0x20) + 1)) && !body.some((byte) => byte < 0x09);
  return isText && !/\.bin(\.gz)?$/i.test(name) ? null : format;
}
