/** Lets a task that only takes a sample pass over most of its input unparsed. Any other task's stride stays 1. */
export class Skimmer {
  /** One in this many is kept. */
  stride = 1;

  *skim<T>(units: Iterable<T>): Iterable<T> {
    let passed = 0;
    for (const unit of units) {
      if (++passed < this.stride) continue;
      passed = 0;
      yield unit;
    }
  }
}
