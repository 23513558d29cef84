import type { ResourceLimits } from 'node:worker_threads';
import { Thread } from './thread.ts';

const MEBIBYTE = 2 ** 20;

/** Heaps that leave the process near its budget: V8 collects more eagerly the lower the limit. */
export function heapLimitsFor(memory: number, threads: number): ResourceLimits {
  const share = memory / threads / MEBIBYTE;
  return {
    maxOldGenerationSizeMb: Math.max(160, share * 1.25),
    maxYoungGenerationSizeMb: Math.min(192, Math.max(24, share / 6)),
    // A long row of narrow steps is as many nested generators.
    stackSizeMb: 8,
  };
}

/** A thread takes longer to start than a tiny job takes to run, so all but the first wait this long to be needed. */
const HEAD_START_MS = 120;

/** The threads, lent out first come, first served. */
export class Pool {
  readonly threads: Thread[];
  private readonly idle: Thread[] = [];
  private readonly unstarted: Thread[];
  private readonly timer: NodeJS.Timeout;
  private readonly waiting: ((thread: Thread) => void)[] = [];

  constructor(size: number, limits: ResourceLimits) {
    this.threads = Array.from({ length: size }, (_, index) => new Thread(`thread ${index + 1}`, limits));
    this.unstarted = [...this.threads];
    this.start(1);
    this.timer = setTimeout(() => this.start(), HEAD_START_MS).unref();
  }

  start(count = Infinity): void {
    for (const thread of this.unstarted.splice(0, count)) {
      thread.start();
      this.release(thread);
    }
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    await Promise.all(this.threads.map((thread) => thread.kill()));
  }

  async lend<R>(use: (thread: Thread) => Promise<R>): Promise<R> {
    const thread = this.idle.shift() ?? (await new Promise<Thread>((resolve) => this.waiting.push(resolve)));
    try {
      return await use(thread);
    } finally {
      this.release(thread);
    }
  }

  private release(thread: Thread): void {
    const next = this.waiting.shift();
    if (next) next(thread);
    else this.idle.push(thread);
  }
}
