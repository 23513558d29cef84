import { arg, job, type Task } from 'kindling';
import {
  batchBytesFor,
  batchesOf,
  type Listing,
  measureRows,
  nestedBatches,
  pairLines,
  partitionsToFit,
  type Patch,
  type Rows,
  sampleRows,
  showRows,
} from 'kindling/joins';
import { Buckets } from './bandjoin/buckets.ts';
import { readColumn } from './bandjoin/read-column.ts';
import { countInBands, listInBands, sortRows, sortValues } from './bandjoin/sweep.ts';

export default job({
  about: 'Count the ordered pairs of rows, each row with itself too, whose values differ by less than WIDTH.',
  args: {
    input: arg.input({ about: 'a CSV file with a header' }),
    column: arg.text({ about: 'the name of a column of numbers' }),
    width: arg.number({ min: 0, about: 'two rows are a pair if abs(a - b) < WIDTH' }),
  },
  options: {
    pairs: arg.output({ name: 'OUTPUT', about: 'also save the pairs, as row<TAB>value<TAB>row<TAB>value' }),
    skipBadLines: arg.flag({ about: 'leave out malformed rows, and say how many' }),
  },
  async run(sc, { input, column, width, pairs, skipBadLines }) {
    const batchBytes = batchBytesFor(sc);
    const values = await sc.phase('reading', () =>
      readColumn(sc, input, column, { labelled: pairs !== undefined, skipBadLines }),
    );

    // 1. Give each partition a run of buckets, with about as many values as any other.
    const buckets = await sc.phase('planning', async () => {
      const size = await measureRows(values);
      const partitions = partitionsToFit(sc, size);
      const sample = await sampleRows(sc, values, size, partitions);
      return Buckets.through(sample.flat(), width, partitions, sc.parallelism);
    });

    // 2. A value is at home in one partition of its bucket, and a guest wherever a neighbouring bucket is.
    const [homes, guests] = await sc.phase('routing', () =>
      (['home', 'guest'] as const).map((role) =>
        values
          .mapPartitions((blocks) => buckets.route(batchesOf(blocks, batchBytes), role))
          .showAs(showRows)
          .shuffle(({ columns }) => columns.target, buckets.partitions),
      ),
    );

    // 3. Sort both, and slide the band along the guests. A pair is found once: at the home of its first value.
    const count = await sc.phase('counting', () =>
      homes
        .zipPartitions(guests, function* (homeBlocks, guestBlocks, task) {
          for (const [home, guestBatches] of nestedBatches(homeBlocks, guestBlocks, batchBytes, task)) {
            const sorted = sortValues(home);
            for (const guest of guestBatches) yield BigInt(countInBands(sorted, sortValues(guest), width));
          }
        })
        .fold(0n, (a, b) => a + b),
    );

    if (pairs !== undefined) {
      const patchesOf = function* (
        homeBlocks: Iterable<Rows>,
        guestBlocks: Iterable<Rows>,
        task: Task,
      ): Iterable<Patch> {
        for (const [home, guestBatches] of nestedBatches(homeBlocks, guestBlocks, batchBytes, task)) {
          const sorted = sortRows(home);
          for (const guest of guestBatches) yield* listInBands(sorted, sortRows(guest), width);
        }
      };
      const listing: Listing = (use) => homes.zipPartitions(guests, (a, b, task) => use(patchesOf(a, b, task), task));
      await sc.phase('writing', () => pairLines(listing, [1, 0]).saveAsTextFile(pairs));
    }
    console.log(`${count}`);
  },
});
