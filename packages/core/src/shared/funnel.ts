import { KindlingError } from '../errors.ts';
import type { Accumulator } from './accumulator.ts';

/** Counts how many candidates are left after each of a row of filters, for the views. Made by `sc.funnel`. */
export class Funnel<Step extends string = string> {
  /** @internal */
  constructor(private readonly counters: Map<string, Accumulator>) {}

  /** Counts candidates that are still there after `step`. */
  add(step: Step, count = 1): void {
    this.counterOf(step).add(count);
  }

  /**
   * Counts one candidate if it passed the test of `step`, and returns `passed`. It is made for use in `filter`.
   *
   * @example
   * ```ts
   * const funnel = sc.funnel('numbers', ['even']);
   * await sc.range(0, 10).filter((n) => funnel.passes('even', n % 2 === 0)).count();
   * funnel.count('even'); // => 5
   * ```
   */
  passes(step: Step, passed: boolean): boolean {
    if (passed) this.add(step);
    return passed;
  }

  /** The count so far, on the driver. */
  count(step: Step): number {
    return this.counterOf(step).value;
  }

  private counterOf(step: Step): Accumulator {
    const counter = this.counters.get(step);
    if (counter) return counter;
    throw new KindlingError(`This funnel has no step '${step}'. It has: ${[...this.counters.keys()].join(', ')}.`);
  }
}
