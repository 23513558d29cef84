// Actions that describe the records in a few numbers.
import { checkCount, KindlingError } from '../errors.ts';
import { upTo } from '../model/lineage.ts';
import { plus } from '../shared/accumulator.ts';
import {
  addMoment,
  addToHistogram,
  addToSketch,
  checkNumber,
  estimateDistinct,
  mergeMoments,
  mergeSketches,
  newSketch,
  NO_MOMENTS,
} from '../values/summaries.ts';
import { emptyRefusal } from './fetches.ts';
import type { RDD } from './rdd.ts';
import { ReduceActions } from './reductions.ts';

/** With no numbers, the mean and the spreads are NaN. */
export interface Stats {
  count: number;
  sum: number;
  mean: number;
  /** Of the population, as in Spark. */
  variance: number;
  stdev: number;
  sampleVariance: number;
  sampleStdev: number;
  min: number;
  max: number;
}

export abstract class StatisticActions<T> extends ReduceActions<T> {
  /**
   * The sum of the numbers.
   *
   * @example
   * ```ts
   * await sc.range(1, 5).sum(); // => 10
   * ```
   */
  async sum(this: RDD<number>): Promise<number> {
    return this.driver.as('sum', () => this.aggregate(0, (sum, record) => sum + checkNumber(record), plus));
  }

  /**
   * The smallest record.
   *
   * @param keyOf What to compare, if not the record itself.
   * @example
   * ```ts
   * await sc.parallelize([10, 9]).min(); // => 9
   * ```
   */
  min(keyOf?: (record: T) => unknown): Promise<T> {
    return this.extreme('min', 1, keyOf);
  }

  /**
   * The largest record.
   *
   * @param keyOf What to compare, if not the record itself.
   * @example
   * ```ts
   * await sc.parallelize(['fig', 'apple']).max((word) => word.length); // => 'apple'
   * ```
   */
  max(keyOf?: (record: T) => unknown): Promise<T> {
    return this.extreme('max', -1, keyOf);
  }

  /**
   * The count, sum, mean, spread and extremes of the numbers, in one pass.
   *
   * @example
   * ```ts
   * const { count, mean, max } = await sc.range(1, 4).stats();
   * [count, mean, max]; // => [3, 2, 3]
   * ```
   */
  async stats(this: RDD<number>): Promise<Stats> {
    const { count, sum, spread, min, max } = await this.driver.as('stats', () =>
      this.aggregate(NO_MOMENTS, addMoment, mergeMoments),
    );
    const variance = spread / count;
    const sampleVariance = count > 1 ? spread / (count - 1) : NaN;
    const [stdev, sampleStdev] = [variance, sampleVariance].map(Math.sqrt);
    return { count, sum, mean: sum / count, variance, stdev, sampleVariance, sampleStdev, min, max };
  }

  /**
   * The mean of the numbers.
   *
   * @example
   * ```ts
   * await sc.range(1, 5).mean(); // => 2.5
   * ```
   */
  async mean(this: RDD<number>): Promise<number> {
    return (await this.driver.as('mean', () => this.stats())).mean;
  }

  /**
   * The population variance of the numbers.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 5]).variance(); // => 4
   * ```
   */
  async variance(this: RDD<number>): Promise<number> {
    return (await this.driver.as('variance', () => this.stats())).variance;
  }

  /**
   * The population standard deviation of the numbers.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 5]).stdev(); // => 2
   * ```
   */
  async stdev(this: RDD<number>): Promise<number> {
    return (await this.driver.as('stdev', () => this.stats())).stdev;
  }

  /**
   * The sample variance of the numbers, which divides by one less than their count.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 5]).sampleVariance(); // => 8
   * ```
   */
  async sampleVariance(this: RDD<number>): Promise<number> {
    return (await this.driver.as('sampleVariance', () => this.stats())).sampleVariance;
  }

  /**
   * The sample standard deviation of the numbers.
   *
   * @example
   * ```ts
   * await sc.parallelize([1, 3, 5]).sampleStdev(); // => 2
   * ```
   */
  async sampleStdev(this: RDD<number>): Promise<number> {
    return (await this.driver.as('sampleStdev', () => this.stats())).sampleStdev;
  }

  /**
   * Counts the numbers in that many buckets of equal width, or between these edges. A bucket holds its lower edge,
   * and the last its upper one too. `null`, `undefined`, NaN and what is outside the edges are not counted.
   *
   * @example
   * ```ts
   * await sc.range(0, 11).histogram(2); // => [[0, 5, 10], [5, 6]]
   * ```
   */
  async histogram(
    this: RDD<number | null | undefined>,
    buckets: number | readonly number[],
  ): Promise<[edges: number[], counts: number[]]> {
    const origin = this.driver.origin('histogram');
    const numbers = this.driver.as(origin, () => this.filter((n): n is number => n != null && !Number.isNaN(n)));
    let edges: number[];
    if (typeof buckets === 'number') {
      checkCount('The number of buckets', buckets);
      const { count, min, max } = await this.driver.as(origin, () => numbers.stats());
      if (count === 0) throw emptyRefusal('histogram');
      if (!Number.isFinite(max - min))
        throw new KindlingError('An infinite range has no equal buckets. Give the edges.');
      edges = [...upTo(min === max ? 1 : buckets).map((i) => min + ((max - min) * i) / buckets), max];
    } else {
      edges = [...buckets];
      if (edges.length < 2 || !edges.every((edge, i) => i === 0 || edge > edges[i - 1])) {
        throw new KindlingError('histogram takes at least two edges, each greater than the one before.');
      }
    }
    const counts = await this.driver.as(origin, () =>
      numbers.aggregate(
        edges.slice(1).fill(0),
        (totals, record) => addToHistogram(edges, totals, record),
        (a, b) => a.map((count, i) => count + b[i]),
      ),
    );
    return [edges, counts];
  }

  /**
   * About how many distinct records there are, with no shuffle. It holds for up to some hundred million.
   *
   * @param relativeError The estimate's standard deviation, as a fraction: from 0.001 to 0.3.
   * @example
   * ```ts
   * Math.round((await sc.range(0, 50000).map((n) => n % 1000).countApproxDistinct(0.01)) / 100); // => 10
   * ```
   */
  async countApproxDistinct(relativeError = 0.05): Promise<number> {
    if (!(relativeError >= 0.001 && relativeError <= 0.3)) {
      throw new KindlingError(`The relative error must be from 0.001 to 0.3, but is ${relativeError}.`);
    }
    const empty = newSketch(relativeError);
    return estimateDistinct(
      await this.driver.as('countApproxDistinct', () => this.aggregate(empty, addToSketch, mergeSketches)),
    );
  }

  private async extreme(action: string, direction: number, keyOf?: (record: T) => unknown): Promise<T> {
    const found = await this.takeBest(action, 1, direction, keyOf);
    if (found.length === 0) throw emptyRefusal(action);
    return found[0];
  }
}
