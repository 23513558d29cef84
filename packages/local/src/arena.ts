const PAGE_BYTES = 16 * 1024;
const FREE = 0;
/** Offsets stay small integers below this. */
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

/** The two buffers of an arena, as they are sent to a worker. */
export interface ArenaMemory {
  bytes: SharedArrayBuffer;
  owners: SharedArrayBuffer;
}

/**
 * The memory in which shuffles and caches are kept, which all threads share. It outlives any worker, and a page costs
 * nothing until it is first written. Pages are claimed without a lock, since a worker may die at any moment.
 */
export class Arena {
  /** For each page, the attempt that wrote it. */
  private readonly owners: Int32Array;
  /** Where the last search ended. A task goes on from there, and does not look again at what it found taken. */
  private searched = 0;

  constructor(readonly memory: ArenaMemory) {
    this.owners = new Int32Array(memory.owners);
  }

  static ofSize(bytes: number): Arena {
    const pages = Math.floor(Math.min(bytes, MAX_BYTES) / PAGE_BYTES);
    return new Arena({ bytes: new SharedArrayBuffer(pages * PAGE_BYTES), owners: new SharedArrayBuffer(pages * 4) });
  }

  view(offset: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.bytes, offset, length);
  }

  /** Claims the first free stretch of at least this length, if there is one. */
  claim(length: number, owner: number): { start: number; end: number } | undefined {
    const { owners } = this;
    const pages = Math.ceil(length / PAGE_BYTES);
    for (let page = this.searched, run = 0; page < owners.length; page++) {
      run = owners[page] === FREE ? run + 1 : 0;
      if (run < pages) continue;
      this.searched = page;
      const first = page + 1 - pages;
      if (this.claimPages(first, page + 1, owner)) return { start: first * PAGE_BYTES, end: (page + 1) * PAGE_BYTES };
      run = 0;
    }
    return undefined;
  }

  free(attempts: ReadonlySet<number>): void {
    const { owners } = this;
    this.searched = 0;
    for (let page = 0; page < owners.length; page++) {
      if (owners[page] !== FREE && attempts.has(owners[page])) Atomics.store(owners, page, FREE);
    }
  }

  private claimPages(first: number, end: number, owner: number): boolean {
    for (let page = first; page < end; page++) {
      if (Atomics.compareExchange(this.owners, page, FREE, owner) === FREE) continue;
      // Another thread was quicker.
      while (page > first) Atomics.store(this.owners, --page, FREE);
      return false;
    }
    return true;
  }
}
