// All that the join keeps or sends is rows of bytes, laid end to end. Each row begins with its own size.
// src/rows.ts reads the same layouts from TypeScript.

/** The rank of a term that only one record has. It sorts first, and equals nothing, not even itself. */
export const UNRANKED: u32 = 0;
/** In place of a number, for a key that got none. */
export const NO_NUMBER: u32 = 0xffffffff;

@inline export function sizeOfRow(row: usize): usize {
  return load<u32>(row);
}

/** In steps of 64 bytes, so that most rows take one, and the processor guesses the end of the loop. It writes too many. */
@inline export function copyRow(to: usize, row: usize): void {
  const end = row + sizeOfRow(row);
  do {
    v128.store(to, v128.load(row));
    v128.store(to, v128.load(row, 16), 16);
    v128.store(to, v128.load(row, 32), 32);
    v128.store(to, v128.load(row, 48), 48);
    to += 64;
    row += 64;
  } while (row < end);
}

export function countRows(start: usize, end: usize): u32 {
  let count: u32 = 0;
  for (let row = start; row < end; row += sizeOfRow(row)) count++;
  return count;
}

/** A record without its id. As read, `rid` and the terms are numbers within its partition; once routed, RID and ranks. */
@unmanaged
export class RecordRow {
  size: u32;
  rid: u32;
  x: f64;
  y: f64;

  @inline get terms(): usize {
    return changetype<usize>(this) + offsetof<RecordRow>();
  }
  @inline get length(): u32 {
    return (this.size - <u32>offsetof<RecordRow>()) >> 2;
  }
  @inline term(position: u32): u32 {
    return load<u32>(this.terms + (position << 2));
  }
}

/** What the result says of a record: its id as typed, then its whole line if that is wanted. */
@unmanaged
export class LabelRow {
  size: u32;
  idLength: u16;

  @inline get id(): usize {
    return changetype<usize>(this) + offsetof<LabelRow>();
  }
  @inline get line(): usize {
    return this.id + this.idLength;
  }
  @inline get lineLength(): u32 {
    return this.size - <u32>offsetof<LabelRow>() - this.idLength;
  }
}

/** A term or an id that asks for a number, with the address for the reply. An id's label follows its key. */
@unmanaged
export class KeyRow {
  size: u32;
  keyLength: u32;
  partition: u32;
  index: u32;
  count: u32;

  @inline get key(): usize {
    return changetype<usize>(this) + offsetof<KeyRow>();
  }
}

/** The number that the key with this `index` was given. */
@unmanaged
export class ReplyRow {
  size: u32;
  index: u32;
  number: u32;
}

/** Two RIDs, a < b. Half-way through the record join, the label of b follows. */
@unmanaged
export class PairRow {
  size: u32;
  a: u32;
  b: u32;
  // Behind accessors, because fields would be padded to a multiple of 8.
  @inline get distance(): f64 {
    return load<f64>(changetype<usize>(this), 12);
  }
  @inline set distance(value: f64) {
    store<f64>(changetype<usize>(this), value, 12);
  }
  @inline get similarity(): f64 {
    return load<f64>(changetype<usize>(this), 20);
  }
  @inline set similarity(value: f64) {
    store<f64>(changetype<usize>(this), value, 20);
  }
  @inline get labelOfB(): LabelRow {
    return changetype<LabelRow>(changetype<usize>(this) + PAIR_BYTES);
  }
}

export const PAIR_BYTES: u32 = 28;
