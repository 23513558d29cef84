// The join works on ranks and RIDs. A legend leads back to words and ids, for the views.
import { Block } from 'kindling';
import type { TermCounts } from '../order/number-keys.ts';
import type { TokenOrder } from '../order/token-order.ts';
import type { Space } from '../read/fields.ts';
import type { Labelled } from '../result/labels.ts';
import { Rows, UNRANKED } from '../rows.ts';

/** A Block, so that a broadcast shares it and does not copy it. Its arrays are empty when no one is looking. */
export type Legend = Block<{
  space: Space;
  /** The words, each followed by a space. By rank: where each begins, and how many records have it. */
  words: Uint8Array;
  wordStarts: Uint32Array;
  counts: Uint32Array;
  /** By RID: where its label begins. */
  labels: Uint8Array;
  labelStarts: Uint32Array;
}>;

const SPACE = 0x20;

/** The function for `rdd.mapPartitions` that leaves only the labels, as blocks of their own. */
export function* labelsOnly(blocks: Iterable<Labelled>): Generator<Block<{ labels: Uint8Array }>> {
  for (const { rows, columns } of blocks) if ('labels' in columns) yield new Block(rows, { labels: columns.labels });
}

export function legendOf(
  space: Space,
  ranges: readonly TermCounts[],
  order: TokenOrder,
  labelBlocks: readonly Block<{ labels: Uint8Array }>[],
): Legend {
  const words = Buffer.concat(ranges.map((range) => range.words));
  const wordStarts = new Uint32Array(words.length > 0 ? order.ranks.length + 1 : 0);
  const counts = new Uint32Array(wordStarts.length);
  for (let range = 0, term = 0, at = 0; at < words.length; range++) {
    for (const count of ranges[range].counts) {
      wordStarts[order.ranks[term]] = at;
      counts[order.ranks[term++]] = count;
      while (words[at++] !== SPACE);
    }
  }

  const labels = Buffer.concat(labelBlocks.map(({ columns }) => columns.labels));
  const labelStarts = new Uint32Array(labelBlocks.reduce((count, { rows }) => count + rows, 0));
  const rows = new Rows(labels);
  for (let rid = 1; rid < labelStarts.length; rid++) labelStarts[rid] = rows.skip(labelStarts[rid - 1], 1);
  return new Block(0, { space, words, wordStarts, counts, labels, labelStarts });
}

export function wordOf({ columns: { words, wordStarts } }: Legend, rank: number): string {
  if (rank === UNRANKED) return '(once)';
  if (rank >= wordStarts.length) return `(rank ${rank})`;
  const start = wordStarts[rank];
  return Buffer.from(words.buffer, words.byteOffset + start, words.indexOf(SPACE, start) - start).toString();
}

/** A record as the views know it: `#` and its id. */
export function tagOf({ columns: { labels, labelStarts } }: Legend, rid: number): string {
  return rid < labelStarts.length ? `#${new Rows(labels).label(labelStarts[rid]).id}` : `RID ${rid}`;
}

/** Each word, rarest first, with the number of records that have it. */
export function* tokenOrderOf(legend: Legend): Generator<[word: string, records: number]> {
  const { counts } = legend.columns;
  for (let rank = 1; rank < counts.length; rank++) yield [wordOf(legend, rank), counts[rank]];
}
