import type { Pair } from '../model/partitioner.ts';
import { type Batches, generateBatches } from '../values/batches.ts';
import type { StepTask } from '../model/step.ts';
import { KeyIndex } from '../values/key-index.ts';
import { sizeOfAll } from '../values/size.ts';
import { keyHashes } from './key-hashes.ts';

/** The values of one side, ordered by key number: those of key `k` are `values[starts[k] .. starts[k + 1])`. */
export interface Groups {
  starts: Int32Array;
  values: unknown[];
}

/** A batch as it is held: its values, and the number of each one's key. */
interface Held {
  keyNumbers: Int32Array;
  values: unknown[];
}

/** What grouping needs for each value beside the value: its key's number, and its place in `Groups` and in a result. */
const BYTES_PER_VALUE = 20;

/**
 * Holds the values of each key. They are kept as they come and put in order once, by a counting sort: a growing
 * array for each key would take several times the memory.
 */
export abstract class GroupTable {
  protected readonly index = new KeyIndex<unknown>();
  private readonly sides: Held[][];
  private valueBytes = 0;

  constructor(
    readonly heldSides: number,
    protected readonly task: StepTask,
  ) {
    this.sides = Array.from({ length: heldSides }, () => []);
  }

  get keyCount(): number {
    return this.index.keys.length;
  }

  get bytes(): number {
    return this.index.bytes + this.valueBytes;
  }

  add(batch: Pair[], side: number): void {
    const keyNumbers = this.index.number(batch, keyHashes(batch, this.task), 'add');
    const values = new Array<unknown>(batch.length);
    for (let i = 0; i < batch.length; i++) values[i] = batch[i][1];
    this.sides[side].push({ keyNumbers, values });
    this.valueBytes += sizeOfAll(values) + values.length * BYTES_PER_VALUE;
  }

  *unload(side: number): Batches<Pair> {
    const { keys } = this.index;
    for (const { keyNumbers, values } of this.sides[side].splice(0)) {
      yield* generateBatches(values.length, (i): Pair => [keys[keyNumbers[i]], values[i]]);
    }
  }

  protected heaviestKey(): unknown {
    const counts = this.countValues(this.sides.flat());
    return this.index.keys[counts.indexOf(counts.reduce((a, b) => Math.max(a, b)))];
  }

  protected takeGroups(side: number): Groups {
    const held = this.sides[side].splice(0);
    const starts = this.countValues(held);
    // First each group's end. Filling from the back then leaves each group's start, and keeps the values in order.
    for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
    const ordered = new Array<unknown>(starts[starts.length - 1]);
    for (const { keyNumbers, values } of held.reverse()) {
      for (let i = values.length - 1; i >= 0; i--) ordered[--starts[keyNumbers[i]]] = values[i];
    }
    return { starts, values: ordered };
  }

  private countValues(held: Held[]): Int32Array {
    const counts = new Int32Array(this.keyCount + 1);
    for (const { keyNumbers } of held) for (let i = 0; i < keyNumbers.length; i++) counts[keyNumbers[i]]++;
    return counts;
  }
}
