import type { ByteReader } from './byte-reader.ts';
import { gunzip } from './gunzip.ts';

export type Compression = 'gzip';

/** How much of a file's start `compressionOf` wants. */
export const MAGIC_BYTES = 10;

export function compressionOf(start: ArrayLike<number>): Compression | undefined {
  return start[0] === 0x1f && start[1] === 0x8b ? 'gzip' : undefined;
}

export function decompress(source: ByteReader, _compression: Compression, name: string): ByteReader {
  return gunzip(source, name);
}
