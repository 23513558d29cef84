import { rmSync } from 'node:fs';
import { sep } from 'node:path';
import type { Scratch, TaskOrder } from '@kindling/core';
import { Arena } from './arena.ts';
import { inputKey, type Place } from './messages.ts';

/** What one task wrote. */
export interface TaskOutput {
  attempt: number;
  places: Map<number, Place[]>;
}

/** The driver's index of where the frames of each shuffle and cache are. It never reads one. */
export class ShuffleStore {
  readonly arena: Arena;
  /** For each store, the outputs by the partition of the task that wrote them. */
  private readonly stores = new Map<number, TaskOutput[]>();

  constructor(
    memory: number,
    private readonly scratch: Scratch,
  ) {
    this.arena = Arena.ofSize(memory);
  }

  folderOf(attempt: number): string {
    return `${this.scratch.name}${sep}attempt-${attempt}`;
  }

  add(store: number, outputs: Map<number, TaskOutput>): void {
    const all = this.stores.get(store) ?? [];
    for (const [task, output] of outputs) all[task] = output;
    this.stores.set(store, all);
  }

  inputsOf({ slices }: TaskOrder): Map<string, Place[]> {
    const reads = slices.filter((slice) => 'store' in slice);
    return new Map(
      reads.map(({ store, partition }) => [
        inputKey(store, partition),
        this.stores.get(store)!.flatMap(({ places }) => places.get(partition) ?? []),
      ]),
    );
  }

  release(store: number): void {
    this.discard(this.stores.get(store)?.flatMap(({ attempt }) => attempt) ?? []);
    this.stores.delete(store);
  }

  /** Frees all that these attempts wrote, whether or not they lived to report it. */
  discard(attempts: number[]): void {
    if (attempts.length === 0) return;
    this.arena.free(new Set(attempts));
    for (const attempt of attempts) rmSync(this.folderOf(attempt), { recursive: true, force: true });
  }
}
