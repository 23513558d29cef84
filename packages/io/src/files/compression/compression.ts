// Compressed files are told by their first bytes, whatever their names.
import type { ByteReader } from '../byte-reader.ts';
import { gunzip } from './gunzip.ts';

export type Compression = 'gzip' | 'zstd' | 'bzip2';

/** How much of a file's start `compressionOf` wants. */
export const MAGIC_BYTES = 10;

/* eslint-disable no-control-regex */
const MAGIC: [Compression, RegExp][] = [
  ['gzip', /^\x1f\x8b/],
  // A frame, or a skippable frame such as pzstd puts first.
  ['zstd', /^(?:\(\xb5\/\xfd|[P-_]\*M\x18)/],
  // A block, or the end of an empty stream.
  ['bzip2', /^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/],
];

export function compressionOf(start: ArrayLike<number>): Compression | undefined {
  const magic = String.fromCharCode(...Array.prototype.slice.call(start, 0, MAGIC_BYTES));
  return MAGIC.find(([, pattern]) => pattern.test(magic))?.[0];
}

export function decompress(source: ByteReader, compression: Compression, name: string): ByteReader {
  if (compression === 'gzip') return gunzip(source, name);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loaded when such a file is met.
  const decoders: typeof import('./index.ts') = require('@kindling/io/compression');
  return decoders.decode(source, compression, name);
}
