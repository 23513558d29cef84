/** Positions of keys, and 32 bits of each. */
export interface Columns {
  order: Uint32Array;
  digits: Uint32Array;
}

/** A pass has 256 counters to clear and add up, which fewer entries than this do not repay. */
const LEAST_FOR_RADIX = 64;
const starts = new Uint32Array(256);

/** Sorts a range of both columns by `digits`, a byte at a time, passing over bytes in which all agree. */
export function radixSort(columns: Columns, spare: Columns, start: number, end: number): void {
  if (end - start < LEAST_FOR_RADIX) return insertByDigit(columns, start, end);
  let differing = 0;
  for (let i = start; i < end; i++) differing |= columns.digits[i] ^ columns.digits[start];
  let [from, to] = [columns, spare];
  for (let shift = 0; shift < 32; shift += 8) {
    if (((differing >>> shift) & 255) === 0) continue;
    scatterByByte(from, to, start, end, shift);
    [from, to] = [to, from];
  }
  if (from === columns) return;
  columns.order.set(spare.order.subarray(start, end), start);
  columns.digits.set(spare.digits.subarray(start, end), start);
}

function scatterByByte({ order, digits }: Columns, to: Columns, start: number, end: number, shift: number): void {
  starts.fill(0);
  for (let i = start; i < end; i++) starts[(digits[i] >>> shift) & 255]++;
  for (let byte = 0, next = start; byte < 256; byte++) {
    next += starts[byte];
    starts[byte] = next - starts[byte];
  }
  for (let i = start; i < end; i++) {
    const place = starts[(digits[i] >>> shift) & 255]++;
    to.order[place] = order[i];
    to.digits[place] = digits[i];
  }
}

function insertByDigit({ order, digits }: Columns, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const position = order[i];
    const digit = digits[i];
    let place = i;
    for (; place > start && digits[place - 1] > digit; place--) {
      order[place] = order[place - 1];
      digits[place] = digits[place - 1];
    }
    order[place] = position;
    digits[place] = digit;
  }
}
