// `--tokens`, in full. token-ordering/kernels/fold-text.ts does the same to ASCII, faster.
import { plainWords, words } from '../../words.ts';

/** In the order of the numbers in fold-text.ts. */
export const TOKENS = ['spaces', 'commas', 'words', 'plain', 'trigrams'] as const;
export type Tokens = (typeof TOKENS)[number];

/** The terms of some texts, with white space between them. For trigrams, it is the words that the reader cuts up. */
export function termsOf(texts: readonly string[], tokens: Tokens): string {
  switch (tokens) {
    case 'spaces':
      return texts.join(' ').replaceAll('\n', ' ');
    case 'commas':
      return texts
        .join()
        .split(',')
        .map((term) => term.trim() && escapeTerm(term.trim()))
        .join(' ');
    case 'words':
      return words(texts.join(' ')).join(' ');
    default:
      return plainWords(texts.join(' ')).join(' ');
  }
}

/** White space, controls, the two signs that stand for them, and halves of a character, which UTF-8 cannot hold. */
// eslint-disable-next-line no-control-regex
const TO_ESCAPE = /[\s\0-\x1f\x85␣␛\ud800-\udfff]/gu;

/** Any string as a term. What would separate terms is escaped: a space is `␣`, and a tab is `␛9;`. */
export function escapeTerm(term: string): string {
  return term.replace(TO_ESCAPE, (one) => (one === ' ' ? '␣' : `␛${one.charCodeAt(0).toString(16)};`)) || '␛;';
}
