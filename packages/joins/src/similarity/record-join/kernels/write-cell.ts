import { APOSTROPHE, AT, byteAt, CARRIAGE_RETURN, COMMA, EQUALS, LINE_FEED, MINUS, PLUS, POINT } from '../../../kernels/characters';
import { put, QUOTE, skipDigits, SPACE, TAB } from '../../../kernels/characters';

/** A CSV cell, quoted if need be, and with an apostrophe before what a spreadsheet would run as a formula. */
export function writeCell(to: usize, text: usize, end: usize, mayBeDecimal: bool = false): usize {
  let quoted = false;
  for (let at = text; at < end && !quoted; at++) {
    const byte = byteAt(at);
    quoted = byte == COMMA || byte == QUOTE || byte == LINE_FEED || byte == CARRIAGE_RETURN;
  }
  if (quoted) to = put(to, QUOTE);
  if (looksLikeFormula(text, end, mayBeDecimal)) to = put(to, APOSTROPHE);
  for (let at = text; at < end; at++) to = put(byteAt(at) == QUOTE ? put(to, QUOTE) : to, byteAt(at));
  return quoted ? put(to, QUOTE) : to;
}

function looksLikeFormula(text: usize, end: usize, mayBeDecimal: bool): bool {
  while (text < end && (byteAt(text) == SPACE || byteAt(text) == LINE_FEED)) text++;
  if (text == end) return false;
  const first = byteAt(text);
  if (first == PLUS || first == MINUS) {
    const whole = skipDigits(text + 1, end);
    return (mayBeDecimal && whole < end && byteAt(whole) == POINT ? skipDigits(whole + 1, end) : whole) != end;
  }
  const fullWidth = first == 0xef && byteAt(text + 1) == 0xbc ? byteAt(text + 2) - 0x60 : 0;
  if (fullWidth == EQUALS || fullWidth == PLUS || fullWidth == MINUS || fullWidth == AT) return true;
  return first == EQUALS || first == AT || first == TAB || first == CARRIAGE_RETURN;
}
