// Stage 3. Joins each pair (a, b) to the labels of its two records, which are their ids and perhaps their lines:
// first on b, then on a. Both joins go by ranges of RIDs, so sorting each range of the second sorts the result.
import type { Context } from 'kindling';
import type { Parcel } from '../../blocks.ts';
import { pooled } from '../../sample.ts';
import { showLabels, showPairs, showText } from '../lesson/show.ts';
import { sendLabels } from './labels.ts';
import { rangesOfResult } from './ranges.ts';
import { labelPairs, sendPairs } from './send-pairs.ts';
import { type Layout, writePairs } from './write-pairs.ts';
import { exchange, inFewPartitions } from '../../exchange.ts';
import type { Lesson } from '../lesson/lesson.ts';
import type { RidPairs } from '../rid-pairs/find-rid-pairs.ts';
import type { Records } from '../token-ordering/order-tokens.ts';

export function joinRecords(
  sc: Context,
  records: Records,
  pairs: RidPairs,
  output: string,
  format: Layout['format'] = 'text',
  lesson?: Lesson,
): Promise<void> {
  return sc.phase('record join', async () => {
    const { legend } = records;
    const { ridStarts } = records.numbering.value;
    const layout = { format, distances: records.space !== 'none', lines: records.keepLines };
    const ranges = rangesOfResult(sc, records, pooled(pairs.summaries.map(({ sample }) => sample)));
    const partitions = ranges.bounds.length + 1;
    const show = (parcel: Parcel): Iterable<string> => showPairs(parcel, legend.value);

    const labels = records.labels
      .mapPartitions((blocks, task) => sendLabels(blocks, ridStarts[task.partition], ranges))
      .setName('ids')
      .showAs(showLabels);
    const labelsByRid = exchange(labels, partitions);

    const byB = inFewPartitions(sc, pairs.blocks, 8)
      .mapPartitions((blocks, task) => sendPairs(blocks, ranges, task))
      .setName('pairs, by their second record')
      .showAs(show);
    const byA = exchange(byB, partitions)
      .zipPartitions(labelsByRid, (parcels, ofB, task) => labelPairs(parcels, ofB, ranges, task))
      .setName('pairs, by their first record')
      .showAs(show);
    const lines = exchange(byA, partitions)
      .zipPartitions(labelsByRid, (parcels, ofA, task) => writePairs(parcels, ofA, ranges, layout, task))
      .setName('result')
      .showAs(showText);

    await lines.saveAsTextFile(output, { oneFile: true });
    await lesson?.afterRecordJoin(lines);
  });
}
