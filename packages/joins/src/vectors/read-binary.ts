import { Block, InputError, type Task } from 'kindling';
import { formatOfLine, type VectorFormat } from './format.ts';
import { BLOCK_BYTES, firstRowOf, type VectorBlock } from './vector-block.ts';

const [LINE_FEED, SPACE] = [0x0a, 0x20];
const LONGEST_WORD_BYTES = 4096;

/** The words of one file in word2vec's binary format, each with the bytes of its floats. */
function* entriesOf(
  pieces: Iterable<[string, Buffer]>,
  dimensions: number,
): Generator<[name: string, word: string, floats: Buffer]> {
  let unread = Buffer.alloc(0);
  let name: string | undefined;
  let count = 0;
  for (const [file, piece] of pieces) {
    const bytes = Buffer.concat([unread, piece]);
    let at = 0;
    if (name === undefined) {
      name = file;
      at = bytes.indexOf(LINE_FEED) + 1;
      const own = formatOfLine(name, bytes.toString('latin1', 0, at)).dimensions;
      if (own !== dimensions)
        throw new InputError(`${name} has ${own} dimensions, but the first file has ${dimensions}.`);
    }
    for (;;) {
      // Some writers end each vector with a line feed.
      while (bytes[at] === LINE_FEED) at++;
      const wordEnd = bytes.indexOf(SPACE, at);
      if ((wordEnd < 0 ? bytes.length : wordEnd) - at > LONGEST_WORD_BYTES) {
        throw new InputError(`${name} is damaged: word ${count + 1} is over the limit of ${LONGEST_WORD_BYTES} bytes.`);
      }
      const end = wordEnd + 1 + dimensions * 4;
      if (wordEnd < 0 || end > bytes.length) break;
      yield [name, bytes.toString('utf8', at, wordEnd).normalize(), bytes.subarray(wordEnd + 1, end)];
      count++;
      at = end;
    }
    unread = bytes.subarray(at);
  }
  if (unread.toString().trim() !== '') {
    throw new InputError(
      `${name} ends in the middle of word ${count + 1}. It is cut short, or not in word2vec's binary format.`,
    );
  }
}

function allFinite(values: Float32Array, from: number, to: number): boolean {
  let zero = 0;
  for (let i = from; i < to; i++) zero += values[i] * 0;
  return zero === 0;
}

/** Reads a partition of `sc.binaryChunks`. */
export function* readBinaryVectors(
  pieces: Iterable<[name: string, bytes: Buffer]>,
  { dimensions }: VectorFormat,
  skipBad: boolean,
  task: Task,
): Generator<VectorBlock> {
  const capacity = Math.ceil(BLOCK_BYTES / 4 / dimensions);
  const vectors = new Float32Array(capacity * dimensions);
  const bytes = new Uint8Array(vectors.buffer);
  let firstRow = firstRowOf(task.partition);
  let words: string[] = [];
  let skipped = 0;
  let firstFault: string | undefined;
  const block = (): VectorBlock =>
    new Block(words.length, { firstRow, words, vectors: vectors.subarray(0, words.length * dimensions) });

  for (const [name, word, floats] of entriesOf(pieces, dimensions)) {
    const start = words.length * dimensions;
    bytes.set(floats, start * 4);
    if (!allFinite(vectors, start, start + dimensions)) {
      firstFault ??= `${name}: the vector of ${JSON.stringify(word)} holds a value that is not a finite number.`;
      if (!skipBad) throw new InputError(firstFault);
      skipped++;
    } else if (words.push(word) === capacity) {
      yield block();
      firstRow += capacity;
      words = [];
    }
  }
  if (words.length > 0) yield block();
  if (skipped > 0)
    task.notice(`Left out ${skipped} bad ${skipped === 1 ? 'vector' : 'vectors'}. The first: ${firstFault}`);
}
