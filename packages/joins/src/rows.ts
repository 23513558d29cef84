// Reads the rows that the kernels write; kernels/rows.ts says what each is. For samples and views, not hot loops.

export const RECORD_HEAD_BYTES = 24;
export const LABEL_HEAD_BYTES = 6;
export const PAIR_BYTES = 28;
const KEY_HEAD_BYTES = 20;

export const UNRANKED = 0;
export const NO_NUMBER = 0xffffffff;

export interface RecordRow {
  rid: number;
  x: number;
  y: number;
  terms: number[];
  /** One for each term, in a join with weights. */
  weights?: number[];
}

export interface Label {
  id: string;
  line: string;
}

export interface RidPair {
  a: number;
  b: number;
  distance: number;
  similarity: number;
}

/** Rows laid end to end, each named by its offset. */
export class Rows {
  private readonly bytes: Buffer;
  private readonly data: DataView;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
    this.data = new DataView(buffer, byteOffset, length);
  }

  *offsets(): Generator<number> {
    for (let at = 0; at < this.bytes.length; at += this.sizeAt(at)) yield at;
  }

  sizeAt(at: number): number {
    return this.word(at);
  }

  /** The offset of the row that is `count` further on. */
  skip(at: number, count: number): number {
    for (let i = 0; i < count; i++) at += this.data.getUint32(at, true);
    return at;
  }

  rid(at: number): number {
    return this.word(at + 4);
  }

  place(at: number): [x: number, y: number] {
    return [this.double(at + 8), this.double(at + 16)];
  }

  record(at: number, weighted = false): RecordRow {
    const first = at + RECORD_HEAD_BYTES;
    const bytes = this.sizeAt(at) - RECORD_HEAD_BYTES;
    const length = weighted ? (bytes - 8) / 12 : bytes / 4;
    const terms: number[] = [];
    for (let i = 0; i < length; i++) terms.push(this.word(first + 4 * i));
    const [x, y] = this.place(at);
    const record = { rid: this.rid(at), x, y, terms };
    return weighted ? { ...record, weights: terms.map((_, i) => this.double(first + 4 * length + 8 * i)) } : record;
  }

  label(at: number): Label {
    const line = at + LABEL_HEAD_BYTES + this.data.getUint16(at + 4, true);
    return {
      id: this.bytes.toString('utf8', at + LABEL_HEAD_BYTES, line),
      line: this.bytes.toString('utf8', line, at + this.sizeAt(at)),
    };
  }

  key(at: number, encoding: 'utf8' | 'latin1'): string {
    return this.bytes.toString(encoding, at + KEY_HEAD_BYTES, at + KEY_HEAD_BYTES + this.word(at + 4));
  }

  countOfKey(at: number): number {
    return this.word(at + 16);
  }

  /** The side of the join and the label that an id's key carries. */
  idOfKey(at: number): { side: number; id: string } {
    return { side: this.bytes[at + KEY_HEAD_BYTES], id: this.label(at + KEY_HEAD_BYTES + this.word(at + 4)).id };
  }

  pair(at: number): RidPair {
    return {
      a: this.word(at + 4),
      b: this.word(at + 8),
      distance: this.double(at + 12),
      similarity: this.double(at + 20),
    };
  }

  private word(at: number): number {
    return this.data.getUint32(at, true);
  }

  private double(at: number): number {
    return this.data.getFloat64(at, true);
  }
}

/** A reply is three words: its size, the index of the key that asked, and the number that the key got. */
export function forEachReply(bytes: Uint8Array, visit: (index: number, number: number) => void): void {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; at += 12) visit(data.getUint32(at + 4, true), data.getUint32(at + 8, true));
}

export function encodeRecord({ rid, x, y, terms, weights }: RecordRow): Uint8Array {
  const doubles = weights ? [...weights, weights.reduce((sum, weight) => sum + weight, 0)] : [];
  const row = Buffer.allocUnsafe(RECORD_HEAD_BYTES + 4 * terms.length + 8 * doubles.length);
  let at = row.writeDoubleLE(y, row.writeDoubleLE(x, row.writeUInt32LE(rid, row.writeUInt32LE(row.length))));
  for (const term of terms) at = row.writeUInt32LE(term, at);
  for (const value of doubles) at = row.writeDoubleLE(value, at);
  return row;
}

export function encodePairs(pairs: readonly RidPair[]): Uint8Array {
  const rows = Buffer.alloc(pairs.length * PAIR_BYTES);
  let at = 0;
  for (const { a, b, distance, similarity } of pairs) {
    at = rows.writeUInt32LE(b, rows.writeUInt32LE(a, rows.writeUInt32LE(PAIR_BYTES, at)));
    at = rows.writeDoubleLE(similarity, rows.writeDoubleLE(distance, at));
  }
  return rows;
}
