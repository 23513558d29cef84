// A record's RID is its place in the order of the ids, so the later stages can sort small integers, whatever the ids are.
import { type Context, InputError, type RDD } from 'kindling';
import * as joins from 'kindling/joins';
import { exchange, summariesOf } from './exchange.ts';
import type { Input, Source } from './input.ts';

export interface Rids {
  numbering: Pick<joins.Numbering, 'partitions' | 'sorted' | 'ridStarts'>;
  /** How many records each file has. */
  sides: number[];
  /** Not there when the input was in order already. */
  sortedIds?: RDD<joins.NumberedIds>;
}

const MOST_RECORDS = 2 ** 31 - 1;

export async function assignRids(
  sc: Context,
  input: Input,
  parsed: RDD<joins.Parsed>,
  summaries: joins.PartitionSummary[],
): Promise<Rids> {
  const secondFrom = input.sources[0].records.getNumPartitions();
  const sideOf = (partition: number): number => (partition < secondFrom ? 0 : 1);
  const partitions = summaries.map(({ records, terms }, partition) => ({ side: sideOf(partition), records, terms }));
  const sidesOf = (first: number, all: number): number[] => [first, all - first].slice(0, input.sources.length);
  const inputStarts = joins.startsOf(partitions.map(({ records }) => records));
  const count = inputStarts.at(-1)!;
  if (count > MOST_RECORDS) throw new InputError(`The input is over the limit of ${MOST_RECORDS} records.`);
  if (joins.idsAscend(summaries, sideOf)) {
    return {
      numbering: { partitions, sorted: false, ridStarts: inputStarts },
      sides: sidesOf(inputStarts[secondFrom], count),
    };
  }

  const keys = joins.pooled(
    summaries.map(({ idSample }, partition) => joins.sampleOfIdKeys(idSample, sideOf(partition))),
  );
  const bounds = joins.boundsOf(keys, joins.partitionsFor(sc, joins.weightOf(keys)));
  const ids = parsed
    .mapPartitions((blocks, task) => joins.sendIds(blocks, sideOf(task.partition), bounds, task))
    .showAs(joins.showIds);
  const sortedIds = exchange(ids, bounds.length + 1)
    .mapPartitions(joins.numberIds)
    .setName('sorted ids')
    .showAs(joins.showNumbered)
    .cache();
  const ranges = await summariesOf(sortedIds, 'number of ids in each range');
  const repeated = ranges.find((range) => range.repeated)?.repeated;
  const repeats = joins.sumOf(ranges, (range) => range.repeats);
  if (repeated) await reportRepeat(sc, input.sources[repeated.side], repeated.id, repeats, input.skipBadLines);

  const ridStarts = joins.startsOf(ranges.map(({ records }) => records));
  const sides = sidesOf(
    joins.sumOf(ranges, ({ firstSide }) => firstSide),
    ridStarts.at(-1)!,
  );
  return { numbering: { partitions, sorted: true, ridStarts }, sides, sortedIds };
}

/** An id that is used twice stops the job, unless bad lines are skipped: then the first record with it is kept. */
export async function reportRepeat(
  sc: Context,
  source: Source,
  id: string,
  count: number,
  skipBadLines: boolean,
): Promise<void> {
  const [first, second] = await source.linesWith(id).take(2);
  const earlier = `${first.file === second.file ? '' : `${first.file}, `}line ${first.lineNumber}`;
  const lines = [first, second].map(({ line }) => `\n  ${line.slice(0, 200).replace(/(?!\t)\p{Cc}/gu, '?')}`).join('');
  const message = `${second.file}, line ${second.lineNumber}: the id ${id} is used twice, here and on ${earlier}${lines}`;
  if (!skipBadLines) throw new InputError(message);
  sc.notice(`Left out ${count} ${count === 1 ? 'line' : 'lines'} whose id an earlier line has. One is ${message}`);
}
