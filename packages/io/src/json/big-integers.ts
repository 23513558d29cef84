// `JSON.parse` rounds a whole number beyond 2^53, so that two ids may become one. Node 20 does not show a reviver the
// digits, so such numbers are put in quotes before the text is parsed.
import { BadLine } from '../errors.ts';

export type BigIntegers = 'bigint' | 'string';

/** A first test that lets most texts pass: 16 digits where a number can begin. */
const MAY_HAVE_ONE = /(?:^|[\s:,[-])\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[-+.\deE]*/g;
/** Marks the quoted numbers. No text can hold it by design, since it is drawn anew in each process. */
const MARK = `${Math.random()}:`;

const isBig = (token: string): boolean => /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token));

/** Throws `BadLine`. Without `bigIntegers`, `onRounded` is told of the first number that loses digits. */
export function parseJson(text: string, bigIntegers?: BigIntegers, onRounded?: (digits: string) => void): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const expected = text.includes('\n') ? 'expected a JSON value' : 'expected one JSON value on each line';
    throw new BadLine(`${expected} (${(error as Error).message.replace(/\p{Cc}+/gu, ' ')})`);
  }
  if ((!bigIntegers && !onRounded) || !MAY_HAVE_ONE.test(text)) return value;
  if (!bigIntegers) {
    const rounded = text.match(STRING_OR_NUMBER)?.find((token) => isBig(token) && String(Number(token)) !== token);
    if (rounded !== undefined) onRounded!(rounded);
    return value;
  }
  const mark = bigIntegers === 'bigint' ? MARK : '';
  const quoted = text.replace(STRING_OR_NUMBER, (token) => (isBig(token) ? `"${mark}${token}"` : token));
  if (quoted.length === text.length) return value;
  return bigIntegers === 'string' ? JSON.parse(quoted) : JSON.parse(quoted, reviveMarked);
}

function reviveMarked(_key: string, value: unknown): unknown {
  return typeof value === 'string' && value.startsWith(MARK) ? BigInt(value.slice(MARK.length)) : value;
}
