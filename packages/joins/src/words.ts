// How free text becomes terms.
import { createRequire } from 'node:module';

const ASCII_WORD = /[a-z\d]+(?:['-][a-z\d]+)*/g;
const ASCII_RUN = /[a-z\d]+/g;
const BEYOND_ASCII = /[\u0080-\uffff]/;
const ENTITY = /&#?\w+;/g;

/** Letters whose stroke or ligature Unicode does not treat as an accent. */
const SPELLED_OUT: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  ı: 'i',
  þ: 'th',
};

// These are made at their first use, because each would add milliseconds to the start of every join.
let anyWord: RegExp | undefined;
let anyRun: RegExp | undefined;
let entities: typeof import('entities/decode') | undefined;

/** Turns `&amp;`, `&eacute;` and `&#39;` into their characters. Without a semicolon, as in `Tea&notes`, it is text. */
function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(ENTITY, (entity) => {
    entities ??= createRequire(import.meta.filename)('entities/decode');
    return entities!.decodeHTML(entity);
  });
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

/**
 * The words of free text without case or accents, in order and with repeats. Everything that is not a letter, mark or
 * digit separates words, and letters such as `ß` and `ø` are spelled out.
 *
 * @example
 * ```ts
 * const { plainWords } = await import('kindling/joins');
 * plainWords('Café Zoë, Große-Straße 5'); // => ['cafe', 'zoe', 'grosse', 'strasse', '5']
 * ```
 */
export function plainWords(text: string): string[] {
  const decoded = decodeEntities(text);
  if (!BEYOND_ASCII.test(decoded)) return decoded.toLowerCase().match(ASCII_RUN) ?? [];
  anyRun ??= new RegExp(String.raw`[\p{L}\p{M}\p{N}]+`, 'gu');
  const bare = decoded
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036fßæœøđðłıþ]/g, (character) => SPELLED_OUT[character] ?? '');
  return bare.normalize('NFC').match(anyRun) ?? [];
}

/**
 * Every three characters of each {@link plainWords | plain word}, with two spaces before the word and one after, as in
 * PostgreSQL's pg_trgm. A typo changes only a few of a word's trigrams, and they need no spaces between words.
 *
 * @example
 * ```ts
 * const { trigrams } = await import('kindling/joins');
 * trigrams('Zoë!'); // => ['  z', ' zo', 'zoe', 'oe ']
 * ```
 */
export function trigrams(text: string): string[] {
  const found: string[] = [];
  for (const word of plainWords(text)) {
    let [first, second] = [' ', ' '];
    for (const third of `${word} `) {
      found.push(first + second + third);
      first = second;
      second = third;
    }
  }
  return found;
}
