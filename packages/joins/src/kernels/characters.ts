export const TAB: u32 = 0x09;
export const LINE_FEED: u32 = 0x0a;
export const CARRIAGE_RETURN: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
export const HASH: u32 = 0x23;
export const AMPERSAND: u32 = 0x26;
export const APOSTROPHE: u32 = 0x27;
export const OPEN: u32 = 0x28;
export const CLOSE: u32 = 0x29;
export const PLUS: u32 = 0x2b;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
export const POINT: u32 = 0x2e;
export const ZERO: u32 = 0x30;
export const COLON: u32 = 0x3a;
export const SEMICOLON: u32 = 0x3b;
export const EQUALS: u32 = 0x3d;
export const AT: u32 = 0x40;
export const LETTER_E: u32 = 0x65;

@inline export function byteAt(address: usize): u32 {
  return load<u8>(address);
}

/** Writes a byte, and gives the address after it. */
@inline export function put(address: usize, byte: u32): usize {
  store<u8>(address, byte);
  return address + 1;
}

@inline export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

@inline export function skipDigits(from: usize, end: usize): usize {
  while (from < end && isDigit(byteAt(from))) from++;
  return from;
}

@inline export function skipBlanks(from: usize): usize {
  while (byteAt(from) == SPACE || byteAt(from) == TAB) from++;
  return from;
}

/** Whether the UTF-8 of some space outside ASCII begins with this byte. */
@inline export function mayBeginSpace(byte: u32): bool {
  return byte == 0xc2 || byte - 0xe1 < 3;
}

/** The length in bytes of the white space character here, or 0. These are the ones at which Python's `split` cuts. */
export function spaceAt(address: usize): u32 {
  const byte = byteAt(address);
  if (byte <= SPACE) return u32(byte - 0x09 < 5 || byte >= 0x1c);
  if (!mayBeginSpace(byte)) return 0;
  if (byte == 0xc2) return byteAt(address + 1) == 0x85 || byteAt(address + 1) == 0xa0 ? 2 : 0;
  const code = ((byte & 0x0f) << 12) | ((byteAt(address + 1) & 0x3f) << 6) | (byteAt(address + 2) & 0x3f);
  const isSpace =
    code == 0x1680 || code - 0x2000 <= 10 || code - 0x2028 < 2 || code == 0x202f || code == 0x205f || code == 0x3000;
  return isSpace ? 3 : 0;
}
