// The join works on ranks and RIDs. A legend leads back to words and ids, for the views.
import { Block } from 'kindling';
import type { TermCounts } from '../token-ordering/number-keys.ts';
import type { TokenOrder } from '../token-ordering/token-order.ts';
import type { Space } from '../input/fields.ts';
import type { Labelled } from '../token-ordering/rids.ts';
import { Rows, UNRANKED } from '../../rows.ts';
import { startsOf } from '../../sizing.ts';

/** A Block, so that a broadcast shares it and does not copy it. Its arrays are empty when no one is looking. */
export type Legend = Block<{
  space: Space;
  /** The words, each followed by a space. By rank: where each begins, and how many records have it. */
  words: Uint8Array;
  wordStarts: Uint32Array;
  counts: Uint32Array;
  /** In blocks, each with where it begins and its first RID. Few are ever shown, so a label is found by walking. */
  labels: Uint8Array;
  blockStarts: Uint32Array;
  firstRids: Uint32Array;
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
  for (let range = 0, at = 0; at < words.length; range++) {
    const ranks = order.ranks.subarray(order.rangeStarts[range]);
    const totals = ranges[range].counts;
    for (let term = 0; term < totals.length; term++) {
      wordStarts[ranks[term]] = at;
      counts[ranks[term]] = totals[term];
      while (words[at++] !== SPACE);
    }
  }

  const labels = Buffer.concat(labelBlocks.map(({ columns }) => columns.labels));
  const blockStarts = Uint32Array.from(startsOf(labelBlocks.map(({ columns }) => columns.labels.length)));
  const firstRids = Uint32Array.from(startsOf(labelBlocks.map(({ rows }) => rows)));
  return new Block(0, { space, words, wordStarts, counts, labels, blockStarts, firstRids });
}

export function wordOf({ columns: { words, wordStarts } }: Legend, rank: number): string {
  if (rank === UNRANKED) return '(once)';
  if (rank >= wordStarts.length) return `(rank ${rank})`;
  const start = wordStarts[rank];
  return Buffer.from(words.buffer, words.byteOffset + start, words.indexOf(SPACE, start) - start).toString();
}

/** A record as the views know it: `#` and its id. */
export function tagOf({ columns: { labels, blockStarts, firstRids } }: Legend, rid: number): string {
  const block = firstRids.findIndex((first) => first > rid) - 1;
  if (block < 0) return `RID ${rid}`;
  const rows = new Rows(labels);
  return `#${rows.label(rows.skip(blockStarts[block], rid - firstRids[block])).id}`;
}

/** Each word, rarest first, with the number of records that have it. */
export function* tokenOrderOf(legend: Legend): Generator<[word: string, records: number]> {
  const { counts } = legend.columns;
  for (let rank = 1; rank < counts.length; rank++) yield [wordOf(legend, rank), counts[rank]];
}
