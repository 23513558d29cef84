/** How many rows one partition of one operator may have traced. */
export interface Limits {
  /** The largest source that is traced whole. */
  source: number;
  /** While everything is traced. */
  whole: number;
  /** Once it is a sample. */
  sample: number;
  /** In a sample: the first records, which are traced whether or not they came from a traced one. */
  seeds: number;
}

const SEEDED_PARTITIONS = 32;

/** The more tasks, the less for each, so that a stage's trace stays small. */
export function limitsFor(tasks: number, partition: number): Limits {
  const share = (total: number, least: number, most: number): number =>
    Math.max(least, Math.min(most, Math.floor(total / tasks)));
  return {
    source: share(400, 2, 100),
    whole: share(1600, 12, 400),
    sample: share(120, 6, 60),
    seeds: partition < SEEDED_PARTITIONS ? share(32, 1, 4) : 0,
  };
}
