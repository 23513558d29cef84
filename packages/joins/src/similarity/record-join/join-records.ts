// Stage 3. Turns the pairs of RIDs back into pairs of records, and writes them.
import { sep } from 'node:path';
import type { Context } from 'kindling';
import { sumOf } from '../../sizing.ts';
import type { Lesson } from '../lesson/lesson.ts';
import { showText } from '../lesson/show.ts';
import { countOf } from '../messages.ts';
import type { RidPairs } from '../rid-pairs/find-rid-pairs.ts';
import type { Records } from '../token-ordering/order-tokens.ts';
import { joinLabels } from './join-labels.ts';
import { groupLines, unmatchedIds } from './record-lists.ts';
import { type Layout, writePairs } from './write-pairs.ts';

/** What {@link joinRecords} writes, and where. */
export interface Outputs {
  /** The folder for the pairs. */
  output: string;
  format?: Layout['format'];
  /** A folder for each record's id beside the least id of its group. */
  groups?: string;
  /** A folder for the ids of the first side's records that are in no pair. */
  unmatched?: string;
}

/** Stage 3 of the similarity join: joins the pairs to their records' ids, sorts them, and saves them as text. */
export function joinRecords(
  sc: Context,
  records: Records,
  pairs: RidPairs,
  { output, format = 'text', groups, unmatched }: Outputs,
  lesson?: Lesson,
): Promise<void> {
  return sc.phase('record join', async () => {
    const layout = { format, distances: records.space !== 'none', lines: records.keepLines, shown: records.shown };
    const lines = joinLabels(sc, records, pairs, (parcels, labels, ranges, task) =>
      writePairs(parcels, labels, ranges, layout, task),
    );
    await lines.setName('result').showAs(showText).saveAsTextFile(output, { oneFile: true });
    await lesson?.afterRecordJoin(lines);

    if (groups) await (await groupLines(sc, records, pairs)).saveAsTextFile(groups, { oneFile: true });
    if (unmatched) await (await unmatchedIds(sc, records, pairs)).saveAsTextFile(unmatched, { oneFile: true });
    if (process.stderr.isTTY) sc.notice(closingLines(records, pairs, { output, groups, unmatched }));
  });
}

function closingLines({ sides, whatToTry }: Records, pairs: RidPairs, { output, groups, unmatched }: Outputs): string {
  const fileIn = (folder: string): string => `${folder}${/[\\/]$/.test(folder) ? '' : sep}part-00000`;
  const found = sumOf(pairs.summaries, ({ pairs }) => pairs);
  const read = `Read ${sides.map((count) => countOf(count, 'record')).join(' and ')}`;
  const lists = [groups && `Groups: ${fileIn(groups)}`, unmatched && `Unmatched records: ${fileIn(unmatched)}`];
  const result =
    found > 0 ? `found ${countOf(found, 'pair')}: ${fileIn(output)}` : `found no pairs. ${whatToTry ?? ''}`.trim();
  return [`${read}, and ${result}`, lists.filter(Boolean).join('  ')].join('\n').trim();
}
