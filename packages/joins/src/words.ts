import { createRequire } from 'node:module';

const ASCII_WORD = /[a-z\d]+(?:['-][a-z\d]+)*/g;
const BEYOND_ASCII = /[\u0080-\uffff]/;

// These two are made at their first use, because each would add milliseconds to the start of every join.
let anyWord: RegExp | undefined;
let entities: typeof import('entities/decode') | undefined;

/** Turns `&amp;`, `&eacute;` and `&#39;` into the characters that they stand for. */
function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  entities ??= createRequire(import.meta.filename)('entities/decode');
  return entities!.decodeHTML(text);
}

/**
 * The words of free text, in order and with repeats: HTML entities decoded, in NFC and lower case, with `’` as `'`.
 * A word is a run of letters, marks and digits, and may hold single `'` or `-` inside.
 *
 * @example
 * ```ts
 * const { words } = await import('kindling/joins');
 * words('Don’t miss the Caf&eacute; -- free Wi-Fi!'); // => ["don't", 'miss', 'the', 'café', 'free', 'wi-fi']
 * ```
 */
export function words(text: string): string[] {
  const decoded = decodeEntities(text);
  if (!BEYOND_ASCII.test(decoded)) return decoded.toLowerCase().match(ASCII_WORD) ?? [];
  anyWord ??= new RegExp(String.raw`[\p{L}\p{N}](?:\p{M}|['-]?[\p{L}\p{N}])*`, 'gu');
  return decoded.normalize('NFC').toLowerCase().replaceAll('’', "'").match(anyWord) ?? [];
}
