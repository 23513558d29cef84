import { spareWorkers } from '@kindling/local/spawn';
import { Thread } from './thread.ts';

/** A thread takes longer to start than a tiny job takes to run, so all but the first wait this long to be needed. */
const HEAD_START_MS = 150;

/** The threads, lent out first come, first served. */
export class Pool {
  readonly threads: Thread[];
  private readonly idle: Thread[] = [];
  private readonly unstarted: Thread[];
  private readonly timer: NodeJS.Timeout;
  private readonly waiting: ((thread: Thread) => void)[] = [];

  constructor(size: number, memory: number) {
    this.threads = Array.from({ length: size }, (_, index) => new Thread(`thread ${index + 1}`, memory / size));
    this.unstarted = [...this.threads];
    this.start(Math.max(1, spareWorkers(memory / size)));
    this.timer = setTimeout(() => this.start(), HEAD_START_MS).unref();
  }

  private start(count = Infinity): void {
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
