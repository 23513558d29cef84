import { compareKeys } from './order.ts';

/** The `count` records that come first by `keyOf`, in order, holding no more than twice that many at a time. */
export function best<T>(records: Iterable<T>, count: number, direction: number, keyOf?: (record: T) => unknown): T[] {
  let kept: [unknown, T][] = [];
  let worst: [unknown, T] | undefined;
  const trim = (): void => {
    kept = kept.sort((a, b) => direction * compareKeys(a[0], b[0])).slice(0, count);
    worst = kept[count - 1];
  };
  for (const record of records) {
    const key = keyOf ? keyOf(record) : record;
    if (worst && direction * compareKeys(key, worst[0]) >= 0) continue;
    if (kept.push([key, record]) >= 2 * count) trim();
  }
  trim();
  return kept.map(([, record]) => record);
}
