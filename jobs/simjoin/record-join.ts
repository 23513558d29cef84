// Stage 3. Joins each pair (a, b) to the labels of its two records, which are their ids and perhaps their lines:
// first on b, then on a. The second join goes by ranges of a, so sorting each range sorts the result.
import type { Context, RDD } from 'kindling';
import * as joins from 'kindling/joins';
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
    const layout = { format, distances: records.space !== 'none', lines: records.keepLines };
    const rangesOfB = joins.rangesOfLabels(sc, records);
    const rangesOfA = joins.rangesOfResult(sc, records, joins.pooled(pairs.summaries.map(({ sample }) => sample)));
    const show = (parcel: joins.Parcel): Iterable<string> => joins.showPairs(parcel, legend.value);

    const lines = pairs.blocks
      .mapPartitions((blocks, task) => joins.sendPairs(blocks, rangesOfB, task))
      .setName('pairs by their second record')
      .showAs(show)
      .shuffle(joins.targetOf, rangesOfB.bounds.length + 1)
      .zipPartitions(labelsIn(rangesOfB, records), (parcels, labels, task) =>
        joins.labelPairs(parcels, labels, rangesOfB, rangesOfA, task),
      )
      .setName('pairs by their first record')
      .showAs(show)
      .shuffle(joins.targetOf, rangesOfA.bounds.length + 1)
      .zipPartitions(labelsIn(rangesOfA, records), (parcels, labels, task) =>
        joins.writePairs(parcels, labels, rangesOfA, layout, task),
      )
      .setName('result')
      .showAs(joins.showText);

    await lines.saveAsTextFile(output, { oneFile: true });
    await lesson?.afterRecordJoin(lines);
  });
}

function labelsIn(ranges: joins.RidRanges, { labels, numbering }: Records): RDD<joins.LabelParcel> {
  const { ridStarts } = numbering.value;
  return labels
    .mapPartitions((blocks, task) => joins.sendLabels(blocks, ridStarts[task.partition], ranges))
    .setName('ids')
    .showAs(joins.showLabels)
    .shuffle(joins.targetOf, ranges.bounds.length + 1);
}
