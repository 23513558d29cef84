import { BadLine, Block, parseDecimal, type Task, type TextChunk } from 'kindling';
import { fieldsOf, isVectorHeader, type VectorFormat } from './format.ts';
import { fill, vectorKernels } from './kernels.ts';
import { BLOCK_BYTES, firstRowOf, type VectorBlock } from './vector-block.ts';

const [TAB, LINE_FEED, SPACE] = [0x09, 0x0a, 0x20];

/** The grammar in full. A few of GloVe's words hold spaces, such as `. . .`. Throws `BadLine`. */
function parseVector(line: string, dimensions: number): [word: string, vector: number[]] {
  const fields = fieldsOf(line, dimensions);
  const start = fields.length - dimensions;
  if (start < 1 || (start > 1 && !Number.isNaN(parseDecimal(fields[start - 1])))) {
    throw new BadLine(`expected a word and ${dimensions} numbers, but found ${fields.length - 1} after the word`);
  }
  const vector = fields.slice(start).map((field) => {
    const value = Math.fround(parseDecimal(field));
    if (Number.isFinite(value)) return value;
    throw new BadLine(`expected a number that fits 32 bits, but found ${JSON.stringify(field.slice(0, 40))}`);
  });
  return [fields.slice(0, start).join(' '), vector];
}

/** Reads a partition of a text file. The kernel takes the usual lines, and `parseVector` the others. */
export function* readTextVectors(
  chunks: Iterable<TextChunk>,
  format: VectorFormat,
  task: Task,
): Generator<VectorBlock> {
  const { dimensions } = format;
  const capacity = Math.ceil(BLOCK_BYTES / 4 / dimensions);
  const kernels = vectorKernels();
  const vectors = kernels.appendTo(kernels.newBuffer(0), capacity * dimensions * 4);
  const text = kernels.newBuffer(0);
  let firstRow = firstRowOf(task.partition);
  let words: string[] = [];

  const floats = (): Float32Array => new Float32Array(kernels.memory.buffer, vectors, capacity * dimensions);

  function takeBlock(): VectorBlock {
    const block = new Block(words.length, {
      firstRow,
      words,
      vectors: floats().subarray(0, words.length * dimensions),
    });
    firstRow += words.length;
    words = [];
    return block;
  }

  function readUnusualLine(chunk: TextChunk, offset: number): void {
    const line = chunk.lineAt(offset);
    if (line.trim() === '' || isVectorHeader(line, format)) return;
    try {
      const [word, vector] = parseVector(line, dimensions);
      floats().set(vector, (words.push(word) - 1) * dimensions);
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      chunk.reject(offset, error.message);
    }
  }

  for (const chunk of chunks) {
    const bytes = Buffer.from(chunk.bytes.buffer, chunk.bytes.byteOffset, chunk.bytes.length);
    const base = fill(kernels, text, bytes);
    for (let offset = 0; offset < bytes.length;) {
      let wordEnd = offset;
      while (bytes[wordEnd] !== SPACE && bytes[wordEnd] !== TAB && bytes[wordEnd] !== LINE_FEED) wordEnd++;
      // With one dimension, the header looks like any other line.
      const mayBeUsual = wordEnd > offset && dimensions > 1;
      const next = mayBeUsual
        ? kernels.readVector(base + wordEnd, dimensions, vectors + words.length * dimensions * 4)
        : 0;
      if (next) words.push(bytes.toString('utf8', offset, wordEnd));
      else readUnusualLine(chunk, offset);
      offset = next ? next - base : bytes.indexOf(LINE_FEED, offset) + 1;
      if (words.length === capacity) yield takeBlock();
    }
  }
  if (words.length > 0) yield takeBlock();
}
