// Rewrites a text as its words in lower case, with spaces between them, 16 bytes at a time. It takes only ASCII
// without HTML entities. input/tokens.ts has the definitions, and does the rest.
import { AMPERSAND, APOSTROPHE, byteAt, LINE_FEED, MINUS, put, SEMICOLON, SPACE, ZERO } from '../../../kernels/characters';

export const enum Tokens {
  Spaces,
  Commas,
  Words,
  Plain,
  Trigrams,
}

const LETTER_A: u32 = 0x61;
const LOWER_CASE: u32 = 0x20;

/** Writes a space and the folded text, and gives their end, or 0 for a text that it does not take. */
export function foldText(to: usize, text: usize, length: u32, tokens: Tokens): usize {
  if (tokens == Tokens.Commas) return 0;
  to = put(to, SPACE);
  let ampersands: u32 = 0;
  let semicolons: u32 = 0;
  let joiners: u32 = 0;
  for (let done: u32 = 0; done < length; done += 16) {
    const bytes = v128.load(text + done);
    if (tokens == Tokens.Spaces) {
      v128.store(to + done, v128.bitselect(all(SPACE), bytes, equals(bytes, LINE_FEED)));
      continue;
    }
    const inText: u32 = (1 << min<u32>(length - done, 16)) - 1;
    if (i8x16.bitmask(bytes) & inText) return 0;
    ampersands |= i8x16.bitmask(equals(bytes, AMPERSAND)) & inText;
    semicolons |= i8x16.bitmask(equals(bytes, SEMICOLON)) & inText;
    joiners |= i8x16.bitmask(v128.or(equals(bytes, APOSTROPHE), equals(bytes, MINUS))) & inText;
    const lower = v128.or(bytes, all(LOWER_CASE));
    const inWord = v128.or(isWithin(lower, LETTER_A, 26), isWithin(bytes, ZERO, 10));
    v128.store(to + done, v128.bitselect(lower, all(SPACE), inWord));
  }
  if (ampersands != 0 && semicolons != 0) return 0;
  if (joiners != 0 && tokens == Tokens.Words) restoreJoiners(to, text, length);
  return to + length;
}

/** A single ' or - between two letters or digits belongs to its word. */
function restoreJoiners(folded: usize, text: usize, length: u32): void {
  for (let i: u32 = 1; i + 1 < length; i++) {
    const byte = byteAt(text + i);
    if (byte != APOSTROPHE && byte != MINUS) continue;
    if (byteAt(folded + i - 1) != SPACE && byteAt(folded + i + 1) != SPACE) put(folded + i, byte);
  }
}

@inline function all(byte: u32): v128 {
  return i8x16.splat(<i8>byte);
}

@inline function equals(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, all(byte));
}

@inline function isWithin(bytes: v128, first: u32, count: u32): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, all(first)), all(count));
}
