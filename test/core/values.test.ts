import { deepStrictEqual } from 'node:assert';
import test from 'ava';
import fc from 'fast-check';
import { decodeFrame, frameOf } from '../../packages/core/src/values/frames.ts';
import { hashKey } from '../../packages/core/src/values/hash.ts';
import { KeyIndex } from '../../packages/core/src/values/key-index.ts';
import { compareKeys } from '../../packages/core/src/values/order.ts';
import { orderByComparing, SortKeys } from '../../packages/core/src/values/sort-keys.ts';
import * as model from '../conformance/model.ts';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string(),
  fc.constantFrom('\ud800', '\udc00x', '\ufeff'.repeat(70), '__proto__', 'constructor', 'toJSON', 'hasOwnProperty'),
);
const anything = fc
  .anything({
    key: text,
    stringUnit: 'binary',
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withTypedArray: true,
    maxDepth: 3,
  })
  .filter((value) => !/Invalid Date/.test(fc.stringify(value)) && !/Date\(NaN/.test(fc.stringify(value)));
const shapes = [
  anything,
  text,
  fc.double(),
  fc.integer(),
  fc.nat(255),
  fc.tuple(text, fc.double()),
  fc.tuple(fc.nat(), fc.array(text), anything),
  fc.array(fc.array(fc.integer())),
  fc.record({ a: text, b: fc.double() }),
];
const batches = (of) => fc.oneof(...of.map((shape) => fc.array(shape, { maxLength: 120, size: 'max' })));

test('any batch comes out of a frame as it went in', (t) => {
  const survives = (batch) => deepStrictEqual(decodeFrame(frameOf(batch)), batch);
  t.notThrows(() => fc.assert(fc.property(batches(shapes), survives), { seed: 1, numRuns: 400 }));
});

test('what cannot survive is refused by name, alone or in a column', (t) => {
  const loop = [];
  loop.push(loop);
  const refused = [
    [new WeakMap(), /instance of WeakMap/],
    [new URLSearchParams(), /instance of URLSearchParams/],
    [{ run() {} }, /the function run/],
    [Symbol('s'), /a symbol/],
    [Promise.resolve(), /mapAsync/],
    [loop, /holds itself.*500/],
  ];
  for (const [value, message] of refused) {
    t.throws(() => frameOf([value]), { message });
    t.throws(() => frameOf(Array(20).fill([1, value])), { message });
  }
});

const leaf = fc.oneof(
  fc.constantFrom(null, true, false, 0, -0, 1, 1n, '1', NaN, Infinity, -1.5, '', 'a', new Date(1)),
  fc.double(),
);
const { key } = fc.letrec((tie) => ({
  key: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.array(tie('key'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b'), tie('key')),
  ),
}));

test('keys compare, hash and index as the model says', (t) => {
  for (const keys of fc.sample(fc.array(key, { minLength: 40, maxLength: 40 }), { seed: 2, numRuns: 20 })) {
    const index = new KeyIndex();
    for (const a of keys) {
      for (const b of keys) {
        const order = Math.sign(model.compare(a, b));
        if (Math.sign(compareKeys(a, b)) !== order) t.fail(fc.stringify([a, b]));
        if ((index.add(a) === index.add(b)) !== (order === 0)) t.fail(fc.stringify([a, b]));
      }
    }
    t.is(index.keys.length, model.distinct(keys).length);
  }
});

test('keys with the same hash stay apart', (t) => {
  const seen = new Map();
  let n = 0;
  while (!seen.has(hashKey(`k${n}`))) seen.set(hashKey(`k${n}`), `k${n++}`);
  const index = new KeyIndex();
  t.deepEqual([index.add(`k${n}`), index.add(seen.get(hashKey(`k${n}`))), index.find(`k${n}`)], [0, 1, 0]);
});

test('the radix sort gives the order of a stable comparison sort', (t) => {
  const near = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 70 });
  const kinds = [
    key,
    fc.double(),
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(0, -0, NaN, 1),
    near(['a', '\0', 'ÿ']),
    near(['aaaaaaaaaaaaaaaa', 'b']),
    near(['a', '\uffff', '東']),
    fc.tuple(near(['a']), fc.nat(9)),
    fc.array(fc.nat(2)),
    near(['~', '\x7f', '\x80', '\u0100', '\0']),
    fc.array(
      fc.oneof(
        leaf.filter((one) => typeof one !== 'bigint'),
        fc.array(near(['\0']), { maxLength: 2 }),
      ),
      { maxLength: 3 },
    ),
  ];
  for (const kind of kinds) {
    for (const keys of fc.sample(fc.array(kind, { maxLength: 600, size: 'max' }), { seed: 3, numRuns: 8 })) {
      for (const direction of [1, -1]) {
        const expected = [...keys.keys()].sort((a, b) => direction * model.compare(keys[a], keys[b]));
        const sortKeys = new SortKeys();
        sortKeys.add(keys);
        t.deepEqual([...orderByComparing(keys, direction === 1)], expected);
        t.true(sortKeys.complete || kind === key);
        if (sortKeys.complete) t.deepEqual([...sortKeys.order(direction === 1)], expected);
      }
    }
  }
});
