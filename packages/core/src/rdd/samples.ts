// Random samples. The same seed and partitions give the same sample.
import { KindlingError } from '../errors.ts';
import { keyOf, type Pair } from '../model/partitioner.ts';
import { PartitionStep } from '../steps/partition-steps.ts';
import { KeyIndex } from '../values/key-index.ts';
import { preview } from '../values/preview.ts';
import { copiesInSample, freshSeed, randomFor } from '../values/random.ts';
import { NarrowOperators } from './narrow.ts';
import type { RDD } from './rdd.ts';

function checkFraction(fraction: number, withReplacement: boolean): number {
  if (fraction >= 0 && (withReplacement ? Number.isFinite(fraction) : fraction <= 1)) return fraction;
  const range = withReplacement ? 'at least 0' : 'between 0 and 1';
  throw new KindlingError(`A sample's fraction must be ${range}, but is ${preview(fraction)}.`);
}

export abstract class SampleOperators<T> extends NarrowOperators<T> {
  /**
   * Takes each record with the probability `fraction` or, with replacement, that many times on average.
   *
   * @example
   * ```ts
   * Math.round((await sc.range(0, 10000).sample(false, 0.1, 7).count()) / 1000); // => 1
   * ```
   */
  sample(withReplacement: boolean, fraction: number, seed = freshSeed()): RDD<T> {
    checkFraction(fraction, withReplacement);
    return this.draw('sample', seed, (_, random) => copiesInSample(withReplacement, fraction, random));
  }

  /**
   * `sample` with a fraction for each key, given as a `Map` or, for strings and numbers, as an object.
   *
   * @example
   * ```ts
   * await sc.parallelize([['a', 1], ['b', 2]]).sampleByKey(false, { a: 1, b: 0 }).collect(); // => [['a', 1]]
   * ```
   */
  sampleByKey<K, V>(
    this: RDD<Pair<K, V>>,
    withReplacement: boolean,
    fractions: ReadonlyMap<K, number> | Record<string, number>,
    seed = freshSeed(),
  ): RDD<[K, V]> {
    const byText = !(fractions instanceof Map);
    const keys = new KeyIndex<unknown>();
    const shares: number[] = [];
    for (const [key, fraction] of byText ? Object.entries(fractions) : fractions) {
      shares[keys.add(key)] = checkFraction(fraction, withReplacement);
    }
    return this.draw('sampleByKey', seed, (pair, random) => {
      const key = keyOf(pair);
      const found = keys.find(byText ? String(key) : key);
      if (found < 0) throw new KindlingError(`No fraction was given for the key ${preview(key)}.`);
      return copiesInSample(withReplacement, shares[found], random);
    }) as RDD<[K, V]>;
  }

  /**
   * Deals the records into RDDs whose sizes are about in the proportion of the weights. Each record is in one.
   *
   * @example
   * ```ts
   * const [training, testing] = sc.range(0, 100).randomSplit([4, 1], 7);
   * (await training.count()) + (await testing.count()); // => 100
   * ```
   */
  randomSplit(weights: readonly number[], seed = freshSeed()): RDD<T>[] {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (!(total > 0 && total < Infinity) || weights.some((weight) => weight < 0)) {
      throw new KindlingError(`randomSplit takes weights of at least 0 that are not all 0, not ${preview(weights)}.`);
    }
    let passed = 0;
    return weights.map((weight) => {
      const low = passed / total;
      const high = (passed += weight) / total;
      return this.draw('randomSplit', seed, (_, random) => {
        const lot = random();
        return Number(low <= lot && lot < high);
      });
    });
  }

  private draw(name: string, seed: number, copiesOf: (record: T, random: () => number) => number): RDD<T> {
    const step = new PartitionStep<T, T>(function* (records, task) {
      const random = randomFor(seed, task.partition);
      for (const record of records) for (let copies = copiesOf(record, random); copies > 0; copies--) yield record;
    });
    return this.through(name, step, { keepsKeys: true });
  }
}
