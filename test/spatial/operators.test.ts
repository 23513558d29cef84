import test from 'ava';
import { type Context, type RDD } from 'kindling';
import { bandJoin, countBandJoin, countDistanceJoin, countRangeJoin, distanceJoin, rangeJoin } from 'kindling/joins';
import { allOf, casesFor, CLUSTERS, withContext } from './in-process.ts';
import { contains, type Figure, globes, kilometres, scenes, times, within } from './scenes.ts';

/** Half of them repeat, and the padding makes a few of them fill the smallest budget. */
const recordsAt = (figures: Figure[]) =>
  figures.map((at, i) => ({ id: i >> 1, at, note: 'é'.repeat(i % 2 ? 0 : 400) }));
type Item = ReturnType<typeof recordsAt>[number];
const place = ({ at }: Item) => at;
const nameOf = ({ id, at, note }: Item) => `${id}@${at}/${note.length}`;

/** With no second side, each pair once, with the earlier record first. */
function nestedLoops(first: Item[], second: Item[] | undefined, test: (a: Figure, b: Figure) => boolean) {
  return first
    .flatMap((a, i) =>
      (second ?? first.slice(i + 1)).filter((b) => test(a.at, b.at)).map((b) => `${nameOf(a)} ${nameOf(b)}`),
    )
    .sort();
}

async function check(t, name: string, expected: string[], pairs: RDD<{ a: Item; b: Item }>, count: bigint) {
  const found = await allOf(pairs.map(({ a, b }) => `${nameOf(a)} ${nameOf(b)}`).repartition(16));
  t.is(found.sort().join('\n'), expected.join('\n'), name);
  t.is(count, BigInt(expected.length), name);
}

/** Each operator on a scene, by turns as a self-join and with a second side. */
async function checkScene(t, sc: Context, name: string, scene, turn: number) {
  const [points, centres, boxes] = [scene.points, scene.centres, scene.rectangles].map(recordsAt);
  const { distance } = scene;
  const records = sc.parallelize(points);
  const second = turn % 2 ? centres : undefined;
  const other = second && { with: { records: sc.parallelize(second) } };
  if (turn % 3 === 0) {
    const options = { place, distance, ...other };
    const expected = nestedLoops(points, second, (a, b) => within(a, b, distance));
    await check(t, name, expected, await distanceJoin(records, options), await countDistanceJoin(records, options));
  } else if (turn % 3 === 1) {
    const options = { value: ({ at }: Item) => at[1], width: distance, ...other };
    const expected = nestedLoops(points, second, (a, b) => Math.abs(a[1] - b[1]) < distance);
    await check(t, name, expected, await bandJoin(records, options), await countBandJoin(records, options));
  } else {
    const options = { place, with: { records: sc.parallelize(boxes), box: place } };
    const expected = nestedLoops(points, boxes, (point, box) => contains(box, point));
    await check(t, name, expected, await rangeJoin(records, options), await countRangeJoin(records, options));
  }
}

for (const [seed, cluster] of CLUSTERS.slice(0, 2).entries()) {
  test.serial(`the operators agree with nested loops on ${JSON.stringify(cluster)}`, (t) =>
    withContext(cluster, async (sc) => {
      for (const [turn, [name, scene]] of casesFor(seed, scenes(130, seed)).entries())
        await checkScene(t, sc, name, scene, turn);
    }),
  );
}

test.serial('with km, each pair has its distance on the globe', (t) =>
  withContext({ memory: '4m' }, async (sc) => {
    for (const [name, [draw, distances]] of Object.entries(globes(3))) {
      const [items, distance] = [recordsAt(times(150, draw)), distances[1] ?? distances[0]];
      const options = { place, distance, km: true };
      const pairs = await distanceJoin(sc.parallelize(items), options);
      const exact = pairs.filter(({ a, b, distance }) => distance === kilometres(a.at, b.at));
      const expected = nestedLoops(items, undefined, (a, b) => kilometres(a, b) <= distance);
      await check(t, name, expected, exact, await countDistanceJoin(sc.parallelize(items), options));
    }
  }),
);

class Well {
  constructor(readonly depth: number) {}

  get isDeep() {
    return this.depth > 5;
  }
}

test.serial('records of any kind come back whole', (t) =>
  withContext({}, async (sc) => {
    const odd = [
      null,
      undefined,
      -0,
      '',
      2n ** 70n,
      new Date(5),
      new Map([[1, [2]]]),
      Uint8Array.of(1),
      { a: { b: NaN } },
    ];
    const options = {
      place: () => [0, 0],
      distance: 0,
      with: { records: sc.parallelize([1]).map((n) => new Well(9 * n)), place: () => [0, 0] },
    };
    const pairs = await distanceJoin(sc.parallelize(odd), options);
    t.deepEqual(new Set(await pairs.map(({ a }) => a).collect()), new Set(odd));
    t.deepEqual(
      await pairs
        .map(({ b }) => b.isDeep)
        .distinct()
        .collect(),
      [true],
    );
    t.deepEqual(await (await bandJoin(sc.parallelize<number>([]), { value: (n) => n, width: 1 })).collect(), []);
  }),
);

test.serial('a mistake is named with the line of the call, and with its record', (t) =>
  withContext({}, async (sc) => {
    const records = sc.parallelize([
      { id: 'good', at: [1, 2] },
      { id: 'bad', at: [1, 95] },
    ]);
    const near = { place, distance: 1 };
    const ifBad =
      (value) =>
      ({ id }) =>
        id === 'bad' ? value : [0, 0];
    const mistakes = [
      [distanceJoin, { ...near, place: ifBad([1, NaN]) }, /two finite numbers, but is \[ 1, NaN \].*record: .*bad/s],
      [distanceJoin, { ...near, place: ifBad(['1', 2]) }, /two finite numbers.*record: .*bad/s],
      [distanceJoin, { ...near, place: ifBad(undefined) }, /but is undefined.*record: .*bad/s],
      [countDistanceJoin, { ...near, km: true }, /longitude, latitude.*record: .*bad/s],
      [distanceJoin, { ...near, distance: -1 }, /distance must be a finite number, 0 or more, but is -1/],
      [distanceJoin, { distance: 1 }, /place must be a function/],
      [distanceJoin, { ...near, kms: true }, /but not kms/],
      [distanceJoin, { ...near, with: records }, /with must be an object/],
      [rangeJoin, { place, with: { records: [], box: place } }, /with.records must be an RDD/],
      [rangeJoin, { place, with: { records, box: place } }, /four finite numbers.*record: .*(good|bad)/s],
      [bandJoin, { value: ({ id }) => (id === 'bad' ? null : 1), width: 1 }, /but is null.*record: .*bad/s],
      [countBandJoin, { value: () => 1, width: NaN }, /width must be/],
    ] as const;
    for (const [operator, options, cause] of mistakes) {
      const { message } = await t.throwsAsync(async () => (await operator(records, options)).collect());
      t.regex(message, new RegExp(`^${operator.name} at \\S*operators\\.test\\.ts:\\d+`));
      t.regex(message, cause);
    }
  }),
);
