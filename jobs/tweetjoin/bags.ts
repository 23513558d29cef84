import type { Context, RDD } from 'kindling';
import { type Input, openRecords, words } from 'kindling/joins';
import type { TableOptions } from 'kindling/tables';
import type { Neighbours } from './neighbours.ts';

export interface Tweet {
  id: string;
  words: string[];
}

/** `terms` are distinct, with a space between them, and each has a weight. */
export type Bag = [id: string, terms: string, weights: number[]];

const URL_OR_MENTION = /https?:\/\/\S*|\bwww\.\S+|(?<!\w)@\w+/gi;
const COLUMN_NAMES = /^\s*(tweet|status|post)[_ ]?id\s/i;

/** Opens lines of an id and text, or a table. */
export function openTweets(sc: Context, path: string, options: TableOptions): ReturnType<typeof openRecords> {
  return openRecords(sc, path, 'none', { ...options, tokens: 'words', isHeader: (line) => COLUMN_NAMES.test(line) });
}

export function tweetOf({ id, text }: { id: string; text: string }): Tweet {
  return { id, words: words(text.replace(URL_OR_MENTION, ' ')) };
}

/** Each word weighs its count, and adds count × cosine to each of its neighbours. */
export function bagOf({ id, words }: Tweet, neighbours: Neighbours): Bag {
  const weights = new Map<string, number>();
  for (const word of words) weights.set(word, (weights.get(word) ?? 0) + 1);
  if (neighbours.size > 0) {
    // In a fixed order, so that the same words give the same sums to the last bit.
    for (const [word, count] of [...weights].sort(([a], [b]) => (a < b ? -1 : 1))) {
      for (const [near, cosine] of neighbours.get(word) ?? [])
        weights.set(near, (weights.get(near) ?? 0) + count * cosine);
    }
  }
  return [id, [...weights.keys()].join(' '), [...weights.values()]];
}

/** The input with its texts replaced by the bags' terms, which is what the token ordering counts. */
export function withBags({ sources: [source], ...input }: Input, bags: RDD<Bag>): Input {
  const records = bags
    .map(([id, terms]) => ({ id, x: 0, y: 0, terms, line: '' }))
    .showAs(({ id, terms }) => [`#${id} ${terms}`]);
  const whatToTry = 'Try a lower t, or --vectors to match words that mean the same.';
  return { ...input, sources: [{ records, reportRepeat: source.reportRepeat }], whatToTry };
}
