// @ts-expect-error -- The package's public stream is asynchronous. This is the decoder under it, which has no types.
import untyped from 'unbzip2-stream/lib/bzip2.js';
import type { ByteSource } from './byte-source.ts';

/** Gives the next `count` bits or, for `null`, moves on to a whole byte. */
type Bits = (count: number | null) => number;

interface Decoder {
  /** Returns the size of a block, in units of 100 kB. */
  header(bits: Bits): number;
  /** Decodes one block and checks it. Returns the stream's checksum so far, or `null` at its end. */
  decompress(bits: Bits, write: (byte: number) => void, work: Int32Array, size: number, sum: number): number | null;
}

/** A file may hold several streams, as pbzip2 writes them. */
export function* bzip2Blocks(source: ByteSource): Generator<Uint8Array> {
  const decoder: Decoder = Object.create(untyped);
  const bits = bitsOf(source);
  const work = new Int32Array(900_000);
  let block = new Uint8Array(2 ** 20);
  let length = 0;
  function write(byte: number): void {
    if (length === block.length) block = Buffer.concat([block], 2 * length);
    block[length++] = byte;
  }

  while (source.hasMore()) {
    const size = 100_000 * decoder.header(bits);
    for (let sum: number | null = 0; (sum = decoder.decompress(bits, write, work, size, sum)) !== null; length = 0)
      yield block.subarray(0, length);
  }
}

function bitsOf(source: ByteSource): Bits {
  let held = 0;
  let heldBits = 0;
  const bits: Bits = (count) => {
    if (count === null) return (heldBits = 0);
    if (count > 24) return (bits(count - 16) << 16) | bits(16);
    for (; heldBits < count; heldBits += 8) held = (held << 8) | source.byte();
    return (held >>> (heldBits -= count)) & ((1 << count) - 1);
  };
  return bits;
}
