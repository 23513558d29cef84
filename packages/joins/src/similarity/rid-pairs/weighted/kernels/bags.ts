/** A record with weighted terms, rarest first. ../bag-rows.ts writes it. */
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

/**
 * What the filters need of a record, in one cache line. They ask only whether two records can be a pair whose first
 * shared term is the current one, so all before that term counts as unshared.
 */
@unmanaged
export class Member {
  /** A signature of 256 bits, in which each term from the current one on flips one. */
  bits0: u64;
  bits1: u64;
  bits2: u64;
  bits3: u64;
  bag: BagRow;
  /** Where the current term stands in the record, and the weight from there on. */
  position: u32;
  rest: f64;
  total: f32;
  /** The greatest total that a partner can have. */
  reach: f32;
  /** Its share of the weight by which the rests of a pair may differ. */
  allowance: f32;
  lightest: f32;

  describe(bag: BagRow): void {
    this.bits0 = this.bits1 = this.bits2 = this.bits3 = 0;
    let lightest = bag.total;
    for (let i: u32 = 0; i < bag.length; i++) {
      this.flip(bag.term(i));
      lightest = min(lightest, bag.weight(i));
    }
    this.bag = bag;
    this.position = 0;
    this.rest = bag.total - bag.alone;
    this.total = <f32>bag.total;
    this.lightest = <f32>lightest;
  }

  /** `share` is the part of two records' totals together that they must have in common: t / (1 + t). */
  advanceTo(term: u32, share: f64): void {
    const bag = this.bag;
    for (; bag.term(this.position) != term; this.position++) {
      this.rest -= bag.weight(this.position);
      this.flip(bag.term(this.position));
    }
    const rest = this.rest + MARGIN * bag.total;
    this.reach = share == 0 ? Infinity : <f32>((rest / share) * (1 + MARGIN) - bag.total);
    this.allowance = <f32>(rest - 2 * share * bag.total);
  }

  @inline private flip(term: u32): void {
    const bit = (term * 0x9e3779b1) >> 24;
    const word = changetype<usize>(this) + ((bit >> 5) << 2);
    store<u32>(word, load<u32>(word) ^ (1 << bit));
  }
}

/** Each bit in which two signatures differ stands for a term that only one of the rests has. */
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

/** Merges the two rests, and gives up as soon as they differ by more than is allowed. */
export function restsAllow(a: Member, b: Member): bool {
  const left = a.bag;
  const right = b.bag;
  let allowance = <f64>a.allowance + <f64>b.allowance;
  // Whatever is to come differs by at least the gap between its weights.
  let gap = a.rest - b.rest;
  for (let i = a.position, j = b.position; i < left.length && j < right.length; ) {
    const takesLeft = u32(left.term(i) <= right.term(j));
    const takesRight = u32(right.term(j) <= left.term(i));
    const difference = left.weight(i) * takesLeft - right.weight(j) * takesRight;
    allowance -= abs(difference);
    gap -= difference;
    if (allowance < abs(gap)) return false;
    i += takesLeft;
    j += takesRight;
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
