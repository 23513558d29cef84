const NEGATIVE = '\x01';

/**
 * A string that sorts as the id should: integers of any size as numbers, and other ids naturally. Ids that differ,
 * such as `7` and `007`, have different keys.
 *
 * Each character is one byte. A run of digits becomes `0`, its length in two bytes, and its digits, so that a longer
 * number sorts later. In a negative integer those bytes are inverted. Last comes the id as typed, to settle ties.
 *
 * @example
 * ```ts
 * idKey('A2') < idKey('A10'); // => true
 * ```
 */
export function idKey(id: string): string {
  const bytes = Buffer.from(id).toString('latin1');
  const [, sign, digits] = /^([+-])(\d+)$/.exec(id) ?? [];
  const natural =
    sign === '-'
      ? NEGATIVE + inverted(counted(digits))
      : (digits ?? bytes).replace(/\d+/g, (run) => `0${counted(run)}`);
  return `${natural}\0${bytes}`;
}

/**
 * The order of ids in a join's result.
 *
 * @example
 * ```ts
 * ['A10', '10', 'A2', '9', '-3'].sort(compareIds); // => ['-3', '9', '10', 'A2', 'A10']
 * ```
 */
export function compareIds(a: string, b: string): number {
  return a === b ? 0 : idKey(a) < idKey(b) ? -1 : 1;
}

/** The key of an id among those of both files of a join, where all of the first file's come first. */
export function sidedIdKey(side: number, id: string): string {
  return String.fromCharCode(side) + idKey(id);
}

function counted(run: string): string {
  const digits = run.replace(/^0+/, '');
  return String.fromCharCode(digits.length >> 8, digits.length & 0xff) + digits;
}

function inverted(bytes: string): string {
  return Array.from(bytes, (byte) => String.fromCharCode(0xff - byte.charCodeAt(0))).join('');
}
