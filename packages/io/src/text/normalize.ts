// An accented letter can be one code point or two, and the two forms must be one term. Normalising needs a string,
// which is slow, so the bytes are first scanned for the few code points that can make a difference.
import { lineEnd, lineStart } from './line-ends.ts';

/** Composes accents (NFC) and drops byte-order marks at the starts of lines. `bytes` is valid UTF-8. */
export function normalize(bytes: Buffer): Buffer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: Uint8Array[] = [];
  let copiedTo = 0;
  for (let at = nextUnstable(view, 0); at < bytes.length;) {
    const start = lineStart(bytes, at);
    const end = lineEnd(bytes, at);
    const line = bytes.toString('utf8', start, end);
    const normal = line.replace(/^\ufeff+/, '').normalize('NFC');
    if (normal !== line) {
      pieces.push(bytes.subarray(copiedTo, start), Buffer.from(normal));
      copiedTo = end;
    }
    at = nextUnstable(view, end);
  }
  return pieces.length === 0 ? bytes : Buffer.concat([...pieces, bytes.subarray(copiedTo)]);
}

/** The position of the next code point that normalising might change, or the end. */
function nextUnstable(view: DataView, position: number): number {
  const length = view.byteLength;
  while (position < length) {
    const lead = view.getUint8(position);
    if (lead < 0x80) {
      position = skipAscii(view, position + 1);
      continue;
    }
    const size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    let codePoint = lead & (0x7f >> size);
    for (let i = 1; i < size; i++) codePoint = (codePoint << 6) | (view.getUint8(position + i) & 0x3f);
    if ((stability[codePoint] || classify(codePoint)) === UNSTABLE) return position;
    position += size;
  }
  return length;
}

/** Passes over ASCII, sixteen bytes at a time and then singly. */
function skipAscii(view: DataView, position: number): number {
  const length = view.byteLength;
  for (; position + 16 <= length; position += 16) {
    const low = view.getInt32(position, true) | view.getInt32(position + 4, true);
    const high = view.getInt32(position + 8, true) | view.getInt32(position + 12, true);
    if (((low | high) & 0x80808080) !== 0) break;
  }
  while (position < length && view.getUint8(position) < 0x80) position++;
  return position;
}

const STABLE = 1;
const UNSTABLE = 2;
/** By code point, filled in as they are met. */
const stability = new Uint8Array(0x110000);

/** Marks, and the Hangul and Kirat Rai letters that join the one before them. Also the byte-order mark. */
const JOINS_PREVIOUS = /\p{M}|[\u1160-\u11ff]|[\u{16d67}\u{16d68}]|\ufeff/u;

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const unstable = JOINS_PREVIOUS.test(character) || character.normalize('NFC') !== character;
  return (stability[codePoint] = unstable ? UNSTABLE : STABLE);
}
