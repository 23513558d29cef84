import type { StepTask } from '../model/step.ts';
import { EncodedPairs } from '../spill/encoded-pairs.ts';
import { HeldPairs, sizesOf } from '../spill/held-pairs.ts';
import type { PairBatch } from '../spill/pair-batch.ts';
import { PlainPairs } from '../spill/plain-pairs.ts';
import { KeyTable } from '../values/key-table.ts';

/** The pairs of one input, and for each of their batches the number of each one's key. */
interface Side {
  pairs: HeldPairs;
  keyNumbers: Int32Array[];
}

const emptySide = (): Side => ({ pairs: new HeldPairs(), keyNumbers: [] });

/** Beside a value: its key's number, and its place in the arranged values and in a result. */
const BYTES_PER_VALUE = 20;

/** Encoded values are copied when they are arranged. The pairs of one side are all encoded, or none is. */
const bytesToArrange = ({ batches, bytes, count }: HeldPairs): number =>
  batches[0] instanceof EncodedPairs ? 2 * bytes : bytes + count * BYTES_PER_VALUE;

/** Holds the values of each key, for a grouping or a join. */
export abstract class GroupTable {
  protected readonly index: KeyTable;
  private readonly sides: Side[];

  constructor(
    readonly heldSides: number,
    protected readonly task: StepTask,
  ) {
    this.index = new KeyTable(task.memory);
    this.sides = Array.from({ length: heldSides }, emptySide);
  }

  get keyCount(): number {
    return this.index.keys.count;
  }

  get bytes(): number {
    return this.sides.reduce((bytes, { pairs }) => bytes + bytesToArrange(pairs), this.index.bytes);
  }

  add(batch: PairBatch, side: number): void {
    this.hold(batch, side, 'as it is');
  }

  *unload(side: number): Iterable<PairBatch> {
    const { pairs, keyNumbers } = this.take(side);
    // In order and once, since a string has to be decoded.
    let keys: unknown[] | undefined;
    for (const [i, batch] of pairs.batches.entries()) {
      if (batch instanceof EncodedPairs) {
        yield batch;
        continue;
      }
      keys ??= Array.from({ length: this.keyCount }, (_, number) => this.index.keys.at(number));
      yield new PlainPairs(
        Array.from(keyNumbers[i], (number) => keys![number]),
        batch.values(),
        this.task,
      );
    }
  }

  protected hold(batch: PairBatch, side: number, form: 'as it is' | 'decoded'): void {
    const numbers = this.index.number(batch, 'add');
    const staysEncoded = form === 'as it is' && batch instanceof EncodedPairs;
    // Decoded keys are not held, since the table has them.
    this.sides[side].pairs.add(staysEncoded ? batch : new PlainPairs([], batch.values(), this.task));
    this.sides[side].keyNumbers.push(numbers);
  }

  /** Gives up a side, so that it is garbage once it has been arranged. */
  protected take(side: number): Side {
    return this.sides.splice(side, 1, emptySide())[0];
  }

  protected heaviestKey(): unknown {
    const sizes = sizesOf(
      this.sides.flatMap(({ keyNumbers }) => keyNumbers),
      this.keyCount,
    );
    return this.index.keys.at(sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b))));
  }
}
