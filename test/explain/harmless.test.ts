// Watching a job changes nothing about it.
import test from 'ava';
import { Block, Context } from 'kindling';
import { tracedContext, watch } from './traced.ts';

const options = { memory: '16m' };
const [plain, traced, following] = [
  new Context(options),
  tracedContext(options),
  tracedContext(options, { follow: '77' }),
];
test.after.always(() => Promise.all([plain, traced, following].map((sc) => sc.stop())));

const jobs = {
  'take, which stops early': (sc, call) =>
    sc
      .range(0, 9000)
      .map((n) => call(n))
      .filter((n) => call(n % 7))
      .take(3),
  'an endless flatMap': (sc, call) =>
    sc
      .range(0, 2)
      .flatMap(function* (n) {
        for (;;) yield call(n++);
      })
      .take(5),
  'cartesian, whose order hangs on the batches': (sc, call) =>
    sc
      .range(0, 70)
      .flatMap((n) => [call(n), -n])
      .cartesian(sc.range(0, 30))
      .collect(),
  "the user's own partitioner": (sc, call) =>
    sc
      .range(0, 3000)
      .keyBy((n) => n % 50)
      .partitionBy(3, (key) => call(key))
      .glom()
      .collect(),
  'a sum of fractions that spills': (sc, call) =>
    sc
      .range(0, 60_000)
      .map((n) => [`key ${n % 40_000}`, 1 / (n + 1)])
      .reduceByKey((a, b) => call(a + b))
      .sortByKey()
      .collect(),
  'a getter in a record': (sc, call) =>
    sc
      .range(0, 5)
      .map((n) => ({
        get n() {
          return call(n);
        },
      }))
      .map(({ n }) => n)
      .collect(),
};
for (const [name, job] of Object.entries(jobs)) {
  test.serial(`the same result and the same calls: ${name}`, async (t) => {
    const run = async (sc) => {
      const calls = sc.accumulator(0);
      return [JSON.stringify(await job(sc, (value) => (calls.add(1), value))), calls.value];
    };
    const expected = await run(plain);
    t.true(expected[1] > 0);
    t.deepEqual(await run(traced), expected);
    t.deepEqual(await run(following), expected);
  });
}

test.serial('a bad record is refused in the same words', async (t) => {
  for (const record of [7, [new Map(), 1]]) {
    const refusal = (sc) =>
      sc
        .parallelize([record], 1)
        .reduceByKey((a) => a)
        .collect()
        .catch(({ message }) => message);
    t.regex(await refusal(plain), /needs \[key, value\] pairs|A key cannot be/);
    t.is(await refusal(traced), await refusal(plain));
  }
});

test.serial('unwatched, there is no trace, and neither showAs nor an exhibit is called', async (t) => {
  const shown = plain.accumulator(0);
  plain.exhibit('unseen', () => t.fail());
  const { traces } = await watch(plain, (sc) =>
    sc
      .range(0, 3)
      .showAs(() => (shown.add(1), []))
      .count(),
  );
  t.deepEqual([traces, shown.value], [[], 0]);
});

test.serial('a record is shown as it was, although a later step changes it', async (t) => {
  const { recordsOf } = await watch(traced, (sc) =>
    sc
      .parallelize([[1]], 1)
      .setName('first')
      .map((list) => list.push(2))
      .count(),
  );
  t.is(recordsOf('first')[0].text, '[1]');
});

test.serial('circular and huge records are cut short, and a block is shown as its rows', async (t) => {
  const make = (n) => {
    const circular = [];
    circular.push(circular);
    return [circular, 'x'.repeat(1e6), new Block(2, { id: Int32Array.of(4, 5), target: 0 })][n];
  };
  const { recordsOf } = await watch(traced, (sc) => sc.range(0, 3).map(make).setName('odd').count());
  t.deepEqual(
    recordsOf('odd').map(({ text }) => text),
    [`${'['.repeat(159)}…`, `'${'x'.repeat(158)}…`, '{id: 4}', '{id: 5}'],
  );
});

test.serial('a showAs that throws or cannot be sent does not fail the job', async (t) => {
  const throwing = await watch(traced, (sc) =>
    sc
      .range(0, 1)
      .showAs((n) => n.missing.field)
      .setName('shown')
      .collect(),
  );
  t.deepEqual(throwing.result, [0]);
  t.regex(throwing.recordsOf('shown')[0].text, /^showAs failed: /);

  const unsendable = await watch(traced, (sc) =>
    sc
      .range(0, 1)
      .showAs(() => [sc.memory])
      .collect(),
  );
  t.deepEqual(unsendable.result, [0]);
  t.regex(unsendable.events.find(({ type }) => type === 'notice').message, /showAs is left out/);
});
