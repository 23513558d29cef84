// A record's RID is its place in the order of the ids, so the later stages can sort small integers, whatever the ids are.
import { compareKeys, type Context, InputError, type RDD } from 'kindling';
import { boundsOf, pooled, weightOf } from '../../sample.ts';
import { partitionsFor, startsOf, sumOf } from '../../sizing.ts';
import { showIds, showNumbered } from '../lesson/show.ts';
import { type NumberedIds, numberIds } from './number-keys.ts';
import { idsAscend, type Numbering } from './numbering.ts';
import type { Parsed, PartitionSummary } from './read-partition.ts';
import { sampleOfIdKeys, sendIds } from './send-keys.ts';
import { exchange, summariesOf } from '../../exchange.ts';
import type { Input } from '../input/source.ts';

/** Blocks among which are the labels, in the order of their RIDs: the input as read, or else its sorted ids. */
export type Labelled = Parsed | NumberedIds;

export interface Rids {
  numbering: Pick<Numbering, 'partitions' | 'sorted' | 'ridStarts'>;
  /** How many records each file has. */
  sides: number[];
  /** How many records were left out because an earlier one has their id. */
  repeats: number;
  /** Not there when the input was in order already. */
  sortedIds?: RDD<NumberedIds>;
}

const MOST_RECORDS = 2 ** 31 - 1;

export async function assignRids(
  sc: Context,
  input: Input,
  parsed: RDD<Parsed>,
  summaries: PartitionSummary[],
): Promise<Rids> {
  const secondFrom = input.sources[0].records.getNumPartitions();
  const sideOf = (partition: number): number => (partition < secondFrom ? 0 : 1);
  const partitions = summaries.map(({ records, terms }, partition) => ({ side: sideOf(partition), records, terms }));
  const sidesOf = (first: number, all: number): number[] => [first, all - first].slice(0, input.sources.length);
  const inputStarts = startsOf(partitions.map(({ records }) => records));
  const count = inputStarts.at(-1)!;
  if (count > MOST_RECORDS) throw new InputError(`The input is over the limit of ${MOST_RECORDS} records.`);
  if (idsAscend(summaries, sideOf)) {
    return {
      numbering: { partitions, sorted: false, ridStarts: inputStarts },
      sides: sidesOf(inputStarts[secondFrom], count),
      repeats: 0,
    };
  }

  const keys = pooled(summaries.map(({ idSample }, partition) => sampleOfIdKeys(idSample, sideOf(partition))));
  const bounds = boundsOf(keys, partitionsFor(sc, weightOf(keys)));
  const ids = parsed
    .mapPartitions((blocks, task) => sendIds(blocks, sideOf(task.partition), bounds, task))
    .showAs(showIds);
  const sortedIds = exchange(ids, bounds.length + 1)
    .mapPartitions(numberIds)
    .setName('sorted ids')
    .showAs(showNumbered)
    .cache();
  const ranges = await summariesOf(sortedIds, 'number of ids in each range');
  const [repeated] = ranges.flatMap((range) => range.repeated ?? []).sort((a, b) => compareKeys(a.place, b.place));
  const repeats = sumOf(ranges, (range) => range.repeats);
  if (repeated) await input.sources[repeated.side].reportRepeat(repeated.id, repeats);

  const ridStarts = startsOf(ranges.map(({ records }) => records));
  const sides = sidesOf(
    sumOf(ranges, ({ firstSide }) => firstSide),
    ridStarts.at(-1)!,
  );
  return { numbering: { partitions, sorted: true, ridStarts }, sides, repeats, sortedIds };
}
