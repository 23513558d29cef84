// Each record's best partners so far, as a heap of pairs with the worst of them at the top.
// Heaps start small and double, since most records have far fewer partners than a large `best` allows.
import { Buffer } from '../../../kernels/buffer';
import { PAIR_BYTES, PairRow } from '../../../kernels/rows';

@unmanaged
class Heap {
  /** Where its pairs begin in `kept`. */
  offset: u32;
  count: u32;
  capacity: u32;

  @inline pair(index: u32): PairRow {
    return changetype<PairRow>(kept.start + this.offset + index * PAIR_BYTES);
  }
}

let heaps: usize = 0;
let heapCount: u32 = 0;
let partners: u32 = 0;
let kept: Buffer = changetype<Buffer>(0);
let nextToEmpty: u32 = 0;

/** Makes this many empty heaps, each of which keeps `best` pairs. */
export function openHeaps(count: u32, best: u32): void {
  heaps = heap.alloc(count * offsetof<Heap>());
  memory.fill(heaps, 0, count * offsetof<Heap>());
  heapCount = count;
  partners = best;
  kept = new Buffer(count * PAIR_BYTES);
  nextToEmpty = 0;
}

@inline function heapAt(index: u32): Heap {
  return changetype<Heap>(heaps + index * offsetof<Heap>());
}

export function bytesInHeaps(): usize {
  return kept.size;
}

/** The more similar is better, then the nearer, then the earlier. */
@inline function beats(similarity: f64, distance: f64, b: u32, other: PairRow): bool {
  if (similarity != other.similarity) return similarity > other.similarity;
  return distance != other.distance ? distance < other.distance : b < other.b;
}

@inline export function couldBeKept(index: u32, similarity: f64, distance: f64, b: u32): bool {
  return heapAt(index).count < partners || beats(similarity, distance, b, heapAt(index).pair(0));
}

@inline export function similarityToBeat(index: u32): f64 {
  return heapAt(index).count < partners ? 0 : heapAt(index).pair(0).similarity;
}

/** Adds a pair to a heap. If that is full, the worst pair goes, which may be the new one. */
export function keep(index: u32, a: u32, b: u32, distance: f64, similarity: f64): void {
  if (!couldBeKept(index, similarity, distance, b)) return;
  const pairs = heapAt(index);
  let hole: u32 = 0;
  if (pairs.count < partners) {
    if (pairs.count == pairs.capacity) grow(pairs);
    for (hole = pairs.count++; hole > 0 && !beats(similarity, distance, b, pairs.pair((hole - 1) >> 1)); hole = (hole - 1) >> 1) {
      copyPair(pairs.pair(hole), pairs.pair((hole - 1) >> 1));
    }
  } else {
    for (let child: u32 = 1; child < pairs.count; child = 2 * hole + 1) {
      const left = pairs.pair(child);
      if (child + 1 < pairs.count && beats(left.similarity, left.distance, left.b, pairs.pair(child + 1))) child++;
      if (!beats(similarity, distance, b, pairs.pair(child))) break;
      copyPair(pairs.pair(hole), pairs.pair(child));
      hole = child;
    }
  }
  const pair = pairs.pair(hole);
  pair.size = PAIR_BYTES;
  pair.a = a;
  pair.b = b;
  pair.distance = distance;
  pair.similarity = similarity;
}

function grow(pairs: Heap): void {
  pairs.capacity = min(partners, max<u32>(4, 2 * pairs.capacity));
  const to = kept.append(pairs.capacity * PAIR_BYTES);
  for (let i: u32 = 0; i < pairs.count; i++) copyPair(changetype<PairRow>(to + i * PAIR_BYTES), pairs.pair(i));
  pairs.offset = <u32>(to - kept.start);
}

@inline function copyPair(to: PairRow, from: PairRow): void {
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from)));
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from), PAIR_BYTES - 16), PAIR_BYTES - 16);
}

/** Moves the heaps' pairs to `found` until that has `enough` bytes. False once all heaps are empty. */
export function emptyHeaps(found: Buffer, enough: usize): bool {
  for (; nextToEmpty < heapCount; nextToEmpty++) {
    if (found.size >= enough) return true;
    const pairs = heapAt(nextToEmpty);
    for (let i: u32 = 0; i < pairs.count; i++) copyPair(changetype<PairRow>(found.append(PAIR_BYTES)), pairs.pair(i));
    pairs.count = pairs.capacity = 0;
  }
  kept.size = nextToEmpty = 0;
  return false;
}
