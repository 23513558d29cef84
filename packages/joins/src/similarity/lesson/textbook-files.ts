// Reading and writing for the jobs that join a record at a time, so that their own code is the algorithm alone.
import { BadLine, type Context, parseDecimal, type RDD } from 'kindling';
import { idKey } from '../../id-order.ts';
import { spellNumber } from '../../spell-number.ts';
import { splitTerms } from '../../terms.ts';
import { isHeaderLine, parseRecord } from '../input/fields.ts';
import { openRecords } from '../input/open-records.ts';

/** A line `id#(x,y)#term term …`, parsed. */
export interface LineRecord {
  id: string;
  x: number;
  y: number;
  /** Each term once. */
  terms: string[];
  line: string;
}

/** The ids of two records, with their distance and their similarity. */
export interface IdPair {
  a: string;
  b: string;
  distance: number;
  similarity: number;
}

function parseLine(text: string): LineRecord {
  const { id, x, y, terms, line } = parseRecord(text, 'plane');
  return { id, x, y, terms: splitTerms(terms), line };
}

const showRecord = ({ id, x, y, terms }: LineRecord): string[] => [`#${id} (${x},${y}) ${terms.join(' ')}`];
const showNothing = (): string[] => [];

/**
 * Reads and caches lines of `id#(x,y)#term term …`. A malformed line is an error, and so is an id that is used twice.
 * With `skipBadLines` such lines are left out, and the first record with each id is kept.
 *
 * @example
 * ```ts
 * writeFileSync('places.txt', '7#(1,2)#tea cake tea\n');
 * const records = await readRecords(sc, 'places.txt');
 * (await records.first()).terms; // => ['tea', 'cake']
 * ```
 */
export async function readRecords(sc: Context, path: string, { skipBadLines = false } = {}): Promise<RDD<LineRecord>> {
  const records = sc
    .parseLines(path, parseLine, { skipBadLines, isHeader: (line) => isHeaderLine(line, 'plane') })
    .setName('records')
    .showAs(showRecord)
    .cache();
  const repeats = records
    .map(({ id }) => [id, 1])
    .showAs(showNothing)
    .reduceByKey((a, b) => a + b)
    .filter(([, count]) => count > 1)
    .setName('ids that are used twice')
    .showAs(showNothing);
  const [repeat] = await repeats.takeOrdered(1);
  if (!repeat) return records;

  const extra = await repeats.map(([, count]) => count - 1).sum();
  const { sources } = await openRecords(sc, path, 'plane', { skipBadLines, inputFormat: 'lines' });
  await sources[0].reportRepeat(repeat[0], extra);
  return records
    .keyBy(({ id }) => id)
    .reduceByKey((earlier) => earlier)
    .values()
    .showAs(showRecord);
}

/**
 * Reads lines of two ids, a distance and a similarity, with tabs between them.
 *
 * @example
 * ```ts
 * writeFileSync('pairs.txt', '2\t3\t1\t0.5\n');
 * await readPairs(sc, 'pairs.txt').collect(); // => [{ a: '2', b: '3', distance: 1, similarity: 0.5 }]
 * ```
 */
export function readPairs(sc: Context, path: string): RDD<IdPair> {
  return sc.parseLines(path, (line) => {
    const [a, b, ...measures] = line.split('\t');
    const [distance, similarity] = measures.map((text) => parseDecimal(text));
    if (measures.length === 2 && distance >= 0 && similarity >= 0) return { a, b, distance, similarity };
    throw new BadLine('expected two ids, a distance and a similarity, with tabs between them, as rid-pairs writes');
  });
}

/**
 * Sorts pairs by their ids, and writes them as `simjoin` does. With `records`, both input lines follow each pair.
 *
 * @example
 * ```ts
 * const pair = { a: '2', b: '3', distance: 1, similarity: 0.5, first: '2#(0,0)#a', second: '3#(0,1)#a b' };
 * await savePairs(sc.parallelize([pair]), 'result');
 * await sc.textFile('result').collect(); // => ['(2,3):1.0, 0.5']
 * ```
 */
export function savePairs(
  pairs: RDD<IdPair & { first: string; second: string }>,
  output: string,
  { records = false } = {},
): Promise<void> {
  return pairs
    .map(({ a, b, distance, similarity, first, second }): [string[], string] => {
      const pair = `(${a},${b}):${spellNumber(distance)}, ${spellNumber(similarity)}`;
      return [[idKey(a), idKey(b)], records ? `${pair}\t${first}\t${second}` : pair];
    })
    .setName('pairs as text')
    .showAs(([, line]) => [line])
    .cache()
    .sortByKey()
    .showAs(([, line]) => [line])
    .values()
    .saveAsTextFile(output, { oneFile: true });
}
