import type { Context, RDD } from 'kindling';
import { isHeaderLine, openRecords, parseRecord, splitTerms } from 'kindling/joins';

interface Placed {
  id: string;
  x: number;
  y: number;
  /** Each once. */
  terms: string[];
}

export interface InputRecord extends Placed {
  line: string;
}

/** What the second stage needs of a record. Its terms are in the token order, and `prefix` is the first few. */
export interface Projection extends Placed {
  prefix: string[];
}

export type Group = [name: string, records: Projection[]];

/** Two ids, the lesser first. */
export interface Pair {
  a: string;
  b: string;
  distance: number;
  similarity: number;
}

function parse(line: string): InputRecord {
  const fields = parseRecord(line, 'plane');
  return { ...fields, terms: splitTerms(fields.terms) };
}

/** An id that is used twice stops the job, unless bad lines are skipped: then the first record with it is kept. */
export async function readRecords(sc: Context, path: string, skipBadLines: boolean): Promise<RDD<InputRecord>> {
  const show = ({ id, x, y, terms }: InputRecord): string[] => [`#${id} (${x},${y}) ${terms.join(' ')}`];
  const records = sc
    .parseLines(path, parse, { skipBadLines, isHeader: (line) => isHeaderLine(line, 'plane') })
    .setName('records')
    .showAs(show)
    .cache();
  const repeats = records
    .map(({ id }) => [id, 1])
    .reduceByKey((a, b) => a + b)
    .filter(([, count]) => count > 1)
    .setName('ids used twice');
  const [repeat] = await repeats.takeOrdered(1);
  if (!repeat) return records;

  const extra = await repeats.map(([, count]) => count - 1).sum();
  const { sources } = await openRecords(sc, path, 'plane', { skipBadLines, inputFormat: 'lines' });
  await sources[0].reportRepeat(repeat[0], extra);
  return records
    .keyBy(({ id }) => id)
    .reduceByKey((earlier) => earlier)
    .values()
    .showAs(show);
}
