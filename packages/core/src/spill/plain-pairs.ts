import { keyOf, type Pair } from '../model/partitioner.ts';
import type { StepTask } from '../model/step.ts';
import { emptyArray } from '../values/batches.ts';
import { KeyWriter, type KeyWords } from '../values/key-words.ts';
import { sizeOfAll } from '../values/size.ts';
import type { PairBatch } from './pair-batch.ts';

const keyWriter = new KeyWriter();

/** Pairs whose keys and values are ordinary values. */
export class PlainPairs implements PairBatch {
  constructor(
    private readonly keyList: unknown[],
    private readonly valueList: unknown[],
    private readonly task: StepTask,
  ) {}

  /** This is where a record that is no pair is refused. */
  static of(batch: Pair[], task: StepTask): PlainPairs {
    const keys = emptyArray<unknown>(batch.length);
    const values = emptyArray<unknown>(batch.length);
    let i = 0;
    try {
      for (; i < batch.length; i++) {
        keys[i] = keyOf(batch[i]);
        values[i] = batch[i].at(1);
      }
    } catch (error) {
      throw task.failure(error, batch[i]);
    }
    return new PlainPairs(keys, values, task);
  }

  get length(): number {
    return this.valueList.length;
  }

  get valueBytes(): number {
    return sizeOfAll(this.valueList);
  }

  keys(): unknown[] {
    return this.keyList;
  }

  values(): unknown[] {
    return this.valueList;
  }

  keyAt(index: number): unknown {
    return this.keyList[index];
  }

  /** This is where an unfit key is refused. The words are valid until another batch is asked for its own. */
  keyWords(): KeyWords {
    const { keyList } = this;
    const bounds = new Int32Array(keyList.length + 1);
    let i = (keyWriter.length = 0);
    try {
      for (; i < keyList.length; i++) {
        keyWriter.write(keyList[i], 0);
        bounds[i + 1] = keyWriter.length;
      }
    } catch (error) {
      throw this.task.failure(error, [keyList[i], this.valueList[i]]);
    }
    return { words: keyWriter.words, starts: bounds.subarray(0, -1), ends: bounds.subarray(1) };
  }
}
