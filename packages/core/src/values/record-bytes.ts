// One record as bytes, for operators that carry users' records inside blocks.
import { asPackedBytes } from './named-code.ts';
import { RecordReader } from './record-reader.ts';
import { RecordWriter } from './record-writer.ts';
import { ShapeTable } from './shapes.ts';

/** The bytes must stand alone, so every object is written with its field names. */
const NO_SHAPES = new ShapeTable(0);
const writer = new RecordWriter(NO_SHAPES);

/**
 * Any record that could be shuffled, as bytes of its own. They are for a later stage of the same job, not for a file.
 *
 * @example
 * ```ts
 * unpackRecord(packRecord({ id: 7, tags: ['a'] })); // => { id: 7, tags: ['a'] }
 * ```
 */
export function packRecord(record: unknown): Uint8Array {
  writer.length = 0;
  asPackedBytes(() => writer.write(record, 0));
  // A small buffer is cut from a pool, on a multiple of 8.
  const bytes = Buffer.allocUnsafe(4 * writer.length);
  bytes.set(new Uint8Array(writer.words.buffer, 0, bytes.length));
  return bytes;
}

/**
 * A copy of the record that `packRecord` was given.
 *
 * @example
 * ```ts
 * unpackRecord(packRecord(new Date(0))); // => new Date(0)
 * ```
 */
export function unpackRecord<T = unknown>(bytes: Uint8Array): T {
  const { buffer, byteOffset } = bytes.byteOffset % 4 === 0 ? bytes : Buffer.from(bytes);
  const words = new Int32Array(buffer, byteOffset, bytes.length / 4);
  return new RecordReader({ count: 1, words, shapes: NO_SHAPES }).read() as T;
}
