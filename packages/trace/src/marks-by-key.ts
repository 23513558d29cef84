import { KeyIndex, keyOf, type Pair } from '@kindling/core';
import type { Mark, Tap } from './tap.ts';

/** The marked pairs that a keyed step has taken so far, by key. */
export class MarksByKey {
  private readonly index = new KeyIndex<unknown>();
  private readonly marks: Mark[][] = [];
  private readonly listed: number[];
  private waiting = 0;

  constructor(private readonly inputs: Tap[]) {
    this.listed = inputs.map(() => 0);
  }

  find(key: unknown): Mark[] | undefined {
    for (let side = 0; side < this.inputs.length; side++) {
      const { marks } = this.inputs[side];
      while (this.listed[side] < marks.length) this.add(marks[this.listed[side]++]);
    }
    if (this.waiting === 0) return undefined;
    try {
      const entry = this.index.find(key);
      return entry < 0 ? undefined : this.marks[entry];
    } catch {
      return undefined; // A sort of one record never looks at its key, which may be none.
    }
  }

  take(key: unknown): Mark[] | undefined {
    const taken = this.find(key)?.splice(0);
    this.waiting -= taken?.length ?? 0;
    return taken;
  }

  takeFirst(key: unknown, test: (mark: Mark) => boolean): Mark[] | undefined {
    const marks = this.find(key);
    const at = marks?.findIndex(test) ?? -1;
    if (at < 0) return undefined;
    this.waiting--;
    return marks!.splice(at, 1);
  }

  private add(mark: Mark): void {
    try {
      (this.marks[this.index.add(keyOf(mark.record as Pair))] ??= []).push(mark);
      this.waiting++;
    } catch {
      // It is no pair, or has no fit key. That is for the step to refuse, when it gets there.
    }
  }
}
