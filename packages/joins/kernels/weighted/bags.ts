/** A record with weighted terms, rarest first. src/weighted/bag-rows.ts writes it. */
@unmanaged
export class BagRow {
  size: u32;
  rid: u32;
  length: u32;
  prefixLength: u32;
  /** The weight of all its terms, and of those that no other record has, which are not listed. */
  total: f64;
  alone: f64;

  @inline term(position: u32): u32 {
    return load<u32>(changetype<usize>(this) + position * 12, offsetof<BagRow>());
  }
  @inline weight(position: u32): f64 {
    return load<f64>(changetype<usize>(this) + position * 12, offsetof<BagRow>() + 4);
  }
}

/** Rounding must only let pairs through. This also covers that members are sorted by their totals as 32-bit floats. */
const MARGIN = 1e-6;
export const MEMBER_BYTES: usize = 64;

/** What the filters need of a record, in one cache line. */
@unmanaged
export class Member {
  /** A signature of 256 bits, in which each term sets one. */
  bits0: u64;
  bits1: u64;
  bits2: u64;
  bits3: u64;
  bag: BagRow;
  /** Where the current term stands in the record, and the weight from there on. */
  position: u32;
  rest: f64;
  total: f32;
  /** The greatest total of a partner with which the current term is the first that it shares. */
  reach: f32;
  /** Its share of the weight by which the listed terms of a pair may differ. */
  allowance: f32;
  lightest: f32;

  /** `share` is the part of two records' totals together that they must have in common: t / (1 + t). */
  describe(bag: BagRow, share: f64): void {
    const signature = changetype<usize>(this);
    memory.fill(signature, 0, 32);
    let lightest = bag.total;
    for (let i: u32 = 0; i < bag.length; i++) {
      const bit = (bag.term(i) * 0x9e3779b1) >> 24;
      store<u8>(signature + (bit >> 3), load<u8>(signature + (bit >> 3)) | (1 << <u8>(bit & 7)));
      lightest = min(lightest, bag.weight(i));
    }
    this.bag = bag;
    this.position = 0;
    this.rest = bag.total - bag.alone;
    this.total = <f32>bag.total;
    this.allowance = <f32>((1 - 2 * share + MARGIN) * bag.total - bag.alone);
    this.lightest = <f32>lightest;
  }

  /** Two records that first meet at a term have no more in common than what either has left from there. */
  advanceTo(term: u32, share: f64): void {
    for (; this.bag.term(this.position) != term; this.position++) this.rest -= this.bag.weight(this.position);
    const total = this.bag.total;
    this.reach = share == 0 ? Infinity : <f32>(((this.rest + MARGIN * total) / share) * (1 + MARGIN) - total);
  }
}

/** Each bit that only one signature has stands for a term that only that record has. */
@inline export function signaturesAllow(a: Member, b: Member): bool {
  const bits = popcnt(a.bits0 ^ b.bits0) + popcnt(a.bits1 ^ b.bits1) + popcnt(a.bits2 ^ b.bits2) + popcnt(a.bits3 ^ b.bits3);
  return <f32>(<i32>bits) * select(a.lightest, b.lightest, a.lightest < b.lightest) <= a.allowance + b.allowance;
}

/** Whether no term before the current one is in both. */
export function meetFirstHere(a: Member, b: Member): bool {
  for (let i: u32 = 0, j: u32 = 0; i < a.position && j < b.position; ) {
    const left = a.bag.term(i);
    const right = b.bag.term(j);
    if (left == right) return false;
    i += u32(left < right);
    j += u32(right < left);
  }
  return true;
}

/** The definition: Σ min ÷ Σ max. Two records with no terms give 0 / 0, which reaches no threshold. */
export function similarityOf(a: BagRow, b: BagRow): f64 {
  let least = 0.0;
  let most = a.alone + b.alone;
  for (let i: u32 = 0, j: u32 = 0; i < a.length || j < b.length; ) {
    const left = i < a.length ? a.term(i) : u32.MAX_VALUE;
    const right = j < b.length ? b.term(j) : u32.MAX_VALUE;
    const leftWeight = left <= right ? a.weight(i++) : 0;
    const rightWeight = right <= left ? b.weight(j++) : 0;
    least += min(leftWeight, rightWeight);
    most += max(leftWeight, rightWeight);
  }
  return least / most;
}
