import { byteAt, LINE_FEED, SPACE, spaceAt } from './characters';
import { countOnce, findShortTerm, firstTerm, internTerm, LONGEST_SHORT_TERM } from './dictionary';
import { NO_NUMBER } from './rows';

/** The line feed at which the last call of `readTerms` stopped. */
export let termsEnd: usize = 0;

/** Writes the number of each distinct term between `at` and the next line feed, and gives the end of what it wrote. */
export function readTerms(at: usize, record: u32, to: usize): usize {
  while (true) {
    // The usual term is short and known, and a space or the line feed follows it. 16 bytes are examined at once.
    const text = v128.load(at);
    let length = <u32>ctz(i8x16.bitmask(i8x16.le_u(text, i8x16.splat(<i8>SPACE))));
    const next = byteAt(at + length);
    const usual = length - 1 < LONGEST_SHORT_TERM && (u32(next == SPACE) | u32(next == LINE_FEED)) != 0;
    let term = usual ? findShortTerm(text, length) : NO_NUMBER;

    if (term == NO_NUMBER) {
      while (byteAt(at) != LINE_FEED && spaceAt(at) != 0) at += spaceAt(at);
      if (byteAt(at) == LINE_FEED) break;
      length = lengthOfTerm(at);
      term = internTerm(at, length);
    }
    if (countOnce(term, record)) {
      store<u32>(to, firstTerm + term);
      to += 4;
    }
    at += length;
    if (byteAt(at) == LINE_FEED) break;
    at += usize(byteAt(at) == SPACE);
  }
  termsEnd = at;
  return to;
}

function lengthOfTerm(start: usize): u32 {
  let at = start;
  while (true) {
    // As signed bytes, all that could begin a space are at most 0x20.
    const doubtful = i8x16.bitmask(i8x16.le_s(v128.load(at), i8x16.splat(<i8>SPACE)));
    at += doubtful == 0 ? 16 : ctz(doubtful);
    if (spaceAt(at) != 0) return <u32>(at - start);
    at += usize(doubtful != 0);
  }
}
