// How records are encoded: as 32-bit words, one value after another. A value starts with a token, whose low 4 bits
// are its tag and whose other 28 are a small number. `['fig', 2]` is four words:
//
//   PAIR 4   LATIN1 3   f i g ·   INTEGER 2
//
// A record's words say nothing of its neighbours, so it can be hashed, moved and spilled without being decoded.

/** What the token's number is, and what follows it. Object files hold these tags, so they must not change. */
export enum Tag {
  /** The integer itself. */
  Integer = 1,
  /** A larger one follows, in one word. */
  Int32 = 2,
  /** Any other number follows, in two words. */
  Double = 3,
  /** The length. The characters follow, four to a word. */
  Latin1 = 4,
  /** The length. The characters follow, two to a word. */
  Utf16 = 5,
  /** An index into `CONSTANTS`. */
  Constant = 6,
  /** An array of two: how many words it takes in all. Its elements follow. */
  Pair = 7,
  /** The length. The elements follow. */
  Array = 8,
  /** The length of an array of numbers, which follow in two words each. */
  Doubles = 9,
  /** The number of the object's shape. The values of its fields follow. */
  Shaped = 10,
  /** The number of fields of an object that has no shape. Each one's name and value follow. */
  Fields = 11,
  /** Its time follows, as a value. */
  Date = 12,
  /** Anything else. A word with a length follows, and then that many bytes of MessagePack. */
  Packed = 13,
  /** An index into `CONVERSIONS`. The plain value that stands for it follows. */
  Converted = 14,
}

export const CONSTANTS = [undefined, null, false, true];

/** The largest number that a token holds. */
export const MAX_COUNT = 2 ** 28 - 1;

export const tokenOf = (tag: Tag, count: number): number => (count << 4) | tag;

export const wordsFor = (bytes: number): number => (bytes + 3) >>> 2;

/** How many words a number or a string takes, with its token. For any other value, 0. */
export function simpleLengthOf(token: number): number {
  const tag: Tag = token & 15;
  if (tag === Tag.Latin1) return 1 + wordsFor(token >>> 4);
  if (tag === Tag.Utf16) return 1 + wordsFor(2 * (token >>> 4));
  // The tags of numbers are also their lengths.
  return tag <= Tag.Double ? tag : 0;
}
