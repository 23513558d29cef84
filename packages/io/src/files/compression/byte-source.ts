import type { ByteReader } from '../byte-reader.ts';

export class CutShort extends Error {}

/** A stream from which a decoder takes exact amounts. Asking for more than there is throws `CutShort`. */
export class ByteSource {
  private readonly buffer = Buffer.allocUnsafeSlow(2 ** 16);
  private at = 0;
  private length = 0;

  constructor(private readonly reader: ByteReader) {}

  hasMore(): boolean {
    if (this.at === this.length) [this.at, this.length] = [0, this.reader.read(this.buffer)];
    return this.at < this.length;
  }

  byte(): number {
    if (!this.hasMore()) throw new CutShort();
    return this.buffer[this.at++];
  }

  take(count: number): Buffer {
    const bytes = Buffer.allocUnsafe(count);
    for (let filled = 0; filled < count;) {
      if (!this.hasMore()) throw new CutShort();
      const copied = this.buffer.copy(bytes, filled, this.at, this.length);
      filled += copied;
      this.at += copied;
    }
    return bytes;
  }
}
