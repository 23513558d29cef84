// Starts worker threads. It is a bundle of its own, so that the command can start them before it loads the engine.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type ResourceLimits, SHARE_ENV, Worker } from 'node:worker_threads';

const MEBIBYTE = 2 ** 20;

/** The threads that a master such as `local[2]` asks for, or undefined if it is not a local one. */
export function threadsOf(master: string): number | undefined {
  const [isLocal, threads = '1'] = /^local(?:\[([1-9]\d{0,2}|\*)\])?$/.exec(master) ?? [];
  if (!isLocal) return undefined;
  return threads === '*' ? availableParallelism() : Number(threads);
}

/** Heaps that leave the process near its budget: V8 collects more eagerly the lower the limit. */
function heapLimitsFor(memoryShare: number): ResourceLimits {
  const share = memoryShare / MEBIBYTE;
  return {
    maxOldGenerationSizeMb: Math.max(160, share * 1.25),
    // New objects are made in a third of this. A larger space no longer fits the processor's cache.
    maxYoungGenerationSizeMb: Math.min(48, Math.max(24, share / 2)),
    // A long row of narrow steps is as many nested generators.
    stackSizeMb: 8,
  };
}

function spawn(memoryShare: number): Worker {
  const worker = new Worker(join(import.meta.dirname, 'local-worker.cjs'), {
    resourceLimits: heapLimitsFor(memoryShare),
    env: SHARE_ENV,
    // The driver's loaders, such as tsx, would slow the start, and a worker gets no TypeScript.
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  worker.unref();
  return worker;
}

let spares = { memoryShare: 0, workers: [] as Worker[] };

/** Starts workers for the context that is about to be made. */
export function spawnAhead(count: number, memoryShare: number): void {
  spares = { memoryShare, workers: Array.from({ length: count }, () => spawn(memoryShare)) };
}

export function spareWorkers(memoryShare: number): number {
  return spares.memoryShare === memoryShare ? spares.workers.length : 0;
}

/** A worker whose heap suits that many bytes of the budget. */
export function takeWorker(memoryShare: number): Worker {
  return spareWorkers(memoryShare) > 0 ? spares.workers.shift()! : spawn(memoryShare);
}
