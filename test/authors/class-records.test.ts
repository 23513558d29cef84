import { join } from 'node:path';
import test from 'ava';
import { Context, packRecord, unpackRecord } from 'kindling';
import { tempFolder } from '../support/command.ts';

class Money {
  #cents;
  constructor(
    cents,
    readonly currency = 'EUR',
  ) {
    if (!Number.isInteger(cents)) throw new RangeError('not whole');
    this.#cents = cents;
  }
  plus(other) {
    return new Money(this.#cents + other.#cents, this.currency);
  }
  toString() {
    return `${this.#cents} ${this.currency}`;
  }
}
class Debt extends Money {
  #owed;
  constructor(cents, owed) {
    super(-cents);
    this.#owed = owed.name.trim();
  }
  toString() {
    return `${super.toString()} to ${this.#owed}`;
  }
}
class Point {
  constructor(
    readonly x,
    readonly y,
  ) {}
  get norm() {
    return Math.hypot(this.x, this.y);
  }
}
class Counter extends Map {
  add(key) {
    return this.set(key, (this.get(key) ?? 0) + 1);
  }
}
class BadRow extends Error {
  #line;
  name = 'BadRow';
  constructor(line) {
    super('bad row');
    this.#line = line;
  }
  get line() {
    return this.#line;
  }
}

for (const options of [{ master: 'local[2]' }, { master: 'inline' }]) {
  const sc = new Context({ ...options, partitions: 3, memory: '1m' });
  test.after.always(() => sc.stop());
  const check = (title, body) => test.serial(`${options.master}: ${title}`, body);

  check(
    'private fields go through a shuffle whose functions never name the class, and back to the driver',
    async (t) => {
      const sums = sc
        .range(0, 100)
        .map((n) => [n % 2, new Money(n)])
        .reduceByKey((a, b) => a.plus(b))
        .sortByKey()
        .values();
      const [even, odd] = await sums.collect();
      t.true(even instanceof Money);
      t.is(String(new Money(1).plus(even).plus(odd)), '4951 EUR');
    },
  );

  check(
    "the driver's instances reach tasks through parallelize, a broadcast and a zero, all as one class",
    async (t) => {
      const fee = sc.broadcast(new Money(100));
      const pairs = sc.parallelize([1, 2, 3].map((n) => ['a', new Debt(n, { name: 'Bo' })])).cache();
      t.deepEqual(await pairs.values().map(String).collect(), ['-1 EUR to Bo', '-2 EUR to Bo', '-3 EUR to Bo']);
      const total = pairs.aggregateByKey(
        new Money(0),
        (sum, debt) => sum.plus(debt).plus(fee.value),
        (a, b) => a.plus(b),
      );
      for (const rdd of [total, total.mapValues((sum) => fee.value.plus(sum))])
        t.regex(String((await rdd.first())[1]), /^[23]94 EUR$/);
      t.is(String((await total.first())[1]), '294 EUR');
    },
  );

  check("a zero may hold a function of the driver's, but not one that is tied to its instance", async (t) => {
    class Best {
      constructor(
        readonly score,
        public item = 0,
      ) {}
      add(item) {
        return this.score(item) > this.score(this.item) ? new Best(this.score, item) : this;
      }
    }
    const target = 7;
    const zero = new Best((n) => -Math.abs(n - target));
    const totals = sc
      .range(0, 20)
      .keyBy((n) => n % 2)
      .aggregateByKey(
        zero,
        (best, n) => best.add(n),
        (a, b) => a.add(b.item),
      );
    const [best] = await totals
      .repartition(2)
      .mapValues((best) => best.add(3))
      .lookup(1);
    t.deepEqual([best.item, best.score(9)], [7, -2]);
    class Tied {
      n = 1;
      read = () => this.n;
    }
    await t.throwsAsync(
      sc
        .range(1)
        .map(() => new Tied())
        .collect(),
      { message: /field read of Tied/ },
    );
  });

  check('instances are spilled, nested, and keys by value', async (t) => {
    let spills = 0;
    const stopListening = sc.on((event) => (spills += event.metrics?.spills ?? 0));
    const rows = sc.range(0, 20_000).map((n) => [new Point(n % 5000, 0), { at: [new Point(3, 4)] }]);
    const norms = rows.groupByKey().map(([key, values]) => key.norm + values.length * values[0].at[0].norm);
    t.is(await norms.sum(), (4999 * 5000) / 2 + 5000 * 20);
    stopListening();
    t.true(spills > 0);
  });

  check('many instances nested in private fields go out and come back', async (t) => {
    class Link {
      #next;
      constructor(next) {
        this.#next = next;
      }
      toString() {
        return `>${this.#next}`;
      }
    }
    const chains = Array.from({ length: 20 }, (_, n) => new Link(new Link(new Money(n))));
    t.deepEqual((await sc.parallelize(chains).collect()).map(String), chains.map(String));
  });

  check('subclasses of Map and Error keep what they hide', async (t) => {
    const made = sc
      .range(0, 1)
      .flatMap(() => [new Counter().add('a').add('a'), new BadRow(7), new URL('https://example.org/?q=1')]);
    const [counter, error, url] = await made.repartition(1).collect();
    t.is(counter.add('a').get('a'), 3);
    t.deepEqual(
      [error instanceof BadRow, error.line, String(error), url.searchParams.get('q')],
      [true, 7, 'BadRow: bad row', '1'],
    );
  });

  check("an error of Node's keeps its kind, code and cause", async (t) => {
    const caught = sc.range(0, 1).map(() => {
      try {
        return new URL('no');
      } catch (cause) {
        return new RangeError('outer', { cause });
      }
    });
    const error = await caught.repartition(2).first();
    t.regex(error.stack.split('\n')[1], /class-records.test.ts:\d+/);
    t.deepEqual(
      [error instanceof RangeError, error.cause instanceof TypeError, error.cause.code],
      [true, true, 'ERR_INVALID_URL'],
    );
  });

  check("a method sees the driver's variables as they are at each action, and may add to an accumulator", async (t) => {
    let unit = 'm';
    const calls = sc.accumulator(0);
    class Length {
      show() {
        calls.add(1);
        return unit;
      }
    }
    const lengths = sc
      .range(0, 2)
      .map(() => new Length())
      .cache();
    t.deepEqual(await lengths.map((one) => one.show()).collect(), ['m', 'm']);
    unit = 'ft';
    t.deepEqual([await lengths.map((one) => one.show()).collect(), calls.value], [['ft', 'ft'], 4]);
  });

  check('an object file refuses a class, and a local checkpoint keeps it', async (t) => {
    const points = sc
      .range(0, 4)
      .map((n) => new Point(n, 0))
      .repartition(2);
    await t.throwsAsync(points.saveAsObjectFile(`${tempFolder()}/points`), {
      message: /cannot keep the class .* Point/,
    });
    t.is(
      await points
        .localCheckpoint()
        .map((point) => point.norm)
        .sum(),
      6,
    );
    t.true(points.isCheckpointed());
    t.is(await points.map((point) => point.norm).sum(), 6);
  });

  check('a Map from an action finds keys by value, also in a task', async (t) => {
    const counts = await sc.parallelize([[1, 2], [1, 2], new Date(0), { a: 1 }], 1).countByValue();
    t.deepEqual(
      [counts.get([1, 2]), counts.get(new Date(0)), counts.has({ a: 1 }), counts.has([2])],
      [2, 1, true, false],
    );
    const shared = sc.broadcast(counts);
    t.deepEqual(
      await sc
        .range(1)
        .map(() => [counts.get([1, 2]), shared.value.get([1, 2])])
        .first(),
      [2, 2],
    );
    counts.set([1, 2], 5).delete({ a: 1 });
    counts.delete(new Date(0));
    t.deepEqual(counts, new Map([[[1, 2], 5]]));
  });
}

test('what cannot be rebuilt is refused by name', async (t) => {
  const sc = new Context();
  t.teardown(() => sc.stop());
  class Picky {
    #size;
    constructor(text) {
      if (typeof text !== 'string') throw new TypeError('not a text');
      this.#size = text.trim().length;
    }
    size() {
      return this.#size;
    }
  }
  const picky = sc.range(1).map(() => new Picky('ab'));
  t.is(
    await picky
      .repartition(2)
      .map((one) => one.size())
      .sum(),
    2,
  );
  await t.throwsAsync(picky.collect(), { message: /Picky cannot be rebuilt.*constructor/ });
  await t.throwsAsync(
    sc
      .range(1)
      .map(() => new (class Inner {})())
      .collect(),
    { message: /instance of Inner/ },
  );
});

test('packed instances keep their class on any way to a later stage, such as a broadcast', async (t) => {
  class Well {
    constructor(readonly depth: number) {}
    isDeep() {
      return this.depth > 5;
    }
  }
  const sc = new Context({ master: 'local[2]' });
  t.teardown(() => sc.stop());
  const packed = sc.broadcast(
    await sc
      .parallelize([9], 1)
      .map((depth) => packRecord(new Well(depth)))
      .collect(),
  );
  // One of the two tasks is on the thread that has not seen the class.
  const meeting = join(tempFolder(), 'met');
  const deep = sc.range(0, 2).mapAsync(async (n) => {
    const { existsSync, writeFileSync } = await import('node:fs');
    writeFileSync(meeting + n, '');
    while (!existsSync(meeting + (1 - n))) await new Promise(setImmediate);
    return unpackRecord(packed.value[0]).isDeep();
  });
  t.deepEqual(await deep.collect(), [true, true]);
});
