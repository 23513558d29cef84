import test from 'ava';
import { Context } from 'kindling';
import { similarityJoin, trigrams, words } from 'kindling/joins';

const sc = new Context({ partitions: 3 });
const cramped = new Context({ memory: '2m' });
test.after.always(() => Promise.all([sc.stop(), cramped.stop()]));

const SHOPS = [
  { name: 'Café Zoë', at: [-0.1, 51.5], opened: new Date(0), tags: new Set(['tea']), scores: Float32Array.of(1.5) },
  { name: 'Old Mill', at: [-0.1, 51.5] },
  { name: 'Cafe Zoe', at: [-0.1, 51.5005], owner: { id: 2n ** 70n } },
];
const byName = { terms: (shop) => trigrams(shop.name), similarity: 0.5 };

test('records come back whole', async (t) => {
  const pairs = await similarityJoin(sc.parallelize(SHOPS), byName);
  t.deepEqual(await pairs.collect(), [{ a: SHOPS[0], b: SHOPS[2], similarity: 1, distance: 0 }]);
});

test('the second side has its own records and functions', async (t) => {
  const pairs = await similarityJoin(sc.parallelize(SHOPS), {
    terms: (shop) => new Set(words(shop.name)),
    similarity: 0.5,
    place: (shop) => shop.at,
    distance: 0.1,
    km: true,
    with: {
      records: sc.parallelize(['the old mill', 'mill old']),
      terms: words,
      place: (text) => [-0.1, 51.5 + (text.length - 8) / 1000],
    },
  });
  t.deepEqual(await pairs.collect(), [{ a: SHOPS[1], b: 'mill old', similarity: 1, distance: 0 }]);
});

test('an empty side gives no pairs', async (t) => {
  for (const empty of [sc.emptyRDD(), sc.parallelize([])]) {
    t.is(await (await similarityJoin(empty, byName)).count(), 0);
    t.is(await (await similarityJoin(sc.parallelize(SHOPS), { ...byName, with: { records: empty } })).count(), 0);
  }
});

test('the RDD is computed once, so a record is the one whose terms were read', async (t) => {
  const records = sc.range(0, 200).map(() => ({ term: `${Math.floor(Math.random() * 20)}` }));
  const pairs = await (await similarityJoin(records, { terms: ({ term }) => [term], similarity: 1 })).collect();
  t.true(pairs.length >= 900);
  t.true(pairs.every(({ a, b }) => a.term === b.term));
});

test('records that are larger than memory spill', async (t) => {
  const records = cramped.range(0, 3000).map((n) => ({ n, padding: `${n}`.repeat(1000) }));
  const pairs = await similarityJoin(records, { terms: ({ n }) => [`${n % 1500}`], similarity: 1 });
  const whole = pairs.filter(({ a, b }) => b.n === a.n + 1500 && b.padding === `${b.n}`.repeat(1000));
  t.deepEqual([await pairs.count(), await whole.count()], [1500, 1500]);
});

test("a wrong option names the user's line", async (t) => {
  const place = (shop) => shop.at;
  const faults: [object, RegExp][] = [
    [{ similarity: 1.5 }, /similarity must be a number from 0 to 1, but is 1.5/],
    [{ similarity: NaN }, /similarity must be/],
    [{ terms: 'name' }, /terms must be a function/],
    [{ distance: 1 }, /distance needs a place/],
    [{ km: true }, /km needs a place/],
    [{ place }, /distance must be a finite number, 0 or more, but is undefined/],
    [{ place, distance: -1 }, /distance must be/],
    [{ measure: 'overlap' }, /measure must be one of jaccard, dice/],
    [{ best: 0 }, /best must be a whole number/],
    [{ threshold: 1 }, /but not threshold/],
    [{ with: { records: SHOPS } }, /with.records must be an RDD/],
  ];
  for (const [options, cause] of faults) {
    const { message } = await t.throwsAsync(similarityJoin(sc.parallelize(SHOPS), { ...byName, ...options }));
    t.regex(message, cause);
    t.regex(message, /^similarityJoin at .*operator\.test\.ts:\d+/);
  }
});

test("a wrong place or term names the user's line and the record", async (t) => {
  const faults: [object, RegExp][] = [
    [{ place: (shop) => [shop.name === 'Old Mill' ? NaN : 0, 0], distance: 1 }, /A place must be \[x, y\]/],
    [{ place: (shop) => [0, shop.name === 'Old Mill' ? 91 : 0], distance: 1, km: true }, /±90/],
    [{ terms: (shop) => (shop.name === 'Old Mill' ? shop.name : []) }, /terms must be a list of strings/],
    [{ terms: (shop) => (shop.name === 'Old Mill' ? [7] : []) }, /A term must be a string, but is 7/],
  ];
  for (const [options, cause] of faults) {
    const { message } = await t.throwsAsync(similarityJoin(sc.parallelize(SHOPS), { ...byName, ...options }));
    t.regex(message, cause);
    t.regex(message, /^similarityJoin at .*operator\.test\.ts:\d+[^]*record: .*Old Mill/);
  }
});
