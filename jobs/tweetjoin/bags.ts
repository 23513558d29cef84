import type { Context, RDD } from 'kindling';
import { type Input, isHeaderLine, openRecords, parseRecord, words } from 'kindling/joins';
import type { Neighbours } from './neighbours.ts';

export interface Tweet {
  id: string;
  words: string[];
}

/** `terms` are distinct, with a space between them, and each has a weight. */
export type Bag = [id: string, terms: string, weights: number[]];

const URL_OR_MENTION = /https?:\/\/\S*|\bwww\.\S+|(?<!\w)@\w+/gi;
const COLUMN_NAMES = /^\s*(tweet|status|post)[_ ]?id\s/i;

function parseTweet(line: string): Tweet {
  const { id, terms: text } = parseRecord(line, 'none');
  return { id, words: words(text.replace(URL_OR_MENTION, ' ')) };
}

export function readTweets(sc: Context, path: string, skipBadLines: boolean): RDD<Tweet> {
  const isHeader = (line: string): boolean => COLUMN_NAMES.test(line) || isHeaderLine(line, 'none');
  return sc.parseLines(path, parseTweet, { skipBadLines, isHeader });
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

/** The bags as the token ordering takes them: sets of terms, with no places. */
export async function inputOf(sc: Context, path: string, bags: RDD<Bag>, skipBadLines: boolean): Promise<Input> {
  const records = bags
    .map(([id, terms]) => ({ id, x: 0, y: 0, terms, line: '' }))
    .showAs(({ id, terms }) => [`#${id} ${terms}`]);
  const input = await openRecords(sc, path, 'none', { skipBadLines, inputFormat: 'lines' });
  return { ...input, sources: [{ ...input.sources[0], records }] };
}
