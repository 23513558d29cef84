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
  /** For each store, the attempts that wrote it, and the frames of each partition in the order of their tasks. */
  private readonly stores = new Map<number, { attempts: number[]; places: Map<number, Place[]> }>();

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
    const all = this.stores.get(store) ?? { attempts: [], places: new Map<number, Place[]>() };
    for (const [, { attempt, places }] of [...outputs].sort(([a], [b]) => a - b)) {
      all.attempts.push(attempt);
      for (const [partition, written] of places) {
        const known = all.places.get(partition) ?? [];
        for (const place of written) known.push(place);
        all.places.set(partition, known);
      }
    }
    this.stores.set(store, all);
  }

  inputsOf({ slices }: TaskOrder): Map<string, Place[]> {
    const reads = slices.filter((slice) => 'store' in slice);
    return new Map(
      reads.map(({ store, partition }) => [
        inputKey(store, partition),
        this.stores.get(store)!.places.get(partition) ?? [],
      ]),
    );
  }

  release(store: number): void {
    this.discard(this.stores.get(store)?.attempts ?? []);
    this.stores.delete(store);
  }

  /** Frees all that these attempts wrote, whether or not they lived to report it. */
  discard(attempts: number[]): void {
    if (attempts.length === 0) return;
    this.arena.free(new Set(attempts));
    for (const attempt of attempts) rmSync(this.folderOf(attempt), { recursive: true, force: true });
  }
}
