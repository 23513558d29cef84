import test from 'ava';
import fc from 'fast-check';
import { pack, unpack, Unsendable } from '@kindling/closure';
import { roundTrip } from './round-trip.ts';

test('any data survives', async (t) => {
  const all = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
  const anything = fc.anything({ ...all, withNullPrototype: true, withBoxedValues: true, stringUnit: 'binary' });
  await fc.assert(
    fc.asyncProperty(anything, async (value) => void t.is(fc.stringify(await roundTrip(value)), fc.stringify(value))),
    { seed: 1, numRuns: 300 },
  );
});

test('what serializers tend to change is kept', async (t) => {
  const value = [-0, NaN, '\ud800', JSON.parse('{"__proto__":1}'), /a/giu, Buffer.from('hi'), undefined];
  const copy = await roundTrip(value);
  t.deepEqual(copy, value);
  t.true(Buffer.isBuffer(copy[5]));
  t.is(Object.getPrototypeOf(await roundTrip(Object.create(null))), null);
});

test('cycles and shared values keep their identity', async (t) => {
  const shared = { n: 1 };
  const ring = { shared, map: new Map(), read: () => shared };
  ring.map.set(ring, new Set([ring, shared]));
  const copy = await roundTrip(ring);
  t.is(copy.read(), copy.shared);
  t.true(copy.map.get(copy).has(copy) && copy.map.get(copy).has(copy.shared));
});

test('a list of 50,000 links does not overflow the stack', async (t) => {
  let list = null;
  for (let n = 0; n < 50_000; n++) list = { n, next: list };
  let length = 0;
  for (let link = await roundTrip(list); link; link = link.next) length++;
  t.is(length, 50_000);
});

test('views of one buffer still share it, and shared memory is copied', async (t) => {
  const floats = new Float64Array(1);
  const shared = new Int32Array(new SharedArrayBuffer(16), 4, 2).fill(9);
  const copy = await roundTrip({ floats, bits: new Uint32Array(floats.buffer), shared });
  copy.floats[0] = 1;
  t.deepEqual([...copy.bits], [0, 0x3ff00000]);
  t.deepEqual([...copy.shared], [9, 9]);
});

test('getters, setters, symbols and hidden properties', async (t) => {
  const tag = Symbol('tag');
  const object = {
    n: 1,
    get double() {
      return this.n * 2;
    },
    set double(value) {
      this.n = value / 2;
    },
    [tag]: 'own',
    [Symbol.for('registered')]: 'registered',
    *[Symbol.iterator]() {
      yield this[tag];
    },
  };
  const copy = await roundTrip(Object.defineProperty(object, 'hidden', { value: 5 }));
  copy.double = 10;
  t.deepEqual([copy.n, copy.double, [...copy], copy[Symbol.for('registered')]], [5, 10, ['own'], 'registered']);
  t.is(copy.hidden, 5);
  t.deepEqual(Object.keys(copy), ['n', 'double']);
});

test('arrays keep their holes and named properties', async (t) => {
  const sparse = Object.assign([], { 2: () => 1 });
  t.deepEqual(Object.keys(await roundTrip(sparse)), ['2']);
  const copy = await roundTrip({ list: Object.assign([1, 2], { describe: () => 'two' }) });
  t.is(copy.list.describe(), 'two');
  t.is((await roundTrip(/(?<first>a)/.exec('ba'))).groups.first, 'a');
});

test('errors keep their class, cause and fields', async (t) => {
  class Bad extends RangeError {
    code = 7;
  }
  const error = new Bad('bad', { cause: new Error('deeper') });
  const copy = await roundTrip({ error, Bad });
  t.true(copy.error instanceof copy.Bad && copy.error instanceof RangeError);
  t.like(copy.error, { message: 'bad', code: 7, stack: error.stack, cause: { message: 'deeper' } });
});

test('built-in objects with hidden state are made anew', async (t) => {
  const copy = await roundTrip({
    url: new URL('https://example.com/a?b=1'),
    decoder: new TextDecoder('utf-16le'),
    encoder: new TextEncoder(),
    collator: new Intl.Collator('en', { numeric: true }),
    format: new Intl.NumberFormat('de', { minimumFractionDigits: 1 }),
    emptyMemo: new WeakMap(),
  });
  t.is(copy.url.searchParams.get('b'), '1');
  t.is(copy.decoder.decode(copy.encoder.encode('a\0')), 'a');
  t.deepEqual(['a10', 'a9'].sort(copy.collator.compare), ['a9', 'a10']);
  t.is(copy.format.format(2), '2,0');
  t.is(copy.emptyMemo.set(copy, 1).get(copy), 1);
});

test('substitute sends a token, which is whole when revive gets it, once', async (t) => {
  class Handle {
    socket = Promise.resolve();
  }
  const handle = new Handle();
  const paths = [];
  const substitute = (object, path) => {
    paths.push(path);
    return object instanceof Handle ? { make: () => ({ id: 4 }) } : undefined;
  };
  const { bytes } = await pack([() => handle, () => handle], { substitute });
  const [first, second] = await unpack(bytes, { revive: (token) => token.make() });
  t.deepEqual(first(), { id: 4 });
  t.is(first(), second());
  t.deepEqual(paths, ['handle']);
});

test('substitute may refuse', async (t) => {
  const holder = { sc: new (class Context {})() };
  const substitute = () => {
    throw new Unsendable('the context', 'Use it on the driver.');
  };
  const message = /data\.test\.ts:\d+ .* uses `holder\.sc`, which is the context\. Use it on the driver\.$/;
  await t.throwsAsync(
    pack(() => holder.sc, { substitute }),
    { message },
  );
});

test('pack sees the values as they are when it is called', async (t) => {
  let limit = 1;
  const read = () => limit;
  await pack(read);
  const packing = pack(read);
  limit = 2;
  t.is((await unpack((await packing).bytes))(), 1);
});

test('an array of fractions keeps its values, its named fields and its identity wherever it is held', async (t) => {
  const centre = [0.5, -0, NaN, 2 ** 40, 3];
  const named = Object.assign([1.5, 2], { unit: 'km' });
  const holed = [1.5, 2, 3];
  delete holed[1];
  class Cluster {
    constructor(public centre) {}
  }
  const held = {
    list: [centre, centre],
    keys: new Map([[centre, centre]]),
    members: new Set([centre]),
    cluster: new Cluster(centre),
    error: new Error('far', { cause: centre }),
  };
  const copy = (await roundTrip(() => ({ centre, named, holed, held })))();
  t.deepEqual([copy.centre, copy.named, copy.holed], [centre, named, holed]);
  t.false(1 in copy.holed);
  const { list, keys, members, cluster, error } = copy.held;
  for (const same of [...list, keys.get(copy.centre), ...members, cluster.centre, error.cause]) t.is(same, copy.centre);
});
