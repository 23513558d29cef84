import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import { tempFolder } from '../support/command.ts';

const sc = new Context();
test.after.always(() => sc.stop());
const numbers = sc.range(0, 4);
const fail = (n) => {
  if (n === 3) throw new Error('no threes');
  return n;
};

const mistakes = {
  'an async function in map': [() => numbers.map(async (n) => n), /mapAsync/],
  'an async function in filter': [() => numbers.filter(async () => false), /mapAsync/],
  'an index in map': [() => numbers.map((n, i) => n + i), /zipWithIndex/],
  'a comparator in sortBy': [() => numbers.sortBy((a, b) => a - b), /what to sort by/],
  'a comparator in top': [() => numbers.top(1, (a, b) => a - b), /what to sort by/],
  'an initial value in reduce': [() => numbers.reduce((a, b) => a + b, 10), /Use fold/],
  'an accumulator of arrays with no merge': [() => sc.accumulator([]), /merge/],
  'an accumulator in a broadcast': [
    () => {
      const shared = sc.broadcast([sc.accumulator(0)]);
      return numbers.foreach(() => shared.value[0].add(1));
    },
    /inside a broadcast/,
  ],
  'a promise from map': [() => numbers.map(() => Promise.reject(new Error())).count(), /mapAsync/],
  'a promise from filter': [() => numbers.filter(() => Promise.resolve(false)).count(), /mapAsync/],
  'a number from flatMap': [() => numbers.flatMap((n) => n).count(), /flatMap must return an array.*not a number/],
  'records that are not pairs': [
    () => numbers.reduceByKey((a) => a).count(),
    /^reduceByKey at[^]*needs \[key, value\] pairs[^]*record: \d/,
  ],
  'a WeakMap in a shuffle': [
    () =>
      numbers
        .map((n) => [n, new WeakMap()])
        .groupByKey()
        .count(),
    /^groupByKey at[^]*instance of WeakMap[^]*plain data[^]*record: /,
  ],
  'a WeakMap as a key': [
    () =>
      numbers
        .map(() => new WeakMap())
        .distinct()
        .count(),
    /^distinct at[^]*key cannot be an instance of WeakMap/,
  ],
  'an RDD in a function': [
    () =>
      sc
        .range(0, 1)
        .map(() => numbers.count())
        .count(),
    /numbers[^]*an RDD[^]*broadcast/,
  ],
  'the context in a function': [() => numbers.map(() => sc.parallelism).count(), /sc[^]*the context/],
  'a partition out of range': [() => numbers.shuffle(() => 2, 2).count(), /from 0 to 1, but is 2/],
  'no partitions': [() => numbers.repartition(0), /at least 1, but is 0/],
  'uneven zip': [() => numbers.zip(numbers.filter((n) => n > 0)).count(), /as many records/],
  'reduce of nothing': [() => sc.emptyRDD().reduce((a) => a), /RDD is empty/],
  'a sum of strings': [() => numbers.map(String).sum(), /^sum at[^]*Expected a number, not '\d'/],
  'a shell line for pipe': [() => numbers.pipe('sort | uniq'), /list of its words/],
  'a missing program': [() => numbers.pipe(['no-such-program']).count(), /Cannot run no-such-program/],
  'a program that fails': [
    () => numbers.pipe([process.execPath, '-e', 'console.error("bad"); process.exit(3)']).count(),
    /status 3\. bad/,
  ],
  'reading an accumulator in a task': [
    () => {
      const total = sc.accumulator(0);
      return numbers.map(() => total.value).count();
    },
    /only add/,
  ],
  'a Map in JSON': [
    () => numbers.map(() => ({ seen: new Map() })).saveAsJsonFile(join(tempFolder(), 'out')),
    /JSON cannot hold an instance of Map/,
  ],
  'a field that the table lacks': [
    () => sc.parallelize([{ a: 1 }, { b: 2 }]).saveAsCsvFile(join(tempFolder(), 'out')),
    /no column 'b'/,
  ],
  'a memory size that is none': [() => new Context({ memory: 'lots' }), /memory must be a size/],
  'an unknown master': [() => new Context({ master: 'locale' }), /locale/],
};

for (const [name, [make, message]] of Object.entries(mistakes)) {
  test(`${name} gets a message that names it`, async (t) => {
    const error = await t.throwsAsync(async () => make(), { message });
    t.true(error.forUser);
  });
}

const throwers = {
  filter: () => numbers.filter(fail),
  flatMap: () =>
    numbers.flatMap(function* (n) {
      yield fail(n);
    }),
  mapPartitions: () => numbers.mapPartitions((ns) => Array.from(ns, fail)),
  mapAsync: () => numbers.mapAsync(async (n) => fail(n)),
  sortBy: () => numbers.sortBy(fail),
  shuffle: () => numbers.shuffle((n) => fail(n) % 2, 2),
  reduceByKey: () => numbers.map((n) => [0, n]).reduceByKey((a, b) => a + fail(b)),
};

for (const [operator, make] of Object.entries(throwers)) {
  test(`an exception in ${operator} is blamed on it, and not on a later step`, async (t) => {
    const error = await t.throwsAsync(
      make()
        .mapPartitions((records) => [...records])
        .count(),
    );
    t.like(error, {
      operator,
      partition: 1,
      site: { line: Number(/:(\d+):\d+/.exec(t.throws(() => fail(3)).stack)[1]) },
      cause: { message: 'no threes' },
    });
    t.regex(error.record, /3/);
  });
}

test('a failed save leaves no output', async (t) => {
  const output = join(tempFolder(), 'out');
  await t.throwsAsync(numbers.map(fail).saveAsTextFile(output));
  t.false(existsSync(output));
});

test('a named function may have parameters that it is not given', async (t) => {
  t.deepEqual(await sc.parallelize(['10', '10']).map(parseInt).collect(), [10, 10]);
});

test('a broadcast is the value as it was', async (t) => {
  const list = [1];
  const shared = sc.broadcast(list);
  list.push(2);
  t.deepEqual(await numbers.map(() => shared.value).first(), [1]);
});
