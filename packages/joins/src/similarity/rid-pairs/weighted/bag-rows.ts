// A bag is a record whose terms have weights. kernels/bags.ts reads the rows that are written here.
import { Block, InputError } from 'kindling';
import { UNRANKED } from '../../../rows.ts';

/** `postedBytes` is what the rows would take if each term of their prefixes went to another group. */
export type BagBlock = Block<{ bytes: Uint8Array; postedBytes: number }>;

const HEAD_BYTES = 32;
const TERM_BYTES = 12;
/** A rank and a position below this fit one double together. */
const POSITIONS = 2 ** 23;
/** Rounding may only lengthen a prefix. */
const MARGIN = 1e-9;

/** Writes bags as rows, with their terms rarest first and their prefixes marked. */
export class BagWriter {
  size = 0;
  private data = new DataView(new ArrayBuffer(2 ** 16));
  private rows = 0;
  private postedBytes = 0;
  private order = new Float64Array(256);

  constructor(private readonly t: number) {}

  /** A bag that can be in no pair is left out. */
  add(rid: number, ranks: readonly number[], weights: readonly number[]): void {
    const data = this.reserve(HEAD_BYTES + (ranks.length + 1) * TERM_BYTES);
    const start = this.size;
    let at = start + HEAD_BYTES;
    let total = 0;
    let alone = 0;
    const put = (rank: number, weight: number): void => {
      data.setUint32(at, rank, true);
      data.setFloat64(at + 4, weight, true);
      at += TERM_BYTES;
    };
    // With t = 0 a pair need share no term, so all bags get one that weighs nothing, as their whole prefix.
    if (this.t === 0) put(0, 0);
    for (const key of this.byRank(ranks)) {
      const rank = Math.floor(key / POSITIONS);
      const weight = weights[key - rank * POSITIONS];
      total += weight;
      if (rank === UNRANKED) alone += weight;
      else put(rank, weight);
    }

    const length = (at - start - HEAD_BYTES) / TERM_BYTES;
    const prefix = this.t === 0 ? 1 : this.prefixLength(start, length, total - alone, total);
    if (prefix === 0) return;
    [at - start, rid, length, prefix].forEach((field, i) => data.setUint32(start + 4 * i, field, true));
    data.setFloat64(start + 16, total, true);
    data.setFloat64(start + 24, alone, true);
    this.postedBytes += (at - start) * prefix;
    this.size = at;
    this.rows++;
  }

  /** The rows since the last call. They are valid until more are added. */
  take(): BagBlock {
    const block = new Block(this.rows, {
      bytes: new Uint8Array(this.data.buffer, 0, this.size),
      postedBytes: this.postedBytes,
    });
    this.rows = this.size = this.postedBytes = 0;
    return block;
  }

  /** The shortest run whose remainder weighs less than t times the whole. A similar bag has one of its terms. */
  private prefixLength(start: number, length: number, rest: number, total: number): number {
    let prefix = 0;
    for (; prefix < length && rest >= (this.t - MARGIN) * total; prefix++) {
      rest -= this.data.getFloat64(start + HEAD_BYTES + prefix * TERM_BYTES + 4, true);
    }
    return prefix;
  }

  private byRank(ranks: readonly number[]): Float64Array {
    if (ranks.length > POSITIONS) throw new InputError(`A record is over the limit of ${POSITIONS} distinct terms.`);
    if (ranks.length > this.order.length) this.order = new Float64Array(ranks.length);
    for (let i = 0; i < ranks.length; i++) this.order[i] = ranks[i] * POSITIONS + i;
    return this.order.subarray(0, ranks.length).sort();
  }

  private reserve(bytes: number): DataView {
    if (this.size + bytes <= this.data.byteLength) return this.data;
    const grown = new Uint8Array(2 * (this.size + bytes));
    grown.set(new Uint8Array(this.data.buffer, 0, this.size));
    return (this.data = new DataView(grown.buffer));
  }
}

/** Reads rows of bags, each named by its offset. */
export class BagRows {
  private readonly data: DataView;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.data = new DataView(buffer, byteOffset, length);
  }

  size(at: number): number {
    return this.data.getUint32(at, true);
  }

  rid(at: number): number {
    return this.data.getUint32(at + 4, true);
  }

  length(at: number): number {
    return this.data.getUint32(at + 8, true);
  }

  prefixLength(at: number): number {
    return this.data.getUint32(at + 12, true);
  }

  term(at: number, position: number): number {
    return this.data.getUint32(at + HEAD_BYTES + position * TERM_BYTES, true);
  }

  weight(at: number, position: number): number {
    return this.data.getFloat64(at + HEAD_BYTES + position * TERM_BYTES + 4, true);
  }
}
