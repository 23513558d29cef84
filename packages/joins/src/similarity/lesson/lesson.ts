// `--why` and `--keep-stages`: a look at what each stage has made, before the next begins.
import { join } from 'node:path';
import { type Context, type RDD, UsageError } from 'kindling';
import type { TextBlock } from '../record-join/write-pairs.ts';
import type { Plan } from '../rid-pairs/plan.ts';
import type { RankedRecord } from '../token-ordering/ranked-records.ts';
import { tokenOrderOf } from './legend.ts';
import { ridPairLines, showProjection } from './show.ts';
import { explainPair } from './why.ts';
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

/** Nothing, unless one of the options asks for it. */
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
      if (asked) console.log(explainPair(asked[0], asked[1], plan, records.legend.value).join('\n'));
      const { legend } = records;
      const { s } = plan;
      await keep('2-projections', () =>
        plainRecords(records).map(
          (record) => `RID ${record.rid} #${record.id}${showProjection(record, legend.value, s)}`,
        ),
      );
      const { space } = records;
      await keep('2-rid-pairs', () => pairs.blocks.flatMap((block) => ridPairLines(block, space)));
    },

    afterRecordJoin: (lines) => keep('3-record-join', () => lines),
  };
}

/** The two records, in the order in which a pair names them. With two files, the second id is the second file's. */
async function findBoth(records: Records, ids: [string, string]): Promise<RankedRecord[]> {
  const twoSides = records.sides.length === 2;
  const wanted = ids.map((id) => id.normalize('NFC'));
  if (!twoSides && wanted[0] === wanted[1])
    throw new UsageError('--why needs two ids that differ: a record is never paired with itself.');
  const found = await plainRecords(records)
    .filter(({ id }) => wanted.includes(id))
    .collect();
  const both = wanted.map((id, side) => {
    const record = found.find((one) => one.id === id && (!twoSides || one.side === side));
    if (record) return record;
    throw new UsageError(
      `--why: no record${twoSides ? ` of the ${['first', 'second'][side]} file` : ''} has the id ${id}.`,
    );
  });
  return both.sort((a, b) => a.rid - b.rid);
}
