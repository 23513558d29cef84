import { hashKey, scramble } from './hash.ts';

export const freshSeed = (): number => Math.floor(Math.random() * 2 ** 31);

/** Numbers in [0, 1) that depend only on the seed and the partition, so that a task run again draws the same. */
export function randomFor(seed: number, partition: number): () => number {
  let state = hashKey([seed, partition]);
  return () => (scramble((state = (state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
}

/** How many copies of one record a sample holds. With replacement that is Poisson: arrivals before time `fraction`. */
export function copiesInSample(withReplacement: boolean, fraction: number, random: () => number): number {
  if (!withReplacement) return random() < fraction ? 1 : 0;
  let copies = 0;
  for (let time = 0; (time -= Math.log(1 - random())) < fraction;) copies++;
  return copies;
}

/** Some of a partition's records, and how many it has. */
export interface Sample<T> {
  count: number;
  kept: T[];
}

/** Up to `size` of the records, each as likely as any other. */
export function reservoir<T>(records: Iterable<T>, size: number, random: () => number): Sample<T> {
  const kept: T[] = [];
  let count = 0;
  for (const record of records) {
    const place = count < size ? count : Math.floor(random() * (count + 1));
    if (place < size) kept[place] = record;
    count++;
  }
  return { count, kept };
}

export function shuffleInPlace<T>(items: T[], random: () => number): T[] {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

/** Draws `count` of the positions below `total`, and says how often each was drawn. */
export function samplePositions(
  total: number,
  count: number,
  withReplacement: boolean,
  random: () => number,
): Map<number, number> {
  const drawn = new Map<number, number>();
  if (withReplacement) {
    for (let draws = total > 0 ? count : 0; draws > 0; draws--) {
      const position = Math.floor(random() * total);
      drawn.set(position, (drawn.get(position) ?? 0) + 1);
    }
  } else {
    // Floyd's algorithm, which never has to draw again.
    for (let last = Math.max(0, total - count); last < total; last++) {
      const position = Math.floor(random() * (last + 1));
      drawn.set(drawn.has(position) ? last : position, 1);
    }
  }
  return drawn;
}
