// `--why` and `--keep-stages`: a look at what each stage has made, before the next begins.
import { join } from 'node:path';
import { type Context, type RDD, UsageError } from 'kindling';
import type { TextBlock } from '../record-join/write-pairs.ts';
import type { Plan } from '../rid-pairs/plan.ts';
import type { RankedRecord } from '../token-ordering/ranked-records.ts';
import { tokenOrderOf } from './legend.ts';
import { ridPairLines, showWithPrefix } from './show.ts';
import { explainPair, type Partner } from './why.ts';
import { Rows } from '../../rows.ts';
import { prefixOf } from '../rid-pairs/inspect.ts';
import type { RidPairs } from '../rid-pairs/find-rid-pairs.ts';
import { plainRecords, type Records } from '../token-ordering/order-tokens.ts';

export interface Lesson {
  afterTokenOrdering(records: Records): Promise<void>;
  afterRidPairs(records: Records, plan: Plan, pairs: RidPairs): Promise<void>;
  afterRecordJoin(lines: RDD<TextBlock>): Promise<void>;
}

export interface LessonOptions {
  why?: [string, string];
  keepStages?: string;
}

/** What `--why` and `--keep-stages` do between the stages. It is nothing, unless one of them is given. */
export function lessonFor(sc: Context, { why, keepStages }: LessonOptions): Lesson | undefined {
  if (why === undefined && keepStages === undefined) return undefined;
  const keep = async <T>(name: string, lines: () => RDD<T>): Promise<void> => {
    if (keepStages !== undefined) await lines().saveAsTextFile(join(keepStages, name), { oneFile: true });
  };
  let asked: RankedRecord[] | undefined;

  return {
    async afterTokenOrdering(records) {
      if (why) asked = await findBoth(records, why);
      const order = tokenOrderOf(records.legend.value);
      await keep('1-token-ordering', () => sc.parallelize(Array.from(order, (entry) => entry.join('\t'))));
    },

    async afterRidPairs(records, plan, pairs) {
      const { legend } = records;
      if (asked) {
        // Without `best`, a pair names the earlier record first.
        const [a, b] = plan.best ? asked : asked.toSorted((one, other) => one.rid - other.rid);
        const kept = plan.best ? await partnersOf(a.rid, records, pairs) : undefined;
        console.log(explainPair(a, b, plan, legend.value, kept).join('\n'));
      }
      await keep('2-projections', () =>
        plainRecords(records).map(
          (record) => `RID ${record.rid} #${record.id}${showWithPrefix(record, legend.value, prefixOf(record, plan))}`,
        ),
      );
      const { space } = records;
      await keep('2-rid-pairs', () => pairs.blocks.flatMap((block) => ridPairLines(block, space)));
    },

    afterRecordJoin: (lines) => keep('3-record-join', () => lines),
  };
}

/** The two records. With two files, the second id is the second file's. */
async function findBoth(records: Records, ids: [string, string]): Promise<RankedRecord[]> {
  const twoSides = records.sides.length === 2;
  const wanted = ids.map((id) => id.normalize('NFC'));
  if (!twoSides && wanted[0] === wanted[1])
    throw new UsageError('--why needs two ids that differ: a record is never paired with itself.');
  const found = await plainRecords(records)
    .filter(({ id }) => wanted.includes(id))
    .collect();
  return wanted.map((id, side) => {
    const record = found.find((one) => one.id === id && (!twoSides || one.side === side));
    if (record) return record;
    throw new UsageError(
      `--why: no record${twoSides ? ` of the ${['first', 'second'][side]} file` : ''} has the id ${id}.`,
    );
  });
}

/** The partners that a record has in the result, the best first. */
async function partnersOf(rid: number, records: Records, { blocks }: RidPairs): Promise<Partner[]> {
  const pairs = await blocks
    .flatMap(({ columns }) => {
      const rows = new Rows(columns.kind === 'pairs' ? columns.bytes : new Uint8Array());
      return Array.from(rows.offsets(), (at) => rows.pair(at)).filter(({ a }) => a === rid);
    })
    .collect();
  const rids = new Set(pairs.map(({ b }) => b));
  const ids = await plainRecords(records)
    .filter((record) => rids.has(record.rid))
    .map(({ rid, id }) => [rid, id])
    .collectAsMap();
  return pairs
    .sort((p, q) => q.similarity - p.similarity || p.distance - q.distance || p.b - q.b)
    .map(({ b, similarity }) => ({ id: ids.get(b)!, similarity }));
}
