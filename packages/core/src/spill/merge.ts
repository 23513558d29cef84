import { type Batches, batchLengthFor, Records } from '../values/batches.ts';

interface Head<T> {
  record: T;
  /** Its run's number, which breaks ties so that the merge is stable. */
  run: number;
  rest: Records<T>;
}

/** Merges sorted runs through a heap of their first records. */
export function* merge<T>(runs: Batches<T>[], compare: (a: T, b: T) => number): Batches<T> {
  const before = (a: Head<T>, b: Head<T>): boolean => (compare(a.record, b.record) || a.run - b.run) < 0;
  const heap = runs.flatMap((batches, run) => {
    const rest = new Records(batches);
    const { done, value } = rest.next();
    return done ? [] : [{ record: value, run, rest }];
  });
  heap.sort((a, b) => (before(a, b) ? -1 : 1));

  while (heap.length > 0) {
    const batch: T[] = [];
    const length = batchLengthFor(heap[0].record);
    while (heap.length > 0 && batch.length < length) {
      batch.push(heap[0].record);
      const { done, value } = heap[0].rest.next();
      if (!done) heap[0].record = value;
      const moved = done ? heap.pop()! : heap[0];
      if (heap.length > 0) siftDown(heap, moved, before);
    }
    yield batch;
  }
}

/** Puts `item` at the root, and lets it sink to its place. */
function siftDown<H>(heap: H[], item: H, before: (a: H, b: H) => boolean): void {
  let place = 0;
  for (let child = 1; child < heap.length; child = 2 * place + 1) {
    if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
    if (!before(heap[child], item)) break;
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = item;
}
