// Walks the frames and blocks of RFC 8878 and hands them to fzstd one at a time. That bounds the memory, and lets us
// verify a frame's checksum, which fzstd does not.
import { Decompress } from 'fzstd';
import type { ByteSource } from './byte-source.ts';
import { XxHash64 } from './xxhash64.ts';

const FRAME = 0xfd2fb528;
const SKIPPABLE_FRAME = 0x184d2a5;
const REPEATED_BYTE = 1;

export function* zstdBlocks(source: ByteSource): Generator<Uint8Array> {
  while (source.hasMore()) {
    const magic = source.take(4);
    if (magic.readUInt32LE() === FRAME) yield* frameBlocks(source, magic);
    else if (magic.readUInt32LE() >>> 4 !== SKIPPABLE_FRAME) throw new Error('other bytes follow its last frame');
    else for (let left = source.take(4).readUInt32LE(); left > 0; left--) source.byte();
  }
}

function* frameBlocks(source: ByteSource, magic: Buffer): Generator<Uint8Array> {
  const flags = source.byte();
  const isSingleSegment = (flags & 0x20) !== 0;
  const hash = flags & 0x04 ? new XxHash64() : undefined;
  if (flags & 0x03) throw new Error('it needs a dictionary');
  const sizeBytes = [isSingleSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  let unsent = [magic, Buffer.of(flags), source.take((isSingleSegment ? 0 : 1) + sizeBytes)];

  const decoded: Uint8Array[] = [];
  const decoder = new Decompress((block) => decoded.push(block));
  for (let isLast = false; !isLast; unsent = []) {
    const start = source.take(3);
    const header = start.readUIntLE(0, 3);
    isLast = (header & 1) === 1;
    unsent.push(start, source.take(((header >> 1) & 3) === REPEATED_BYTE ? 1 : header >> 3));
    const checksum = source.take(isLast && hash ? 4 : 0);
    decoder.push(Buffer.concat([...unsent, checksum]), isLast);
    for (const block of decoded) hash?.update(block);
    if (checksum.length > 0 && checksum.readUInt32LE() !== hash!.low32()) throw new Error('its checksum is wrong');
    yield* decoded.splice(0);
  }
}
