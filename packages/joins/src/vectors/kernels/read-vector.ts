import { byteAt, LINE_FEED, skipBlanks } from '../../kernels/characters';
import { numberEnd, readNumber } from '../../kernels/read-number';

/** Reads the rest of a line as floats, and gives the start of the next. 0 unless it is plainly that many numbers. */
export function readVector(at: usize, dimensions: u32, to: usize): usize {
  for (let i: u32 = 0; i < dimensions; i++) {
    const start = skipBlanks(at);
    const value = <f32>readNumber(start);
    if (start == at || !isFinite(value)) return 0;
    store<f32>(to + (i << 2), value);
    at = numberEnd;
  }
  at = skipBlanks(at);
  return byteAt(at) == LINE_FEED ? at + 1 : 0;
}
