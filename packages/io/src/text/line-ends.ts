// Finding and counting lines in bytes. LF, CRLF and a lone CR each end one line.
export const LF = 10;
export const CR = 13;

/** Where the line that holds `position` begins. */
export function lineStart(bytes: Uint8Array, position: number): number {
  while (position > 0 && bytes[position - 1] !== LF && bytes[position - 1] !== CR) position--;
  return position;
}

/** Where the text of the line that holds `position` ends. */
export function lineEnd(bytes: Uint8Array, position: number): number {
  while (position < bytes.length && bytes[position] !== LF && bytes[position] !== CR) position++;
  return position;
}

/** How many line ends are complete within `start..end`. A CRLF counts at its LF. */
export function countLineEnds(bytes: Buffer, start = 0, end = bytes.length): number {
  const range = bytes.subarray(start, end);
  let count = 0;
  for (let at = range.indexOf(LF); at >= 0; at = range.indexOf(LF, at + 1)) count++;
  for (let at = range.indexOf(CR); at >= 0; at = range.indexOf(CR, at + 1)) if (bytes[start + at + 1] !== LF) count++;
  return count;
}

/** Turns CRLF and CR into LF, in place. */
export function unifyLineEnds(bytes: Buffer): Buffer {
  let from = bytes.indexOf(CR);
  if (from < 0) return bytes;
  let to = from;
  while (from < bytes.length) {
    if (bytes[from + 1] === LF) from++;
    else bytes[from] = LF;
    const next = bytes.indexOf(CR, from);
    const end = next < 0 ? bytes.length : next;
    bytes.copyWithin(to, from, end);
    to += end - from;
    from = end;
  }
  return bytes.subarray(0, to);
}

/** Where the line after the one that holds `position` begins. */
export function afterLine(bytes: Uint8Array, position: number): number {
  const end = lineEnd(bytes, position);
  return end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
}

/** The text of the line that begins at `start`. */
export function lineFrom(bytes: Buffer, start: number): string {
  return bytes.toString('utf8', start, lineEnd(bytes, start));
}
