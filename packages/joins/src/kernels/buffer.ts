/** Kernels read and copy up to 64 bytes at a time, so every buffer has some spare room past its end. */
const SLACK: usize = 128;

/** A run of bytes that grows. Growing may move it, so hold an offset, not an address, across `reserve`. */
@unmanaged
export class Buffer {
  start: usize;
  size: usize = 0;
  capacity: usize;

  /** What it grows to at once when it first outgrows its capacity, so that a large one is not copied many times. */
  private expected: usize;

  constructor(capacity: usize, expected: usize = 0) {
    this.start = heap.alloc(capacity + SLACK);
    this.capacity = capacity;
    this.expected = expected;
  }

  @inline get end(): usize {
    return this.start + this.size;
  }

  /** Makes room for this many more bytes, and gives the address at which they go. */
  @inline reserve(bytes: usize): usize {
    if (this.size + bytes > this.capacity) this.grow(this.size + bytes);
    return this.end;
  }

  /** As `reserve`, but the bytes count as written. */
  @inline append(bytes: usize): usize {
    const address = this.reserve(bytes);
    this.size += bytes;
    return address;
  }

  @inline endAt(address: usize): void {
    this.size = address - this.start;
  }

  private grow(needed: usize): void {
    this.capacity = max(needed + needed / 8, this.expected);
    this.start = heap.realloc(this.start, this.capacity + SLACK);
  }
}

/** Copies a few bytes without the call that `memory.copy` makes, and gives their end. It may write 16 too many. */
@inline export function copyShort(to: usize, from: usize, bytes: usize): usize {
  let done: usize = 0;
  do {
    v128.store(to + done, v128.load(from + done));
    done += 16;
  } while (done < bytes);
  return to + bytes;
}

export const TOUCHED_TOGETHER: u32 = 64;
const sink = memory.data(4, 4);

/**
 * WebAssembly cannot prefetch. So a short loop adds up a word from each place that will soon be needed, and the cache
 * misses overlap. This takes the sum, or the compiler would drop the loop.
 */
@inline export function keepLoads(sum: u32): void {
  store<u32>(sink, sum);
}

/** Dictionary order of two runs of bytes: negative, zero or positive. */
export function compareBytes(a: usize, aLength: u32, b: usize, bLength: u32): i32 {
  const common = min(aLength, bLength);
  for (let done: u32 = 0; done < common; done += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done)));
    if (differing == 0) continue;
    const at = done + ctz(differing);
    if (at < common) return <i32>load<u8>(a + at) - <i32>load<u8>(b + at);
  }
  return <i32>aLength - <i32>bLength;
}

export function newBuffer(capacity: usize): Buffer {
  return new Buffer(capacity);
}

export function appendTo(buffer: Buffer, bytes: usize): usize {
  return buffer.append(bytes);
}

export function startOf(buffer: Buffer): usize {
  return buffer.start;
}

export function sizeOf(buffer: Buffer): usize {
  return buffer.size;
}

export function clear(buffer: Buffer): void {
  buffer.size = 0;
}

/** Frees all that a task has allocated. The pages stay mapped, so the next task does not pay to touch them. */
export function freeAll(): void {
  heap.reset();
}
