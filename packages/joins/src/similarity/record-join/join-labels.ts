// Joins each pair (a, b) to the labels of its two records: first on b, then on a. A label is a record's id, and whatever
// else the result says of it. Both joins go by ranges of RIDs, so sorting each range of the second sorts the result.
// If every range can have every label, the join on b needs no shuffle.
import type { Context, Data, RDD, Task } from 'kindling';
import type { Parcel } from '../../blocks.ts';
import { exchange, inFewPartitions } from '../../exchange.ts';
import { pooled } from '../../sample.ts';
import { showLabels, showPairs } from '../lesson/show.ts';
import type { RidPairs } from '../rid-pairs/find-rid-pairs.ts';
import type { Records } from '../token-ordering/order-tokens.ts';
import { type LabelParcel, sendLabels } from './labels.ts';
import { rangesOfResult, rangesWithEveryLabel, type RidRanges } from './ranges.ts';
import { labelPairs, sendPairs } from './send-pairs.ts';

/** Makes one range of the result from its pairs and its labels. A pair brings the label of its b, if the range lacks it. */
export type Finish<T> = (
  pairs: Iterable<Parcel>,
  labels: Iterable<LabelParcel>,
  ranges: RidRanges,
  task: Task,
) => Iterable<T>;

export function joinLabels<T extends Data>(
  sc: Context,
  records: Records,
  pairs: Pick<RidPairs, 'blocks' | 'summaries'>,
  finish: Finish<T>,
  { mayCopyLabels = true } = {},
): RDD<T> {
  // Memory that stage 2's shuffle has touched is much cheaper to write than new memory.
  if (!sc.tracing) pairs.blocks.cleanShuffleDependencies();
  const { legend } = records;
  const { ridStarts } = records.numbering.value;
  const sample = pooled(pairs.summaries.map(({ sample }) => sample));
  const ranges = (mayCopyLabels && rangesWithEveryLabel(sc, records, sample)) || rangesOfResult(sc, records, sample);
  const partitions = ranges.bounds.length + 1;
  const show = (parcel: Parcel): Iterable<string> => showPairs(parcel, legend.value);

  const labels = records.labels
    .mapPartitions((blocks, task) => sendLabels(blocks, ridStarts[task.partition], ranges))
    .setName('ids')
    .showAs(showLabels);
  const labelsByRid = exchange(labels, partitions);

  const sent = inFewPartitions(sc, pairs.blocks, 8).mapPartitions((blocks, task) => sendPairs(blocks, ranges, task));
  const byA = ranges.everyLabel
    ? sent
    : exchange(sent.setName('pairs, by their second record').showAs(show), partitions).zipPartitions(
        labelsByRid,
        (parcels, ofB, task) => labelPairs(parcels, ofB, ranges, task),
      );
  byA.setName('pairs, by their first record').showAs((parcel) => showPairs(parcel, legend.value, !ranges.everyLabel));
  return exchange(byA, partitions).zipPartitions(labelsByRid, (parcels, ofA, task) =>
    finish(parcels, ofA, ranges, task),
  );
}
