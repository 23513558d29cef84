import { KindlingError } from '../errors.ts';
import { copyOf } from '../values/msgpack.ts';
import { taskInPlace } from './in-place.ts';

export type Merge<T> = (total: T, amount: T) => T;

export function plus(a: number, b: number): number {
  return a + b;
}

/**
 * A total that tasks add to and the driver reads. Made by `sc.accumulator`. A task's amounts count once, when its
 * stage has succeeded, however often the task was tried. As in Spark, an RDD that two actions compute adds twice.
 */
export class Accumulator<T = number> {
  #value: T;

  /** @internal */
  constructor(
    /** @internal */
    readonly id: number,
    initial: T,
    /** @internal */
    readonly merge: Merge<T>,
    private readonly onChange?: (value: T) => void,
  ) {
    this.#value = copyOf(initial);
  }

  get value(): T {
    return taskInPlace.getStore() ? refuseReading() : this.#value;
  }

  add(amount: T): void {
    const added = taskInPlace.getStore() as Map<Accumulator<T>, TaskAccumulator<T>> | undefined;
    if (!added) return this.addAll([amount]);
    if (!added.has(this)) added.set(this, new TaskAccumulator(this.merge));
    added.get(this)!.add(amount);
  }

  /** @internal */
  addAll(amounts: T[]): void {
    for (const amount of amounts) this.#value = this.merge(this.#value, amount);
    this.onChange?.(this.#value);
  }
}

function refuseReading(): never {
  throw new KindlingError(
    "A task can only add to an accumulator. Read its value on the driver, after the action's end.",
  );
}

/** What stands for an accumulator inside a task. It holds only what this task has added. */
export class TaskAccumulator<T> {
  used = false;
  amount?: T;

  constructor(private readonly merge: Merge<T>) {}

  get value(): never {
    return refuseReading();
  }

  add(amount: T): void {
    this.amount = this.used ? this.merge(this.amount as T, amount) : copyOf(amount);
    this.used = true;
  }
}
