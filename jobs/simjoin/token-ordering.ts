// Stage 1. Reads the input once, counts the records that have each term, and orders the terms rarest first.
import type { Broadcast, Context, RDD } from 'kindling';
import * as joins from 'kindling/joins';
import { exchange, summariesOf } from './exchange.ts';
import type { Input } from './input.ts';
import type { Lesson } from './lesson.ts';
import { assignRids } from './rids.ts';

/** The records, and what the next two stages need to know of them. */
export interface Records extends joins.Population, joins.LabelTotals {
  /** As they were read: each partition has its own numbers for its terms and its records. */
  parsed: RDD<joins.Parsed>;
  /** For each partition of `parsed`, what leads from those numbers, by way of `numbering`, to ranks and RIDs. */
  replies: RDD<joins.Replies>;
  numbering: Broadcast<joins.Numbering>;
  /** The ids, and the lines if they are kept, in the order of the RIDs. */
  labels: RDD<joins.Labelled>;
  keepLines: boolean;
  /** How many records each of the one or two files has. */
  sides: number[];
  legend: Broadcast<joins.Legend>;
}

/** For the views alone, words and ids are not worth more of the driver's memory than this. */
const LEGEND_SHARE = 1 / 8;

export function orderTokens(sc: Context, input: Input, lesson?: Lesson): Promise<Records> {
  return sc.phase('token ordering', async () => {
    const { sources, space, keepLines } = input;
    const raw = sources.map(({ records }) => records).reduce((left, right) => left.union(right));
    const parsed = raw
      .mapPartitions((lines, task) => joins.readPartition(lines, { space, keepLines }, task))
      .setName('records and term counts')
      .showAs(joins.showParsed)
      .cache();
    const partitions = await summariesOf(parsed, 'size of each partition');

    // Add up the partitions' counts of each term. Only the totals come to the driver, which sorts them.
    const terms = joins.pooled(partitions.map(({ termSample }) => termSample));
    const bounds = joins.boundsOf(terms, joins.partitionsFor(sc, joins.weightOf(terms)));
    const isShown = (bytes: number): boolean => sc.tracing && bytes < sc.memory * LEGEND_SHARE;
    const withWords = lesson !== undefined || isShown(joins.weightOf(terms));
    const counts = parsed
      .mapPartitions((blocks, task) => joins.sendTerms(blocks, bounds, task))
      .showAs(joins.showTermCounts);
    const counted = exchange(counts, bounds.length + 1)
      .mapPartitions((parcels, task) => joins.numberTerms(parcels, withWords, task))
      .setName('total counts')
      .showAs(joins.showNumbered)
      .cache();
    const totals = await summariesOf(counted, 'totals, for the driver to sort');
    const order = joins.rankTerms(totals);

    const rids = await assignRids(sc, input, parsed, partitions);
    const numbered = rids.sortedIds ? counted.union(rids.sortedIds) : counted;
    const replies = numbered
      .mapPartitions(joins.replies)
      .setName('ranks, back to the records')
      .showAs(joins.showNothing);
    const labels: RDD<joins.Labelled> = rids.sortedIds ?? parsed;
    const labelBytes = joins.sumOf(partitions, ({ idSample }) => joins.weightOf(idSample));
    const shownLabels = isShown(labelBytes)
      ? await labels.mapPartitions(joins.labelsOnly).setName('ids, for this view').showAs(joins.showNothing).collect()
      : [];
    const records: Records = {
      parsed,
      replies: exchange(replies, partitions.length),
      numbering: sc.broadcast({ ...order, ...rids.numbering }),
      labels,
      labelBytes,
      keepLines,
      space,
      count: joins.sumOf(rids.sides, (count) => count),
      sides: rids.sides,
      places: joins.pooled(partitions.map(({ placeSample }) => placeSample)),
      legend: sc.broadcast(joins.legendOf(space, totals, order, shownLabels)),
    };
    sc.exhibit('Token order, rarest first', () => joins.showTokenOrder(records.legend.value));
    if (records.count > 1 && terms.values.length === 0) sc.notice('No record has any terms, so there are no pairs.');
    await lesson?.afterTokenOrdering(records);
    return records;
  });
}

/** The records as plain objects with their RIDs and ranks, for a job that finds its pairs a record at a time. */
export function plainRecords({ parsed, replies, numbering }: Records): RDD<joins.RankedRecord> {
  return parsed.zipPartitions(replies, (blocks, numbers, task) =>
    joins.rankedRecords(blocks, numbers, numbering.value, task.partition),
  );
}
