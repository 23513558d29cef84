import test from 'ava';
import { bandJoin, countBandJoin, countDistanceJoin, distanceJoin, rangeJoin } from 'kindling/joins';
import { withContext } from './in-process.ts';
import { check, checkOperatorsOn, nestedLoops, place, recordsAt } from './nested-loops.ts';
import { globes, kilometres, times } from './scenes.ts';

test.serial('the operators agree with nested loops', (t) => checkOperatorsOn(t, 0));

test.serial('a result can be read twice in one task', (t) =>
  withContext({}, async (sc) => {
    const pairs = await distanceJoin(sc.range(0, 3000), { place: (n) => [n % 50, Math.floor(n / 50)], distance: 1 });
    const same = pairs
      .zip(pairs)
      .filter(([one, other]) => one.a === other.a && one.b === other.b && one.distance === 1);
    t.is(await same.count(), 49 * 60 + 50 * 59);
  }),
);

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
