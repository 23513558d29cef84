// What a user's own job may call gives on Spark what it gives on threads.
import { join } from 'node:path';
import { perWorker } from 'kindling';
import { bandJoin, connectedComponents, distanceJoin, rangeJoin, similarityJoin, words } from 'kindling/joins';
import { tempFolder } from '../support/command.ts';

const NAMES = ['red lion inn', 'red lion', 'old mill inn', 'the old mill', 'lion mill'];
const SHOPS = Array.from({ length: 60 }, (_, id) => ({ id, name: NAMES[id % 5], x: (id * 7) % 13, y: (id * 5) % 11 }));
const place = ({ x, y }) => [x, y];
const terms = ({ name }) => words(name);
const box = ({ x, y }) => [x, y, x + 2, y + 1];

class Money {
  #cents: number;
  constructor(cents: number) {
    this.#cents = cents;
  }
  plus(other: Money) {
    return new Money(this.#cents + other.#cents);
  }
  toString() {
    return `${this.#cents}c`;
  }
}

const OPERATORS = {
  similarityJoin: (shops) => similarityJoin(shops, { terms, similarity: 0.5, place, distance: 4 }),
  'similarityJoin of two sides, by rarity': (shops) =>
    similarityJoin(shops, {
      terms,
      similarity: 0.3,
      measure: 'tfidf',
      best: 1,
      with: { records: shops.filter(({ id }) => id < 9) },
    }),
  distanceJoin: (shops) => distanceJoin(shops, { place, distance: 2 }),
  rangeJoin: (shops) => rangeJoin(shops, { place, with: { records: shops, box } }),
  bandJoin: (shops) => bandJoin(shops, { value: ({ id }) => id, width: 2 }),
  connectedComponents: (shops) => connectedComponents(shops.map(({ id }) => [id, id + 3])),
};

const inAnyOrder = (records) => records.map((record) => JSON.stringify(record)).sort();

export function featureTests(test, shared) {
  for (const [name, operator] of Object.entries(OPERATORS)) {
    test.serial(`${name} gives its local result`, async (t) => {
      const resultOn = async (sc) => inAnyOrder(await (await operator(sc.parallelize(SHOPS, 2))).collect());
      const expected = await resultOn(shared.local);
      t.true(expected.length > 10);
      t.deepEqual(await resultOn(shared.sc), expected);
    });
  }

  test.serial('instances of a class are shuffled, cached and collected with their methods', async (t) => {
    const totals = shared.sc
      .range(0, 6)
      .map((n) => [n % 2, new Money(n)])
      .reduceByKey((a, b) => a.plus(b))
      .cache();
    t.deepEqual(await totals.sortByKey().values().map(String).collect(), ['6c', '9c']);
    t.true((await totals.values().first()) instanceof Money);
  });

  test.serial('perWorker makes its value once in each process', async (t) => {
    const made = perWorker(() => `${process.pid} ${Math.random()}`);
    const valuesOf = () =>
      shared.sc
        .range(0, 6, 1, 6)
        .map(() => made.value)
        .collect();
    const values = new Set([...(await valuesOf()), ...(await valuesOf())]);
    t.is(values.size, new Set([...values].map((value) => value.split(' ')[0])).size);
  });

  for (const where of ['a shared folder', 'HDFS']) {
    test.serial(`Parquet, JSON, gzip and folders by key are written to ${where}, and read again`, async (t) => {
      const { sc, cluster } = shared;
      const home = where === 'HDFS' ? `${cluster.hdfs}/formats` : join(tempFolder(), 'formats');
      const shops = sc.parallelize(SHOPS, 3);
      await shops.saveAsParquetFile(`${home}/parquet`);
      t.deepEqual(await sc.parquetFile(`${home}/parquet`).collect(), SHOPS);
      // The second save replaces the first.
      for (const oneFile of [false, true]) {
        await shops.saveAsJsonFile(`${home}/json`, {
          compression: 'gzip',
          folderBy: ({ id }) => `rest${id % 2}`,
          oneFile,
        });
      }
      const rows = await sc.jsonFile(`${home}/json/rest0/part-00000.gz,${home}/json/rest1`).collect();
      t.deepEqual(
        rows,
        [0, 1].flatMap((rest) => SHOPS.filter(({ id }) => id % 2 === rest)),
      );
    });
  }
}
