// How work is cut into partitions: small enough for memory, and for the processor's cache where that comes cheap.
import type { Context } from 'kindling';

const MEBIBYTE = 2 ** 20;

/** What a task of the join lets itself hold. WebAssembly can address only so much, and needs a little to work at all. */
export function workingMemory(taskMemory: number): number {
  return Math.min(Math.max(taskMemory, MEBIBYTE / 4), 768 * MEBIBYTE);
}

/** The bytes of rows that one task can take. Indexing or sorting them needs up to four times as much again. */
export function capacityOf(taskMemory: number): number {
  return workingMemory(taskMemory) / 5;
}

/** Sharing out so few bytes costs more than it saves, unless partitions were asked for or a view is to show them. */
export function fewestPartitions(sc: Context, bytes: number): number {
  const staysWhole = bytes < 32 * 1024 && sc.defaultPartitions === sc.parallelism && !sc.tracing;
  return staysWhole ? 1 : sc.defaultPartitions;
}

/** Partitions for this many bytes of rows. Past the least, there are many to a thread, so that none waits for another. */
export function partitionsFor(sc: Context, bytes: number, worthwhile = 0): number {
  const each = Math.min(capacityOf(sc.taskMemory), Math.max(worthwhile, sc.smallestTask, bytes / sc.parallelism / 32));
  return Math.max(
    fewestPartitions(sc, bytes),
    bytes <= each ? 1 : Math.ceil(bytes / each / sc.parallelism) * sc.parallelism,
  );
}

/** The running totals before each of the counts, and last their sum. */
export function startsOf(counts: readonly number[]): number[] {
  const starts = [0];
  for (const count of counts) starts.push(starts.at(-1)! + count);
  return starts;
}

export function sumOf<T>(items: readonly T[], count: (item: T) => number): number {
  return items.reduce((sum, item) => sum + count(item), 0);
}
