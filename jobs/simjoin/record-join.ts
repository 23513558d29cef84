// Stage 3. Joins each pair (a, b) to the labels of its two records, which are their ids and perhaps their lines:
// first on b, then on a. Both joins go by ranges of RIDs, so sorting each range of the second sorts the result.
import type { Context } from 'kindling';
import * as joins from 'kindling/joins';
import { exchange, inFewPartitions } from './exchange.ts';
import type { Lesson } from './lesson.ts';
import type { RidPairs } from './rid-pairs.ts';
import type { Records } from './token-ordering.ts';

export function joinRecords(
  sc: Context,
  records: Records,
  pairs: RidPairs,
  output: string,
  format: joins.Layout['format'] = 'text',
  lesson?: Lesson,
): Promise<void> {
  return sc.phase('record join', async () => {
    const { legend } = records;
    const { ridStarts } = records.numbering.value;
    const layout = { format, distances: records.space !== 'none', lines: records.keepLines };
    const ranges = joins.rangesOfResult(sc, records, joins.pooled(pairs.summaries.map(({ sample }) => sample)));
    const partitions = ranges.bounds.length + 1;
    const show = (parcel: joins.Parcel): Iterable<string> => joins.showPairs(parcel, legend.value);

    const labels = records.labels
      .mapPartitions((blocks, task) => joins.sendLabels(blocks, ridStarts[task.partition], ranges))
      .setName('ids')
      .showAs(joins.showLabels);
    const labelsByRid = exchange(labels, partitions);

    const byB = inFewPartitions(sc, pairs.blocks, 8)
      .mapPartitions((blocks, task) => joins.sendPairs(blocks, ranges, task))
      .setName('pairs, by their second record')
      .showAs(show);
    const byA = exchange(byB, partitions)
      .zipPartitions(labelsByRid, (parcels, ofB, task) => joins.labelPairs(parcels, ofB, ranges, task))
      .setName('pairs, by their first record')
      .showAs(show);
    const lines = exchange(byA, partitions)
      .zipPartitions(labelsByRid, (parcels, ofA, task) => joins.writePairs(parcels, ofA, ranges, layout, task))
      .setName('result')
      .showAs(joins.showText);

    await lines.saveAsTextFile(output, { oneFile: true });
    await lesson?.afterRecordJoin(lines);
  });
}
