// Stage 1. Reads the input once, counts the records that have each term, and orders the terms rarest first.
import type { Broadcast, Context, RDD } from 'kindling';
import { boundsOf, pooled, type Sample, weightOf } from '../../sample.ts';
import { partitionsFor, sumOf } from '../../sizing.ts';
import { labelsOnly, type Legend, legendOf } from '../lesson/legend.ts';
import { showNothing, showNumbered, showParsed, showTermCounts, showTokenOrder } from '../lesson/show.ts';
import { numberTerms, replies, type Replies } from './number-keys.ts';
import type { Numbering } from './numbering.ts';
import { type RankedRecord, rankedRecords, type RecordTest } from './ranked-records.ts';
import { type Parsed, readPartition } from './read-partition.ts';
import { sendTerms } from './send-keys.ts';
import { rankTerms } from './token-order.ts';
import { countOf } from '../messages.ts';
import { exchange, summariesOf } from '../../exchange.ts';
import type { Input } from '../input/source.ts';
import type { Lesson } from '../lesson/lesson.ts';
import { readAndRemember } from '../lesson/origins.ts';
import { uncountLeftOut } from './left-out-terms.ts';
import { assignRids, type Labelled } from './rids.ts';

/** The records, and what the next two stages need to know of them. */
export interface Records extends Omit<Input, 'sources'> {
  count: number;
  /** A sample of the places, weighted by the bytes of the records that each stands for. */
  places: Sample<[x: number, y: number]>;
  /** As they were read: each partition has its own numbers for its terms and its records. */
  parsed: RDD<Parsed>;
  /** For each partition of `parsed`, what leads from those numbers, by way of `numbering`, to ranks and RIDs. */
  replies: RDD<Replies>;
  numbering: Broadcast<Numbering>;
  /** For each range of terms, how many records have each. */
  termCounts: Uint32Array[];
  /** The ids, and the lines if they are kept, in the order of the RIDs. */
  labels: RDD<Labelled>;
  labelBytes: number;
  /** How many records each of the one or two files has. */
  sides: number[];
  legend: Broadcast<Legend>;
}

/** For the views alone, words and ids are not worth more of the driver's memory than this. */
const LEGEND_SHARE = 1 / 8;

/** Stage 1 of the similarity join: reads the records, ranks their terms rarest first, and numbers the records. */
export function orderTokens(sc: Context, input: Input, lesson?: Lesson): Promise<Records> {
  return sc.phase('token ordering', async () => {
    const { sources, ...described } = input;
    const { space, keepLines } = input;
    const settings = sources.map(({ tokens, cells }) => ({ space, keepLines, tokens, cells }));
    const secondFrom = sources[0].records.getNumPartitions();
    const raw = sources.map(({ records }) => records).reduce((left, right) => left.union(right));
    const read = sc.tracing ? readAndRemember : readPartition;
    const parsed = raw
      .mapPartitions((lines, task) => read(lines, settings[task.partition < secondFrom ? 0 : 1], task))
      .setName('records and term counts')
      .showAs(showParsed)
      .cache();
    const partitions = await summariesOf(parsed, 'size of each partition');

    // Add up the partitions' counts of each term. Only the totals come to the driver, which sorts them.
    const terms = pooled(partitions.map(({ termSample }) => termSample));
    const bounds = boundsOf(terms, partitionsFor(sc, weightOf(terms)));
    const isShown = (bytes: number): boolean => sc.tracing && bytes < sc.memory * LEGEND_SHARE;
    const withWords = lesson !== undefined || isShown(weightOf(terms));
    const counts = parsed.mapPartitions((blocks, task) => sendTerms(blocks, bounds, task)).showAs(showTermCounts);
    const counted = exchange(counts, bounds.length + 1)
      .mapPartitions((parcels, task) => numberTerms(parcels, withWords, task))
      .setName('total counts')
      .showAs(showNumbered)
      .cache();
    const totals = await summariesOf(counted, 'totals, for the driver to sort');
    const termCounts = totals.map(({ counts }) => counts);

    const rids = await assignRids(sc, input, parsed, partitions);
    const numbered = rids.sortedIds ? counted.union(rids.sortedIds) : counted;
    const ranks = numbered.mapPartitions(replies).setName('ranks, back to the records').showAs(showNothing);
    const numbers = exchange(ranks, partitions.length);
    if (rids.repeats > 0) await uncountLeftOut(sc, parsed, numbers, rids, termCounts);
    const order = rankTerms(totals);

    const labels: RDD<Labelled> = rids.sortedIds ?? parsed;
    const labelBytes = sumOf(partitions, ({ idSample }) => weightOf(idSample));
    const shownLabels = isShown(labelBytes)
      ? await labels.mapPartitions(labelsOnly).setName('ids, for this view').showAs(showNothing).collect()
      : [];
    const records: Records = {
      ...described,
      parsed,
      replies: numbers,
      termCounts,
      numbering: sc.broadcast({ ...order, ...rids.numbering }),
      labels,
      labelBytes,
      count: sumOf(rids.sides, (count) => count),
      sides: rids.sides,
      places: pooled(partitions.map(({ placeSample }) => placeSample)),
      legend: sc.broadcast(legendOf(space, totals, order, shownLabels)),
    };
    sc.exhibit('Token order, rarest first', () => showTokenOrder(records.legend.value));
    const termless = sumOf(partitions, ({ termless = 0 }) => termless);
    if (records.count > 1 && terms.values.length === 0) sc.notice('No record has any terms, so there are no pairs.');
    else if (termless > 0) sc.notice(`${countOf(termless, 'record has', 'records have')} no terms.`);
    await lesson?.afterTokenOrdering(records);
    return records;
  });
}

/** The records as plain objects with their RIDs and ranks, for a job that finds its pairs a record at a time. */
export function plainRecords({ parsed, replies, numbering }: Records, isWanted?: RecordTest): RDD<RankedRecord> {
  return parsed.zipPartitions(replies, (blocks, numbers, task) =>
    rankedRecords(blocks, numbers, numbering.value, task.partition, isWanted),
  );
}
