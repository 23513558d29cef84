// Compares every query with every candidate, four by eight at a time. The rough copies can only rule a candidate out;
// one that they let through is measured exactly, and offered to the host, which keeps each query's best.
import { Buffer } from '../../kernels/buffer';
import { allSteps, dimensions, dotProduct, firstSteps, leastRoughProduct, pack, planSegments } from './packing';
import { SEGMENT_STEPS } from './packing';

/** Gives the cosine that the query's later candidates must reach. */
@external('host', 'offer')
declare function offer(query: u32, candidate: u32, cosine: f64): f64;

const QUERY_LANES: u32 = 4;
const CANDIDATE_LANES: u32 = 8;

/** Vectors, with their rough copies in groups of `lanes`. Within a group, the same step of each stands side by side. */
@unmanaged
class VectorSet {
  count: u32 = 0;
  vectors: usize = 0;
  squaredLengths: Buffer = new Buffer(0);
  groups: Buffer = new Buffer(0);

  constructor(readonly lanes: u32) {}

  load(vectors: usize, count: u32): void {
    this.vectors = vectors;
    this.count = count;
    this.squaredLengths.size = this.groups.size = 0;
    this.squaredLengths.append(count << 3);
    this.groups.append((count + this.lanes) * allSteps * 4);
    if (count > 0) memory.fill(this.groupOf(count - 1), 0, this.lanes * allSteps * 4);
    for (let i: u32 = 0; i < count; i++) {
      const squaredLength = pack(this.vector(i), this.groupOf(i) + (i % this.lanes) * 4, this.lanes * 4);
      store<f64>(this.squaredLengths.start + (i << 3), squaredLength);
    }
  }

  @inline groupOf(i: u32): usize {
    return this.groups.start + (i & ~(this.lanes - 1)) * allSteps * 4;
  }
  @inline vector(i: u32): usize {
    return this.vectors + i * dimensions * 4;
  }
  @inline squaredLength(i: u32): f64 {
    return load<f64>(this.squaredLengths.start + (i << 3));
  }
}

let queries: VectorSet = changetype<VectorSet>(0);
let candidates: VectorSet = changetype<VectorSet>(0);
/** For each query, the least rough product that is worth measuring. It rises as neighbours are found. */
let floors: usize = 0;
const products = memory.data(QUERY_LANES * CANDIDATE_LANES * 4, 16);

export function openSearch(vectors: usize, count: u32, ofDimensions: u32, leastCosine: f64): void {
  planSegments(ofDimensions, leastCosine);
  queries = new VectorSet(QUERY_LANES);
  candidates = new VectorSet(CANDIDATE_LANES);
  queries.load(vectors, count);
  floors = heap.alloc((count + QUERY_LANES) * 4);
  for (let i: u32 = 0; i < count + QUERY_LANES; i++) {
    const hasDirection = i < count && queries.squaredLength(i) > 0;
    store<i32>(floors + (i << 2), hasDirection ? leastRoughProduct(leastCosine) : i32.MAX_VALUE);
  }
}

export function loadCandidates(vectors: usize, count: u32): void {
  candidates.load(vectors, count);
}

/** `first` is a multiple of four. */
export function searchQueries(first: u32, end: u32): void {
  for (let query = first; query < end; query += QUERY_LANES) {
    for (let candidate: u32 = 0; (candidate = nextSurvivor(query, candidate)) < candidates.count; candidate += CANDIDATE_LANES) {
      measure(query, candidate);
    }
  }
}

/** Adds a step of one query times the same step of four candidates. */
@inline function addStep(sums: v128, query: v128, four: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(query, four));
}

/** Not zero if the bound of one query against any of eight candidates reaches its floor. */
@inline function mayReach(sums0: v128, sums1: v128, toCome: v128, low: v128, high: v128, floor: v128): v128 {
  return i32x4.ge_s(i32x4.max_s(addStep(sums0, toCome, low), addStep(sums1, toCome, high)), floor);
}

/** The next group of candidates that no bound rules out for all of four queries. It leaves their rough `products`. */
function nextSurvivor(query: u32, candidate: u32): u32 {
  const four = queries.groupOf(query);
  const floor = floors + (query << 2);
  const count = candidates.count;
  const groupBytes = allSteps * CANDIDATE_LANES * 4;
  const fourEnd = four + allSteps * QUERY_LANES * 4;
  for (let group = candidates.groupOf(candidate); candidate < count; candidate += CANDIDATE_LANES, group += groupBytes) {
    // The 32 sums stay in eight registers.
    let a0 = i32x4.splat(0), a1 = a0, b0 = a0, b1 = a0, c0 = a0, c1 = a0, d0 = a0, d1 = a0;
    let q = four;
    let c = group;
    for (let end = q + firstSteps * 16; ; end = q + SEGMENT_STEPS * 16) {
      do {
        const low = v128.load(c);
        const high = v128.load(c, 16);
        let step = v128.load32_splat(q);
        a0 = addStep(a0, step, low);
        a1 = addStep(a1, step, high);
        step = v128.load32_splat(q, 4);
        b0 = addStep(b0, step, low);
        b1 = addStep(b1, step, high);
        step = v128.load32_splat(q, 8);
        c0 = addStep(c0, step, low);
        c1 = addStep(c1, step, high);
        step = v128.load32_splat(q, 12);
        d0 = addStep(d0, step, low);
        d1 = addStep(d1, step, high);
        c += 32;
      } while ((q += 16) < end);

      const low = v128.load(c);
      const high = v128.load(c, 16);
      let alive = mayReach(a0, a1, v128.load32_splat(q), low, high, v128.load32_splat(floor));
      alive = v128.or(alive, mayReach(b0, b1, v128.load32_splat(q, 4), low, high, v128.load32_splat(floor, 4)));
      alive = v128.or(alive, mayReach(c0, c1, v128.load32_splat(q, 8), low, high, v128.load32_splat(floor, 8)));
      alive = v128.or(alive, mayReach(d0, d1, v128.load32_splat(q, 12), low, high, v128.load32_splat(floor, 12)));
      if (!v128.any_true(alive)) break;
      c += 32;
      if ((q += 16) < fourEnd) continue;
      keepProducts(0, a0, a1);
      keepProducts(1, b0, b1);
      keepProducts(2, c0, c1);
      keepProducts(3, d0, d1);
      return candidate;
    }
  }
  return candidate;
}

@inline function keepProducts(lane: u32, low: v128, high: v128): void {
  v128.store(products + lane * 32, low);
  v128.store(products + lane * 32, high, 16);
}

function measure(firstQuery: u32, firstCandidate: u32): void {
  for (let i: u32 = 0; i < QUERY_LANES * CANDIDATE_LANES; i++) {
    const query = firstQuery + i / CANDIDATE_LANES;
    const candidate = firstCandidate + (i % CANDIDATE_LANES);
    if (load<i32>(products + (i << 2)) < load<i32>(floors + (query << 2)) || candidate >= candidates.count) continue;
    const lengths = sqrt(queries.squaredLength(query) * candidates.squaredLength(candidate));
    if (lengths == 0) continue;
    const cosine = min(1, dotProduct(queries.vector(query), candidates.vector(candidate)) / lengths);
    store<i32>(floors + (query << 2), leastRoughProduct(offer(query, candidate, cosine)));
  }
}
