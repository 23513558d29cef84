import { spellNumber } from '../spell-number.ts';
import type { Handle, Kernels } from './kernels.ts';
import { instantiateKernels } from './load.ts';

/** A growing run of bytes in the kernels' memory. */
export class Bytes {
  constructor(
    private readonly kernels: Kernels,
    readonly handle: Handle,
  ) {}

  get size(): number {
    return this.kernels.sizeOf(this.handle);
  }

  /** Valid until the next kernel is called, which may move the bytes or grow the memory. */
  view(): Buffer {
    return Buffer.from(this.kernels.memory.buffer, this.kernels.startOf(this.handle) >>> 0, this.size);
  }

  /** Adds a copy of the data, and gives the offset at which it begins. */
  append(data: ArrayBufferView): number {
    const offset = this.size;
    const address = this.kernels.appendTo(this.handle, data.byteLength) >>> 0;
    // `fill` is a plain memcpy, where `set` and `copy` read shared memory a word, or even a byte, at a time.
    const source = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    if (source.length > 0) Buffer.from(this.kernels.memory.buffer, address, source.length).fill(source);
    return offset;
  }

  /** Replaces the bytes by a copy of the data. */
  set(data: ArrayBufferView): this {
    this.clear().append(data);
    return this;
  }

  clear(): this {
    this.kernels.clear(this.handle);
    return this;
  }
}

/** This thread's benches. Memory that has been touched once is much cheaper than new, so tasks take turns at them. */
const benches: Workbench[] = [];

/** An instance of the kernels, and its memory, on loan to one task. Nothing is kept from one loan to the next. */
export class Workbench {
  private lent = false;
  readonly kernels: Kernels = instantiateKernels<Kernels>('join', {
    'write-number': {
      writeLargeNumber: (to: number, value: number) =>
        to + Buffer.from(this.kernels.memory.buffer).write(spellNumber(value), to >>> 0, 'latin1'),
    },
  });

  /** `using bench = Workbench.borrow()` gives it back at the end of the block. */
  static borrow(): Workbench {
    const bench = benches.find(({ lent }) => !lent) ?? benches[benches.push(new Workbench()) - 1];
    bench.lent = true;
    bench.kernels.freeAll();
    return bench;
  }

  [Symbol.dispose](): void {
    this.lent = false;
  }

  /** Room that is never written costs nothing. The run that was made last grows without being moved. */
  bytes(capacity = 0): Bytes {
    return this.adopt(this.kernels.newBuffer(capacity));
  }

  copyOf(data: ArrayBufferView): Bytes {
    const bytes = this.bytes(data.byteLength);
    bytes.append(data);
    return bytes;
  }

  adopt(handle: Handle): Bytes {
    return new Bytes(this.kernels, handle);
  }
}
